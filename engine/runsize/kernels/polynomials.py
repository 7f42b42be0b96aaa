"""The roots of AR and MA polynomials: whether they are safe, and how to make them so."""

import math

from runsize.arrays import Floats
from runsize.kernels.jit import inner

MOST_SWEEPS = 100


@inner
def to_partials(ar: Floats, p: int) -> bool:
    """Turns AR coefficients into partial autocorrelations, in place. False if not stationary."""
    for k in range(p - 1, -1, -1):
        partial = ar[k]
        if not abs(partial) < 1:
            return False
        for i in range((k + 1) // 2):
            near, far = ar[i], ar[k - 1 - i]
            ar[i] = (near + partial * far) / (1 - partial * partial)
            ar[k - 1 - i] = (far + partial * near) / (1 - partial * partial)
    return True


@inner
def roots_beyond(radius: float, terms: Floats, order: int, sign: float, scratch: Floats) -> bool:
    """Whether every root of 1 + sign * (c₁z + c₂z² + ...) lies further out than `radius`."""
    factor = -sign
    for i in range(order):
        factor *= radius
        scratch[i] = factor * terms[i]
    return to_partials(scratch, order)


@inner
def make_invertible(ma: Floats, q: int, scratch: Floats) -> None:
    """Reflects MA roots out of the unit circle, which leaves the autocorrelations as they are.

    `scratch` is complex, with two rows.
    """
    roots, terms = scratch[0], scratch[1]
    _inverse_roots(ma, q, roots)
    terms[0] = 1.0
    for k in range(q):
        size = roots[k].real * roots[k].real + roots[k].imag * roots[k].imag
        root = roots[k] * (1 / size if size > 1 else 1.0)
        terms[k + 1] = 0.0
        for i in range(k + 1, 0, -1):
            terms[i] -= root * terms[i - 1]
    for i in range(q):
        ma[i] = terms[i + 1].real


@inner
def _inverse_roots(ma: Floats, q: int, roots: Floats) -> None:
    """The roots of z^q + θ₁z^(q-1) + ... + θq, by the Durand-Kerner iteration."""
    guess = 1 + 0j
    for k in range(q):
        guess *= 0.4 + 0.9j
        roots[k] = guess
    for _ in range(MOST_SWEEPS):
        moved = 0.0
        for k in range(q):
            value = others = 1 + 0j
            for i in range(q):
                value = value * roots[k] + ma[i]
                if i != k:
                    others *= roots[k] - roots[i]
            size = others.real * others.real + others.imag * others.imag
            step = value * others.conjugate() * (1 / size)
            roots[k] -= step
            moved += math.fabs(step.real) + math.fabs(step.imag)
        if not moved > 1e-13:
            return

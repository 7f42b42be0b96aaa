"""BFGS with a backtracking line search and numerical gradients (Nocedal and Wright, chapter 6)."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from runsize.arrays import Floats
from runsize.kernels.jit import inner

MOST_PARAMETERS = 10
GRADIENT_STEP = 1e-7
SUFFICIENT_DECREASE = 1e-4
BACKTRACK = 0.2
MOST_BACKTRACKS = 16

# The workspace begins with the inverse Hessian. These vectors follow it, one in each row.
GRADIENT, CHANGE, STEP, TRIAL, PRODUCT = range(MOST_PARAMETERS, MOST_PARAMETERS + 5)

Objective = Callable[[Floats, Any], float]
Nudged = Callable[[Floats, int, Any], float]
Minimiser = Callable[[Floats, Any, Floats], tuple[float, bool]]


def workspace() -> Floats:
    return np.zeros((PRODUCT + 1, MOST_PARAMETERS))


def minimiser(
    objective: Objective, tolerance: float, iterations: int, nudged: Nudged | None = None
) -> Minimiser:
    """Builds `minimise(x, problem, workspace)` for `objective(x, problem)`.

    That moves x to the minimum, and returns the value there and whether it converged. The
    objective is bound here because Numba cannot cache code that passes functions around.

    `nudged(x, i, problem)` is the objective with x[i] greater by GRADIENT_STEP. It is asked for
    only at the x that was last tried, so an objective may have worked it out already.
    """

    @inner
    def try_nudging(x: Floats, i: int, problem: Any) -> float:
        held = x[i]
        x[i] += GRADIENT_STEP
        value = objective(x, problem)
        x[i] = held
        return value

    beside = nudged or try_nudging

    @inner
    def minimise(x: Floats, problem: Any, work: Floats) -> tuple[float, bool]:
        n = len(x)
        trial = work[TRIAL, :n]
        value = objective(x, problem)
        if not math.isfinite(value):
            return math.inf, False
        fresh = moved = True
        for _ in range(iterations):
            for i in range(n if moved else 0):
                slope = (beside(x, i, problem) - value) / GRADIENT_STEP
                work[CHANGE, i] = slope - work[GRADIENT, i]
                work[GRADIENT, i] = slope
            if fresh or not _learn_curvature(work, n):
                _forget_curvature(work, n)
                fresh = True
            descent = _choose_step(work, n)
            gain, moved = 0.0, False
            for _ in range(MOST_BACKTRACKS if descent < 0 else 0):
                for i in range(n):
                    trial[i] = x[i] + work[STEP, i]
                reached = objective(trial, problem)
                if reached <= value + SUFFICIENT_DECREASE * descent:
                    gain, value, moved = value - reached, reached, True
                    for i in range(n):
                        x[i] = trial[i]
                    break
                descent *= BACKTRACK
                for i in range(n):
                    work[STEP, i] *= BACKTRACK
            if gain < tolerance and fresh:
                return value, True
            # A stall may come from stale curvature, so steepest descent has the last word.
            fresh = gain < tolerance
        return value, False

    return minimise


@inner
def _forget_curvature(work: Floats, n: int) -> None:
    for i in range(n):
        for j in range(n):
            work[i, j] = 1.0 if i == j else 0.0


@inner
def _learn_curvature(work: Floats, n: int) -> bool:
    """The BFGS update of the inverse Hessian. False if the last step did not curve upwards."""
    curvature = quadratic = 0.0
    for i in range(n):
        product = 0.0
        for j in range(n):
            product += work[i, j] * work[CHANGE, j]
        work[PRODUCT, i] = product
        curvature += work[STEP, i] * work[CHANGE, i]
        quadratic += product * work[CHANGE, i]
    if not curvature > 0:
        return False
    weight = 1 + quadratic / curvature
    for i in range(n):
        for j in range(n):
            crossed = work[PRODUCT, i] * work[STEP, j] + work[STEP, i] * work[PRODUCT, j]
            work[i, j] += (weight * work[STEP, i] * work[STEP, j] - crossed) / curvature
    return True


@inner
def _choose_step(work: Floats, n: int) -> float:
    """Sets the quasi-Newton step, and returns the slope along it."""
    descent = 0.0
    for i in range(n):
        step = 0.0
        for j in range(n):
            step -= work[i, j] * work[GRADIENT, j]
        work[STEP, i] = step
        descent += step * work[GRADIENT, i]
    return descent

"""The log-gamma function, for a sampler that spends most of its time in it."""

from typing import Any

import jax
import jax.numpy as jnp
import numpy as np


@jax.custom_jvp
def log_gamma(x: Any) -> Any:
    """For positive x, to within 1e-7, in a fraction of the time that JAX's own takes."""
    return _with_slope(x)[0]


@log_gamma.defjvp
def _log_gamma_jvp(primals: tuple[Any], tangents: tuple[Any]) -> tuple[Any, Any]:
    # The barriers keep the compiler from taking the logs again for each use of the result.
    value, slope = jax.lax.optimization_barrier(_with_slope(*jax.lax.optimization_barrier(primals)))
    return value, slope * tangents[0]


def _with_slope(x: Any) -> tuple[Any, Any]:
    """Stirling's series at x + 4, brought back down by Γ(x + 1) = x Γ(x)."""
    y, ends = x + 4, x * (x + 3)
    log_y, r, steps = jnp.log(y), 1 / y, ends * (ends + 2)
    series = r * (1 / 12 - r**2 * (1 / 360 - r**2 / 1260)) + np.log(2 * np.pi) / 2
    series_slope = r**2 * (1 / 12 - r**2 * (1 / 120 - r**2 / 252))
    value = (y - 0.5) * log_y - y + series - jnp.log(steps)
    return value, log_y - r / 2 - series_slope - 2 * (ends + 1) * (2 * x + 3) / steps

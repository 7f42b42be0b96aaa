"""What a model must do before it hands its data to the sampler."""

from importlib.util import find_spec

import numpy as np
from numpy.typing import NDArray

from runsize.facts.kinds.reasons import NEEDS_SAMPLER
from runsize.models.base import Unsuitable


def require_sampler() -> None:
    if not find_spec("numpyro"):
        raise Unsuitable(NEEDS_SAMPLER())


def room_for(needed: int, least: int) -> int:
    """The size to pad to. It doubles, so that neighbouring years share one compiled sampler."""
    while least < needed:
        least *= 2
    return least


def padded(values: NDArray, *shape: int) -> NDArray:
    """With zeros after the values on the first axes, up to that shape."""
    full = (*shape, *values.shape[len(shape) :])
    return np.pad(values, [(0, size - held) for size, held in zip(full, values.shape, strict=True)])

"""The offset that lets logs take zeros."""

import numpy as np

from runsize.arrays import Floats

OFFSET_SHARE = 0.05


def zero_offset(series: Floats) -> float:
    """A twentieth of the median positive count if the series has zeros, and otherwise nothing."""
    if not (series == 0).any():
        return 0.0
    positive = series[series > 0]
    return OFFSET_SHARE * float(np.median(positive)) if len(positive) else 1.0

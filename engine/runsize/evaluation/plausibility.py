"""Telling a forecast that is merely high from one that the stock could not produce."""

import numpy as np

from runsize.arrays import Floats, Mask
from runsize.evaluation.history import History

RECORD_MULTIPLE = 1.75
SHORT_RECORD_MULTIPLE = 3.0
SHORT_RECORD = 15


def implausible(points: Floats, history: History) -> Mask:
    """Marks forecasts far above the largest run before them, by year and column.

    Where a total is implausible, so is each age that is beyond its own record.
    """
    counts = history.fitted[:, :-1]
    # A year with an age missing still shows that the run was at least the sum of the rest.
    runs = np.column_stack([np.nan_to_num(counts), np.nansum(counts, axis=1)])
    records = np.vstack([np.zeros(runs.shape[1]), np.maximum.accumulate(runs)[:-1]])
    short = history.known_years.max(axis=1) < SHORT_RECORD
    ceiling = records[:, -1] * np.where(short, SHORT_RECORD_MULTIPLE, RECORD_MULTIPLE)
    over = points > ceiling[:, None]
    return over | (over[..., -1:] & (points > records))

"""How often the ranges that past years would have been given held the run."""

from collections.abc import Sequence

import numpy as np

from runsize.arrays import Floats
from runsize.evaluation.selection import Choice
from runsize.schema.performance import Calibration
from runsize.uncertainty.distribution import Distribution
from runsize.uncertainty.intervals import Intervals


def calibration(choice: Choice, intervals: Intervals) -> Calibration | None:
    contest = choice.contest
    rows = np.flatnonzero(contest.windows.counted[:, -1] & np.isfinite(choice.points[:, -1]))
    if not len(rows):
        return None
    runs = contest.history.actual[rows, -1]
    past = [intervals.of_total(choice, row) for row in rows.tolist()]
    years, points = contest.history.years[rows].tolist(), choice.points[rows, -1].tolist()
    return calibration_of(years, points, runs, past, contest.settings.level)


def calibration_of(
    years: Sequence[int],
    points: Sequence[float],
    runs: Floats,
    past: Sequence[Distribution],
    level: float,
) -> Calibration:
    bounds = {
        share: np.array([each.central(share) for each in past]).T for share in (50, 80, level)
    }
    inside = {s: int(((low <= runs) & (runs <= high)).sum()) for s, (low, high) in bounds.items()}
    return Calibration(
        years=tuple(years),
        forecast=tuple(points),
        actual=runs.tolist(),
        lower=bounds[level][0].tolist(),
        upper=bounds[level][1].tolist(),
        quantile=tuple(float(each.at_most(run)) for each, run in zip(past, runs, strict=True)),
        inside_50=inside[50],
        inside_80=inside[80],
        inside_level=inside[level],
    )

"""How often the ranges that past years would have been given held the run."""

import numpy as np

from runsize.evaluation.selection import Choice
from runsize.schema.performance import Calibration
from runsize.uncertainty.intervals import Intervals


def calibration(choice: Choice, intervals: Intervals) -> Calibration | None:
    contest = choice.contest
    rows = np.flatnonzero(contest.windows.counted[:, -1] & np.isfinite(choice.points[:, -1]))
    if not len(rows):
        return None
    runs = contest.history.actual[rows, -1]
    past = [intervals.of_total(choice, row) for row in rows.tolist()]
    level = contest.settings.level
    bounds = {
        share: np.array([each.central(share) for each in past]).T for share in (50, 80, level)
    }
    inside = {s: int(((low <= runs) & (runs <= high)).sum()) for s, (low, high) in bounds.items()}
    return Calibration(
        years=contest.history.years[rows].tolist(),
        forecast=choice.points[rows, -1].tolist(),
        actual=runs.tolist(),
        lower=bounds[level][0].tolist(),
        upper=bounds[level][1].tolist(),
        quantile=tuple(float(each.at_most(run)) for each, run in zip(past, runs, strict=True)),
        inside_50=inside[50],
        inside_80=inside[80],
        inside_level=inside[level],
    )

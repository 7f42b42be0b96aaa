"""The fields that every forecast has, whether a model's or the final one."""

from typing import Any

import numpy as np

from runsize.evaluation.measures import measures
from runsize.evaluation.selection import Choice
from runsize.record import values
from runsize.schema.performance import Hindcasts
from runsize.uncertainty.distribution import error_density
from runsize.uncertainty.intervals import Spread


def forecast_fields(choice: Choice, spread: Spread, column: int) -> dict[str, Any]:
    contest = choice.contest
    history, windows = contest.history, contest.windows
    points, actual = choice.points[:, column], history.actual[:, column]
    listed = windows.listed & np.isfinite(points)
    counted = windows.counted[:, column] & listed
    rare = column < len(history.rare) and history.rare[column]
    return {
        "age": history.labels[column],
        "point": points[-1],
        "interval": spread.at(column).interval(contest.settings.level),
        "hindcasts": hindcasts(choice, column),
        "measures": measures(points, actual, counted),
        "error_density": None if rare else error_density((points - actual)[counted]),
        "implausible": bool(choice.implausible[-1, column]),
    }


def hindcasts(choice: Choice, column: int) -> Hindcasts:
    history, windows = choice.contest.history, choice.contest.windows
    points = choice.points[:, column]
    listed = windows.listed & np.isfinite(points)
    return Hindcasts(
        years=history.years[listed].tolist(),
        actual=values(history.actual[listed, column]),
        forecast=points[listed].tolist(),
        counted=windows.counted[listed, column].tolist(),
    )

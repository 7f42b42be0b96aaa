"""The forecast against a goal (Hand and Haeseker 2011), and against announced forecasts."""

from collections.abc import Mapping
from typing import get_args

import numpy as np

from runsize.arrays import Floats, Integers
from runsize.evaluation.history import History
from runsize.evaluation.measures import measures
from runsize.record import values
from runsize.schema.management import GoalRecord, OfficialRecord, Region, Zone
from runsize.schema.performance import Hindcasts

_REGIONS: dict[tuple[bool, bool], Region] = {
    (True, False): "A",
    (True, True): "B",
    (False, True): "C",
    (False, False): "D",
}


def zone(fish: float, goal: float, green_from: float) -> Zone:
    return "red" if fish < goal else "yellow" if fish <= green_from else "green"


def goal_record(model: str, past: Hindcasts, goal: float, green_from: float) -> GoalRecord:
    regions: dict[Region, tuple[int, ...]] = dict.fromkeys(_REGIONS.values(), ())
    zones = {forecast: dict.fromkeys(get_args(Zone), 0) for forecast in get_args(Zone)}
    for year, forecast, run, counted in zip(
        past.years, past.forecast, past.actual, past.counted, strict=True
    ):
        if counted and run is not None:
            regions[_REGIONS[forecast >= goal, run >= goal]] += (year,)
            zones[zone(forecast, goal, green_from)][zone(run, goal, green_from)] += 1
    return GoalRecord(model=model, regions=regions, zones=zones)


def official_record(
    announced: Mapping[int, float], ours: Floats, history: History
) -> OfficialRecord | None:
    """`ours` is the final forecast's hindcast of each year's total."""
    return announced_record(announced, ours, history.years, history.actual[:, -1])


def announced_record(
    announced: Mapping[int, float], ours: Floats, years: Integers, actual: Floats
) -> OfficialRecord | None:
    """Of any series of runs, whose last year is the one that is forecast."""
    theirs = np.array([announced.get(year, np.nan) for year in years.tolist()])
    theirs[-1] = np.nan
    made = np.isfinite(theirs)
    if not made.any():
        return None
    shared = made & np.isfinite(ours - actual)
    return OfficialRecord(
        forecasts=Hindcasts(
            years=years[made].tolist(),
            actual=values(actual[made]),
            forecast=theirs[made].tolist(),
            counted=shared[made].tolist(),
        ),
        measures=measures(theirs, actual, shared),
        our_measures=measures(ours, actual, shared),
    )

"""Which past years are hindcast, and which of those count in the measures."""

from dataclasses import dataclass

import numpy as np

from runsize.arrays import Mask
from runsize.evaluation.history import FEWEST_YEARS, History
from runsize.facts.kinds.forecast_notes import FEWER_MIN_YEARS
from runsize.settings import Settings
from runsize.stock.notes import Note

USUAL_MIN_YEARS = 15
WANTED_HINDCASTS = 5


@dataclass(frozen=True, eq=False)
class Windows:
    min_years: int
    listed: Mask
    """By year: the hindcasts that a result lists."""
    counted: Mask
    """By year and column. Never a year whose run is unknown."""
    notes: tuple[Note, ...]


def hindcast_windows(history: History, settings: Settings) -> Windows:
    asked = settings.min_years or USUAL_MIN_YEARS
    wanted = 1 if settings.min_years else WANTED_HINDCASTS
    years = asked
    while years > FEWEST_YEARS and _windows(history, settings, years)[1][:, -1].sum() < wanted:
        years -= 1
    notes = (Note.of(FEWER_MIN_YEARS(asked=asked, n=years)),) if years < asked else ()
    return Windows(years, *_windows(history, settings, years), notes)


def _windows(history: History, settings: Settings, min_years: int) -> tuple[Mask, Mask]:
    ready = history.known_years >= min_years
    youngest, oldest = history.common[0], history.common[-1]
    listed = ready[:, youngest].copy()
    listed[-1] = False
    counted = listed[:, None] & np.isfinite(history.actual)
    if settings.retro_years == "variable":
        counted &= np.column_stack([ready, ready[:, oldest]])
    elif settings.retro_years == "balanced":
        counted &= ready[:, [oldest]]
    return listed, counted

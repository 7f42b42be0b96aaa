"""The models of one forecast, side by side."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from runsize.arrays import Floats, Mask
from runsize.evaluation.history import FLOOR_SHARE, History
from runsize.evaluation.plausibility import implausible
from runsize.evaluation.ranking import Standings, standings
from runsize.evaluation.track import Track, evidence_years
from runsize.evaluation.windows import Windows
from runsize.schema.method import Method
from runsize.settings import Settings


@dataclass(eq=False)
class Contest:
    """Its arrays run by model, year and column."""

    tracks: list[Track]
    history: History
    windows: Windows
    settings: Settings
    method: Method

    cycles: list[int]
    """The length of the cycle, as it was known before each year."""
    lacks_an_input: bool = False
    """Whether a value for the forecast year was set aside as a slip."""

    def __post_init__(self) -> None:
        self._standings: dict[int, list[Standings]] = {}

    @property
    def now(self) -> int:
        return len(self.history.years) - 1

    @cached_property
    def points(self) -> Floats:
        return np.array([track.points for track in self.tracks])

    @cached_property
    def implausible(self) -> Mask:
        return implausible(self.points, self.history)

    @cached_property
    def choosable(self) -> Mask:
        """By model. One that only an override names is run and ranked, but decides no other age."""
        specs = {*self.method.models, self.settings.select}
        return np.array([track.spec in specs for track in self.tracks])

    @cached_property
    def eligible(self) -> Mask:
        """What may be chosen automatically: the sound forecasts, or failing those, any."""
        made = np.isfinite(self.points) & self.choosable[:, None, None]
        converged = made.copy()
        for index, track in enumerate(self.tracks):
            for (row, column), fit in track.fits.items():
                if not fit.converged:
                    converged[index, row, [column, -1]] = False
        sound = converged & ~self.implausible
        return np.where(sound.any(axis=0), sound, np.where(converged.any(axis=0), converged, made))

    @cached_property
    def guide(self) -> int | None:
        """The model that stays near the run however far it moves, if the ensemble has one."""
        votes = [
            t.model.follows_level and self.method.models.get(t.spec, 0) > 0 for t in self.tracks
        ]
        return votes.index(True) if any(votes) else None

    @cached_property
    def log_floors(self) -> Floats:
        """History's, but lower in a year when the guide expects a smaller run than usual."""
        floors = self.history.log_floors
        if self.guide is None:
            return floors
        expected = FLOOR_SHARE * np.nansum(self.points[self.guide, :, :-1], axis=1)
        parts = np.where(expected > 0, expected / floors.sum(axis=1), 1)
        return floors * np.minimum(parts, 1)[:, None]

    def standings(self, row: int, column: int) -> Standings:
        """The ranks as they stood before a year, among the models that forecast it."""
        if column not in self._standings:
            self._standings[column] = self._rank_before_each_year(column)
        return self._standings[column][row]

    def _rank_before_each_year(self, column: int) -> list[Standings]:
        forecasts, actual = self.points[:, :, column], self.history.fitted[:, column]
        entered, earlier = np.isfinite(forecasts).T, np.tri(len(actual), k=-1, dtype=bool)
        counted = earlier & self.windows.counted[:, column] & np.isfinite(actual)
        years = evidence_years(earlier & (entered @ np.isfinite(forecasts - actual)), counted)
        if counted[self.now].any():
            years[self.now] = counted[self.now]
        return standings(forecasts, actual, years, entered, self.settings)

    def cumulative_ranks(self, row: int) -> Floats:
        """The sum over the ages, but for rare ones and any youngest that has a stand-in."""
        common = self.history.common
        own = [c for c in common if not any((row, c) in track.stand_ins for track in self.tracks)]
        return np.sum([self.standings(row, column).average for column in own or common], axis=0)

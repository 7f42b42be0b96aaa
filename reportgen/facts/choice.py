"""Where the models stand against each other, and which of them make the final forecast."""

import math
from dataclasses import dataclass
from itertools import accumulate, takewhile
from typing import Self

from reportgen.facts.ages import AgeGroups
from runsize.facts.wording import ENGLISH
from runsize.result.result import Result
from runsize.schema.forecast import ModelForecast, ModelResult
from runsize.stock.age import TOTAL

LEADING_MEMBERS = 3
LEADING_WEIGHT = 2 / 3
"""The detailed sections cover an ensemble's heaviest members, until either of these is reached."""


@dataclass(frozen=True)
class Entry:
    """One model's forecast of one age, and its weight in the final forecast of that age."""

    model: ModelResult
    forecast: ModelForecast
    weight: float

    @property
    def title(self) -> str:
        """Says so where another model really made the forecast."""
        if self.forecast.stand_in:
            return f"{self.model.title} ({ENGLISH.lower_first(self.forecast.description)})"
        return self.model.title

    @property
    def average_rank(self) -> float:
        return round(self.forecast.rank.average, 9) if self.forecast.rank else math.inf

    @property
    def width(self) -> float:
        return self.forecast.interval.upper - self.forecast.interval.lower


@dataclass(frozen=True)
class Standings:
    """The models that forecast one age: best average rank first, then the shorter range."""

    age: str
    entries: tuple[Entry, ...]

    @classmethod
    def of(cls, result: Result, age: str = TOTAL) -> Self:
        weights = {member.model: member.weight for member in result.final.at(age).members}
        entries = [
            Entry(model, forecast, weights.get(model.spec, 0.0))
            for model in result.models
            if (forecast := model.at(age))
        ]
        # Models that borrow one stand-in tie exactly, and the one that was chosen goes first.
        entries.sort(key=lambda entry: (entry.average_rank, not _chosen(entry), entry.width))
        return cls(age, tuple(entries))

    @property
    def ranked(self) -> tuple[Entry, ...]:
        return tuple(entry for entry in self.entries if entry.forecast.rank)

    @property
    def best(self) -> Entry | None:
        return self.ranked[0] if self.ranked else None

    @property
    def tied(self) -> tuple[Entry, ...]:
        """The others that share the best average rank, with a forecast of their own."""
        return tuple(
            entry
            for entry in self.ranked[1:]
            if entry.average_rank == self.ranked[0].average_rank
            and entry.forecast.point != self.ranked[0].forecast.point
        )

    @property
    def heaviest(self) -> Entry | None:
        members = (entry for entry in self.entries if entry.weight)
        return max(members, key=lambda entry: entry.weight, default=None)

    @property
    def by_size(self) -> tuple[Entry, ...]:
        """Those with a plausible forecast, smallest first."""
        plausible = (entry for entry in self.entries if not entry.forecast.implausible)
        return tuple(sorted(plausible, key=lambda entry: entry.forecast.point))

    @property
    def implausible(self) -> tuple[Entry, ...]:
        return tuple(entry for entry in self.entries if entry.forecast.implausible)


def _chosen(entry: Entry) -> bool:
    return entry.weight == 1 and entry.forecast.stand_in is not None


@dataclass(frozen=True)
class Family:
    name: str
    models: tuple[ModelResult, ...]

    def uses(self, option: str) -> bool:
        """Whether any of them was asked for with this option on."""
        return any(model.options.get(option) for model in self.models)


@dataclass(frozen=True)
class Choice:
    """What the final forecast is made of."""

    members: tuple[ModelResult, ...]
    """The models that have a part in it, heaviest first."""
    detailed: tuple[ModelResult, ...]
    """Those that the sections on fit and diagnostics cover."""
    drawn: tuple[ModelResult, ...]
    """Those of them that get figures too."""
    detailed_weight: float
    """The detailed models' share of the weight in the total."""
    families: tuple[Family, ...]
    """Of all the models that were run."""

    @classmethod
    def of(cls, result: Result) -> Self:
        weights = {member.model: member.weight for member in result.final.total.members}
        members = tuple(result.model(spec) for spec in weights)
        detailed = _detailed(result, members)
        names = dict.fromkeys(model.family for model in result.models)
        return cls(
            members,
            detailed,
            _drawn(result, detailed),
            sum(weights.get(model.spec, 0.0) for model in detailed),
            tuple(Family(n, tuple(m for m in result.models if m.family == n)) for n in names),
        )

    def twin(self, model: ModelResult) -> ModelResult | None:
        """An earlier detailed model that came to the very same fits, as on data that give two
        forms of one family nothing to differ by.
        """
        fits = [forecast.fit for forecast in model.forecasts]
        earlier = takewhile(lambda other: other is not model, self.detailed)
        same = (other for other in earlier if [each.fit for each in other.forecasts] == fits)
        return next(same, None) if any(fits) else None


def _detailed(result: Result, members: tuple[ModelResult, ...]) -> tuple[ModelResult, ...]:
    """A Bayesian model is always covered: it runs only when it is asked for."""
    finals = [result.final.at(age) for age in AgeGroups.of(result.stock).modelled]
    if result.presentation.all_models:
        specs = [model.spec for model in (*members, *result.models)]
    elif result.final.rule == "ensemble":
        leaders = result.final.total.members[:LEADING_MEMBERS]
        before = accumulate((member.weight for member in leaders), initial=0.0)
        specs = [
            m.model for m, ahead in zip(leaders, before, strict=False) if ahead < LEADING_WEIGHT
        ]
        chosen = (final for final in finals if final.override_reason and len(final.members) == 1)
        specs += [final.members[0].model for final in chosen]
    else:
        specs = [member.model for final in finals for member in final.members]
    specs += [model.spec for model in result.models if model.posterior]
    return tuple(result.model(spec) for spec in dict.fromkeys(specs))


def _drawn(result: Result, detailed: tuple[ModelResult, ...]) -> tuple[ModelResult, ...]:
    """The default ensemble's members of one family look much alike, so the first stands for all."""
    if result.presentation.all_models or result.settings.models or result.final.rule != "ensemble":
        return detailed
    firsts = {model.family: model for model in reversed(detailed)}
    return tuple(model for model in detailed if firsts[model.family] is model)

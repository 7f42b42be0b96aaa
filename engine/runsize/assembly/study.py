"""One year's forecast, from running the models to choosing among them."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

import numpy as np

from runsize.arrays import Floats
from runsize.errors import InputError, Problem
from runsize.evaluation.contest import Contest
from runsize.evaluation.hindcaster import Hindcaster
from runsize.evaluation.history import History
from runsize.evaluation.selection import Choice, choose, no_model, one_model
from runsize.evaluation.track import Track, Tracker
from runsize.evaluation.windows import hindcast_windows
from runsize.facts.wording import ages_named, amount
from runsize.models.registry import current_method
from runsize.models.spec import parse_spec
from runsize.progress import Progress, Steps
from runsize.schema.method import Method
from runsize.settings import RULES, Override, Rule, Settings, suggestion
from runsize.stock.age import TOTAL
from runsize.uncertainty.intervals import Intervals


def specs_to_run(settings: Settings, method: Method | None = None) -> list[str]:
    """The models asked for or the default ones, then any others that a choice names."""
    named = [override.model for override in settings.overrides if override.model]
    if settings.select not in RULES:
        _check_selection(settings.select)
        named.insert(0, settings.select)
    specs = list((method or current_method(settings.models)).models)
    models = [parse_spec(spec) for spec in specs]
    for spec in named:
        if parse_spec(spec) not in models:
            specs.append(spec)
            models.append(parse_spec(spec))
    return specs


def _check_selection(select: str) -> None:
    try:
        parse_spec(select)
    except InputError:
        if ":" in select or select.lower()[:3] not in {rule[:3] for rule in RULES}:
            raise
        hint = suggestion(select, list(RULES))
        raise InputError(Problem(f"There is no rule '{select}'. {hint}", option="select")) from None


@dataclass(eq=False)
class Study:
    """The models that ran, those that could not, and the final choice that the settings make."""

    contest: Contest
    stood_down: list[Track]

    @classmethod
    def of(
        cls,
        hindcaster: Hindcaster,
        year: int,
        settings: Settings,
        progress: Progress | None = None,
        method: Method | None = None,
    ) -> "Study":
        """`method` is a saved result's. Without it, this release's is used."""
        history = History(hindcaster.past(year))
        method = method or current_method(settings.models, history.past.cycle or 1)
        specs = specs_to_run(settings, method)
        tracker = Tracker(hindcaster, history, hindcast_windows(history, settings))
        tracks, step = [], Steps(progress, len(specs) + 1)
        for spec in specs:
            step(f"Hindcasting {spec}")
            tracks.append(tracker.track(spec))
        step("Choosing and drawing the ranges")
        running = [track for track in tracks if not track.stands_down]
        cycles = [hindcaster.past(each).cycle or 1 for each in history.years.tolist()]
        lacks_an_input = hindcaster.seen(year) is not history.past.to_fit
        study = cls(
            Contest(running, history, tracker.windows, settings, method, cycles, lacks_an_input),
            [track for track in tracks if track.stands_down],
        )
        if not running:
            raise study._refusal(tracks, history.common[-1])
        return study

    @cached_property
    def intervals(self) -> Intervals:
        return Intervals(self.contest)

    @cached_property
    def rule(self) -> Rule | Literal["model"]:
        select = self.contest.settings.select
        several = len({track.model for track in self._asked_for}) > 1
        return next((rule for rule in RULES if rule == select and several), "model")

    @cached_property
    def overrides(self) -> dict[int, Override]:
        """By column. An override of the total covers every age that has none of its own."""
        labels = [label.lower() for label in self.contest.history.labels[:-1]]
        given = {override.age.lower(): override for override in self.contest.settings.overrides}
        found = ((c, given.get(label, given.get(TOTAL.lower()))) for c, label in enumerate(labels))
        return {column: override for column, override in found if override}

    @cached_property
    def final(self) -> Choice:
        contest, candidates = self.contest, [*self.contest.tracks, *self.stood_down]
        if self.rule != "model":
            choice = choose(contest, self.rule, self.intervals.width)
        elif contest.settings.select in RULES:
            # At most one of the models asked for can run, so there is nothing to choose among.
            choice = one_model(contest, 0) if self._asked_for else no_model(contest)
        else:
            choice = one_model(contest, model := self._named(contest.settings.select))
            candidates = [contest.tracks[model]]
        for column, override in self.overrides.items():
            if not override.model:
                continue
            choice = choice.overridden(column, model := self._named(override.model, column))
            if np.isnan(contest.points[model, -1, column]):
                raise self._refusal([contest.tracks[model]], column)
        if len(missing := np.flatnonzero(np.isnan(choice.points[-1]))):
            raise self._refusal(candidates, int(missing[0]))
        return replace(choice, given=self._given(choice.points[-1, :-1]))

    def _given(self, modelled: Floats) -> dict[int, float]:
        """A figure for the total is shared among the other ages, in the models' proportions."""
        figures = {c: o for c, o in self.overrides.items() if o.value is not None}
        total = next(
            (o for o in self.contest.settings.overrides if o.age.lower() == TOTAL.lower()), None
        )
        given = {c: o.value or 0.0 for c, o in figures.items() if o is not total}
        if not total or total.value is None:
            return given
        free = [column for column, override in figures.items() if override is total]
        rest = total.value - sum(given.get(c, p) for c, p in enumerate(modelled) if c not in free)
        if rest < 0 or not free:
            text = (
                f"The override of the total, {amount(total.value)}, cannot hold beside those of "
                f"the ages, which come to {amount(total.value - rest)}. Remove one of them."
            )
            raise InputError(
                Problem(text, option="overrides"), file=self.contest.history.past.source.file
            )
        usual = self.contest.history.shares[free] + np.finfo(float).eps
        parts = modelled[free] if modelled[free].any() else usual
        return given | dict(zip(free, (rest * (parts / parts.sum())).tolist(), strict=True))

    @property
    def _asked_for(self) -> list[Track]:
        specs = self.contest.method.models
        return [track for track in self.contest.tracks if track.spec in specs]

    def _named(self, spec: str, column: int | None = None) -> int:
        models = [track.model for track in self.contest.tracks]
        if parse_spec(spec) not in models:
            absent = [track for track in self.stood_down if track.model == parse_spec(spec)]
            raise self._refusal(
                absent, self.contest.history.common[-1] if column is None else column
            )
        return models.index(parse_spec(spec))

    def _refusal(self, tracks: list[Track], column: int) -> InputError:
        history = self.contest.history
        age = ages_named([history.labels[column]])
        problems = [
            f"The model '{track.spec}' cannot forecast {age} for {history.past.year}: "
            f"{track.refusals[track.now, column]}."
            for track in tracks
            if (track.now, column) in track.refusals
        ]
        if self.contest.settings.models or len(tracks) == 1:
            kind = "no-model-suits"
            cure = "Add another model, or name none to run all that suit the data."
        else:
            kind, cure = None, "Add years of counts, or leave the age out with --exclude-age."
        last = Problem(f"{problems[-1]} {cure}", kind=kind, cure=cure)
        return InputError(*problems[:-1], last, file=history.past.source.file)

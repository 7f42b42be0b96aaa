"""What changed from one result to another, and how far each change moved the forecast.

The changes are made to the old forecast one after another, and it is computed again after each.
So their effects add up to the whole difference, and each depends a little on those before it.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from runsize.arrays import Floats, Mask
from runsize.assembly.judgements import without
from runsize.assembly.stock_data import embedded_stock
from runsize.assembly.study import Study
from runsize.errors import InputError
from runsize.evaluation.hindcaster import Hindcaster
from runsize.facts.fact import Fact
from runsize.facts.kinds import changes as kinds
from runsize.facts.kinds.data_notes import AGE_IN_YEARS
from runsize.facts.worded import worded
from runsize.facts.wording import TOTAL
from runsize.plan import Plan
from runsize.result.region import RegionResult
from runsize.result.result import Result
from runsize.schema.method import Method
from runsize.schema.presentation import Presentation
from runsize.schema.publication import Change
from runsize.schema.region import path_of
from runsize.settings import LeaveOut, Override, Settings
from runsize.stock.revisions import RevisedCount, aligned, differs, revised_counts
from runsize.stock.stock import Stock

MOST_COUNTS = 8
"""More revised counts than this are taken as one change."""
_HANDLED_APART = ("year", "overrides", "leave_out", "official_forecasts")


@dataclass(frozen=True)
class _State:
    stock: Stock
    settings: Settings
    method: Method

    def total(self) -> float | None:
        """None where the changes so far do not make a forecast that is possible."""
        try:
            with np.errstate(all="ignore"):
                hindcaster = Hindcaster.of(self.stock, self.settings, self.method.edition)
                study = Study.of(hindcaster, self.stock.year, self.settings, method=self.method)
                return float(study.final.points[-1, -1])
        except InputError:
            return None

    def with_settings(self, **changes: object) -> "_State":
        return replace(self, settings=self.settings.model_copy(update=changes))


_Step = tuple[Sequence[Fact], Callable[[_State], _State]]


def changes(old: Result | RegionResult, new: Result | RegionResult) -> tuple[Change, ...]:
    if isinstance(old, Result) and isinstance(new, Result):
        return *_of_stock(old, new), *_of_paragraphs(old.presentation, new.presentation)
    if isinstance(old, RegionResult) and isinstance(new, RegionResult):
        return *_of_region(old, new), *_of_paragraphs(old.presentation, new.presentation)
    raise InputError(
        "One of these is a stock's result, and the other a region's. Give two of a kind."
    )


def totals(result: Result | RegionResult, depth: int = 1) -> dict[str, float]:
    """By name: a stock's forecast, or those of a region's groups down to that depth."""
    if isinstance(result, Result):
        return {result.name: result.final.total.point}
    return {g.name: g.total.whole.point for g in result.groups if g.total and len(g.path) <= depth}


def _change(fact: Fact, moved: float | None = None, subject: str | None = None) -> Change:
    return Change(**worded(text=fact), moved=moved, subject=subject)


def _of_stock(old: Result, new: Result) -> Iterator[Change]:
    state = _State(embedded_stock(old.stock), old.settings, old.method).with_settings(year=None)
    steps = [step for step in _steps(old, new) if step[0]]
    so_far, end = old.final.total.point, new.final.total.point
    for facts, step in steps:
        state = step(state)
        total = state.total()
        yield from map(_change, facts[:-1])
        yield _change(facts[-1], None if total is None else total - so_far)
        so_far = so_far if total is None else total
    if not math.isclose(so_far, end, rel_tol=1e-6):
        is_explained = old.stock.companions or new.stock.companions
        yield _change(kinds.OTHER_DATA() if is_explained else kinds.UNEXPLAINED(), end - so_far)


def _steps(old: Result, new: Result) -> Iterator[_Step]:
    before, after = embedded_stock(old.stock), embedded_stock(new.stock)
    were, are = (_by_substance(result.settings) for result in (old, new))
    # An override that takes another's place is one change, and not two.
    still_overridden = {_age(one) for one in new.settings.overrides}
    for key, one in were.items():
        if key not in are and not (isinstance(one, Override) and _age(one) in still_overridden):
            yield [_lifted(one)], partial(_lift, one)
    yield from _settings(old, new)
    yield from _revisions(before, after)
    is_same_method = old.method.edition == new.method.edition
    yield (
        _additions(before, after),
        lambda s: _State(after, s.settings, new.method if is_same_method else s.method),
    )
    if not is_same_method:
        yield [kinds.METHOD_CHANGED()], partial(replace, method=new.method)
    for key, one in are.items():
        if key not in were:
            yield [_made(one)], partial(_make, one)
        elif one.reason != were[key].reason:
            yield [kinds.REASON_REWORDED(reason=one.reason)], lambda state: state


def _by_substance(settings: Settings) -> dict[object, LeaveOut | Override]:
    return {(one.year, one.age): one for one in settings.leave_out} | {
        (one.age, one.model, one.value): one for one in settings.overrides
    }


def _place(left: LeaveOut) -> Fact | int:
    return AGE_IN_YEARS(age=left.age, years=[left.year]) if left.age else left.year


def _age(override: Override) -> str:
    return TOTAL if override.age.lower() == TOTAL.lower() else override.age


def _lifted(one: LeaveOut | Override) -> Fact:
    if isinstance(one, LeaveOut):
        return kinds.PUT_BACK(place=_place(one))
    return kinds.OVERRIDE_LIFTED(age=_age(one))


def _made(one: LeaveOut | Override) -> Fact:
    if isinstance(one, LeaveOut):
        return kinds.LEFT_OUT(place=_place(one), reason=one.reason)
    if one.model:
        return kinds.OVERRIDE_BY_MODEL(model=one.model, age=_age(one), reason=one.reason)
    return kinds.OVERRIDE_BY_VALUE(age=_age(one), value=one.value, reason=one.reason)


def _lift(one: LeaveOut | Override, state: _State) -> _State:
    return replace(state, settings=without(state.settings, one))


def _make(one: LeaveOut | Override, state: _State) -> _State:
    if isinstance(one, LeaveOut):
        return state.with_settings(leave_out=(*state.settings.leave_out, one))
    others = (other for other in state.settings.overrides if _age(other) != _age(one))
    return state.with_settings(overrides=(*others, one))


def _settings(old: Result, new: Result) -> Iterator[_Step]:
    def take(name: str, state: _State) -> _State:
        if name == "models":
            state = replace(
                state, method=new.method.model_copy(update={"edition": state.method.edition})
            )
        return state.with_settings(**{name: getattr(new.settings, name)})

    for name in Settings.model_fields:
        was, now = getattr(old.settings, name), getattr(new.settings, name)
        if was != now and name not in _HANDLED_APART:
            said = kinds.SETTING_CHANGED(
                name=name.replace("_", "-"), old=_typed(was), new=_typed(now)
            )
            yield [said], partial(take, name)


def _typed(value: object) -> Fact | str:
    if value in (None, ()):
        return kinds.NOT_SET()
    if isinstance(value, tuple):
        return ", ".join(str(_typed(item)) for item in value)
    return f"{value:.15g}" if isinstance(value, float) else str(value)


def _revisions(before: Stock, after: Stock) -> Iterator[_Step]:
    def recount(cells: Sequence[RevisedCount], state: _State) -> _State:
        counts = state.stock.counts.copy()
        for cell in cells:
            counts[cell.year - before.first_year, before.column(cell.age)] = cell.new
        return replace(state, stock=replace(state.stock, counts=counts))

    def revise(kind: str, name: str, now: Floats, state: _State) -> _State:
        grids: Any = {kind: {**getattr(state.stock, kind), name: now}}
        return replace(state, stock=replace(state.stock, **grids))

    if len(cells := revised_counts(before, after)) > MOST_COUNTS:
        years = sorted({cell.year for cell in cells})
        yield [kinds.COUNTS_REVISED_IN(n=len(cells), years=years)], partial(recount, cells)
    for cell in cells if len(cells) <= MOST_COUNTS else ():
        if math.isnan(cell.new):
            yield [kinds.COUNT_WITHDRAWN(place=cell.place, old=cell.old)], partial(recount, [cell])
        else:
            yield (
                [kinds.COUNT_REVISED(place=cell.place, old=cell.old, new=cell.new)],
                partial(recount, [cell]),
            )
    is_shared = np.isfinite(aligned(np.zeros(after.counts.shape), after, before))
    for kind in ("covariates", "predictors"):
        for name, grid in getattr(after, kind).items():
            was, now = getattr(before, kind).get(name), aligned(grid, after, before)
            if was is not None and (changed := differs(was, now) & is_shared).any():
                yield (
                    [kinds.INPUTS_REVISED(names=[name])],
                    partial(revise, kind, name, np.where(changed, now, was)),
                )


def _additions(before: Stock, after: Stock) -> list[Fact]:
    def is_new(was: Floats | None, now: Floats) -> Mask:
        return np.isfinite(now) & (True if was is None else np.isnan(aligned(was, before, after)))

    had, has = ({**stock.covariates, **stock.predictors} for stock in (before, after))
    facts = []
    if before.ages != after.ages:
        facts.append(
            kinds.AGES_CHANGED(
                old=[a.label for a in before.ages], new=[a.label for a in after.ages]
            )
        )
    if dropped := [name for name in had if name not in has]:
        facts.append(kinds.INPUTS_DROPPED(names=dropped))
    if after.first_year > before.first_year:
        facts.append(kinds.DATA_BEGIN(old=before.first_year, new=after.first_year))
    if added := [name for name in has if is_new(had.get(name), has[name]).any()]:
        facts.append(kinds.INPUTS_ADDED(names=added))
    if len(years := after.years[is_new(before.counts, after.counts).any(axis=1)]):
        facts.append(kinds.COUNTS_ADDED(years=years))
    if before.year != after.year:
        facts.append(kinds.YEAR_MOVED(old=before.year, new=after.year))
    return facts


def _of_paragraphs(old: Presentation, new: Presentation) -> Iterator[Change]:
    for place in dict.fromkeys([*old.paragraphs, *new.paragraphs]):
        if old.paragraphs.get(place) != new.paragraphs.get(place):
            yield _change(kinds.PARAGRAPH_CHANGED(place=place))
    if old.edits != new.edits:
        yield _change(kinds.TEXT_EDITED())


def _of_region(old: RegionResult, new: RegionResult) -> Iterator[Change]:
    were, are = ({stock.name: stock for stock in region.stocks} for region in (old, new))
    for name in were | are:
        if name not in are:
            yield _change(kinds.STOCK_DROPPED(name=name), -were[name].total.point)
            continue
        if name not in were:
            yield _change(kinds.STOCK_ADDED(name=name), are[name].total.point)
            continue
        was, now = were[name], are[name]
        if was.result and now.result:
            yield from (
                c.model_copy(update={"subject": name}) for c in _of_stock(was.result, now.result)
            )
        elif was.outside != now.outside:
            yield _change(kinds.GIVEN_FORECAST_CHANGED(), now.total.point - was.total.point, name)
        if was.group != now.group:
            yield _change(kinds.GROUP_CHANGED(), subject=name)
    before, after = (
        {path_of(g.name)[-1]: Plan.of(g) for g in r.group_settings} for r in (old, new)
    )
    for name in before | after:
        if before.get(name, Plan()) != after.get(name, Plan()):
            yield _change(kinds.PLAN_CHANGED(), subject=name)

"""Recomputing a saved result from the data inside it, and finding what differs."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

from runsize.assembly.forecasting import forecast_with
from runsize.assembly.in_season.daily_data import embedded_counts
from runsize.assembly.in_season.updating import update
from runsize.assembly.region.joining import joined_again
from runsize.assembly.region.members import Modelled
from runsize.assembly.stock_data import embedded_stock
from runsize.progress import Progress, Steps
from runsize.record import Record
from runsize.result.abridging import abridged
from runsize.result.region import RegionResult
from runsize.result.result import Result
from runsize.result.storage import AnyResult
from runsize.result.update import Update
from runsize.schema.region import OutsideForecast

TOLERANCE = 1e-6
"""Relative. Processors round the last digits differently."""
_NOTHING = 1e-12
_NOT_COMPUTED = {"schema_version", "date", "versions", "presentation", "publication", "notes"}
_WORDING = {"description", "title", "summary", "reason", "name", "form", "term", "label", "facts"}
"""Fields that a later release may word differently."""
_DERIVED = {"options", "inputs"}
"""Fields that only repeat a SPEC or a description."""
_NAMING_FIELDS = ("spec", "model", "rule", "age", "label")


@dataclass(frozen=True)
class Difference:
    place: str
    """A path into result.json, such as `final.forecasts[Total].point`."""
    saved: object
    recomputed: object
    others: int = 0
    """How many more values of the same list differ. This one differs most."""


@dataclass(frozen=True)
class Verification:
    recomputed: AnyResult
    differences: tuple[Difference, ...]


def verify(saved: AnyResult, progress: Progress | None = None, jobs: int = 1) -> Verification:
    """Compares what was saved, but for its wording. A field that it never had is no difference."""
    if isinstance(saved, RegionResult):
        return _verify_region(saved, progress, jobs)
    if isinstance(saved, Update):
        return _verify_update(saved)
    again = _again(saved, progress, jobs)
    return Verification(again, _of_stock(saved, again))


def _again(saved: Result, progress: Progress | None, jobs: int) -> Result:
    return forecast_with(embedded_stock(saved.stock), saved.settings, progress, jobs, saved.method)


def _of_stock(saved: Result, again: Result) -> tuple[Difference, ...]:
    return *differences(saved, again), *_different_warnings(saved, again)


def _verify_update(saved: Update) -> Verification:
    again = update(embedded_counts(saved.daily), saved.settings, saved.given, saved.methods)
    return Verification(again, (*differences(saved, again), *_different_warnings(saved, again)))


def _verify_region(saved: RegionResult, progress: Progress | None, jobs: int) -> Verification:
    """Every stock is forecast again from its data, and the totals are drawn again from those."""
    step = Steps(progress, len(saved.stocks))
    stocks: list[Modelled | OutsideForecast] = []
    found: list[Difference] = []
    for stock in saved.stocks:
        step(stock.name)
        if stock.result:
            own = abridged(_again(stock.result, None, jobs))
            stocks.append(Modelled(stock.name, stock.group, own))
            within = f"stocks[{stock.name}].result."
            found += [replace(d, place=within + d.place) for d in _of_stock(stock.result, own)]
        elif stock.outside:
            stocks.append(stock.outside)
    again = joined_again(saved, stocks)
    return Verification(again, (*found, *differences(_totals_of(saved), _totals_of(again))))


def _totals_of(region: RegionResult) -> RegionResult:
    stocks = tuple(stock.model_copy(update={"result": None}) for stock in region.stocks)
    return region.model_copy(update={"stocks": stocks})


def differences(saved: Record, again: Record) -> Iterator[Difference]:
    before = saved.model_dump(exclude=_NOT_COMPUTED, exclude_unset=True)
    after = again.model_dump(exclude=_NOT_COMPUTED)
    for name in before:
        yield from _compare(name, before[name], after[name])


def _different_warnings(saved: Result | Update, again: Result | Update) -> Iterator[Difference]:
    """A warning that was taken out. Those on how the file was read cannot be made again."""
    kept = {(note.kind, note.model, note.age) for note in saved.notes if note.level == "warning"}
    for note in again.notes:
        if note.level == "warning" and (note.kind, note.model, note.age) not in kept:
            yield Difference(f"notes[{note.kind}]", None, note.text)


def _compare(place: str, saved: Any, again: Any) -> Iterator[Difference]:
    if saved == again:
        return
    if isinstance(saved, dict) and isinstance(again, dict):
        # The user's own names are keys of the data, where `name` may be a covariate's.
        skipped = _WORDING | _DERIVED if "stock" not in place.split(".") else set()
        for key in (key for key in saved if key not in skipped):
            yield from _compare(f"{place}.{key}", saved[key], again.get(key))
    elif isinstance(saved, tuple) and isinstance(again, tuple):
        yield from _compare_lists(place, saved, again)
    elif _gap(saved, again, 0) > TOLERANCE:
        yield Difference(place, _in_brief(saved), _in_brief(again))


def _compare_lists(place: str, saved: Sequence[Any], again: Sequence[Any]) -> Iterator[Difference]:
    if any(isinstance(item, dict | tuple) for item in (*saved, *again)):
        before, after = _by_name(saved), _by_name(again)
        for name in before | after:
            yield from _compare(f"{place}[{name}]", before.get(name), after.get(name))
    elif len(saved) != len(again):
        yield Difference(place, _in_brief(saved), _in_brief(again))
    else:
        # A residual near zero is as exact as the largest of its list, and no more.
        floor = TOLERANCE * max((abs(item) for item in again if isinstance(item, float)), default=0)
        gaps = [_gap(one, other, floor) for one, other in zip(saved, again, strict=True)]
        if count := sum(gap > TOLERANCE for gap in gaps):
            worst = gaps.index(max(gaps))
            yield Difference(f"{place}[{worst}]", saved[worst], again[worst], count - 1)


def _by_name(items: Sequence[Any]) -> dict[object, Any]:
    """Models and ages are paired by name, so that one missing does not misalign the rest."""
    if all(isinstance(item, dict) and item.keys() & {"path", "by_age"} for item in items):
        return {item["name"]: item for item in items}
    for field in _NAMING_FIELDS:
        named = {item[field]: item for item in items if isinstance(item, dict) and item.get(field)}
        if len(named) == len(items) and (field != "label" or all("counts" in i for i in items)):
            return named
    return dict(enumerate(items))


def _gap(saved: Any, again: Any, floor: float) -> float:
    """Relative to the larger number. Anything else is the same or wholly different."""
    if isinstance(saved, float) and isinstance(again, float):
        gap = abs(saved - again)
        return gap / max(abs(saved), abs(again), floor) if gap > _NOTHING else 0
    return float(saved != again)


def _in_brief(value: Any) -> object:
    if isinstance(value, tuple):
        return f"{len(value)} values"
    return "present" if isinstance(value, dict) else value

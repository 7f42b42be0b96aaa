"""Recomputing a saved result from the data inside it, and finding what differs."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from runsize.assembly.forecasting import forecast_with
from runsize.assembly.stock_data import embedded_stock
from runsize.progress import Progress
from runsize.result.result import Result

TOLERANCE = 1e-6
"""Relative. Processors round the last digits differently."""
_NOTHING = 1e-12
_NOT_COMPUTED = {"date", "versions", "presentation", "notes"}
_NAMING_FIELDS = ("spec", "model", "rule", "age", "label", "name")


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
    recomputed: Result
    differences: tuple[Difference, ...]


def verify(saved: Result, progress: Progress | None = None, jobs: int = 1) -> Verification:
    again = forecast_with(embedded_stock(saved.stock), saved.settings, progress, jobs=jobs)
    before, after = (one.model_dump(exclude=_NOT_COMPUTED) for one in (saved, again))
    found = (
        difference for name in before for difference in _compare(name, before[name], after[name])
    )
    return Verification(again, (*found, *_different_notes(saved, again)))


def _different_notes(saved: Result, again: Result) -> Iterator[Difference]:
    """Notes on how the file was read cannot be made again without the file."""
    for note in again.notes:
        if note not in saved.notes:
            yield Difference(f"notes[{note.kind}]", None, note.text)
    for note in saved.notes:
        if note.model and note not in again.notes:
            yield Difference(f"notes[{note.kind}]", note.text, None)


def _compare(place: str, saved: Any, again: Any) -> Iterator[Difference]:
    if saved == again:
        return
    if isinstance(saved, dict) and isinstance(again, dict):
        for key in saved | again:
            yield from _compare(f"{place}.{key}", saved.get(key), again.get(key))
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
    for field in _NAMING_FIELDS:
        named = {item[field]: item for item in items if isinstance(item, dict) and field in item}
        if len(named) == len(items):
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

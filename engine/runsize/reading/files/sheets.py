"""What every kind of workbook shares: choosing its sheets, and their merged cells."""

from collections.abc import Iterable

from runsize.errors import InputError, Problem
from runsize.facts.wording import listing
from runsize.limits import MAX_CELLS, MAX_COLUMNS
from runsize.reading.cells.table import Merge, quoted, tidy, too_many

DAMAGED = "the workbook is damaged or was cut short. Copy it again, or let Excel repair it."


def chosen_sheets(names: list[str], visible: list[str], asked: str | None) -> list[str]:
    """The sheet asked for, or else every sheet that is not hidden."""
    if asked is None:
        return visible or names
    if found := [name for name in names if tidy(name).casefold() == tidy(asked).casefold()]:
        return found[:1]
    text = f"there is no sheet {quoted(asked)}. The workbook has {listing(map(quoted, names))}."
    raise InputError(Problem(text, option="sheet"))


def merges_within(bounds: Iterable[tuple[int, int, int, int]], last_line: int) -> tuple[Merge, ...]:
    """Each of `bounds` is a block's left, top, right and bottom, counted from 1."""
    merges = tuple(
        Merge(range(top, min(bottom, last_line) + 1), range(left - 1, min(right, MAX_COLUMNS)))
        for left, top, right, bottom in bounds
        if top <= min(bottom, last_line) and left <= min(right, MAX_COLUMNS)
    )
    if sum(len(merge.lines) + len(merge.indexes) for merge in merges) > MAX_CELLS:
        raise too_many(MAX_CELLS, "cells")
    return merges

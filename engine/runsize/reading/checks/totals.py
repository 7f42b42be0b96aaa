"""Checking a file's own totals against the sums of its ages."""

import math
from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from runsize.facts.kinds.reading_notes import (
    TOTAL_DISAGREES,
    TOTAL_OF_BROOD,
    TOTAL_OF_YEAR,
    TOTAL_WITHOUT_AGES,
)
from runsize.reading.cells.header import Column
from runsize.reading.counts.entries import ALL_AGES, Entry
from runsize.reading.findings import Findings
from runsize.reading.layout.contents import Groups
from runsize.reading.layout.repeated_totals import repeated_total
from runsize.reading.layout.shape import Layout

_LARGE_SHARE = 0.05
"""Of the fish of all years. A difference so large is an age left out, and not a slip."""
_ROUNDING = 0.035
"""How far shares that were rounded may fall short of their total, or pass it."""


def check_totals(entries: Sequence[Entry], layout: Layout, findings: Findings) -> None:
    by_brood = layout.by_brood
    counted = sorted((e for e in entries if not math.isnan(e.number)), key=lambda e: e.year)
    totals = {entry.year: entry for entry in counted if entry.age == ALL_AGES}
    parts = _parts(counted, by_brood)
    if not parts:
        return
    # A brood table may give each calendar year's run beside the brood of that year.
    of_runs = _agreeing(totals, _parts(counted, by_brood=False))
    if of_runs > len(totals) / 2 > _agreeing(totals, parts):
        totals = {}
    compared = [(entry, parts[year]) for year, entry in totals.items() if year in parts]
    differing = [(entry, math.fsum(ages)) for entry, ages in compared if _differs(entry, ages)]
    if layout.whole:
        differing = [
            (e, ages) for e, ages in differing if abs(ages - e.number) > _ROUNDING * e.number
        ]
    sums = [math.fsum(ages) for ages in parts.values() if len(ages) > 1]
    always_whole = len(sums) > 2 and sum(map(_is_whole_share, sums)) > 0.9 * len(sums)
    if always_whole or 2 * sum(_is_whole_share(total) for _, total in differing) > len(compared):
        findings.refuse(
            "each year's ages add up to 1 or 100, so they look like shares. Multiply them by "
            "the year's total to give numbers of fish.",
            entries[0].line,
        )
    elif differing:
        case = TOTAL_OF_BROOD if by_brood else TOTAL_OF_YEAR
        cases = (case(year=entry.year, total=entry.number, ages=ages) for entry, ages in differing)
        apart = sum(abs(entry.number - total) for entry, total in differing)
        is_large = apart > _LARGE_SHARE * sum(entry.number for entry, _ in compared)
        (findings.warn if is_large or layout.whole else findings.note)(TOTAL_DISAGREES(cases=cases))
    if alone := [year for year, entry in totals.items() if year not in parts and entry.number]:
        findings.warn(TOTAL_WITHOUT_AGES(years=alone))


def refuse_repeated_totals(entries: Sequence[Entry], column: Column) -> None:
    """A last guard, now that each row's year and age are known."""
    counted = [entry for entry in entries if entry.age.years and not math.isnan(entry.number)]
    numbers = np.array([entry.number for entry in counted])
    years = Groups(entry.year for entry in counted)
    broods = Groups(entry.year - (entry.age.years or 0) for entry in counted)
    if years.repeat(numbers) or broods.repeat(numbers):
        raise repeated_total(column)


def _parts(entries: Sequence[Entry], by_brood: bool) -> dict[int, list[float]]:
    parts = defaultdict(list)
    for entry in entries:
        if entry.age.years:
            parts[entry.year - by_brood * entry.age.years].append(entry.number)
    return parts


def _agreeing(totals: dict[int, Entry], parts: dict[int, list[float]]) -> int:
    return sum(not _differs(total, parts[year]) for year, total in totals.items() if year in parts)


def _differs(total: Entry, ages: list[float]) -> bool:
    """By more than rounding each number could explain."""
    numbers = [total.number, *ages]
    decimals = next((d for d in range(6) if all(round(n, d) == n for n in numbers)), 6)
    step = 1.0 if total.number.is_integer() and total.number >= 100 else 10.0**-decimals
    return abs(math.fsum(ages) - total.number) > step * len(numbers) / 2 + 1e-8 * total.number


def _is_whole_share(total: float) -> bool:
    return any(math.isclose(total, whole, rel_tol=0.025) for whole in (1, 100))

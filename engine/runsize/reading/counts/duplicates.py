"""Rows that share a year and an age."""

import math
from collections import defaultdict
from collections.abc import Sequence

from runsize.facts.fact import Fact
from runsize.facts.kinds.data_notes import AGE_IN_YEARS
from runsize.facts.kinds.reading_notes import (
    CONFLICTING_COVARIATES,
    PARTIAL_SUM,
    REPEATED_ROWS,
    SUMMED_DUPLICATES,
    SUMMED_TOTAL,
)
from runsize.facts.wording import short_listing
from runsize.reading.counts.entries import Entry
from runsize.reading.findings import Findings

DUPLICATES, DUPLICATE = "duplicates", "duplicate"
"""The kinds of the problem that rows conflict, and of each of its examples."""
_LISTED = 10


def without_duplicates(entries: Sequence[Entry], add: bool, findings: Findings) -> list[Entry]:
    """One entry for each year and age."""
    groups = defaultdict(list)
    for entry in entries:
        groups[entry.year, entry.age].append(entry)
    repeated = [group for group in groups.values() if len(group) > 1]
    if repeated:
        (_note_sums if add else _refuse_conflicts)(repeated, findings)
    if unclear := [group for group in repeated if _extras_differ(group)]:
        findings.warn(CONFLICTING_COVARIATES(places=map(_place, unclear)))
    return [_merged(group, add) if len(group) > 1 else group[0] for group in groups.values()]


def _known(numbers: Sequence[float]) -> list[float]:
    return [number for number in numbers if not math.isnan(number)]


def _counts(group: list[Entry]) -> list[float]:
    return _known([entry.number for entry in group])


def _extras(group: list[Entry]) -> list[set[float]]:
    return [set(_known(values)) for values in zip(*(entry.extras for entry in group), strict=True)]


def _extras_differ(group: list[Entry]) -> bool:
    return any(len(values) > 1 for values in _extras(group))


def _place(group: list[Entry]) -> Fact:
    return AGE_IN_YEARS(age=group[0].age.label, years=[group[0].year])


def _merged(group: list[Entry], add: bool) -> Entry:
    counts = _counts(group) or [math.nan]
    extras = tuple(values.pop() if len(values) == 1 else math.nan for values in _extras(group))
    return group[0]._replace(number=math.fsum(counts) if add else counts[0], extras=extras)


def _includes_total(group: list[Entry]) -> bool:
    counts = _counts(group)
    return (
        len(counts) > 2
        and any(counts)
        and math.isclose(sum(counts), 2 * max(counts), rel_tol=0.002)
    )


def _note_sums(repeated: list[list[Entry]], findings: Findings) -> None:
    ages = sorted({group[0].age for group in repeated}, key=lambda age: age.sort_key)
    rows, labels = sum(map(len, repeated)), [age.label for age in ages]
    findings.note(SUMMED_DUPLICATES(rows=rows, n=len(repeated), ages=labels))
    if 2 * sum(map(_includes_total, repeated)) > len(repeated):
        findings.warn(SUMMED_TOTAL())
    if partial := [group for group in repeated if 0 < len(_counts(group)) < len(group)]:
        findings.warn(PARTIAL_SUM(places=map(_place, partial)))


def _refuse_conflicts(repeated: list[list[Entry]], findings: Findings) -> None:
    conflicts = [group for group in repeated if len(set(_counts(group))) > 1]
    if len(conflicts) > 1:
        text = f"{len(conflicts):,} pairs of a year and an age have more than one count."
        findings.refuse(text, kind=DUPLICATES)
    for group in conflicts[:_LISTED]:
        counts = short_listing((f"{count:,.10g}" for count in _counts(group)), 10)
        lines = findings.lines_named(entry.line for entry in group)
        text = f"{_place(group)} is on {lines}, with the counts {counts}."
        findings.refuse(text, group[-1].line, kind=DUPLICATE if conflicts[1:] else DUPLICATES)
    copies = [group for group in repeated if len(_counts(group)) > 1]
    if copies and not conflicts:
        lines = findings.lines_named(entry.line for group in copies for entry in group)
        findings.warn(REPEATED_ROWS(places=map(_place, copies), lines=lines))

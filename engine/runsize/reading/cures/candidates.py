"""The options worth trying for each kind of problem, the likeliest first."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from runsize.errors import Problem
from runsize.reading.cells.header import (
    HEADER_DEPTH,
    YEARS,
    Column,
    Role,
    columns_headed,
    key_of,
    names_share,
    surely_names_counts,
)
from runsize.reading.cells.hints import age_in, divides_a_stock, measure_in, names_other_than_fish
from runsize.reading.cells.numerals import is_number, year_in
from runsize.reading.cells.table import Table, letter_of, quoted, text_of
from runsize.reading.counts.duplicates import DUPLICATES
from runsize.reading.counts.grid import NO_AGES
from runsize.reading.layout.age_columns import WHICH_AGES
from runsize.reading.layout.body import SECOND_TABLE
from runsize.reading.layout.columns import SAME_HEADING
from runsize.reading.layout.contents import are_fractions
from runsize.reading.layout.count_column import WHICH_COUNTS, could_be_counts
from runsize.reading.layout.row_keys import repeats_in
from runsize.reading.table_stocks import TableReading
from runsize.schema.data import DEFAULT_SPECIES

_MOST_COLUMNS_TRIED = 50


@dataclass(frozen=True)
class Cure:
    purpose: str
    """The start of a sentence that the flags end, such as `To add them up, use`."""
    plain: Mapping[str, str | bool] = field(default_factory=dict)
    """Options that take one value, by keyword."""
    columns: Sequence[tuple[str, str]] = ()
    where: Sequence[tuple[str, str]] = ()

    def __str__(self) -> str:
        flags = [
            f"--{name.replace('_', '-')}" + ("" if value is True else f' "{value}"')
            for name, value in self.plain.items()
        ]
        for flag, pairs in (("column", self.columns), ("where", self.where)):
            flags += [f"--{flag} {_argument(f'{key}={value}')}" for key, value in pairs]
        return f"{self.purpose} {' '.join(flags)}."


def _argument(text: str) -> str:
    return text if re.fullmatch(r"[\w=:-]+", text) else f'"{text}"'


def _called(column: Column, columns: Sequence[Column]) -> str:
    """Its heading, unless that is shared or would be hard to type."""
    is_own = sum(key_of(other.heading) == key_of(column.heading) for other in columns) == 1
    is_plain = re.fullmatch(r"[\w .()-]{1,40}", column.heading)
    return column.heading if is_own and is_plain else letter_of(column.index)


def _for_duplicates(reading: TableReading, problem: Problem) -> Iterator[Cure]:
    layout = reading.layout
    assert layout
    repeats = repeats_in(layout)
    purpose = "If the rows are parts of one count, such as life histories, add them up with"
    adding = Cure(purpose, {"sum_duplicates": True})
    for column in layout.having(Role.IGNORED)[:_MOST_COLUMNS_TRIED]:
        values = list(dict.fromkeys(text_of(row.at(column.index)) for row in layout.dated))
        if len(values) > max(len(layout.dated) / 3, 2) or 2 * repeats_in(layout, column) > repeats:
            continue
        name = _called(column, layout.columns)
        stocks = [
            ("stock", _called(c, layout.columns)) for c in (*layout.having(Role.STOCK), column)
        ]
        as_stocks = Cure(f"To forecast each {quoted(column.label)} apart, use", columns=stocks)
        value = next((v for v in values if key_of(v) in ("total", "both", "all")), values[0])
        picking = Cure(
            f"To keep the rows of one {quoted(column.label)}, use", where=[(name, value)]
        )
        if divides_a_stock(column.heading, set(values)):
            yield from (picking, adding, as_stocks)
        elif any(map(is_number, values)):
            yield from (adding, picking, as_stocks)
        else:
            yield from (as_stocks, picking)
        return
    yield adding


def _for_counts(reading: TableReading, problem: Problem) -> Iterator[Cure]:
    columns, rows = reading.header.columns, reading.table.rows[reading.header.position + 1 :]
    unprefixed = (c for c in columns if c.role in (Role.COUNT, Role.IGNORED) and c.heading)
    offered = [
        column
        for column in unprefixed
        if could_be_counts(column, rows)
        and not names_other_than_fish(column.name)
        and not are_fractions(column, rows)
    ]
    offered.sort(key=lambda c: (not surely_names_counts(c.heading), not measure_in(c.heading)))
    for column in offered:
        yield Cure(f"To forecast {column.label}, use", {"measure": column.name.replace("_", " ")})
    ages = [column for column in columns if column.role == Role.AGE_COUNT]
    if len(ages) == 1:
        declared = [(f"age:{ages[0].name}", _called(ages[0], columns))]
        yield Cure(f"To forecast {ages[0].label} alone, use", columns=declared)


def _for_sets_of_ages(reading: TableReading, problem: Problem) -> Iterator[Cure]:
    found = (age_in(column.heading) for column in reading.header.columns)
    for words in dict.fromkeys(one[0] for one in found if one):
        title = " ".join(word for word in words if word not in ("age", "class")).title()
        yield Cure(f"To forecast {title}, use", {"measure": title})
    ages = ((c, age_in(c.heading)) for c in reading.header.columns if not names_share(c.heading))
    yield _adding_up([(column, found[1]) for column, found in ages if found])


def _adding_up(ages: Sequence[tuple[Column, str]]) -> Cure:
    declared = [(f"age:{code}", letter_of(column.index)) for column, code in ages]
    return Cure(
        "If they are parts of one run, add them up with", {"sum_duplicates": True}, declared
    )


def _for_same_headings(reading: TableReading, problem: Problem) -> Iterator[Cure]:
    alike = defaultdict(list)
    for column in reading.header.columns:
        if column.role not in (Role.IGNORED, Role.LEFT_OUT):
            alike[column.role, "" if column.role in YEARS else column.name.lower()].append(column)
    groups = [group for group in alike.values() if len(group) > 1]
    for turn in range(max(map(len, groups), default=0)):
        kept = [group[min(turn, len(group) - 1)] for group in groups]
        others = [("ignore", letter_of(c.index)) for g in groups for c in g if c not in kept]
        yield Cure(
            f"To keep column {letter_of(kept[0].index)} and those beside it, use", columns=others
        )
    ages = [(c, c.name) for group in groups for c in group if c.role == Role.AGE_COUNT]
    if ages and not any(group[0].role in YEARS for group in groups):
        yield _adding_up(ages)


def _for_second_table(reading: TableReading, problem: Problem) -> Iterator[Cure]:
    rows = [row for row in reading.table.rows if row.line < (problem.line or 0)]
    if rows:
        last = letter_of(max(len(row.cells) for row in rows) - 1)
        yield Cure("To read only the first, use", {"range": f"A1:{last}{rows[-1].line}"})


def _for_no_ages(reading: TableReading, problem: Problem) -> Iterator[Cure]:
    draft = next(d for d in reading.drafts if any(p.kind == NO_AGES for p in d.findings.problems))
    stock = {"stock": draft.name} if draft.name and len(reading.drafts) > 1 else {}
    if draft.details and draft.details.species == DEFAULT_SPECIES:
        yield Cure("If they are pink salmon, use", {**stock, "species": "Pink"})
    layout = reading.layout
    if layout and not layout.is_wide and draft.details and draft.details.count:
        declared = [("age:4", _called(draft.details.count, layout.columns))]
        yield Cure("If they all return at one age, such as 4, use", stock, declared)


def for_no_header(table: Table) -> Iterator[Cure]:
    """Looks for a column of years, and for the only other column of numbers."""
    for position, row in enumerate(table.rows[:HEADER_DEPTH]):
        years = [index for index, cell in enumerate(row.cells) if year_in(cell)]
        numbers = [index for index, cell in enumerate(row.cells) if is_number(cell)]
        if years and len(numbers) > 1:
            above = table.rows[position - 1].cells if position else ()
            columns = columns_headed([*above, *[""] * len(row.cells)][: len(row.cells)])
            year, *others = (
                _called(columns[i], columns) for i in dict.fromkeys(years[:1] + numbers)
            )
            count = [("count", others[0])] if len(others) == 1 else []
            for kind in ("return", "brood"):
                purpose = f"If column {year} holds {kind} years, use"
                yield Cure(purpose, columns=[(f"{kind}-year", year), *count])
            return


CANDIDATES: dict[str | None, Callable[[TableReading, Problem], Iterator[Cure]]] = {
    DUPLICATES: _for_duplicates,
    WHICH_COUNTS: _for_counts,
    WHICH_AGES: _for_sets_of_ages,
    SAME_HEADING: _for_same_headings,
    SECOND_TABLE: _for_second_table,
    NO_AGES: _for_no_ages,
}

"""Which columns hold the counts of single ages, where several sets of columns look as if so."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

import numpy as np

from runsize.arrays import Floats
from runsize.errors import InputError, Problem
from runsize.facts.kinds.reading_notes import READ_AS_AGES, SUM_OF_BLOCKS
from runsize.facts.wording import short_listing
from runsize.reading.cells.header import Column, Role, names_share, surely_names_counts, words_of
from runsize.reading.cells.hints import age_in, measure_in
from runsize.reading.cells.table import Row, letter_of, quoted, text_of
from runsize.reading.findings import Findings
from runsize.reading.layout.contents import (
    MOST_TOTALS,
    MOSTLY,
    agreement,
    are_fractions,
    numbers_in,
    sum_of,
    whole_of,
)
from runsize.reading.layout.count_column import columns_named
from runsize.reading.layout.shape import Layout, is_numeric

WHICH_AGES = "which-ages"
"""The kind of the problem that several sets of columns could be the counts by age."""
Block = list[Column]
"""Columns of one thing at several ages. Each one's name is its age's code."""


def with_age_columns(layout: Layout, measure: str | None, findings: Findings) -> Layout:
    plain = layout.having(Role.AGE_COUNT)
    if any(c.is_declared for c in layout.having(Role.AGE_COUNT, Role.COUNT)):
        return layout
    hinted = [] if layout.only(Role.AGE) else _hinted_blocks(layout)
    if not plain and not hinted:
        return layout
    rows = layout.dated
    chosen = _named_block(layout, [*_plain_blocks(layout), *hinted], measure)
    if chosen is None:
        counts = _without_shares(plain, rows) if plain else []
        if plain and (counts or all(_are_shares(block, rows) for block in hinted)):
            chosen = _without_parts(counts or plain, rows, findings)
        else:
            chosen = _likeliest(layout, hinted, measure)
    return _having_ages(layout, chosen, findings)


def _having_ages(layout: Layout, chosen: Block, findings: Findings) -> Layout:
    spare = [column for column in layout.having(Role.AGE_COUNT) if column not in chosen]
    layout = layout.recast(spare, Role.LEFT_OUT)
    if hinted := [column for column in chosen if column.role == Role.IGNORED]:
        headings = [quoted(column.heading) for column in hinted]
        findings.note(READ_AS_AGES(columns=headings, ages=[column.name for column in hinted]))
        layout = replace(layout, measure=measure_in(hinted[0].heading))
    for column in hinted:
        layout = layout.inferring(column, Role.AGE_COUNT)
    return layout


def _hinted_blocks(layout: Layout) -> list[Block]:
    """Headings that differ only in their age, such as Rec_Age3 and Rec_Age4."""
    blocks: dict[tuple[tuple[str, ...], int], Block] = defaultdict(list)
    seen: Counter[tuple[tuple[str, ...], str]] = Counter()
    for column in layout.having(Role.IGNORED):
        if (found := age_in(column.heading)) and _has_cells(column, layout):
            words, code = found
            blocks[words, seen[found]].append(replace(column, name=code))
            seen[found] += 1

    def is_numbering(words: tuple[str, ...], block: Block) -> bool:
        return any(c.name == "1" for c in block) and not any(w.endswith("age") for w in words)

    return [b for (words, _), b in blocks.items() if len(b) > 1 and not is_numbering(words, b)]


def _has_cells(column: Column, layout: Layout) -> bool:
    return is_numeric(column, layout.dated) or are_fractions(column, layout.dated)


def title_of(column: Column, layout: Layout) -> str:
    """The words of its heading but the age, after those that stand above its block."""
    cells = layout.above.cells[: column.index + 1] if layout.above else ()
    spanning = next((text_of(cell) for cell in reversed(cells) if cell != ""), "")
    is_one_title = layout.above and sum(cell != "" for cell in layout.above.cells) < 2
    words = words_of(f"{'' if is_one_title else spanning} {column.heading}")
    return " ".join(word for word in words if not word.isdigit() and word not in ("age", "class"))


def _plain_blocks(layout: Layout) -> list[Block]:
    blocks = defaultdict(list)
    for column in layout.having(Role.AGE_COUNT):
        blocks[title_of(column, layout)].append(column)
    return list(blocks.values())


def _named_block(layout: Layout, blocks: list[Block], measure: str | None) -> Block | None:
    """The one block, of several with the same ages, that the measure asks for."""
    codes = Counter(column.name for block in blocks for column in block)
    if not measure or max(codes.values()) < 2:
        return None
    titles = [title_of(block[0], layout) for block in blocks]
    named = [
        b for b, title in zip(blocks, titles, strict=True) if title.split() == words_of(measure)
    ]
    if not named and (kind := measure_in(measure)):
        named = [b for b, title in zip(blocks, titles, strict=True) if measure_in(title) == kind]
    return named[0] if len(named) == 1 else None


def _are_shares(block: Block, rows: Sequence[Row]) -> bool:
    are_small = any(are_fractions(column, rows) for column in block) and all(
        not (numbers_in(column, rows) > 1).any() for column in block
    )
    return are_small or names_share(block[0].heading) or bool(whole_of(sum_of(block, rows)))


def _without_shares(ages: Block, rows: Sequence[Row]) -> Block:
    """Empty if they are all shares."""
    if whole_of(sum_of(ages, rows)):
        return []
    shares = {c for part in _parts(ages) if whole_of(sum_of(part, rows)) for c in part}
    counts = [column for column in ages if column not in shares]
    codes = Counter(column.name for column in counts)
    # In millions of fish a rare age is a fraction too, so only an age's second column is a rate.
    rates = [c for c in counts if codes[c.name] > 1 and are_fractions(c, rows)]
    kept = [column for column in counts if column not in rates]
    return kept if {column.name for column in kept} == set(codes) else counts


def _parts(ages: Block) -> Iterator[Block]:
    """The ways in which a second set of ages may stand apart from a first."""
    seen: Counter[str] = Counter()
    by_turn, by_notation = defaultdict(list), defaultdict(list)
    for column in ages:
        by_turn[seen[column.name]].append(column)
        by_notation["." in column.name].append(column)
        seen[column.name] += 1
    runs = groupby(enumerate(ages), lambda pair: pair[1].index - pair[0])
    parts = [*by_turn.values(), *by_notation.values(), *([c for _, c in run] for _, run in runs)]
    yield from (part for part in parts if 1 < len(part) < len(ages))


def _without_parts(ages: Block, rows: Sequence[Row], findings: Findings) -> Block:
    """Of females, males and both, both. Of European ages and their sums by total age, the first."""
    european = [column for column in ages if "." in column.name]
    pooled = [column for column in ages if column not in european]
    if european and len(pooled) > 1:
        is_same = agreement(sum_of(european, rows), sum_of(pooled, rows)) >= MOSTLY
        ages = european if is_same else ages
    alike = defaultdict(list)
    for column in ages:
        alike[column.name].append(column)
    repeated = [group for group in alike.values() if len(group) > 1]
    sums = [_sum_among([[column] for column in group], rows) for group in repeated]
    if not any(len(group) > 2 for group in repeated) or not all(sums):
        return ages
    kept = [block[0] for block in sums if block]
    findings.note(SUM_OF_BLOCKS(columns=[letter_of(column.index) for column in kept]))
    return [column for column in ages if column in kept or len(alike[column.name]) == 1]


def _sum_among(blocks: list[Block], rows: Sequence[Row]) -> Block | None:
    """The block whose numbers are those of the others added up."""
    sums = np.array([sum_of(block, rows) for block in blocks])
    everything = np.nansum(sums, axis=0)
    for block, own in reversed(list(zip(blocks, sums, strict=True))):
        if agreement(own, everything - own, 0.02) >= MOSTLY or not everything.any():
            return block
    return None


def _likeliest(layout: Layout, hinted: list[Block], measure: str | None) -> Block:
    """None of them, where the table has counts of its own that they do not account for."""
    rows = layout.dated
    counts = [block for block in hinted if not _are_shares(block, rows)]
    totals = [c for c in layout.having(Role.COUNT) if surely_names_counts(c.heading)]
    totals = [*columns_named(layout, measure), *totals][:MOST_TOTALS]
    known = [numbers_in(column, rows) for column in totals if is_numeric(column, rows)]
    needs_ages = not known or not layout.having(Role.RETURN_YEAR, Role.YEAR) or layout.is_wide

    def covers(block: Block, total: Floats) -> bool:
        return bool(np.isfinite(sum_of(block, rows)[np.isfinite(total)]).mean() >= MOSTLY)

    if not needs_ages:
        counts = [
            block
            for block in counts
            if any(agreement(sum_of(block, rows), t) >= MOSTLY and covers(block, t) for t in known)
        ]
    if len(counts) > 1 and (summed := _sum_among(counts, rows)):
        return summed
    if len(counts) > 1:
        sets = short_listing((quoted(block[0].heading) for block in counts), 10)
        text = f"there are several sets of counts by age, which begin with {sets}."
        raise InputError(Problem(text, layout.header.line, kind=WHICH_AGES))
    shares = [b for b in hinted if whole_of(sum_of(b, rows)) and any(covers(b, t) for t in known)]
    return counts[0] if counts else shares[0] if len(shares) == 1 else []

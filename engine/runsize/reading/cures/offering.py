"""Trying cures, and telling of those that work beside the problem that they mend."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import islice

from runsize.errors import Offer, Problem
from runsize.reading.cells.table import Table
from runsize.reading.counts.duplicates import DUPLICATE, DUPLICATES
from runsize.reading.counts.grid import NO_AGES
from runsize.reading.cures.candidates import CANDIDATES, Cure, for_no_header
from runsize.reading.file_stocks import Reading
from runsize.reading.layout.body import SECOND_TABLE
from runsize.reading.layout.finding import NO_HEADER
from runsize.reading.options import ReadOptions

_MOST_TRIED = 6
"""Each trial reads the file's cells again."""
_MOST_OFFERED = 3
_MOST_EXAMPLES = 10
_SIGNS_OF_A_MISREADING = ("summed-total", "repeated-total-used", "measure-only-names")
_BY_HAND = {
    DUPLICATES: "Delete the wrong rows, or name each row's stock in a column headed Stock.",
    SECOND_TABLE: "Give it a sheet or file of its own, or choose a table with --range.",
}
_LAST_RESORT = "Correct the headings, or say what each column is with --column."


def with_cures(
    reading: Reading,
    tables: Sequence[Table],
    options: ReadOptions,
    trial: Callable[[ReadOptions], Reading],
) -> list[Problem]:
    """The causes that an option can mend come first, each once. They explain many of the rest."""
    causes: dict[str | None, Problem] = {}
    examples, others = [], []
    for problem in reading.problems:
        is_cause = problem.kind in CANDIDATES or problem.kind == NO_HEADER
        if is_cause and problem.kind not in causes:
            causes[problem.kind] = problem
        elif problem.kind in (DUPLICATES, DUPLICATE):
            examples.append(problem)
        else:
            others.append(problem)
    if NO_AGES in causes:
        # Rows repeat because their ages were not found.
        causes.pop(DUPLICATES, None)
        examples = []
    cured = []
    for problem in causes.values():
        tried = islice(_candidates(problem, reading, tables), _MOST_TRIED)
        sound = (cure for cure in tried if _works(trial(_applied(cure, options)), problem, reading))
        cured.append(_offering(problem, list(islice(sound, _MOST_OFFERED))))
    # One repeated row is a slip like any other, and is told in its place.
    if not examples and set(causes) == {DUPLICATES}:
        return [cured[0] if p is causes[DUPLICATES] else p for p in reading.problems]
    return [*cured, *examples[:_MOST_EXAMPLES], *others]


def _candidates(problem: Problem, reading: Reading, tables: Sequence[Table]) -> Iterator[Cure]:
    if problem.kind == NO_HEADER:
        yield from (cure for table in tables for cure in for_no_header(table))
        return
    for table in reading.tables:
        own = table.findings.problems + [p for d in table.drafts for p in d.findings.problems]
        if any(one.kind == problem.kind for one in own):
            yield from CANDIDATES[problem.kind](table, problem)
            return


def _applied(cure: Cure, options: ReadOptions) -> ReadOptions:
    columns, where = dict(options.columns), dict(options.where)
    for table, pairs in ((columns, cure.columns), (where, cure.where)):
        for key, value in pairs:
            table[key] = (*table.get(key, ()), value)
    return options.model_copy(update={**cure.plain, "columns": columns, "where": where})


def _works(tried: Reading, problem: Problem, before: Reading) -> bool:
    """It gives stocks, and leaves no problem but the slips in single cells that were there."""
    slips = {one for one in before.problems if one.kind is None and one.line}
    notes = (note.kind for stock in tried.stocks for note in stock.notes)
    is_misread = any(kind in _SIGNS_OF_A_MISREADING for kind in notes)
    return bool(tried.stocks) and not is_misread and slips.issuperset(tried.problems)


def _offering(problem: Problem, cures: list[Cure]) -> Problem:
    advice = " ".join(map(str, cures)) or _BY_HAND.get(problem.kind or "", _LAST_RESORT)
    option = next((name for cure in cures for name in cure.plain if name != "stock"), None)
    if cures and problem.kind == DUPLICATES:
        advice += " Otherwise, delete the wrong rows."
    offers = tuple(map(_offer, cures))
    return replace(problem, text=f"{problem.text} {advice}", option=option, offers=offers)


def _offer(cure: Cure) -> Offer:
    applied = _applied(cure, ReadOptions())
    tables = {"columns": applied.columns, "where": applied.where}
    options = {**cure.plain, **{name: table for name, table in tables.items() if table}}
    return Offer(cure.purpose.rpartition(",")[0] or cure.purpose, str(cure), options)

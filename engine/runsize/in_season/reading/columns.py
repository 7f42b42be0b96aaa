"""Which column of a table with a row a day holds the counts, and which are covariates."""

import re
from collections.abc import Sequence

from runsize.errors import InputError, Problem
from runsize.facts.wording import short_listing
from runsize.in_season.reading.layout import Layout, names_day
from runsize.limits import MAX_DAILY_COVARIATES
from runsize.reading.cells.header import (
    DETAILS,
    YEARS,
    Role,
    key_of,
    measure_key,
    names_share,
    role_of,
)
from runsize.reading.cells.numerals import is_missing, is_number
from runsize.reading.cells.table import quoted, too_many

_CONDITION = re.compile(
    r"flow|temp(?!t)|discharge|cfs|spill|ga[u]?ge|stage|turbid|secchi|rain|precip|waterlevel|debit"
)
_BOOKKEEPING = re.compile(r"|unnamed\d+|x|id|index|row|(stat)?week|wk|weekday|season|hours?|effort")
_RUNNING = re.compile(r"^cum|cum$|cumul|todate|running|ytd")
_PREFIX = re.compile(r"^cov(ariate)?[ _.:-]+", re.IGNORECASE)


def names_running_total(heading: str) -> bool:
    return bool(_RUNNING.search(key_of(heading)))


def covariate_columns(layout: Layout, asked: Sequence[str]) -> dict[str, int]:
    """By name: those with the prefix `Cov_`, and those that were asked for."""
    indexes = layout.having(Role.COVARIATE)
    numeric = _numeric(layout)
    for name in asked:
        named = [i for i in numeric if _is_named(_PREFIX.sub("", layout.heading(i)), name)]
        named += [i for i in numeric if _is_named(layout.heading(i), name)]
        if not named:
            text = (
                f"no column of numbers is named {quoted(name)}. There are numbers in "
                f"{short_listing(map(layout.label, numeric), 10)}. A covariate needs a column of "
                "its own, in a table with a row for each day."
            )
            raise InputError(Problem(text, layout.header.line, option="covariate"))
        indexes.append(named[0])
    if len(set(indexes)) > MAX_DAILY_COVARIATES:
        raise too_many(MAX_DAILY_COVARIATES, "covariates")
    return {_PREFIX.sub("", layout.heading(index)): index for index in indexes}


def conditions(layout: Layout) -> list[int]:
    """Columns of flow, temperature and the like, which are never the counts."""
    return [i for i in _numeric(layout) if _CONDITION.search(key_of(layout.heading(i)))]


def count_column(layout: Layout, measure: str | None, covariates: Sequence[int]) -> int:
    """The column named for the measure, or else the only one that could be meant."""
    numeric = [index for index in _numeric(layout) if index not in covariates]
    if named := [i for i in numeric if measure and _is_named(layout.heading(i), measure)]:
        if len(named) == 1:
            return named[0]
        text = f"{len(named)} columns are named {quoted(measure or '')}. Rename all but one."
        raise InputError(Problem(text, layout.header.line))
    others = conditions(layout)
    offered = [i for i in numeric if i not in others and _could_count(layout.heading(i))]
    offered = [i for i in offered if not names_running_total(layout.heading(i))] or offered
    if not offered:
        text = "no column holds counts. Put them beside the dates, under a heading such as Count."
        raise InputError(Problem(text, layout.header.line))
    says_nothing = key_of(layout.heading(offered[0])) in ("count", "dailycount", "daily", "fish")
    if len(offered) == 1 and (not measure or says_nothing):
        return offered[0]
    choices = short_listing(map(layout.label, offered), 10)
    fault = f"no column is named {quoted(measure)}" if measure else "it is not clear what to use"
    cure = f'Say which to use, as in --measure "{layout.label(offered[0])}".'
    text = f"{fault}: there are counts in {choices}. {cure}"
    raise InputError(Problem(text, layout.header.line, option="measure"))


def _is_named(heading: str, name: str) -> bool:
    return measure_key(heading) == measure_key(name)


def _could_count(heading: str) -> bool:
    is_calendar = names_day(heading) and not names_running_total(heading)
    is_other = role_of(heading) in (*YEARS, *DETAILS) or _BOOKKEEPING.fullmatch(key_of(heading))
    is_mean = re.search(r"avg|average|mean", heading, re.IGNORECASE)
    return not (is_calendar or is_other or is_mean or names_share(heading))


def _numeric(layout: Layout) -> list[int]:
    def is_numeric(index: int) -> bool:
        sample = layout.rows[:: len(layout.rows) // 500 + 1]
        cells = [cell for row in sample if not is_missing(cell := row.at(index))]
        return 2 * sum(map(is_number, cells)) > len(cells)

    taken = (layout.day, layout.month, layout.year, *layout.years_across)
    return [i for i in range(len(layout.header.cells)) if i not in taken and is_numeric(i)]

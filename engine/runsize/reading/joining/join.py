"""A stock with the variables of other tables added to it, and the notes on them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from runsize.errors import InputError
from runsize.facts.fact import Words
from runsize.facts.kinds.join_notes import (
    ACROSS_NEW_YEAR,
    FORECAST_NOT_JOINED,
    JOINED,
    JOINED_CODES,
    MEAN_OF_MONTHS,
    NEEDS_WINTER,
    NO_YEAR_JOINED,
    NOT_KNOWN_IN_TIME,
    PART_YEARS,
    SHARED_PARENTS,
    STOCK_NOT_JOINED,
    YEARS_NOT_JOINED,
)
from runsize.limits import MAX_COVARIATES
from runsize.reading.cells.header import key_of
from runsize.reading.cells.table import quoted, too_many
from runsize.reading.findings import Findings
from runsize.reading.joining.calendar import crosses_new_year
from runsize.reading.joining.line_up import LinedUp, line_up, year_taken
from runsize.reading.joining.series import Series
from runsize.reading.joining.variables import JoinedTable, Variable
from runsize.stock.age import Age
from runsize.stock.stock import Stock

_MAIN_SHARE = 0.05
"""Of all the fish. A smaller age that lacks a value does not call for a warning."""


@dataclass(frozen=True)
class Joining:
    stock: Stock
    lined_up: tuple[LinedUp, ...] = ()


def joined(
    stock: Stock,
    tables: Sequence[JoinedTable],
    *,
    names: Sequence[str],
    ages: Sequence[Age],
    is_alone: bool,
) -> Joining:
    """`names` are those that a table may know the stock by, and `ages` are as for `line_up`."""
    stock = stock.through(stock.year)
    findings, lined_up = Findings(notes=list(stock.notes)), []
    for table in tables:
        found = [(v, series) for v in table.variables if (series := _series_for(names, v))]
        if not found:
            stocks = map(quoted, table.stocks)
            findings.warn(
                STOCK_NOT_JOINED(table=table.title, stock=quoted(stock.name), stocks=stocks)
            )
            continue
        findings.notes += table.findings.notes
        for variable, series in found:
            lined = line_up(stock, ages, variable.source, series, is_lined_up=variable.is_lined_up)
            _note(stock, lined, table.title, findings)
            if None in variable.series and variable.source.role != "covariate" and not is_alone:
                findings.warn(SHARED_PARENTS(table=table.title, name=variable.source.name))
            if np.isfinite(lined.values).any():
                stock = _with_values(stock, lined)
                lined_up.append(lined)
    return Joining(replace(stock, notes=tuple(findings.notes)), tuple(lined_up))


def _series_for(names: Sequence[str], variable: Variable) -> Series | None:
    keys = (*map(key_of, names), None)
    return next((variable.series[key] for key in keys if key in variable.series), None)


def _with_values(stock: Stock, lined: LinedUp) -> Stock:
    name, taken = lined.source.name, [*stock.covariates, *stock.predictors]
    if key_of(name) in map(key_of, taken):
        raise InputError(
            f"the stock already has values named {quoted(name)}, so those of "
            f"{quoted(lined.source.file)} need another name. Give it in a [[with]] block of a "
            "config, or leave one of the two out."
        )
    if len(taken) >= MAX_COVARIATES:
        raise too_many(MAX_COVARIATES, "covariates and predictors")
    source = stock.source.model_copy(update={"joined": (*stock.source.joined, lined.source)})
    if lined.source.role == "covariate":
        return replace(stock, source=source, covariates={**stock.covariates, name: lined.values})
    return replace(stock, source=source, predictors={**stock.predictors, name: lined.values})


def _note(stock: Stock, lined: LinedUp, table: Words, findings: Findings) -> None:
    name, series = lined.source.name, lined.series
    if late := [
        age.label for age, is_late in zip(stock.ages, lined.too_late, strict=True) if is_late
    ]:
        findings.warn(NOT_KNOWN_IN_TIME(name=name, year=year_taken(lined.source), ages=late))
    if lined.too_late.all():
        return
    if not np.isfinite(lined.values).any():
        findings.warn(NO_YEAR_JOINED(name=name, table=table, years=np.unique(lined.years)))
        return
    _note_alignment(stock, lined, table, findings)
    if series.codes:
        findings.note(JOINED_CODES(table=table, codes=[f"{code:g}" for code in series.codes]))
    _note_gaps(stock, lined, table, findings)


def _note_alignment(stock: Stock, lined: LinedUp, table: Words, findings: Findings) -> None:
    source, months = lined.source, lined.source.months
    more = [MEAN_OF_MONTHS(months=months, n=len(months))] if months else []
    if crosses_new_year(months):
        more.append(ACROSS_NEW_YEAR())
    if months and (lined.years[0] == stock.first_year)[~lined.too_late].any():
        more.append(NEEDS_WINTER(month=months[-1]))
    findings.note(JOINED(name=source.name, table=table, year=year_taken(source)), *more)


def _note_gaps(stock: Stock, lined: LinedUp, table: Words, findings: Findings) -> None:
    name, row = lined.source.name, stock.year - stock.first_year
    lacking = np.isnan(lined.values) & ~lined.too_late
    needed = np.isfinite(stock.counts)
    needed[row], needed[row + 1 :] = True, False
    years = set(lined.years[lacking & needed].tolist())
    if partial := years.intersection(lined.series.part_years):
        findings.note(PART_YEARS(name=name, years=sorted(partial)))
    if absent := years - partial:
        findings.note(YEARS_NOT_JOINED(name=name, table=table, years=sorted(absent)))
    sizes = np.nansum(stock.counts, axis=0)
    if (main := lacking[row] & (sizes >= _MAIN_SHARE * sizes.sum())).any():
        ages = [stock.ages[column].label for column in np.flatnonzero(main)]
        wanted = np.unique(lined.years[row, main])
        findings.warn(FORECAST_NOT_JOINED(ages=ages, name=name, table=table, years=wanted))

"""A region's numbers as unrounded tables, with one observation in each row."""

from collections.abc import Callable, Iterator

from runsize.errors import InputError
from runsize.result.region import RegionResult
from runsize.result.tidy import QUANTILES, Row, TidyTable, quantiles_of
from runsize.schema.management import Advice
from runsize.settings import suggestion


def region_table(region: RegionResult, name: str) -> TidyTable:
    if name not in REGION_TABLES:
        raise InputError(f"There is no table '{name}'. {suggestion(name, list(REGION_TABLES))}")
    columns, rows = REGION_TABLES[name]
    return TidyTable(columns, list(rows(region)))


def _totals(region: RegionResult) -> Iterator[Row]:
    for group in region.groups:
        if total := group.total:
            for each in total.forecasts:
                ends = quantiles_of(each.interval) if each.interval else (None,) * len(QUANTILES)
                yield group.name, each.age, total.year, each.point, *ends


def _advised(region: RegionResult) -> Iterator[tuple[str, float, Advice | None]]:
    for stock in region.stocks:
        yield stock.name, stock.total.point, stock.advice
    for group in region.groups:
        if group.total:
            yield group.name, group.total.whole.point, group.total.advice


def _advice(region: RegionResult) -> Iterator[Row]:
    for name, run, advice in _advised(region):
        parts = (advice.escapement, advice.harvest) if advice else (None, None)
        chances = advice.run_chances if advice else None
        yield (
            *(name, run, advice.inshore.point if advice else run),
            *(part.point if part else None for part in parts),
            *((chances.below, chances.within, chances.above) if chances else (None,) * 3),
        )


def _decisions(region: RegionResult) -> Iterator[Row]:
    for name, _, advice in _advised(region):
        if advice and (decisions := advice.decisions):
            yield from ((name, decisions.goal, row.harvest, row.p_below) for row in decisions.rows)


def _hindcasts(region: RegionResult) -> Iterator[Row]:
    for group in region.groups:
        if group.total and (past := group.total.past):
            made = past.hindcasts
            for row in zip(made.years, made.actual, made.forecast, made.counted, strict=True):
                yield group.name, *row, past.announced.get(row[0])


_ADVICE = ("name", "run", "inshore", "escapement", "harvest", "p_below", "p_within", "p_above")
REGION_TABLES: dict[str, tuple[tuple[str, ...], Callable[[RegionResult], Iterator[Row]]]] = {
    "totals": (("group", "age", "year", "point", *QUANTILES), _totals),
    "advice": (_ADVICE, _advice),
    "decisions": (("name", "goal", "harvest", "p_below"), _decisions),
    "total-hindcasts": (("group", "year", "actual", "forecast", "counted", "official"), _hindcasts),
}

"""A briefing's numbers as unrounded tables, with one observation in each row."""

from collections.abc import Sequence

from reportgen.facts.briefing.sections import Section
from reportgen.facts.briefing.summary import TIDY_NAMES, Summary
from runsize.result.tidy import QUANTILES, Row, TidyTable, quantiles_of
from runsize.schema.forecast import Interval

_RANGE = (*QUANTILES, "level", "lower", "upper")
_STOCK_COLUMNS = (
    *("stock", "group", "species", "measure", "year", "point", *_RANGE, "bootstrap"),
    *("goal", "p_below_goal", "zone", "mape", "recent_mean"),
    *("last_forecast", "last_is_official", "last_run"),
)
_TOTAL_COLUMNS = ("group", "measure", "year", "stocks", "point", *_RANGE, "correlation")


def tidy_tables(sections: Sequence[Section]) -> dict[str, TidyTable]:
    stocks = [one for section in sections for one in section.stocks]
    tables = {
        "stocks": TidyTable(_STOCK_COLUMNS, [_stock_row(one) for one in stocks]),
        "totals": TidyTable(_TOTAL_COLUMNS, [row for s in sections if (row := _total_row(s))]),
    }
    for name in TIDY_NAMES:
        rows = [row for one in stocks for row in one.tidy[name].rows]
        tables[name] = TidyTable(stocks[0].tidy[name].columns, rows)
    return {name: table for name, table in tables.items() if table.rows}


def _stock_row(one: Summary) -> Row:
    stock, goal, last = one.stock, one.goal, one.last_year
    return (
        *(one.label, one.group, stock.species, stock.measure, stock.year, one.point),
        *(*_range(one.interval, one.level), one.bootstrap),
        *((goal.goal, one.p_below, goal.zone) if goal else (None,) * 3),
        *(one.mape, one.recent_mean),
        *((last.forecast, last.official) if last else (None,) * 2),
        one.last_run,
    )


def _total_row(section: Section) -> Row | None:
    if not (total := section.total):
        return None
    stock = section.stocks[0].stock
    spread: Row = (*_range(total.interval, total.level), total.correlation)
    return (
        *(section.title, stock.measure, stock.year, len(section.added), total.point),
        *(spread if section.has_range else (None,) * len(spread)),
    )


def _range(interval: Interval, level: float) -> Row:
    return *quantiles_of(interval), level, interval.lower, interval.upper

"""A briefing's numbers as unrounded tables, with one observation in each row."""

from reportgen.facts.briefing.overview import Briefing
from reportgen.facts.briefing.summary import TIDY_NAMES, Summary
from reportgen.language.number_formats import UNKNOWN
from runsize.result.region import RegionStock
from runsize.result.region_tidy import region_table
from runsize.result.tidy import QUANTILES, Row, TidyTable, quantiles_of
from runsize.schema.forecast import Interval
from runsize.schema.region import Group

_RANGE = (*QUANTILES, "level", "lower", "upper")
_STOCK_COLUMNS = (
    *("stock", "group", "species", "measure", "year", "point", *_RANGE, "bootstrap"),
    *("goal", "p_below_goal", "zone", "mape", "recent_mean"),
    *("last_forecast", "last_is_official", "last_run", "outside_source"),
)
_TOTAL_COLUMNS = ("group", "measure", "year", "stocks", "point", *_RANGE, "correlation")


def tidy_tables(briefing: Briefing) -> dict[str, TidyTable]:
    stocks, region = briefing.stocks, briefing.region
    outside = [_outside_row(stock) for stock in region.stocks if stock.outside]
    tables = {
        "stocks": TidyTable(_STOCK_COLUMNS, [*map(_stock_row, stocks), *outside]),
        "totals": TidyTable(
            _TOTAL_COLUMNS, [row for group in region.groups if (row := _total_row(group))]
        ),
        "totals-by-age": region_table(region, "totals"),
        "total-hindcasts": region_table(region, "total-hindcasts"),
        "decisions": region_table(region, "decisions"),
    }
    if any(line.advice for line in briefing.lines):
        tables["advice"] = region_table(region, "advice")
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
        *(one.last_run, None),
    )


def _outside_row(stock: RegionStock) -> Row:
    assert stock.outside
    chances = stock.advice.run_chances if stock.advice else None
    return (
        *(stock.name, ", ".join(stock.group) or None, stock.species, stock.measure, stock.year),
        *(stock.total.point, *_range(stock.total.interval, stock.level), False),
        *(stock.outside.goal, chances.below if chances else None, *[None] * 6),
        stock.outside.source or UNKNOWN,
    )


def _total_row(group: Group) -> Row | None:
    if not (total := group.total):
        return None
    return (
        *(group.name, total.measure, total.year, len(group.stocks), total.whole.point),
        *_range(total.whole.interval, total.level),
        total.correlation if total.whole.interval else None,
    )


def _range(interval: Interval | None, level: float) -> Row:
    if not interval:
        return (None,) * len(_RANGE)
    return *quantiles_of(interval), level, interval.lower, interval.upper

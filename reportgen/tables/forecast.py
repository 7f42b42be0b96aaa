"""The final forecast: by age, by percentile and by threshold."""

from collections.abc import Iterator

from reportgen.document.blocks import Cell, Row, Table
from reportgen.facts.ages import AgeGroups
from reportgen.facts.choice import Standings
from reportgen.facts.options import BOOTSTRAPS
from reportgen.language import numbers
from reportgen.language.phrases import age_heading, ages_named
from reportgen.tables import grid
from reportgen.tables.grid import BLANK, OTHER_AGES, Cells, number, row
from runsize.result.result import Result
from runsize.result.tidy import QUANTILES
from runsize.schema.forecast import FinalForecast
from runsize.stock.age import TOTAL

KEY = (
    "MRE, MAE: mean raw and absolute error. MPE, MAPE: the same in percent. MASE: MAE over that of "
    "repeating the year before. RMSE: root mean square error. Bias: from −1 (always too low) to 1 "
    "(always too high)."
)


def summary(result: Result) -> Table:
    """The model, point, range and measures, in a column for each age and for the total."""
    cells = Cells.of(result)
    columns = dict(_by_age(result))
    forecasts = list(columns.values())
    measures = [forecast.measures if forecast else None for forecast in forecasts]
    rows = [
        row("Model", *(_source(result, each) if each else BLANK for each in forecasts)),
        row("Point forecast", *(_point(cells, each) for each in forecasts), emphasis="best"),
        row(f"{cells.range_name}, from", *(_bound(cells, each, "lower") for each in forecasts)),
        row(f"{cells.range_name}, to", *(_bound(cells, each, "upper") for each in forecasts)),
    ]
    if any(measures):
        rows += [
            grid.group("Errors in past years"),
            row("Years tested", *(grid.whole(each.n if each else None) for each in measures)),
            *(
                row(grid.measure_heading(name), *(cells.measure(each, name) for each in measures))
                for name in grid.MEASURE_NAMES
            ),
        ]
    footnotes = [*_age_footnotes(result), KEY * any(measures), grid.zero_years_footnote(measures)]
    return grid.table(["", *columns], rows, footnotes)


def forecasts(result: Result) -> Table:
    """Each age's model, point and range."""
    cells = Cells.of(result)
    rows = [
        _age_row(
            name,
            _source(result, forecast) if forecast else BLANK,
            _point(cells, forecast),
            *(_bound(cells, forecast, bound) for bound in ("lower", "upper")),
        )
        for name, forecast in _by_age(result)
    ]
    above = [Cell(span=3), Cell(cells.range_name, span=2)]
    headings = [grid.age_column(result), "Model", "Forecast", "From", "To"]
    return grid.table(headings, rows, _age_footnotes(result), words=(0, 1), above=above)


def percentiles(result: Result) -> Table:
    """Each age's point and its 10th to 90th percentiles."""
    cells = Cells.of(result)
    rows = [
        _age_row(name, _point(cells, forecast), *(_bound(cells, forecast, p) for p in QUANTILES))
        for name, forecast in _by_age(result)
    ]
    above = [Cell(span=2), Cell("Percentile", span=len(QUANTILES))]
    headings = [grid.age_column(result), "Forecast", *(f"{name[1:]}th" for name in QUANTILES)]
    return grid.table(headings, rows, _age_footnotes(result), above=above)


def profile(result: Result) -> Table:
    """The chance that the total is at most, or more than, each threshold."""
    cells = Cells.of(result)
    marks = {"point": "Point forecast", "goal": "Goal", None: ""}
    lines = result.final.profile
    # A goal is often a round number, and so one of the steps already.
    steps = {line.threshold: line.p_between for line in lines if not line.marks}
    marked = {line.threshold for line in lines if line.marks}
    rows = [
        row(
            cells.fish(line.threshold),
            marks[line.marks],
            *(number(p, _chance) for p in (line.p_at_most, line.p_above)),
            number(steps.get(line.threshold), _chance),
            emphasis="best" if line.marks == "point" else None,
        )
        for line in lines
        if line.marks or line.threshold not in marked
    ]
    resampled = result.settings.interval in BOOTSTRAPS
    above = [
        Cell(span=2),
        Cell("Share of forecasts" if resampled else "Chance that the total is", span=3),
    ]
    headings = ["Threshold", "", "This or less", "More than this", "In this step"]
    footnote = "A step runs from the round threshold before, or from zero, up to this one."
    return grid.table(headings, rows, [footnote], words=(1,), above=above)


def _chance(probability: float | None) -> str:
    """To a tenth of a percent, and never certain."""
    text = numbers.percent(probability, 1)
    return {"0.0%": "<0.1%", "100.0%": ">99.9%"}.get(text, text)


def _by_age(result: Result) -> Iterator[tuple[str, FinalForecast | None]]:
    """None stands for the rare ages, whose points add up but whose bounds do not."""
    ages = AgeGroups.of(result.stock)
    for age in ages.shown:
        if age == TOTAL and ages.rare:
            yield OTHER_AGES, None
        yield age_heading(age), result.final.at(age)


def _age_row(name: str, *cells: Cell) -> Row:
    return row(name, *cells, emphasis="total" if name == TOTAL else None)


def _point(cells: Cells, forecast: FinalForecast | None) -> Cell:
    rare = (cells.result.final.at(age) for age in AgeGroups.of(cells.result.stock).rare)
    return cells.fish(forecast.point if forecast else sum(each.point for each in rare))


def _bound(cells: Cells, forecast: FinalForecast | None, name: str) -> Cell:
    return cells.fish(getattr(forecast.interval, name) if forecast else None)


def _source(result: Result, forecast: FinalForecast) -> Cell:
    if forecast.age == TOTAL and result.stock.has_ages:
        return Cell("Sum of the ages")
    if len(forecast.members) != 1:
        return Cell(f"Ensemble of {len(forecast.members)}")
    chosen = next(entry for entry in Standings.of(result, forecast.age).entries if entry.weight)
    form = chosen.title if len(result.models) > 1 else grid.form(chosen.forecast.description)
    return Cell(f"{form} (analyst’s choice)" if forecast.override_reason else form)


def _age_footnotes(result: Result) -> list[str]:
    ages = AgeGroups.of(result.stock)
    return [
        f"{OTHER_AGES}: {ages_named(ages.rare)}." if ages.rare else "",
        f"The total leaves out {ages_named(ages.excluded)}." if ages.excluded else "",
        "The ages’ forecasts add up to the total, apart from rounding; their ranges do not."
        if ages.several
        else "",
    ]

"""The final forecast: by age, by percentile and by threshold."""

from collections.abc import Iterator
from functools import partial

from reportgen.document.blocks import Cell, Row, Table
from reportgen.facts.ages import AgeGroups
from reportgen.facts.choice import Standings
from reportgen.language.language import Language
from reportgen.tables import grid
from reportgen.tables.grid import BLANK, Cells, number, row
from runsize.facts.kinds.judgement import ANALYSTS_FIGURE
from runsize.facts.wording import message
from runsize.result.result import Result
from runsize.result.tidy import QUANTILES
from runsize.schema.forecast import FinalForecast
from runsize.settings import BOOTSTRAPS
from runsize.stock.age import TOTAL

KEY = message(
    "MRE, MAE: mean raw and absolute error. MPE, MAPE: the same in percent. MASE: MAE over that of "
    "repeating the year before. RMSE: root mean square error. Bias: from −1 (always too low) to 1 "
    "(always too high)."
)


def summary(language: Language, result: Result) -> Table:
    """The model, point, range and measures, in a column for each age and for the total."""
    cells = Cells.of(language, result)
    columns = dict(_by_age(language, result))
    forecasts = list(columns.values())
    measures = [forecast.measures if forecast else None for forecast in forecasts]
    rows = [
        row(
            language.say("Model"),
            *(_source(language, result, each) if each else BLANK for each in forecasts),
        ),
        row(
            language.say("Point forecast"),
            *(_point(cells, each) for each in forecasts),
            emphasis="best",
        ),
        row(
            language.say("{range}, from", range=cells.range_name),
            *(_bound(cells, each, "lower") for each in forecasts),
        ),
        row(
            language.say("{range}, to", range=cells.range_name),
            *(_bound(cells, each, "upper") for each in forecasts),
        ),
    ]
    if any(measures):
        rows += [
            grid.group(language.say("Errors in past years")),
            row(
                language.say("Years tested"),
                *(grid.whole(language, each.n if each else None) for each in measures),
            ),
            *(
                row(
                    language.term(name),
                    *(cells.measure(each, name) for each in measures),
                )
                for name in grid.MEASURE_NAMES
            ),
        ]
    footnotes = [
        *_age_footnotes(language, result),
        language.say(KEY) * any(measures),
        grid.zero_years_footnote(language, measures),
    ]
    return grid.table(["", *columns], rows, footnotes)


def forecasts(language: Language, result: Result) -> Table:
    """Each age's model, point and range."""
    cells = Cells.of(language, result)
    rows = [
        _age_row(
            language,
            name,
            _source(language, result, forecast) if forecast else BLANK,
            _point(cells, forecast),
            *(_bound(cells, forecast, bound) for bound in ("lower", "upper")),
        )
        for name, forecast in _by_age(language, result)
    ]
    above = [Cell(span=3), Cell(cells.range_name, span=2)]
    headings = [
        grid.age_column(language, result),
        language.say("Model"),
        language.say("Forecast"),
        language.say("From"),
        language.say("To"),
    ]
    return grid.table(headings, rows, _age_footnotes(language, result), words=(0, 1), above=above)


def percentiles(language: Language, result: Result) -> Table:
    """Each age's point and its 10th to 90th percentiles."""
    cells = Cells.of(language, result)
    rows = [
        _age_row(
            language,
            name,
            _point(cells, forecast),
            *(_bound(cells, forecast, p) for p in QUANTILES),
        )
        for name, forecast in _by_age(language, result)
    ]
    above = [Cell(span=2), Cell(language.say("Percentile"), span=len(QUANTILES))]
    headings = [
        grid.age_column(language, result),
        language.say("Forecast"),
        *(language.percentile(int(name[1:])) for name in QUANTILES),
    ]
    return grid.table(headings, rows, _age_footnotes(language, result), above=above)


def profile(language: Language, result: Result) -> Table:
    """The chance that the total is at most, or more than, each threshold."""
    cells = Cells.of(language, result)
    marks = {"point": language.say("Point forecast"), "goal": language.say("Goal"), None: ""}
    lines = result.final.profile
    # A goal is often a round number, and so one of the steps already.
    steps = {line.threshold: line.p_between for line in lines if not line.marks}
    marked = {line.threshold for line in lines if line.marks}
    rows = [
        row(
            cells.fish(line.threshold),
            marks[line.marks],
            *(number(p, partial(_chance, language)) for p in (line.p_at_most, line.p_above)),
            number(steps.get(line.threshold), partial(_chance, language)),
            emphasis="best" if line.marks == "point" else None,
        )
        for line in lines
        if line.marks or line.threshold not in marked
    ]
    resampled = result.settings.interval in BOOTSTRAPS
    above = [
        Cell(span=2),
        Cell(
            language.say("Share of forecasts")
            if resampled
            else language.say("Chance that the total is"),
            span=3,
        ),
    ]
    headings = [
        language.say("Threshold"),
        "",
        language.say("This or less"),
        language.say("More than this"),
        language.say("In this step"),
    ]
    footnote = language.say(
        "A step runs from the round threshold before, or from zero, up to this one."
    )
    return grid.table(headings, rows, [footnote], words=(1,), above=above)


def _chance(language: Language, probability: float | None) -> str:
    """To a tenth of a percent, and never certain."""
    text, never, always, least, most = (
        language.percent(p, 1) for p in (probability, 0, 1, 0.001, 0.999)
    )
    return {never: f"<{least}", always: f">{most}"}.get(text, text)


def _by_age(language: Language, result: Result) -> Iterator[tuple[str, FinalForecast | None]]:
    """None stands for the rare ages, whose points add up but whose bounds do not."""
    ages = AgeGroups.of(result.stock)
    for age in ages.shown:
        if age == TOTAL and ages.rare:
            yield language.say("Other ages"), None
        yield language.age_heading(age), result.final.at(age)


def _age_row(language: Language, name: str, *cells: Cell) -> Row:
    return row(name, *cells, emphasis="total" if name == language.age_heading(TOTAL) else None)


def _point(cells: Cells, forecast: FinalForecast | None) -> Cell:
    rare = (cells.result.final.at(age) for age in AgeGroups.of(cells.result.stock).rare)
    return cells.fish(forecast.point if forecast else sum(each.point for each in rare))


def _bound(cells: Cells, forecast: FinalForecast | None, name: str) -> Cell:
    return cells.fish(getattr(forecast.interval, name) if forecast else None)


def _source(language: Language, result: Result, forecast: FinalForecast) -> Cell:
    if forecast.age == TOTAL and result.stock.has_ages:
        return Cell(language.say("Sum of the ages"))
    if (fact := forecast.facts.get("description")) and fact.is_a(ANALYSTS_FIGURE):
        return Cell(language.word(fact))
    if len(forecast.members) != 1:
        return Cell(language.say("Ensemble of {n}", n=len(forecast.members)))
    chosen = next(entry for entry in Standings.of(result, forecast.age).entries if entry.weight)
    form = chosen.title if len(result.models) > 1 else grid.form(chosen.forecast.description)
    return Cell(
        language.say("{form} (analyst’s choice)", form=form) if forecast.override_reason else form
    )


def _age_footnotes(language: Language, result: Result) -> list[str]:
    ages = AgeGroups.of(result.stock)
    return [
        *grid.age_footnotes(language, result),
        language.say(
            "The ages’ forecasts add up to the total, apart from rounding; their ranges do not."
        )
        if ages.several
        else "",
    ]

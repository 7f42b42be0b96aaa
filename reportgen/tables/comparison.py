"""The models side by side."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from reportgen.document.blocks import Cell, Row, Table
from reportgen.facts.ages import AgeGroups
from reportgen.facts.choice import Entry, Standings
from reportgen.language import numbers
from reportgen.language.phrases import age_heading, ages_named, listing, upper_first
from reportgen.tables import grid
from reportgen.tables.grid import BLANK, Cells, number, row, tenths
from runsize.result.result import Result
from runsize.schema.forecast import Forecast, Selection
from runsize.settings import MEASURES
from runsize.stock.age import TOTAL

RULE_NAMES = {
    "ensemble": "Ensemble",
    "best-by-age": "Best for each age",
    "best-total": "Best for the total",
    "best-cumulative": "Best over all ages",
}
BEST_MARK = "*"
BEST_FOOTNOTE = f"{BEST_MARK} Best average rank."


def models(result: Result) -> Table:
    """Every model's forecast of the total, in rank order, and then the final forecast."""
    cells, standings = Cells.of(result), Standings.of(result)

    def figures(forecast: Forecast) -> list[Cell]:
        low, high = forecast.interval.lower, forecast.interval.upper
        return [
            *(cells.fish(count) for count in (forecast.point, low, high, high - low)),
            grid.whole(forecast.measures.n if forecast.measures else 0),
            cells.measure(forecast.measures, "mape"),
        ]

    def weight(share: float) -> list[Cell]:
        return [number(share or None, numbers.share)] * weighted

    weighted = result.final.rule == "ensemble" and len(result.models) > 1
    rows = [
        _entry_row(standings, e, [*weight(e.weight), *figures(e.forecast), _average_rank(e)])
        for e in standings.entries
    ]
    final = row("Final forecast", *weight(1), *figures(result.final.total), BLANK, emphasis="total")
    above = [Cell(span=2 + weighted), Cell(cells.range_name, span=3), Cell("In past years", span=3)]
    headings = ["Forecast", "From", "To", "Width", "Years", "MAPE", "Average rank"]
    partial = len(standings.entries) < len(result.models)
    footnotes = [
        *_marks_footnotes([standings], standings.entries),
        "Weight is the model’s share of the final forecast." * weighted,
        "A model that cannot forecast every age has no total, and no row." if partial else "",
        _unlisted_weights(result) * weighted,
    ]
    return grid.table(
        ["Model", *["Weight"] * weighted, *headings], [*rows, final], footnotes, above=above
    )


def model_measures(result: Result, ages: Sequence[str] = (TOTAL,)) -> Table:
    """The ranked models' measures, on the years that they share, with their average rank."""
    cells = Cells.of(result)

    def figures(entry: Entry) -> list[Cell]:
        rank = entry.forecast.rank
        return [cells.measure(rank.measures if rank else None, name) for name in MEASURES]

    return _ranking(result, ages, MEASURES, figures)


def model_ranks(result: Result, ages: Sequence[str] = (TOTAL,)) -> Table:
    """The ranked models' rank on each measure, and the average."""
    names = result.settings.rank_by

    def figures(entry: Entry) -> list[Cell]:
        ranks = entry.forecast.rank.by_measure if entry.forecast.rank else {}
        return [tenths(ranks.get(name)) for name in names]

    return _ranking(result, ages, names, figures)


def ranks_by_age(result: Result) -> Table:
    """Each model's average rank for each age, their sum, and its rank for the total."""
    ages = AgeGroups.of(result.stock).shown
    standings = [Standings.of(result, age) for age in ages]
    columns = [_led({e.model.spec: _average_rank(e) for e in each.ranked}) for each in standings]
    rows = [
        row(
            model.title,
            *(column.get(model.spec, BLANK) for column in columns[:-1]),
            number(model.cumulative_rank, numbers.decimal),
            columns[-1].get(model.spec, BLANK),
        )
        for model in sorted(result.models, key=lambda m: m.cumulative_rank or float("inf"))
        if any(model.spec in column for column in columns)
    ]
    borrowed = [each.age for each in standings if any(e.forecast.stand_in for e in each.entries)]
    footnotes = [
        "The best rank for each age, and for the total, is in bold.",
        f"The sum leaves out {ages_named(borrowed)}, where some models have a stand-in."
        if 0 < len(borrowed) < len(ages) - 1
        else "",
    ]
    headings = [*map(age_heading, ages[:-1]), "Sum over ages", age_heading(ages[-1])]
    return grid.table(["Model", *headings], rows, footnotes)


def weights(result: Result) -> Table:
    """Each model's weight in each age's final forecast, heaviest first."""
    ages = AgeGroups.of(result.stock)
    columns = [
        _led({m.model: number(m.weight, numbers.share) for m in result.final.at(age).members})
        for age in ages.shown
    ]
    rows = [
        row(result.model(spec).title, *(column.get(spec, BLANK) for column in columns))
        for spec in columns[-1]
    ]
    footnotes = [
        f"The largest weight{' in each column' * ages.several} is in bold.",
        "For the total, each age’s weights count by its share of the forecast."
        if ages.several
        else "",
    ]
    return grid.table(["Model", *map(age_heading, ages.shown)], rows, footnotes)


def selections(result: Result) -> Table:
    """What each rule for choosing gives, and its record with the choice redone each year."""
    cells = Cells.of(result)
    shown = {RULE_NAMES[each.rule]: each for each in result.selections}
    if not AgeGroups.of(result.stock).several:
        # With one series the three ways of taking the best are the same.
        best = result.final.rule if result.final.rule.startswith("best") else "best-total"
        names = {"ensemble": "Ensemble", best: "Best model"}
        shown = {names[each.rule]: each for each in result.selections if each.rule in names}
    used = " (used, before overrides)" if result.settings.overrides else " (used)"
    rows = [
        row(
            name + (used if each.rule == result.final.rule else ""),
            _chosen(result, each),
            cells.fish(each.point),
            *(cells.measure(each.measures, name) for name in ("mpe", "mape", "rmse")),
            emphasis="best" if each.rule == result.final.rule else None,
        )
        for name, each in shown.items()
    ]
    headings = ["Rule", "Models", "Forecast", "MPE", "MAPE", "RMSE"]
    footnote = grid.zero_years_footnote(each.measures for each in result.selections)
    return grid.table(headings, rows, [footnote], words=(0, 1))


def _unlisted_weights(result: Result) -> str:
    """Without this, the weights of the models that have a total would not add up."""
    unlisted = [
        f"{model.title} ({numbers.share(member.weight)})"
        for member in result.final.total.members
        if not (model := result.model(member.model)).at(TOTAL)
    ]
    return f"The rest of the weight goes to {listing(unlisted)}." if unlisted else ""


def _led(column: dict[str, Cell]) -> dict[str, Cell]:
    """Sets the first cell in bold, with any that read the same."""
    first = next(iter(column.values()), BLANK)
    return {spec: replace(cell, strong=cell.text == first.text) for spec, cell in column.items()}


def _chosen(result: Result, selection: Selection) -> str:
    ages_of: dict[str, list[str]] = {}
    for age in AgeGroups.of(result.stock).modelled:
        for entry in Standings.of(result, age).entries:
            if entry.model.spec == selection.chosen.get(age):
                name = entry.title if selection.rule == "best-by-age" else entry.model.title
                ages_of.setdefault(name, []).append(age)
    if len(ages_of) < 2:
        return next(iter(ages_of), "Weighted average")
    return ". ".join(f"{upper_first(ages_named(ages))}: {name}" for name, ages in ages_of.items())


def _ranking(
    result: Result,
    ages: Sequence[str],
    names: Sequence[str],
    figures: Callable[[Entry], list[Cell]],
) -> Table:
    standings = [each for age in ages if (each := Standings.of(result, age)).ranked]
    rows = []
    for each in standings:
        rows += [grid.group(age_heading(each.age))] if list(ages) != [TOTAL] else []
        rows += [_entry_row(each, e, [*figures(e), _average_rank(e)]) for e in each.ranked]
    listed = [entry for each in standings for entry in each.ranked]
    ranks = (entry.forecast.rank for entry in listed)
    footnotes = [
        *_marks_footnotes(standings, listed),
        grid.zero_years_footnote(rank.measures for rank in ranks if rank),
    ]
    return grid.table(["Model", *map(str.upper, names), "Average rank"], rows, footnotes)


def _entry_row(standings: Standings, entry: Entry, figures: list[Cell]) -> Row:
    best = entry is standings.best
    marks = (
        BEST_MARK * best + "†" * entry.forecast.implausible + "‡" * bool(entry.forecast.stand_in)
    )
    name = f"{entry.model.title}\N{NO-BREAK SPACE}{marks}" if marks else entry.model.title
    return row(name, *figures, emphasis="best" if best else None)


def _average_rank(entry: Entry) -> Cell:
    return number(entry.forecast.rank.average if entry.forecast.rank else None, numbers.decimal)


def _marks_footnotes(standings: list[Standings], listed: Sequence[Entry]) -> list[str]:
    borrowed = any(entry.forecast.stand_in for entry in listed)
    wild = any(entry.forecast.implausible for entry in listed)
    return [
        BEST_FOOTNOTE if any(each.best for each in standings) else "",
        "A tie goes to the narrower range." if any(each.tied for each in standings) else "",
        "† This year’s forecast is implausible." if wild else "",
        "‡ The model cannot forecast this age, and a simpler one stands in." if borrowed else "",
    ]

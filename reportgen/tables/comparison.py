"""The models side by side."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from reportgen.document.blocks import Cell, Row, Table
from reportgen.facts.ages import AgeGroups
from reportgen.facts.choice import Entry, Standings
from reportgen.language.language import Language
from reportgen.tables import grid
from reportgen.tables.grid import BLANK, Cells, number, row, tenths
from runsize.facts.wording import message
from runsize.result.result import Result
from runsize.schema.forecast import Forecast, Selection
from runsize.settings import MEASURES
from runsize.stock.age import TOTAL

RULE_NAMES = {
    "ensemble": message("Ensemble"),
    "best-by-age": message("Best for each age"),
    "best-total": message("Best for the total"),
    "best-cumulative": message("Best over all ages"),
}
BEST_MARK = "*"


def models(language: Language, result: Result) -> Table:
    """Every model's forecast of the total, by weight or else by rank, and then the final one."""
    cells, standings = Cells.of(language, result), Standings.of(result)

    def figures(forecast: Forecast) -> list[Cell]:
        low, high = forecast.interval.lower, forecast.interval.upper
        return [
            *(cells.fish(count) for count in (forecast.point, low, high, high - low)),
            grid.whole(language, forecast.measures.n if forecast.measures else 0),
            cells.measure(forecast.measures, "mape"),
        ]

    def weight(share: float) -> list[Cell]:
        return [number(share or None, language.share)] * weighted

    weighted = result.final.rule == "ensemble" and len(result.models) > 1
    entries = sorted(standings.entries, key=lambda entry: -entry.weight * weighted)
    rows = [
        _entry_row(
            standings,
            e,
            [*weight(e.weight), *figures(e.forecast), _average_rank(language, e)],
            standings.heaviest if weighted else standings.best,
        )
        for e in entries
    ]
    final = row(
        language.say("Final forecast"),
        *weight(1),
        *figures(result.final.total),
        BLANK,
        emphasis="total",
    )
    above = [
        Cell(span=2 + weighted),
        Cell(cells.range_name, span=3),
        Cell(language.say("In past years"), span=3),
    ]
    headings = [
        language.say("Forecast"),
        language.say("From"),
        language.say("To"),
        language.say("Width"),
        language.say("Years"),
        language.say("MAPE"),
        language.say("Average rank"),
    ]
    partial = len(standings.entries) < len(result.models)
    footnotes = [
        *_marks_footnotes(language, [standings], standings.entries),
        language.say("Weight is the model’s share of the final forecast.") * weighted,
        language.say("Each MAPE here is over all of that model’s own years."),
        language.say("A model that cannot forecast every age has no total, and no row.")
        if partial
        else "",
        _unlisted_weights(language, result) * weighted,
    ]
    return grid.table(
        [language.say("Model"), *[language.say("Weight")] * weighted, *headings],
        [*rows, final],
        footnotes,
        above=above,
    )


def model_measures(language: Language, result: Result, ages: Sequence[str] = (TOTAL,)) -> Table:
    """The ranked models' measures, on the years that they share, with their average rank."""
    cells = Cells.of(language, result)

    def figures(entry: Entry) -> list[Cell]:
        rank = entry.forecast.rank
        return [cells.measure(rank.measures if rank else None, name) for name in MEASURES]

    return _ranking(language, result, ages, MEASURES, figures)


def model_ranks(language: Language, result: Result, ages: Sequence[str] = (TOTAL,)) -> Table:
    """The ranked models' rank on each measure, and the average."""
    names = result.settings.rank_by

    def figures(entry: Entry) -> list[Cell]:
        ranks = entry.forecast.rank.by_measure if entry.forecast.rank else {}
        return [tenths(language, ranks.get(name)) for name in names]

    return _ranking(language, result, ages, names, figures)


def ranks_by_age(language: Language, result: Result) -> Table:
    """Each model's average rank for each age, their sum, and its rank for the total."""
    ages = AgeGroups.of(result.stock).shown
    standings = [Standings.of(result, age) for age in ages]
    columns = [
        _led({e.model.spec: _average_rank(language, e) for e in each.ranked}) for each in standings
    ]
    rows = [
        row(
            model.title,
            *(column.get(model.spec, BLANK) for column in columns[:-1]),
            number(model.cumulative_rank, language.decimal),
            columns[-1].get(model.spec, BLANK),
        )
        for model in sorted(result.models, key=lambda m: m.cumulative_rank or float("inf"))
        if any(model.spec in column for column in columns)
    ]
    borrowed = [each.age for each in standings if any(e.forecast.stand_in for e in each.entries)]
    footnotes = [
        language.say("The best rank for each age, and for the total, is in bold."),
        language.say(
            "The sum leaves out {borrowed}, where some models have a stand-in.",
            borrowed=language.ages_named(borrowed),
        )
        if 0 < len(borrowed) < len(ages) - 1
        else "",
    ]
    headings = [
        *map(language.age_heading, ages[:-1]),
        language.say("Sum over ages"),
        language.age_heading(ages[-1]),
    ]
    return grid.table([language.say("Model"), *headings], rows, footnotes)


def weights(language: Language, result: Result) -> Table:
    """Each model's weight in each age's final forecast, heaviest first."""
    ages = AgeGroups.of(result.stock)
    columns = [
        _led({m.model: number(m.weight, language.share) for m in result.final.at(age).members})
        for age in ages.shown
    ]
    rows = [
        row(result.model(spec).title, *(column.get(spec, BLANK) for column in columns))
        for spec in columns[-1]
    ]
    footnotes = [
        language.say("The largest weight in each column is in bold.")
        if ages.several
        else language.say("The largest weight is in bold."),
        language.say("For the total, each age’s weights count by its share of the forecast.")
        if ages.several
        else "",
    ]
    return grid.table(
        [language.say("Model"), *map(language.age_heading, ages.shown)], rows, footnotes
    )


def selections(language: Language, result: Result) -> Table:
    """What each rule for choosing gives, and its record with the choice redone each year."""
    cells = Cells.of(language, result)
    shown = {language.say(RULE_NAMES[each.rule]): each for each in result.selections}
    if not AgeGroups.of(result.stock).several:
        # With one series the three ways of taking the best are the same.
        best = result.final.rule if result.final.rule.startswith("best") else "best-total"
        names = {"ensemble": language.say("Ensemble"), best: language.say("Best model")}
        shown = {names[each.rule]: each for each in result.selections if each.rule in names}
    used = (
        message("{rule} (used, before overrides)")
        if result.settings.overrides
        else message("{rule} (used)")
    )
    rows = [
        row(
            language.say(used, rule=name) if each.rule == result.final.rule else name,
            _chosen(language, result, each),
            cells.fish(each.point),
            *(cells.measure(each.measures, name) for name in ("mpe", "mape", "rmse")),
            emphasis="best" if each.rule == result.final.rule else None,
        )
        for name, each in shown.items()
    ]
    headings = [
        language.say("Rule"),
        language.say("Models"),
        language.say("Forecast"),
        language.say("MPE"),
        language.say("MAPE"),
        language.say("RMSE"),
    ]
    footnote = grid.zero_years_footnote(language, [each.measures for each in result.selections])
    return grid.table(headings, rows, [footnote], words=(0, 1))


def _unlisted_weights(language: Language, result: Result) -> str:
    """Without this, the weights of the models that have a total would not add up."""
    unlisted = [
        f"{model.title} ({language.share(member.weight)})"
        for member in result.final.total.members
        if not (model := result.model(member.model)).at(TOTAL)
    ]
    return (
        language.say(
            "The rest of the weight goes to {unlisted}.", unlisted=language.name_listing(unlisted)
        )
        if unlisted
        else ""
    )


def _led(column: dict[str, Cell]) -> dict[str, Cell]:
    """Sets the first cell in bold, with any that read the same."""
    first = next(iter(column.values()), BLANK)
    return {spec: replace(cell, strong=cell.text == first.text) for spec, cell in column.items()}


def _chosen(language: Language, result: Result, selection: Selection) -> str:
    ages_of: dict[str, list[str]] = {}
    for age in AgeGroups.of(result.stock).modelled:
        for entry in Standings.of(result, age).entries:
            if entry.model.spec == selection.chosen.get(age):
                name = entry.title if selection.rule == "best-by-age" else entry.model.title
                ages_of.setdefault(name, []).append(age)
    if len(ages_of) < 2:
        return next(iter(ages_of), language.say("Weighted average"))
    return ". ".join(
        language.labelled(language.upper_first(language.ages_label(ages)), name)
        for name, ages in ages_of.items()
    )


def _ranking(
    language: Language,
    result: Result,
    ages: Sequence[str],
    names: Sequence[str],
    figures: Callable[[Entry], list[Cell]],
) -> Table:
    standings = [each for age in ages if (each := Standings.of(result, age)).ranked]
    rows = []
    for each in standings:
        rows += [grid.group(language.age_heading(each.age))] if list(ages) != [TOTAL] else []
        rows += [
            _entry_row(
                each,
                e,
                [*figures(e), _average_rank(language, e)],
                None if result.final.rule == "ensemble" else each.best,
            )
            for e in each.ranked
        ]
    listed = [entry for each in standings for entry in each.ranked]
    ranks = (entry.forecast.rank for entry in listed)
    footnotes = [
        *_marks_footnotes(language, standings, listed),
        language.say(
            "These rest on the years that the ranked models share, so a model’s MAPE can differ "
            "from that over its own years."
        )
        * any(e.forecast.rank and e.forecast.rank.measures != e.forecast.measures for e in listed),
        grid.zero_years_footnote(language, [rank.measures for rank in ranks if rank]),
    ]
    return grid.table(
        [
            language.say("Model"),
            *(language.term(name) for name in names),
            language.say("Average rank"),
        ],
        rows,
        footnotes,
    )


def _entry_row(standings: Standings, entry: Entry, figures: list[Cell], bold: Entry | None) -> Row:
    """Ranks do not make an ensemble's forecast, so there the best rank gets only its mark."""
    best = entry is standings.best
    marks = (
        BEST_MARK * best + "†" * entry.forecast.implausible + "‡" * bool(entry.forecast.stand_in)
    )
    name = f"{entry.model.title}\N{NO-BREAK SPACE}{marks}" if marks else entry.model.title
    return row(name, *figures, emphasis="best" if entry is bold else None)


def _average_rank(language: Language, entry: Entry) -> Cell:
    return number(entry.forecast.rank.average if entry.forecast.rank else None, language.decimal)


def _marks_footnotes(
    language: Language, standings: list[Standings], listed: Sequence[Entry]
) -> list[str]:
    borrowed = any(entry.forecast.stand_in for entry in listed)
    wild = any(entry.forecast.implausible for entry in listed)
    return [
        language.say("* Best average rank.") if any(each.best for each in standings) else "",
        language.say("A tie goes to the narrower range.")
        if any(each.tied for each in standings)
        else "",
        language.say("† This year’s forecast is implausible.") if wild else "",
        language.say("‡ The model cannot forecast this age, and a simpler one stands in.")
        if borrowed
        else "",
    ]

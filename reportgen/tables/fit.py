"""How one model fitted each age. `spec` names the model."""

from collections.abc import Sequence

from reportgen.document.blocks import Cell, Row, Table
from reportgen.facts.ages import AgeGroups
from reportgen.facts.findings import HIGH_INFLATION, SIGNIFICANT, Finding, findings
from reportgen.facts.history import Inputs
from reportgen.language.language import Language
from reportgen.language.number_formats import UNKNOWN
from reportgen.tables import grid
from reportgen.tables.grid import Cells, number, row
from runsize.result.result import Result
from runsize.schema.fit import Candidate, Coefficient
from runsize.stock.age import TOTAL

MOST_CANDIDATES = 5
MOST_COVARIATES = 6


def model_forecasts(language: Language, result: Result, spec: str) -> Table:
    """The model's fitted form, point and range for each age."""
    cells, model = Cells.of(language, result), result.model(spec)
    rows = [
        row(
            language.age_heading(age),
            grid.form(forecast.description),
            *map(cells.fish, (forecast.point, forecast.interval.lower, forecast.interval.upper)),
            cells.measure(forecast.measures, "mape"),
            emphasis="total" if age == TOTAL and result.stock.has_ages else None,
        )
        for age in AgeGroups.of(result.stock).shown
        if (forecast := model.at(age))
    ]
    above = [Cell(span=3), Cell(cells.range_name, span=2), Cell()]
    headings = [
        grid.age_column(language, result),
        language.say("Fitted form"),
        language.say("Forecast"),
        language.say("From"),
        language.say("To"),
        language.say("Past MAPE"),
    ]
    return grid.table(headings, rows, words=(0, 1), above=above)


def coefficients(language: Language, result: Result, spec: str) -> Table:
    """The estimates for each age, under a line that gives the statistics of the fit."""
    found = findings(result, result.model(spec))
    found = tuple(each for each in found if each.fit.coefficients or each.fit.statistics)
    covariates = Inputs.covariates(result).held
    most = len(covariates) if result.presentation.all_models else MOST_COVARIATES
    listed = [_strongest(each.fit.coefficients, covariates, most) for each in found]
    terms = [term for kept in listed for term in kept]
    columns = [
        (heading, field, write)
        for heading, field, write in (
            (language.say("Estimate"), "estimate", language.significant),
            (language.say("Standard error"), "standard_error", language.significant),
            ("p", "p_value", language.p_value),
            (language.say("VIF"), "inflation", language.decimal),
        )
        if field == "estimate" or any(getattr(term, field) is not None for term in terms)
    ]
    rows = []
    for each, kept in zip(found, listed, strict=True):
        rows.append(_fit_heading(language, each))
        rows += [
            row(term.name, *(number(getattr(term, field), write) for _, field, write in columns))
            for term in kept
        ]
    footnote = language.say(
        "VIF is the variance inflation factor: above {high:figures}, a term overlaps so "
        "much with the others that its own effect is poorly known.",
        high=HIGH_INFLATION,
    )
    inflated = any(term.inflation is not None for term in terms)
    scaled = any(
        name in covariates for each in found if each.fit.coefficients for name in each.inputs
    )
    cut = len(terms) < sum(len(each.fit.coefficients) for each in found)
    footnotes = [
        language.say("A covariate’s estimate is for a rise of one standard deviation in it.")
        * scaled,
        language.say(
            "Only the {most} covariates with the largest estimates are listed for each fit. "
            "The option --all-models lists them all.",
            most=MOST_COVARIATES,
        )
        * cut,
        footnote * inflated,
    ]
    return grid.table([language.say("Term"), *(name for name, _, _ in columns)], rows, footnotes)


def _strongest(
    terms: Sequence[Coefficient], covariates: Sequence[str], most: int
) -> list[Coefficient]:
    """Twenty covariates for each age would fill pages. They share a scale, so size ranks them."""
    by_size = sorted((t for t in terms if t.name in covariates), key=lambda t: -abs(t.estimate))
    return [term for term in terms if term not in by_size[most:]]


def candidates(language: Language, result: Result, spec: str) -> Table:
    """The best of the forms among which the model chose."""
    cells, rows = Cells.of(language, result), []
    for each in findings(result, result.model(spec)):
        if not each.searched:
            continue
        forms = each.fit.candidates[:MOST_CANDIDATES]
        tried = max(each.fit.candidates_tried, len(each.fit.candidates))
        rows.append(
            grid.group(
                language.say("{age:age_heading}: {n:number} forms tried", age=each.age, n=tried)
            )
        )
        rows += [candidate_row(language, form, forms[0], cells.fish(form.point)) for form in forms]
    return grid.table(
        [
            language.say("Form"),
            language.say("Parameters"),
            language.say("AICc"),
            language.say("Difference"),
            language.say("Weight"),
            language.say("Forecast"),
        ],
        rows,
    )


def candidate_row(language: Language, form: Candidate, chosen: Candidate, *more: Cell) -> Row:
    return row(
        language.say("{form} (chosen)", form=form.form) if form is chosen else form.form,
        grid.whole(language, form.parameters),
        number(form.aicc, language.decimal),
        number(form.aicc - chosen.aicc, language.decimal),
        number(form.weight, language.share),
        *more,
        emphasis="best" if form is chosen else None,
    )


def residual_checks(language: Language, result: Result, specs: list[str]) -> Table:
    """The tests of the models' residuals, and the years that weigh most on each regression."""
    found = {spec: findings(result, result.model(spec)) for spec in specs}
    regressions = any(each.fit.influence for ages in found.values() for each in ages)
    by_age, rows = result.stock.has_ages, []
    for spec, ages in found.items():
        title = result.model(spec).title
        rows += [grid.group(title)] if by_age and ages and len(specs) > 1 else []
        rows += [
            row(
                language.age_heading(each.age) if by_age else title,
                language.term(each.fit.scale),
                grid.whole(language, len(each.fit.years)),
                Cell(language.p_value(each.ljung_box), each.ljung_box, strong=each.correlated),
                Cell(language.p_value(each.normality), each.normality, strong=each.not_normal),
                *([_influential(language, each)] if regressions else []),
            )
            for each in ages
        ]
    headings = [
        language.say("Age") if by_age else language.say("Model"),
        language.say("Scale"),
        language.say("Years"),
        language.say("Ljung-Box p"),
        language.say("Normality p"),
    ]
    footnote = language.say(
        "Ljung-Box p is the smallest over the lags tested, and normality is the "
        "Jarque-Bera test. Values under {limit:figures} are in bold.",
        limit=SIGNIFICANT,
    )
    if any(cell.text == UNKNOWN for line in rows for cell in line.cells):
        footnote += " " + language.say("A dash is a check that could not be made.")
    headings += [language.say("Influential years")] * regressions
    return grid.table(headings, rows, [footnote], words=(0, 1, 5))


def _fit_heading(language: Language, finding: Finding) -> Row:
    parts = [language.years(len(finding.fit.years))]
    parts += [
        f"{language.term(name)} = {language.significant(x)}"
        for name, x in finding.fit.statistics.items()
    ]
    return grid.group(language.labelled(language.age_heading(finding.age), ", ".join(parts)))


def _influential(language: Language, finding: Finding) -> str:
    if not (influence := finding.fit.influence):
        return UNKNOWN
    return (
        language.year_spans(influence.influential_years)
        if influence.influential_years
        else language.say("No year")
    )

"""How one model fitted each age. `spec` names the model."""

from collections.abc import Sequence

from reportgen.document.blocks import Cell, Row, Table
from reportgen.facts.ages import AgeGroups
from reportgen.facts.findings import HIGH_INFLATION, SIGNIFICANT, Finding, findings
from reportgen.facts.history import Inputs, named_in
from reportgen.language import numbers
from reportgen.language.phrases import age_heading
from reportgen.tables import grid
from reportgen.tables.grid import Cells, number, row
from runsize.facts.wording import plural, year_spans
from runsize.result.result import Result
from runsize.schema.fit import Candidate, Coefficient
from runsize.stock.age import TOTAL

MOST_CANDIDATES = 5
MOST_COVARIATES = 6
PER_DEVIATION = "A covariate’s estimate is for a rise of one standard deviation in it."
_ONLY_THE_LARGEST = (
    f"Only the {MOST_COVARIATES} covariates with the largest estimates are listed for each fit. "
    "The option --all-models lists them all."
)


def model_forecasts(result: Result, spec: str) -> Table:
    """The model's fitted form, point and range for each age."""
    cells, model = Cells.of(result), result.model(spec)
    rows = [
        row(
            age_heading(age),
            grid.form(forecast.description),
            *map(cells.fish, (forecast.point, forecast.interval.lower, forecast.interval.upper)),
            cells.measure(forecast.measures, "mape"),
            emphasis="total" if age == TOTAL and result.stock.has_ages else None,
        )
        for age in AgeGroups.of(result.stock).shown
        if (forecast := model.at(age))
    ]
    above = [Cell(span=3), Cell(cells.range_name, span=2), Cell()]
    headings = [grid.age_column(result), "Fitted form", "Forecast", "From", "To", "Past MAPE"]
    return grid.table(headings, rows, words=(0, 1), above=above)


def coefficients(result: Result, spec: str) -> Table:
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
            ("Estimate", "estimate", numbers.significant),
            ("Standard error", "standard_error", numbers.significant),
            ("p", "p_value", numbers.p_value),
            ("VIF", "inflation", numbers.decimal),
        )
        if field == "estimate" or any(getattr(term, field) is not None for term in terms)
    ]
    rows = []
    for each, kept in zip(found, listed, strict=True):
        rows.append(_fit_heading(each))
        rows += [
            row(term.name, *(number(getattr(term, field), write) for _, field, write in columns))
            for term in kept
        ]
    footnote = (
        f"VIF is the variance inflation factor: above {HIGH_INFLATION:g}, a term overlaps so much "
        "with the others that its own effect is poorly known."
    )
    inflated = any(term.inflation is not None for term in terms)
    scaled = named_in("\n".join(term.name for term in terms), covariates)
    cut = len(terms) < sum(len(each.fit.coefficients) for each in found)
    footnotes = [PER_DEVIATION * bool(scaled), _ONLY_THE_LARGEST * cut, footnote * inflated]
    return grid.table(["Term", *(name for name, _, _ in columns)], rows, footnotes)


def _strongest(
    terms: Sequence[Coefficient], covariates: Sequence[str], most: int
) -> list[Coefficient]:
    """Twenty covariates for each age would fill pages. They share a scale, so size ranks them."""
    by_size = sorted((t for t in terms if t.name in covariates), key=lambda t: -abs(t.estimate))
    return [term for term in terms if term not in by_size[most:]]


def candidates(result: Result, spec: str) -> Table:
    """The best of the forms among which the model chose."""
    cells, rows = Cells.of(result), []
    for each in findings(result, result.model(spec)):
        if not each.searched:
            continue
        forms = each.fit.candidates[:MOST_CANDIDATES]
        tried = max(each.fit.candidates_tried, len(each.fit.candidates))
        rows.append(grid.group(f"{age_heading(each.age)}: {tried:,} forms tried"))
        rows += [candidate_row(form, forms[0], cells.fish(form.point)) for form in forms]
    return grid.table(["Form", "Parameters", "AICc", "Difference", "Weight", "Forecast"], rows)


def candidate_row(form: Candidate, chosen: Candidate, *more: Cell) -> Row:
    return row(
        form.form + (" (chosen)" if form is chosen else ""),
        grid.whole(form.parameters),
        number(form.aicc, numbers.decimal),
        number(form.aicc - chosen.aicc, numbers.decimal),
        number(form.weight, numbers.share),
        *more,
        emphasis="best" if form is chosen else None,
    )


def residual_checks(result: Result, specs: list[str]) -> Table:
    """The tests of the models' residuals, and the years that weigh most on each regression."""
    found = {spec: findings(result, result.model(spec)) for spec in specs}
    regressions = any(each.fit.influence for ages in found.values() for each in ages)
    by_age, rows = result.stock.has_ages, []
    for spec, ages in found.items():
        title = result.model(spec).title
        rows += [grid.group(title)] if by_age and ages and len(specs) > 1 else []
        rows += [
            row(
                age_heading(each.age) if by_age else title,
                each.fit.scale,
                grid.whole(len(each.fit.years)),
                Cell(numbers.p_value(each.ljung_box), each.ljung_box, strong=each.correlated),
                Cell(numbers.p_value(each.normality), each.normality, strong=each.not_normal),
                *([_influential(each)] if regressions else []),
            )
            for each in ages
        ]
    headings = ["Age" if by_age else "Model", "Scale", "Years", "Ljung-Box p", "Normality p"]
    footnote = (
        "Ljung-Box p is the smallest over the lags tested, and normality is the Jarque-Bera test. "
        f"Values under {SIGNIFICANT} are in bold."
    )
    if any(cell.text == numbers.UNKNOWN for line in rows for cell in line.cells):
        footnote += " A dash is a check that could not be made."
    headings += ["Influential years"] * regressions
    return grid.table(headings, rows, [footnote], words=(0, 1, 5))


def _fit_heading(finding: Finding) -> Row:
    parts = [plural(len(finding.fit.years), "year")]
    parts += [f"{name} = {numbers.significant(x)}" for name, x in finding.fit.statistics.items()]
    return grid.group(f"{age_heading(finding.age)}: {', '.join(parts)}")


def _influential(finding: Finding) -> str:
    if not (influence := finding.fit.influence):
        return numbers.UNKNOWN
    return year_spans(influence.influential_years) if influence.influential_years else "No year"

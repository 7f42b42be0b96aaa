"""Checks on a model's residuals: a row of panels for each age."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from reportgen.document.palette import NAVY, VERMILION, WHITE
from reportgen.facts.findings import SIGNIFICANT
from reportgen.figures import styles
from reportgen.figures.drawing.axis import (
    Axis,
    about_zero,
    from_zero,
    known,
    spanning,
    whole_numbers,
)
from reportgen.figures.drawing.grid import Frame
from reportgen.figures.drawing.labelling import label_points
from reportgen.figures.drawing.marks import Style
from reportgen.figures.drawing.panel import Panel
from reportgen.figures.drawing.sheet import Key, Sheet
from reportgen.figures.fits import AgeFit, age_fits
from reportgen.language.language import Language
from runsize.record import Values
from runsize.result.result import Result
from runsize.schema.fit import Influence, ResidualChecks

MAX_ROWS = 10
STEM = Style(fill=NAVY)
FLAGGED_STEM = Style(fill=VERMILION)
RESIDUAL_LINE = Style(NAVY, 0.9)
BIN = replace(styles.RUN_BAR, stroke=WHITE, width=0.5)


@dataclass(frozen=True)
class _Plot:
    frame: Frame
    draw: Callable[[Panel], None]


def residual_series(language: Language, result: Result, model: str | None = None) -> Sheet | None:
    rows = [
        (
            fit,
            [
                _by_year(language, fit),
                _correlations(language, language.say("ACF"), checks.acf, checks.bound),
                _correlations(language, language.say("PACF"), checks.pacf, checks.bound),
                _ljung_box(language, checks),
            ],
            language.say(
                "smallest Ljung-Box p-value {p:p_value}",
                p=min(known(checks.ljung_box), default=None),
            ),
        )
        for fit in age_fits(language, result, model)
        if (checks := fit.detail.checks) and checks.acf
    ]
    alt = language.say(
        "Residuals by year, their autocorrelations and partial autocorrelations, and tests."
    )
    return _sheet(
        language, result, rows, alt, [(language.say("Limit of significance at 5%"), styles.LIMIT)]
    )


def residual_shape(language: Language, result: Result, model: str | None = None) -> Sheet | None:
    rows = [
        (
            fit,
            [
                _against_fitted(language, fit),
                _histogram(language, fit),
                _normal_quantiles(language, checks),
            ],
            language.say(
                "normality p-value {normality_p}", normality_p=language.p_value(checks.normality_p)
            ),
        )
        for fit in age_fits(language, result, model)
        if (checks := fit.detail.checks)
    ]
    alt = language.say(
        "Residuals against fitted values, as a histogram, and against normal quantiles."
    )
    return _sheet(language, result, rows, alt, [])


def influence(language: Language, result: Result, model: str | None = None) -> Sheet | None:
    rows = [
        (fit, _case_plots(language, fit, cases), _flagged_years(language, cases))
        for fit in age_fits(language, result, model)
        if (cases := fit.detail.influence)
    ]
    alt = language.say("Studentised residuals, leverage and Cook’s distance, by year.")
    return _sheet(
        language,
        result,
        rows,
        alt,
        [(language.say("Limit"), styles.LIMIT), (language.say("Year beyond it"), styles.FLAGGED)],
    )


def _sheet(
    language: Language,
    result: Result,
    rows: list[tuple[AgeFit, list[_Plot], str]],
    alt: str,
    key: Key,
) -> Sheet | None:
    """Each row is an age's fit, its plots and what the alt text says of it."""
    if not rows:
        return None
    shares = {age.label: age.share for age in result.stock.ages}
    commonest = sorted((fit.age for fit, _, _ in rows), key=lambda age: -shares[age])[:MAX_ROWS]
    shown = [row for row in rows if row[0].age in commonest]
    # Columns are named along the top, and rows down the left.
    frames = [
        Frame(
            plot.frame.x,
            replace(plot.frame.y, title=fit.title if plot is plots[0] else ""),
            plot.frame.title if fit is shown[0][0] else "",
        )
        for fit, plots, _ in shown
        for plot in plots
    ]
    findings = (language.labelled(language.age_heading(fit.age), told) for fit, _, told in shown)
    sheet = Sheet(
        language,
        frames,
        alt=f"{alt} {language.semicolons(findings)}.",
        height={1: 76, 2: 68, 3: 54}.get(len(shown), 40.5),
        columns=len(shown[0][1]),
        key=key,
        footnote=language.say("The {max_rows} commonest ages.", max_rows=MAX_ROWS)
        if len(rows) > MAX_ROWS
        else "",
    )
    for panel, plot in zip(sheet.panels, (p for _, plots, _ in shown for p in plots), strict=True):
        plot.draw(panel)
    return sheet


def _by_year(language: Language, fit: AgeFit) -> _Plot:
    def draw(panel: Panel) -> None:
        panel.level(0, styles.REFERENCE)
        panel.line(*fit.by_year(fit.detail.residuals), RESIDUAL_LINE)

    years = whole_numbers(fit.detail.years, language.say("Return year"))
    return _Plot(
        Frame(years, about_zero(fit.detail.residuals), title=language.say("Residuals")), draw
    )


def _correlations(language: Language, title: str, values: Sequence[float], bound: float) -> _Plot:
    lags = range(1, len(values) + 1)

    def draw(panel: Panel) -> None:
        for flagged, style in ((False, STEM), (True, FLAGGED_STEM)):
            heights = [value if (abs(value) > bound) == flagged else None for value in values]
            panel.columns(lags, heights, style, width=min(0.5, 3 / panel.x.unit))
        panel.level(0, styles.REFERENCE)
        panel.level(bound, styles.LIMIT)
        panel.level(-bound, styles.LIMIT)

    y = about_zero(values, [bound, 0.5], margin=0.2)
    return _Plot(Frame(whole_numbers(lags, language.say("Lag")), y, title=title), draw)


def _ljung_box(language: Language, checks: ResidualChecks) -> _Plot:
    lags = range(1, len(checks.ljung_box) + 1)

    def draw(panel: Panel) -> None:
        panel.level(SIGNIFICANT, styles.LIMIT)
        low = [p is not None and p < SIGNIFICANT for p in checks.ljung_box]
        _flagged_dots(panel, lags, checks.ljung_box, low)

    return _Plot(
        Frame(
            whole_numbers(lags, language.say("Lag")),
            Axis(-0.06, 1.04),
            title=language.say("Ljung-Box p-value"),
        ),
        draw,
    )


def _flagged_dots(panel: Panel, x: Sequence[int], y: Values, flags: list[bool]) -> None:
    for wanted, style in ((False, styles.CASE), (True, styles.FLAGGED)):
        panel.dots(
            x, [v if flag == wanted else None for v, flag in zip(y, flags, strict=True)], style
        )


def _against_fitted(language: Language, fit: AgeFit) -> _Plot:
    detail = fit.detail

    def draw(panel: Panel) -> None:
        panel.level(0, styles.REFERENCE)
        panel.dots(x, detail.residuals, styles.CASE)

    x = detail.influence.linear_fit if detail.influence else detail.fitted
    frame = Frame(
        spanning(x, title=language.say("Fitted value")),
        about_zero(fit.detail.residuals),
        title=language.say("Residuals"),
    )
    return _Plot(frame, draw)


def _histogram(language: Language, fit: AgeFit) -> _Plot:
    years, edges = np.histogram(fit.detail.residuals, bins="sturges")

    def draw(panel: Panel) -> None:
        for count, low, high in zip(years, edges[:-1], edges[1:], strict=True):
            if count:
                panel.area(low, high, 0, count, BIN)

    y = replace(from_zero(years), whole=True)
    return _Plot(
        Frame(
            spanning(edges, title=language.say("Residual")),
            y,
            title=language.say("Histogram (years)"),
        ),
        draw,
    )


def _normal_quantiles(language: Language, checks: ResidualChecks) -> _Plot:
    curve = checks.normal_quantiles

    def draw(panel: Panel) -> None:
        panel.diagonal(styles.REFERENCE)
        panel.dots(curve.x, curve.y, styles.CASE)

    x, y = about_zero(curve.x, title=language.say("Normal quantile")), about_zero(curve.x, curve.y)
    return _Plot(Frame(x, y, title=language.say("Q-Q plot")), draw)


def _case_plots(language: Language, fit: AgeFit, cases: Influence) -> list[_Plot]:
    years, limit = fit.detail.years, cases.studentised_limit

    def plot(title: str, values: Values, limits: list[float], flagged: tuple[int, ...]) -> _Plot:
        def draw(panel: Panel) -> None:
            for value in limits:
                panel.level(value, styles.LIMIT)
            _flagged_dots(panel, years, values, [year in flagged for year in years])
            named = [
                (y, v, str(y)) for y, v in zip(years, values, strict=True) if y in flagged and v
            ]
            label_points(panel, sorted(named, key=lambda p: -abs(p[1])), styles.FLAGGED_FONT, 4.8)

        top = from_zero(values, limits, headroom=0.16)
        y = (
            about_zero(values, limits, margin=0.25)
            if len(limits) > 1
            else replace(top, low=-top.high / 16)
        )
        return _Plot(Frame(whole_numbers(years), y, title=title), draw)

    return [
        plot(
            language.say("Studentised residual"),
            cases.studentised,
            [-limit, limit],
            cases.outlier_years,
        ),
        plot(
            language.say("Leverage"), cases.leverage, [cases.leverage_limit], cases.leverage_years
        ),
        plot(
            language.say("Cook’s distance"),
            cases.cooks_distance,
            [cases.cooks_limit],
            cases.influential_years,
        ),
    ]


def _flagged_years(language: Language, cases: Influence) -> str:
    years = {*cases.outlier_years, *cases.leverage_years, *cases.influential_years}
    return (
        language.say("{years} flagged", years=language.year_spans(years))
        if years
        else language.say("no year flagged")
    )

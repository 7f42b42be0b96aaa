"""How a model fits the years that it was given."""

from dataclasses import dataclass

from reportgen.figures import styles
from reportgen.figures.ages import counts, grid, named_model, panel_title, shown_ages
from reportgen.figures.drawing.axis import from_zero, spanning, whole_numbers
from reportgen.figures.drawing.grid import Frame
from reportgen.figures.drawing.panel import Panel
from reportgen.figures.drawing.sheet import Sheet
from reportgen.figures.ranges import reach
from reportgen.language.numbers import fish_format, significant
from reportgen.language.phrases import age_heading
from runsize.result.result import Result
from runsize.schema.fit import Band, FitDetail

MAX_EFFECTS = 24
BAND_KEY = ("95% confidence band", styles.RANGE)


@dataclass(frozen=True)
class AgeFit:
    age: str
    title: str
    note: str
    """The model's name, where the figure's caption cannot give it."""
    detail: FitDetail

    def by_year(self, values: tuple[float | None, ...]) -> tuple[range, list[float | None]]:
        """Values for the fit's years, with a gap for each year that it skips."""
        years = range(self.detail.years[0], self.detail.years[-1] + 1)
        given = dict(zip(self.detail.years, values, strict=True))
        return years, [given.get(year) for year in years]


def age_fits(result: Result, model: str | None) -> list[AgeFit]:
    """The final forecast has no fit of its own, so each age's heaviest model stands for it."""
    fits = []
    for age in shown_ages(result.stock):
        spec = model or next((member.model for member in result.final.at(age).members), None)
        forecast = named_model(result, spec).at(age) if spec else None
        if spec and forecast and forecast.fit and forecast.fit.years:
            named = "" if model else result.model(spec).title
            note = "stand-in model" if forecast.stand_in else named
            fits.append(AgeFit(age, panel_title(result.stock, age), note, forecast.fit))
    return fits


def fitted(result: Result, model: str | None = None) -> Sheet | None:
    stock, fits = result.stock, age_fits(result, model)
    if not fits:
        return None
    frames = [
        Frame(
            whole_numbers(stock.years[:-1]),
            from_zero([reach(counts(stock, fit.age), fit.detail.fitted)], title=stock.measure),
            fit.title,
            fit.note,
        )
        for fit in fits
    ]
    sheet = grid(
        frames,
        alt="Fitted and observed values by year. The largest misses are "
        + "; ".join(_largest_miss(result, fit) for fit in fits)
        + ".",
        key=[("Observed", styles.RUN_LINE), ("Fitted", styles.FITTED_LINE)],
    )
    for panel, fit in zip(sheet.panels, fits, strict=True):
        panel.line(stock.years, counts(stock, fit.age), styles.RUN_LINE)
        # A linear model can fit fewer than no fish, which needs no warning of its own.
        panel.line(*fit.by_year(tuple(max(v, 0) for v in fit.detail.fitted)), styles.FITTED_LINE)
    return sheet


def _largest_miss(result: Result, fit: AgeFit) -> str:
    fish, detail = fish_format(result.stock), fit.detail
    cases = zip(detail.years, detail.fitted, detail.observed, strict=True)
    year, value, observed = max(cases, key=lambda case: abs(case[1] - case[2]))
    return f"{age_heading(fit.age)} in {year}, {fish(value)} against {fish(observed)}"


def effects(result: Result, model: str | None = None) -> Sheet | None:
    """A panel for each term of each age's regression."""
    found = [(fit, effect) for fit in age_fits(result, model) for effect in fit.detail.effects]
    shown = found[:MAX_EFFECTS]
    if not shown:
        return None
    frames = [
        Frame(
            spanning(e.line.x, e.partial_residuals.x, [e.forecast_value], title=e.term),
            spanning(
                e.line.lower,
                e.line.upper,
                e.partial_residuals.y,
                # A GLM's residuals are deviances, but its terms add up on logs.
                title=f"Effect ({f.detail.scale.replace('deviance', 'log')})",
            ),
            f.title,
        )
        for f, e in shown
    ]
    told = (
        f"{age_heading(f.age)} {'rises' if e.line.y[-1] > e.line.y[0] else 'falls'} with {e.term}"
        for f, e in shown
    )
    sheet = grid(
        frames,
        alt=f"Each term’s effect, with its 95% band and partial residuals. {'; '.join(told)}.",
        key=[
            ("Effect", styles.ESTIMATE),
            BAND_KEY,
            ("Partial residual", styles.CASE),
            (f"Value for {result.stock.year}", styles.MEAN),
        ],
        footnote=f"The first {len(shown)} of {len(found)} terms." if found != shown else "",
    )
    for panel, (_, effect) in zip(sheet.panels, shown, strict=True):
        _draw_band(panel, effect.line)
        panel.upright(effect.forecast_value, styles.MEAN)
        panel.dots(effect.partial_residuals.x, effect.partial_residuals.y, styles.CASE)
    return sheet


def intercept(result: Result, model: str | None = None) -> Sheet | None:
    found = [(fit, band) for fit in age_fits(result, model) if (band := fit.detail.intercept)]
    if not found:
        return None
    told = (
        f"{age_heading(fit.age)}: from {significant(band.y[0])} in {band.x[0]:.0f}"
        f" to {significant(band.y[-1])} in {band.x[-1]:.0f}"
        for fit, band in found
    )
    frames = [
        Frame(
            whole_numbers(band.x),
            spanning(band.lower, band.upper, title=f"Intercept ({fit.detail.scale})"),
            fit.title,
            fit.note,
        )
        for fit, band in found
    ]
    sheet = grid(
        frames,
        alt=f"The intercept by return year. {'; '.join(told)}.",
        key=[("Intercept", styles.ESTIMATE), BAND_KEY],
    )
    for panel, (_, band) in zip(sheet.panels, found, strict=True):
        _draw_band(panel, band)
    return sheet


def _draw_band(panel: Panel, band: Band) -> None:
    panel.band(band.x, band.lower, band.upper, styles.RANGE)
    panel.line(band.x, band.y, styles.ESTIMATE)

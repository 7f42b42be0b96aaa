"""How a model fits the years that it was given."""

from dataclasses import dataclass

from reportgen.figures import styles
from reportgen.figures.ages import counts, grid, named_model, panel_title, shown_ages
from reportgen.figures.drawing.axis import from_zero, spanning, whole_numbers
from reportgen.figures.drawing.grid import Frame
from reportgen.figures.drawing.panel import Panel
from reportgen.figures.drawing.sheet import Sheet
from reportgen.figures.ranges import reach
from reportgen.language.language import Language
from reportgen.language.rounding import Rounding
from runsize.result.result import Result
from runsize.schema.fit import Band, FitDetail

MAX_EFFECTS = 24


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


def age_fits(language: Language, result: Result, model: str | None) -> list[AgeFit]:
    """The final forecast has no fit of its own, so each age's heaviest model stands for it."""
    fits = []
    for age in shown_ages(result.stock):
        spec = model or next((member.model for member in result.final.at(age).members), None)
        forecast = named_model(result, spec).at(age) if spec else None
        if spec and forecast and forecast.fit and forecast.fit.years:
            named = "" if model else result.model(spec).title
            note = language.say("stand-in model") if forecast.stand_in else named
            fits.append(AgeFit(age, panel_title(language, result.stock, age), note, forecast.fit))
    return fits


def fitted(language: Language, result: Result, model: str | None = None) -> Sheet | None:
    stock, fits = result.stock, age_fits(language, result, model)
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
        language,
        frames,
        alt=language.say(
            "Fitted and observed values by year. The largest misses are {misses:semicolons}.",
            misses=(_largest_miss(language, result, fit) for fit in fits),
        ),
        key=[
            (language.say("Observed"), styles.RUN_LINE),
            (language.say("Fitted"), styles.FITTED_LINE),
        ],
    )
    for panel, fit in zip(sheet.panels, fits, strict=True):
        panel.line(stock.years, counts(stock, fit.age), styles.RUN_LINE)
        # A linear model can fit fewer than no fish, which needs no warning of its own.
        panel.line(*fit.by_year(tuple(max(v, 0) for v in fit.detail.fitted)), styles.FITTED_LINE)
    return sheet


def _largest_miss(language: Language, result: Result, fit: AgeFit) -> str:
    fish, detail = Rounding.of(result, language).label, fit.detail
    cases = zip(detail.years, detail.fitted, detail.observed, strict=True)
    year, value, observed = max(cases, key=lambda case: abs(case[1] - case[2]))
    return language.say(
        "{age} in {year}, {value} against {observed}",
        age=language.age_heading(fit.age),
        year=year,
        value=fish(value),
        observed=fish(observed),
    )


def effects(language: Language, result: Result, model: str | None = None) -> Sheet | None:
    """A panel for each term of each age's regression."""
    found = [
        (fit, effect) for fit in age_fits(language, result, model) for effect in fit.detail.effects
    ]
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
                title=language.say(
                    "Effect ({scale:term})", scale=f.detail.scale.replace("deviance", "log")
                ),
            ),
            f.title,
        )
        for f, e in shown
    ]
    told = (
        language.say("{age} rises with {term}", age=language.age_heading(f.age), term=e.term)
        if e.line.y[-1] > e.line.y[0]
        else language.say("{age} falls with {term}", age=language.age_heading(f.age), term=e.term)
        for f, e in shown
    )
    sheet = grid(
        language,
        frames,
        alt=language.say(
            "Each term’s effect, with its 95% band and partial residuals. {told:semicolons}.",
            told=told,
        ),
        key=[
            (language.say("Effect"), styles.ESTIMATE),
            (language.say("95% confidence band"), styles.RANGE),
            (language.say("Partial residual"), styles.CASE),
            (language.say("Value for {year}", year=result.stock.year), styles.MEAN),
        ],
        footnote=language.say("The first {n} of {count} terms.", n=len(shown), count=len(found))
        if found != shown
        else "",
    )
    for panel, (_, effect) in zip(sheet.panels, shown, strict=True):
        _draw_band(panel, effect.line)
        panel.upright(effect.forecast_value, styles.MEAN)
        panel.dots(effect.partial_residuals.x, effect.partial_residuals.y, styles.CASE)
    return sheet


def intercept(language: Language, result: Result, model: str | None = None) -> Sheet | None:
    found = [
        (fit, band) for fit in age_fits(language, result, model) if (band := fit.detail.intercept)
    ]
    if not found:
        return None
    told = (
        language.say(
            "{age:age_heading}: from {start:significant} in {first} to {end:significant} in {last}",
            age=fit.age,
            start=band.y[0],
            first=round(band.x[0]),
            end=band.y[-1],
            last=round(band.x[-1]),
        )
        for fit, band in found
    )
    frames = [
        Frame(
            whole_numbers(band.x),
            spanning(
                band.lower,
                band.upper,
                title=language.say("Intercept ({scale:term})", scale=fit.detail.scale),
            ),
            fit.title,
            fit.note,
        )
        for fit, band in found
    ]
    sheet = grid(
        language,
        frames,
        alt=language.say("The intercept by return year. {told:semicolons}.", told=told),
        key=[
            (language.say("Intercept"), styles.ESTIMATE),
            (language.say("95% confidence band"), styles.RANGE),
        ],
    )
    for panel, (_, band) in zip(sheet.panels, found, strict=True):
        _draw_band(panel, band)
    return sheet


def _draw_band(panel: Panel, band: Band) -> None:
    panel.band(band.x, band.lower, band.upper, styles.RANGE)
    panel.line(band.x, band.y, styles.ESTIMATE)

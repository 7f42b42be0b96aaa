"""What a Bayesian model learned of its parameters, and how its sampler behaved."""

from dataclasses import replace
from functools import partial

from reportgen.document.palette import SLATE
from reportgen.figures import styles
from reportgen.figures.ages import named_model
from reportgen.figures.drawing.axis import from_zero, percentages, spanning, unmarked, whole_numbers
from reportgen.figures.drawing.grid import Frame
from reportgen.figures.drawing.marks import Style
from reportgen.figures.drawing.panel import Panel
from reportgen.figures.drawing.sheet import Sheet
from reportgen.language.language import Language
from reportgen.language.rounding import Rounding
from runsize.facts.wording import message
from runsize.result.result import Result
from runsize.schema.fit import Band
from runsize.schema.posterior import Parameter, Posterior

PRIOR = Style(SLATE, 1.1, (3, 1.5))
CHAINS = tuple(Style(line.stroke, 0.55) for line in styles.LINES)
LONG_NAME = 28
DATES = {
    "return": message("Year of return"),
    "brood": message("Year of brood"),
    "ocean entry": message("Year of ocean entry"),
}


def posterior_of(result: Result, model: str | None) -> Posterior | None:
    """The final forecast has none of its own, so its heaviest model stands for it."""
    spec = model or next((member.model for member in result.final.total.members), None)
    return named_model(result, spec).posterior if spec else None


def posterior_densities(
    language: Language, result: Result, model: str | None = None
) -> Sheet | None:
    """Each parameter's posterior, over its prior."""
    posterior = posterior_of(result, model)
    if not posterior:
        return None
    parameters = posterior.parameters
    frames = [
        Frame(
            spanning(p.density.x, p.prior.x if p.prior else (), margin=0.02),
            unmarked(0, 1.08 * max(p.density.y + (p.prior.y if p.prior else ()))),
            p.name,
        )
        for p in parameters
    ]
    told = (
        language.labelled(
            p.name, language.from_to(language.significant(p.lower), language.significant(p.upper))
        )
        for p in parameters
    )
    priors = [(language.say("Prior"), PRIOR)] if any(p.prior for p in parameters) else []
    sheet = Sheet(
        language,
        frames,
        alt=language.say(
            "Each parameter's posterior density. The 95% intervals are {told:semicolons}.",
            told=told,
        ),
        height=40,
        columns=_columns(parameters),
        key=[(language.say("Posterior"), styles.ESTIMATE), *priors],
    )
    for panel, parameter in zip(sheet.panels, parameters, strict=True):
        panel.curve(parameter.density.x, parameter.density.y, styles.DENSITY)
        if parameter.prior:
            panel.curve(parameter.prior.x, parameter.prior.y, PRIOR)
    return sheet


def traces(language: Language, result: Result, model: str | None = None) -> Sheet | None:
    """The path of each of the sampler's chains."""
    posterior = posterior_of(result, model)
    if not posterior or not (run := posterior.convergence):
        return None
    parameters, length = posterior.parameters, run.draws // run.chains
    draws = from_zero([length], title=language.say("Draw"), headroom=0)
    sheet = Sheet(
        language,
        [Frame(draws, spanning(*p.traces), p.name) for p in parameters],
        alt=language.say(
            "The paths of {chains} chains for each parameter. The largest R-hat is {r_hat}.",
            chains=run.chains,
            r_hat=language.decimal(run.r_hat, 3),
        ),
        height=40,
        columns=_columns(parameters),
        key=[
            (language.say("Chain {n}", n=n + 1), replace(CHAINS[n], width=1.2))
            for n in range(run.chains)
        ],
    )
    for panel, parameter in zip(sheet.panels, parameters, strict=True):
        for chain, style in zip(parameter.traces, CHAINS, strict=False):
            panel.line([n * length / len(chain) for n in range(len(chain))], chain, style)
    return sheet


def _columns(parameters: tuple[Parameter, ...]) -> int:
    return 2 if any(len(parameter.name) > LONG_NAME for parameter in parameters) else 3


def ricker_curve(language: Language, result: Result, model: str | None = None) -> Sheet | None:
    posterior = posterior_of(result, model)
    if not posterior or not (found := posterior.ricker):
        return None
    broods, curve, fish = found.broods, found.curve, Rounding.of(result, language).label
    frame = Frame(
        from_zero(broods.x, title=found.spawner_name, headroom=0.02),
        from_zero(broods.y, curve.upper, title=language.say("Recruits")),
    )
    sheet = Sheet(
        language,
        [frame],
        alt=language.say(
            "Recruits against spawners for {n} broods, with the Ricker curve, which rises to {y}.",
            n=len(broods.x),
            y=fish(max(curve.y)),
        ),
        height=125,
        key=[
            (language.say("A brood"), styles.CASE),
            (language.say("Median"), styles.ESTIMATE),
            (language.say("95% band"), styles.RANGE),
        ],
    )
    _draw_band(sheet.panels[0], curve)
    sheet.panels[0].dots(broods.x, broods.y, styles.CASE)
    return sheet


def marine_survival(language: Language, result: Result, model: str | None = None) -> Sheet | None:
    """Survival from smolt to adult in each cohort, as either sampled model sees it."""
    posterior = posterior_of(result, model)
    if posterior and (found := posterior.survival):
        band, observed, dated = found.expected, found.observed, found.cohort_year
        key = [(language.say("Observed"), styles.CASE), (language.say("Expected"), styles.ESTIMATE)]
    elif posterior and posterior.life_cycle:
        band, observed, dated = posterior.life_cycle.marine_survival, None, "ocean entry"
        key = [(language.say("Median"), styles.ESTIMATE)]
    else:
        return None
    y = from_zero(band.upper, observed.y if observed else (), title=language.say("Survival"))
    places = 0 if y.high > 0.08 else 1 if y.high > 0.008 else 3
    y = replace(y, wording=partial(percentages, places=places))
    sheet = Sheet(
        language,
        [Frame(whole_numbers(band.x, language.say(DATES[dated])), y)],
        alt=language.say(
            "Survival from smolt to adult by {year:lower_first}. The model puts it between "
            "{least} and {most}.",
            year=language.say(DATES[dated]),
            least=language.percent(min(band.y), places + 1),
            most=language.percent(max(band.y), places + 1),
        ),
        height=110,
        key=[*key, (language.say("95% band"), styles.RANGE)],
    )
    _draw_band(sheet.panels[0], band)
    if observed:
        sheet.panels[0].dots(observed.x, observed.y, styles.CASE)
    return sheet


def _draw_band(panel: Panel, band: Band) -> None:
    panel.band(band.x, band.lower, band.upper, styles.RANGE)
    panel.line(band.x, band.y, styles.ESTIMATE)

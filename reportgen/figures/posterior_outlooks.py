"""A Bayesian model's predictive distributions, now and in past years."""

from dataclasses import replace

import numpy as np

from reportgen.figures import styles
from reportgen.figures.calibration import CLAIMED, MISSED
from reportgen.figures.drawing.axis import from_zero, proportions, whole_numbers
from reportgen.figures.drawing.grid import Frame
from reportgen.figures.drawing.panel import Panel
from reportgen.figures.drawing.sheet import Sheet
from reportgen.figures.posterior_parameters import posterior_of
from reportgen.figures.probability import ABOVE, AT_MOST, GOAL_CHANCE
from reportgen.figures.ranges import reach
from reportgen.language.language import Language
from reportgen.language.rounding import Rounding
from runsize.result.result import Result
from runsize.schema.posterior import PERCENTILES, Outlook, PastOutlooks

LAST_PERCENTILE_SHOWN = 96


def outlooks(
    language: Language, result: Result, model: str | None = None, threshold: float | None = None
) -> Sheet | None:
    """Both probability curves of each quantity. `threshold` is for one year's run."""
    posterior, fish = posterior_of(result, model), Rounding.of(result, language).label
    if not posterior:
        return None
    shown = posterior.outlooks
    frames = [
        Frame(
            from_zero(
                [each.percentile(LAST_PERCENTILE_SHOWN)], title=language.say("Fish"), headroom=0
            ),
            proportions(language.say("Chance")),
            each.label,
        )
        for each in shown
    ]
    marked = [
        (threshold or 0) * each.runs if 0 < (threshold or 0) * each.runs < frame.x.high else None
        for each, frame in zip(shown, frames, strict=True)
    ]
    told = (language.labelled(each.label, fish(each.percentile(50))) for each in shown)
    key = [
        (language.say("This many or fewer"), AT_MOST),
        (language.say("More than this"), ABOVE),
        (language.range_name(80), styles.WASH),
    ]
    sheet = Sheet(
        language,
        frames,
        alt=language.say(
            "The two probability curves of each, crossing at its median. {told:semicolons}.",
            told=told,
        ),
        height=100,
        columns=2 if len(shown) == 4 else min(len(shown), 3),
        key=key + [(language.say("Threshold"), GOAL_CHANCE)] * any(marked),
    )
    chances = np.array(PERCENTILES) / 100
    for panel, each, mark in zip(sheet.panels, shown, marked, strict=True):
        panel.shade(each.percentile(10), each.percentile(90), 0, 1, styles.WASH)
        panel.curve(each.percentiles, 1 - chances, ABOVE)
        panel.curve(each.percentiles, chances, AT_MOST)
        if mark:
            panel.upright(mark, styles.LIMIT)
            panel.dots([mark], [each.chance_below(mark)], GOAL_CHANCE)
    return sheet


def past_outlooks(language: Language, result: Result, model: str | None = None) -> Sheet | None:
    """Each past year's predictive range and its run, and then the present one."""
    posterior = posterior_of(result, model)
    if not posterior or not posterior.past:
        return None
    pairs = list(zip(posterior.past, posterior.outlooks, strict=False))
    years = whole_numbers([posterior.past[0].years[0], *(now.year for _, now in pairs)])
    frames = [
        Frame(
            years,
            from_zero(
                [reach(past.actual, [*past.upper, now.percentile(90)])], title=result.stock.measure
            ),
            past.label if len(pairs) > 1 else "",
        )
        for past, now in pairs
    ]
    sheet = Sheet(
        language,
        frames,
        alt=language.say(
            "Past predictive ranges and the runs that came. {held}.",
            held=_held(language, posterior.past),
        ),
        height=110 if len(pairs) == 1 else 68,
        key=[
            (language.range_name(80), styles.RANGE),
            (language.say("Hindcast"), styles.HINDCAST),
            (language.say("Forecast"), styles.FORECAST),
            (language.say("Run inside the range"), styles.RUN_DOT),
            (language.say("Run outside it"), MISSED),
        ],
    )
    for panel, (past, now) in zip(sheet.panels, pairs, strict=True):
        _draw_record(panel, past, now)
    return sheet


def _draw_record(panel: Panel, past: PastOutlooks, now: Outlook) -> None:
    lower, upper = (*past.lower, now.percentile(10)), (*past.upper, now.percentile(90))
    panel.columns([*past.years, now.year], upper, styles.RANGE, base=lower, width=0.6)
    panel.dots(past.years, past.median, replace(styles.HINDCAST, size=min(6, 0.55 * panel.x.unit)))
    panel.dots([now.year], [now.percentile(50)], styles.FORECAST)
    runs = np.array(past.actual)
    inside = (past.lower <= runs) & (runs <= past.upper)
    panel.dots(past.years, np.where(inside, runs, np.nan), styles.RUN_DOT)
    panel.dots(past.years, np.where(inside, np.nan, runs), MISSED)


def posterior_calibration(
    language: Language, result: Result, model: str | None = None
) -> Sheet | None:
    """Each past run's place in its own predictive distribution, sorted."""
    posterior = posterior_of(result, model)
    if not posterior or not posterior.past:
        return None
    y = replace(proportions(language.say("Run's percentile")), low=-0.04, high=1.04)
    sheet = Sheet(
        language,
        [
            Frame(proportions(language.say("Expected percentile")), y, past.label)
            for past in posterior.past
        ],
        alt=language.say(
            "Past runs' percentiles, sorted, against the 1:1 line. {held}.",
            held=_held(language, posterior.past),
        ),
        height=105,
        columns=len(posterior.past),
        key=[
            (language.say("A year"), styles.RUN_DOT),
            (language.say("If the chances were exactly right"), CLAIMED),
        ],
    )
    for panel, past in zip(sheet.panels, posterior.past, strict=True):
        count = len(past.years)
        panel.diagonal(CLAIMED)
        panel.dots((np.arange(count) + 0.5) / count, sorted(past.quantile), styles.RUN_DOT)
    return sheet


def _held(language: Language, records: tuple[PastOutlooks, ...]) -> str:
    return language.semicolons(
        language.say(
            "{label}, the 80% range held {inside_80} of {n}",
            label=past.label,
            inside_80=past.inside_80,
            n=len(past.years),
        )
        for past in records
    )

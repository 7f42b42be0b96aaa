"""Whether past ranges held the runs as often as they claimed."""

from dataclasses import replace

from reportgen.document.palette import INK
from reportgen.figures import styles
from reportgen.figures.drawing.axis import from_zero, proportions, unmarked, whole_numbers
from reportgen.figures.drawing.grid import Frame
from reportgen.figures.drawing.labelling import label_points
from reportgen.figures.drawing.marks import STRONG, Label, Style
from reportgen.figures.drawing.panel import Panel
from reportgen.figures.drawing.sheet import Sheet
from reportgen.figures.ranges import range_name, reach
from reportgen.language.language import Language
from runsize.facts.wording import message
from runsize.result.result import Result
from runsize.schema.performance import Calibration

MISSED = replace(styles.FLAGGED, size=6)
CLAIMED = Style(INK, 1.3, (3, 1.5))


def coverage(language: Language, result: Result) -> Sheet | None:
    """The range that each past year would have been given, and its run."""
    past = result.final.calibration
    if past is None or not past.years:
        return None
    cases = list(zip(past.years, past.actual, past.lower, past.upper, strict=True))
    missed = {year: run for year, run, lower, upper in cases if not lower <= run <= upper}
    held = {year: run for year, run, _, _ in cases if year not in missed}
    y = from_zero([reach(past.actual, past.upper)], title=result.stock.measure)
    told = (
        message(
            "Each past year’s {range} and its run. The range held the run in {held} of "
            "{years:years}, and missed it in {missed:year_spans}."
        )
        if missed
        else message(
            "Each past year’s {range} and its run. The range held the run in {held} of "
            "{years:years}."
        )
    )
    sheet = Sheet(
        language,
        [Frame(whole_numbers(past.years), y)],
        alt=language.say(
            told,
            range=range_name(language, result),
            held=len(held),
            years=len(cases),
            missed=missed,
        ),
        height=130,
        key=[
            (range_name(language, result), styles.RANGE),
            (language.say("Hindcast"), styles.HINDCAST),
            (language.say("Run inside the range ({n})", n=len(held)), styles.RUN_DOT),
            (language.say("Run outside it ({n})", n=len(missed)), MISSED),
        ],
    )
    (panel,) = sheet.panels
    panel.columns(past.years, past.upper, styles.RANGE, base=past.lower, width=0.6)
    panel.dots(
        past.years, past.forecast, replace(styles.HINDCAST, size=min(6, 0.55 * panel.x.unit))
    )
    panel.dots(list(held), list(held.values()), styles.RUN_DOT)
    panel.dots(list(missed), list(missed.values()), MISSED)
    return sheet


def calibration(language: Language, result: Result) -> Sheet | None:
    """Each run's place in its own forecast distribution, and how often the ranges held."""
    past = result.final.calibration
    if past is None or not past.years:
        return None
    count = len(past.years)
    ordered = sorted(zip(past.quantile, past.years, strict=True))
    points = [((n + 0.5) / count, place, str(year)) for n, (place, year) in enumerate(ordered)]
    held = _held(past, result.settings.level)
    y = replace(proportions(language.say("Run’s percentile in its forecast")), low=-0.04, high=1.09)
    sheet = Sheet(
        language,
        [
            Frame(
                proportions(language.say("Expected percentile")),
                y,
                language.say("Past runs, sorted"),
            ),
            Frame(
                unmarked(-0.6, len(held) - 0.4),
                replace(y, title=language.say("Share of years")),
                language.say("Runs inside each range"),
            ),
        ],
        alt=language.say(
            "Each past run’s percentile in its own forecast, sorted, against the 1:1 line. "
            "{told:semicolons}.",
            told=(
                language.say(
                    "The {level:range_name} held {n} of {count}", level=level, n=n, count=count
                )
                for level, n in held.items()
            ),
        ),
        height=150,
        columns=2,
        key=[
            (language.say("A year"), styles.RUN_DOT),
            (language.say("If the chances were exactly right"), CLAIMED),
        ],
    )
    sorted_runs, shares = sheet.panels
    sorted_runs.diagonal(CLAIMED)
    sorted_runs.dots([x for x, _, _ in points], [y for _, y, _ in points], styles.RUN_DOT)
    label_points(
        sorted_runs,
        sorted(points, key=lambda point: -abs(point[1] - 0.5))[: 12 if count <= 20 else 4],
    )
    _draw_shares(language, shares, held, count)
    return sheet


def _held(past: Calibration, level: float) -> dict[float, int]:
    return dict(sorted({level: past.inside_level, 50: past.inside_50, 80: past.inside_80}.items()))


def _draw_shares(language: Language, panel: Panel, held: dict[float, int], count: int) -> None:
    for place, (level, inside) in enumerate(held.items()):
        style = styles.MIDDLE_HALF if level == 50 else styles.RANGE
        panel.area(place - 0.22, place + 0.22, 0, inside / count, style)
        panel.line([place - 0.36, place + 0.36], [level / 100] * 2, CLAIMED)
        x, y = panel.x.at(place), panel.y.start
        share = f" ({language.percent(inside / count)})" if len(held) < 3 else ""
        panel.labels += [
            Label(language.range_name(level), x, y + 9, STRONG, "centre"),
            Label(
                language.say("{inside} of {count}", inside=inside, count=count) + share,
                x,
                y + 20.5,
                align="centre",
            ),
        ]

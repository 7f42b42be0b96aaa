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
from reportgen.language.numbers import percent
from runsize.facts.wording import plural, year_spans
from runsize.result.result import Result
from runsize.schema.performance import Calibration

MISSED = replace(styles.FLAGGED, size=6)
CLAIMED = Style(INK, 1.3, (3, 1.5))


def coverage(result: Result) -> Sheet | None:
    """The range that each past year would have been given, and its run."""
    past = result.final.calibration
    if past is None or not past.years:
        return None
    cases = list(zip(past.years, past.actual, past.lower, past.upper, strict=True))
    missed = {year: run for year, run, lower, upper in cases if not lower <= run <= upper}
    held = {year: run for year, run, _, _ in cases if year not in missed}
    y = from_zero([reach(past.actual, past.upper)], title=result.stock.measure)
    sheet = Sheet(
        [Frame(whole_numbers(past.years), y)],
        alt=f"Each past year’s {range_name(result)} and its run. The range held the run in"
        f" {len(held)} of {plural(len(cases), 'year')}"
        + (f", and missed it in {year_spans(missed)}." if missed else "."),
        height=130,
        key=[
            (range_name(result), styles.RANGE),
            ("Hindcast", styles.HINDCAST),
            (f"Run inside the range ({len(held)})", styles.RUN_DOT),
            (f"Run outside it ({len(missed)})", MISSED),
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


def calibration(result: Result) -> Sheet | None:
    """Each run's place in its own forecast distribution, and how often the ranges held."""
    past = result.final.calibration
    if past is None or not past.years:
        return None
    count = len(past.years)
    ordered = sorted(zip(past.quantile, past.years, strict=True))
    points = [((n + 0.5) / count, place, str(year)) for n, (place, year) in enumerate(ordered)]
    held = _held(past, result.settings.level)
    y = replace(proportions("Run’s percentile in its forecast"), low=-0.04, high=1.09)
    sheet = Sheet(
        [
            Frame(proportions("Expected percentile"), y, "Past runs, sorted"),
            Frame(
                unmarked(-0.6, len(held) - 0.4),
                replace(y, title="Share of years"),
                "Runs inside each range",
            ),
        ],
        alt="Each past run’s percentile in its own forecast, sorted, against the 1:1 line. "
        + "; ".join(f"The {level:g}% range held {n} of {count}" for level, n in held.items())
        + ".",
        height=150,
        columns=2,
        key=[("A year", styles.RUN_DOT), ("If the chances were exactly right", CLAIMED)],
    )
    sorted_runs, shares = sheet.panels
    sorted_runs.diagonal(CLAIMED)
    sorted_runs.dots([x for x, _, _ in points], [y for _, y, _ in points], styles.RUN_DOT)
    label_points(
        sorted_runs,
        sorted(points, key=lambda point: -abs(point[1] - 0.5))[: 12 if count <= 20 else 4],
    )
    _draw_shares(shares, held, count)
    return sheet


def _held(past: Calibration, level: float) -> dict[float, int]:
    return dict(sorted({level: past.inside_level, 50: past.inside_50, 80: past.inside_80}.items()))


def _draw_shares(panel: Panel, held: dict[float, int], count: int) -> None:
    for place, (level, inside) in enumerate(held.items()):
        style = styles.MIDDLE_HALF if level == 50 else styles.RANGE
        panel.area(place - 0.22, place + 0.22, 0, inside / count, style)
        panel.line([place - 0.36, place + 0.36], [level / 100] * 2, CLAIMED)
        x, y = panel.x.at(place), panel.y.start
        share = f" ({percent(inside / count)})" if len(held) < 3 else ""
        panel.labels += [
            Label(f"{level:g}% range", x, y + 9, STRONG, "centre"),
            Label(f"{inside} of {count}{share}", x, y + 20.5, align="centre"),
        ]

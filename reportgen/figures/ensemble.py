"""How the models make up the final forecast."""

from dataclasses import replace

from reportgen.document.palette import NAVY, WHITE
from reportgen.figures import styles
from reportgen.figures.ages import panel_title, shown_ages
from reportgen.figures.drawing.axis import from_zero, unmarked
from reportgen.figures.drawing.grid import Frame
from reportgen.figures.drawing.labelling import LEADER
from reportgen.figures.drawing.lettering import shortened
from reportgen.figures.drawing.marks import SMALL, Label, Style, segment
from reportgen.figures.drawing.panel import Panel
from reportgen.figures.drawing.sheet import WIDTH, Sheet
from reportgen.figures.ranges import range_name, reach
from reportgen.language.language import Language
from reportgen.language.rounding import Rounding
from runsize.result.result import Result
from runsize.schema.forecast import FinalForecast, ModelResult

MEMBER = replace(styles.RUN_DOT, size=4.8)
LEFT_OUT = Style(NAVY, 0.7, fill=WHITE, marker="circle", size=4)


def model_spread(language: Language, result: Result) -> Sheet | None:
    """A dot for each model's forecast, over the final forecast's range."""
    if len(result.models) < 2:
        return None
    stock, fish = result.stock, Rounding.of(result, language).label
    finals = [result.final.at(age) for age in shown_ages(stock)]
    spreads = [
        sorted((f.point, m.spec) for m in result.models if (f := m.at(final.age)))
        for final in finals
    ]
    told = [
        language.labelled(
            language.age_heading(final.age),
            language.from_to(fish(spread[0][0]), fish(spread[-1][0])),
        )
        for final, spread in zip(finals, spreads, strict=True)
        if spread
    ]
    frames = [
        Frame(
            from_zero([_top(final, [point for point, _ in spread])], title=stock.measure),
            unmarked(-1, 1.6),
            panel_title(language, stock, final.age),
            language.say("final forecast {point}", point=fish(final.point)),
            wide=True,
        )
        for final, spread in zip(finals, spreads, strict=True)
    ]
    any_left_out = any(len(f.members) < len(s) for f, s in zip(finals, spreads, strict=True))
    sheet = Sheet(
        language,
        frames,
        alt=language.say(
            "The models’ forecasts about the final one. {told:semicolons}.", told=told
        ),
        height=44 if len(frames) > 1 else 60,
        columns=1 if len(frames) == 1 else 2 if len(frames) <= 12 else 3,
        key=[
            (language.say("Model with a part in the forecast"), MEMBER),
            *[(language.say("Other model"), LEFT_OUT)] * any_left_out,
            (language.say("Final forecast"), styles.FORECAST_LINE),
            (range_name(language, result), styles.WASH),
        ],
    )
    for panel, final, spread in zip(sheet.panels, finals, spreads, strict=True):
        panel.shade(final.interval.lower, final.interval.upper, -1, 1, styles.WASH)
        panel.upright(final.point, styles.FORECAST_LINE, end=1)
        _swarm(panel, result, final, spread)
    return sheet


def _top(final: FinalForecast, points: list[float]) -> float:
    essential = [final.point, final.interval.upper]
    return max(essential + [point for point in points if point <= reach(essential, [point])])


def _swarm(
    panel: Panel, result: Result, final: FinalForecast, spread: list[tuple[float, str]]
) -> None:
    """Dots that would touch step up and down from the middle line. The outermost are named."""
    step = MEMBER.size / abs(panel.y.unit)
    lanes = sorted(range(-int(0.85 / step), int(0.85 / step) + 1), key=abs)
    last = dict.fromkeys(lanes, -WIDTH)
    members = {member.model for member in final.members}
    placed = []
    for point, spec in spread:
        x = panel.x.at(point)
        lane = next(
            (n for n in lanes if x - last[n] >= MEMBER.size), min(last, key=last.__getitem__)
        )
        last[lane] = x
        panel.dots([point], [lane * step], MEMBER if spec in members else LEFT_OUT)
        placed.append((x, panel.y.at(lane * step), _maker(result.model(spec), final.age)))
    if len(placed) > 1 and spread[0][0] < spread[-1][0]:
        _name_ends(panel, placed[0], placed[-1])


def _maker(model: ModelResult, age: str) -> str:
    """A stand-in's forecast goes by its own name, and not by that of a model that borrowed it."""
    forecast = model.at(age)
    return forecast.description if forecast and forecast.stand_in else model.title


def _name_ends(panel: Panel, *ends: tuple[float, float, str]) -> None:
    """Each name has its own half of the panel's top edge, and a line to its dot."""
    left, top, right, _ = panel.box
    half = (right - left) / 2
    for (x, y, title), start in zip(ends, (left, left + half + 3), strict=True):
        text = shortened(title, half - 3, SMALL.size)
        length = SMALL.width(text)
        label = Label(
            text, max(start, min(x - length / 2, start + half - 3 - length)), top + 3, SMALL
        )
        panel.labels.append(label)
        nearest = min(max(x, label.x + 3), label.x + length - 3)
        panel.marks.insert(0, segment(x, y, nearest, top + 7.5, LEADER))

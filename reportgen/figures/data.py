"""The input data: returns, their ages, and the covariates and predictors."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from itertools import cycle

import numpy as np

from reportgen.figures import styles
from reportgen.figures.ages import counts, grid, panel_title, recorded_years
from reportgen.figures.drawing.axis import (
    Axis,
    from_zero,
    known,
    proportions,
    spanning,
    whole_numbers,
)
from reportgen.figures.drawing.grid import Frame
from reportgen.figures.drawing.marks import Style
from reportgen.figures.drawing.sheet import Sheet
from reportgen.figures.history import gap_key, mark_gaps, run_bars
from reportgen.language.language import Language
from reportgen.language.rounding import Rounding
from runsize.facts.wording import message
from runsize.record import Values
from runsize.result.result import Result
from runsize.schema.data import AgeData, StockData
from runsize.stock.age import TOTAL, Age

MAX_SERIES = 24


def returns(language: Language, result: Result) -> Sheet:
    stock, fish = result.stock, Rounding.of(result, language).label
    ages = [age.label for age in stock.ages if not age.rare] + [TOTAL] * (len(stock.ages) > 1)
    series = {age: counts(stock, age) for age in ages}
    years = whole_numbers(stock.years[:-1])
    spans = (
        language.labelled(language.age_heading(age), _span(language, runs, fish))
        for age, runs in series.items()
    )
    sheet = grid(
        language,
        [
            Frame(years, from_zero(runs, title=stock.measure), panel_title(language, stock, age))
            for age, runs in series.items()
        ],
        alt=language.say(
            "Bars of the returns from {first} to {last}. {spans:semicolons}.",
            first=stock.years[0],
            last=stock.year - 1,
            spans=spans,
        ),
        key=gap_key(language, stock, list(series.values())),
    )
    for panel, runs in zip(sheet.panels, series.values(), strict=True):
        run_bars(panel, stock, runs)
    return sheet


def _span(language: Language, values: Values, wording: Callable[[float], str]) -> str:
    numbers = known(values)
    return (
        language.from_to(wording(min(numbers)), wording(max(numbers)))
        if numbers
        else language.say("not known")
    )


def composition(language: Language, result: Result) -> Sheet | None:
    """The total stacked by age, and each age's share, in the years whose total is known."""
    stock = result.stock
    layers = _layers(language, stock)
    if len(layers) < 2:
        return None
    years, totals = stock.years[:-1], np.array(stock.total[:-1], dtype=float)
    tops = np.cumsum([np.where(np.isnan(totals), np.nan, fish) for _, _, fish in layers], axis=0)
    shares = tops / np.where(tops[-1] > 0, tops[-1], np.nan)
    axis = whole_numbers(recorded_years(stock, stock.total)[:-1])
    common = [age for age in stock.ages if not age.rare and not age.excluded]
    sheet = Sheet(
        language,
        [
            Frame(axis, from_zero(totals, title=stock.measure)),
            Frame(axis, proportions(language.say("Share"))),
        ],
        alt=language.say(
            "Each year’s total stacked by age, and the ages’ shares. Over all years: "
            "{shares:semicolons}.",
            shares=(
                f"{language.age_heading(age.label)}, {language.percent(age.share)}"
                for age in common
            ),
        ),
        height=88,
        key=[(name, style) for name, style, _ in layers] + gap_key(language, stock, [stock.total]),
    )
    for panel, stack in zip(sheet.panels, (tops, shares), strict=True):
        for (_, style, _), base, top in zip(layers, [None, *stack[:-1]], stack, strict=True):
            panel.columns(years, top, style, base=base, width=0.82)
        mark_gaps(panel, stock, stock.total)
    return sheet


def _layers(language: Language, stock: StockData) -> list[tuple[str, Style, np.ndarray]]:
    """The commonest ages, youngest first, then the rest as one."""
    ages = [age for age in stock.ages if not age.excluded]
    fish = {age.label: np.nan_to_num(np.array(age.counts[:-1], dtype=float)) for age in ages}
    commonest = sorted(ages, key=lambda age: -age.share)[: len(styles.LAYERS)]
    named = [age.label for age in ages if age in commonest and not age.rare]
    layers = [
        (language.age_heading(label), style, fish.pop(label))
        for label, style in zip(named, styles.LAYERS, strict=False)
    ]
    if fish:
        layers.append(
            (language.say("Other ages"), styles.OTHER_LAYER, np.sum(list(fish.values()), axis=0))
        )
    return layers


def covariates(
    language: Language, result: Result, names: Sequence[str] | None = None
) -> Sheet | None:
    return _inputs(language, result.stock, lambda age: age.covariates, names)


def predictors(
    language: Language, result: Result, names: Sequence[str] | None = None
) -> Sheet | None:
    return _inputs(language, result.stock, lambda age: age.predictors, names)


@dataclass(frozen=True)
class _Input:
    """One column of the file, as one unnamed line, or as a line for each age or group of ages."""

    name: str
    lined_up_by: str
    lines: Mapping[str, Mapping[int, float]]

    @property
    def values(self) -> Values:
        return tuple(value for line in self.lines.values() for value in line.values())

    @property
    def years(self) -> Axis:
        return whole_numbers([y for line in self.lines.values() for y in line], self.lined_up_by)


def _inputs(
    language: Language,
    stock: StockData,
    columns: Callable[[AgeData], dict[str, Values]],
    names: Sequence[str] | None,
) -> Sheet | None:
    wanted = [names] if isinstance(names, str) else names
    found = [
        _merged(language, stock, name, {age.label: columns(age)[name] for age in stock.ages})
        for name in columns(stock.ages[0])
        if wanted is None or name in wanted
    ]
    found = [column for column in found if column.lines]
    shown = found[:MAX_SERIES]
    if not shown:
        return None
    apart = dict.fromkeys(name for column in shown for name in column.lines if name)
    looks = dict(zip(apart, cycle(styles.LINES)))
    sheet = grid(
        language,
        [Frame(column.years, spanning(column.values), column.name) for column in shown],
        alt=language.say(
            "Lines by year. {spans:semicolons}.",
            spans=(
                language.labelled(column.name, _span(language, column.values, language.significant))
                for column in shown
            ),
        ),
        key=list(looks.items()),
        footnote=language.say("The first {n} of {count}.", n=len(shown), count=len(found))
        if found != shown
        else "",
        height=64,
    )
    for panel, column in zip(sheet.panels, shown, strict=True):
        for name, line in column.lines.items():
            years = range(min(line), max(line) + 1)
            panel.line(years, [line.get(year) for year in years], looks.get(name, styles.RUN_LINE))
    return sheet


def _merged(language: Language, stock: StockData, name: str, by_age: dict[str, Values]) -> _Input:
    """Files repeat one series on every age's rows, lined up by one of several kinds of year."""
    lines = {
        Age(age): {year: v for year, v in zip(stock.years, values, strict=True) if v is not None}
        for age, values in by_age.items()
        if known(values)
    }
    for title, place in _LINE_UPS:
        if merged := _lined_up(lines, place):
            named = {
                fresh and language.say("Ages {fresh}.x", fresh=fresh): line
                for fresh, line in merged.items()
            }
            return _Input(name, language.say(title), named)
    commonest = sorted(stock.ages, key=lambda age: -age.share)[: len(styles.LINES)]
    kept = {Age(age.label) for age in commonest}
    apart = {language.age_heading(age.label): line for age, line in lines.items() if age in kept}
    return _Input(name, language.say("Return year"), apart)


def _lined_up(
    lines: Mapping[Age, Mapping[int, float]], place: Callable[[Age], tuple[str, int]]
) -> dict[str, dict[int, float]] | None:
    """None if the ages of one line disagree about a year."""
    merged: dict[str, dict[int, float]] = {}
    for age, line in lines.items():
        name, lag = place(age)
        for year, value in line.items():
            if merged.setdefault(name, {}).setdefault(year - lag, value) != value:
                return None
    return merged


def _at_sea(age: Age) -> int:
    return age.winters[1] if age.winters else 0


def _freshwater_group(age: Age) -> str:
    return str(age.winters[0]) if age.winters else ""


_LINE_UPS: tuple[tuple[str, Callable[[Age], tuple[str, int]]], ...] = (
    (message("Return year"), lambda _: ("", 0)),
    (message("Brood year"), lambda age: ("", age.years or 0)),
    (message("Year of ocean entry"), lambda age: ("", _at_sea(age))),
    # Smolts that leave in one year are counted apart by their winters in fresh water.
    (message("Year of ocean entry"), lambda age: (_freshwater_group(age), _at_sea(age))),
)
"""Each gives an age's line, and how many years before its return that line's year falls."""

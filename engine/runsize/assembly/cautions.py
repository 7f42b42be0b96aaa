"""What the data alone show that a reader must know: cycles, slips and sudden changes."""

from collections.abc import Iterator

import numpy as np

from runsize.evaluation.hindcaster import Hindcaster
from runsize.facts.fact import Fact
from runsize.facts.kinds import cautions as kinds
from runsize.facts.kinds.data_notes import AGE_IN_YEARS
from runsize.schema.method import Cycle
from runsize.settings import Settings
from runsize.stock.changes import telling_zeros, unusual_spell
from runsize.stock.cycles import empty_line_years, returns_at_two
from runsize.stock.notes import Note
from runsize.stock.slips import Slip, count_slips, input_slips
from runsize.stock.stock import Stock

MOST_SLIPS = 10


def cautions_for(stock: Stock, settings: Settings) -> list[Note]:
    """Those that a forecast with these settings will carry. It fits no model."""
    with np.errstate(all="ignore"):
        year = settings.year or stock.year
        return list(cautions(Hindcaster.of(stock, settings.in_force(year)), year, settings))


def cautions(hindcaster: Hindcaster, year: int, settings: Settings) -> Iterator[Note]:
    past, seen = hindcaster.past(year).to_fit, hindcaster.seen(year)
    if cycle := cycle_of(past, settings):
        by_length = kinds.CYCLE_BY_RECORD if cycle.basis == "record" else kinds.CYCLE_BY_SETTING
        by_life = kinds.CYCLE_BY_LIFE(year=year)
        yield Note.of(by_life if cycle.basis == "life" else by_length(n=cycle.length, year=year))
    if len(years := empty_line_years(past)):
        yield Note.of(kinds.EMPTY_LINE(years=years, year=year), level="warning")
    counts = sorted(count_slips(past), key=lambda slip: -slip.row)
    yield from (_on_count(past, slip) for slip in counts[:MOST_SLIPS])
    inputs = sorted(input_slips(past), key=lambda slip: -slip.row)
    yield from (_on_input(past, seen, slip) for slip in inputs[:MOST_SLIPS])
    yield from _changes(past, {int(past.years[slip.row]) for slip in counts})


def cycle_of(past: Stock, settings: Settings) -> Cycle | None:
    if not past.cycle or past.cycle == 1:
        return None
    found = "life" if returns_at_two(past) else "record"
    return Cycle(length=past.cycle, basis="setting" if settings.cycle else found)


def _place(past: Stock, slip: Slip) -> Fact | int:
    year, ages = int(past.years[slip.row]), [past.ages[column].label for column in slip.columns]
    return year if len(ages) == len(past.ages) else AGE_IN_YEARS(age=ages, years=[year])


def _on_count(past: Stock, slip: Slip) -> Note:
    age = past.ages[slip.columns[0]].label
    cell = {"place": _place(past, slip), "value": slip.value}
    if slip.value > slip.high:
        found = kinds.COUNT_TOO_HIGH(**cell, times=slip.value / slip.high, next=slip.high)
    else:
        found = kinds.COUNT_TOO_LOW(**cell, next=slip.low)
    return Note.of(found, kinds.COUNT_KEPT(), level="warning", age=age)


def _on_input(past: Stock, seen: Stock, slip: Slip) -> Note:

    astray = kinds.INPUT_ASTRAY(
        name=slip.name, place=_place(past, slip), value=slip.value, low=slip.low, high=slip.high
    )
    is_used = np.isfinite(
        {**seen.predictors, **seen.covariates}[slip.name or ""][slip.row, slip.columns[0]]
    )
    return Note.of(
        astray, kinds.INPUT_KEPT() if is_used else kinds.INPUT_SET_ASIDE(), level="warning"
    )


def _changes(past: Stock, slipped_years: set[int]) -> Iterator[Note]:
    if (zeros := telling_zeros(past)).any():
        places = [
            AGE_IN_YEARS(age=age.label, years=past.years[rows])
            for age, rows in zip(past.ages, zeros.T, strict=True)
            if rows.any()
        ]
        yield Note.of(kinds.EMPTY_BROODS(places=places), level="warning")
    if (spell := unusual_spell(past)) and spell.year not in slipped_years:
        when = {"last": spell.last, "year": spell.year, "since": spell.since}
        if spell.last < spell.record:
            change = kinds.RUNS_FELL(**when, low=spell.record)
        else:
            change = kinds.RUNS_ROSE(**when, high=spell.record)
        yield Note.of(change, kinds.TREAT_WITH_CAUTION(), level="warning")

"""Past forecasts against the goal, after Hand and Haeseker (2011)."""

from typing import get_args

from reportgen.document.blocks import Cell, Table
from reportgen.language.language import Language
from reportgen.tables import grid
from reportgen.tables.grid import number, row
from runsize.result.result import Result
from runsize.schema.management import GoalRecord, Region, Zone

REGIONS: tuple[Region, ...] = get_args(Region)
ZONES: tuple[Zone, ...] = get_args(Zone)
FINAL = "final"


def regions(language: Language, result: Result) -> Table:
    """For the final forecast and each model, the years in each of the regions A to D."""
    records = _records(result)
    rows = [
        row(
            _title(language, result, record),
            *(grid.whole(language, len(record.regions.get(region, ()))) for region in REGIONS),
            emphasis="best" if record.model == FINAL and len(records) > 1 else None,
        )
        for record in records
    ]
    above = [
        Cell(),
        Cell(language.say("Forecast met the goal"), span=2),
        Cell(language.say("Forecast fell short"), span=2),
    ]
    headings = [
        language.say("Model"),
        language.say("A: run fell short"),
        language.say("B: run met it"),
        language.say("C: run met it"),
        language.say("D: run fell short"),
    ]
    return grid.table(headings, rows, above=above)


def zones(language: Language, result: Result, specs: tuple[str, ...] = ()) -> Table:
    """Where the run fell, given the zone of the final forecast and of the models named."""
    records = [record for record in _records(result) if record.model in (FINAL, *specs)]
    rows = []
    for record in records:
        rows += [grid.group(_title(language, result, record))] if len(records) > 1 else []
        for zone in ZONES:
            counts = [record.zones.get(zone, {}).get(outcome, 0) for outcome in ZONES]
            n = sum(counts)
            shares = (number(count / n if n else None, language.percent) for count in counts)
            rows.append(
                row(language.upper_first(language.term(zone)), grid.whole(language, n), *shares)
            )
    above = [
        Cell(span=2),
        Cell(language.say("Share of those years in which the run was"), span=len(ZONES)),
    ]
    headings = [
        language.say("Zone forecast"),
        language.say("Years"),
        *(language.upper_first(language.term(zone)) for zone in ZONES),
    ]
    return grid.table(headings, rows, above=above)


def _records(result: Result) -> tuple[GoalRecord, ...]:
    """A lone model's record would only repeat the final forecast's."""
    records = result.goal.records if result.goal else ()
    return records if len(result.models) > 1 else records[:1]


def _title(language: Language, result: Result, record: GoalRecord) -> str:
    return (
        language.say("Final forecast")
        if record.model == FINAL
        else result.model(record.model).title
    )

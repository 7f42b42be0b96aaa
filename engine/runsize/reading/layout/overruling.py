"""Setting aside the guesses that the user's own word on a column contradicts."""

from dataclasses import replace

from runsize.reading.cells.header import YEARS, Column, Role
from runsize.reading.cells.numerals import is_missing
from runsize.reading.cells.parents import parent_kind
from runsize.reading.cells.table import Row, text_of
from runsize.reading.layout.shape import Layout

_OVERRULED = {
    Role.STOCK: (Role.STOCK,),
    Role.SPECIES: (Role.SPECIES,),
    Role.RETURN_YEAR: (Role.RETURN_YEAR, Role.YEAR),
    Role.BROOD_YEAR: (Role.BROOD_YEAR,),
    Role.AGE: (Role.AGE, Role.AGE_COUNT),
    Role.OCEAN_AGE: (Role.AGE, Role.AGE_COUNT),
    Role.COUNT: (Role.COUNT, Role.AGE_COUNT),
    Role.AGE_COUNT: (Role.AGE,),
}


def without_overruled(layout: Layout) -> Layout:
    declared = [column for column in layout.columns if column.is_declared]
    guessed = [column for column in layout.columns if not column.is_declared]
    layout = layout.recast(
        [guess for guess in guessed if any(_overrules(one, guess) for one in declared)],
        Role.LEFT_OUT,
    )
    if layout.is_wide and any(column.is_declared for column in layout.years):
        layout = layout.recast([c for c in guessed if c.role in YEARS], Role.LEFT_OUT)
    return _with_one_stock_column(layout)


def _overrules(declared: Column, guess: Column) -> bool:
    if declared.role == guess.role == Role.AGE_COUNT:
        return declared.name == guess.name or ("." in declared.name) != ("." in guess.name)
    if declared.role == Role.PREDICTOR and guess.role in (Role.PREDICTOR, Role.IGNORED):
        kind = parent_kind(guess.name)
        return kind is not None and kind == _kind_declared(declared)
    return guess.role in _OVERRULED.get(declared.role, ())


def _kind_declared(column: Column) -> str | None:
    return parent_kind(column.name.rpartition("(")[2])


def _with_one_stock_column(layout: Layout) -> Layout:
    """Where several columns are said to name the stock, its name is all of them together."""
    parts = [column for column in layout.having(Role.STOCK) if column.is_declared]
    if len(parts) < 2:
        return layout
    names = [""] * len(parts)

    def named(row: Row) -> Row:
        if not layout.is_dated(row):
            return row
        for place, cell in enumerate(row.at(column.index) for column in parts):
            names[place] = names[place] if is_missing(cell) else text_of(cell)
        return row.with_cell(parts[0].index, " ".join(filter(None, names)))

    return replace(layout.recast(parts[1:], Role.LEFT_OUT), body=tuple(map(named, layout.body)))

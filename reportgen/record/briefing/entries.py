"""The stocks of one data file or saved result, with a refusal for each that cannot be read."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from reportgen.config import Config, Recipe
from reportgen.config.official import check_shared
from reportgen.config.shelf import Shelf
from reportgen.facts.briefing.identity import identity_of
from reportgen.storage.archive import open_result
from runsize.assembly.region.neighbours import with_neighbours
from runsize.errors import InputError
from runsize.reading.read import read
from runsize.result.identity import Identity
from runsize.schema.region import Failure, TypedGroup, path_of
from runsize.stock.stock import Stock

MOST_REASONS = 3


@dataclass(frozen=True)
class Entry:
    """A stock that is to be in the briefing."""

    identity: Identity
    recipe: Recipe
    source: Stock | Path
    """A saved result stays on disk until its turn, so that they need not all fit in memory."""


@dataclass(frozen=True)
class Refusal:
    name: str
    error: Exception
    group: TypedGroup = None

    @property
    def failure(self) -> Failure:
        """As the briefing tells it: briefly, and with none of this computer's folders."""
        error = self.error
        if not isinstance(error, InputError):
            reasons = ["The program failed on this stock."]
        else:
            reasons = [str(problem).removeprefix(f"{self.name}: ") for problem in error.problems]
            if (more := len(reasons) - MOST_REASONS) > 1:
                reasons[MOST_REASONS:] = [f"There are {more} more problems."]
            if error.file and (file := Path(error.file).name) not in self.name:
                reasons[0] = f"In {file}: {reasons[0]}"
        return Failure(name=self.name, reasons=tuple(reasons), group=self.group)


def with_their_neighbours(entries: Sequence[Entry]) -> list[Entry]:
    """Each stock that is to be forecast, with just the others that its models fit with it."""
    given = [
        (entry.source, path_of(entry.recipe.group), entry.recipe.settings)
        for entry in entries
        if isinstance(entry.source, Stock)
    ]
    stocks = iter(with_neighbours(given))
    return [replace(e, source=next(stocks)) if isinstance(e.source, Stock) else e for e in entries]


def saved_entry(path: Path, config: Config, recipe: Recipe | None = None) -> Entry | Refusal:
    try:
        result = open_result(path)
    except InputError as error:
        name = f"{path.absolute().parent.name}/{path.name}"
        return Refusal(name, InputError(*error.problems), (recipe or config.shared).group)
    return Entry(identity_of(result.stock), recipe or config.recipe_of(result), path)


def data_entries(recipe: Recipe, shelf: Shelf) -> list[Entry | Refusal]:
    path = recipe.data_file
    if not path.exists():
        missing = InputError("There is no such file. Check its name and folder.", file=str(path))
        return [Refusal(recipe.reading.stock or path.name, missing, recipe.group)]
    try:
        return [_entry(stock, recipe) for stock in shelf.read(recipe)]
    except InputError as error:
        salvaged = [] if recipe.reading.stock else list(_stock_by_stock(recipe, error))
        return salvaged or [Refusal(recipe.reading.stock or path.name, error, recipe.group)]


def _entry(stock: Stock, recipe: Recipe) -> Entry:
    identity = replace(identity_of(stock), year=recipe.settings.year or stock.year)
    return Entry(identity, recipe, stock)


def _stock_by_stock(recipe: Recipe, error: InputError) -> Iterator[Entry | Refusal]:
    """Where every problem belongs to a named stock, the file's other stocks are sound."""
    reading = read(recipe.data_file, recipe.reading)
    drafts = [(draft, table) for table in reading.tables for draft in table.drafts]
    faulty = [
        (draft.name or table.table.sheet, problems)
        for draft, table in drafts
        if (problems := table.findings.problems + draft.findings.problems)
    ]
    names, sound = {name for name, _ in faulty}, reading.sound
    if len(drafts) == 1 and faulty and drafts[0][0].name:
        yield Refusal(f"{drafts[0][0].name} ({reading.file})", error, recipe.group)
    elif sound and faulty and None not in names and len(sound) + len(faulty) == len(drafts):
        try:
            check_shared(recipe.settings.official_forecasts, recipe.official_files)
        except InputError:
            return
        yield from (_entry(stock, recipe) for stock in sound)
        for name, problems in faulty:
            yield Refusal(str(name), InputError(*problems, file=reading.file), recipe.group)

"""What `--stock` means among several data files: it picks, and never gives them all one name."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from reportgen.config.recipe import Recipe
from runsize.errors import InputError
from runsize.settings import suggestion


def reading_stock(recipe: Recipe, stock: str | None) -> Recipe:
    return replace(recipe, reading=recipe.reading.model_copy(update={"stock": stock}))


def picked(recipes: Sequence[Recipe], asked: str) -> tuple[Recipe, ...]:
    """Each of a project's entries that holds the stock, narrowed to it."""
    found = [(recipe, _stock_names(recipe)) for recipe in recipes]
    chosen = tuple(
        reading_stock(recipe, asked) if len(names) > 1 else recipe
        for recipe, names in found
        if _is_among(asked, names)
    )
    if chosen:
        return chosen
    known = [name for _, names in found for name in names]
    cures = [suggestion(asked, known)] if known else []
    if unread := [recipe.data_file.name for recipe, names in found if not names]:
        cures.append(f"No stock could be read from {', '.join(unread)}.")
    raise InputError(f"There is no stock '{asked}' in the project's data files. {' '.join(cures)}")


def refuse_renaming(shared: Recipe, files: Sequence[Path]) -> None:
    """The reader takes `stock` as a new name for a file's only stock, which suits one file."""
    asked = shared.reading.stock
    if not asked or len({file.resolve() for file in files}) < 2:
        return
    for file in files:
        names = _stock_names(reading_stock(replace(shared, data=file), None))
        if names and not _is_among(asked, names):
            raise InputError(
                f"There is no stock '{asked}' in this file. With several files, --stock picks one "
                "that each of them holds. Leave out the option, or the other files.",
                file=str(file),
            )


def _stock_names(recipe: Recipe) -> list[str]:
    from runsize.reading.survey import survey

    return [stock.name for stock in survey(recipe.data_file, **recipe.reading.model_dump()).stocks]


def _is_among(asked: str, names: Sequence[str]) -> bool:
    from runsize.reading.cells.header import key_of

    return key_of(asked) in map(key_of, names)

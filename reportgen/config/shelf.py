"""A data file that many of a project's entries name is read once, and not once for each."""

from collections import Counter
from collections.abc import Iterable
from contextlib import suppress
from typing import TYPE_CHECKING

from reportgen.config.recipe import Recipe
from runsize.errors import InputError
from runsize.reading.options import ReadOptions

if TYPE_CHECKING:
    from runsize.stock.stock import Stock


class Shelf:
    def __init__(self, recipes: Iterable[Recipe]) -> None:
        self._readers = Counter(_key(recipe) for recipe in recipes if recipe.reading.stock)
        self._stocks: dict[tuple[object, str], dict[str, Stock]] = {}

    def read_sound(self, recipe: Recipe) -> tuple[tuple["Stock", ...], InputError | None]:
        """As `recipe.read_sound()`, to which it leaves all but a plain pick from a sound file."""
        name, key = recipe.reading.stock, _key(recipe)
        if not name or self._readers[key] < 2:
            return recipe.read_sound()
        if key not in self._stocks:
            self._stocks[key] = {}
            with suppress(InputError):
                every = Recipe(recipe.data, _whole(recipe)).read()
                self._stocks[key] = {stock.name: stock for stock in every if len(every) > 1}
        return ((stock,), None) if (stock := self._stocks[key].get(name)) else recipe.read_sound()

    def read(self, recipe: Recipe) -> tuple["Stock", ...]:
        stocks, unread = self.read_sound(recipe)
        if unread:
            raise unread
        return stocks


def _whole(recipe: Recipe) -> ReadOptions:
    return recipe.reading.model_copy(update={"stock": None})


def _key(recipe: Recipe) -> tuple[object, str]:
    return recipe.data, _whole(recipe).model_dump_json()

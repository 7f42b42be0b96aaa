"""A stock and its recipe, made fit to send to a computer that has none of our files."""

from dataclasses import replace

from reportgen.config import Recipe
from runsize.settings import Settings
from runsize.stock.stock import Stock


def without_paths(recipe: Recipe) -> Recipe:
    """A Windows path cannot even be unpickled on Linux."""
    output = recipe.output.model_copy(update={"output": None})
    reading = recipe.reading.model_copy(update={"with_files": ()})
    return replace(recipe, data=None, reading=reading, official_files=(), output=output)


def with_needed_companions(stock: Stock, settings: Settings) -> Stock:
    """Without its file's other stocks, unless a model fits them jointly.

    Sending them all with each would make the work grow as the square of their number.
    """
    from runsize.assembly.study import specs_to_run
    from runsize.models.spec import parse_spec

    if stock.companions and not any(parse_spec(spec).joint for spec in specs_to_run(settings)):
        return replace(stock, companions=())
    return stock

"""A recipe, made fit to send to a computer that has none of our files."""

from dataclasses import replace

from reportgen.config import Recipe


def without_paths(recipe: Recipe) -> Recipe:
    """A Windows path cannot even be unpickled on Linux."""
    output = recipe.output.model_copy(update={"output": None})
    reading = recipe.reading.model_copy(update={"with_files": ()})
    return replace(recipe, data=None, reading=reading, official_files=(), output=output)

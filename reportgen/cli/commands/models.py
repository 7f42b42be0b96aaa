"""`reportgen models`."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated, Any, Literal, get_args, get_origin

import typer

from reportgen.cli.terminal import show, show_table

if TYPE_CHECKING:
    from runsize.models.base import Model


def models(
    name: Annotated[
        str | None, typer.Argument(metavar="MODEL", help="Show only this model.")
    ] = None,
) -> None:
    """List the models and their options."""
    from runsize.models.base import Model
    from runsize.models.registry import ALIASES, DEFAULT_SPECS, FAMILIES
    from runsize.models.spec import parse_spec

    families = [type(parse_spec(name))] if name else list(FAMILIES.values())
    show("Give --model a name, or a name with options: --model arima:boxcox,window=20")
    show("An option is shown with its default. One without a value is a switch, and is off.")
    for family in families:
        _show_family(family)
    show()
    show("Every model also takes", bold=True)
    show_table(None, [_option(families[0], option) for option in Model.model_fields], "ll")
    if not name:
        show()
        show("With no --model, those of these that suit the data are run", bold=True)
        show_table(None, [("  ".join(DEFAULT_SPECS),)], "l")
        show()
        show("ForecastR's names work too", bold=True)
        show_table(None, list(ALIASES.items()), "ll")


def _show_family(family: "type[Model]") -> None:
    from runsize.models.base import Model

    show()
    show(family.name, bold=True)
    show_table(None, [(str(family.summary),)], "l")
    own = [name for name in family.model_fields if name not in Model.model_fields]
    if own:
        show_table(None, [_option(family, name) for name in own], "ll")


def _option(family: "type[Model]", name: str) -> tuple[str, str]:
    """As it is typed with its default, and what it means."""
    from runsize.record import field_meanings

    key, field = name.replace("_", "-"), family.model_fields[name]
    meaning = " ".join(field_meanings(family).get(name, "").split())
    if choices := list(_choices(field.annotation)):
        meaning += f" One of: {', '.join(choices)}."
    if field.default is not False:
        key += "=..." if field.default in (None, ()) else f"={str(field.default).lower()}"
    return f"  {key:<18}", meaning.replace("`", "'")


def _choices(annotation: Any) -> Iterator[str]:
    if get_origin(annotation) is Literal:
        yield from map(str, get_args(annotation))
    elif bool not in (parts := get_args(annotation)) and str not in parts:
        for part in parts:
            yield from _choices(part)

"""A model's declared options as controls, and those controls as a SPEC."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from types import UnionType
from typing import Any, Literal, Union, get_args, get_origin

from reportgen.app.project import typed
from runsize.models.base import Model
from runsize.models.registry import DEFAULT_SPECS, FAMILIES
from runsize.models.spec import parse_spec
from runsize.record import field_meanings
from runsize.stock.stock import Stock

_NAMED = "_named"
_SPELT_OUT = {"boxcox": "Box-Cox", "biasadj": "Bias adjustment", "ar": "Autoregression"}
"""The labels of options whose names are not words."""


@dataclass(frozen=True)
class Field:
    name: str
    label: str
    default: Any = None
    hint: str = ""
    widget: Literal["text", "select", "switch"] = "text"
    choices: Mapping[str, str] = field(default_factory=dict)
    """For a box of text, these are suggestions."""
    parse: Callable[[Any], Any] = lambda text: text.strip() or None


def families() -> dict[str, str]:
    """Their titles by name, the first of the standard set first."""
    first = parse_spec(next(iter(DEFAULT_SPECS))).name
    return {name: _title(FAMILIES[name]) for name in dict.fromkeys([first, *FAMILIES])}


def titles(specs: Sequence[str]) -> dict[str, str]:
    """By SPEC. Where two models share a title, each has its SPEC beside it."""
    named = [str(parse_spec(spec).title) for spec in specs]
    pairs = zip(specs, named, strict=True)
    return {
        spec: title if named.count(title) == 1 else f"{title} [{spec}]" for spec, title in pairs
    }


def option_fields(family: type[Model], stock: Stock) -> tuple[Field, ...]:
    """Its own options, then those of every model."""
    declared = sorted(family.model_fields, key=lambda name: name in Model.model_fields)
    return tuple(field for name in declared for field in _fields(family, name, stock))


def in_play(fields: tuple[Field, ...], value_of: Callable[[Field], Any]) -> list[Field]:
    """Without any list of columns whose switch is off."""
    off = {f.name + _NAMED for f in fields if f.widget == "switch" and not value_of(f)}
    return [field for field in fields if field.name not in off]


def spec_of(family: type[Model], values: Mapping[str, Any]) -> str:
    """With only the options that are not at their defaults."""
    options = []
    for name, declared in family.model_fields.items():
        value = values.get(name)
        if value is True:
            value = values.get(name + _NAMED) or True
        if isinstance(value, str):  # People part a list with commas, which in a SPEC part options.
            value = re.sub(r"\s*[,;+]\s*", "+", value).strip("+")
        if value is not None and value != declared.default:
            text = "" if value is True else "=false" if value is False else f"={value}"
            options.append(f"{declared.alias or name}{text}")
    return f"{family.name}:{','.join(options)}" if options else family.name


def _title(family: type[Model]) -> str:
    """Its label, with its name where the label does not give that away."""
    label = str(family.model_construct().label())
    evident = all(word in label.lower() for word in family.name.split("-"))
    return label if evident else f"{family.name.capitalize()} (such as the {label})"


def _fields(family: type[Model], name: str, stock: Stock) -> Iterator[Field]:
    option = family.model_fields[name]
    label = _SPELT_OUT.get(name, name.replace("_", " ").capitalize())
    columns = {
        each: each for each in (stock.predictors if name == "predictor" else stock.covariates)
    }
    hint = " ".join(field_meanings(family).get(name, "").replace("`", "").split())
    common = (name, label, option.default, hint)
    union = get_origin(option.annotation) in (Union, UnionType)
    kinds = get_args(option.annotation) if union else (option.annotation,)
    words = [word for kind in kinds if get_origin(kind) is Literal for word in get_args(kind)]
    if words:
        unset = {"": "Not set"} if option.default is None else {}
        yield Field(*common, "select", unset | {word: word for word in words})
    elif bool in kinds:
        yield Field(*common, "switch", parse=bool)
        if str in kinds and columns:
            yield Field(name + _NAMED, f"{label}: only these", choices=columns)
    elif int in kinds or float in kinds:
        yield Field(*common, parse=typed.number if float in kinds else typed.whole)
    else:
        yield Field(*common, choices=columns)

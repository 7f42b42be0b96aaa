"""The base of every value that is saved in a result."""

import ast
import inspect
import math
import textwrap
from collections.abc import Iterable, Iterator
from functools import cache
from itertools import pairwise
from typing import Any

from pydantic import BaseModel, ConfigDict, GetJsonSchemaHandler

Numbers = tuple[float, ...]
Values = tuple[float | None, ...]


class Record(BaseModel):
    """Frozen, finite and closed to unknown fields."""

    model_config = ConfigDict(
        frozen=True,
        extra="forbid",
        allow_inf_nan=False,
        ser_json_bytes="base64",
        val_json_bytes="base64",
        defer_build=True,
    )

    @classmethod
    def __get_pydantic_json_schema__(cls, core: Any, handler: GetJsonSchemaHandler) -> Any:
        schema = handler(core)
        for name, field in handler.resolve_ref_schema(schema)["properties"].items():
            if meaning := field_meanings(cls).get(name):
                field["description"] = meaning
        return schema


@cache
def field_meanings(record: type[Record]) -> dict[str, str]:
    """The docstring under each field that has one.

    Pydantic can read these itself, but it does so on import, for a fifth of a second a process.
    """
    bases = [base for base in reversed(record.__mro__) if issubclass(base, Record)]
    return {name: meaning for base in bases for name, meaning in _docstrings(base)}


def _docstrings(record: type[Record]) -> Iterator[tuple[str, str]]:
    [definition] = ast.parse(textwrap.dedent(inspect.getsource(record))).body
    for pair in pairwise(ast.iter_child_nodes(definition)):
        match pair:
            case ast.AnnAssign(target=ast.Name(name)), ast.Expr(ast.Constant(str(text))):
                yield name, inspect.cleandoc(text)


def finite(number: float | None) -> float | None:
    """JSON has no NaN or infinity, so a record holds None in their place."""
    return float(number) if number is not None and math.isfinite(number) else None


def values(numbers: Iterable[float]) -> Values:
    return tuple(map(finite, numbers))

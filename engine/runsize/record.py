"""The base of every value that is saved in a result."""

import math
from collections.abc import Iterable

from pydantic import BaseModel, ConfigDict

Numbers = tuple[float, ...]
Values = tuple[float | None, ...]


class Record(BaseModel):
    """Frozen, finite and closed to unknown fields."""

    model_config = ConfigDict(
        frozen=True,
        extra="forbid",
        allow_inf_nan=False,
        use_attribute_docstrings=True,
        ser_json_bytes="base64",
        val_json_bytes="base64",
        defer_build=True,
    )


def finite(number: float | None) -> float | None:
    """JSON has no NaN or infinity, so a record holds None in their place."""
    return float(number) if number is not None and math.isfinite(number) else None


def values(numbers: Iterable[float]) -> Values:
    return tuple(map(finite, numbers))

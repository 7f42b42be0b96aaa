"""The recipe of a forecast, with every default filled in."""

from typing import Literal

from pydantic import Field

from runsize.record import Record

EDITION = 2
"""Raise it with any change to the numbers or warnings that the same data and settings give, and
keep the earlier behaviour for the earlier editions.
"""


class Method(Record):
    """With the settings and the data, this gives the same numbers in any later release."""

    edition: int = Field(ge=1)
    """Of the way in which models are blended and ranges are drawn. Release 1 has edition 1."""
    models: dict[str, float] = Field(min_length=1)
    """The SPECs asked for, or else the default ones, with their starting weights."""


class Cycle(Record):
    """The runs fall into lines, each of which returns once in so many years."""

    length: int = Field(ge=2)
    basis: Literal["life", "record", "setting"]
    """`life` where the fish all return at two years old, as pink salmon do."""

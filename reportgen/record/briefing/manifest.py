"""What a package's folder must hold, beside its results, for the briefing to be made again."""

import datetime
from pathlib import Path
from typing import Literal

from pydantic import Field, ValidationError

from reportgen.config import Output
from reportgen.storage.small_files import read_bytes
from runsize.errors import InputError
from runsize.limits import MAX_RESULT_BYTES
from runsize.record import Record
from runsize.schema.presentation import Presentation
from runsize.schema.region import Failure, GroupSettings, OutsideForecast, TypedGroup

MANIFEST_NAME = "briefing.json"
FOLDER_NAME = r"^[^./\\:][^/\\:]*$"
"""On no system can it lead out of the package."""


class Member(Record):
    folder: str = Field(pattern=FOLDER_NAME)
    """The name of a folder within the package's."""
    group: TypedGroup
    output: Output


class Manifest(Record):
    briefing_version: Literal[1] = 1
    title: str | None = None
    date: datetime.date | None = None
    output: Output = Output()
    members: tuple[Member, ...] = ()
    outside: tuple[OutsideForecast, ...] = ()
    groups: tuple[GroupSettings, ...] = ()
    failures: tuple[Failure, ...] = ()
    presentation: Presentation | None = None

    def to_bytes(self) -> bytes:
        return (
            self.model_dump_json(
                indent=1,
                exclude={name for name in ("outside", "groups") if not getattr(self, name)},
            ).encode()
            + b"\n"
        )


def read_manifest(folder: Path) -> Manifest | None:
    path = folder / MANIFEST_NAME
    if not path.is_file():
        return None
    try:
        return Manifest.model_validate_json(read_bytes(path, "list of stocks", MAX_RESULT_BYTES))
    except ValidationError:
        raise InputError(
            "It is damaged, or from a newer release. Upgrade reportgen, or delete this file to "
            "make a briefing of the results without their title and groups.",
            file=str(path),
        ) from None

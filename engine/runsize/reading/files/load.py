"""From a path or a DataFrame to its tables."""

import hashlib
import os
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias

from runsize.errors import InputError
from runsize.limits import MAX_FILE_BYTES, MEGABYTE
from runsize.reading.cells.table import Table, tidy, too_many
from runsize.reading.files.delimited import Merit, read_delimited
from runsize.reading.files.frame import read_frame
from runsize.reading.files.workbook import is_workbook, read_workbook
from runsize.reading.options import ReadOptions

if TYPE_CHECKING:
    from pandas import DataFrame

Data: TypeAlias = "str | os.PathLike[str] | DataFrame"
_PIECE = 65_536


def name_of(data: Data) -> str:
    return tidy(Path(data).name) if isinstance(data, str | os.PathLike) else "DataFrame"


def load(
    data: Data, options: ReadOptions, merit: Merit | None = None
) -> tuple[tuple[Table, ...], str]:
    """The tables, and the SHA-256 of what they came from."""
    if not isinstance(data, str | os.PathLike):
        table = read_frame(data)
        return (table,), hashlib.sha256(ascii([r.cells for r in table.rows]).encode()).hexdigest()
    content = _content(Path(data))
    digest = hashlib.sha256(content).hexdigest()
    if is_workbook(content):
        return read_workbook(content, options.sheet), digest
    return (read_delimited(content, options.encoding, merit),), digest


def _content(path: Path) -> bytes:
    try:
        if path.is_dir():
            raise IsADirectoryError
        with path.open("rb") as file:
            # In pieces, because one read would set aside the whole limit for any file.
            pieces = iter(lambda: file.read(_PIECE), b"")
            content = b"".join(islice(pieces, MAX_FILE_BYTES // _PIECE + 1))
    except IsADirectoryError:
        raise InputError("this is a folder. Name the data file in it.") from None
    except (FileNotFoundError, ValueError):
        raise InputError(f"there is no such file in the folder '{path.parent}'.") from None
    except OSError as error:
        raise InputError(
            f"the file cannot be opened ({error.strerror}). If it is open in Excel, close it."
        ) from None
    if len(content) > MAX_FILE_BYTES:
        raise too_many(MAX_FILE_BYTES // MEGABYTE, "MB in the file")
    return content

"""One writer for each format. Each lays out the same blocks, and is imported only when used."""

from importlib import import_module
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from reportgen.document.blocks import Document


class Writer(NamedTuple):
    module: str
    """Within this package."""
    function: str
    """It takes a Document and its `options`, and returns the file's bytes."""
    options: tuple[str, ...] = ()
    """Which of the keywords of `to_bytes` it takes."""


WRITERS = {
    "docx": Writer("word.document", "docx_bytes"),
    "pdf": Writer("pdf", "pdf_bytes", ("result", "pdfa")),
    "html": Writer("html", "html_bytes"),
}
"""By format. Each makes a file of one document."""
FORMATS = (*WRITERS, "xlsx")
"""The workbook gathers the tables of all the documents in one file."""


def to_bytes(
    document: "Document", format: str, *, result: bytes | None = None, pdfa: bool = False
) -> bytes:
    """The document as pages. A PDF carries `result`, and with `pdfa` conforms to PDF/A-3."""
    writer, given = WRITERS[format], {"result": result, "pdfa": pdfa}
    write = getattr(import_module(f"{__name__}.{writer.module}"), writer.function)
    content: bytes = write(document, **{name: given[name] for name in writer.options})
    return content

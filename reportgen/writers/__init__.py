"""One writer for each format. Each lays out the same blocks, and is imported only when used."""

import logging
from collections.abc import Collection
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
    "pdf": Writer("pdf", "pdf_bytes", ("result", "pdfa", "pdf_engine")),
    "html": Writer("html", "html_bytes"),
    "pptx": Writer("slides.deck", "pptx_bytes"),
}
"""By format. Each makes a file of one document."""
FORMATS = (*WRITERS, "xlsx")
"""The workbook gathers the tables of all the documents in one file."""
REPORT_FORMATS = ("docx", "pdf", "html")
"""Each report is written in these. Slides have a template of their own."""
PDF_ENGINES = ("weasyprint", "typst")
_MOST_CHARACTERS_NAMED = 8


def to_bytes(
    document: "Document",
    format: str,
    *,
    result: bytes | None = None,
    pdfa: bool = False,
    pdf_engine: str | None = None,
    warn: bool = True,
) -> bytes:
    """The document as pages. A PDF carries `result`, and with `pdfa` conforms to PDF/A-3a."""
    if warn:
        warn_of_shortfalls([document], [format], pdf_engine)
    writer, given = WRITERS[format], {"result": result, "pdfa": pdfa, "pdf_engine": pdf_engine}
    write = getattr(import_module(f"{__name__}.{writer.module}"), writer.function)
    content: bytes = write(document, **{name: given[name] for name in writer.options})
    return content


def warn_of_shortfalls(
    documents: Collection["Document"], formats: Collection[str], pdf_engine: str | None
) -> None:
    """Logs what the files will lack: characters that no font has, or an agency's stylesheet."""
    from reportgen.document import fonts
    from reportgen.writers.characters import printable
    from reportgen.writers.pdf import stylesheet_warning

    for template in {document.word_template for document in documents if "pdf" in formats} - {None}:
        from reportgen.writers.word.document import warn_of_pdf

        warn_of_pdf(template)

    log = logging.getLogger("reportgen")
    texts = {text for document in documents for text in document.texts()}
    if formats and (lacking := fonts.lacking(map(printable, texts))):
        named = [f"{each} (U+{ord(each):04X})" for each in lacking[:_MOST_CHARACTERS_NAMED]]
        others = len(lacking) - len(named)
        log.warning(
            "No font on this computer has %s. PDFs and figures show a square in place of each. "
            "Install a font that has them, such as one of the Noto fonts, and render again.",
            ", ".join(named) + (f" or {others} more" if others else ""),
        )
    if "pdf" in formats:
        for warning in filter(None, {stylesheet_warning(each, pdf_engine) for each in documents}):
            log.warning(warning)

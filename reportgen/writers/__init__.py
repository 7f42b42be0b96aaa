"""One writer for each format. Each lays out the same blocks, and is imported only when used."""

from reportgen.document.blocks import Document

FORMATS = ("docx", "pdf", "html", "xlsx")


def to_bytes(
    document: Document, format: str, *, result: bytes | None = None, pdfa: bool = False
) -> bytes:
    """The document as pages. A PDF carries `result`, and with `pdfa` conforms to PDF/A-3."""
    if format == "docx":
        from reportgen.writers.word.document import docx_bytes

        return docx_bytes(document)
    if format == "pdf":
        from reportgen.writers.pdf import pdf_bytes

        return pdf_bytes(document, result, pdfa)
    if format == "html":
        from reportgen.writers.html import html_bytes

        return html_bytes(document)
    raise ValueError(f"no writer for {format!r}")

"""A Document as a tagged PDF, by either of two engines.

WeasyPrint prints the HTML, so an agency's stylesheet applies, but it needs the Pango library.
Typst needs nothing, and is much faster.
"""

import contextlib
import io
import os
import sys
import warnings
from functools import cache
from types import ModuleType

from reportgen.document.blocks import Document, PageBreak, TableBlock
from reportgen.document.library import STYLESHEET, own_templates
from reportgen.layout.look import BOTTOM_MARGIN, PAPERS, TEXT_WIDTH, TOP_MARGIN
from reportgen.layout.pages import Pages
from reportgen.storage.files import OutputError

MOST_BREAKS_FOR_WEASYPRINT = 30
"""It holds about 2 MB for each page, so a briefing of more stocks than this is left to Typst."""
MOST_ROWS_FOR_WEASYPRINT = 150
"""Of any one table. A memo on that many stocks has few page breaks, and is as large."""
GETTING_PANGO = (
    "  Windows: install MSYS2 from www.msys2.org, and in its UCRT64 window run\n"
    "           pacman -S mingw-w64-ucrt-x86_64-pango\n"
    "           then set WEASYPRINT_DLL_DIRECTORIES to C:\\msys64\\ucrt64\\bin\n"
    "  macOS:   brew install pango\n"
    "  Linux:   sudo apt install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0\n"
    "           (on Fedora: sudo dnf install pango)"
)


class PdfUnavailable(OutputError):
    """WeasyPrint was asked for, and this computer lacks the libraries that it needs."""


def pdf_bytes(
    document: Document,
    result: bytes | None = None,
    pdfa: bool = False,
    pdf_engine: str | None = None,
) -> bytes:
    """It conforms to PDF/UA-1, and with `pdfa` to PDF/A-3a. `result` is the JSON to attach."""
    engine = engine_for(document, pdf_engine)
    height = PAPERS[document.paper][1] - TOP_MARGIN - BOTTOM_MARGIN
    document = Pages(document, TEXT_WIDTH, height).document
    if engine == "typst":
        from reportgen.writers.pdf.typeset import typst_pdf

        return typst_pdf(document, result, pdfa)
    if not (weasyprint := load_weasyprint()):
        raise PdfUnavailable(
            "No PDF was written, because WeasyPrint needs the Pango library, which was not found. "
            f"Use --pdf-engine typst, which needs nothing, or get Pango:\n{GETTING_PANGO}"
        )
    from reportgen.writers.pdf.weasy import weasyprint_pdf

    return weasyprint_pdf(weasyprint, document, result, pdfa)


def engine_for(document: Document, asked: str | None) -> str:
    if asked:
        return asked
    breaks = sum(isinstance(block, PageBreak) for block in document.blocks)
    rows = max((len(b.table.rows) for b in document.blocks if isinstance(b, TableBlock)), default=0)
    is_short = breaks <= MOST_BREAKS_FOR_WEASYPRINT and rows <= MOST_ROWS_FOR_WEASYPRINT
    suits = is_short or _has_own_stylesheet(document)
    return "weasyprint" if suits and load_weasyprint() else "typst"


def stylesheet_warning(document: Document, asked: str | None) -> str | None:
    """Says so if an agency's stylesheet will have no effect."""
    if not _has_own_stylesheet(document) or engine_for(document, asked) != "typst":
        return None
    text = f"The PDFs have the standard look, because your {STYLESHEET} needs WeasyPrint"
    if asked:
        return f"{text}. To use it, leave out --pdf-engine typst."
    return f"{text}, and that needs the Pango library. To get it:\n{GETTING_PANGO}"


def _has_own_stylesheet(document: Document) -> bool:
    return document.stylesheet.split() != own_templates()[STYLESHEET].split()


@cache
def load_weasyprint() -> ModuleType | None:
    """None where it cannot be loaded."""
    if sys.platform == "darwin":
        _look_in_homebrew()
    # It prints advice to stdout, where only data may go, and warns of fonts that we do not need.
    quiet = warnings.catch_warnings(action="ignore")
    with (
        contextlib.suppress(OSError, ImportError),
        contextlib.redirect_stdout(io.StringIO()),
        quiet,
    ):
        import weasyprint

        return weasyprint
    return None


def _look_in_homebrew() -> None:
    """Only Homebrew's own Python looks there for Pango. ctypes reads this at each search."""
    name = "DYLD_FALLBACK_LIBRARY_PATH"
    usual = os.environ.get(name) or "/usr/local/lib:/usr/lib"
    os.environ[name] = f"{usual}:/opt/homebrew/lib"

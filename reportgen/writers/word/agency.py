"""An agency's own pages, around the place that its Word template marks for the report."""

import logging
import re
from collections.abc import Sequence
from typing import Any

from docx.oxml.ns import nsmap, qn
from lxml import etree

from reportgen.facts.live import Numbers, filled, has_names

_MARK = re.compile(r"[\[{<]+\s*(report|rapport)\s*[\]}>]+", re.IGNORECASE)
_WIDTHS = (
    (1.1, "calibri|carlito|arial$|arial narrow|helvetica|liberation s|times|garamond|aptos"),
    (
        1.2,
        "cambria|segoe ui$|trebuchet|antiqua|palatino|open sans|roboto$|noto sans$|lato",
    ),
)
_WIDEST = 1.4
"""Verdana's bold figures are this much wider than those of the Calibri that we measure."""


def text_of(element: Any) -> str:
    return "".join(piece.text or "" for piece in element.iter(qn("w:t")))


def marked_place(body: Any) -> Any:
    """The paragraph that says [report], or has a bookmark of that name. None if there is none."""
    for child in body:
        names = {mark.get(qn("w:name"), "").lower() for mark in child.iter(qn("w:bookmarkStart"))}
        if child.tag != qn("w:tbl") and (
            _MARK.fullmatch(text_of(child).strip()) or "report" in names
        ):
            return child
    return None


def warn_of_lost_pages(body: Any, name: str) -> None:
    if text_of(body).strip() or next(body.iter(qn("w:drawing")), None) is not None:
        logging.getLogger("reportgen").warning(
            "The text and pictures on the pages of %s are left out. To keep them, type [report] "
            "in a paragraph of its own, outside any table, where the report belongs.",
            name,
        )


def fill_in(body: Any, numbers: Numbers) -> None:
    """Live numbers on the agency's pages, such as {year} on its cover."""
    for paragraph in body.iter(qn("w:p")):
        pieces = paragraph.xpath("w:r/w:t")
        if has_names(text := "".join(piece.text or "" for piece in pieces)):
            for piece in pieces:
                piece.text = ""
            pieces[0].text = filled(_MARK.sub("", text), numbers)
            pieces[0].set(qn("xml:space"), "preserve")


def section_at(file: Any, place: Any) -> Any:
    return file.sections[len(_before(place, "preceding::w:sectPr"))]


def pages_before(place: Any) -> int:
    """As far as breaks tell."""
    ends = "preceding::w:br[@w:type='page'] | preceding::w:sectPr | preceding::w:pageBreakBefore"
    return len(_before(place, ends))


def put_in(place: Any, content: Sequence[Any]) -> None:
    """The mark goes, but for any break that it carries or text that a bookmark stands in."""
    for element in content:
        place.addprevious(element)
    if _MARK.fullmatch(text_of(place).strip()):
        for piece in list(place.iter(qn("w:t"))):
            piece.text = ""
    carries = next(place.iter(qn("w:sectPr"), qn("w:br")), None) is not None
    if not carries and not text_of(place):
        place.getparent().remove(place)


def widening(file: Any) -> float:
    """How much more room than Calibri the figures of the file's usual typeface need."""
    styles = file.styles.element
    usual = styles.xpath("w:style[@w:default='1'][@w:type='paragraph']/w:rPr/w:rFonts")
    for fonts in (*usual, *styles.xpath("w:docDefaults//w:rFonts")):
        name = _theme_typeface(file) if fonts.get(qn("w:asciiTheme")) else fonts.get(qn("w:ascii"))
        if name:
            return next(
                (width for width, names in _WIDTHS if re.search(names, name.lower())), _WIDEST
            )
    return _WIDTHS[0][0]


def _theme_typeface(file: Any) -> str:
    themes = (
        link.target_part.blob for link in file.part.rels.values() if link.reltype.endswith("/theme")
    )
    found = re.search(rb'minorFont>\s*<a:latin typeface="([^"]*)"', next(themes, b""))
    return found[1].decode() if found else ""


def _before(place: Any, path: str) -> Any:
    return etree.XPath(path, namespaces=nsmap)(place)

"""The pieces of WordprocessingML. Word insists on the order of properties, so it is kept here."""

import re
from collections.abc import Iterable
from typing import Any

from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls

from reportgen.writers.characters import escape

KEEP_NEXT = "<w:keepNext/>"
BOLD = "<w:b/>"
_BREAKS = {"\n": "<w:br/>", "\t": "<w:tab/>"}


def elements(xml: str) -> list[Any]:
    return list(parse_xml(f"<w:body {nsdecls('w', 'r', 'wp', 'a', 'pic')}>{xml}</w:body>"))


def twips(points: float) -> int:
    return round(points * 20)


def value(tag: str, given: object) -> str:
    return f'<w:{tag} w:val="{escape(str(given))}"/>'


def size(points: float) -> str:
    return value("sz", round(points * 2))


def run(text: str, properties: str = "") -> str:
    content = "".join(
        _BREAKS.get(piece) or f'<w:t xml:space="preserve">{piece}</w:t>'
        for piece in re.split("([\n\t])", escape(text))
        if piece
    )
    return _run(content, properties) if content else ""


def _run(content: str, properties: str = "") -> str:
    return (
        f"<w:r><w:rPr>{properties}</w:rPr>{content}</w:r>"
        if properties
        else f"<w:r>{content}</w:r>"
    )


def paragraph(style: str, content: str = "", properties: str = "") -> str:
    return f"<w:p><w:pPr>{value('pStyle', style)}{properties}</w:pPr>{content}</w:p>"


def field_start(instruction: str, properties: str = "") -> str:
    parts = (
        '<w:fldChar w:fldCharType="begin"/>',
        f'<w:instrText xml:space="preserve"> {escape(instruction)} </w:instrText>',
        '<w:fldChar w:fldCharType="separate"/>',
    )
    return "".join(_run(part, properties) for part in parts)


def field_end(properties: str = "") -> str:
    return _run('<w:fldChar w:fldCharType="end"/>', properties)


def field(instruction: str, shown: object, properties: str = "") -> str:
    """A field with its value already filled in, for readers that do not work fields out."""
    return (
        field_start(instruction, properties) + run(str(shown), properties) + field_end(properties)
    )


def right_tab(points: float, leader: str = "none") -> str:
    return f'<w:tabs><w:tab w:val="right" w:leader="{leader}" w:pos="{twips(points)}"/></w:tabs>'


def border(side: str, points: float, colour: str) -> str:
    if not points:
        return value(side, "nil")
    return f'<w:{side} w:val="single" w:sz="{round(points * 8)}" w:space="0" w:color="{colour}"/>'


def cell(width: float, content: str, properties: str = "") -> str:
    across = f'<w:tcW w:w="{twips(width)}" w:type="dxa"/>'
    return f"<w:tc><w:tcPr>{across}{properties}</w:tcPr>{content}</w:tc>"


def row(cells: Iterable[str], heading: bool = False, whole: bool = True) -> str:
    properties = "<w:cantSplit/>" * whole + "<w:tblHeader/>" * heading
    return f"<w:tr><w:trPr>{properties}</w:trPr>{''.join(cells)}</w:tr>"


def table(style: str, widths: Iterable[float], rows: Iterable[str], title: str = "") -> str:
    columns = [twips(width) for width in widths]
    grid = "".join(f'<w:gridCol w:w="{width}"/>' for width in columns)
    return (
        f'<w:tbl><w:tblPr>{value("tblStyle", style)}<w:tblW w:w="{sum(columns)}" w:type="dxa"/>'
        f'<w:tblLayout w:type="fixed"/>{value("tblCaption", title) if title else ""}</w:tblPr>'
        f"<w:tblGrid>{grid}</w:tblGrid>{''.join(rows)}</w:tbl>"
    )


def drawing(relationship: str, number: int, width: float, height: float, alt: str) -> str:
    """An inline picture, whose size is in inches."""
    extent = f'cx="{round(width * 914400)}" cy="{round(height * 914400)}"'
    named = f'id="{number}" name="Picture {number}" descr="{escape(alt)}"'
    return _run(
        '<w:drawing><wp:inline distT="0" distB="0" distL="0" distR="0">'
        f"<wp:extent {extent}/><wp:docPr {named}/>"
        '<wp:cNvGraphicFramePr><a:graphicFrameLocks noChangeAspect="1"/></wp:cNvGraphicFramePr>'
        '<a:graphic><a:graphicData uri="http://schemas.openxmlformats.org/drawingml/2006/picture">'
        f"<pic:pic><pic:nvPicPr><pic:cNvPr {named}/><pic:cNvPicPr/></pic:nvPicPr>"
        f'<pic:blipFill><a:blip r:embed="{relationship}"/><a:stretch><a:fillRect/></a:stretch>'
        f'</pic:blipFill><pic:spPr><a:xfrm><a:off x="0" y="0"/><a:ext {extent}/></a:xfrm>'
        '<a:prstGeom prst="rect"><a:avLst/></a:prstGeom></pic:spPr></pic:pic>'
        "</a:graphicData></a:graphic></wp:inline></w:drawing>"
    )

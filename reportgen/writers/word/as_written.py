"""The text of a Word file, and the copy of it that we put inside so that edits can be found."""

import base64
import re
import zlib
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from itertools import count, groupby
from pathlib import Path
from typing import Any, Literal
from zipfile import ZipFile

from docx.opc.constants import RELATIONSHIP_TYPE
from docx.opc.packuri import PackURI
from docx.opc.part import Part
from docx.oxml import parse_xml
from docx.oxml.ns import qn

from reportgen.document.blocks import Document
from reportgen.document.edits import tidy
from runsize.errors import InputError
from runsize.record import Record

_NAMESPACE = "urn:reportgen:as-written"
_PROPERTIES = (
    '<ds:datastoreItem ds:itemID="{5A1E0C52-7B0D-4E0B-9C57-3F6E1D2A8B41}" xmlns:ds='
    '"http://schemas.openxmlformats.org/officeDocument/2006/customXml"><ds:schemaRefs>'
    f'<ds:schemaRef ds:uri="{_NAMESPACE}"/></ds:schemaRefs></ds:datastoreItem>'
)
_MOST_BYTES = 200_000_000
_PROSE = {"body text", "list bullet", "list number", "box text", "headline"}
_CONTENTS = re.compile(r"(toc|contents|index) ?(\d|heading)")
_GONE = {qn(f"w:{tag}") for tag in ("del", "moveFrom", "pPr", "rPr")}
_CHARACTERS = {qn("w:tab"): " ", qn("w:br"): " ", qn("w:cr"): " ", qn("w:noBreakHyphen"): "-"}
PICTURE = "[picture]"

Role = Literal["prose", "heading", "caption", "table", "other"]


class Passage(Record):
    """A paragraph, or a row of a table."""

    text: str
    role: Role
    level: int | None = None
    """A heading's."""


class AsWritten(Record):
    report: str
    language: str
    stock: str
    year: int
    numbers: dict[str, str]
    """The live numbers of the whole, as printed, by name."""
    passages: tuple[Passage, ...]


@dataclass(frozen=True)
class Remark:
    """A comment or a footnote."""

    author: str
    text: str
    on: str


@dataclass(frozen=True)
class Returned:
    """A Word file that has come back, with any tracked changes accepted."""

    written: AsWritten
    passages: tuple[Passage, ...]
    comments: tuple[Remark, ...]
    footnotes: tuple[Remark, ...]


def keep_copy(file: Any, document: Document, ours: Collection[Any]) -> None:
    """As a custom XML part, which Word and LibreOffice both keep when they save.

    `ours` are the elements of the body that are not an agency's own pages.
    """
    about, package, styles = document.about, file.part.package, _style_names(file.styles.element)
    passages = (
        passage if is_ours else Passage(text=passage.text, role="other")
        for is_ours, elements in groupby(file.element.body, set(ours).__contains__)
        for passage in _passages(elements, styles)
    )
    written = AsWritten(
        report=document.report,
        language=document.language.name,
        stock=about.name,
        year=about.year,
        numbers={name: text for (name, part), text in about.numbers.items() if not part},
        passages=tuple(passages),
    )
    packed = base64.b64encode(
        zlib.compress(written.model_dump_json(exclude_none=True).encode())
    ).decode()
    taken = {str(part.partname) for part in package.iter_parts()}
    number = next(n for n in count(1) if f"/customXml/item{n}.xml" not in taken)
    content = f'<text xmlns="{_NAMESPACE}">{packed}</text>'.encode()
    item = Part(PackURI(f"/customXml/item{number}.xml"), "application/xml", content, package)
    kind = "application/vnd.openxmlformats-officedocument.customXmlProperties+xml"
    properties = Part(
        PackURI(f"/customXml/itemProps{number}.xml"), kind, _PROPERTIES.encode(), package
    )
    item.relate_to(properties, RELATIONSHIP_TYPE.CUSTOM_XML_PROPS)
    file.part.relate_to(item, RELATIONSHIP_TYPE.CUSTOM_XML)


def read_returned(path: Path) -> Returned:
    try:
        with ZipFile(path) as package:
            if sum(entry.file_size for entry in package.infolist()) > _MOST_BYTES:
                raise ValueError(path)
            parts = {n: parse_xml(package.read(n)) for n in package.namelist() if _is_needed(n)}
        body = next(part for part in parts.values() if part.tag == qn("w:document")).find(
            qn("w:body")
        )
        copies = [
            _unpacked(part.text) for part in parts.values() if part.tag == f"{{{_NAMESPACE}}}text"
        ]
        passages = tuple(_passages(body, _style_names(parts["word/styles.xml"])))
    except OSError as error:
        raise InputError(
            f"It cannot be opened ({error.strerror}). Check the name.", file=str(path)
        ) from None
    except Exception:  # A damaged archive can fail anywhere in the reader, in any way.
        text = "This is not a Word file that can be read. Save it as a .docx with no password."
        raise InputError(text, file=str(path)) from None
    if not copies:
        raise InputError(
            "This file does not hold the text as reportgen wrote it, so its edits cannot be found. "
            "Write the report again, and edit that file itself. Google Docs, Word's Inspect "
            "Document, and pasting into a new file all lose that text.",
            file=str(path),
        )
    comments, footnotes = (
        tuple(_remarks(body, parts.get(f"word/{kind}s.xml"), kind))
        for kind in ("comment", "footnote")
    )
    return Returned(copies[0], passages, comments, footnotes)


def _is_needed(name: str) -> bool:
    return bool(
        re.fullmatch(
            r"customXml/item\d+\.xml|word/(document\d*|styles|comments|footnotes)\.xml", name
        )
    )


def _unpacked(packed: str) -> AsWritten:
    return AsWritten.model_validate_json(
        zlib.decompressobj().decompress(base64.b64decode(packed), _MOST_BYTES)
    )


def _style_names(styles: Any) -> dict[str, str]:
    return {style.styleId: str(style.name_val).lower() for style in styles.style_lst}


def _passages(parent: Any, styles: Mapping[str, str]) -> Iterator[Passage]:
    carried = ""
    for child in parent:
        if child.tag == qn("w:p"):
            text, carried = carried + _text(child), ""
            style = styles.get(child.style or "", "")
            if child.xpath("w:pPr/w:rPr/w:del | w:pPr/w:rPr/w:moveFrom"):
                # Its paragraph mark was deleted, so it runs on into the next.
                carried = text
            elif tidy(text) and not _CONTENTS.fullmatch(style):
                yield _passage(tidy(text), style)
        elif child.tag == qn("w:tbl"):
            yield from _rows(child, styles)
        elif child.tag not in _GONE:
            yield from _passages(child, styles)
    if tidy(carried):
        yield _passage(tidy(carried), "")


def _passage(text: str, style: str) -> Passage:
    if heading := re.fullmatch(r"heading (\d)", style):
        return Passage(text=text, role="heading", level=min(int(heading[1]), 4))
    role: Role = "prose" if style in _PROSE else "caption" if style.endswith("caption") else "other"
    return Passage(text=text, role=role)


def _rows(table: Any, styles: Mapping[str, str]) -> Iterator[Passage]:
    """A table of one cell is a box, and holds paragraphs."""
    rows = [row for row in table.tr_lst if not row.xpath("w:trPr/w:del")]
    if len(rows) == 1 and len(rows[0].tc_lst) == 1:
        yield from _passages(rows[0].tc_lst[0], styles)
        return
    for row in rows:
        cells = [tidy(" ".join(map(_text, cell.iter(qn("w:p"))))) for cell in row.tc_lst]
        if any(cells):
            yield Passage(text=" | ".join(filter(None, cells)), role="table")


def _text(element: Any) -> str:
    if element.tag == qn("w:t"):
        return str(element.text or "")
    if element.tag in _GONE or str(element.tag).endswith("}Fallback"):
        return ""
    inside = _CHARACTERS.get(element.tag) or "".join(map(_text, element))
    return inside or PICTURE if element.tag in (qn("w:drawing"), qn("w:pict")) else inside


def _remarks(body: Any, part: Any, kind: str) -> Iterator[Remark]:
    anchors = {
        mark.get(qn("w:id")): tidy(_text(next(mark.iterancestors(qn("w:p")), mark)))
        for mark in body.iter(qn(f"w:{kind}Reference"))
    }
    for remark in () if part is None else part:
        if (on := anchors.get(remark.get(qn("w:id")))) is not None:
            text = tidy(" ".join(map(_text, remark.iter(qn("w:p")))))
            yield Remark(remark.get(qn("w:author"), ""), text, on)

"""The empty Word file that a report is written into: our own, or an agency's."""

import re
from typing import Any

import docx
from docx.opc.constants import CONTENT_TYPE, RELATIONSHIP_TYPE
from docx.opc.packuri import PackURI
from docx.opc.part import Part, XmlPart
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.package import Package
from docx.parts.document import DocumentPart
from docx.parts.numbering import NumberingPart
from docx.parts.settings import SettingsPart
from docx.parts.styles import StylesPart

from reportgen.layout.look import OFFICE_THEME, WORD_STYLES
from reportgen.writers.office import as_ordinary_file
from reportgen.writers.word.agency import marked_place, warn_of_lost_pages
from reportgen.writers.word.markup import elements
from runsize.errors import InputError
from runsize.schema.presentation import Attachment

_SETTINGS = (
    '<w:compat><w:compatSetting w:name="compatibilityMode" '
    'w:uri="http://schemas.microsoft.com/office/word" w:val="15"/></w:compat>'
)
# All that an agency's file keeps, unless it marks a place for the report.
_KEPT_PARTS = {"styles", "numbering", "settings", "theme", "fontTable", "header", "footer"}
_KEPT_SETTINGS = {
    "embedTrueTypeFonts",
    "defaultTabStop",
    "evenAndOddHeaders",
    "compat",
    "themeFontLang",
    "clrSchemeMapping",
}


def own_file() -> Any:
    package = Package()
    body = _root("document", "<w:body><w:sectPr/></w:body>")
    name = PackURI("/word/document.xml")
    part = DocumentPart(name, CONTENT_TYPE.WML_DOCUMENT_MAIN, body, package)
    package.relate_to(part, RELATIONSHIP_TYPE.OFFICE_DOCUMENT)
    _add_part(part, StylesPart, "styles", parse_xml(WORD_STYLES.read_bytes()))
    _add_part(part, SettingsPart, "settings", _root("settings", _SETTINGS))
    _add_part(part, XmlPart, "fontTable", _root("fonts", ""))
    name = PackURI("/word/theme/theme1.xml")
    theme = Part(name, CONTENT_TYPE.OFC_THEME, OFFICE_THEME.read_bytes(), package)
    part.relate_to(theme, RELATIONSHIP_TYPE.THEME)
    return part.document


def agency_file(template: Attachment) -> Any:
    """Whole, if it marks a place. Otherwise only its styles, margins, header and footer."""
    try:
        file = docx.Document(as_ordinary_file(template))
        for margin in file.element.body.iter(qn("w:pgMar")):
            # Google Docs writes fractions, which the standard does not allow.
            margin.attrib.update({key: str(round(float(size))) for key, size in margin.items()})
        if marked_place(file.element.body) is None:
            warn_of_lost_pages(file.element.body, template.name)
            _empty(file)
    except InputError:
        raise
    except Exception:  # A damaged archive can fail anywhere in the reader, in any way.
        raise InputError(
            "This is not a Word file that can be read. Open it in Word, and save it as a "
            "Word Document (.docx) with no password.",
            file=template.name,
        ) from None
    return file


def _empty(file: Any) -> None:
    body = file.element.body
    sections = list(body.iter(qn("w:sectPr")))
    # A section that names no header or footer inherits the one before.
    running = {
        (reference.tag, reference.get(qn("w:type"))): reference
        for section in sections
        for reference in section
        if _name(reference).endswith("Reference")
    }
    body[:] = elements("<w:sectPr/>")
    margins = [child for s in sections[-1:] for child in s if _name(child) == "pgMar"]
    first_page = [child for s in sections[:1] for child in s if _name(child) == "titlePg"]
    body[0][:] = [*running.values(), *margins, *first_page]
    file.element[:] = [body]
    used = {reference.get(qn("r:id")) for reference in running.values()}
    for key, link in list(file.part.rels.items()):
        kind = link.reltype.rpartition("/")[2]
        if kind not in _KEPT_PARTS or (kind in ("header", "footer") and key not in used):
            del file.part.rels[key]
    package = file.part.package
    for key, link in list(package.rels.items()):
        if link.reltype.rpartition("/")[2] not in ("officeDocument", "custom-properties"):
            del package.rels[key]
    settings = file.settings.element
    settings[:] = [child for child in settings if _name(child) in _KEPT_SETTINGS]
    file.part.part_related_by(RELATIONSHIP_TYPE.SETTINGS).rels.clear()


def add_styles(file: Any) -> dict[str, str]:
    """Adds those of our styles that the file lacks, and gives each one's id in the file.

    Styles are matched by name, because Word translates their ids: Heading1 is Titre1 in French.
    """
    present = file.styles.element
    ids = {_style_name(style): style.get(qn("w:styleId")) for style in present.style_lst}
    taken = set(ids.values())
    ours = parse_xml(WORD_STYLES.read_bytes()).findall(qn("w:style"))
    renamed = {}
    for style in ours:
        own = style.get(qn("w:styleId"))
        renamed[own] = ids.get(_style_name(style)) or (f"{own}Report" if own in taken else own)
    for style in ours:
        if _style_name(style) not in ids:
            style.set(qn("w:styleId"), renamed[style.get(qn("w:styleId"))])
            rename_styles(style, renamed)
            present.append(style)
    return renamed


def rename_styles(element: Any, ids: dict[str, str]) -> None:
    tags = (qn(f"w:{tag}") for tag in ("pStyle", "rStyle", "tblStyle", "basedOn", "next"))
    for reference in element.iter(*tags):
        reference.set(qn("w:val"), ids[reference.get(qn("w:val"))])


def numbering_of(file: Any) -> Any:
    try:
        return file.part.part_related_by(RELATIONSHIP_TYPE.NUMBERING).element
    except KeyError:
        return _add_part(file.part, NumberingPart, "numbering", _root("numbering", ""))


def _add_part(owner: Any, kind: Any, name: str, element: Any) -> Any:
    constant = re.sub("(?=[A-Z])", "_", name).upper()
    content_type = getattr(CONTENT_TYPE, f"WML_{constant}")
    part = kind(PackURI(f"/word/{name}.xml"), content_type, element, owner.package)
    owner.relate_to(part, getattr(RELATIONSHIP_TYPE, constant))
    return element


def _root(tag: str, content: str) -> Any:
    return parse_xml(f"<w:{tag} {nsdecls('w', 'r', 'wp')}>{content}</w:{tag}>")


def _name(element: Any) -> str:
    return str(element.tag).rpartition("}")[2]


def _style_name(style: Any) -> str:
    return str(style.name_val).lower()

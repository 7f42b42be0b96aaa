"""The empty PowerPoint file that slides are added to: our own, or an agency's."""

from io import BytesIO
from typing import Any
from zipfile import ZipFile

import pptx
from pptx.enum.shapes import PP_PLACEHOLDER
from pptx.opc.constants import CONTENT_TYPE, RELATIONSHIP_TYPE
from pptx.opc.package import Part
from pptx.opc.packuri import PackURI
from pptx.oxml.ns import nsdecls, qn

from reportgen.document.library import FOLDER
from reportgen.layout.look import OFFICE_THEME
from reportgen.writers.office import as_ordinary_file
from runsize.errors import InputError
from runsize.schema.presentation import Attachment

CONTENT = (PP_PLACEHOLDER.OBJECT, PP_PLACEHOLDER.BODY)
_MARGINAL = (PP_PLACEHOLDER.DATE, PP_PLACEHOLDER.FOOTER, PP_PLACEHOLDER.SLIDE_NUMBER)
_PACKAGE = "http://schemas.openxmlformats.org/package/2006"
_PARTS = {
    "presentation": ("ppt/presentation.xml", CONTENT_TYPE.PML_PRESENTATION_MAIN, "master theme"),
    "master": ("ppt/slideMasters/slideMaster1.xml", CONTENT_TYPE.PML_SLIDE_MASTER, "layout theme"),
    "layout": ("ppt/slideLayouts/slideLayout1.xml", CONTENT_TYPE.PML_SLIDE_LAYOUT, "master"),
    "theme": ("ppt/theme/theme1.xml", CONTENT_TYPE.OFC_THEME, ""),
}
"""By its file in styles/slides: each part's name, its type, and the parts that it refers to."""
_ROLES = {
    "presentation": RELATIONSHIP_TYPE.OFFICE_DOCUMENT,
    "master": RELATIONSHIP_TYPE.SLIDE_MASTER,
    "layout": RELATIONSHIP_TYPE.SLIDE_LAYOUT,
    "theme": RELATIONSHIP_TYPE.THEME,
}
_SETTINGS = {
    "presProps": (
        RELATIONSHIP_TYPE.PRES_PROPS,
        CONTENT_TYPE.PML_PRES_PROPS,
        f"<p:presentationPr {nsdecls('p')}/>",
    ),
    "viewProps": (
        RELATIONSHIP_TYPE.VIEW_PROPS,
        CONTENT_TYPE.PML_VIEW_PROPS,
        f"<p:viewPr {nsdecls('p')}/>",
    ),
    "tableStyles": (
        RELATIONSHIP_TYPE.TABLE_STYLES,
        CONTENT_TYPE.PML_TABLE_STYLES,
        f'<a:tblStyleLst {nsdecls("a")} def="{{5C22544A-7EE6-4342-B048-85BDC9FD1C3A}}"/>',
    ),
}


def own_file() -> Any:
    archive, types = BytesIO(), ""
    with ZipFile(archive, "w") as file:
        file.writestr("_rels/.rels", _links("presentation"))
        for source, (name, kind, others) in _PARTS.items():
            folder, _, stem = name.rpartition("/")
            own = FOLDER / "styles" / "slides" / f"{source}.xml"
            file.writestr(name, (OFFICE_THEME if source == "theme" else own).read_bytes())
            file.writestr(f"{folder}/_rels/{stem}.rels", _links(others))
            types += f'<Override PartName="/{name}" ContentType="{kind}"/>'
        listing = f'<Types xmlns="{_PACKAGE}/content-types">{types}</Types>'
        file.writestr("[Content_Types].xml", listing)
    return pptx.Presentation(archive)


def _links(targets: str) -> str:
    links = "".join(
        f'<Relationship Id="rId{n}" Type="{_ROLES[target]}" Target="/{_PARTS[target][0]}"/>'
        for n, target in enumerate(targets.split(), 1)
    )
    return f'<Relationships xmlns="{_PACKAGE}/relationships">{links}</Relationships>'


def agency_file(template: Attachment) -> Any:
    """The agency's file, without its own slides."""
    try:
        file = pptx.Presentation(as_ordinary_file(template))
        _empty(file)
        layout = content_layout(file)
    except InputError:
        raise
    except Exception:  # A damaged archive can fail anywhere in the reader, in any way.
        raise InputError(
            "This is not a PowerPoint file that can be read. Open it in PowerPoint, and save it as "
            "a Presentation (.pptx) with no password.",
            file=template.name,
        ) from None
    if layout is None:
        raise InputError(
            "It has no layout with a title and one place for content. In PowerPoint, add one such "
            "as Title and Content, under View > Slide Master.",
            file=template.name,
        )
    return file


def _empty(file: Any) -> None:
    # Sections, custom shows and the saved view name the slides that are going.
    for name in ("p:sldIdLst", "p:custShowLst", "p:extLst"):
        for listing in file.element.findall(qn(name)):
            file.element.remove(listing)
    for key, link in list(file.part.rels.items()):
        if link.reltype in (RELATIONSHIP_TYPE.SLIDE, RELATIONSHIP_TYPE.VIEW_PROPS):
            file.part.rels.pop(key)


def content_layout(file: Any) -> Any:
    """The first layout for a title and one piece of content, or else for a title and text."""
    layouts = [layout for master in file.slide_masters for layout in master.slide_layouts]
    for content in CONTENT:
        for layout in layouts:
            kinds = [place.placeholder_format.type for place in layout.placeholders]
            wanted = sorted([PP_PLACEHOLDER.TITLE, content])
            is_placed = all(place.width for place in layout.placeholders)
            if is_placed and sorted(kind for kind in kinds if kind not in _MARGINAL) == wanted:
                return layout
    return None


def complete(file: Any) -> None:
    """Adds what PowerPoint expects of every file, and would otherwise offer to repair."""
    root, present = file.element, {link.reltype for link in file.part.rels.values()}
    for name, (role, kind, xml) in _SETTINGS.items():
        if role not in present:
            part = Part(PackURI(f"/ppt/{name}.xml"), kind, file.part.package, xml.encode())
            file.part.relate_to(part, role)
    # python-pptx adds the master of the speaker's notes, but leaves it out of the file's list.
    if root.find(qn("p:notesMasterIdLst")) is None:
        key = file.part.relate_to(file.notes_master.part, RELATIONSHIP_TYPE.NOTES_MASTER)
        listing = root.makeelement(qn("p:notesMasterIdLst"))
        listing.append(root.makeelement(qn("p:notesMasterId"), {qn("r:id"): key}))
        root.find(qn("p:sldMasterIdLst")).addnext(listing)

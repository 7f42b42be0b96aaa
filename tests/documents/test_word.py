"""Word files are native, valid, and can take an agency's look."""

import re
from io import BytesIO
from zipfile import ZipFile

import docx
import pytest
from docx.oxml.ns import nsmap, qn
from docx.shared import Inches, Pt
from lxml import etree

import reportgen
from reportgen.writers import to_bytes
from runsize.errors import InputError

# The sequences of ECMA-376 part 1 (wml.xsd). Word refuses a file that departs from them.
ORDER = {
    "pPr": "pStyle keepNext keepLines pageBreakBefore framePr widowControl numPr "
    "suppressLineNumbers pBdr shd tabs suppressAutoHyphens spacing ind contextualSpacing jc "
    "textAlignment outlineLvl cnfStyle rPr sectPr",
    "rPr": "rStyle rFonts b bCs i iCs caps smallCaps strike noProof vanish color spacing w kern "
    "position sz szCs highlight u shd vertAlign lang",
    "tblPr": "tblStyle tblStyleRowBandSize tblStyleColBandSize tblW jc tblInd tblBorders shd "
    "tblLayout tblCellMar tblLook tblCaption",
    "tcPr": "cnfStyle tcW gridSpan vMerge tcBorders shd noWrap tcMar vAlign",
    "tcBorders": "top left bottom right insideH insideV tl2br tr2bl",
    "tblBorders": "top left bottom right insideH insideV",
    "tblCellMar": "top left bottom right",
    "tbl": "tblPr tblGrid tr",
    "tr": "trPr tc",
    "numPr": "ilvl numId",
    "lvl": "start numFmt pStyle lvlText lvlJc pPr rPr",
    "numbering": "numPicBullet abstractNum num",
    "style": "name basedOn next link autoRedefine uiPriority semiHidden unhideWhenUsed qFormat "
    "locked rsid pPr rPr tblPr trPr tcPr tblStylePr",
    "sectPr": "Reference type pgSz pgMar cols titlePg docGrid",
    "settings": "defaultTabStop evenAndOddHeaders updateFields compat "
    "themeFontLang clrSchemeMapping",
}


def name_of(element):
    return re.sub("^(header|footer)Reference", "Reference", etree.QName(element).localname)


def parts_of(content):
    with ZipFile(BytesIO(content)) as archive:
        names = [name for name in archive.namelist() if re.fullmatch(r"word/\w+\.xml", name)]
        return {name: etree.fromstring(archive.read(name)) for name in names}


def find(root, path):
    return root.xpath(path, namespaces=nsmap)


def agency_file(logo, extension="docx"):
    """As French Word would save it, with a style's id translated, and a Google Docs margin."""
    file = docx.Document()
    file.add_paragraph("Last year's confidential text")
    file.styles["Heading 1"].font.name = "Georgia"
    file.styles["Heading 1"].element.set(qn("w:styleId"), "Titre1")
    file.styles["Normal"].font.size = Pt(11)
    section = file.sections[0]
    section.left_margin = section.right_margin = Inches(1.25)
    file.element.xpath("//w:pgMar")[0].set(qn("w:top"), "1440.0000000000002")
    section.header.paragraphs[0].text = "Department of Rivers"
    section.header.paragraphs[0].add_run().add_picture(BytesIO(logo.content), Inches(0.5))
    saved, copy = BytesIO(), BytesIO()
    file.save(saved)
    kind = b"template.main" if extension == "dotx" else b"document.main"
    with ZipFile(saved) as source, ZipFile(copy, "w") as target:
        for name in source.namelist():
            target.writestr(name, source.read(name).replace(b"document.main", kind))
    return {"name": f"agency.{extension}", "content": copy.getvalue()}


@pytest.fixture(scope="module")
def own(every_block):
    return to_bytes(every_block(draft=True), "docx")


@pytest.fixture(scope="module")
def agencys(every_block, logo):
    return to_bytes(every_block(draft=True, word_template=agency_file(logo)), "docx")


@pytest.fixture(params=["own", "agencys"])
def parts(request):
    return parts_of(request.getfixturevalue(request.param))


def checked_for_order(parts):
    checked = set()
    for root in parts.values():
        for parent, order in ORDER.items():
            for element in root.iter(qn(f"w:{parent}")):
                places = [order.split().index(name_of(child)) for child in element]
                assert places == sorted(places), etree.tostring(element)
                assert parent in ("tbl", "tr", "numbering", "style", "sectPr") or len(
                    set(places)
                ) == len(places)
                checked.add(parent)
    return checked


def test_elements_are_in_the_order_that_word_requires(parts):
    assert checked_for_order(parts) == set(ORDER)


def test_a_real_report_keeps_that_order_too(ensemble_result, tmp_path):
    (path,) = reportgen.render(ensemble_result, tmp_path, reports="full", formats="docx")
    assert {"pPr", "tcPr", "tcBorders"} <= checked_for_order(parts_of(path.read_bytes()))


def test_the_structure_is_one_that_word_opens(parts):
    body = parts["word/document.xml"][0]
    assert name_of(body[-1]) == "sectPr"
    assert {name_of(cell[-1]) for cell in find(body, "//w:tc")} == {"p"}
    assert not find(body, "//w:tbl[following-sibling::*[1][self::w:tbl]]")
    for ids in (find(body, "//w:bookmarkStart/@w:id"), find(body, "//wp:docPr/@id")):
        assert len(ids) == len(set(ids)) > 0
    kinds = find(body, "//w:fldChar/@w:fldCharType")
    assert kinds.count("begin") == kinds.count("separate") == kinds.count("end")


def test_every_style_and_bookmark_that_is_used_exists(parts):
    body = parts["word/document.xml"]
    used = find(body, "//w:pStyle/@w:val | //w:rStyle/@w:val | //w:tblStyle/@w:val")
    assert set(used) <= set(find(parts["word/styles.xml"], "//@w:styleId"))
    targets = re.findall(r"REF (\w+)", " ".join(find(body, "//w:instrText/text()")))
    assert set(targets) <= set(find(body, "//w:bookmarkStart/@w:name"))
    assert len(set(targets)) == 6


def test_captions_are_fields_and_stay_with_their_tables_and_figures(own):
    body = parts_of(own)["word/document.xml"]
    captions = find(body, "//w:p[.//w:instrText[contains(., 'SEQ')]]")
    assert ["".join(find(caption, ".//w:t/text()")) for caption in captions] == [
        "Table 1. A short table.",
        "Figure 1. The run.",
        "Table 2. A long and wide table.",
    ]
    assert find(captions[0], "w:pPr/w:keepNext")
    styles = docx.Document(BytesIO(own)).styles
    assert styles["Figure"].paragraph_format.keep_with_next
    assert styles["Heading 1"].paragraph_format.keep_with_next
    assert all(find(body, "//wp:docPr/@descr"))


def test_properties_paper_and_running_text(every_block):
    file = docx.Document(BytesIO(to_bytes(every_block(paper="a4"), "docx")))
    properties, section = file.core_properties, file.sections[0]
    assert (properties.title, properties.author) == ("Clear Creek", "The analyst")
    assert str(properties.created.date()) == "2030-02-03"
    assert (round(section.page_width.mm), round(section.page_height.mm)) == (210, 297)
    assert section.header.paragraphs[0].text.strip() == "Running Clear Creek"
    assert section.footer.paragraphs[0].text.startswith("River Board\tPage 1 of")


def test_libreoffice_shows_the_contents_references_and_repeated_headings(own, in_libreoffice):
    pages = in_libreoffice(own)
    entries = dict(re.findall(r"^(\w+)\.{5,} ?(\d+)", pages[0], re.MULTILINE))
    assert list(entries) == ["Results", "Detail", "Appendix", "Sources"]
    for heading, page in entries.items():
        assert re.search(rf"^{heading} *$", pages[int(page) - 1], re.MULTILINE)
    assert "See Table 2 and Figure 1," in " ".join(pages[0].split())
    assert all("DRAFT" in page.replace(" ", "") for page in pages)
    assert all("Year Age" in page for page in pages if "1,0" in page)


def test_libreoffice_keeps_the_number_of_a_reference_at_the_end_of_a_line(composed, in_libreoffice):
    template = (
        "{% for n in range(40) %}{{ 'salmon ' * 12 }}{{ 'i' * n }} {{ ref('t') }} ends.\n\n"
        "{% endfor %}{% call table('t', grid(1, 2)) %}Caption{% endcall %}"
    )
    words = " ".join(in_libreoffice(to_bytes(composed(template), "docx"))).split()
    assert " ".join(words).count("Table 1 ends.") == 40


@pytest.mark.parametrize("extension", ["docx", "dotx"])
def test_an_agencys_file_gives_styles_and_header_but_none_of_its_text(every_block, logo, extension):
    content = to_bytes(every_block(draft=True, word_template=agency_file(logo, extension)), "docx")
    file = docx.Document(BytesIO(content))
    heading = next(paragraph for paragraph in file.paragraphs if paragraph.text == "Results")
    assert (heading.style.style_id, heading.style.font.name) == ("Titre1", "Georgia")
    section = file.sections[0]
    assert [p.text for p in section.header.paragraphs] == ["Department of Rivers", "DRAFT"]
    assert "Page" in section.footer.paragraphs[0].text
    assert "confidential" not in file.element.xml
    assert max(shape.width for shape in file.inline_shapes) <= Inches(6)
    assert max(map(int, file.element.xpath("//w:tblW/@w:w"))) <= Inches(6).twips + 10


@pytest.mark.parametrize("content", [b"", b"plain text", b"PK\x05\x06" + bytes(18)])
def test_a_file_that_is_not_words_is_refused_by_name(composed, content):
    document = composed("Text", {"word_template": {"name": "ours.doc", "content": content}})
    with pytest.raises(InputError, match=r"^ours\.doc: This is not a Word file"):
        to_bytes(document, "docx")


def test_word_is_not_asked_to_update_fields(every_block):
    with ZipFile(BytesIO(to_bytes(every_block(), "docx"))) as file:
        parts = b"".join(map(file.read, ("word/settings.xml", "word/document.xml")))
    assert b" TOC " in parts
    assert b"updateFields" not in parts
    assert b"w:dirty" not in parts

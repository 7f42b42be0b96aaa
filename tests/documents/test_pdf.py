"""PDFs are navigable, self-contained, and carry their result."""

import re
from dataclasses import replace
from io import BytesIO

import pypdf
import pytest
from PIL import Image

from reportgen.document.blocks import Caption, FigureBlock, Picture
from reportgen.storage import archive
from reportgen.writers import to_bytes
from runsize.errors import InputError
from runsize.result.storage import result_bytes


@pytest.fixture(scope="module")
def pdf(every_block):
    return pypdf.PdfReader(BytesIO(to_bytes(every_block(draft=True, paper="a4"), "pdf")))


def test_it_has_a_title_a_language_and_its_paper(pdf):
    assert (pdf.metadata.title, pdf.metadata.author) == ("Clear Creek", "The analyst")
    assert str(pdf.metadata.creation_date.date()) == "2030-02-03"
    assert pdf.root_object["/Lang"] == "en"
    assert {(round(p.mediabox.width), round(p.mediabox.height)) for p in pdf.pages} == {(595, 842)}


def test_bookmarks_and_contents_agree_on_the_pages(pdf):
    marks = [mark for mark in pdf.outline if not isinstance(mark, list)]
    assert [mark.title for mark in marks] == ["Results", "Appendix", "Sources"]
    for mark in marks:
        page = pdf.get_destination_page_number(mark) + 1
        assert re.search(rf"{mark.title}[. \n]+{page}\b", pdf.pages[0].extract_text())


def test_references_and_addresses_are_live_links(pdf):
    links = [link.get_object() for link in pdf.pages[0]["/Annots"]]
    assert {"table-2", "figure-1"} <= {link.get("/Dest") for link in links}
    assert [link["/A"]["/URI"] for link in links if "/A" in link] == ["https://example.org/salmon"]


def test_fonts_are_embedded(pdf):
    fonts = [font.get_object() for font in pdf.pages[0]["/Resources"]["/Font"].values()]
    assert fonts
    assert all("/FontFile2" in font["/DescendantFonts"][0]["/FontDescriptor"] for font in fonts)


def test_every_page_is_numbered_and_marked_and_a_long_table_repeats_its_heading(pdf):
    for number, page in enumerate(pdf.pages, 1):
        text = page.extract_text()
        assert f"Page {number} of {len(pdf.pages)}" in text
        assert "DRAFT" in text.replace(" ", "")
        assert ("Running Clear Creek" in text) == (number > 1)
        assert "Year Age" in text or "1,0" not in text


@pytest.mark.parametrize("styled", ["*end*", "`end`"])
def test_no_line_breaks_early_where_only_the_space_before_a_new_style_overflows(composed, styled):
    # Each i is as wide as a space, so one of these lines ends just at the margin.
    template = "{% for n in range(1, 30) %}{{ 'salmon ' * 13 ~ 'i' * n }} STYLED\n\n{% endfor %}"
    content = to_bytes(composed(template.replace("STYLED", styled)), "pdf")
    text = "\n".join(page.extract_text() for page in pypdf.PdfReader(BytesIO(content)).pages)
    assert [line.count("salmon") for line in text.splitlines() if "salmon" in line] == [13] * 29
    assert len(re.findall(r"i\s+end", text)) == 29


@pytest.mark.parametrize("mode", ["P", "RGB", "RGBA", "L"])
def test_a_picture_arrives_pixel_for_pixel(composed, mode):
    image = Image.radial_gradient("L").resize((40, 30)).convert("RGB")
    image.putpixel((3, 4), (200, 10, 10))
    image = image.quantize(60) if mode == "P" else image.convert(mode)
    png = BytesIO()
    image.save(png, "PNG")
    figure = FigureBlock(
        Picture(png.getvalue(), b"", 4, 3, ""), Caption("Figure", 1, "a", (), "Figure")
    )
    content = to_bytes(replace(composed(""), blocks=(figure,)), "pdf")
    (embedded,) = pypdf.PdfReader(BytesIO(content)).pages[0].images
    assert embedded.image.convert("RGB").tobytes() == image.convert("RGB").tobytes()


def test_a_stylesheet_can_fetch_no_file(composed, logo, tmp_path):
    picture, sheet = tmp_path / "private.png", tmp_path / "private.css"
    picture.write_bytes(logo.content)
    sheet.write_text('p::after { content: "private" }')
    css = f'@import "{sheet.as_uri()}"; p::before {{ content: "ours " url({picture.as_uri()}) }}'
    document = composed("Text", {"templates": {"styles/report.css": css}})
    (page,) = pypdf.PdfReader(BytesIO(to_bytes(document, "pdf"))).pages
    assert page.extract_text().split() == ["ours", "Text"]
    assert not page.images


@pytest.mark.parametrize("pdfa", [False, True])
def test_the_open_result_comes_back_whole(composed, totals_result, tmp_path, pdfa):
    path = tmp_path / "report.PDF"
    path.write_bytes(to_bytes(composed("A"), "pdf", result=result_bytes(totals_result), pdfa=pdfa))
    assert archive.open_result(path) == totals_result


def test_the_archival_form_declares_itself_and_its_attachment(composed):
    content = to_bytes(composed("{{ front('T') }}"), "pdf", result=b"{}", pdfa=True)
    root = pypdf.PdfReader(BytesIO(content)).root_object
    assert re.search(rb'part(>|=")3', root["/Metadata"].get_data())
    assert root["/OutputIntents"][0]["/S"] == "/GTS_PDFA1"
    assert root["/AF"][0]["/AFRelationship"] == "/Source"


def locked(content):
    writer, saved = pypdf.PdfWriter(BytesIO(content)), BytesIO()
    writer.encrypt("secret")
    writer.write(saved)
    return saved.getvalue()


@pytest.mark.parametrize(
    ("attached", "spoil", "words"),
    [
        (None, bytes, "no result.json attached"),
        (b"{}", lambda content: content[: len(content) // 2], "damaged or cut short"),
        (b"{}", lambda content: b"", "damaged or cut short"),
        (b"{}", locked, "password"),
        (b"[1]", bytes, "not a saved result"),
    ],
)
def test_a_pdf_without_a_usable_result_says_why(composed, tmp_path, attached, spoil, words):
    path = tmp_path / "old.pdf"
    path.write_bytes(spoil(to_bytes(composed("A"), "pdf", result=attached)))
    with pytest.raises(InputError, match=rf"old\.pdf: .*{words}"):
        archive.open_result(path)


def test_a_pdf_beyond_the_limit_is_refused_unread(tmp_path, monkeypatch):
    monkeypatch.setattr(archive, "MAX_PDF_BYTES", 10)
    (tmp_path / "big.pdf").write_bytes(bytes(11))
    with pytest.raises(InputError, match="this is larger"):
        archive.open_result(tmp_path / "big.pdf")

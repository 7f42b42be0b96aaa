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
from reportgen.writers.pdf import engine_for, load_weasyprint
from runsize.errors import InputError
from runsize.result.storage import result_bytes


@pytest.fixture(scope="module")
def pdf(every_block, printed):
    return pypdf.PdfReader(BytesIO(printed(every_block(draft=True, paper="a4"))))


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
    places = [link["/Dest"] for link in links if "/Dest" in link][-2:]
    for caption, place in zip(("Table 2.", "Figure 1."), places, strict=True):
        page = pdf.named_destinations[place].page if isinstance(place, str) else place[0]
        assert caption in " ".join(
            pdf.pages[pdf.get_page_number(page.get_object())].extract_text().split()
        )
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
def test_no_line_breaks_early_where_only_the_space_before_a_new_style_overflows(
    composed, printed, styled
):
    # Each i is as wide as a space, so one of these lines ends just at the margin.
    template = "{% for n in range(1, 30) %}{{ 'salmon ' * 13 ~ 'i' * n }} STYLED\n\n{% endfor %}"
    content = printed(composed(template.replace("STYLED", styled)))
    text = "\n".join(page.extract_text() for page in pypdf.PdfReader(BytesIO(content)).pages)
    assert [line.count("salmon") for line in text.splitlines() if "salmon" in line] == [13] * 29
    assert len(re.findall(r"i\s+end", text)) == 29


@pytest.mark.parametrize("mode", ["P", "RGB", "RGBA", "L"])
def test_a_picture_arrives_pixel_for_pixel(composed, printed, mode):
    image = Image.radial_gradient("L").resize((40, 30)).convert("RGB")
    image.putpixel((3, 4), (200, 10, 10))
    image = image.quantize(60) if mode == "P" else image.convert(mode)
    png = BytesIO()
    image.save(png, "PNG")
    figure = FigureBlock(
        Picture(png.getvalue(), b"", 4, 3, ""), Caption("Figure", 1, "a", (), "Figure")
    )
    content = printed(replace(composed(""), blocks=(figure,)))
    (embedded,) = pypdf.PdfReader(BytesIO(content)).pages[0].images
    assert embedded.image.convert("RGB").tobytes() == image.convert("RGB").tobytes()


@pytest.mark.skipif(not load_weasyprint(), reason="Pango is not installed")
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
def test_the_open_result_comes_back_whole(composed, printed, totals_result, tmp_path, pdfa):
    path = tmp_path / "report.PDF"
    path.write_bytes(printed(composed("A"), result=result_bytes(totals_result), pdfa=pdfa))
    assert archive.open_result(path) == totals_result


def test_the_archival_form_declares_itself_and_its_attachment(composed, printed):
    content = printed(composed("{{ front('T') }}"), result=b"{}", pdfa=True)
    root = pypdf.PdfReader(BytesIO(content)).root_object
    assert re.search(rb'part(>|=")3', root["/Metadata"].get_data())
    assert root["/OutputIntents"][0]["/S"] == "/GTS_PDFA1"
    assert root["/AF"][0]["/AFRelationship"] == "/Source"


def pages_of(content):
    return [page.extract_text() for page in pypdf.PdfReader(BytesIO(content)).pages]


def test_lists_keep_their_numbers_and_a_year_starts_no_list(composed, printed):
    text = "1. One\n\nText\n\n2. Two\n3. Three\n\nText\n\n2019. That was\n\n2021. So was"
    (page,) = pypdf.PdfReader(BytesIO(printed(composed(text)))).pages
    lines = page.extract_text(extraction_mode="layout")
    found = re.findall(r"(\d+)\.\s*(\w+)", lines)
    assert found == [("1", "One"), ("2", "Two"), ("3", "Three"), ("2019", "That"), ("2021", "So")]


def test_a_word_wider_than_the_page_wraps(composed, printed):
    (page,) = pages_of(printed(composed("m" * 150)))
    lengths = [line.count("m") for line in page.splitlines() if "mm" in line]
    # An m is 1,636/2,048 of 10.5 points wide, and a line is 468 points long.
    assert lengths == [55, 55, 40]


@pytest.mark.skipif(not load_weasyprint(), reason="Pango is not installed")
def test_both_engines_put_the_same_words_on_each_page(every_block):
    document = every_block()
    first, second = (
        [
            sorted(re.sub(r"[.\s]", "", page))
            for page in pages_of(to_bytes(document, "pdf", pdf_engine=e))
        ]
        for e in ("weasyprint", "typst")
    )
    assert first == second


@pytest.mark.skipif(not load_weasyprint(), reason="Pango is not installed")
def test_a_very_long_document_is_left_to_typst_unless_it_has_its_own_stylesheet(composed):
    pages = "{% for n in range(count) %}A page {{ page_break() }}{% endfor %}"
    own = {"templates": {"styles/report.css": "p { color: red }"}}
    assert engine_for(composed(pages, count=20), None) == "weasyprint"
    assert engine_for(composed(pages, count=40), None) == "typst"
    assert engine_for(composed(pages, own, count=40), None) == "weasyprint"


def test_typst_says_that_it_cannot_use_a_stylesheet(composed, caplog):
    to_bytes(composed("A"), "pdf", pdf_engine="typst")
    assert not caplog.text
    own = {"templates": {"styles/report.css": "p { color: red }"}}
    to_bytes(composed("A", own), "pdf", pdf_engine="typst")
    assert "styles/report.css needs WeasyPrint" in caplog.text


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
def test_a_pdf_without_a_usable_result_says_why(
    composed, printed, tmp_path, attached, spoil, words
):
    path = tmp_path / "old.pdf"
    path.write_bytes(spoil(printed(composed("A"), result=attached)))
    with pytest.raises(InputError, match=rf"old\.pdf: .*{words}"):
        archive.open_result(path)


def test_a_pdf_beyond_the_limit_is_refused_unread(tmp_path, monkeypatch):
    monkeypatch.setattr(archive, "MAX_PDF_BYTES", 10)
    (tmp_path / "big.pdf").write_bytes(bytes(11))
    with pytest.raises(InputError, match="this is larger"):
        archive.open_result(tmp_path / "big.pdf")

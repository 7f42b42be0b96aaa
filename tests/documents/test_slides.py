"""Slides say one thing each, in type that a room can read."""

import re
from dataclasses import replace
from io import BytesIO
from zipfile import ZipFile

import pptx
import pytest
from openxml_audit import OpenXmlValidator
from pptx.util import Pt

import reportgen
import runsize
from briefing_in_memory import briefing_files
from figure_marks import texts as figure_texts
from locations import AWKWARD, ROOT
from made_up import simulated_stock
from other_language import Lettering, users_texts
from pseudo_language import english_in, pseudo_language
from reportgen.figures.drawing.marks import Label
from reportgen.figures.drawing.sheet import ON_SCREEN, WIDTH
from reportgen.figures.registry import lay_out
from reportgen.language.language import ENGLISH
from reportgen.rendering.outlines import report_outline
from reportgen.rendering.slides import slides_bytes
from reportgen.writers import to_bytes
from runsize.errors import InputError
from runsize.schema.presentation import Attachment


def opened(content):
    return pptx.Presentation(BytesIO(content))


def titles(deck):
    return [slide.shapes.title.text for slide in deck.slides]


def texts(deck):
    parts = [part for slide in deck.slides for part in (slide, slide.notes_slide)]
    return ["".join(p.xpath(".//a:t/text()")) for s in parts for p in s.element.xpath(".//a:p")]


def assert_fit_to_show(deck):
    for slide in deck.slides:
        sizes = slide.element.xpath(".//a:r/a:rPr/@sz")
        assert len(sizes) == len(slide.element.xpath(".//a:r"))
        assert min(map(int, sizes)) >= 1400
        assert all(slide.element.xpath(".//p:pic//p:cNvPr/@descr"))
        assert all(shape.text_frame.text for shape in slide.placeholders)
        for shape in slide.shapes:
            assert 0 <= shape.left <= shape.left + shape.width <= deck.slide_width
            assert 0 <= shape.top <= shape.top + shape.height <= deck.slide_height - Pt(5)


@pytest.fixture(scope="module")
def saved(ensemble_result, tmp_path_factory):
    (path,) = reportgen.render(ensemble_result, tmp_path_factory.mktemp("slides"), formats="pptx")
    return path


def test_a_stock_s_slides_state_their_findings_in_order(saved, ensemble_result):
    deck, point = opened(saved.read_bytes()), round(ensemble_result.final.total.point, -2)
    wanted = [
        rf"is forecast at {point:,.0f}, \d+% below the 10-year mean",
        r"Of 25 past years, \d+ had more fish",
        "against a usual",
        r"Age \d makes up \d+%",
        "missing the goal of 12,000",
        r"Tested on \d+ past years",
        "includes the analyst’s judgement",
        "comes from an ensemble",
    ]
    assert saved.name == "slides.pptx"
    for pattern, title in zip(wanted, titles(deck), strict=True):
        assert re.search(pattern, title)
    assert all(slide.notes_slide.notes_text_frame.text for slide in deck.slides)
    assert_fit_to_show(deck)
    assert OpenXmlValidator().validate(saved).errors == []


def test_the_table_is_a_real_one(saved, ensemble_result):
    (table,) = (s.table for s in opened(saved.read_bytes()).slides[3].shapes if s.has_table)
    name, point, *_ = (cell.text for cell in list(table.rows)[-1].cells)
    assert (table.first_row, name) == (True, "Total")
    assert point == f"{ensemble_result.final.total.point:,.0f}"


def test_the_bytes_repeat(saved, ensemble_result):
    assert slides_bytes(ensemble_result, ENGLISH) == saved.read_bytes()


def test_the_lettering_of_figures_is_at_least_14_points(ensemble_result):
    requests = report_outline(ensemble_result, "slides/stock").requests
    before = ON_SCREEN.set(True)
    sheets = [lay_out(each.name, each.subject, **each.options) for each in requests]
    ON_SCREEN.reset(before)
    assert all(map(figure_texts, sheets))
    sizes = [m.font.size for sheet in sheets for m in sheet.marks() if isinstance(m, Label)]
    assert min(sizes) * 880 / WIDTH >= 14


@pytest.mark.parametrize("name", ["eight-years", "true-zeros", "markup-in-stock-name"])
def test_awkward_stocks_get_slides(name, tmp_path):
    result = runsize.forecast(runsize.read_stock(AWKWARD / f"{name}.csv"), "naive")
    deck = opened(reportgen.render(result, tmp_path, formats="pptx")[0].read_bytes())
    assert result.stock.name in titles(deck)[0]
    assert_fit_to_show(deck)


@pytest.mark.parametrize(
    "path", sorted(ROOT.glob("tests/data/results/1-*.json")), ids=lambda p: p.stem
)
def test_results_of_release_1_get_slides(path, tmp_path):
    (written,) = reportgen.render(runsize.load_result(path), tmp_path, formats="pptx")
    assert_fit_to_show(opened(written.read_bytes()))


@pytest.fixture(scope="module")
def three():
    stocks = (replace(simulated_stock(n), name=name) for n, name in enumerate("ABC", 1))
    return [runsize.forecast(stock, "naive", goal=9000) for stock in stocks]


def test_a_briefing_has_its_answer_its_table_and_a_slide_for_each_stock(three):
    files = briefing_files(three, groups=["Coast"] * 3, formats=["pptx"])
    deck = opened(files["slides.pptx"])
    assert titles(deck)[0].startswith("Coast: the ")
    assert [title[0] for title in titles(deck)[-3:]] == ["A", "B", "C"]
    assert any(shape.has_table for shape in deck.slides[2].shapes)
    assert_fit_to_show(deck)


def test_slides_have_no_english_but_through_the_language(ensemble_result, three):
    language, gallery = pseudo_language(), Lettering()
    document = report_outline(ensemble_result, "slides/stock", language).document(gallery)
    files = briefing_files(three, groups=["Coast"] * 3, formats=["pptx"], language=language)
    shown = texts(opened(to_bytes(document, "pptx"))) + texts(opened(files["slides.pptx"]))
    own = ["Coast", *users_texts(ensemble_result), *users_texts(three[0])[1:]]
    assert english_in(shown, own) == []


def test_what_does_not_fit_goes_on_to_another_slide_and_nothing_is_lost(composed):
    template = "# Long\n{{ table('t', grid(45, 13)) }}\n# Points\n"
    template += "{% for n in range(40) %}\n- Point {{ n }}.\n{% endfor %}"
    deck = opened(to_bytes(composed(template), "pptx"))
    shown = texts(deck)
    assert titles(deck)[:2] == ["Long", "Long, continued"]
    assert len({text for text in shown if re.fullmatch(r"1,\d{3},\d{3}", text)}) == 45 * 12
    assert [text for text in shown if "Point " in text] == [f"Point {n}." for n in range(40)]
    assert_fit_to_show(deck)


def agency_template(layouts=None):
    """python-pptx's own 4:3 template, with a slide in it, as a .potx."""
    deck, saved, retyped = pptx.Presentation(), BytesIO(), BytesIO()
    deck.slides.add_slide(deck.slide_layouts[0]).shapes.title.text = "Last year's secret"
    for layout in list(deck.slide_layouts)[layouts:] if layouts else ():
        deck.slide_layouts.remove(layout)
    deck.save(saved)
    with ZipFile(saved) as source, ZipFile(retyped, "w") as target:
        for name in source.namelist():
            target.writestr(name, source.read(name).replace(b"presentation.main", b"template.main"))
    return Attachment(name="agency.potx", content=retyped.getvalue())


def test_an_agency_s_template_gives_the_look_and_none_of_its_slides(every_block, tmp_path):
    content = to_bytes(every_block(powerpoint_template=agency_template(), draft=True), "pptx")
    deck = opened(content)
    assert (deck.slide_width, deck.slides[0].slide_layout.name) == (Pt(720), "Title and Content")
    assert any("DRAFT" in text for text in texts(deck))
    with ZipFile(BytesIO(content)) as file:
        assert not any(b"secret" in file.read(name) for name in file.namelist())
    assert_fit_to_show(deck)
    (tmp_path / "slides.pptx").write_bytes(content)
    assert OpenXmlValidator().validate(tmp_path / "slides.pptx").errors == []


@pytest.mark.parametrize(
    ("template", "words"),
    [
        (lambda: Attachment(name="agency.potx", content=b"text"), "not a PowerPoint file"),
        (lambda: agency_template(layouts=1), "no layout with a title and one place"),
    ],
)
def test_an_unusable_template_is_explained(composed, template, words):
    with pytest.raises(InputError, match=rf"agency\.potx: .*{words}"):
        to_bytes(composed("# A\nB", {"powerpoint_template": template()}), "pptx")

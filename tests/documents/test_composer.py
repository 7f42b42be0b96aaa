"""Templates become numbered blocks, and values never become markup."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from reportgen.document.blocks import Box, Code, Heading, PageBreak, Paragraph, Span, plain
from reportgen.document.library import read_overrides
from runsize.errors import InputError

MARKUP = "1. =1+1 <b>Rivière</b> & *Nisg̱a’a* {{ 7*7 }} | ![a](b.png) `x` &amp; \\ <sub> # 鮭"


def test_markdown_becomes_typed_blocks(composed):
    heading, paragraph, listed = composed("## Run\nA **big**\n*run*, R<sup>2</sup>.\n\n3. x").blocks
    assert heading == Heading(2, (Span("Run"),), 1)
    assert paragraph.text == (
        *(Span("A "), Span("big", bold=True), Span(" "), Span("run", italic=True)),
        *(Span(", R"), Span("2", script="sup"), Span(".")),
    )
    assert (listed.start, listed.items) == (3, ((Paragraph((Span("x"),)),),))


def test_a_markdown_table_keeps_its_alignment_and_a_value_cannot_add_a_column(composed):
    (block,) = composed("| a | b |\n|---|--:|\n| {{ v }} | 2 |", v="x | y").blocks
    assert block.table.align == ("left", "right")
    assert [cell.text for cell in block.table.rows[0].cells] == ["x | y", "2"]


@pytest.mark.parametrize(
    "template",
    [
        "{{ v }}",
        "{{ v|safe }}",
        "{% macro m(x) %}{{ x }}{% endmacro %}{{ m(v) }}",
        "{% set s %}{{ v }}{% endset %}{{ s }}",
        "{% macro m() %}{% endmacro %}{{ m() ~ v }}",
        "{% macro m() %}{% endmacro %}{{ [m(), v]|join }}",
        "{{ '{}'.format(v) }}",
    ],
)
def test_a_value_is_literal_however_it_reaches_the_page(composed, template):
    assert composed(template, v=MARKUP).blocks == (Paragraph((Span(MARKUP),)),)


@settings(derandomize=True, deadline=None, max_examples=60)
@given(
    st.text(
        st.sampled_from("*_`[]()<>&#|!\\-1. \n\t\0{}%aé\U000f002a") | st.characters(codec="utf-8")
    )
)
def test_any_text_comes_out_letter_for_letter(composed, text):
    paragraph, code = composed("**a{{ v }}z**\n```\n{{ v }}\n```", v=text).blocks
    assert paragraph == Paragraph((Span(f"a{text}z", bold=True),))
    assert code == Code(text)


def test_tables_are_numbered_in_reading_order_and_references_point_both_ways(composed):
    document = composed(
        "{% set late %}{% call table('b', grid(1, 2)) %}B{% endcall %}{% endset %}"
        "{{ ref('b') }}{% call box('note') %}{% call table('a', grid(1, 2)) %}A{% endcall %}"
        "{% endcall %}{{ table('bare', grid(1, 2)) }}{{ late }}{{ ref('a') }}"
    )
    assert [(c.label, c.number) for c in document.captions()] == [("a", 1), ("b", 2)]
    assert document.blocks[0].text == (Span("Table\xa02", target="b"),)
    assert document.blocks[-1].text == (Span("Table\xa01", target="a"),)


def test_the_analysts_paragraphs_are_markdown_but_not_templates_html_or_images(composed):
    text = "**Low** water {{ 7*7 }} <i>x</i> ![a](b.png) [f](file:///a)\n\n```\nunclosed"
    look = {"paragraphs": {"summary": text}}
    first, _, after = composed("{{ paragraphs('summary') }}\n# After", look).blocks
    assert first.text[0] == Span("Low", bold=True)
    assert plain(first.text) == "Low water {{ 7*7 }} <i>x</i> ![a](b.png) [f](file:///a)"
    assert isinstance(after, Heading)


def test_sections_are_on_unless_switched_off(composed):
    template = "{{ section('a') }} {{ section('b') }} {{ section('c', default=False) }}"
    (paragraph,) = composed(template, {"sections": {"b": False}}).blocks
    assert plain(paragraph.text) == "True False False"


def test_empty_boxes_and_pages_are_dropped(composed):
    page = "{{ page_break() }}"
    document = composed(
        f"{page}a{page}{{% call box('note', 'T') %}} {{% endcall %}}{page}> b{page}"
    )
    assert [type(block) for block in document.blocks] == [Paragraph, PageBreak, Box]


def test_the_title_block_gives_the_properties(composed):
    look = {"authors": ("A", "B"), "agency": "Board"}
    document = composed("{% set t %}Nass: 2030{% endset %}{{ front(t, 'Full') }}", look)
    assert (document.title, document.header, document.author) == ("Nass: 2030",) * 2 + ("A, B",)
    assert document.blocks[0].byline == "A and B · 3 February 2030"


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("{% if %}", "cannot be read"),
        ("{{ 1|nonsense }}", "nonsense"),
        ("{{ sectoin('a') }}", "Did you mean “section”"),
        ("{{ 1 / 0 }}", "division by zero"),
        ("{{ ref('gone') }}", "“gone”"),
        ("{{ box('sidebar') }}", "tutorial, note"),
        ("{{ table('a', [1]) }}", "tables.measures"),
        ("{{ figure('a', 'histroy', none) }}", "histroy"),
        ("{% include 'prat.md.j2' %}", "Did you mean “part.md.j2”"),
        ("{% for _ in 'ab' %}{% call table('a', grid(1, 2)) %}A{% endcall %}{% endfor %}", "twice"),
    ],
)
def test_an_error_names_the_template_and_the_line(composed, line, words):
    with pytest.raises(InputError, match=words) as caught:
        composed("{% include 'part.md.j2' %}", {"templates": {"part.md.j2": f"One\n\n{line}\n"}})
    assert str(caught.value).startswith("part.md.j2: line 3: ")


def test_a_logo_that_is_no_picture_is_refused_by_name(composed):
    with pytest.raises(InputError, match=r"^crest\.svg: The logo cannot be read"):
        composed("{{ front('T') }}", {"logo": {"name": "crest.svg", "content": b"<svg/>"}})


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_overrides_are_read_in_any_encoding_that_notepad_saves(tmp_path, encoding):
    (tmp_path / "sections").mkdir()
    (tmp_path / "sections" / "ours.md.j2").write_bytes("Rivière\r\n".encode(encoding))
    assert read_overrides(tmp_path) == {"sections/ours.md.j2": "Rivière\n"}


@pytest.mark.parametrize("name", ["full_report.md.j2", "full-reprt.md.j2", "full-report.j2"])
def test_a_misnamed_override_is_not_silently_ignored(tmp_path, name):
    (tmp_path / name).write_text("Ours")
    with pytest.raises(InputError, match=r"To override “full-report\.md\.j2”"):
        read_overrides(tmp_path)

"""In every format, text stays text and numbers stay numbers."""

import re
from collections import Counter
from io import BytesIO

import openpyxl
import pytest

from reportgen.document.blocks import Cell, Row, Table
from reportgen.writers import to_bytes
from reportgen.writers.xlsx import xlsx_bytes

NAME = '=1+1 <b>Rivière</b> & *x* {{ 7*7 }} "Кета" ]]> #pi $x$ // \\ -- ~'
EVERYWHERE = """\
{{ front(v, v) }}{{ key_figures([(1, v)]) }}{{ facts([("a", v)]) }}
# {{ v }}
{{ v }}
{% call box("note", v) %}- {{ v }}{% endcall %}
{% call table(v, cells) %}{{ v }}{% endcall %}
"""


def column_of(*cells, heading="h", footnote=""):
    return Table((Row((Cell(heading),)),), tuple(Row((c,)) for c in cells), ("left",), footnote)


def everywhere(composed, text):
    table = column_of(Cell(text), heading=text, footnote=text)
    return composed(EVERYWHERE, v=text, cells=table)


def workbook(document):
    return openpyxl.load_workbook(BytesIO(xlsx_bytes([document], {})))


@pytest.mark.parametrize("format", ["docx", "html", "pdf", "pdf by typst"])
def test_markup_in_a_name_is_shown_as_typed(composed, shown, format):
    text = "".join(shown(everywhere(composed, NAME), format).split())
    assert text.count("".join(NAME.split())) == 12


@pytest.mark.parametrize("format", ["docx", "html"])
def test_line_breaks_and_spaces_are_kept_and_control_characters_are_shown(composed, shown, format):
    text = shown(everywhere(composed, "a\r\nb  鮭\0c\x1b"), format)
    assert text.count("a\nb  鮭␀c␛") == 12


def test_word_and_pdf_hold_the_same_numbers(every_block, shown, engine):
    formats = "docx", f"pdf by {engine}"
    document = every_block()
    word, pdf = (Counter(re.findall(r"\d+,[\d,]*\d", shown(document, f))) for f in formats)
    assert word == pdf
    assert len(word) == 45 * 12 + 2


def test_html_is_one_file_that_can_load_nothing(every_block):
    css = "</style><script>alert(1)</script>"
    html = to_bytes(every_block(templates={"styles/report.css": css}), "html").decode()
    assert re.findall(r'src="(.{15})', html) == ["data:image/png;"] * 2
    assert "<script" not in html
    assert "default-src 'none'" in html


@pytest.mark.parametrize("text", [NAME, "+1", "-A1", "@SUM(A1)", "#N/A", "1.2"])
def test_text_in_a_workbook_is_never_a_formula_or_a_number(composed, text):
    book = workbook(everywhere(composed, text))
    cells = [cell for sheet in book for row in sheet for cell in row if cell.value is not None]
    assert {cell.data_type for cell in cells} == {"s"}
    assert [cell.value for cell in cells].count(text) == 4


@pytest.mark.parametrize(
    ("cell", "value", "number_format"),
    [
        (Cell("1,235", 1234.56), 1234.56, "#,##0"),
        (Cell("2018", 2018), 2018, "0"),
        (Cell("−0.66", -0.6612), -0.6612, "0.00"),
        (Cell("12.3%", 0.1234), 0.1234, "0.0%"),
        (Cell(">100,000%", 250_000), 250_000, "#,##0%"),
        (Cell("1.2e-07", 1.23e-7), 1.23e-7, "General"),
        (Cell("<0.1%", 0.0004), 0.0004, "0.0%"),
        (Cell("+5%", 0.05), 0.05, "+0%;-0%;0%"),
        (Cell("–"), "–", "General"),
    ],
)
def test_a_workbook_holds_unrounded_numbers_shown_as_in_the_report(
    composed, cell, value, number_format
):
    document = composed("{% call table('t', t) %}C{% endcall %}", t=column_of(cell))
    written = workbook(document)["T1 t"]["A4"]
    assert (written.value, written.number_format) == (pytest.approx(value), number_format)


def test_sheet_names_are_ones_that_excel_accepts(composed):
    template = "{% for n in (1, 2) %}{{ table('', grid(n, 2)) }}{% endfor %}"
    template += "{% call table('arima:a/b[c]*?' * 5, grid(3, 2)) %}C{% endcall %}"
    names = workbook(composed(template)).sheetnames
    assert len(set(names)) == 4
    assert all(re.fullmatch(r"[\w ]{1,31}", name) for name in names)

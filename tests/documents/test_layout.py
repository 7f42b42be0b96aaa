"""Tables fit across the page, and figures are arranged to fill it."""

from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from reportgen.document import blocks
from reportgen.document.blocks import Cell, Row, Span, Table
from reportgen.layout import typeface
from reportgen.layout.columns import PADDING, fit
from reportgen.layout.pages import Pages

ROOM, HEIGHT = 468, 660


def test_digits_are_as_wide_as_calibris():
    # Calibri's digits are 1038 units of 2048.
    assert typeface.width("2018", 10) == pytest.approx(40 * 1038 / 2048)


def test_a_wide_table_first_shrinks_and_then_splits(grid):
    (roomy,), (tight,), split = (fit(grid(3, columns)) for columns in (5, 11, 30))
    assert tight.size < roomy.size
    assert len(split) > 1
    assert [part.table.footnote for part in split] == [""] * (len(split) - 1) + ["A footnote."]


@pytest.mark.parametrize("columns", [2, 9, 10, 11, 12, 13, 25, 42])
def test_every_number_appears_once_on_one_line_beside_its_year(grid, columns):
    table = grid(2, columns)
    parts = fit(table)
    assert [c for part in parts for c in part.table.rows[1].cells[1:]] == [*table.rows[1].cells[1:]]
    for part in parts:
        assert sum(part.widths) <= ROOM + 1e-6
        assert part.table.rows[1].cells[0].text == "1951"
        for cell, width in zip(part.table.rows[1].cells, part.widths, strict=True):
            assert typeface.width(cell.text, part.size, bold=True) <= width - 2 * PADDING


def test_a_split_keeps_spanning_headings_over_their_columns(grid):
    table = grid(1, 22)
    spanners = Row((Cell(), *(Cell(f"Group {n}", span=3) for n in range(7))))
    parts = fit(replace(table, header=(spanners, *table.header)))
    assert len(parts) > 1
    assert [cell for part in parts for cell in part.table.header[0].cells[1:]] == [
        *spanners.cells[1:]
    ]


@settings(derandomize=True, deadline=None, max_examples=100)
@given(
    st.lists(
        st.tuples(st.integers(0, 150), st.sampled_from(["W", "1", "ab "])), min_size=1, max_size=20
    ),
    st.sampled_from(["left", "right"]),
)
def test_no_table_runs_off_the_page(cells, side):
    row = Row(tuple(Cell(piece * count) for count, piece in cells))
    for part in fit(Table((row,), (row,), (side,) * len(cells))):
        assert sum(part.widths) <= ROOM + 1e-6
        assert min(part.widths) > 2 * PADDING


def figure(number, points):
    picture = blocks.Picture(b"", b"", 6.5, points / 72, "")
    return blocks.FigureBlock(picture, blocks.Caption("Figure", number, str(number), (), "Figure"))


def lines(count):
    """A paragraph of 14 points a line."""
    return blocks.Paragraph((Span("\n".join(["line"] * count)),))


@pytest.fixture
def paged(composed):
    return lambda *content: Pages(replace(composed(""), blocks=content), ROOM, HEIGHT)


def test_a_figure_that_nearly_fits_is_shrunk_a_little(paged):
    pages = paged(lines(20), figure(1, 365))
    picture = pages.document.blocks[1].picture
    assert pages.count == 1
    assert 0.9 * 6.5 < picture.width < 6.5
    assert picture.width / picture.height == pytest.approx(6.5 * 72 / 365)


def test_text_fills_the_gap_that_a_tall_figure_leaves_but_no_heading_passes_it(paged):
    heading = blocks.Heading(2, (Span("Next"),), 1)
    first, tall, second, third = lines(25), figure(1, 500), lines(5), lines(2)
    pages = paged(first, tall, second, heading, third)
    assert pages.document.blocks == (first, second, tall, heading, third)
    assert pages.of_headings() == {1: 2}


def test_a_figure_is_shrunk_to_save_a_last_page_of_a_few_lines(paged):
    assert paged(lines(20), figure(1, 300), lines(6)).count == 1


def test_a_figure_keeps_its_size_where_shrinking_it_gains_nothing(paged):
    pages = paged(lines(20), figure(1, 300), lines(30))
    assert pages.document.blocks[1].picture.width == 6.5


def test_a_heading_and_its_one_line_go_with_the_figure_that_they_introduce(paged):
    heading = blocks.Heading(2, (Span("Next"),), 1)
    assert paged(lines(38), heading, lines(1), figure(1, 400)).of_headings() == {1: 2}


def test_a_line_that_points_to_a_figure_goes_to_that_figure_s_page(paged):
    pointer = blocks.Paragraph((Span("Figure 1", target="1"),))
    _, placed, _ = paged(lines(38), pointer, figure(1, 400)).document.blocks
    assert placed.leads
    assert not paged(lines(38), pointer, figure(2, 400)).document.blocks[1].leads


def test_the_last_notes_go_with_a_closing_section_that_would_be_alone(paged):
    notes, closing = (blocks.Heading(1, (Span("Next"),), anchor) for anchor in (1, 2))
    pages = paged(lines(38), notes, blocks.ItemList(((lines(2),),)), closing, lines(3))
    assert pages.of_headings() == {1: 2, 2: 2}


def test_no_heading_is_left_just_room_for_itself_on_the_first_page(paged):
    heading = blocks.Heading(2, (Span("Next"),), 1)
    pages = paged(lines(25), figure(1, 230), heading, lines(2), lines(30))
    assert pages.of_headings() == {1: 1}


def test_a_short_table_is_not_cut_to_fill_a_third_of_a_page(paged, grid):
    table = blocks.TableBlock(grid(18, 4))
    assert paged(lines(31), table, lines(20)).document.blocks[1].keep_whole


@pytest.mark.parametrize("keep_whole", [True, False])
def test_a_long_table_breaks_only_between_its_groups(grid, keep_whole):
    table = grid(12, 4)
    rows = (Row((Cell("Age"),), "group"), *table.rows) * 4
    (part,) = fit(replace(table, rows=rows))
    holds = part.holds_next(keep_whole)
    assert [n for n, held in enumerate(holds, 1) if not held] == [13, 26, 39]


def test_a_heading_goes_to_the_page_of_what_follows_it(paged):
    heading = blocks.Heading(2, (Span("Next"),), 1)
    assert paged(lines(44), heading, lines(5)).of_headings() == {1: 2}
    assert paged(lines(42), heading, lines(5)).of_headings() == {1: 1}

"""Tables, and the other blocks that Word lays out as tables."""

from collections.abc import Iterator

from reportgen.document.blocks import Facts, Row
from reportgen.layout import panels
from reportgen.layout.columns import GUTTER, SIZES, Part
from reportgen.layout.look import GREY, NAVY, SLATE, TEAL, TINT
from reportgen.writers.word import markup
from reportgen.writers.word.markup import BOLD, KEEP_NEXT, border, paragraph, run, twips, value

GAP = paragraph("TableGap")
"""Word has no space after a table, and joins two tables that touch."""


def data_table(part: Part, title: str, keep_whole: bool) -> str:
    table = part.table
    holds = part.holds_next(keep_whole)
    rows = [markup.row(_headings(part, index), heading=True) for index in range(len(table.header))]
    rows += [
        markup.row(_cells(part, row, held)) for row, held in zip(table.rows, holds, strict=True)
    ]
    below = paragraph("TableNote", run(table.footnote)) if table.footnote else GAP
    return markup.table("ReportTable", part.widths, rows or [_empty_row(part)], title) + below


def _empty_row(part: Part) -> str:
    return markup.row(markup.cell(width, GAP) for width in part.widths)


def _headings(part: Part, index: int) -> Iterator[str]:
    last = index == len(part.table.header) - 1
    for cell, align, width, gutter in part.placed(part.table.header[index]):
        spanner = cell.span > 1 and bool(cell.text)
        rules = border("top", 0, "") if index else ""
        rules += border("bottom", 0.75 * last, NAVY)
        properties = f"<w:tcBorders>{rules}</w:tcBorders>{value('vAlign', 'bottom')}"
        # Under the words and not the cell, so that neighbouring rules do not join.
        underline = f"<w:pBdr>{border('bottom', 0.5, GREY)}</w:pBdr>" * (spanner and not last)
        layout = underline + _indent(gutter) + value("jc", align) + _mark(part)
        content = paragraph("TableHeading", run(cell.text, _size(part)), layout)
        yield markup.cell(width, content, _span(cell.span) + properties)


def _cells(part: Part, row: Row, held: bool) -> Iterator[str]:
    properties = {
        "best": f'<w:shd w:val="clear" w:color="auto" w:fill="{TINT}"/>',
        "total": f"<w:tcBorders>{border('top', 0.5, SLATE)}</w:tcBorders>",
    }.get(row.emphasis or "", "")
    colour = value("color", TEAL) if row.emphasis == "group" else ""
    for cell, align, width, gutter in part.placed(row):
        weight = BOLD if row.emphasis or cell.strong else ""
        centred = value("jc", align) if align == "center" else ""
        content = paragraph(
            "TableNumber" if align == "right" else "TableText",
            run(cell.text, weight + colour + _size(part)),
            KEEP_NEXT * held + _indent(gutter) + centred + _mark(part),
        )
        yield markup.cell(width, content, _span(cell.span) + properties)


def _span(columns: int) -> str:
    return value("gridSpan", columns) if columns > 1 else ""


def _indent(gutter: bool) -> str:
    return f'<w:ind w:left="{twips(GUTTER)}"/>' if gutter else ""


def _size(part: Part) -> str:
    return markup.size(part.size) if part.size != SIZES[0] else ""


def _mark(part: Part) -> str:
    """An empty cell is as tall as its paragraph mark."""
    return f"<w:rPr>{_size(part)}</w:rPr>" if _size(part) else ""


def key_row(size: int, row: panels.KeyRow) -> str:
    cells = (
        markup.cell(
            width,
            paragraph("KeyFigure", run(number, markup.size(size)))
            + paragraph("KeyLabel", run(label)),
        )
        for number, label, width in row
    )
    return markup.table("KeyFigures", (width for *_, width in row), [markup.row(cells)]) + GAP


def facts_table(facts: Facts, room: float) -> str:
    widths = panels.fact_widths(facts, room)
    rows = []
    for number, (name, fact) in enumerate(facts.items, 1):
        held = KEEP_NEXT * (facts.leads or (panels.is_brief(facts) and number < len(facts.items)))
        runs = run(name, BOLD + value("color", NAVY)), run(fact)
        texts = (paragraph("TableText", text, held) for text in runs)
        rows.append(markup.row(map(markup.cell, widths, texts)))
    return markup.table("ReportFacts", widths, rows) + paragraph(
        "TableGap", properties=KEEP_NEXT * facts.leads
    )

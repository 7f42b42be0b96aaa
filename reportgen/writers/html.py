"""A Document as one HTML file. The PDF is printed from the same markup."""

import re
from base64 import b64encode
from collections.abc import Callable, Iterable
from dataclasses import replace

from reportgen.document import blocks, fonts
from reportgen.document.blocks import Block, Caption, Document, Picture, Row, Span, Table, Text
from reportgen.layout import panels
from reportgen.layout.columns import Part, fit
from reportgen.layout.heights import is_short
from reportgen.layout.look import TEXT_WIDTH
from reportgen.writers.characters import escape, one_line

# An overridden stylesheet must not make a reader's browser fetch anything.
_POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'"

Words = Callable[..., str]
"""It takes what `words_markup` does."""


def data_address(picture: Picture) -> str:
    return f"data:image/png;base64,{b64encode(picture.png).decode()}"


def words_markup(text: str, usual: fonts.Family = fonts.TEXT) -> str:
    """HTML folds white space. It is kept only where needed, since that upsets line breaking."""
    html = escape(text).replace("\n", "<br>")
    return f'<span class="spaced">{html}</span>' if "  " in text or "\t" in text else html


def html_bytes(document: Document) -> bytes:
    return html_page(document, data_address).encode()


def html_page(
    document: Document, address: Callable[[Picture], str], words: Words = words_markup
) -> str:
    """`address` says where a picture is, and `words` marks up plain text."""
    properties = {
        "viewport": "width=device-width, initial-scale=1",
        "author": document.author,
        "description": document.subject,
        "generator": "reportgen",
        "keywords": "reportgen",
        "dcterms.created": f"{document.date}T00:00:00Z",
        "dcterms.modified": f"{document.date}T00:00:00Z",
    }
    meta = "".join(
        f'<meta name="{name}" content="{escape(one_line(content))}">\n'
        for name, content in properties.items()
        if content
    )
    css = document.stylesheet.replace("<", "\\3c ")
    page, of = map(escape, document.page_words)
    texts = {"header": document.header, "footer": document.agency}
    running = "".join(
        f'<span class="{name}">{words(one_line(text))}</span>' for name, text in texts.items()
    )
    draft = f'<p class="draft">{escape(document.draft_mark)}</p>' if document.draft else ""
    body = _Body(document, address, words).markup(document.blocks)
    return (
        f'<!DOCTYPE html>\n<html lang="{document.language.code}">\n<head>\n<meta charset="utf-8">\n'
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">\n{meta}'
        f"<title>{escape(document.file_title)}</title>\n<style>\n{css}</style>\n</head>\n"
        f'<body class="{document.paper}">\n'
        f'<div class="running" data-page="{page}" data-of="{of}">{running}</div>{draft}\n'
        f"<main>\n{body}</main>\n</body>\n</html>\n"
    )


class _Body:
    def __init__(self, document: Document, address: Callable[[Picture], str], words: Words) -> None:
        self._words = words
        self._document = document
        self._address = address
        self._ids = {caption.label: caption.id for caption in document.captions()}

    def markup(self, content: Iterable[Block], room: float = TEXT_WIDTH) -> str:
        return "".join(self._block(block, room) + "\n" for block in content)

    def _block(self, block: Block, room: float) -> str:
        match block:
            case blocks.Heading(level, text, anchor):
                return f'<h{level} id="section-{anchor}">{self._text(text)}</h{level}>'
            case blocks.Paragraph(text, leads):
                return f"<p{_classes(leads and 'lead')}>{self._text(text)}</p>"
            case blocks.Code(code):
                return f"<pre>\n{self._words(code, fonts.CODE)}</pre>"
            case blocks.ItemList(items, start, leads):
                inner = room - panels.LIST_INDENT
                listed = "".join(f"<li><div>{self.markup(i, inner)}</div></li>" for i in items)
                tag, first = "ul", ""
                if start is not None:
                    # WeasyPrint reads the counter, and not the attribute.
                    counter = f"counter-reset:list-item {start - 1}"
                    tag, first = "ol", f' start="{start}" style="{counter}"'
                return f"<{tag}{first}{_classes(leads and 'lead')}>{listed}</{tag}>"
            case blocks.Box(kind, title, inside):
                heading = f'<p class="box-title">{self._words(title)}</p>' if title else ""
                content = self.markup(inside, room - 2 * panels.BOX_PADDING)
                classes = _classes(kind, is_short(block, room) and "whole")
                return f"<aside{classes}>{heading}{content}</aside>"
            case blocks.TableBlock():
                parts = enumerate(fit(block.table, room))
                return "".join(self._table(part, block, index > 0) for index, part in parts)
            case blocks.FigureBlock(picture, caption):
                image = self._image(replace(picture.within(room), alt=picture.alt or caption.name))
                below = f"<figcaption>{self._caption(caption)}</figcaption>"
                return f'<figure id="{caption.id}">{image}{below}</figure>'
            case blocks.KeyFigures():
                return "".join(self._key_row(*row) for row in panels.key_rows(block, room))
            case blocks.Facts():
                return self._facts(block, room)
            case blocks.Front():
                return self._front(block)
            case blocks.Contents():
                return self._contents(block)
            case blocks.PageBreak():
                return '<div class="page-break"></div>'

    def _text(self, text: Text) -> str:
        """A space that ends a run is set apart from it. If only that space overflowed the line,
        WeasyPrint would break after the line's first word.
        """
        return "".join(
            self._span(replace(span, text=span.text[:-1])) + "<span> </span>"
            if re.search("[^ ] $", span.text)
            else self._span(span)
            for span in text
        )

    def _span(self, span: Span) -> str:
        html = self._words(span.text, span.family)
        tags = (span.code and "code", span.script, span.italic and "em", span.bold and "strong")
        for tag in filter(None, tags):
            html = f"<{tag}>{html}</{tag}>"
        href = span.link if span.target is None else f"#{self._ids[span.target]}"
        return f'<a href="{escape(href)}">{html}</a>' if href else html

    def _image(self, picture: Picture) -> str:
        size = f"width:{picture.width:.3f}in;height:{picture.height:.3f}in"
        return f'<img src="{self._address(picture)}" alt="{escape(picture.alt)}" style="{size}">'

    def _caption(self, caption: Caption) -> str:
        return f"<b>{caption.name}.</b> {self._text(caption.text)}"

    def _table(self, part: Part, block: blocks.TableBlock, continued: bool) -> str:
        above, caption = "", block.caption
        if caption and continued:
            words = self._words(self._document.continued)
            above = f'<p class="caption"><b>{caption.name}</b>{words}</p>'
        elif caption:
            above = f'<p class="caption" id="{caption.id}">{self._caption(caption)}</p>'
        style = f"font-size:{part.size:g}pt;width:{sum(part.widths):.1f}pt"
        holds = part.holds_next(block.keep_whole)
        whole = all(holds[:-1])
        rows = self._rows(part, [False] * len(holds) if whole else holds)
        return (
            f'<div class="exhibit{" whole" if whole else ""}">{above}'
            f'<table class="data" style="{style}">{_columns(part.widths)}{rows}</table>'
            f"{self._note(part.table)}</div>"
        )

    def _front(self, front: blocks.Front) -> str:
        def line(name: str, text: str) -> str:
            return f'<p class="{name}">{self._words(text)}</p>' if text else ""

        masthead = line("agency", front.agency) + line("contact", front.contact)
        logo = self._image(front.logo) if front.logo else ""
        if masthead or logo:
            masthead = f'<div class="masthead"><div>{masthead}</div><div>{logo}</div></div>'
        titles = line("title", front.title) + line("subtitle", front.subtitle)
        byline = line("byline", front.byline)
        return f'<header class="{front.style}">{masthead}{titles}{byline}</header>'

    def _contents(self, contents: blocks.Contents) -> str:
        entries = "".join(
            f'<a class="level-{heading.level}" href="#section-{heading.anchor}">'
            f"{self._words(blocks.plain(heading.text))}</a>"
            for heading in self._document.headings(contents.depth)
        )
        title = (
            f'<p class="contents-title">{self._words(contents.title)}</p>' if contents.title else ""
        )
        return f"<nav>{title}{entries}</nav>"

    def _rows(self, part: Part, holds: list[bool]) -> str:
        head = "".join(self._row(part, row, "th", False) for row in part.table.header)
        rows = zip(part.table.rows, holds, strict=True)
        body = "".join(self._row(part, row, "td", held) for row, held in rows)
        return f"<thead>{head}</thead><tbody>{body}</tbody>"

    def _row(self, part: Part, row: Row, tag: str, held: bool) -> str:
        cells = []
        for cell, align, _, gutter in part.placed(row):
            words = self._words(cell.text)
            if tag == "th" and cell.span > 1 and words:
                words = f'<div class="spanner">{words}</div>'
            classes = _classes(
                align != "right" and align, gutter and "gutter", cell.strong and "strong"
            )
            span = f' colspan="{cell.span}"' if cell.span > 1 else ""
            cells.append(f"<{tag}{classes}{span}>{words}</{tag}>")
        return f"<tr{_classes(row.emphasis, held and 'held')}>{''.join(cells)}</tr>"

    def _note(self, table: Table) -> str:
        return f'<p class="table-note">{self._words(table.footnote)}</p>' if table.footnote else ""

    def _key_row(self, size: int, row: panels.KeyRow) -> str:
        cells = "".join(
            f'<td><p class="value" style="font-size:{size}pt">{self._words(value)}</p>'
            f'<p class="label">{self._words(label)}</p></td>'
            for value, label, _ in row
        )
        return f'<table class="keys">{_columns(width for *_, width in row)}<tr>{cells}</tr></table>'

    def _facts(self, facts: blocks.Facts, room: float) -> str:
        rows = "".join(
            f'<tr><th scope="row">{self._words(name)}</th><td>{self._words(value)}</td></tr>'
            for name, value in facts.items
        )
        classes = _classes("facts", panels.is_brief(facts) and "whole", facts.leads and "lead")
        return f"<table{classes}>{_columns(panels.fact_widths(facts, room))}{rows}</table>"


def _classes(*names: object) -> str:
    chosen = " ".join(str(name) for name in names if name)
    return f' class="{chosen}"' if chosen else ""


def _columns(widths: Iterable[float]) -> str:
    columns = "".join(f'<col style="width:{width:.1f}pt">' for width in widths)
    return f"<colgroup>{columns}</colgroup>"

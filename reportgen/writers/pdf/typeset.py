"""Prints a Document with Typst.

The blocks go to `styles/report.typ` as JSON, so that no text is ever read as Typst code. Typst
sees one scratch folder, which holds that layout, the fonts and stand-ins for the pictures.
"""

import datetime
import json
import shutil
from collections.abc import Iterable, Iterator
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import typst

from reportgen.document import blocks, fonts
from reportgen.document.blocks import Block, Caption, Document, Picture, Row, Span, Text
from reportgen.document.library import FOLDER
from reportgen.layout import panels
from reportgen.layout.columns import PADDING, Part, fit
from reportgen.layout.heights import is_short
from reportgen.layout.look import BOTTOM_MARGIN, PAPERS, TEXT_WIDTH, TOP_MARGIN
from reportgen.layout.typeface import broken
from reportgen.storage.files import RESULT_NAME
from reportgen.writers.characters import one_line, printable
from reportgen.writers.pdf.pictures import Pictures
from reportgen.writers.pdf.structure import ATTACHMENT_NOTE, OutlineLevels

LAYOUT = FOLDER / "styles" / "report.typ"
Node = dict[str, Any]


def typst_pdf(document: Document, result: bytes | None, pdfa: bool) -> bytes:
    with TemporaryDirectory(prefix="reportgen-", ignore_cleanup_errors=True) as scratch:
        folder = Path(scratch)
        content = _Content(document, folder)
        tree = content.whole(result)
        faces = typst.Fonts(False, False, [content.copy_fonts()])
        tree["families"] = content.typst_names(faces)
        (folder / "document.json").write_text(json.dumps(tree), encoding="ascii")
        main = shutil.copyfile(LAYOUT, folder / "main.typ")
        compiler = typst.Compiler(main, root=folder, font_paths=faces, ignore_system_fonts=True)
        pdf = compiler.compile(
            pdf_standards=["ua-1", "a-3a"] if pdfa else ["ua-1"],
            timestamp=datetime.datetime.combine(document.date, datetime.time(), datetime.UTC),
        )
    assert isinstance(pdf, bytes)
    return content.pictures.appended_to(pdf)


class _Content:
    """Turns blocks into what the layout reads, and saves the files that they need."""

    def __init__(self, document: Document, folder: Path) -> None:
        self._document = document
        self._folder = folder
        self._ids = {caption.label: caption.id for caption in document.captions()}
        self._levels = OutlineLevels()
        self.pictures = Pictures()
        self._families = {fonts.TEXT: None}

    def whole(self, result: bytes | None) -> Node:
        document = self._document
        if result:
            (self._folder / RESULT_NAME).write_bytes(result)
        language, _, region = document.language.code.partition("-")
        return {
            "title": one_line(document.file_title),
            "author": one_line(document.author),
            "subject": one_line(document.subject),
            "language": language,
            "region": region or None,
            "paper": PAPERS[document.paper],
            "margins": {"top": TOP_MARGIN, "bottom": BOTTOM_MARGIN, "between": TEXT_WIDTH},
            "header": self._words(one_line(document.header)),
            "footer": self._words(one_line(document.agency)),
            "draft": self._words(document.draft_mark),
            "page-words": [self._words(word) for word in document.page_words],
            "attachment": {"name": RESULT_NAME, "note": ATTACHMENT_NOTE} if result else None,
            "blocks": self._nodes(document.blocks, TEXT_WIDTH),
        }

    def copy_fonts(self) -> Path:
        """Only those in use, so that Typst can fall back on no other."""
        folder = self._folder / "fonts"
        for family in self._families:
            (folder / family.name).mkdir(parents=True)
            for file in family.files:
                shutil.copyfile(file, folder / family.name / file.name)
        return folder

    @staticmethod
    def typst_names(faces: typst.Fonts) -> dict[str, str]:
        """What Typst calls each family, by what we do."""
        firsts = (face for face in faces.fonts() if not face.index)
        return dict(sorted((Path(face.path or "").parent.name, face.family) for face in firsts))

    def _nodes(self, content: Iterable[Block], room: float) -> list[Node]:
        return [node for block in content for node in self._block(block, room)]

    def _block(self, block: Block, room: float) -> Iterator[Node]:
        match block:
            case blocks.Heading(level, text, anchor):
                place = {"depth": self._levels.of(level), "id": f"section-{anchor}"}
                yield _node("heading", level=level, text=self._text(text, room, 16), **place)
            case blocks.Paragraph(text, leads):
                yield _node("paragraph", text=self._text(text, room), leads=leads)
            case blocks.Code(code):
                yield _node("code", text=self._text((Span(code, code=True),), room))
            case blocks.ItemList(items, start, leads):
                listed = [self._nodes(item, room - panels.LIST_INDENT) for item in items]
                yield _node("list", items=listed, start=start, leads=leads)
            case blocks.Box(style, title, inside):
                whole, room = is_short(block, room), room - 2 * panels.BOX_PADDING
                heading, content = self._words(title, room), self._nodes(inside, room)
                yield _node("box", style=style, title=heading, blocks=content, whole=whole)
            case blocks.TableBlock():
                for index, part in enumerate(fit(block.table, room)):
                    yield self._table(part, block, index > 0, room)
            case blocks.FigureBlock(picture, caption):
                image = self._image(picture.within(room), picture.alt or caption.name)
                yield _node("figure", image=image, caption=self._caption(caption, room))
            case blocks.KeyFigures():
                for size, row in panels.key_rows(block, room):
                    tiles = [(self._words(v), self._words(label, w), w) for v, label, w in row]
                    yield _node("keys", size=size, tiles=tiles)
            case blocks.Facts(items, leads):
                widths = panels.fact_widths(block, room)
                rows = [list(map(self._words, pair, widths)) for pair in items]
                whole = panels.is_brief(block)
                yield _node("facts", widths=widths, rows=rows, whole=whole, leads=leads)
            case blocks.Front():
                yield self._front(block, room)
            case blocks.Contents(title, depth):
                entries = [
                    (h.level, f"section-{h.anchor}", self._words(blocks.plain(h.text), room))
                    for h in self._document.headings(depth)
                ]
                yield _node("contents", title=self._words(title), entries=entries)
            case blocks.PageBreak() if room == TEXT_WIDTH:
                yield _node("page-break")

    def _front(self, front: blocks.Front, room: float) -> Node:
        names = ("title", "subtitle", "agency", "byline", "contact")
        lines = {name: self._words(getattr(front, name), room, 26) for name in names}
        logo = front.logo and self._image(front.logo, front.logo.alt)
        return _node("front", style=front.style, logo=logo, **lines)

    def _table(self, part: Part, block: blocks.TableBlock, continued: bool, room: float) -> Node:
        caption = block.caption and self._caption(block.caption, room)
        if block.caption and continued:
            name, words = self._words(block.caption.name), self._words(self._document.continued)
            caption = {"name": name, "text": words, "id": None}
        holds = part.holds_next(block.keep_whole)
        return _node(
            "table",
            caption=caption,
            size=part.size,
            widths=part.widths,
            header=[self._row(part, row) for row in part.table.header],
            rows=[self._row(part, row) for row in part.table.rows],
            runs=_run_lengths(holds),
            note=self._words(part.table.footnote, room),
        )

    def _row(self, part: Part, row: Row) -> Node:
        cells = [
            (
                self._words(cell.text, width - 2 * PADDING, part.size),
                align,
                cell.span,
                gutter,
                cell.strong,
            )
            for cell, align, width, gutter in part.placed(row)
        ]
        return {"emphasis": row.emphasis, "cells": cells}

    def _caption(self, caption: Caption, room: float) -> Node:
        name, text = self._words(f"{caption.name}."), self._text((Span(" "), *caption.text), room)
        return {"name": name, "text": text, "id": caption.id}

    def _image(self, picture: Picture, alt: str) -> Node:
        number = self.pictures.number(picture)
        (self._folder / f"{number}.png").write_bytes(self.pictures.stand_in(number))
        size = {"width": picture.width, "height": picture.height}
        return {"file": f"{number}.png", "alt": one_line(alt), **size}

    def _words(self, text: str, room: float = TEXT_WIDTH, size: float = 11) -> str | list[Node]:
        """Most text is in one style and font, and is then just a string."""
        if text.isascii() and text.isprintable() and len(text) * size <= room:
            return text
        spans = self._text((Span(text),), room, size) if text else []
        if any(len(span) > 1 or isinstance(span["text"], list) for span in spans):
            return spans
        return "".join(span["text"] for span in spans)

    def _text(self, text: Text, room: float, size: float = 11) -> list[Node]:
        spans: list[Node] = []
        for span in text:
            style = {name: getattr(span, name) for name in ("bold", "italic", "code", "script")}
            style |= {"link": span.link, "target": span.target and self._ids[span.target]}
            for piece, family in fonts.runs(printable(span.text).expandtabs(4), span.family):
                self._families[family] = None
                chosen = style | {"font": family != fonts.TEXT and family.name}
                chosen = {key: value for key, value in chosen.items() if value}
                spans += ({"text": part} | chosen for part in broken(piece, room, size))
        return spans


def _node(kind: str, **content: Any) -> Node:
    return {"kind": kind, **content}


def _run_lengths(holds: list[bool]) -> list[int]:
    """How many rows are in each run that must share a page."""
    lengths = [0]
    for holds_next in holds:
        lengths[-1] += 1
        if not holds_next:
            lengths.append(0)
    return [length for length in lengths if length]

"""Markdown into blocks. It has no images, and no HTML but <sub>, <sup> and <br>."""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import count, groupby

from markdown_it import MarkdownIt
from markdown_it.token import Token
from markdown_it.tree import SyntaxTreeNode

from reportgen.document.blocks import (
    Align,
    Block,
    Box,
    Cell,
    Code,
    Heading,
    ItemList,
    Paragraph,
    Row,
    Span,
    Table,
    TableBlock,
    Text,
    plain,
)
from reportgen.document.literal import REF_SLOT, as_written, for_parser, slot_index

DEEPEST_HEADING = 4
_BLANKS = re.compile(r"[ \t\n]+")
_ALIGNMENTS: dict[object, Align] = {"text-align:right": "right", "text-align:center": "center"}


class _Parser(MarkdownIt):
    def __init__(self) -> None:
        super().__init__("commonmark")
        # Without indented code, a template can indent its loops freely.
        self.enable("table").disable(["code", "html_block", "image"])

    def normalizeLink(self, url: str) -> str:
        return super().normalizeLink(as_written(url))

    def validateLink(self, url: str) -> bool:
        return url.lower().startswith(("http://", "https://", "mailto:"))


class Reader:
    """Reads the pieces of one document in order. `refer` gives a slot's label and name."""

    def __init__(self, refer: Callable[[int], tuple[str, str]]) -> None:
        self._parser = _Parser()
        self._refer = refer
        self._anchors = count(1)

    def blocks(self, rendered: str) -> tuple[Block, ...]:
        return self._children(SyntaxTreeNode(self._parser.parse(for_parser(rendered))))

    def text(self, rendered: str) -> Text:
        return self._text(self._parser.parseInline(for_parser(rendered).strip())[0])

    def _children(self, parent: SyntaxTreeNode) -> tuple[Block, ...]:
        blocks: list[Block | None] = []
        for node in parent.children:
            blocks += self._sentences(node) if _starts_with_years(node) else [self._block(node)]
        return tuple(filter(None, blocks))

    def _sentences(self, listed: SyntaxTreeNode) -> Iterator[Block]:
        """What Markdown took for a list, as the paragraphs that were meant."""
        for item in listed.children:
            number, inside = Span(f"{item.info}{item.markup} "), list(self._children(item))
            first = inside.pop(0) if inside and isinstance(inside[0], Paragraph) else None
            yield Paragraph((number, *first.text) if isinstance(first, Paragraph) else (number,))
            yield from inside

    def _block(self, node: SyntaxTreeNode) -> Block | None:
        match node.type:
            case "paragraph":
                text = self._inline(node)
                return Paragraph(text) if plain(text).strip() else None
            case "heading":
                level, text = min(int(node.tag[1]), DEEPEST_HEADING), self._inline(node)
                return Heading(level, text, next(self._anchors)) if plain(text).strip() else None
            case "bullet_list":
                return ItemList(tuple(map(self._children, node.children)))
            case "ordered_list":
                start = int(node.attrs.get("start", 1))
                return ItemList(tuple(map(self._children, node.children)), start)
            case "blockquote":
                return Box("note", "", self._children(node))
            case "fence":
                return Code(as_written(node.content.rstrip("\n")))
            case "table":
                return TableBlock(self._table(node))
        return None

    def _table(self, node: SyntaxTreeNode) -> Table:
        lines = [line for part in node.children for line in part.children]
        header, *rows = (Row(tuple(map(self._cell, line.children))) for line in lines)
        align = (_ALIGNMENTS.get(cell.attrs.get("style"), "left") for cell in lines[0].children)
        return Table((header,), tuple(rows), tuple(align))

    def _cell(self, node: SyntaxTreeNode) -> Cell:
        text = self._inline(node)
        return Cell(plain(text), strong=any(span.bold for span in text))

    def _inline(self, node: SyntaxTreeNode) -> Text:
        token = node.children[0].token
        return self._text(token) if token else ()

    def _text(self, inline: Token) -> Text:
        spans = (part for span in _styled(inline.children or []) for part in self._resolved(span))
        runs = groupby(spans, lambda span: replace(span, text=span.text if span.target else ""))
        return tuple(replace(style, text=plain(tuple(run))) for style, run in runs)

    def _resolved(self, span: Span) -> Iterator[Span]:
        for position, piece in enumerate(REF_SLOT.split(span.text)):
            if position % 2:
                label, name = self._refer(slot_index(piece))
                yield replace(span, text=name, target=label, link=None)
            elif piece:
                yield replace(span, text=as_written(piece))


def _starts_with_years(node: SyntaxTreeNode) -> bool:
    """A line such as "2019. That was a warm year" is no item of a list, and keeps its number."""
    return node.type == "ordered_list" and any(len(item.info) > 2 for item in node.children)


def _styled(tokens: list[Token]) -> Iterator[Span]:
    style = Span("")
    for token in tokens:
        tag = token.content.lower() if token.type == "html_inline" else ""
        if token.type in ("strong_open", "strong_close"):
            style = replace(style, bold=token.nesting > 0)
        elif token.type in ("em_open", "em_close"):
            style = replace(style, italic=token.nesting > 0)
        elif token.type in ("link_open", "link_close"):
            style = replace(style, link=str(token.attrs["href"]) if token.nesting > 0 else None)
        elif tag in ("<sub>", "<sup>"):
            style = replace(style, script="sub" if tag == "<sub>" else "sup")
        elif tag in ("</sub>", "</sup>"):
            style = replace(style, script=None)
        elif token.type == "hardbreak" or tag in ("<br>", "<br/>", "<br />"):
            yield replace(style, text="\n")
        elif token.type == "softbreak":
            yield replace(style, text=" ")
        else:
            text = _BLANKS.sub(" ", token.content)
            yield replace(style, text=text, code=token.type == "code_inline")

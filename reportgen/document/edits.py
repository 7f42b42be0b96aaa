"""Laying the paragraphs that were edited in Word over a document.

An edit finds its paragraph by the words and not the numbers, and takes over that paragraph's
present numbers. So it outlives a corrected count, and never brings an old number back.
"""

import logging
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from difflib import SequenceMatcher
from itertools import groupby
from textwrap import shorten

from reportgen.document.blocks import (
    Block,
    Box,
    Document,
    FigureBlock,
    Heading,
    ItemList,
    Paragraph,
    Span,
    TableBlock,
    Text,
    plain,
)
from reportgen.facts.live import filled
from runsize.schema.presentation import Edit

NUMBER = re.compile(r"\d(?:[\d,.\xa0\u202f]*\d)?")
_WORDS = re.compile(r"\s+|\w+|.")
_STILL_ITS_PLACE = 0.6
"""How alike a paragraph must be to the one that an addition followed."""


def edited(document: Document, edits: Iterable[Edit]) -> Document:
    """Warns of an edit of this very report whose paragraph is gone."""
    about = document.about
    for edit in edits:
        is_its_stock = (edit.stock or about.name).casefold() == about.name.casefold()
        is_its_language = edit.language == document.language.name
        if not (is_its_stock and is_its_language and edit.year in (None, about.year)):
            continue
        is_own = edit.report == document.report
        if found := _place(document, edit, loosely=is_own and edit.was is None):
            document = replace(
                document, blocks=_swapped(document.blocks, found, _new(document, found, edit))
            )
        elif is_own:
            logging.getLogger("reportgen").warning(
                "The edit “%s” is not in %s, because the paragraph that it belongs to now reads "
                "otherwise. Make it again in Word, and delete its [[edits]] block from the config.",
                shorten(edit.text or edit.was or "", 60, placeholder="…"),
                document.report,
            )
    return document


def tidy(text: str) -> str:
    """With single, plain spaces, except within a number."""
    return re.sub(r"(?<!\d)\s+|\s+(?!\d)|[ \t\n]+", " ", text).strip()


def likeness(one: str, other: str) -> float:
    return SequenceMatcher(None, one.split(), other.split(), autojunk=False).ratio()


def _wording(text: str) -> str:
    return NUMBER.sub("#", tidy(text)).replace("’", "'")


def _words_of(block: Block) -> str | None:
    if isinstance(block, Paragraph | Heading):
        return tidy(plain(block.text))
    if isinstance(block, TableBlock | FigureBlock) and block.caption:
        return tidy(f"{block.caption.name}. {plain(block.caption.text)}")
    return None


def _place(document: Document, edit: Edit, loosely: bool) -> Block | None:
    sought = tidy(edit.was or edit.after or "")
    kinds = (Paragraph, Heading) if edit.was else (Paragraph, Heading, TableBlock, FigureBlock)
    worded = [
        (b, words) for b in document.walk() if isinstance(b, kinds) and (words := _words_of(b))
    ]
    if not sought:
        return document.blocks[0] if edit.after == "" and loosely else None
    same = [pair for pair in worded if _wording(pair[1]) == _wording(sought)]
    if loosely and not same:
        same = [
            pair
            for pair in worded
            if likeness(_wording(pair[1]), _wording(sought)) > _STILL_ITS_PLACE
        ]
    return max(same, key=lambda pair: likeness(pair[1], sought))[0] if same else None


def _new(document: Document, found: Block, edit: Edit) -> tuple[Block, ...]:
    if edit.was is None or not isinstance(found, Paragraph | Heading):
        text = (Span(filled(edit.text, document.about.numbers)),)
        anchors = (block.anchor for block in document.walk() if isinstance(block, Heading))
        added = (
            Heading(edit.heading, text, max(anchors, default=0) + 1)
            if edit.heading
            else Paragraph(text)
        )
        return (found, added) if edit.text.strip() else (found,)
    words = filled(_renumbered(edit.text, edit.was, plain(found.text)), document.about.numbers)
    return (replace(found, text=_styled_as(words, found.text)),) if words.strip() else ()


def _renumbered(text: str, was: str, now: str) -> str:
    """Each number that the paragraph had becomes the one that stands there now."""
    successors: dict[str, list[str]] = {}
    for old, new in zip(NUMBER.findall(was), NUMBER.findall(now), strict=True):
        successors.setdefault(old, []).append(new)

    def successor(found: re.Match[str]) -> str:
        waiting = successors.get(found[0], [found[0]])
        return waiting.pop(0) if len(waiting) > 1 else waiting[0]

    return NUMBER.sub(successor, text)


def _styled_as(words: str, original: Text) -> Text:
    """The words that were there keep their type and their links."""
    old = [(word, span) for span in original for word in _WORDS.findall(span.text)]
    new = _WORDS.findall(words)
    styles = [Span("")] * len(new)
    matcher = SequenceMatcher(None, [tidy(w) for w, _ in old], list(map(tidy, new)), autojunk=False)
    for tag, i, end, j, new_end in matcher.get_opcodes():
        around = {span for _, span in old[max(i - 1, 0) : end + 1]}
        for offset in range(new_end - j):
            if tag == "equal":
                new[j + offset], styles[j + offset] = old[i + offset]
            elif len(around) == 1:
                styles[j + offset] = next(iter(around))
    return tuple(_spans(zip(new, styles, strict=True)))


def _spans(words: Iterable[tuple[str, Span]]) -> Iterator[Span]:
    for style, run in groupby(words, key=lambda pair: pair[1]):
        text = "".join(word for word, _ in run)
        yield replace(style, text=text, target=style.target if text == style.text else None)


def _swapped(blocks: Sequence[Block], old: Block, new: tuple[Block, ...]) -> tuple[Block, ...]:
    kept: list[Block] = []
    for block in blocks:
        if block is old:
            kept += new
        elif isinstance(block, Box):
            inside = _swapped(block.blocks, old, new)
            kept += [replace(block, blocks=inside)] if inside else []
        elif isinstance(block, ItemList):
            items: list[tuple[Block, ...]] = []
            for item in block.items:
                is_whole_item = len(item) == 1 and item[0] is old
                items += [(one,) for one in new] if is_whole_item else [_swapped(item, old, new)]
            kept += [replace(block, items=tuple(items))] if items else []
        else:
            kept.append(block)
    return tuple(kept)

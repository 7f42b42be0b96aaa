"""From a template to a Document: run it, number its tables and figures, and read its Markdown."""

import datetime
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any, Literal

from reportgen.document.blocks import (
    Block,
    Box,
    Caption,
    Document,
    FigureBlock,
    Front,
    PageBreak,
    Table,
    TableBlock,
)
from reportgen.document.directives import Boxed, Captioned, Directives, Prose
from reportgen.document.edits import edited
from reportgen.document.library import STYLESHEET, overrides_in, templates_in
from reportgen.document.literal import BLOCK_SLOT, slot_index
from reportgen.document.markdown import Reader
from reportgen.document.requests import Pictures, Request
from reportgen.document.sandbox import Sandbox, suggestion
from reportgen.facts.live import About
from reportgen.language.language import ENGLISH, Language
from reportgen.storage.files import BRIEFING_STEM
from runsize.schema.presentation import Presentation


class Outline:
    """A template that has been run and numbered, and whose figures are still to be drawn."""

    def __init__(
        self,
        template: str,
        context: Mapping[str, Any],
        date: datetime.date,
        presentation: Presentation,
        filters: Mapping[str, Any],
        language: Language = ENGLISH,
    ) -> None:
        self._template = template
        self._date = date
        self._presentation = presentation
        self._sources = {**templates_in(language), **overrides_in(language, presentation.templates)}
        self._language = language
        self._about: About = context.get("about", About())
        self._directives = Directives(presentation, date, language, self._about)
        names = {**context, **self._directives.names()}
        self._rendered = Sandbox(self._sources, filters).run(template, names)
        self._captions = self._number()

    @property
    def requests(self) -> list[Request]:
        contents = (slot.content for slot in self._captioned(self._rendered))
        return [content for content in contents if isinstance(content, Request)]

    def says(self, text: str) -> bool:
        boxes = (slot.body for slot in self._directives.slots if isinstance(slot, Boxed))
        return any(text in body for body in (self._rendered, *boxes))

    def document(self, gallery: Pictures) -> Document:
        blocks = _without_empty_pages(self._blocks(self._rendered, Reader(self._refer), gallery))
        front = next((block for block in blocks if isinstance(block, Front)), None)
        given = self._presentation
        report = self._template.removesuffix(".md.j2")
        document = Document(
            blocks,
            title=front.title if front else report,
            subject=front.subtitle if front else "",
            header=self._directives.header,
            author=", ".join(given.authors) or given.agency,
            agency=given.agency,
            date=self._date,
            draft=given.draft,
            paper=given.paper,
            stylesheet=self._sources[STYLESHEET],
            word_template=given.word_template,
            language=self._language,
            powerpoint_template=given.powerpoint_template,
            report=report,
            about=self._about,
        )
        # The parts of a briefing are edited once they are joined.
        return document if report.startswith(BRIEFING_STEM) else edited(document, given.edits)

    def _captioned(self, rendered: str) -> Iterator[Captioned]:
        for digits in BLOCK_SLOT.findall(rendered):
            slot = self._directives.slots[slot_index(digits)]
            if isinstance(slot, Boxed):
                yield from self._captioned(slot.body)
            elif isinstance(slot, Captioned) and _is_numbered(slot):
                yield slot

    def _number(self) -> dict[str, Caption]:
        """Numbers in reading order, which need not be the order of the calls."""
        captions = {}
        counts, say_as = Counter[str](), self._language.say_as
        words = {"Table": say_as("caption", "Table"), "Figure": say_as("caption", "Figure")}
        for slot in self._captioned(self._rendered):
            if slot.label in captions:
                text = (
                    f"The label “{slot.label}” is used twice. Give each table and figure its own."
                )
                raise slot.place.error(text)
            kind: Literal["Table", "Figure"] = (
                "Table" if isinstance(slot.content, Table) else "Figure"
            )
            counts[kind] += 1
            captions[slot.label] = Caption(kind, counts[kind], slot.label, (), words[kind])
        return captions

    def _refer(self, index: int) -> tuple[str, str]:
        label, place = self._directives.references[index]
        if label not in self._captions:
            hint = suggestion(label, self._captions) or " Is its section switched off?"
            raise place.error(f"No table or figure in this report has the label “{label}”.{hint}")
        return label, self._language.reference(self._captions[label].name)

    def _blocks(self, rendered: str, reader: Reader, gallery: Pictures) -> Iterator[Block]:
        for position, piece in enumerate(BLOCK_SLOT.split(rendered)):
            if position % 2 == 0:
                yield from reader.blocks(piece)
                continue
            match slot := self._directives.slots[slot_index(piece)]:
                case Prose():
                    yield from reader.blocks(slot.body)
                case Boxed():
                    if inside := tuple(self._blocks(slot.body, reader, gallery)):
                        yield Box(slot.kind, slot.title, inside)
                case Captioned():
                    yield self._exhibit(slot, reader, gallery)
                case _:
                    yield slot

    def _exhibit(self, slot: Captioned, reader: Reader, gallery: Pictures) -> Block:
        if isinstance(slot.content, Table) and not _is_numbered(slot):
            return TableBlock(slot.content)
        caption = replace(self._captions[slot.label], text=reader.text(slot.caption))
        if isinstance(slot.content, Table):
            return TableBlock(slot.content, caption)
        return FigureBlock(gallery.picture(slot.content), caption)


def _is_numbered(slot: Captioned) -> bool:
    return bool(slot.caption) or isinstance(slot.content, Request)


def _without_empty_pages(blocks: Iterator[Block]) -> tuple[Block, ...]:
    """Sections that are switched off can leave page breaks with nothing between them."""
    kept: list[Block] = []
    for block in blocks:
        if not isinstance(block, PageBreak) or (kept and not isinstance(kept[-1], PageBreak)):
            kept.append(block)
    return tuple(kept[:-1] if kept and isinstance(kept[-1], PageBreak) else kept)

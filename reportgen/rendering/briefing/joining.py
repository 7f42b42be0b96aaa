"""Making one document of parts that were each composed, and numbered, by themselves."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace

from reportgen.document import blocks
from reportgen.document.blocks import Block, Caption, Document, Text


def joined(opening: Document, parts: Iterable[tuple[Block, ...]]) -> Document:
    """Each part starts a page. Its tables, figures and references follow on from the last."""
    counts = Counter[str](caption.kind for caption in opening.captions())
    counts["headings"] = sum(isinstance(block, blocks.Heading) for block in opening.walk())
    content = list(opening.blocks)
    for number, part in enumerate(filter(None, parts), start=1):
        captions = {}
        for caption in replace(opening, blocks=part).captions():
            counts[caption.kind] += 1
            label = f"{caption.label} #{number}"
            captions[caption.label] = replace(caption, number=counts[caption.kind], label=label)
        content += [blocks.PageBreak(), *_Renumbering(captions, counts).of(part)]
    return replace(opening, blocks=tuple(content))


class _Renumbering:
    def __init__(self, captions: dict[str, Caption], counts: Counter[str]) -> None:
        self._captions = captions
        self._counts = counts

    def of(self, part: Iterable[Block]) -> Iterator[Block]:
        for block in part:
            match block:
                case blocks.Heading():
                    self._counts["headings"] += 1
                    yield replace(
                        block, text=self._text(block.text), anchor=self._counts["headings"]
                    )
                case blocks.Paragraph():
                    yield replace(block, text=self._text(block.text))
                case blocks.TableBlock() | blocks.FigureBlock() if block.caption:
                    caption = self._captions[block.caption.label]
                    yield replace(block, caption=replace(caption, text=self._text(caption.text)))
                case blocks.Box():
                    yield replace(block, blocks=tuple(self.of(block.blocks)))
                case blocks.ItemList():
                    yield replace(block, items=tuple(tuple(self.of(item)) for item in block.items))
                case _:
                    yield block

    def _text(self, text: Text) -> Text:
        return tuple(
            replace(span, text=_in_case_of(span.text, caption.name), target=caption.label)
            if span.target is not None and (caption := self._captions[span.target])
            else span
            for span in text
        )


def _in_case_of(old: str, name: str) -> str:
    """French refers to `tableau 2` in lower case."""
    return name.lower() if old.islower() else name

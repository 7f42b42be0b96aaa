"""A briefing's content, with its totals worked out, and the document and files that show it."""

import datetime
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from types import SimpleNamespace
from typing import Self

from reportgen.document.blocks import Document
from reportgen.document.composer import compose
from reportgen.document.gallery import Gallery
from reportgen.facts.briefing.sections import Failure, Section, sections
from reportgen.facts.briefing.summary import Summary
from reportgen.language import numbers, phrases
from reportgen.rendering.briefing.joining import joined
from reportgen.rendering.briefing.opening import best_layout
from reportgen.rendering.briefing.stock_page import Sizes, page_height
from reportgen.rendering.briefing.workbook import tidy_tables
from reportgen.rendering.stock import WORKBOOK_NAME, figure_files
from reportgen.tables import TABLES
from reportgen.writers import to_bytes
from runsize.facts import wording
from runsize.schema.presentation import Presentation

STEM = "briefing"
OPENING, CLOSING = "briefing.md.j2", "briefing/closing.md.j2"
DEFAULT_TITLE = "Salmon forecast briefing"
_FILTERS: dict[str, Callable[..., str]] = {
    write.__name__: write
    for write in (
        *(numbers.fish, numbers.percent, numbers.chance, numbers.decimal, numbers.signed),
        *(phrases.against, phrases.listing, phrases.odds, phrases.upper_first),
        *(phrases.with_article, wording.plural, wording.short_listing, wording.year_spans),
    )
}


@dataclass(frozen=True)
class Briefing:
    title: str
    date: datetime.date
    look: Presentation
    sections: tuple[Section, ...]
    failures: tuple[Failure, ...]

    @classmethod
    def of(
        cls,
        stocks: Sequence[Summary],
        failures: Sequence[Failure] = (),
        *,
        title: str | None = None,
        date: datetime.date | None = None,
        look: Presentation,
    ) -> Self:
        """Without a date it bears its newest forecast's, so that it can be made again."""
        date = date or max(one.date for one in stocks)
        return cls(title or DEFAULT_TITLE, date, look, sections(stocks, failures), tuple(failures))

    @property
    def stocks(self) -> tuple[Summary, ...]:
        return tuple(one for section in self.sections for one in section.stocks)

    @property
    def totals(self) -> tuple[Section, ...]:
        return tuple(section for section in self.sections if section.total)

    @property
    def years(self) -> list[int]:
        return sorted({one.stock.year for one in self.stocks})

    @property
    def level(self) -> float | None:
        """Of the stocks' ranges, if they all have the same."""
        level, *others = {one.level for one in self.stocks}
        return None if others else level

    @property
    def shared_options(self) -> tuple[str, ...]:
        first, *others = self.stocks
        return tuple(o for o in first.options if all(o in other.options for other in others))

    @property
    def software(self) -> list[tuple[str, str]]:
        return list(dict.fromkeys(version for one in self.stocks for version in one.versions))

    def document(self, gallery: Gallery) -> Document:
        return self._opening_and_whole(gallery)[1]

    def files(
        self, formats: Iterable[str], *, pdfa: bool = False, figures: bool = False
    ) -> dict[str, bytes]:
        """The workbook is always among them. `figures` adds those of the opening pages."""
        from reportgen.writers.xlsx import xlsx_bytes

        paged = [name for name in formats if name != "xlsx"]
        gallery = Gallery(("png", "svg") if figures else ("png",))
        opening, whole = self._opening_and_whole(gallery)
        return {
            **{f"{STEM}.{name}": to_bytes(whole, name, pdfa=pdfa) for name in paged},
            WORKBOOK_NAME: xlsx_bytes([opening], tidy_tables(self.sections)),
            **dict(figure_files([opening] if figures else [])),
        }

    def _opening_and_whole(self, gallery: Gallery) -> tuple[Document, Document]:
        parts = [*(one.page for one in self.stocks), self._composed(CLOSING, gallery).blocks]
        layout = best_layout(
            lambda trial: self._composed(OPENING, Sizes(), layout=trial),
            [block for part in parts for block in part],
            page_height(self.look),
        )
        opening = self._composed(OPENING, gallery, layout=layout)
        return opening, joined(opening, parts)

    def _composed(self, template: str, gallery: Gallery, **more: object) -> Document:
        tables = SimpleNamespace(**TABLES)
        names = {"briefing": self, "stocks": self.stocks, "tables": tables, **more}
        return compose(
            template,
            names,
            date=self.date,
            presentation=self.look,
            filters=_FILTERS,
            gallery=gallery,
        )


def common_look(one: Presentation, other: Presentation) -> Presentation:
    """What two stocks' reports share, but for their paragraphs. A draft stock makes a draft."""
    same = {name: value for name, value in one if getattr(other, name) == value}
    return Presentation(**same | {"paragraphs": {}, "draft": one.draft or other.draft})

"""A briefing's content, with its totals worked out."""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

from reportgen.facts.briefing.sections import Failure, Section, sections
from reportgen.facts.briefing.summary import Summary
from reportgen.language.language import ENGLISH, Language
from runsize.schema.presentation import Presentation


@dataclass(frozen=True)
class Briefing:
    title: str
    date: datetime.date
    look: Presentation
    sections: tuple[Section, ...]
    failures: tuple[Failure, ...]
    language: Language

    @classmethod
    def of(
        cls,
        stocks: Sequence[Summary],
        failures: Sequence[Failure] = (),
        *,
        title: str | None = None,
        date: datetime.date | None = None,
        look: Presentation,
        language: Language = ENGLISH,
    ) -> Self:
        """Without a date it bears its newest forecast's, so that it can be made again."""
        date = date or max(one.date for one in stocks)
        title = title or language.say("Salmon forecast briefing")
        parts = sections(stocks, failures, language)
        return cls(title, date, look, parts, tuple(failures), language)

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


def common_look(one: Presentation, other: Presentation) -> Presentation:
    """What two stocks' reports share, but for their paragraphs. A draft stock makes a draft."""
    same = {name: value for name, value in one if getattr(other, name) == value}
    return Presentation(**same | {"paragraphs": {}, "draft": one.draft or other.draft})

"""A region's result, arranged for its briefing and its memo."""

import datetime
from dataclasses import dataclass
from typing import Any, Self

from reportgen.facts.briefing.lines import Line
from reportgen.facts.briefing.sections import Section, sections
from reportgen.facts.briefing.summary import Summary
from reportgen.facts.live import About, numbers_of
from reportgen.facts.rewording import reworded
from reportgen.language.language import ENGLISH, Language
from runsize.result.region import RegionResult
from runsize.schema.judgement import Judgement
from runsize.schema.presentation import Presentation
from runsize.schema.region import Failure


@dataclass(frozen=True)
class Briefing:
    region: RegionResult
    title: str
    date: datetime.date
    look: Presentation
    sections: tuple[Section, ...]
    failures: tuple[Failure, ...]
    language: Language

    @classmethod
    def of(cls, region: RegionResult, language: Language = ENGLISH) -> Self:
        title = region.title or language.say("Salmon forecast briefing")
        parts = sections(region, language)
        return cls(
            region, title, region.date, region.presentation, parts, region.failures, language
        )

    @property
    def names(self) -> dict[str, Any]:
        """Those that the templates of a briefing and of a region's memo can use."""
        publication = self.region.publication and reworded(self.region.publication, self.language)
        return {
            "briefing": self,
            "stocks": self.stocks,
            "about": self._about,
            "publication": publication,
        }

    @property
    def _about(self) -> About:
        whole = [("", line) for line in self.headlines if len(self.headlines) == 1]
        numbers = {("level", ""): self.language.level(self.level)} if self.level else {}
        for part, line in [*((line.name, line) for line in self.lines), *whole]:
            numbers |= numbers_of(
                part,
                line.prose,
                self.language,
                forecast=line.point,
                lower=line.interval.lower if line.interval else None,
                upper=line.interval.upper if line.interval else None,
                last_run=line.past.last_run if line.past else None,
                goal=line.advice.plan.goal if line.advice else None,
            )
        return About.of(self.region.name, self.region.year, numbers)

    @property
    def judged(self) -> list[tuple[Line, Judgement]]:
        """The analyst's judgements on each stock."""
        made = {stock.name: stock.result.judgements for stock in self.region.stocks if stock.result}
        stocks = (line for line in self.lines if not line.group)
        return [(line, one) for line in stocks for one in made.get(line.name, ())]

    @property
    def lines(self) -> tuple[Line, ...]:
        """Every stock and total, in the order of the tables."""
        return tuple(line for section in self.sections for line in section.lines)

    @property
    def headlines(self) -> tuple[Line, ...]:
        """The totals of the widest groups."""
        return tuple(section.lines[-1] for section in self.totals)

    @property
    def outside(self) -> tuple[Line, ...]:
        return tuple(line for line in self.lines if line.outside)

    @property
    def with_goals(self) -> tuple[Line, ...]:
        return tuple(line for line in self.lines if line.advice and line.advice.plan.goal)

    @property
    def with_rules(self) -> tuple[Line, ...]:
        """Those whose whole harvest is decided by rules."""
        return tuple(line for line in self.lines if line.advice and line.advice.harvest)

    @property
    def with_pasts(self) -> tuple[Line, ...]:
        return tuple(line for line in self.lines if line.past)

    @property
    def files(self) -> list[tuple[str, str]]:
        """The name and hash of each data file."""
        return list(dict.fromkeys((one.source.file, one.source.sha256) for one in self.stocks))

    def is_announced(self, total: Line) -> bool:
        """Whether official forecasts were given for the group itself."""
        told = (one for one in self.region.group_settings if one.official_forecasts)
        return any(total.group and one.names(total.group.path) for one in told)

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
        level, *others = {line.level for line in self.lines}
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
    return Presentation(
        **same | {"paragraphs": {}, "paragraph_rules": {}, "draft": one.draft or other.draft}
    )

"""A stock's result and a region's line, alike for the tables and figures of their advice."""

from dataclasses import dataclass
from typing import Self

from reportgen.facts.briefing.lines import Line
from reportgen.language.language import Language
from reportgen.language.rounding import Rounding
from runsize.result.result import Result
from runsize.schema.management import Advice


@dataclass(frozen=True)
class Advised:
    advice: Advice
    rounding: Rounding
    level: float

    @classmethod
    def of(cls, subject: Result | Line, language: Language) -> Self | None:
        if not subject.advice:
            return None
        if isinstance(subject, Line):
            return cls(subject.advice, subject.rounding, subject.level)
        return cls(subject.advice, Rounding.of(subject, language), subject.settings.level)

"""Running a template with the tables and figures that it may call for."""

import datetime
from collections.abc import Iterable, Mapping
from typing import Any

from reportgen.document.composer import Outline
from reportgen.facts.briefing.overview import Briefing
from reportgen.facts.in_season import update_vocabulary
from reportgen.facts.vocabulary import Filters, filters_in, vocabulary
from reportgen.language.language import ENGLISH, Language
from runsize.result.region import RegionResult
from runsize.result.storage import AnyResult
from runsize.result.update import Update
from runsize.schema.presentation import Presentation

TEMPLATE_SUFFIX = ".md.j2"


def report_outlines(
    result: AnyResult, stems: Iterable[str], language: Language = ENGLISH
) -> dict[str, Outline]:
    """Runs each report's template with all that a report on one result can use.

    They share one reworded result, so that a figure which several show is drawn once.
    """
    if isinstance(result, RegionResult):
        names, filters = Briefing.of(result, language).names, filters_in(language)
    elif isinstance(result, Update):
        names, filters = update_vocabulary(result, language)
    else:
        names, filters = vocabulary(result, language)
    date, look = result.date, result.presentation
    return {s: outline(s + TEMPLATE_SUFFIX, names, filters, date, look, language) for s in stems}


def report_outline(result: AnyResult, stem: str, language: Language = ENGLISH) -> Outline:
    return report_outlines(result, [stem], language)[stem]


def outline(
    template: str,
    names: Mapping[str, Any],
    filters: Filters,
    date: datetime.date,
    look: Presentation,
    language: Language = ENGLISH,
) -> Outline:
    from reportgen.figures import available
    from reportgen.tables import tables_in

    def has_figure(name: str, subject: Any, /, **options: Any) -> bool:
        return available(name, subject, language, **options)

    context = {"tables": tables_in(language), "has_figure": has_figure, **names}
    return Outline(template, context, date, look, filters, language)

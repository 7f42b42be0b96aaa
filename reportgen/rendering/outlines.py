"""Running a template with the tables and figures that it may call for."""

import datetime
import logging
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from reportgen.document.composer import Outline
from reportgen.facts.briefing.overview import Briefing
from reportgen.facts.in_season import update_vocabulary
from reportgen.facts.vocabulary import Filters, filters_in, vocabulary
from reportgen.language.language import ENGLISH, Language
from runsize.result.region import RegionResult
from runsize.result.result import Result
from runsize.result.storage import AnyResult
from runsize.result.update import Update
from runsize.schema.judgement import Judgement
from runsize.schema.presentation import Presentation
from runsize.schema.publication import Revision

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
    outlines = {
        s: outline(s + TEMPLATE_SUFFIX, names, filters, date, look, language) for s in stems
    }
    if look.templates and not isinstance(result, Update):
        _warn_of_unprinted_reasons(result, outlines)
    return outlines


def _warn_of_unprinted_reasons(
    result: Result | RegionResult, outlines: Mapping[str, Outline]
) -> None:
    """An agency's templates may be older than judgements and revisions."""
    revisions = result.publication.revisions if result.publication else ()
    parts: dict[str, Sequence[Judgement | Revision]] = {
        "judgement": result.judgements if isinstance(result, Result) else (),
        "publication": revisions,
    }
    for stem, ran in outlines.items():
        for section, reasoned in parts.items():
            if not all(ran.says(one.reason.strip()) for one in reasoned):
                logging.getLogger("reportgen").warning(
                    "Your templates leave out of %s the reason for a judgement or a revision. "
                    'Add this line to them: {%% include "sections/%s.md.j2" %%}',
                    stem,
                    section,
                )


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

"""From keys to a Presentation, which holds the content of each file that they name."""

import re
from collections.abc import Collection, Iterator, Mapping
from pathlib import Path
from typing import Any

from reportgen.config.keys import Keys
from reportgen.config.versions import merged
from reportgen.document.library import read_overrides
from reportgen.facts.live import check_names
from reportgen.storage.small_files import read_bytes, read_text
from runsize.errors import InputError, Problem
from runsize.limits import MEGABYTE
from runsize.schema.presentation import Attachment, ParagraphRule, Presentation
from runsize.settings import suggestion

MAX_ATTACHMENT_BYTES = 10 * MEGABYTE
"""Three of these, as base64, still fit in a saved result."""
_ATTACHMENTS = {
    "logo": "logo",
    "word_template": "Word template",
    "powerpoint_template": "PowerPoint template",
}


def presentation_of(keys: Keys) -> Presentation:
    """Its `model_fields_set` names what the keys gave."""
    given: dict[str, Any] = {
        name: getattr(keys, name)
        for name in keys.model_fields_set.intersection(Presentation.model_fields)
    }
    for name in given.keys() & _ATTACHMENTS:
        content = read_bytes(given[name], _ATTACHMENTS[name], MAX_ATTACHMENT_BYTES)
        given[name] = Attachment(name=given[name].name, content=content)
    templates = read_overrides(keys.templates) if keys.templates else {}
    if templates:
        given["templates"] = templates
    if keys.sections or keys.paragraphs:
        given |= _sections_and_paragraphs(keys, "\n".join(templates.values()))
    return Presentation(**given)


def _sections_and_paragraphs(keys: Keys, templates: str) -> dict[str, Any]:
    from reportgen.facts.names import PLACES, SECTIONS

    # An agency's own templates may add names.
    sections = [*SECTIONS, *re.findall(r"""section\(\s*["']([^"']+)""", templates)]
    places = [*PLACES, *re.findall(r"""paragraphs\(\s*["']([^"']+)""", templates)]
    switches, texts = _as_known(keys.sections, sections), _as_known(keys.paragraphs, places)
    problems = [
        *_unknown(switches, sections, "section"),
        *_unknown(texts, places, "place for paragraphs called"),
    ]
    if problems:
        raise InputError(*problems)
    written = {
        place: read_text(one.text, "file of paragraphs") if isinstance(one.text, Path) else one.text
        for place, one in texts.items()
    }
    rules = {place: ParagraphRule(year=one.year, live=one.live) for place, one in texts.items()}
    for place in (place for place in written if rules[place].live):
        check_names(written[place], place)
    rules = {place: rule for place, rule in rules.items() if rule != ParagraphRule()}
    return {"sections": switches, "paragraphs": written} | (
        {"paragraph_rules": rules} if rules else {}
    )


def _as_known(given: Mapping[str, Any], known: Collection[str]) -> dict[str, Any]:
    return {
        name if name in known else name.lower().replace("_", "-"): value
        for name, value in given.items()
    }


def _unknown(given: Collection[str], known: list[str], what: str) -> Iterator[Problem]:
    for name in given:
        if name not in known:
            yield Problem(f"There is no {what} '{name}'. {suggestion(name, known)}")


def laid_over(saved: Presentation, new: Presentation) -> Presentation:
    """What `new` does not mention stays as it was saved."""
    changes = {name: getattr(new, name) for name in new.model_fields_set}
    for name in changes.keys() & {"templates", "paragraphs", "sections"}:
        changes[name] = getattr(saved, name) | changes[name]
    if "translations" in changes:
        changes["translations"] = merged(saved.translations, new.translations)
    if "paragraphs" in changes:
        kept = {
            place: rule
            for place, rule in saved.paragraph_rules.items()
            if place not in new.paragraphs
        }
        changes["paragraph_rules"] = kept | new.paragraph_rules
    if "edits" in changes:
        changes["edits"] = tuple(dict.fromkeys((*saved.edits, *new.edits)))
    return saved.model_copy(update=changes)

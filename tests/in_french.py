"""Proofreading a French document against the English one of the same result."""

import re

from other_language import Lettering
from report_text import REPORTS, SLIPS, sentences
from reportgen.document import blocks
from reportgen.document.languages import chosen_languages
from reportgen.language.language import ENGLISH
from reportgen.rendering.languages import in_language
from reportgen.rendering.outlines import report_outline

[FRENCH] = chosen_languages("fr")
ENGLISH_WORDS = re.compile(
    r"(?<![\w’-])(the|of|and|with|is|are|was|were|to|for|from|by|in|at|it|its|this|that|than|not"
    r"|no|each|ages?|years?|forecasts?|hindcasts?|runs?|range|fish|broods?|mean|models?|goal"
    r"|harvest|counts?|past|last|above|below|error|spawners|return|season|table \d)(?![\w’-])",
    re.I,
)
FRENCH_SLIPS = {
    **{name: SLIPS[name] for name in ("a Python value", "doubled punctuation", "stray Markdown")},
    "no elision": r"(?i)\b(de|le|la|que|ne|se) [aeiouâéè]\w",
    "no contraction": r"\b(de|à) les? (?!(dé|re)?(manquer|dépasser)\b)",
    "no space before a sign": r"\d%|\w: |«\S|\S»",
    "a space that may break": r" [:%»]|« ",
    "a reference in the wrong case": r"(^|\. )(tableau|figure)|[a-z] \(?(Tableau|Figure)",
    "a space out of place": r" [.,;)]|\( |  ",
    "a reference with the wrong article": r"(?i)\b(le figure|la tableau)",
}
_VERBATIM = re.compile(r"^[^.]+, [A-Z]\.|^CBR Recruits|^reportgen | --|[a-z] = .*; ")
"""A work that is cited, a command, or the settings."""


def passages(document):
    """Each text in the order of reading, which is the same in both languages."""
    for block in document.walk():
        match block:
            case blocks.Paragraph() | blocks.Heading():
                yield blocks.plain(block.text)
            case blocks.Box():
                yield block.title
            case blocks.Facts() | blocks.KeyFigures():
                yield from (text for item in block.items for text in item)
            case blocks.TableBlock():
                table = block.table
                yield from (c.text for row in (*table.header, *table.rows) for c in row.cells)
                yield table.footnote
        if getattr(block, "caption", None):
            yield blocks.plain(block.caption.text)


def numbers(text, language):
    """As English writes them, without separators. A 1 may be spelled out in either language."""
    text = re.sub(r"(?<=\(\d),(\d),", r" \1 ", text)  # ARIMA(0,1,1) has no decimals.
    if language is FRENCH:
        text = re.sub(r"(?<=\d),(?=\d)", ".", re.sub(r"(?<=\d)\xa0(?=\d{3})", "", text))
    else:
        text = re.sub(r"(?<=\d),(?=\d{3})", "", text)
    return set(re.findall(r"−?\d+(?:\.\d+)?", text)) - {"1"}


def other_numbers(english, french):
    """The pairs of texts whose numbers differ."""
    return [
        f"other numbers: {one} / {other}"
        for one, other in zip(english, french, strict=True)
        if not _VERBATIM.search(one) and numbers(one, ENGLISH) != numbers(other, FRENCH)
    ]


def wording_faults(document, lettering=(), own=()):
    """`own` is the user's texts that were given only in English."""
    faults, prose = set(), set(sentences(document))
    for text in (*passages(document), *lettering):
        ours = "" if _VERBATIM.search(text) else text
        for each in own:
            ours = ours.replace(each, "X")
        slips = FRENCH_SLIPS if text.replace("\xa0", " ") in prose else {}
        for name, slip in {"English": ENGLISH_WORDS, **slips}.items():
            if re.search(slip, ours):
                faults.add(f"{name}: {text}")
    return sorted(faults)


def own_names(result):
    stock = result.stock
    inputs = (name for age in stock.ages for name in (*age.covariates, *age.predictors))
    reasons = (override.reason for override in result.settings.overrides)
    return [stock.name, stock.source.file, *inputs, *reasons]


def french_faults(result, stems=(*REPORTS, "slides/stock"), own=()):
    found = []
    for stem in stems:
        gallery = Lettering()
        english = report_outline(result, stem).document(Lettering())
        french = report_outline(in_language(result, FRENCH), stem, FRENCH).document(gallery)
        found += other_numbers(passages(english), passages(french))
        found += wording_faults(french, gallery.texts, own)
    return found

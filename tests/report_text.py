"""Composed reports as a reader meets them, with no figure drawn."""

import re

import numpy as np

from reportgen.document import blocks
from reportgen.figures.gallery import Gallery
from reportgen.rendering.outlines import report_outline

REPORTS = ("full-report", "executive-summary", "forecast-memo")
SLIPS = {
    "a Python value": r"\b(None(?! appears| expected)|nan|inf|True|False|Undefined)\b|[{}]|\(\)",
    "an unknown number": r"[ (]–[ .,)]",
    "a space out of place": r" [.,;:)](?!\d)|\( |  ",
    "doubled punctuation": r"[,;:][.,;]|\.\.",
    "sentences run together": r"[a-z)]\.[A-Z]",
    "stray Markdown": r"\*\*|^#|^- |\w\*\W|\W\*\w",
    "a plural of one": r"(?<![\d,.−])\b1 (past )?(years|models|runs|errors|forms)\b",
    "the wrong article": r"\ba (escapement|8|1[18]%)|\ban [1-79]\d?%(?<!1[18]%)",
    "a doubled word": r"\b([a-z]+) \1\b",
}


def composed(result, report="full-report", **presentation):
    """The report's Document. Keywords are fields of the result's presentation."""
    given = result.presentation.model_copy(update=presentation)
    shown = result.model_copy(update={"presentation": given})
    return report_outline(shown, report).document(Gallery(()))


def sentences(document):
    """The text of each paragraph and caption."""
    for block in document.walk():
        if isinstance(block, blocks.Paragraph):
            yield blocks.plain(block.text).replace("\N{NO-BREAK SPACE}", " ")
        elif isinstance(block, blocks.TableBlock | blocks.FigureBlock) and block.caption:
            yield blocks.plain(block.caption.text)


def prose(document):
    return "\n".join(sentences(document))


def headings(document, depth=1):
    return [blocks.plain(heading.text) for heading in document.headings(depth)]


def exhibits(document):
    """Each table or figure block, by its label."""
    kinds = blocks.TableBlock | blocks.FigureBlock
    return {block.caption.label: block for block in document.walk() if isinstance(block, kinds)}


def texts(table):
    return [[cell.text for cell in row.cells] for row in table.rows]


def slips(document):
    """Whatever a proofreader would mark, with the text that it is in."""
    found = [
        f"{name}: {text}"
        for text in sentences(document)
        for name, pattern in SLIPS.items()
        if re.search(pattern, text)
    ]
    found += [f"unfinished: {t}" for t in sentences(document) if not t.endswith(tuple(".:”!?"))]
    for block in document.walk():
        if isinstance(block, blocks.TableBlock):
            found += [] if block.table.rows else [f"an empty table: {block.caption.label}"]
            words = [text for row in texts(block.table) for text in row]
        elif isinstance(block, blocks.Facts | blocks.KeyFigures):
            words = [text for item in block.items for text in item]
        else:
            continue
        found += [f"a Python value: {w}" for w in words if re.search(SLIPS["a Python value"], w)]
    return found


def simulated_counts(means, years, seed=1):
    """Lognormal counts about each age's mean, in which siblings share their brood's strength."""
    rng = np.random.default_rng(seed)
    broods = rng.normal(0, 0.4, years + len(means))
    return {
        age: mean * np.exp(broods[len(means) - i :][:years] + rng.normal(0, 0.25, years))
        for i, (age, mean) in enumerate(means.items())
    }

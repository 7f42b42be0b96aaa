"""The slides of a stock, a region or an update."""

from reportgen.document.blocks import Document
from reportgen.figures.gallery import Screen
from reportgen.language.language import ENGLISH, Language
from reportgen.rendering.outlines import report_outline
from reportgen.writers import to_bytes
from runsize.result.region import RegionResult
from runsize.result.result import Result
from runsize.result.storage import AnyResult
from runsize.result.update import Update

_TEMPLATES = {Result: "slides/stock", RegionResult: "slides/briefing", Update: "slides/update"}


def slides_document(result: AnyResult, language: Language = ENGLISH) -> Document:
    return report_outline(result, _TEMPLATES[type(result)], language).document(Screen())


def slides_bytes(result: AnyResult, language: Language) -> bytes:
    return to_bytes(slides_document(result, language), "pptx")

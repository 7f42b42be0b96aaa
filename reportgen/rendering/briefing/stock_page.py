"""One stock's page, fitted so that it does not run on to a second."""

from collections.abc import Mapping

from reportgen.document.blocks import Block
from reportgen.facts.own_texts import OwnTexts
from reportgen.facts.vocabulary import vocabulary
from reportgen.figures.gallery import Gallery, Sizes
from reportgen.language.language import ENGLISH, Language
from reportgen.layout.heights import stacked, strips
from reportgen.layout.look import BOTTOM_MARGIN, PAPERS, TEXT_WIDTH, TOP_MARGIN
from reportgen.rendering.languages import in_language
from reportgen.rendering.outlines import outline
from runsize.result.result import Result
from runsize.schema.presentation import Presentation

TEMPLATE = "briefing/stock.md.j2"
_LEAST_HEIGHT, _MOST_HEIGHT = 1.7, 3.2
"""Of the figure, in inches."""
_SLACK = 24
"""Points left free, since Word and the PDF break lines a little differently."""
_FULLEST = 3


def page_in(
    language: Language, result: Result, label: str, shared_paragraphs: Mapping[str, str]
) -> tuple[Block, ...]:
    """`stock_page`, with the analyst's own texts in that language too."""
    texts = OwnTexts(result.presentation.translations, language)
    shared = {place: texts.text(text) for place, text in shared_paragraphs.items()}
    return stock_page(in_language(result, language), texts.text(label), shared, Gallery(), language)


def stock_page(
    result: Result,
    label: str,
    shared_paragraphs: Mapping[str, str],
    gallery: Gallery,
    language: Language = ENGLISH,
) -> tuple[Block, ...]:
    """The figure takes the room that is left. If that is too little, the page has less detail.

    `shared_paragraphs` are printed once for the whole briefing, and not on each page.
    """
    names, filters = vocabulary(result, language)
    look = result.presentation
    own = {at: text for at, text in look.paragraphs.items() if shared_paragraphs.get(at) != text}
    look = look.model_copy(update={"paragraphs": own})

    def blocks(detail: int, height: float, gallery: Gallery) -> tuple[Block, ...]:
        context = names | {"label": label, "detail": detail, "height": height}
        ran = outline(TEMPLATE, context, filters, result.date, look, language)
        return ran.document(gallery).blocks

    room = page_height(look) - _SLACK
    for detail in range(_FULLEST, -1, -1):
        spare = (room - _height(blocks(detail, _LEAST_HEIGHT, Sizes()))) / 72
        if spare >= 0:
            return blocks(detail, round(min(_LEAST_HEIGHT + spare, _MOST_HEIGHT), 2), gallery)
    # Long warnings or paragraphs take a second page, which then has room for everything.
    return blocks(_FULLEST, _MOST_HEIGHT, gallery)


def page_height(look: Presentation) -> float:
    return PAPERS[look.paper][1] - TOP_MARGIN - BOTTOM_MARGIN


def _height(blocks: tuple[Block, ...]) -> float:
    """In points, as one unbroken column."""
    return stacked([strip for block in blocks for strip in strips(block, TEXT_WIDTH)])

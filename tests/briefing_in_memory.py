"""A briefing of results that are in memory, with no folder."""

from reportgen.facts.briefing.identity import identity_of
from reportgen.facts.briefing.overview import Briefing, common_look
from reportgen.figures.gallery import Gallery
from reportgen.language.language import ENGLISH
from reportgen.rendering.briefing.files import files_of, whole_document
from reportgen.rendering.briefing.stock_page import stock_page
from runsize.assembly.region.joining import region_result
from runsize.assembly.region.members import Modelled
from runsize.result.identity import labels
from runsize.schema.region import path_of


def briefing_document(results, gallery=None, **options):
    gallery = gallery or Gallery()
    return whole_document(*_briefing(results, gallery, **options), gallery)


def briefing_files(results, formats, **options):
    return files_of(*_briefing(results, Gallery(), **options), formats)


def _briefing(results, gallery, title=None, groups=None, language=ENGLISH):
    look = results[0].presentation
    for result in results:
        look = common_look(look, result.presentation)
    names = labels([identity_of(result.stock, language) for result in results])
    stocks, pages = [], {}
    for result, label, group in zip(results, names, groups or [None] * len(names), strict=True):
        stocks.append(Modelled(label, path_of(group), result))
        pages[label] = stock_page(result, label, {}, gallery, language)
    return Briefing.of(region_result(stocks, title=title, presentation=look), language), pages

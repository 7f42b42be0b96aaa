"""What the page shows of a stock or a result: templates, composed as the reports' are.

Those in `views/` mostly include the reports' own sections, so the two cannot disagree.
"""

import re
from base64 import b64encode
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from reportgen.app.tasks.forecasting import Gathering
from reportgen.config import Recipe
from reportgen.document.blocks import Document, Heading, Picture
from reportgen.document.composer import Outline
from reportgen.facts.briefing.overview import Briefing
from reportgen.facts.vocabulary import filters_in, vocabulary
from reportgen.figures.gallery import Gallery
from reportgen.language.language import ENGLISH
from reportgen.rendering.briefing.files import whole_document
from reportgen.rendering.briefing.stock_page import stock_page
from reportgen.rendering.outlines import outline, report_outline
from reportgen.writers.html import html_page
from runsize.assembly.provenance import report_date
from runsize.assembly.stock_data import stock_data
from runsize.evaluation.history import History
from runsize.progress import Progress
from runsize.result.region import RegionResult
from runsize.result.result import Result
from runsize.result.storage import AnyResult
from runsize.schema.presentation import Presentation
from runsize.settings import Settings
from runsize.stock.stock import Stock
from runsize.uncertainty.bootstrap import resampler

REPLICATES_SHOWN = 40


def inputs_sheet(stock: Stock, year: int, progress: Progress) -> str:
    """The covariates and predictors. Their figures ask nothing of a result but its stock."""
    data = stock_data(History(stock.before(year)), with_companions=False)
    bare = Result.model_construct(stock=data, settings=Settings())  # type: ignore[call-arg]
    return _view("inputs", {"result": bare}, {}, progress)


def region_sheet(region: RegionResult, progress: Progress) -> str:
    return _view("region", dict(Briefing.of(region).names), filters_in(ENGLISH), progress)


def result_sheet(view: str, result: Result, extra: dict[str, Any], progress: Progress) -> str:
    names, filters = vocabulary(result)
    return _view(view, names | extra, filters, progress)


def bootstrap_sheet(result: Result, progress: Progress) -> str:
    """For a result whose interval is a bootstrap."""
    settings = result.settings
    assert settings.interval in ("meboot", "stlboot")
    rng = np.random.default_rng(settings.seed)
    resample = resampler(settings.interval, rng, REPLICATES_SHOWN, reselect=False)
    series = {
        age.label: resample(np.array(age.counts, dtype=float)).tolist()
        for age in result.stock.ages
        if not age.rare and not age.excluded
    }
    return result_sheet(
        "bootstrap", result, {"series": series, "shown": REPLICATES_SHOWN}, progress
    )


def preview_sheet(stem: str, result: AnyResult, look: Recipe, progress: Progress) -> str:
    return fragment(_drawn(report_outline(look.present(result), stem), progress))


def briefing_sheet(region: RegionResult, gathering: Gathering, progress: Progress) -> str:
    gallery, shared = Gallery(("svg",)), region.presentation.paragraphs
    pages = {m.name: stock_page(m.result, m.name, shared, gallery) for m in gathering.presented()}
    return fragment(whole_document(Briefing.of(region), pages, gallery))


def fragment(document: Document) -> str:
    """The document as part of a page."""
    return re.split("</?main>", html_page(document, _address))[1]


def _drawn(ran: Outline, progress: Progress) -> Document:
    gallery, requests = Gallery(("svg",)), ran.requests
    for done, request in enumerate(requests):
        progress("Drawing the figures", done, len(requests))
        gallery.picture(request)
    return ran.document(gallery)


def _view(view: str, names: dict[str, Any], filters: dict[str, Any], progress: Progress) -> str:
    ran = outline(f"{view}.view.j2", names, filters, report_date(), _views())
    document = _drawn(ran, progress)
    # A view's tab stands in for the title of its section.
    kept = (b for b in document.blocks if not isinstance(b, Heading) or b.level > 1)
    return fragment(replace(document, blocks=tuple(kept)))


@cache
def _views() -> Presentation:
    paths = (Path(__file__).parent.parent / "views").glob("*.j2")
    return Presentation(templates={path.name: path.read_text("utf-8") for path in paths})


def _address(picture: Picture) -> str:
    """A logo has no SVG."""
    kind, content = ("svg+xml", picture.svg) if picture.svg else ("png", picture.png)
    return f"data:image/{kind};base64,{b64encode(content).decode()}"

"""What earlier years' results say of this year's: judgements gone stale, and counts revised."""

import math
import re
from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from pathlib import Path

from reportgen.config.official import Announcement, of_stock
from reportgen.storage.archive import open_either
from runsize.assembly.stock_data import embedded_stock
from runsize.errors import InputError
from runsize.facts.kinds import judgement as kinds
from runsize.facts.wording import TOTAL
from runsize.plan import Plan
from runsize.result.identity import Identity
from runsize.result.result import Result
from runsize.result.storage import AnyResult
from runsize.schema.presentation import ParagraphRule, Presentation
from runsize.settings import Settings
from runsize.stock.notes import Note
from runsize.stock.revisions import revised_counts
from runsize.stock.stock import Stock

MOST_REVISIONS = 8
_QUOTED = re.compile(r"(?<![\d.,])(\d{1,3}(?:[,\s]\d{3})+|\d+(?:[.,]\d+)?)(?!\d)(\s*millions?)?")


def may_be_stale(settings: Settings, look: Presentation) -> bool:
    return bool(look.paragraphs) or any(override.year is None for override in settings.overrides)


def notes_from_earlier(
    sources: Sequence[Path],
    stock: Stock,
    group: Sequence[str],
    settings: Settings,
    look: Presentation,
) -> Iterator[Note]:
    year = settings.year or stock.year
    earlier = sorted(_readable(sources, stock, year), key=lambda one: (one.year, one.standing))
    saved = [one for one in earlier if one.stock and Path(one.place).is_file()]
    for place in look.paragraphs:
        if not (rule := look.paragraph_rules.get(place, ParagraphRule())).holds_in(year):
            yield Note.of(kinds.PARAGRAPH_SET_ASIDE(place=place, year=rule.year))
    if may_be_stale(settings, look):
        if saved:
            yield from _unchanged(open_either(saved[-1].place), year, settings, look)
        wider = (Identity(name, stock.species, stock.measure, year, "") for name in group)
        earlier += [one for each in wider for one in _readable(sources, each, year)]
        totals = [one.total for one in earlier if one.year == year - 1]
        totals += [total for then, total in settings.official_forecasts.items() if then == year - 1]
        yield from _quotations(totals, year, settings, look)
    if published := [one for one in saved if one.standing > 1]:
        yield from _revised(open_either(published[-1].place), stock)


def _readable(
    sources: Sequence[Path], stock: Stock | Identity, year: int
) -> Iterator[Announcement]:
    """A damaged result that merely lies nearby does not stop a forecast."""
    for source in sources:
        with suppress(InputError):
            yield from of_stock([source], stock, year)


def _unchanged(old: AnyResult, year: int, settings: Settings, look: Presentation) -> Iterator[Note]:
    for override in settings.overrides if isinstance(old, Result) else ():
        if override.year is None and isinstance(old, Result) and override in old.settings.overrides:
            age = TOTAL if override.age.lower() == TOTAL.lower() else override.age
            yield Note.of(
                kinds.STALE_OVERRIDE(age=age, earlier=old.year, year=year), level="warning"
            )
    for place, text in look.paragraphs.items():
        is_undated = look.paragraph_rules.get(place, ParagraphRule()).year is None
        if is_undated and text.strip() and old.presentation.paragraphs.get(place) == text:
            yield Note.of(kinds.STALE_PARAGRAPH(place=place, earlier=old.year), level="warning")


def _quotations(
    totals: Sequence[float], year: int, settings: Settings, look: Presentation
) -> Iterator[Note]:
    for place, text in look.paragraphs.items():
        if not look.paragraph_rules.get(place, ParagraphRule()).holds_in(year):
            continue
        for found in _QUOTED.finditer(text):
            if any(_is_quotation(found, total, Plan.of(settings).sizes) for total in totals):
                quotes = kinds.QUOTES_OLD_FORECAST(
                    place=place, quoted=found[0], earlier=year - 1, year=year
                )
                yield Note.of(quotes, level="warning")
                break


def _is_quotation(found: re.Match[str], total: float, goals: Collection[float]) -> bool:
    """Whether it is the total, rounded to two figures or more, and is neither a year nor a goal."""
    digits = re.sub(r"[,\s](?=\d{3}(?!\d))", "", found[1]).replace(",", ".")
    number = float(digits) * (1e6 if found[2] else 1)
    if re.fullmatch(r"(19|20)\d\d", found[0]) or number in goals:
        return False
    return any(math.isclose(number, float(f"{total:.{places}e}")) for places in range(1, 12))


def _revised(published: AnyResult, stock: Stock) -> Iterator[Note]:
    if not isinstance(published, Result):
        return
    cells = revised_counts(embedded_stock(published.stock), stock)
    revisions = [
        kinds.WITHDRAWN_COUNT(place=cell.place, old=cell.old)
        if math.isnan(cell.new)
        else kinds.REVISED_COUNT(place=cell.place, old=cell.old, new=cell.new)
        for cell in cells[:MOST_REVISIONS]
    ]
    if len(cells) > MOST_REVISIONS:
        revisions.append(kinds.MORE_REVISED(n=len(cells) - MOST_REVISIONS))
    if revisions:
        yield Note.of(kinds.COUNTS_REVISED(year=published.year, revisions=revisions))

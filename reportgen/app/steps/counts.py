"""The counts as a plot and a table. Doubtful ones are marked, and a year can be left out."""

from collections.abc import Callable, Mapping
from functools import partial
from html import escape

import numpy as np
from htmltools import HTML, Tag, TagChild, tags

from reportgen.app.controls import button, fold, form, removable
from reportgen.app.project import judgements, typed
from reportgen.app.screen import fish
from reportgen.app.tasks import reading
from reportgen.app.visit import Control, Visit
from reportgen.app.wording import in_our_words
from reportgen.language.language import ENGLISH
from runsize.errors import InputError
from runsize.settings import Settings
from runsize.stock.stock import Stock

Mark = Callable[[int, str], str]
"""From a year and an age to `doubtful`, `left-out`, `unused` or nothing."""
_KEY = {"doubtful": "Doubtful", "left-out": "Left out of the fitting", "unused": "Not used"}


def counts(visit: Visit, id: str, stock: Stock) -> TagChild:
    settings = visit.forecasts.settings(id)
    years = {name: getattr(settings, name) for name in ("year", "first_year", "cycle")}
    doubts = visit.latest(
        (id, "doubts"),
        lambda: visit.work.ask("Checking the counts", reading.doubts, stock, Settings(**years)),
    ) or reading.Doubts(stock.notes, ())

    def mark(year: int, age: str) -> str:
        if not (settings.first_year or 0) <= year < (settings.year or stock.year):
            return "unused"
        if any(left.covers(year, age) for left in settings.leave_out):
            return "left-out"
        return "doubtful" if (year, age) in doubts.cells else ""

    def pick(cell: str) -> None:
        visit.view |= {f"{id}-picked": cell, f"{id}-leave": visit.view.get(f"{id}-leave", 0) + 1}

    visit.controls[f"{id}-plot"] = Control("The plot", pick, holds_value=False)
    notes = sorted(doubts.notes, key=lambda note: note.level != "warning")
    offers = (
        button(visit, f"Leave out {_place(year, age)}…", partial(pick, f"{year} {age}"), id)
        for year, age in doubts.cells
        if mark(year, age) == "doubtful"
    )
    return [
        tags.ul(*(tags.li(in_our_words(n.text), class_=n.level) for n in notes), class_="notes"),
        tags.div(*offers, class_="row"),
        _leaving_out(visit, id, stock),
        _plot(id, stock, mark),
        fold("The counts, to check against your sheet", _table(stock, mark)),
    ]


def _place(year: int, age: object) -> str:
    return f"age {age} in {year}" if age and age != "Total" else str(year)


def _leaving_out(visit: Visit, id: str, stock: Stock) -> TagChild:
    year, _, age = str(visit.view.get(f"{id}-picked", "")).partition(" ")
    ages = {"": "Every age"} | {a.label: f"Age {a.label}" for a in stock.ages if stock.has_ages}

    async def leave(sent: Mapping[str, str]) -> None:
        if not (year := typed.whole(sent["year"])):
            raise InputError("Give the year, or click on its bar.")
        change = partial(
            judgements.leave_out, id=id, year=year, age=sent.get("age"), reason=sent["reason"]
        )
        settings = visit.desk.check(change(visit.desk.editable(id)))[1][id].settings
        await visit.work.run("Checking the counts", reading.doubts, stock, settings, long=False)
        visit.commit(f"Leaving out {year}", change(visit.desk.editable(id)))
        visit.view.pop(f"{id}-picked", None)

    def put_back(block: dict[str, object]) -> None:
        project = judgements.without(visit.desk.editable(id), id, "leave-out", block)
        visit.commit(f"Putting {block['year']} back", project)

    blocks = judgements.blocks(visit.desk.editable(id, write=False), id, "leave-out")
    left = (
        (f"Left out: {_place(b['year'], b.get('age'))}. {b['reason']}", partial(put_back, b))
        for b in blocks
    )
    asking = form(
        visit,
        f"{id}-leave",
        "Leave it out",
        leave,
        lambda part: [
            part("year", "Year", value=year, inputmode="numeric"),
            part("age", "Age", "select", age if age in ages else "", choices=ages)
            if stock.has_ages
            else None,
            part("reason", "Reason, for the report", data_focus="" if year else None),
        ],
    )
    hint = "It stays in the history and in the record of past errors, but no model is fitted to it."
    title = "Leave a year out of the fitting"
    return [
        removable(visit, id, left),
        fold(title, asking.add_class("inline"), tags.p(hint, class_="hint"), open=bool(year)),
    ]


def _plot(id: str, stock: Stock, mark: Mark) -> Tag:
    """Plain boxes and not a picture, so that a bar can be clicked."""
    counted = np.flatnonzero(np.isfinite(stock.counts).any(axis=1))
    rows, panels, marks = range(counted[0], counted[-1] + 1), [], set()
    step = 5 if len(rows) <= 40 else 10 if len(rows) <= 80 else 50
    for age, series in zip(stock.ages, stock.counts.T, strict=True):
        top, bars = float(np.nanmax(series, initial=0)), []
        for year, count in ((int(stock.years[row]), float(series[row])) for row in rows):
            marks.add(kind := mark(year, age.label) if count == count else "unknown")
            height = 0 if kind == "unknown" else 100 * count / (top or 1)
            tick = f' data-year="{year}"' * (year % step == 0)
            bars.append(
                f'<span class="{kind}" data-cell="{year} {escape(age.label)}"{tick} '
                f'title="{year}: {fish(count)}"><i style="height:{height:.1f}%"></i></span>'
            )
        told = f"{ENGLISH.age_heading(age.label)}: bars of the counts, up to {fish(top)}"
        panels.append(
            tags.div(
                tags.p(tags.b(ENGLISH.age_heading(age.label)), tags.small(f"up to {fish(top)}")),
                tags.div(HTML("".join(bars)), class_="bars", role="img", aria_label=told),
            )
        )
    key = (tags.span(tags.i(), text, class_=kind) for kind, text in _KEY.items() if kind in marks)
    caption = tags.p(
        "Click on a bar to leave it out. A cross is a year with no count. ", *key, class_="hint key"
    )
    return tags.div(tags.div(*panels, class_="plot", id=f"{id}-plot"), caption, data_whole="")


def _table(stock: Stock, mark: Mark) -> Tag:
    """Every age and year that was read, however rare, and to the last digit."""
    head = ("Return year", *(ENGLISH.age_heading(age.label) for age in stock.ages))
    rows = (
        f'<tr><th scope="row">{year}</th>'
        + "".join(
            f'<td class="{mark(year, age.label)}">{_exact(count)}</td>'
            for age, count in zip(stock.ages, line, strict=True)
        )
        + "</tr>"
        for year, line in zip(stock.years.tolist(), stock.counts.tolist(), strict=True)
        if np.isfinite(line).any()
    )
    header = tags.thead(tags.tr(*(tags.th(text, scope="col") for text in head)))
    return tags.div(
        tags.table(header, tags.tbody(HTML("".join(rows))), class_="numbers"),
        class_="scrolls",
        data_whole="",
    )


def _exact(count: float) -> str:
    return f"{count:,.12g}" if count == count else "–"

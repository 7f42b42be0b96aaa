"""Region: every stock and group in one table, with the totals as they stand."""

from collections.abc import Callable, Iterator, Mapping
from functools import partial
from typing import Any

from htmltools import Tag, TagChild, tags

from reportgen.app import options
from reportgen.app.controls import button, field, fold, form, go, id_of, option, option_field
from reportgen.app.forecasts import NO_ANSWER
from reportgen.app.project import typed
from reportgen.app.project.model import Entry
from reportgen.app.screen import Screen, fish, sheet
from reportgen.app.tasks.sheets import region_sheet, result_sheet
from reportgen.app.visit import Visit
from reportgen.app.wording import in_our_words
from reportgen.config.keys import Keys
from reportgen.language.language import ENGLISH
from runsize.errors import InputError
from runsize.result.region import RegionResult
from runsize.result.result import Result
from runsize.schema.management import Advice
from runsize.schema.region import GroupPath, Outlook, path_key

_PLAN = (options.GOAL, options.RULE, options.INTERCEPTION)
_HEADINGS = ("Stock or group", "In the group", *(o.label for o in _PLAN), "Forecast", "Range")
_HEADINGS += ("Harvest", "Misses goal")
_HINT = (
    "Stocks of one group are added up. Nest groups as Bay > District. A goal may be a range, as "
    f"12000-15000. A rule is {options.RULE.hint}"
)


def draw(visit: Visit, _: str) -> Screen:
    project, forecasts = visit.project, visit.forecasts
    numbers = visit.latest("region", lambda: _numbers(visit)) or {}
    members = project.of_kind("stock", "outside")
    rows: list[TagChild] = []
    groups = {" > ".join(path): "" for path in project.groups()}
    for path in [*project.groups(), ()]:
        rows.append(_group_row(visit, path, numbers) if path else None)
        for entry in (e for e in members if path_key(project.group(e.id)) == path_key(path)):
            rows += _stock_rows(visit, entry, len(path), numbers, groups)
    head = tags.tr(*(tags.th(text, scope="col") for text in _HEADINGS), tags.td())
    top = tags.div(
        tags.div(
            tags.h1("The region"),
            go(visit, "Write the briefing", "report", "primary", document="briefing"),
            class_="row spread",
        ),
        tags.p(_HINT, class_="hint"),
        tags.div(
            tags.table(tags.thead(head), tags.tbody(*rows), class_="region"), class_="scrolls"
        ),
        fold("Add a stock that was forecast by other means", _outside_form(visit)),
        class_="account",
    )

    def drawn() -> TagChild:
        region = forecasts.region()
        return sheet(visit.work.ask("Drawing", region_sheet, region)) if region.groups else None

    return Screen(None, top, drawn)


Numbers = Mapping[object, tuple[Outlook, Advice | None]]
"""By a stock's identity, or a group's path."""


def _numbers(visit: Visit) -> Numbers:
    region: RegionResult = visit.forecasts.region()
    ids = [id for id, one in visit.forecasts.members().items() if isinstance(one, Result)]
    ids += [entry.id for entry in visit.project.of_kind("outside")]
    stocks: Numbers = {id: (s.total, s.advice) for id, s in zip(ids, region.stocks, strict=True)}
    return {
        **stocks,
        **{path_key(g.path): (g.total.whole, g.total.advice) for g in region.groups if g.total},
    }


def _cells(found: tuple[Outlook, Advice | None] | None) -> list[Tag]:
    total, advice = found or (None, None)
    ends = total and total.interval
    chances = advice and (advice.escapement_chances or advice.run_chances)
    texts = (
        fish(total.point if total else None),
        f"{fish(ends.lower)} to {fish(ends.upper)}" if ends else "–",
        fish(advice.harvest.point) if advice and advice.harvest else "",
        ENGLISH.chance(chances.below) if chances else "",
    )
    return [tags.td(text, class_="live") for text in texts]


def _group_row(visit: Visit, path: GroupPath, numbers: Numbers) -> Tag:
    name, key, plan = path[-1], id_of(path_key(path)), visit.project.plan_of(path)

    def move(to: GroupPath) -> None:
        visit.commit(f"Moving {name}", visit.project.move_group(path, to))

    def control(each: options.Option) -> Tag:
        def change(text: str) -> None:
            visit.commit(
                f"{each.label} of {name}", visit.project.change_group(path, each.changes(text))
            )

        value = each.show(plan.keys if plan else Keys())
        return tags.td(
            option_field(
                visit,
                f"{key}-{each.key}",
                f"{each.label} of {name}",
                each,
                value,
                change,
                bare=True,
            )
        )

    rename = field(
        visit,
        f"{key}-name",
        f"Name of {name}",
        name,
        lambda text: move((*path[:-1], *typed.group(text))),
        bare=True,
    )
    within = " > ".join(path[:-1])
    nest = field(
        visit,
        f"{key}-in",
        f"Group of {name}",
        within,
        lambda text: move((*typed.group(text), name)),
        bare=True,
    )
    return tags.tr(
        tags.th(rename, scope="row", style=f"--depth: {len(path) - 1}"),
        tags.td(nest),
        *map(control, _PLAN),
        *_cells(numbers.get(path_key(path))),
        tags.td(),
        class_="group",
        id=key,
    )


def _stock_rows(
    visit: Visit, entry: Entry, depth: int, numbers: Numbers, groups: Mapping[str, str]
) -> Iterator[Tag]:
    id, name = entry.id, visit.forecasts.name(entry.id)
    cells, is_open = _cells(numbers.get(id)), visit.view.get(f"{id}-why", False)
    title: TagChild = go(visit, name, "data", "link", stock=id)
    toggle = partial(visit.show, **{f"{id}-why": not is_open})
    why = button(
        visit,
        "Why",
        toggle,
        id,
        aria_label=f"Why: {name}",
        aria_expanded=str(is_open).lower(),
        class_="link",
    )
    below: TagChild = None
    if entry.kind == "outside":
        title, why = [name, tags.small(f" from {entry.table.get('source') or 'other means'}")], None
        cells[:2] = _outside_cells(visit, entry, name)
    else:
        try:
            result = visit.forecasts.result(id)
            if is_open:
                below = sheet(visit.work.ask("Drawing", result_sheet, "why", result, {}))
            elif warnings := sum(note.level == "warning" for note in result.notes):
                why = [why, tags.small(f" ⚠ {warnings}", title="Warnings")]
        except InputError as error:
            below = tags.p(f"No forecast. {in_our_words(error.problems[0])}", class_="refusal")
        except NO_ANSWER:
            pass

    def remove() -> None:
        visit.commit(f"Removing {name}", visit.project.remove(id))

    yield tags.tr(
        tags.th(title, scope="row", style=f"--depth: {depth}"),
        tags.td(option(visit, id, options.GROUP, name, choices=groups)),
        *(tags.td(option(visit, id, each, name)) for each in _PLAN),
        *cells,
        tags.td(why, button(visit, "×", remove, id, aria_label=f"Remove {name}", class_="link")),
        id=f"{id}-row",
    )
    if below:
        yield tags.tr(
            tags.td(below, colspan=len(_HEADINGS) + 1), id=f"{id}-reasons", class_="reasons"
        )


def _forecast(text: str) -> float:
    if (number := typed.number(text)) is None:
        raise InputError("Give the forecast, as a number of fish.")
    return number


def _range(text: str) -> list[float] | None:
    low, high = typed.span(text)
    if low is not None and high is None:
        raise InputError("Give both ends of the range, as in 8000-15000.")
    return None if low is None else [low, high]


def _outside_cells(visit: Visit, entry: Entry, name: str) -> list[Tag]:
    def cell(key: str, value: str, parse: Callable[[str], Any]) -> Tag:
        label = f"{key.capitalize()} of {name}"

        def change(text: str) -> None:
            visit.change(entry.id, label, {key: parse(text)})

        return tags.td(field(visit, f"{entry.id}-{key}", label, value, change, bare=True))

    ends = typed.shown_span(*entry.table.get("range", (None, None)))
    return [
        cell("forecast", typed.shown(entry.table["forecast"]), _forecast),
        cell("range", ends, _range),
    ]


def _outside_form(visit: Visit) -> Tag:
    def add(sent: Mapping[str, str]) -> None:
        if not (name := sent["name"].strip()):
            raise InputError("Give the stock’s name.")
        table = {
            "stock": name,
            "forecast": _forecast(sent["forecast"]),
            "range": _range(sent["range"]),
        }
        table |= {"source": sent["source"].strip() or None, **options.GROUP.changes(sent["group"])}
        visit.commit(f"Adding {name}", visit.project.add("outside", table))

    groups = {" > ".join(path): "" for path in visit.project.groups()}
    return form(
        visit,
        "outside",
        "Add it",
        add,
        lambda part: [
            part("name", "Its name"),
            part("group", "Its group", choices=groups),
            part("forecast", "Its forecast"),
            part("range", "Its range, if any"),
            part("source", "Who made it"),
        ],
    ).add_class("inline")

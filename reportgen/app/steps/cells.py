"""A file's own cells, its problems, and the controls that say what each column is."""

from functools import partial

from htmltools import Tag, TagChild, tags

from reportgen.app import options
from reportgen.app.controls import button, field, fold, option
from reportgen.app.tasks.reading import Account, Cells
from reportgen.app.visit import Visit
from reportgen.app.wording import in_our_words
from reportgen.config.keys import key_name
from runsize.errors import Offer
from runsize.facts.wording import listing, plural
from runsize.reading.cells.header import Column, Role, key_of

MOST_PROBLEMS = 30
_AGES = [*map(str, range(1, 9)), *(f"{fresh}.{sea}" for fresh in range(4) for sea in range(1, 6))]
_ROLES = {
    "return-year": "Return year",
    "brood-year": "Brood year",
    "age": "Age",
    "count": "Count",
    "stock": "Stock",
    "species": "Species",
    "spawners": "Spawners",
    "smolts": "Smolts",
    "covariate": "Covariate",
    "freshwater-age": "Freshwater age",
    "ocean-age": "Ocean age",
    "ignore": "Do not use",
} | {f"age:{age}": f"Fish of age {age}" for age in _AGES}


def problems(visit: Visit, id: str, file: str, account: Account) -> Tag:
    def accept(offer: Offer) -> None:
        keys, changes = visit.desk.keys(id), {}
        for name, value in offer.options.items():
            if isinstance(value, dict):
                own = getattr(keys, name)
                value = {k: [*own.get(k, ()), *value.get(k, ())] for k in own | value}
            changes[key_name(name)] = value
        visit.change(id, f"Reading {file}", changes)

    def cure(offer: Offer) -> TagChild:
        press = button(visit, _in_short(offer), partial(accept, offer), id, offer.sentence)
        return tags.div(f"{offer.purpose}:", press, class_="row")

    rows = (
        tags.li(
            tags.b(
                ", ".join(
                    [f"Row {p.line}"] * bool(p.line) + [f"column {p.column}"] * bool(p.column)
                )
                + ". "
            )
            if p.line
            else None,
            in_our_words(p),
            *map(cure, p.offers),
        )
        for p in account.problems[:MOST_PROBLEMS]
    )
    more = len(account.problems) - MOST_PROBLEMS
    advice = "Say below what each column is, or correct the file and drop it in again."
    return tags.div(
        tags.h1(tags.b(file), f" has {plural(len(account.problems), 'problem')}"),
        tags.ul(*rows),
        tags.p(f"And {more:,} more.") if more > 0 else None,
        tags.p(advice, class_="hint"),
        class_="notice problem",
        role="alert",
    )


def _in_short(offer: Offer) -> str:
    labels, parts = {each.key: each.label for each in options.EVERY_OPTION}, list[str]()
    for name, value in offer.options.items():
        if name == "columns":
            parts += [
                f"Read {listing(texts)} as {_ROLES.get(role, role).lower()}"
                for role, texts in value.items()
            ]
        elif name == "where":
            parts += [f"Only rows whose {key} is {listing(texts)}" for key, texts in value.items()]
        else:
            parts.append(labels.get(key_name(name), name) + f": {value}" * (value is not True))
    return "; ".join(parts)


def layout(visit: Visit, id: str, account: Account) -> Tag:
    sheets = {"": "Every sheet of counts"} | {name: name for name in account.sheets}
    sheet = options.choice("sheet", options.SHEET.label, sheets)
    shown = [sheet] * (len(account.sheets) > 1) + [*options.READING]
    return fold(
        "The file’s cells, and what each column is",
        _grid(visit, id, account.cells, account) if account.cells else None,
        tags.div(*(option(visit, id, each) for each in shown), class_="grid"),
        open=bool(account.problems),
    )


def _grid(visit: Visit, id: str, cells: Cells, account: Account) -> TagChild:
    found = {column.index: column for column in cells.columns}
    headings = [column.heading for column in cells.columns]

    def called(index: int) -> str:
        """By its heading where that is its own, so that a column may move."""
        heading = found[index].heading if index in found else ""
        return heading if heading and headings.count(heading) == 1 else cells.letters[index]

    def is_it(index: int, text: str) -> bool:
        is_letter = text.upper() == cells.letters[index] and text not in headings
        return is_letter or key_of(text) == key_of(called(index)) != ""

    def declare(index: int, role: str) -> None:
        roles = visit.desk.keys(id).columns
        kept = {r: [text for text in texts if not is_it(index, text)] for r, texts in roles.items()}
        if role:
            adds = role in ("stock", "spawners", "smolts", "covariate", "ignore") or ":" in role
            kept[role] = [*(kept.get(role, []) if adds else []), called(index)]
        columns = {r: texts for r, texts in kept.items() if texts}
        visit.change(id, f"Column {cells.letters[index]}", {"column": columns or None})

    def chooser(index: int) -> Tag:
        roles = visit.desk.keys(id).columns.items()
        role = next((r for r, texts in roles if any(is_it(index, text) for text in texts)), "")
        choices = {"": "Work it out" if role else _guessed(found.get(index))} | _ROLES
        label, action = f"Column {cells.letters[index]} is", partial(declare, index)
        return field(
            visit, f"{id}-column-{index}", label, role, action, "select", choices=choices, bare=True
        )

    faulty = {(problem.line, problem.column) for problem in account.problems}

    def row(line: int, texts: tuple[str, ...]) -> Tag:
        def fault(index: int) -> str | None:
            return (
                "faulty" if (line, found[index].label if index in found else "") in faulty else None
            )

        kind = (
            "headings"
            if line == cells.header_line
            else "faulty"
            if (line, None) in faulty
            else None
        )
        boxes = (tags.td(text, class_=fault(index)) for index, text in enumerate(texts))
        return tags.tr(tags.th(line, scope="row"), *boxes, class_=kind)

    head = (tags.th(letter, chooser(i), scope="col") for i, letter in enumerate(cells.letters))
    table = tags.table(
        tags.thead(tags.tr(tags.td(), *head)),
        tags.tbody(*(row(*each) for each in cells.rows.items())),
    )
    place = f" of the sheet “{cells.sheet}”" if cells.sheet else ""
    return [
        tags.div(table, class_="cells scrolls", tabindex="0", role="group", aria_label="Cells"),
        tags.p(f"{len(cells.rows)} of the {cells.lines:,} rows{place}.", class_="hint"),
    ]


def _guessed(column: Column | None) -> str:
    if not column or column.role in (Role.IGNORED, Role.LEFT_OUT):
        return "(not used)"
    return f"(age {column.name})" if column.role is Role.AGE_COUNT else f"({column.role})"

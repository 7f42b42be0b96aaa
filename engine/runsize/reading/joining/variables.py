"""What a joined table holds: each variable's name and role, and its series for each stock."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import PurePath
from typing import NamedTuple

from runsize.errors import InputError, Problem
from runsize.facts.fact import Words
from runsize.facts.kinds.join_notes import GUESSED_SPAWNERS, SHEET_OF_FILE
from runsize.facts.wording import short_listing
from runsize.limits import MAX_COVARIATES, MAX_STOCKS
from runsize.reading.cells.header import (
    PLAIN_COUNTS,
    Column,
    Role,
    key_of,
    meaning_of,
    measure_key,
    role_of,
    stated_in,
)
from runsize.reading.cells.numerals import DecimalMark, number_in
from runsize.reading.cells.parents import parent_kind, predictor_named
from runsize.reading.cells.table import Table, quoted, text_of, tidy, too_many
from runsize.reading.findings import Findings
from runsize.reading.joining.series import Dated, Series, SeriesReader, dated_rows, decimal_of
from runsize.reading.joining.shape import Shape
from runsize.reading.layout.details import checked_name
from runsize.reading.layout.spelling import Spelling
from runsize.reading.options import Join
from runsize.stock.source import Follow, JoinedSource, JoinRole, Source

_PREFIXED = (Role.COVARIATE, Role.PREDICTOR)


@dataclass(frozen=True)
class Variable:
    source: JoinedSource
    series: Mapping[str | None, Series]
    """By the key of a stock's name. The series under None serves every stock."""
    is_lined_up: bool = False
    """Its Cov_ heading, beside return years, says that each value is known before its run."""


@dataclass
class JoinedTable:
    source: Source
    shape: Shape
    findings: Findings
    variables: list[Variable] = field(default_factory=list)
    stocks: list[str] = field(default_factory=list)
    """As the table names them."""
    unmatched: list[str] = field(default_factory=list)
    """Those of them that have no counts."""
    unused: list[str] = field(default_factory=list)
    """The headings of the numbers that were not taken."""

    @property
    def title(self) -> Words:
        file, sheet = quoted(self.source.file), self.source.sheet
        return SHEET_OF_FILE(sheet=quoted(sheet), file=file) if sheet else file


class _Place(NamedTuple):
    """Where one variable's numbers are. The column is None where months run across."""

    heading: str
    """Empty where the columns are headed by stocks or months."""
    stock: str | None
    column: Column | None


def read_variables(
    table: Table,
    joined: JoinedTable,
    join: Join,
    stocks: Collection[str],
    decimal: DecimalMark | None,
) -> None:
    """Fills in `joined`. `stocks` are the keys of the names of the stocks that have counts."""
    shape, findings = joined.shape, joined.findings
    _check_months(shape, join)
    rows = dated_rows(table, shape, findings)
    spelling = Spelling(decimal or decimal_of(table, shape, rows), {})
    reader = SeriesReader(shape, spelling, join.months, findings)
    role = join.role or _stated_role(joined, join)
    places = _places(joined, join, stocks, role)
    by_stock = _rows_by_stock(shape, rows)
    joined.stocks = list(dict.fromkeys(filter(None, [*by_stock, *(p.stock for p in places)])))
    joined.unmatched = [name for name in joined.stocks if key_of(name) not in stocks]
    if len(joined.stocks) > MAX_STOCKS:
        raise too_many(MAX_STOCKS, "stocks")
    for heading, group in _by_heading(places, join, shape).items():
        own = shape.roles.get(group[0].column) or join.role or _role_of(heading, role)
        own = own or _likely_role(joined, group, rows, spelling)
        series = {
            key_of(name) if (name := place.stock or stock) else None: reader.read(
                own_rows, place.column, is_count=own != "covariate"
            )
            for place in group
            for stock, own_rows in by_stock.items()
        }
        source = JoinedSource(
            **joined.source.model_dump(exclude={"joined"}),
            name=_name(heading, own, joined, join),
            role=own,
            follow=join.follow or _follow(shape, own),
            lag=join.lag,
            months=join.months,
        )
        is_lined_up = role_of(heading) in _PREFIXED and not join.follow and not join.months
        joined.variables.append(Variable(source, series, is_lined_up and not join.lag))


def _check_months(shape: Shape, join: Join) -> None:
    if shape.is_monthly and not join.months:
        text = (
            "the table is monthly. In a [[with]] block of a config, give the months to average "
            'and the year to follow, as in months = [4, 5, 6] and follow = "ocean-entry".'
        )
    elif join.months and not shape.is_monthly:
        text = "months are given, but the table has none. It needs a Month column, or Jan to Dec."
    elif absent := [m for m in join.months if shape.months_across and m not in shape.months_across]:
        text = f"there is no column for month {short_listing(absent, 12)}."
    else:
        return
    raise InputError(Problem(text, shape.header.line))


def _stated_role(joined: JoinedTable, join: Join) -> JoinRole | None:
    """What the table is of, by the name given to it, its sheet, its titles or its file."""
    if joined.shape.is_monthly:
        return "covariate"
    titles = (" ".join(map(text_of, row.cells)) for row in joined.shape.titles)
    texts = [join.name, joined.source.sheet, *titles, PurePath(joined.source.file).stem]
    plain = (text.casefold().replace("year", "") for text in texts if text)
    return next(filter(None, map(parent_kind, plain)), None)


def _role_of(heading: str, stated: JoinRole | None) -> JoinRole | None:
    if role_of(heading) == Role.COVARIATE:
        return "covariate"
    says_nothing = measure_key(heading) in ("", "value", "estimate", *PLAIN_COUNTS)
    return parent_kind(heading) or (stated if says_nothing else "covariate")


def _likely_role(
    joined: JoinedTable, places: list[_Place], rows: Sequence[Dated], spelling: Spelling
) -> JoinRole:
    """Numbers of fish by brood year, with no word of what they are, are most often spawners."""
    cells = (one.row.at(p.column.index) for p in places if p.column for one in rows)
    numbers = [number for cell in cells if (number := number_in(cell, spelling.decimal))]
    are_fish = bool(numbers) and min(numbers) > 0 and max(numbers) >= 500
    if not are_fish or joined.shape.follow != "brood":
        return "covariate"
    joined.findings.warn(GUESSED_SPAWNERS(table=joined.title))
    return "spawners"


def _places(
    joined: JoinedTable, join: Join, stocks: Collection[str], role: JoinRole | None
) -> list[_Place]:
    shape = joined.shape
    if shape.months_across:
        return [_Place("", None, None)]
    plain = [_Place(column.heading, None, column) for column in shape.values]
    places = [] if shape.stock else list(_stocks_across(shape.values, stocks))
    if not places and not shape.are_chosen and role in ("spawners", "smolts"):
        # In a table of spawners, other columns are catches and errors, or else other stocks.
        places = [p for p in plain if _role_of(p.heading, role) == role]
        if not join.role:
            places = [p for p in plain if p in places or _says_its_role(p.heading)]
        if not places and not shape.stock:
            places = [_Place("", column.heading, column) for column in shape.values]
        elif not places and len(plain) == 1:
            places = [plain[0]._replace(heading="")]
        elif not places:
            headings = short_listing((quoted(column.heading) for column in shape.values), 10)
            text = (
                f"the {role} could be in any of {headings}. Head their column {role.title()}, or "
                "name it under columns in a [[with]] block."
            )
            raise InputError(Problem(text, shape.header.line))
    elif not places and not shape.are_chosen and role is None:
        has_parents = any(parent_kind(place.heading) for place in plain)
        places = [p for p in plain if _says_its_role(p.heading)] if has_parents else plain
    places = places or plain
    if not places:
        raise InputError(Problem("no column holds numbers to join.", shape.header.line))
    taken = {place.column for place in places}
    joined.unused = [column.heading for column in shape.values if column not in taken]
    return places


def _says_its_role(heading: str) -> bool:
    return bool(parent_kind(heading)) or role_of(heading) in _PREFIXED


def _stocks_across(columns: Sequence[Column], stocks: Collection[str]) -> Iterator[_Place]:
    """Columns headed Chilko, or Chilko spawners. Nothing, unless one is a stock with counts."""
    if any(key_of(column.heading) in stocks for column in columns):
        yield from (_Place("", column.heading, column) for column in columns)
        return
    places = [place for column in columns if (place := _stock_and_parents(column))]
    if any(key_of(place.stock or "") in stocks for place in places):
        yield from places


def _stock_and_parents(column: Column) -> _Place | None:
    words = column.heading.replace("_", " ").replace(".", " ").split()
    if len(words) > 1 and parent_kind(words[-1]):
        return _Place(words[-1], " ".join(words[:-1]), column)
    if len(words) > 1 and parent_kind(words[0]):
        return _Place(words[0], " ".join(words[1:]), column)
    return None


def _rows_by_stock(shape: Shape, rows: Sequence[Dated]) -> dict[str | None, list[Dated]]:
    groups: dict[str | None, list[Dated]] = defaultdict(list)
    spellings: dict[str, str] = {}
    titled = stated_in(shape.titles, Role.STOCK)
    for one in rows:
        name = one.stock or titled
        groups[name and spellings.setdefault(key_of(name), name)].append(one)
    return groups


def _by_heading(places: list[_Place], join: Join, shape: Shape) -> dict[str, list[_Place]]:
    groups: dict[str, list[_Place]] = defaultdict(list)
    seen = set()
    for place in places:
        if (key := (key_of(place.heading), key_of(place.stock or ""))) in seen:
            text = f"{quoted(place.stock or place.heading)} heads more than one column. Keep one."
            raise InputError(Problem(text, shape.header.line))
        seen.add(key)
        groups[place.heading].append(place)
    if len(groups) > MAX_COVARIATES:
        raise too_many(MAX_COVARIATES, "covariates and predictors")
    if join.name and len(groups) > 1:
        text = (
            f"the name {quoted(join.name)} is for one column, but there are "
            f"{short_listing(map(quoted, groups), 10)}. Choose one, as in "
            f'columns = ["{next(iter(groups))}"].'
        )
        raise InputError(Problem(text, shape.header.line))
    return groups


def _name(heading: str, role: JoinRole, joined: JoinedTable, join: Join) -> str:
    name = tidy(join.name or "")
    if not name and measure_key(heading) not in ("", "value", *PLAIN_COUNTS):
        name = meaning_of(heading)[1] if role_of(heading) in _PREFIXED else heading
    if role == "covariate":
        return checked_name(name or joined.source.sheet or PurePath(joined.source.file).stem)
    return checked_name(predictor_named(name or role.title(), role))


def _follow(shape: Shape, role: JoinRole) -> Follow:
    """Whatever their years are called, spawners are the parents of that year's brood."""
    follow = "brood" if role == "spawners" else shape.follow
    if follow is None:
        text = (
            f"{quoted(shape.year.heading)} does not say which year of the fish's life a row is "
            "for. Head it Brood Year or Ocean Entry Year, or in a [[with]] block of a config set "
            'follow = "brood", "ocean-entry" or "return".'
        )
        raise InputError(Problem(text, shape.header.line))
    return follow

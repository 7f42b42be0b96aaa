"""Finding a table's header, and what each heading stands for."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from enum import StrEnum
from functools import lru_cache
from itertools import islice, zip_longest
from typing import Literal

from runsize.reading.cells.age_labels import age_code
from runsize.reading.cells.numerals import is_number, year_in
from runsize.reading.cells.table import Cell, Row, text_of
from runsize.stock.age import TOTAL

HEADER_DEPTH = 100
"""How many rows, not counting blank ones, are searched for the header."""


class Role(StrEnum):
    STOCK = "stock"
    SPECIES = "species"
    MEASURE = "measure"
    FORECAST_YEAR = "forecast year"
    RETURN_YEAR = "return year"
    BROOD_YEAR = "brood year"
    YEAR = "year"
    AGE = "age"
    FRESHWATER_AGE = "freshwater age"
    OCEAN_AGE = "ocean age"
    COUNT = "count"
    AGE_COUNT = "count of one age"
    TOTAL = "total"
    WHOLE = "total that the shares divide"
    COVARIATE = "covariate"
    PREDICTOR = "predictor"
    IGNORED = "ignored"
    """No use has been found for it yet."""
    LEFT_OUT = "left out"
    """It must not be used, whatever it looks like."""


YEARS = (Role.RETURN_YEAR, Role.BROOD_YEAR, Role.YEAR)
DETAILS = (Role.STOCK, Role.SPECIES, Role.MEASURE, Role.FORECAST_YEAR)
PLAIN_COUNTS = frozenset(
    {"count", "abundance", "total", "grandtotal", "number", "numberoffish", "fish", "n"}
)
"""Headings of counts that do not say what was counted."""
PLACES = ("population", "river", "system", "stream")
"""Headings that name the stock only where no column is headed Stock."""

_SPELLINGS = {
    Role.STOCK: f"stockname stock {' '.join(PLACES)}",
    Role.SPECIES: "stockspecies species espece",
    Role.MEASURE: "stockabundance measure abundancetype",
    Role.FORECAST_YEAR: "forecastingyear forecastyear forecastyr",
    Role.RETURN_YEAR: "runyear returnyear runyr returnyr retyr retyear ry yearofreturn "
    "calendaryear escapementyear anneederetour",
    Role.BROOD_YEAR: "broodyear broodyr brood by cohort cohortyear anneedeponte",
    Role.YEAR: "year years yr annee rowlabels etiquettesdelignes",
    Role.AGE: "ageclass age ages totalage agegroup europeanage ageatreturn",
    Role.COUNT: f"{' '.join(PLAIN_COUNTS)} escapement terminalrun run runsize return recruit "
    "production catch harvest totalrun totalreturn totalrecruit totalescapement",
}
_ROLES = {word: role for role, words in _SPELLINGS.items() for word in words.split()}
_PREFIX = re.compile(r"(cov(?:ariate)?|pred(?:ictor)?)[ _.:-]+(.+)", re.IGNORECASE)
_AVERAGE = re.compile(r"^average[ _.-]*(?=\w)", re.IGNORECASE)
_UNIT = re.compile(r"\([^()]*\)|\[[^\[\]]*\]")
_PARENTS = re.compile("spawner|smolt|release|outmigrant|juvenile|fry$")
_OTHER_YEARS = re.compile("smolt|release|entry|ocean|migra|forecast|tag|spawners|total|first|last")
_WORD = re.compile(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+|\d+")
_NOT_PARENTS = re.compile(r"(?<!brood)year|date|^cv|per(spawner|smolt)|rate|ratio|site|weight")
# A raised digit after a digit may be a Gilbert-Rich age, so it stays.
_FOOTNOTE_MARK = re.compile(r"(?<=\S)( ?[ᵃᵇᶜᵈᵉᶠᵍʰ]|(?<!\d)[¹²³⁴⁵]| [a-h]/| \([a-h]\))$")
_SHARE = re.compile(r"%|percent|pct|prop|share|(\b|_)(cv|se|sd)(\b|_)", re.IGNORECASE)


@dataclass(frozen=True)
class Column:
    index: int
    heading: str
    role: Role
    name: str
    """The heading without its prefix; for the counts of one age, that age's code."""
    basis: Literal["heading", "contents", "declared"] = "heading"
    """What its role rests on."""

    @property
    def is_declared(self) -> bool:
        return self.basis == "declared"

    @property
    def label(self) -> str:
        """What a message calls the column."""
        return self.heading[:60] or f"no. {self.index + 1}"


@dataclass(frozen=True)
class Header:
    position: int
    """Its place among the table's rows."""
    columns: tuple[Column, ...]
    depth: int
    """2 where the row above it is a part of it, and otherwise 1."""

    @property
    def recognised(self) -> int:
        """How many different things it is known to name."""
        return len({(c.role, c.name) for c in self.columns if c.role != Role.IGNORED})

    @property
    def names_counts(self) -> bool:
        return any(column.role in (Role.COUNT, Role.AGE_COUNT) for column in self.columns)

    @property
    def merit(self) -> tuple[int, bool]:
        return self.recognised, all(column.role != Role.YEAR for column in self.columns)


def key_of(text: str) -> str:
    """What is left of a heading without its case, accents, spacing and punctuation."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", text.casefold())))


def words_of(text: str) -> list[str]:
    """A heading's words in lower case, whether spaces, underscores or capitals set them apart."""
    plain = unicodedata.normalize("NFKD", text).encode("ascii", "ignore").decode()
    return [word.lower() for word in _WORD.findall(plain)]


def measure_key(text: str) -> str:
    return key_of(_UNIT.sub("", _AVERAGE.sub("", text))).removesuffix("s")


def role_of(heading: str) -> Role:
    return meaning_of(heading)[0]


def year_role(heading: str) -> Role | None:
    """Also of a heading that only ends in Year, such as y_return_year or Sample Yr."""
    if role_of(heading) in YEARS:
        return role_of(heading)
    key = key_of(heading)
    if len(words_of(heading)) > 4 or not key.endswith(("year", "yr")) or _OTHER_YEARS.search(key):
        return None
    if "brood" in key:
        return Role.BROOD_YEAR
    return Role.RETURN_YEAR if re.search("(return|ret|run)(year|yr)$", key) else Role.YEAR


def surely_names_counts(heading: str) -> bool:
    """Average Length and a sample's n only look like counts, and a catch is seldom the run."""
    key = measure_key(heading)
    return _ROLES.get(key) == Role.COUNT and key not in ("n", "catch", "harvest")


def names_parents(heading: str) -> bool:
    """Whether an unprefixed heading is of spawners, smolts or releases."""
    key = key_of(heading)
    return bool(_PARENTS.search(key)) and not _NOT_PARENTS.search(key) and "/" not in heading


def names_share(heading: str) -> bool:
    """Whether a heading is of percentages or of precision, rather than of fish."""
    return bool(_SHARE.search(heading))


def stated_in(titles: Iterable[Row], role: Role) -> str | None:
    """A detail given outside the table, as `Stock: Atnarko` or in two cells."""
    for row in titles:
        cells = [text_of(cell) for cell in row.cells if cell != ""]
        for cell, after in zip_longest(cells, cells[1:], fillvalue=""):
            label, colon, value = cell.partition(":")
            value = value.strip() or ("" if ":" in after else after)
            if value and role_of(label) == role and (colon or len(cells) == 2):
                return value
    return None


def find_header(rows: Iterable[Row]) -> Header | None:
    """The row above the first year that has a year heading and the most other known ones."""
    top = list(islice(rows, HEADER_DEPTH))
    if header := _best_header(top, loosely=False):
        return header
    header = _best_header(top, loosely=True)
    return header if header and any(_is_data(row, header) for row in top) else None


def _best_header(rows: Sequence[Row], *, loosely: bool) -> Header | None:
    best = above = None
    for position, row in enumerate(rows):
        if best and _is_data(row, best):
            return best
        spellings = [row.cells]
        if above and not any(map(year_in, above.cells)):
            spellings.append(stacked(above, row))
        for depth, cells in enumerate(spellings, start=1):
            header = _header(position, depth, cells, loosely)
            if header and (best is None or header.merit > best.merit):
                best = header
        above = row
    return best


def _is_data(row: Row, header: Header) -> bool:
    dated = any(year_in(row.at(c.index)) for c in header.columns if c.role in YEARS)
    return dated and sum(map(is_number, row.cells)) > 1


def stacked(above: Row, row: Row) -> tuple[Cell, ...]:
    """A header of two rows: Brood over Year, or Year beside an Age that spans 3, 4 and 5."""
    cells = []
    for index in range(max(len(above.cells), len(row.cells))):
        top, bottom = text_of(above.at(index)), text_of(row.at(index))
        joined = f"{top} {bottom}".strip()
        cells.append(joined if not bottom or role_of(joined) != Role.IGNORED else bottom)
    return tuple(cells)


def _header(position: int, depth: int, cells: Sequence[Cell], loosely: bool) -> Header | None:
    columns = columns_headed(cells)
    if sum(bool(c.heading) for c in columns) < 2 or any(year_in(c.heading) for c in columns):
        return None
    if loosely:
        columns = tuple(
            replace(c, role=role, basis="contents") if (role := year_role(c.heading)) else c
            for c in columns
        )
    return Header(position, columns, depth) if any(c.role in YEARS for c in columns) else None


def columns_headed(cells: Sequence[Cell]) -> tuple[Column, ...]:
    headings = (_without_footnote(text_of(cell)) for cell in cells)
    return tuple(Column(i, heading, *meaning_of(heading)) for i, heading in enumerate(headings))


def _without_footnote(heading: str) -> str:
    bare = _FOOTNOTE_MARK.sub("", heading)
    return bare if role_of(bare) in (*YEARS, Role.AGE, Role.AGE_COUNT, Role.COUNT) else heading


@lru_cache(maxsize=4096)
def meaning_of(heading: str) -> tuple[Role, str]:
    if len(heading) > 250:
        return Role.IGNORED, heading
    if prefixed := _PREFIX.fullmatch(heading):
        return Role.COVARIATE if prefixed[1][0] in "cC" else Role.PREDICTOR, prefixed[2]
    if re.fullmatch(r"cov(ariate)?\d+", key_of(heading)):
        return Role.COVARIATE, heading
    if (code := age_code(heading)) and code != TOTAL:
        return Role.AGE_COUNT, code
    if _AVERAGE.match(heading) or _ROLES.get(measure_key(heading)) == Role.COUNT:
        return Role.COUNT, _AVERAGE.sub("", heading)
    if key_of(heading) in ("yearbrood", "yearreturn", "yearrun"):
        return Role.BROOD_YEAR if "brood" in heading.lower() else Role.RETURN_YEAR, heading
    role = _ROLES.get(key_of(_UNIT.sub("", heading)), Role.IGNORED)
    # Age (ocean) is not a total age, whatever it looks like without its brackets.
    at_sea = role == Role.AGE and re.search("ocean|sea|salt|marine|fresh", heading.lower())
    return Role.IGNORED if at_sea else role, heading

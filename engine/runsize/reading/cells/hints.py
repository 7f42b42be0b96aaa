"""What an unfamiliar heading hints at. A hint alone settles nothing: the cells must bear it out."""

import re

from runsize.reading.cells.age_labels import age_code
from runsize.reading.cells.header import key_of, names_share, words_of, year_role

_ONE_AGE = re.compile(r"(\D*)(\d(?:[._]\d|sub\d|\d)?)\+?(\D*)")
_MEASURES = {
    "Escapement": "escapement escapements escap escp esc",
    "Catch": "catch harvest",
    "Recruits": "recruit recruits recruitment rec recs",
    "Return": "return returns ret rets",
    "Run": "run runsize tr",
    "Abundance": "abundance abund abd",
}
_MEASURE_OF = {word: measure for measure, words in _MEASURES.items() for word in words.split()}
_BESIDE_AN_AGE = frozenset(
    {*_MEASURE_OF, "sum", "of", "total", "tot", "terminal", "count", "number", "num", "no", "fish"}
    | {"r", "t", "n", "x", "a", "p", "yr", "year", "old", "prop", "proportion", "pct", "percent"}
)
_NOT_FISH = frozenset(
    {"length", "len", "weight", "wt", "mean", "avg", "average", "rate", "er", "ms", "per"}
    | {"survival", "surv", "sar", "mat", "maturation", "cv", "se", "sd", "lower", "upper", "log"}
    | {"smolt", "smolts", "fry", "forecast", "sample", "samples", "sampled", "ratio", "ln"}
)
_UNIT = "age|winters?|years|yrs"
_WATERS = {"fresh": "fresh|fw|f|river", "ocean": "ocean|oc?|sea|salt|sw?|mar(ine)?"}
_WINTERS = {
    water: re.compile(f"({words})(water)?({_UNIT})|({_UNIT})({words})(water)?")
    for water, words in _WATERS.items()
}
_AT_SEA = frozenset({"ocean", "sea", "salt", "saltwater", "sw", "marine", "fw", "freshwater", "o"})
_STOCKS = re.compile(r"(stocks?|populations?|pop|^cu|conservationunit)(name|nm|id)?$")
_PLACES = re.compile(r"site|river|creek|lake|stream|basin|watershed|system|location|name")
_KINDS_OF_FISH = re.compile(
    r"origin|sex|type|gear|mark|clip|source|method|version|scenario|variable|component|history"
    r"|fate|fishery|sector|stage|status|metric|category|estimate"
)
_PARTS = frozenset(
    {"hatchery", "wild", "natural", "h", "w", "hor", "nor", "male", "female", "m", "f", "males"}
    | {"females", "marked", "unmarked", "jacks", "adults", "total", "both", "all", *_MEASURE_OF}
)


def age_in(heading: str) -> tuple[tuple[str, ...], str] | None:
    """The other words and the age's code of a heading such as Rec_Age3, TR3 or -1.2."""
    found = _ONE_AGE.fullmatch(heading)
    if not found or not (code := age_code(found[2])):
        return None
    words = tuple(words_of(found[1]) + words_of(found[3]) + ["percent"] * ("%" in heading))
    if not _AT_SEA.isdisjoint(words) or not _NOT_FISH.isdisjoint(words):
        return None
    is_worded = any(word.endswith("age") for word in words)
    return (words, code) if is_worded or _BESIDE_AN_AGE.issuperset(words) else None


def measure_in(heading: str) -> str | None:
    """Return for ReturnsByAgeClass, and Recruits for num_recruits."""
    if names_other_than_fish(heading) or "/" in heading or year_role(heading):
        return None
    return next((_MEASURE_OF[word] for word in words_of(heading) if word in _MEASURE_OF), None)


def names_other_than_fish(heading: str) -> bool:
    """Lengths, rates, shares, errors and the like."""
    return names_share(heading) or not _NOT_FISH.isdisjoint(words_of(heading))


def hints_at_age(heading: str) -> bool:
    words = set(words_of(heading))
    is_plain = words.isdisjoint(_AT_SEA | _NOT_FISH) and not winters_in(heading)
    return is_plain and not words.isdisjoint(("age", "euro", "european", "gr"))


def winters_in(heading: str) -> str | None:
    """`fresh` for fwAge, and `ocean` for oAge or Mar_Winters."""
    return next((w for w, pattern in _WINTERS.items() if pattern.fullmatch(key_of(heading))), None)


def hints_at_stock(heading: str) -> bool:
    """Such as cu_name or production_stock_name, where Site would be only a place."""
    return bool(_STOCKS.search(key_of(heading)))


def hints_at_place(heading: str) -> bool:
    return bool(_PLACES.search(key_of(heading)))


def divides_a_stock(heading: str, values: set[str]) -> bool:
    """Whether a column of words holds such as hatchery and wild, and not the names of stocks."""
    are_parts = any(key_of(value) in _PARTS for value in values)
    return are_parts or bool(_KINDS_OF_FISH.search(key_of(heading)))

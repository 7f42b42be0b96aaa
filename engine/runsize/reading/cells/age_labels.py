"""Ages as people write them: 4, Age 4, 1.2, age_12, 4sub2."""

import re
from collections import Counter
from collections.abc import Collection, Mapping
from functools import lru_cache
from typing import Literal

from runsize.limits import MAX_AGES
from runsize.reading.cells.numerals import PLAIN_FORMS
from runsize.reading.cells.table import Cell, text_of
from runsize.stock.age import TOTAL, Age

AgeNotation = Literal["total", "european", "gilbert-rich"]

_SUBSCRIPTS = {0x2080 + digit: f"sub{digit}" for digit in range(10)}
_TOTALS = frozenset({"total", "totals", "all", "all ages", "sum", "tot", "grand total"})
_WORD = r"(?:total|returns?|run|recruits?|escapement|esc|counts?|number|fish|n|jacks?|adults?)"
_LABEL = re.compile(
    rf"(?:{_WORD}[ _.(-]*)?(?:(?:[aâ]ges?(?:[ _.-]?(?:class|group))?[ _.:-]*|[axr][_-]?))?'?"
    r"(?P<first>\d{1,2})(?:(?P<mark>[.,_]| ?sub ?)(?P<second>\d)0*)?\+?"
    r"(?:[ _-]*(?:years?|yrs?|yo|y|ans)(?:[ _-]*olds?)?|'?s)?"
    rf"(?:[ _.-]*(?:{_WORD}|\((?:{_WORD}|thousands|millions)\)|\)))?[*†‡]*",
    re.ASCII,
)


@lru_cache(maxsize=4096)
def age_code(cell: Cell) -> str | None:
    """An age without its wording: `4`, `12`, `1.2`, `1_2`, `4sub2` or `Total`."""
    text = text_of(cell).translate(PLAIN_FORMS).lower().removesuffix(".")
    if re.fullmatch(r"\d+[.,]\d{6,}|\d([.,]\d+)?e[+-]?\d+", text):
        text = f"{float(text.replace(',', '.')):.6g}"
    if text in _TOTALS:
        return TOTAL
    match = _LABEL.fullmatch(text.translate(_SUBSCRIPTS))
    if not match:
        return None
    mark = (match["mark"] or "").strip().replace(",", ".")
    return match["first"] + mark + (match["second"] or "")


def ages_of(codes: Collection[str], notation: AgeNotation) -> dict[str, Age]:
    """The age of each code that the notation can read."""
    european = notation == "european"
    labels = {c: _label(_restored(c, codes) if european else c, notation) for c in codes}
    return {code: Age(label) for code, label in labels.items() if label}


def notation_of(uses: Counter[str], spans: Mapping[str, int]) -> AgeNotation | None:
    """The notation of a table's codes, or None if they could be read in two ways.

    `spans` is the usual return year minus brood year of each code, where a table has both.
    """
    codes = [code for code in uses if code != TOTAL]
    notations: tuple[AgeNotation, ...] = ("total", "european", "gilbert-rich")
    if spans:

        def agreeing(notation: AgeNotation) -> int:
            ages = ages_of(spans, notation)
            return sum(uses[code] for code, age in ages.items() if age.years == spans[code])

        if agreeing(best := max(notations, key=agreeing)):
            return best
    if len(codes) > 1 and all(re.fullmatch(r"[3-9]\.[1-3]", code) for code in codes):
        return None  # 4.2 and 5.2 may be how Gilbert-Rich subscripts were typed.
    paired = [code for code in codes if re.fullmatch(r"\d_?\d", code)]
    if not paired or {"9", "10"} <= set(codes):
        dotted = sum(uses[code] for code in codes if re.fullmatch(r"\d\.[1-9]", code))
        return "european" if 2 * dotted > sum(uses[code] for code in codes) else "total"
    if all(code[0] == "0" for code in codes) or any(len(code) == 1 for code in codes):
        return None
    if not all(_label(code, "gilbert-rich") for code in paired):
        return "european"
    # As European ages these would all have spent three winters or more in fresh water.
    return "gilbert-rich" if all(code[0] >= "3" for code in paired) else None


def _label(code: str, notation: AgeNotation) -> str | None:
    if code == TOTAL:
        return TOTAL
    if "sub" in code or notation == "gilbert-rich":
        return _from_gilbert_rich(code)
    if notation == "total":
        whole = code.removesuffix(".0")
        return str(int(whole)) if whole.isdigit() and 0 < int(whole) <= MAX_AGES else None
    if pair := re.fullmatch(r"(\d)[._]?(\d)", code):
        return f"{pair[1]}.{pair[2]}"
    return None


def _restored(code: str, codes: Collection[str]) -> str:
    """A spreadsheet drops the zero from the European ages 1.0 and 03."""
    if len(code) > 1:
        return code
    if any("." in other for other in codes):
        return f"{code}.0" if code in "12" else code
    return f"0{code}"


def _from_gilbert_rich(code: str) -> str | None:
    """4₂ returned in its fourth year and went to sea in its second: European 1.2."""
    pair = re.fullmatch(r"(\d)(?:sub|[._])?(\d)", code)
    if not pair or not int(pair[1]) >= int(pair[2]) >= 1:
        return None
    return f"{int(pair[2]) - 1}.{int(pair[1]) - int(pair[2])}"

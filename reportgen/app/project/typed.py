"""What a person types, as the values of a config, and back. Nothing is dropped without a word."""

import re
from typing import Any

from runsize.errors import InputError

_NUMBER = r"(?:\d{1,3}(?:[, \xa0\u202f]\d{3})+|\d*)(?:\.\d+)?"
_TO = r"\s*(?:-|–|—|to)\s*"
_FORMATTING = re.compile(
    r"(?<![\w*])(\*\*|\*)(?=[^\s*\d]|(?<=\*\*)\d)[^*\n]*?[^\s*]\1(?![\w*])|^ *\* (?=\S)", re.M
)
_ACCIDENT = re.compile(r"[\\*`]|(?<!\w)_|&(?=#?\w+;)")
_LINE_START = re.compile(r"^( *)([>+]|#(?!#)|[-=~](?=[-=~]* *$))", re.M)


def number(text: str) -> float | int | None:
    """Thousands may be parted by commas or spaces."""
    if not (text := text.strip()):
        return None
    if not re.fullmatch(f"[-−]?{_NUMBER}", text) or not re.search(r"\d", text):
        raise InputError(f"“{text}” is not a number. Write it as in 12000, 12,000 or 1.5.")
    value = float(re.sub(r"[,\s]", "", text).replace("−", "-"))
    return int(value) if value.is_integer() and abs(value) < 2**53 else value


def whole(text: str) -> int | None:
    if isinstance(value := number(text), float):
        raise InputError(f"“{text.strip()}” should be a whole number.")
    return value


def span(text: str) -> tuple[Any, Any]:
    """One number, or two as in 12000-15000."""
    low, *high = re.split(f"(?<=\\d){_TO}", text.strip(), maxsplit=1)
    if high and not high[0]:
        raise InputError("The range lacks its top. Write it as in 12000-15000.")
    return number(low), number(high[0]) if high else None


def share(text: str) -> float | None:
    """Typed as a percentage, with its sign or without."""
    if (percent := number(text.strip().removesuffix("%"))) is None:
        return None
    if not 0 <= percent <= 100:
        raise InputError("It should be a percentage, from 0 to 100.")
    if 0 < percent < 1 and "%" not in text:
        raise InputError(f"Write {percent * 100:g}% or {percent:g}%, whichever you mean.")
    return round(percent / 100, 12)


def harvest_rule(text: str) -> dict[str, Any]:
    """`40%`, `leave 12000`, or rates by the size of the run: `10%; 40% from 500000`."""
    rule: dict[str, Any] = {"escapement-target": None, "harvest-rate": None}
    if target := re.fullmatch(r"(?:leave|above|over) +(.+)", text := text.strip().lower()):
        return rule | {"escapement-target": number(target[1])}
    steps = [re.fullmatch(r"(.+%)(?: +from +(.+))?", part.strip()) for part in text.split(";")]
    if text and not all(steps):
        raise InputError("Write a rule as in “40%”, “leave 12000” or “10%; 40% from 500000”.")
    rates = [[number(step[2] or "0"), share(step[1])] for step in steps if step]
    is_flat = len(rates) == 1 and not rates[0][0]
    return rule | {"harvest-rate": rates[0][1] if is_flat else rates or None}


def shown(value: float | None) -> str:
    return "" if value is None else f"{value:.15g}"


def shown_span(low: float | None, high: float | None) -> str:
    return shown(low) + (f"-{shown(high)}" if high is not None else "")


def shown_share(value: float | None) -> str:
    return "" if value is None else f"{value * 100:.10g}%"


def shown_rule(target: float | None, rate: Any) -> str:
    if target is not None:
        return f"leave {shown(target)}"
    steps = rate if isinstance(rate, tuple) else () if rate is None else [(0, rate)]
    return "; ".join(shown_share(r) + (f" from {shown(size)}" if size else "") for size, r in steps)


def group(text: str) -> list[str]:
    """From the widest group in, as `Bay > District`."""
    return [name.strip() for name in re.split("[>›]", text) if name.strip()]


def markdown(text: str) -> str:
    """Commentary as a config holds it. Only formatting that was surely meant stays live."""
    parts, end = [], 0
    for meant in _FORMATTING.finditer(text := text.replace("\r\n", "\n").strip()):
        parts += [_ACCIDENT.sub(r"\\\g<0>", text[end : meant.start()]), meant[0]]
        end = meant.end()
    return _LINE_START.sub(r"\1\\\2", "".join([*parts, _ACCIDENT.sub(r"\\\g<0>", text[end:])]))


def shown_markdown(text: str) -> str:
    return re.sub(r"\\([\\*`_&>+#=~-])", r"\1", text)

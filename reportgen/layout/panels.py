"""The widths of the blocks that stand side by side but are not tables. In points."""

import math

from reportgen.document.blocks import Facts, KeyFigures
from reportgen.layout import typeface

BOX_PADDING = 11.0
LIST_INDENT = 16.0
KEY_PADDING = 10.0
_FACT_SIZE = 9.0
_BRIEF_FACTS = 16
_KEYS_IN_A_ROW = 4
_KEY_SIZES = range(22, 11, -1)

KeyRow = list[tuple[str, str, float]]


def key_rows(block: KeyFigures, room: float) -> list[tuple[int, KeyRow]]:
    """Each row's type size, and its values, labels and widths."""
    count = math.ceil(len(block.items) / math.ceil(len(block.items) / _KEYS_IN_A_ROW))
    starts = range(0, len(block.items), count)
    return [_key_row(block.items[start : start + count], room) for start in starts]


def _key_row(items: tuple[tuple[str, str], ...], room: float) -> tuple[int, KeyRow]:
    least = 0.75 * room / len(items)
    for size in _KEY_SIZES:
        needs = [max(least, typeface.width(v, size, True) + 2 * KEY_PADDING + 6) for v, _ in items]
        if sum(needs) <= room:
            break
    if max(needs) <= room / len(items):
        needs = [1.0] * len(items)
    return size, [
        (*item, need * room / sum(needs)) for item, need in zip(items, needs, strict=True)
    ]


def is_brief(block: Facts) -> bool:
    """Whether the facts should stay on one page."""
    return len(block.items) <= _BRIEF_FACTS


def fact_widths(block: Facts, room: float) -> tuple[float, float]:
    longest = max(typeface.width(name, _FACT_SIZE, True) for name, _ in block.items)
    names = min(max(longest + 18, 0.2 * room), 0.45 * room)
    return names, room - names

"""Word's own bullets and numbers, so that a list carries on when someone adds to it."""

from typing import Any

from reportgen.layout.look import TEAL
from reportgen.layout.panels import LIST_INDENT
from reportgen.writers.word.markup import elements, twips, value
from reportgen.writers.word.package import numbering_of


def new_list(file: Any, start: int | None, depth: int) -> str:
    """Defines a list, and gives the property that makes a paragraph one of its items."""
    numbering = numbering_of(file)
    taken = numbering.xpath("w:abstractNum/@w:abstractNumId | w:num/@w:numId")
    number = max(map(int, taken), default=0) + 1
    kind, sign = ("bullet", "•") if start is None else ("decimal", "%1.")
    definition, instance = elements(
        f'<w:abstractNum w:abstractNumId="{number}"><w:lvl w:ilvl="0">'
        f"{value('start', 1 if start is None else start)}{value('numFmt', kind)}"
        f"{value('lvlText', sign)}{value('lvlJc', 'left')}<w:pPr>{indent(depth, True)}</w:pPr>"
        f"<w:rPr>{value('color', TEAL)}</w:rPr></w:lvl></w:abstractNum>"
        f'<w:num w:numId="{number}">{value("abstractNumId", number)}</w:num>'
    )
    numbering.insert(len(numbering.xpath("w:numPicBullet | w:abstractNum")), definition)
    numbering.insert(len(numbering.xpath("w:numPicBullet | w:abstractNum | w:num")), instance)
    return f"<w:numPr>{value('ilvl', 0)}{value('numId', number)}</w:numPr>"


def indent(depth: int, marked: bool) -> str:
    hanging = twips(LIST_INDENT - 3) if marked else 0
    return f'<w:ind w:left="{twips(depth * LIST_INDENT)}" w:hanging="{hanging}"/>'

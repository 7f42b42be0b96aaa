"""How values stay literal text inside Markdown.

Only a template's own text may be syntax. It is marked when the template is compiled: each ASCII
character that is not a letter becomes a lone surrogate, which no real text contains. Values need
no escaping, so joining, formatting or passing them through macros cannot let one become markup.
Before parsing, the two sets change places: the parser sees the template's syntax, and sees
a value's punctuation as meaningless letters.
"""

import re

_SIGNS = [code for code in range(128) if not chr(code).isalpha()]
_MARK = {code: 0xD800 + code for code in _SIGNS}
_UNMARK = {marked: code for code, marked in _MARK.items()}
_SWAP = _MARK | _UNMARK

# Blocks and cross-references stand in the text as numbered slots, between further surrogates.
BLOCK_SLOT = re.compile("\ud900([^\ud902]+)\ud902")
REF_SLOT = re.compile("\ud901([^\ud902]+)\ud902")


def as_markdown(text: str) -> str:
    """Marks text whose syntax is meant."""
    return text.translate(_MARK)


def for_parser(rendered: str) -> str:
    return rendered.translate(_SWAP)


def as_written(text: str) -> str:
    """Plain text again, from a template's output or from the parser's."""
    return text.translate(_UNMARK)


def trim(rendered: object, characters: str | None = None) -> str:
    """Jinja's `trim`, for text that may be marked."""
    blank = " \t\r\n" if characters is None else characters
    return str(rendered).strip(blank + as_markdown(blank))


def block_slot(index: int) -> str:
    return f"\ud900{index}\ud902"


def ref_slot(index: int) -> str:
    return f"\ud901{index}\ud902"


def slot_index(digits: str) -> int:
    return int(as_written(digits))

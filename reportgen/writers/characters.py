"""Text as XML and HTML can hold it."""

import re

_LINE_ENDS = re.compile("\r\n?|[\x85\u2028\u2029]")
_UNPRINTABLE = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_ENTITIES = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;"})
_CONTROL_PICTURES = 0x2400


def printable(text: str) -> str:
    """XML forbids control characters, so each is shown by its symbol and not silently lost."""
    return _UNPRINTABLE.sub(_symbol, _LINE_ENDS.sub("\n", text))


def escape(text: str) -> str:
    return printable(text).translate(_ENTITIES)


def one_line(text: str) -> str:
    return " ".join(printable(text).split("\n"))


def _symbol(match: re.Match[str]) -> str:
    code = ord(match[0])
    return chr(_CONTROL_PICTURES + code) if code < 0x20 else "\N{REPLACEMENT CHARACTER}"

"""Gathers every message into the gettext template that a translator starts from.

`make messages` writes it to `templates/languages/messages.pot`.
"""

import ast
import sys
from collections.abc import Iterator
from io import BytesIO
from pathlib import Path
from typing import Any

from babel.messages import Catalog
from babel.messages.pofile import write_po

import reportgen
import runsize
from runsize.facts.fact import all_kinds

_CALLS = ("say", "message", "say_count", "say_as")
"""The functions whose first arguments are messages."""


def messages() -> Catalog:
    """Those that the source says, and one for each kind of fact, with its name as the context."""
    catalogue = Catalog(project="reportgen", fuzzy=False)
    for package in (runsize, reportgen):
        folder = Path(str(package.__file__)).parent
        for path in sorted(folder.rglob("*.py")):
            for function, texts in _calls(path.read_text("utf-8")):
                if function == "say_as":
                    catalogue.add(texts[1], context=texts[0])
                else:
                    catalogue.add(tuple(texts[:2]) if function == "say_count" else texts[0])
    for kind in all_kinds().values():
        text: Any = (kind.english, kind.plural) if kind.plural else kind.english
        catalogue.add(text, context=kind.name)
    return catalogue


def _calls(source: str) -> Iterator[tuple[str, list[str]]]:
    """Babel's own extractor misses a message among the arguments of another."""
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Call):
            function = getattr(node.func, "attr", None) or getattr(node.func, "id", "")
            if function in _CALLS and node.args and isinstance(node.args[0], ast.Constant):
                yield function, [str(a.value) for a in node.args if isinstance(a, ast.Constant)]


def template_text() -> bytes:
    """Sorted, and without dates or line numbers, so that it changes only when a message does."""
    text = BytesIO()
    write_po(text, messages(), width=100, omit_header=True, sort_output=True)
    return text.getvalue()


if __name__ == "__main__":
    sys.stdout.buffer.write(template_text())

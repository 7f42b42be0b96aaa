"""Gathers every message into the gettext template that a translator starts from.

`make messages` writes it to `templates/languages/messages.pot`.
"""

import sys
from io import BytesIO
from pathlib import Path
from typing import Any

from babel.messages import Catalog
from babel.messages.extract import extract_from_dir
from babel.messages.pofile import write_po

import reportgen
import runsize
from runsize.facts.fact import all_kinds

_CALLS: dict[str, Any] = {
    "say": None,
    "message": None,
    "say_count": (1, 2),
    "say_as": ((1, "c"), 2),
}
"""The functions whose arguments are messages, in the form of xgettext's keywords."""


def messages() -> Catalog:
    """Those that the source says, and one for each kind of fact, with its name as the context."""
    catalogue = Catalog(project="reportgen", fuzzy=False)
    for package in (runsize, reportgen):
        folder = Path(str(package.__file__)).parent
        for _, _, text, _, context in extract_from_dir(folder, keywords=_CALLS):
            catalogue.add(text, context=context)
    for kind in all_kinds().values():
        text = (kind.english, kind.plural) if kind.plural else kind.english
        catalogue.add(text, context=kind.name)
    return catalogue


def template_text() -> bytes:
    """Sorted, and without dates or line numbers, so that it changes only when a message does."""
    text = BytesIO()
    write_po(text, messages(), width=100, omit_header=True, sort_output=True)
    return text.getvalue()


if __name__ == "__main__":
    sys.stdout.buffer.write(template_text())

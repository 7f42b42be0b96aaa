"""A made-up language, in which English is written in Cyrillic letters.

Whatever is left in Latin letters has not been through the language layer.
"""

import re
import string
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

from babel.messages.pofile import write_po
from jinja2 import Environment, nodes

from reportgen.document.library import own_templates
from reportgen.language.catalogue import messages
from reportgen.language.translation import CATALOGUE_NAME, Translation

_CYRILLIC = "абцдефгхийклмнопщрстувшжыз"
_LETTERS = str.maketrans(string.ascii_letters, _CYRILLIC + _CYRILLIC.upper())
_JINJA = Environment(extensions=["jinja2.ext.do", "jinja2.ext.loopcontrols"])
_NAMING_CALLS = {"section", "paragraphs", "has_figure", "uses", "at", "get", "standings"}
_NAMING_FILTERS = {
    "selectattr",
    "rejectattr",
    "map",
    "sort",
    "select",
    "reject",
    "unique",
    "sum",
    "round",
}
_NAME_PLACES = {"figure": [1], "box": [0]}
_FOLDER = TemporaryDirectory()


def disguised(text):
    """But for placeholders, entities and links."""
    parts = re.split(r"(\{[^}]*\}|&\w+;|</?su[bp]>|https?://\S+|\\\w)", text)
    return "".join(part if n % 2 else part.translate(_LETTERS) for n, part in enumerate(parts))


def _naming_nodes(tree):
    """The parts of a template in which a string names something, and is not for the reader."""
    yield from tree.find_all((nodes.Include, nodes.Import, nodes.Compare, nodes.Test))
    yield from (each.arg for each in tree.find_all(nodes.Getitem))
    yield from (each.key for each in tree.find_all(nodes.Pair))
    for each in tree.find_all(nodes.Keyword):
        yield from [each.value] * (each.key in ("style", "attribute", "age"))
    for each in tree.find_all(nodes.Filter):
        yield from each.args * (each.name in _NAMING_FILTERS)
    for call in tree.find_all(nodes.Call):
        name = getattr(call.node, "name", None) or getattr(call.node, "attr", "")
        yield from call.args * (name in _NAMING_CALLS)
        yield from (call.args[place] for place in _NAME_PLACES.get(name, ()))


@cache
def labels():
    """Of tables and figures. A reader sees them only in the names of a workbook's sheets."""
    found = re.findall(r'call (?:table|figure)\("([^"]+)"', "".join(own_templates().values()))
    return {*found, "covariates", "predictors", "means-1"}


def _template(source):
    names = {
        (constant.lineno, constant.value)
        for node in _naming_nodes(_JINJA.parse(source))
        for constant in [node, *node.find_all(nodes.Const)]
        if isinstance(constant, nodes.Const)
    }
    # The lexer drops the white space that a minus sign trims, which changes no output.
    written = ""
    for line, kind, text in _JINJA.lex(source + "\n"):
        is_name = (line, text[1:-1]) in names or text[1:-1] in labels()
        written += disguised(text) if kind == "data" or (kind == "string" and not is_name) else text
    return written


@cache
def pseudo_language():
    folder = Path(_FOLDER.name, "ru")
    for name, source in own_templates().items():
        if name.endswith(".j2"):
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_text(_template(source), "utf-8")
    catalogue = messages()
    for each in catalogue:
        if "CLDR" not in (each.context or "") and each.id:
            each.string = (
                tuple(map(disguised, each.id)) if each.pluralizable else disguised(each.id)
            )
    with (folder / CATALOGUE_NAME).open("wb") as file:
        write_po(file, catalogue)
    return Translation(folder)


def english_in(texts, own):
    """Each text that has a word in Latin letters, once the user's `own` texts are taken out."""
    ours = re.compile(
        "|".join(map(re.escape, sorted(filter(None, own), key=len, reverse=True))), re.I
    )
    symbols = re.compile(r"\b(ARIMA|ETS|AR|MA)\([^)]*\)|\bln( a\b|\()|https?://\S+|\b[0-9a-f]{12,}")
    return sorted({t for t in texts if re.search("[A-Za-z]{2}", ours.sub("", symbols.sub("", t)))})

"""Headings of spawners and smolts, from which a brood's return can be predicted."""

import re
from typing import Literal

from runsize.reading.cells.header import key_of, names_share, words_of

ParentKind = Literal["spawners", "smolts"]

_SMOLTS = re.compile("smolt|release|outmigrant|juvenile")
_SPAWNERS = re.compile("spawner|escapement|effectivefemale")
_SHORT_FOR_SPAWNERS = frozenset({"efs", "esc", "escp", "escap", "escape", "spawn", "spn", "spwn"})
_NOT_FISH = re.compile(
    r"(?<!brood)year|date|^cv|per(spawner|smolt|efs)|pertot|rate|ratio|site|weight|length"
    r"|survival|goal|event|flag|exclude|method|quality"
)
_KNOWN_TO_MODELS = {"spawners": "spawn|escape|efs", "smolts": "smolt|juv|outmig|fry|release"}


def parent_kind(text: str) -> ParentKind | None:
    """What a heading, a title or a file's name says that its numbers are, if it says just one."""
    key, words = key_of(text), words_of(text)
    if _NOT_FISH.search(key) or "/" in text or names_share(text):
        return None
    smolts = bool(_SMOLTS.search(key)) or "fry" in words or key.endswith("fry")
    spawners = bool(_SPAWNERS.search(key)) or not _SHORT_FOR_SPAWNERS.isdisjoint(words)
    return None if smolts == spawners else "smolts" if smolts else "spawners"


def predictor_named(name: str, kind: ParentKind) -> str:
    """Models know spawners and smolts by their names, so a name that does not say is added to."""
    return name if re.search(_KNOWN_TO_MODELS[kind], name.lower()) else f"{name} ({kind})"

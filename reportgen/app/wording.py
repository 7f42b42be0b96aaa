"""The engine's messages name flags and keys. Here they name the controls."""

import re

from reportgen.app.options import EVERY_OPTION
from reportgen.config.keys import field_name, key_name
from runsize.errors import Problem

_CONTROLS = {option.key: f"“{option.label}”" for option in EVERY_OPTION} | {
    "column": "the lists above the file’s cells",
    "with": "“Join a table”",
    "first-year": "“First year of data”",
    "exclude-age": "“Ages to leave out of the total”",
    "goal-upper": "“Goal”",
    **dict.fromkeys(("escapement-target", "harvest-rate"), "“Harvest rule”"),
    "preseason": "“Preseason forecast”",
    "forecast": "“Forecast”",
}
_OPTION = r"[Tt]he option '?([\w-]+)[\w.]*'?"
_PLAINER = {
    _OPTION + r"(?: is wrong:| cannot be .*?:) (?:[Ii]t|Input) should": r"--\1 should",
    _OPTION: r"--\1",
    r"([Ii])n a \[\[with]] block(?: of a config)?": r"\1n “Joined tables”",
    r'follow = "brood", "ocean-entry" or "return"': "“Follows”",
    r"'reportgen update'": "the step In season",
    r"'reportgen next-year'": "Next year, in Publish",
    r'follow = "([\w-]+)"': r"“Follows” to the \1 year",
    r"\blag = (-?\d+)": r"“Years earlier” at \1",
    r"greater than or equal to": "at least",
    r"less than or equal to": "at most",
    r"a valid integer[^.]*": "a whole number",
    r"a valid number[^.]*": "a number",
    r"(?:Tuple|List) should have at least 1 item[^.]*": "tick at least one",
    r"Value error, ": "",
    r"Otherwise, delete the wrong rows": "Delete the wrong rows, unless this applies",
    r"In the config, write it as \{.*}": "Translate it under “Language”",
    r"give the config an \[\[overrides]] block": "override it in Compare,",
    r"under \[sections]": "under “Sections” in Report",
    r"come from the config and the templates": "are set in Report",
}


def in_our_words(message: Problem | str) -> str:
    text = message if isinstance(message, str) else message.text
    if isinstance(message, Problem):
        for offer in message.offers:
            text = text.replace(offer.sentence, "")
        if message.kind == "no-model-suits":
            text = (
                text.removesuffix(message.cure) + "Try another model, or shortlist it with others."
            )
    for pattern, plainer in _PLAINER.items():
        text = re.sub(pattern, plainer, text)

    def control(flag: re.Match[str]) -> str:
        return _CONTROLS.get(key_name(field_name(flag[1])), f"“{flag[1].replace('-', ' ')}”")

    text = " ".join(re.sub(r"(?<![\w-])--([a-z][a-z_-]*[a-z])", control, text).split())
    return text[:1].upper() + text[1:]

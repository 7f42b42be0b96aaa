"""What was changed in a report's Word file, and which of the changes a config can keep."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher
from pathlib import Path
from typing import Any

from reportgen.document.edits import NUMBER, likeness
from reportgen.facts.live import escaped
from reportgen.writers.word.as_written import PICTURE, AsWritten, Passage, Remark, read_returned
from runsize.facts.wording import listing
from runsize.schema.presentation import Edit

_SAME_PARAGRAPH = 0.3
"""How alike two paragraphs in one place must be for one to be a rewording of the other."""
_ON_NUMBERS = (
    "Numbers come from the forecast. To change one, correct the data, or give the config an "
    "[[overrides]] block with a value and a reason."
)


@dataclass(frozen=True)
class Finding:
    old: str
    """Empty for an addition."""
    new: str
    """Empty for a deletion."""
    edit: Edit | None
    """None if it cannot be kept."""
    caution: str = ""
    """Why it cannot be kept, or what to know if it is."""


@dataclass(frozen=True)
class WordEdits:
    findings: tuple[Finding, ...]
    comments: tuple[Remark, ...]

    @property
    def edits(self) -> list[Edit]:
        return [finding.edit for finding in self.findings if finding.edit]


def word_edits(path: Path) -> WordEdits:
    """Tracked changes count as made. Raises InputError for a file that reportgen did not write."""
    returned = read_returned(path)
    written, findings, anchor = returned.written, [], ""
    for old, new in _paired(written.passages, returned.passages):
        finding = None
        if old and not (new and new.text == old.text):
            finding = _changed(old, new.text if new else "", written)
        elif new and not old:
            finding = _added(new, anchor, written)
        findings += [finding] if finding else []
        # What follows is placed after this passage, as the next run will have it.
        standing = new if finding and finding.edit else old
        if standing and (not old or old.role in ("prose", "heading", "caption")):
            anchor = standing.text
    findings += [
        Finding("", note.text, None, "Footnotes are not kept. Put it in the text.")
        for note in returned.footnotes
    ]
    return WordEdits(tuple(findings), returned.comments)


def _paired(
    old: Sequence[Passage], new: Sequence[Passage]
) -> Iterator[tuple[Passage | None, Passage | None]]:
    matcher = SequenceMatcher(None, [p.text for p in old], [p.text for p in new], autojunk=False)
    for tag, i, old_end, j, new_end in matcher.get_opcodes():
        if tag == "equal":
            yield from zip(old[i:old_end], new[j:new_end], strict=True)
        else:
            yield from _by_likeness(old[i:old_end], new[j:new_end])


def _by_likeness(
    old: Sequence[Passage], new: Sequence[Passage]
) -> Iterator[tuple[Passage | None, Passage | None]]:
    """The likest pair is one passage, and so on either side of it."""
    alike = [
        (likeness(one.text, other.text), i, j)
        for i, one in enumerate(old)
        for j, other in enumerate(new)
        if (one.role == "table") == (other.role == "table")
    ]
    best, i, j = max(alike, key=lambda each: each[0], default=(-1, 0, 0))
    if best < (0 if len(old) == len(new) else _SAME_PARAGRAPH):
        yield from ((one, None) for one in old)
        yield from ((None, other) for other in new)
        return
    yield from _by_likeness(old[:i], new[:j])
    yield old[i], new[j]
    yield from _by_likeness(old[i + 1 :], new[j + 1 :])


def _changed(old: Passage, new: str, written: AsWritten) -> Finding:
    was, now = (Counter(NUMBER.findall(text)) for text in (old.text, new))
    lost, gained = list(was - now), list(now - was)
    if old.role == "table":
        return Finding(old.text, new, None, f"A table was changed. {_ON_NUMBERS}")
    if lost and gained:
        return Finding(
            old.text,
            new,
            None,
            f"A number was changed, from {listing(lost)} to {listing(gained)}. {_ON_NUMBERS}",
        )
    if old.role not in ("prose", "heading") or PICTURE in new:
        text = "Titles, captions and pictures come from the config and the templates."
        return Finding(old.text, new, None, text)
    if not new and old.role == "heading":
        return Finding(old.text, new, None, "To drop a section, switch it off under [sections].")
    caution = f"It no longer gives {listing(lost)}." if lost else _on_typed(gained, written)
    return Finding(old.text, new, _edit(written, new, was=old.text), caution)


def _added(new: Passage, anchor: str, written: AsWritten) -> Finding:
    if new.role == "table" or PICTURE in new.text:
        return Finding(
            "", new.text, None, f"An added table, row or picture is not kept. {_ON_NUMBERS}"
        )
    edit = _edit(written, new.text, after=anchor, heading=new.level)
    return Finding("", new.text, edit, _on_typed(NUMBER.findall(new.text), written))


def _live(written: AsWritten) -> dict[str, str]:
    """The names of the headline numbers, by their text, but for one that is also the goal."""
    named = {written.numbers.get(name, ""): name for name in ("upper", "lower", "forecast")}
    return {
        text: name
        for text, name in named.items()
        if len(text) > 2 and text != written.numbers.get("goal")
    }


def _on_typed(numbers: Iterable[str], written: AsWritten) -> str:
    live = {number for text in _live(written) for number in NUMBER.findall(text)}
    typed = [
        n for n in dict.fromkeys(numbers) if n not in live and not re.fullmatch(r"(19|20)\d\d", n)
    ]
    return f"These numbers stay as typed, whatever the forecast: {listing(typed)}." if typed else ""


def _edit(written: AsWritten, text: str, **place: Any) -> Edit:
    text = escaped(text)
    for shown, name in _live(written).items():
        if shown not in place.get("was", ""):
            pattern = r"\s".join(map(re.escape, shown.split()))
            text = re.sub(rf"(?<![\d.,]){pattern}(?![.,]?\d)", f"{{{name}}}", text)
    return Edit(
        text=text, **written.model_dump(include={"stock", "report", "language", "year"}), **place
    )

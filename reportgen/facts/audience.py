"""Which notes a public document gives, and in what words. The Full Report's notes give them all."""

from collections.abc import Iterable, Iterator
from typing import Any

from runsize.facts.fact import Fact, Kind
from runsize.facts.kinds import reading_notes, season_notes
from runsize.facts.kinds.data_notes import KNOWN_BY_BROOD, NO_OFFICIAL_FORECAST
from runsize.facts.kinds.judgement import OVERRIDE_SET_ASIDE, STALE_PARAGRAPH
from runsize.facts.kinds.public_notes import PUBLIC
from runsize.stock.notes import Note


def _tags(kinds: Iterable[object]) -> set[str]:
    return {kind.name.partition(".")[0] for kind in kinds if isinstance(kind, Kind)}


_CHANGES_THE_COUNTS = (
    reading_notes.AGES_WERE_POOLED,
    reading_notes.GILBERT_RICH,
    reading_notes.TOTAL_DISAGREES,
    reading_notes.TOTAL_WITHOUT_AGES,
)
HOUSEKEEPING = _tags([*vars(reading_notes).values(), KNOWN_BY_BROOD, NO_OFFICIAL_FORECAST]) - _tags(
    _CHANGES_THE_COUNTS
)
HOUSEKEEPING |= _tags(
    [season_notes.UNUSED_CONDITIONS, season_notes.CROSSES_NEW_YEAR, season_notes.REPEATED_DAYS]
)
"""The tags of the notes that only say how a file was read."""


_ON_THE_CONFIG = _tags([OVERRIDE_SET_ASIDE, STALE_PARAGRAPH])


def for_the_public(notes: Iterable[Note]) -> Iterator[Note]:
    """Every warning on the forecast is kept."""
    for note in notes:
        if note.kind not in _ON_THE_CONFIG and (
            note.level == "warning" or note.kind not in HOUSEKEEPING
        ):
            facts = {field: _public(fact) for field, fact in note.facts.items()}
            yield note.model_copy(update={"facts": facts})


def _public(value: Any) -> Any:
    if isinstance(value, tuple):
        return tuple(map(_public, value))
    if not isinstance(value, Fact):
        return value
    if kind := PUBLIC.get(value.kind):
        return kind(**{name: value[name] for name in kind.arguments})
    return Fact(value.kind, {name: _public(each) for name, each in value.arguments.items()})

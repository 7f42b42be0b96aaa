"""What the public is told, where a note speaks to the analyst of flags and columns."""

from runsize.facts.fact import Kind
from runsize.facts.kinds import reading_notes, reasons

_REWORDED = {
    reading_notes.GUESSED_ENCODING: "Some names may be misspelled, such as {word}.",
    reading_notes.GUESSED_DECIMAL: "Counts such as {count} were read as having three decimals.",
    reading_notes.REPEATED_ROWS: "The same count is given more than once for "
    "{places:short_listing}, and was used once.",
    reading_notes.FINAL_ZEROS_UNKNOWN: "Every count for {years:year_spans} is 0, which was read "
    "as fish yet to return.",
    reading_notes.FINAL_ZEROS_KEPT: "Every count for {years:year_spans} is 0, which was read as "
    "no fish.",
    reading_notes.FISH_WITHOUT_AGE: "The fish listed under {column} are left out, because they "
    "have no age.",
    reasons.NEEDS_AGES_OR_COVARIATES: "it needs counts by age, or covariates",
    reasons.NEEDS_PREDICTOR: "it needs counts of smolts, releases or spawners",
    reasons.NEEDS_SAMPLER: "the software that fits it was not installed",
}
PUBLIC = {kind.name: Kind(f"public.{kind.name}", english) for kind, english in _REWORDED.items()}
"""By the name of the kind that each stands in for. It takes some of the same arguments."""

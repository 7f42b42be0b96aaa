"""The analyst's judgements: those that were set aside, and those that may be last year's."""

from runsize.facts.fact import Kind

ANALYSTS_FIGURE = Kind("form.analysts-figure", "The analyst’s figure")
ANALYSTS_FACTOR = Kind("form.analysts-factor", "the analyst’s figure")
OVERRIDE_SET_ASIDE = Kind(
    "set-aside.override", "The override of {age:ages_named} is for {year}, so it was not applied."
)
PARAGRAPH_SET_ASIDE = Kind(
    "set-aside.paragraph", "The paragraph “{place}” is for {year}, so it was not printed."
)
LEAVE_OUT_UNUSED = Kind(
    "set-aside.leave-out",
    "The year {year} is not among the years that were fitted, so there was nothing to leave out.",
)
STALE_OVERRIDE = Kind(
    "stale-override",
    "The override of {age:ages_named} has no year, and stood unchanged in the forecast for "
    "{earlier}. If it still holds, give it year = {year}. If not, give it year = {earlier}.",
)
STALE_PARAGRAPH = Kind(
    "stale.paragraph",
    "The paragraph “{place}” has no year, and stood unchanged in the forecast for {earlier}. Give "
    'it its year, or year = "every" if it always holds.',
)
QUOTES_OLD_FORECAST = Kind(
    "stale.quotation",
    "The paragraph “{place}” quotes {quoted}, which was the forecast for {earlier}. Check that it "
    "is not meant for {year}.",
)
COUNTS_REVISED = Kind(
    "revised-counts",
    "Since the forecast for {year} was published, past counts have been revised: "
    "{revisions:semicolons}.",
)
MORE_REVISED = Kind("revised-counts.more", "and {n} more")
REVISED_COUNT = Kind("revised-counts.one", "{place}, from {old:amount} to {new:amount}")
WITHDRAWN_COUNT = Kind("revised-counts.withdrawn", "{place}, from {old:amount} to unknown")

"""Notes on daily counts, and on an update that is made from them."""

from runsize.facts.fact import Kind

CUMULATIVE = Kind(
    "daily-cumulative",
    "The counts were read as running totals, so each holds the fish of any blank days before it.",
)
REPEATED_DAYS = Kind(
    "daily-repeated",
    "{n:number} day is given twice with the same count, and was used once.",
    "{n:number} days are given twice with the same count, and were used once.",
)
SUMMED_DAYS = Kind(
    "daily-summed",
    "{n:number} day has several counts, which were added up.",
    "{n:number} days have several counts, which were added up.",
)
MISSING_CODES = Kind(
    "daily-codes",
    "{n:number} count is a code such as −999, and was read as not counted.",
    "{n:number} counts are codes such as −999, and were read as not counted.",
)
CROSSES_NEW_YEAR = Kind(
    "daily-new-year", "The season crosses New Year, and is named for the year in which it begins."
)
UNUSED_CONDITIONS = Kind(
    "daily-unused", "The file also gives {names:short_listing}, which this update does not use."
)

UNCOUNTED_DAYS = Kind(
    "uncounted-days",
    "{n:number} day of this season was not counted. About {fish:amount} fish are thought to have "
    "passed then, and are part of the estimate.",
    "{n:number} days of this season were not counted. About {fish:amount} fish are thought to "
    "have passed then, and are part of the estimate.",
)
NO_RECENT_COUNT = Kind(
    "no-recent-count",
    "The last count was made {n:number} day before the date of this update, and the estimate "
    "has not moved since.",
    "The last count was made {n:number} days before the date of this update, and the estimate "
    "has not moved since.",
)
NOTHING_COUNTED = Kind(
    "nothing-counted", "This season has no count yet, so the estimate is the preseason forecast."
)
TRAILING_ZEROS = Kind(
    "trailing-zeros",
    "The last {days:number} counts are zeros, on days when {share:proportion} of a usual run "
    "passes. If those days were not counted, or are still to come, leave them blank.",
)
ODD_COUNT = Kind(
    "odd-count",
    "The count of {fish:amount} on {date} is over {times:number} times that of any day near it. "
    "Check that it is not a slip.",
)
SEASONS_FILLED = Kind(
    "seasons-filled",
    "Uncounted days make up over {share:proportion} of the run in {years:year_spans}, and were "
    "estimated from the days around them.",
)
SEASONS_LEFT_OUT = Kind(
    "seasons-left-out", "Too little was counted in {years:year_spans}, which the update leaves out."
)
FEW_SEASONS = Kind(
    "few-seasons",
    "Only {seasons:number} past seasons show how the timing varies, so the range is less sure "
    "than it looks.",
)
BEYOND_THE_SEASON = Kind(
    "beyond-the-season",
    "Counting had ended by this date in past seasons, so no more fish are forecast.",
)
PRESEASON_OVERRULED = Kind(
    "preseason-overruled",
    "The counts are far from what the preseason forecast allowed, and have overruled it.",
)
FAR_BEHIND = Kind(
    "far-behind",
    "For a run of the size that was forecast, the count is far behind that of any recent season. "
    "The run is much smaller or else later than any of them, and if it is later, the estimate and "
    "its range are too low.",
)
NO_COVARIATE = Kind(
    "no-recent-covariate", "There is no recent value of {names:listing} to help with the timing."
)
RELATION_EXACT = Kind(
    "relation-exact",
    "Too few years show how the counted share of the run varies, so it is taken as exact, and "
    "the ranges may be too narrow.",
)
RELATION_DIFFERS = Kind(
    "relation-differs",
    "The counts are taken as {given:proportion} of the preseason forecast's measure, but in past "
    "years they were about {found:proportion} of it.",
)

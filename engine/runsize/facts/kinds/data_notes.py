"""Notes on the counts that a forecast is made from."""

from runsize.facts.fact import Kind

LATER_COUNTS = Kind(
    "later-counts",
    "The file's counts for {years:year_spans} were not used: a forecast of {year} sees only "
    "earlier years.",
)
MISSING_YEARS = Kind("missing-year", "There is no count for {years:year_spans}.")
MISSING_AGES = Kind(
    "missing-year.ages", "There is no count of {ages:ages_named} for {years:year_spans}."
)
NOTHING_FILLED_IN = Kind(
    "missing-year.not-filled",
    "Nothing was filled in or shifted: the models use the years that are known.",
)
LATEST_MISSING = Kind(
    "missing-year.latest",
    "Without the latest counts, the forecast is less sure than its range suggests.",
)
ZEROS = Kind(
    "zeros",
    "Zeros are taken as true counts: {places:semicolons}. MPE and MAPE leave out the zero years, "
    "because a percentage of zero is undefined.",
)
AGE_IN_YEARS = Kind("zeros.place", "{age:ages_named} in {years:year_spans}")
UNCOUNTED_AGES = Kind("uncounted-age", "With no count yet of {ages:ages_named}, none are forecast.")
RARE_AGES = Kind(
    "rare-ages", "Rare fish ({ages:ages_named}) make up {share:proportion(1)} of those counted."
)
VERY_RARE_AGES = Kind(
    "rare-ages.under",
    "Rare fish ({ages:ages_named}) make up under {share:proportion(1)} of those counted.",
)
RARE_AGES_IN_TOTAL = Kind(
    "rare-ages.in-total",
    "They are forecast and are part of the total, but get no figures of their own.",
)
EXCLUDED_AGES = Kind(
    "excluded-ages",
    "Fish of age {ages:listing} are left out of the forecast and of every total, but the models "
    "still use them to forecast older siblings.",
)
KNOWN_BY_BROOD = Kind(
    "known-by-brood",
    "The file gives {names:short_listing} by brood, but not on the rows for {year}. Broods that "
    "were seen in {last_year} keep their values.",
)
NO_OFFICIAL_FORECAST = Kind(
    "no-official-forecast",
    "No earlier official forecast of this stock was found in {files:commas}.",
)

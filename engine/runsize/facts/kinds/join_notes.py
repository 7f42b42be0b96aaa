"""Notes on the tables that were joined to a stock's counts."""

from runsize.facts.fact import Kind

SHEET_OF_FILE = Kind("sheet-of-file", "the sheet {sheet} of {file}")
BROOD_YEAR = Kind("life-year.brood", "the brood year")
OCEAN_ENTRY_YEAR = Kind("life-year.ocean-entry", "the year of ocean entry")
RETURN_YEAR = Kind("life-year.return", "the return year")
YEARS_BEFORE = Kind("life-year.before", "the year before {year}", "{n} years before {year}")
YEARS_AFTER = Kind("life-year.after", "the year after {year}", "{n} years after {year}")

JOINED = Kind("joined", "Each count takes its value of {name} from {table}, for {year}.")
MEAN_OF_MONTHS = Kind(
    "joined.months",
    "The value is that of month {months:listing}.",
    "The value is the mean of months {months:listing}.",
)
ACROSS_NEW_YEAR = Kind(
    "joined.new-year", "Months before New Year are taken from the calendar year before."
)
NEEDS_WINTER = Kind(
    "joined.winter", "It is not known until month {month} of the return year has ended."
)
GUESSED_SPAWNERS = Kind(
    "guessed-spawners",
    "Nothing in {table} says what its numbers are, and they were read as spawners. If they are "
    "not, give their role in the config. A file name with 'spawners' in it removes this note.",
)
SHARED_PARENTS = Kind(
    "shared-parents",
    "No stock is named in {table}, so every stock was given the same values of {name}.",
)
STOCK_NOT_JOINED = Kind(
    "stock-not-joined",
    "Nothing was joined from {table}, which has no values for {stock}. It has "
    "{stocks:short_listing(10)}.",
)
NO_YEAR_JOINED = Kind(
    "no-year-joined",
    "{name} was not used, because {table} has none of the years that the counts need "
    "({years:year_spans}).",
)
YEARS_NOT_JOINED = Kind(
    "years-not-joined", "There is no value of {name} for {years:year_spans} in {table}."
)
FORECAST_NOT_JOINED = Kind(
    "forecast-not-joined",
    "The forecast of {ages:ages_named} cannot use {name}, because {table} has no value for "
    "{years:year_spans}.",
)
PART_YEARS = Kind(
    "part-years", "{name} is unknown for {years:year_spans}, because some months are missing."
)
JOINED_CODES = Kind("joined-codes", "In {table}, {codes:listing} was read as unknown.")
NOT_KNOWN_IN_TIME = Kind(
    "not-known-in-time",
    "The value of {name} for {year} would not be known before the run of {ages:ages_named}, so "
    "it was left out there, of the forecast and of every hindcast. A larger lag gives an earlier "
    "value.",
)

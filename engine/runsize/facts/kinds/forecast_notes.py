"""Notes on the final forecast and its range, and what the final forecast is called."""

from runsize.facts.fact import Kind

FEWER_MIN_YEARS = Kind(
    "min-years",
    "The record is too short to keep {asked} years before the first hindcast, so hindcasts start "
    "after {n} year.",
    "The record is too short to keep {asked} years before the first hindcast, so hindcasts start "
    "after {n} years.",
)
NO_MODEL_FOR_EVERY_AGE = Kind(
    "selection", "No model forecasts every age, so {rule} takes the best for each age."
)
TIE = Kind(
    "tie",
    "{models:listing} tied for best on {age:ages_named}. {chosen} was chosen, as its interval is "
    "the shorter.",
)
FINAL_IMPLAUSIBLE = Kind(
    "implausible.final",
    "The final forecast is implausible: {point:amount}, against a record run of {record:amount}.",
)
OUTSIDE_INTERVAL = Kind(
    "outside-interval",
    "The forecast lies outside its own {method} interval, so that interval is a poor guide for "
    "this stock. Use the calibrated one.",
)
RESTS_ON_FEW_YEARS = Kind(
    "few-years",
    "The interval rests on few years: the method could be tried on {tried}. Treat the range as a "
    "rough guide.",
)
LITTLE_TESTED = Kind(
    "few-years.drawn",
    "The interval is little tested: the method could be tried on {tried}. Treat the range as a "
    "rough guide.",
)
ONLY_PAST_YEARS = Kind("few-years.some", "only {n} past year", "only {n} past years")
NO_PAST_YEAR = Kind("few-years.none", "no past year")
FAILED_DRAWS = Kind(
    "failed-draws",
    "{failed:number} of {draws:number} draws failed, and are left out of the interval.",
)
NO_DRAWS = Kind(
    "failed-draws.all",
    "No {method} interval could be drawn, so a calibrated one stands in its place.",
)
INTERVAL_METHODS = {
    method: Kind(f"interval.{method}", method)
    for method in ("calibrated", "prediction", "retrospective", "meboot", "stlboot")
}

ENSEMBLE_OF = Kind("final.ensemble", "Ensemble of {n} model", "Ensemble of {n} models")
MODEL_AND_FORM = Kind("final.model", "{model}: {form}")

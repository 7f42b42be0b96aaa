"""What differs between two forecasts of one stock or region."""

from runsize.facts.fact import Kind

COUNT_REVISED = Kind(
    "change.count-revised", "The count for {place} was revised from {old:amount} to {new:amount}."
)
COUNT_WITHDRAWN = Kind(
    "change.count-withdrawn", "The count for {place}, which was {old:amount}, is now unknown."
)
COUNTS_REVISED_IN = Kind(
    "change.counts-revised-in",
    "{n} count was revised, in {years:year_spans}.",
    "{n} counts were revised, in {years:year_spans}.",
)
COUNTS_ADDED = Kind("change.counts-added", "Counts were added for {years:year_spans}.")
INPUTS_REVISED = Kind("change.inputs-revised", "Values of {names:listing} were revised.")
INPUTS_ADDED = Kind("change.inputs-added", "Values of {names:listing} were added.")
INPUTS_DROPPED = Kind("change.inputs-dropped", "The data no longer hold {names:listing}.")
AGES_CHANGED = Kind(
    "change.ages-changed", "The ages were {old:listing}, and are now {new:listing}."
)
YEAR_MOVED = Kind("change.year-moved", "The forecast is for {new}, and was for {old}.")
OTHER_DATA = Kind("change.other-data", "The data differ in other ways.")
SETTING_CHANGED = Kind("change.setting-changed", "The setting {name} was {old}, and is now {new}.")
NOT_SET = Kind("change.not-set", "not set")
LEFT_OUT = Kind(
    "change.left-out", "The counts for {place} are now left out of the fitting: “{reason}”"
)
PUT_BACK = Kind("change.put-back", "The counts for {place} are no longer left out.")
OVERRIDE_BY_MODEL = Kind(
    "change.override-by-model",
    "The analyst now chooses the model {model} for {age:ages_named}: “{reason}”",
)
OVERRIDE_BY_VALUE = Kind(
    "change.override-by-value",
    "The analyst now sets {age:ages_named} at {value:amount}: “{reason}”",
)
OVERRIDE_LIFTED = Kind(
    "change.override-lifted", "The earlier override of {age:ages_named} is gone."
)
REASON_REWORDED = Kind(
    "change.reason-reworded", "The reason for a judgement was reworded: “{reason}”"
)
METHOD_CHANGED = Kind("change.method-changed", "The default method is that of another release.")
UNEXPLAINED = Kind(
    "change.unexplained", "The same data and settings gave another forecast. Verify both results."
)
PARAGRAPH_CHANGED = Kind(
    "change.paragraph-changed", "The paragraph “{place}” was added, changed or removed."
)
STOCK_ADDED = Kind("change.stock-added", "{name} was added.")
STOCK_DROPPED = Kind("change.stock-dropped", "{name} is no longer included.")
GIVEN_FORECAST_CHANGED = Kind(
    "change.given-forecast-changed", "Its forecast by other means was changed."
)
GROUP_CHANGED = Kind("change.group-changed", "It was moved to another group.")
PLAN_CHANGED = Kind("change.plan-changed", "Its goal or its harvest rule was changed.")


DATA_BEGIN = Kind("change.data-begin", "The data begin in {new}, and began in {old}.")
TEXT_EDITED = Kind("change.text-edited", "The wording was edited.")

"""Notes on one model. Each names it in the argument `model`, so reports can merge like notes."""

from runsize.facts.fact import Kind

MODEL_LEFT_OUT = Kind("model-left-out", "{model} was left out, because {reason}.")
AGES_LEFT_OUT = Kind("age-left-out", "{model} cannot forecast {ages:ages_named}, because {reason}.")
ON_FIT = Kind("on-fit", "{model}: {remark}")
ON_FIT_OF_AGES = Kind("on-fit.ages", "{model}, {ages:ages_named}: {remark}")
ON_OTHER_AGES = Kind("on-fit.other-ages", "{ages:ages_named}: {remark}")
AS_SENTENCE = Kind("as-sentence", "{words:upper_first}")
NEGATIVE_FORECAST = Kind(
    "negative-forecast", "The forecast was negative ({point:amount}), and was set to 0."
)
NOT_CONVERGED = Kind("not-converged", "{model} did not converge, so its numbers cannot be trusted.")
IMPLAUSIBLE = Kind(
    "implausible",
    "{model} gives an implausible forecast of {age:ages_named}: {point:amount}, against a record "
    "run of {record:amount}.",
)
IN_FINAL = Kind("in-final", "The final forecast uses it.")
NOT_IN_FINAL = Kind("not-in-final", "The final forecast does not use it.")
SET_ASIDE = Kind("implausible.set-aside", "It was set aside for {ages:ages_named}.")
MISSED_HINDCASTS = Kind("missed-hindcasts", "{model} has no hindcast of {years:year_spans}.")
TOO_FEW_TO_RANK = Kind(
    "missed-hindcasts.unranked",
    "{model} has no hindcast of {years:year_spans}, so it has too few to be ranked.",
)
RANKED_ON_OTHER_YEARS = Kind(
    "missed-hindcasts.ranked",
    "{model} has no hindcast of {years:year_spans}, so the models are ranked on the other years.",
)


# Release 1 saved only the English of its notes.
AS_SAVED = Kind("as-saved", "{text}")
SAVED_ON_MODEL = Kind("as-saved.on-model", "{model}{text}")

"""Notes on one fit. A report gives a note's first sentence for each age, and the rest once."""

from runsize.facts.fact import Kind

ZERO_OFFSET = Kind(
    "zero-offset",
    "Because of zeros, an offset of {offset:amount} was added to {what} before fitting.",
)
EXTRAPOLATION = Kind(
    "extrapolation",
    "The predictor, {name}, is {value:amount}: far outside the fitted range of {low:amount} to "
    "{high:amount}, so the forecast is an extrapolation.",
)
BIAS_ADJUSTMENT = Kind(
    "bias-adjustment",
    "The bias adjustment raises the forecast from a median of {median:amount} to a mean of "
    "{mean:amount}.",
)
ROUGH_ADJUSTMENT = Kind("bias-adjustment.rough", "So large an adjustment is only a rough guide.")
OVERDISPERSION = Kind(
    "overdispersion", "The counts' variance is {times:amount} times what a Poisson model allows."
)
TRY_ANOTHER_FAMILY = Kind(
    "overdispersion.advice",
    "Its standard errors and its own prediction interval are too narrow, and AICc favours too "
    "many terms. The negbin and gamma families allow for this.",
)
COVARIATES_SCREENED = Kind(
    "covariates-screened",
    "Of the {covariates} covariates, the search kept the {kept} that did best on their own.",
)
WIDE_SEARCH = Kind(
    "wide-search", "The form was chosen from {forms:number} candidates on only {years} years."
)
NAME_FEW_COVARIATES = Kind(
    "wide-search.advice",
    "So wide a search finds good fits by chance: judge it by its hindcasts, and name the few "
    "covariates that you have reason to expect, with covariates=A+B.",
)
VARIABLE_LEFT_OUT = Kind(
    "variable-left-out", "The search for the best form left out {reasons:semicolons}."
)
YEARS_LEFT_OUT = Kind(
    "years-left-out",
    "The fit leaves out {years:year_spans}, for which a variable is missing, so that all forms "
    "are compared on the same years.",
)
COVARIATE_LEFT_OUT = Kind("covariate-left-out", "The model leaves out {what}: {reason}.")
MISSING_COVARIATE = Kind(
    "missing-covariate", "There is no value of {name} for {years:year_spans} ({dating})."
)
TAKEN_AS_AVERAGE = Kind("missing-covariate.remedy", "It is taken as average.")
MISSING_SMOLTS = Kind(
    "missing-smolts", "There is no value of {name} for {years:year_spans} ({dating})."
)
TAKEN_AS_NEIGHBOURS = Kind(
    "missing-smolts.remedy",
    "It is taken to be like the counts around it, and the range allows for the doubt.",
)
STOCK_LEFT_OUT = Kind("stock-left-out", "The model leaves out {stock}, because {reason}.")
STOCK_NOT_FORECAST = Kind(
    "stock-left-out.fitted",
    "The model is fitted to {stock} but cannot forecast it, because {reason}.",
)
DATINGS = {
    "return": Kind("dated.return", "by return year"),
    "brood": Kind("dated.brood", "by brood year"),
    "ocean entry": Kind("dated.ocean-entry", "by ocean entry year"),
}

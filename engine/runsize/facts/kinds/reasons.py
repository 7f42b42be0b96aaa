"""Why a model stands down, or leaves a variable out. Each follows the word "because"."""

from runsize.facts.fact import Kind

TOO_FEW = Kind("reason.too-few", "it needs {needed} {what} and has {held}")
YEARS_OF_COUNTS = Kind("reason.years-of-counts", "years of counts")
BROODS_WITH_BOTH_AGES = Kind("reason.broods-with-both-ages", "broods with both ages counted")
BROODS_WITH_RATIO = Kind("reason.broods-with-ratio", "broods with a ratio")
COMPLETE_BROODS = Kind("reason.complete-broods", "complete broods")
BROODS_WITH_VALUE = Kind("reason.broods-with-value", "complete broods with a value of {name}")
BROODS_WITH_VALUES = Kind(
    "reason.broods-with-values", "complete broods with values of {names:listing}"
)
COHORTS_WITH_VALUE = Kind("reason.cohorts-with-value", "complete cohorts with a value of {name}")
YEARS_WITH_BOTH = Kind("reason.years-with-both", "years with both a count and {name}")
NO_SOLUTION = Kind("reason.no-solution", "its equations have no single solution for these counts")
FIT_FAILED = Kind("reason.fit-failed", "its fit to these counts failed")
NO_PEAK = Kind("reason.no-peak", "its likelihood has no peak for these counts")
UNBELIEVABLE = Kind("reason.unbelievable", "it gives no believable forecast from these counts")
BEYOND_ANY_RUN = Kind("reason.beyond-any-run", "its forecast lies beyond any possible run")
NEEDS_YOUNGER_AGES = Kind(
    "reason.needs-younger-ages", "it needs this brood's younger ages, up to {year}"
)
NO_YOUNGER_SIBLING = Kind("reason.no-younger-sibling", "it has no younger sibling")
NEEDS_AGES = Kind("reason.needs-ages", "it needs counts by age")
NEEDS_AGES_OR_COVARIATES = Kind(
    "reason.needs-ages-or-covariates", "it needs counts by age, or covariates in Cov_ columns"
)
COVARIATES_OFF = Kind(
    "reason.covariates-off", "it needs counts by age, or covariates, which are switched off"
)
NEEDS_EUROPEAN_AGES = Kind(
    "reason.needs-european-ages",
    "it needs European ages, such as 1.2, to tell when fish went to sea",
)
NEEDS_PREDICTOR = Kind(
    "reason.needs-predictor", "it needs a predictor: a Pred_ column of smolts, releases or spawners"
)
NEEDS_SAMPLER = Kind(
    "reason.needs-sampler",
    'it needs NumPyro, which comes with: pip install ".[bayes]" in the folder of reportgen',
)
COUNT_MISSING = Kind("reason.count-missing", "the count of {age:ages_named} in {year} is missing")
NO_COUNT_FOR = Kind("reason.no-count-for", "it has no count for {year}")
ALWAYS_ZERO = Kind("reason.always-zero", "the count of {age:ages_named} is zero in every year")
SAME_COUNT = Kind("reason.same-count", "the count of {name} is the same in every brood")
SAME_IN_EVERY_BROOD = Kind(
    "reason.same-in-every-brood", "{names:alternatives} is the same in every brood"
)
ONE_COUNT = Kind("reason.one-count", "one count says nothing of how the run varies")
ONE_BROOD = Kind("reason.one-brood", "one brood says nothing of how the rate varies")
NO_BOOTSTRAP = Kind(
    "reason.no-bootstrap", "a Bayesian model has its posterior in place of a bootstrap"
)
NO_FITTING_PREDICTOR = Kind(
    "reason.no-fitting-predictor",
    "none of the predictors ({names:listing}) is named as the kind that it needs; choose one with "
    "predictor=NAME",
)
NO_SUCH_PREDICTOR = Kind("reason.no-such-predictor", "the file has no predictor '{name}' ({held})")
NO_SUCH_COVARIATE = Kind("reason.no-such-covariate", "the file has no covariate '{name}' ({held})")
IT_HAS = Kind("reason.it-has", "it has {names:listing}")
IT_HAS_NONE = Kind("reason.it-has-none", "it has none")
ZERO_PREDICTOR = Kind("reason.zero-predictor", "{name} is zero in the years that set the rate")
NEGATIVE_PREDICTOR = Kind(
    "reason.negative-predictor", "{name} has negative values, so it is not a number of fish"
)
NO_VALUE_FOR = Kind("reason.no-value-for", "it has no value of {name} for {year}")
NO_VALUE_FOR_FISH_DUE = Kind(
    "reason.no-value-for-fish-due", "it has no value of {names:listing} for the fish due in {year}"
)
NO_VALUE_FOR_BROOD = Kind(
    "reason.no-value-for-brood", "it has no value of {name} for the brood of {year}"
)
NO_BROOD_HAS_FISH = Kind("reason.no-brood-has-fish", "no complete brood has any fish")
NO_USABLE_COVARIATE = Kind(
    "reason.no-usable-covariate", "no covariate can be used: {reasons:semicolons}"
)
REPEATED_COVARIATE = Kind(
    "reason.repeated-covariate", "one covariate repeats the others; choose some with covariates=A+B"
)
SEVERAL_COVARIATES = Kind(
    "reason.several-covariates", "each survival takes one covariate, and '{asked}' names several"
)
FLAT_BY_YEAR = Kind("reason.flat-by-year", "{name} is unknown or the same in nearly every year")
FLAT_BY_COHORT = Kind(
    "reason.flat-by-cohort", "{name} is unknown or the same in nearly every cohort"
)
TOO_FEW_RECRUITS = Kind(
    "reason.too-few-recruits",
    "the broods have fewer than {least:figures} recruits for each spawner, which its prior rules "
    "out; check that returns and spawners are in the same units",
)
OTHER_KIND_OF_STOCK = Kind("reason.other-kind-of-stock", "its species or measure is different")
MORE_FISH_THAN_SMOLTS = Kind(
    "reason.more-fish-than-smolts",
    "more fish returned than {name} allows, in the cohorts of {years:year_spans}; it needs a "
    "count of smolts, not an index or thousands, and a blank rather than 0 where none was made",
)
MOSTLY_NO_RETURNS = Kind("reason.mostly-no-returns", "most cohorts have no returns at all")
NOT_SINGLE_FISH = Kind(
    "reason.not-single-fish", "it counts single fish, and these counts seem to be in larger units"
)
SMOLTS_DIFFER = Kind(
    "reason.smolts-differ",
    "{name} differs between the ages of one cohort; put its smolts on each of its rows",
)

# Why a variable is left out
NAMES_AND_REASON = Kind("reason.names-and", "{names:short_listing} ({reason})")
NOT_KNOWN_FOR = Kind("reason.not-known-for", "it is not known for {year}")
PATCHY_OR_FLAT = Kind("reason.patchy-or-flat", "too many years lack it, or it does not vary")
TOO_MANY_COVARIATES = Kind(
    "reason.too-many-covariates",
    "{n:number} brood cannot carry them all; name the ones to use",
    "{n:number} broods cannot carry them all; name the ones to use",
)
NO_VALUE_TO_FORECAST = Kind("reason.no-value-to-forecast", "no value for the forecast of {year}")
OFTEN_MISSING = Kind("reason.often-missing", "missing in over a quarter of the years")
FEW_SHARED_YEARS = Kind(
    "reason.few-shared-years", "too few years in common with the other variables"
)
NEVER_VARIES = Kind("reason.never-varies", "the same in every year")

# Spawners and recruits
BROODS_ON_LINE = Kind("reason.broods-on-line", "complete broods of one cycle line")

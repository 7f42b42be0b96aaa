"""The form that a fit took, and the names of its terms and parameters."""

from runsize.facts.fact import Kind

SUM_OF_AGES = Kind("form.sum-of-ages", "Sum of the ages")
NONE_EXPECTED = Kind("form.none-expected", "None expected")
STAND_IN = Kind("form.stand-in", "Stand-in: {model}")
RETURN_OF = Kind("form.return-of", "The return of {years:year_spans}")
MEAN_OF = Kind("form.mean-of", "Mean of {years:year_spans}")
GEOMETRIC_MEAN_OF = Kind("form.geometric-mean-of", "Geometric mean of {years:year_spans}")
WITH_ZERO_MEAN = Kind("form.with-zero-mean", "{form} with zero mean")
WITH_LAMBDA = Kind("form.with-lambda", "{form}, λ = {power:fixed(2)}")
RATE_TIMES = Kind("form.rate-times", "{rate:figures(4)} × {predictor}")
DRIFTING_INTERCEPT = Kind("form.drifting-intercept", "Drifting intercept, on {predictor}")
STEADY_INTERCEPT = Kind("form.steady-intercept", "Steady intercept, on {predictor}")
DRIFTING_LEVEL = Kind("form.drifting-level", "Drifting level")
DRIFTING_LEVEL_ON = Kind("form.drifting-level-on", "Drifting level, on {terms:listing}")
REGRESSION_ON = Kind("form.regression-on", "Regression on {form}")
MODEL_ON = Kind("form.model-on", "{model} on {form}")
AND_INTERCEPT = Kind("form.and-intercept", "{form}, with an intercept")
THROUGH_ORIGIN = Kind("form.through-origin", "{form}, through the origin")
TERMS_ADDED = Kind("form.terms-added", "{terms:added}")
TERMS_MULTIPLIED = Kind("form.terms-multiplied", "{terms:multiplied}")
A_CONSTANT = Kind("form.a-constant", "a constant")
WITHOUT_COVARIATES = Kind("form.without-covariates", "No covariates")
RICKER_ON = Kind("form.ricker-on", "Ricker curve on {terms:listing}")
BAYESIAN_RICKER_ON = Kind("form.bayesian-ricker-on", "Bayesian Ricker curve on {terms:listing}")
LIFE_CYCLE_ON = Kind("form.life-cycle-on", "Life cycle on {terms:listing}")
SURVIVAL_OF = Kind("form.survival-of", "Survival of {smolts}")
SURVIVAL_OF_ON = Kind("form.survival-of-on", "Survival of {smolts} on {terms:listing}")
WITH_AR = Kind("form.with-ar", "{form}, AR(1) in {parts:listing}")

# Terms
AN_AGE = Kind("form.an-age", "{age:ages_named}")
POOLED_AGES = Kind("form.pooled-ages", "ages {ages}")
THE_COUNTS = Kind("form.the-counts", "the counts")
THE_RECRUITS = Kind("form.the-recruits", "the recruits")
THE_COVARIATES = Kind("form.the-covariates", "the covariates")
SO_MANY_COVARIATES = Kind(
    "form.so-many-covariates", "{n:number} covariate", "{n:number} covariates"
)
RUN_YEARS_EARLIER = Kind(
    "form.run-years-earlier", "the run {n} year earlier", "the run {n} years earlier"
)
LAST_YEARS_RUN = Kind("form.last-years-run", "last year's run")
LOG_BEFORE = Kind("form.log-before", "log {term}")
LOG_AROUND = Kind("form.log-around", "log({term})")
LOG_OF = Kind("form.log-of", "log of {term}")
RATE_ON = Kind("form.rate-on", "Rate on {predictor}")
INTERCEPT_TERM = Kind("form.intercept-term", "Intercept")
RECENT_INTERCEPT = Kind("form.recent-intercept", "Recent intercept")
MEAN_TERM = Kind("form.mean-term", "Mean")
LEVEL_SMOOTHING = Kind("form.level-smoothing", "α (level)")
TREND_SMOOTHING = Kind("form.trend-smoothing", "β (trend)")
TREND_DAMPING = Kind("form.trend-damping", "φ (damping)")
INITIAL_LEVEL = Kind("form.initial-level", "Initial level")
INITIAL_TREND = Kind("form.initial-trend", "Initial trend")

# Spawners and recruits
POWER_ON = Kind("form.power-on", "Power curve on {terms:listing}")
LARKIN_ON = Kind("form.larkin-on", "Larkin curve on {terms:listing}")
RECRUITS_PER = Kind("form.recruits-per", "Recent recruits per unit of {terms:listing}")
ON_OWN_LINE = Kind("form.on-own-line", "{form}, for the brood's cycle line")

# Following the run
LEVEL_OF_LINE = Kind("form.level-of-line", "Level of the cycle line")
LEVEL_OF_LINE_ON = Kind("form.level-of-line-on", "Level of the cycle line, on {terms:listing}")
EMPTY_LINE_FORM = Kind("form.empty-line", "No fish on this cycle line")
EMPTY_BROOD_FORM = Kind("form.empty-brood", "No fish of this brood")
BASELINE = Kind("form.baseline", "baseline")
OTHER_DRIVERS = Kind("form.other-drivers", "other")

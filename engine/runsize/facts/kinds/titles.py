"""What each family of models is called, the options that a title shows, and what it does."""

from runsize.facts.fact import Kind

WITH_DETAILS = Kind("title.with-details", "{parts:commas}")
WITH_SPEC = Kind("title.with-spec", "{title} [{spec}]")
WITH_WINDOW = Kind("title.with-window", "{title}, last {n} year", "{title}, last {n} years")
LAST_YEAR_TITLE = Kind("title.last-year", "Last year")
YEARS_EARLIER_TITLE = Kind("title.years-earlier", "{n} year earlier", "{n} years earlier")
MEAN_TITLE = Kind("title.mean", "{n}-year mean")
GEOMETRIC_MEAN_TITLE = Kind("title.geometric-mean", "{n}-year geometric mean")
ARIMA_TITLE = Kind("title.arima", "ARIMA")
ETS_TITLE = Kind("title.ets", "ETS")
SIBLING_TITLE = Kind("title.sibling", "Sibling regression")
LOG_POWER_TITLE = Kind("title.log-power", "Log-power regression")
KALMAN_TITLE = Kind("title.kalman", "Kalman sibling")
GAMMA_TITLE = Kind("title.gamma", "Gamma GLM")
GAUSSIAN_TITLE = Kind("title.gaussian", "Gaussian GLM")
POISSON_TITLE = Kind("title.poisson", "Poisson GLM")
NEGATIVE_BINOMIAL_TITLE = Kind("title.negative-binomial", "Negative binomial GLM")
COHORT_RATIO_TITLE = Kind("title.cohort-ratio", "Cohort ratio")
PERCENT_BY_AGE_TITLE = Kind("title.percent-by-age", "Percent by age")
RETURN_RATE_TITLE = Kind("title.return-rate", "Return rate")
RICKER_TITLE = Kind("title.ricker", "Ricker")
RICKER_BAYES_TITLE = Kind("title.ricker-bayes", "Bayesian Ricker")
DYNAMIC_TITLE = Kind("title.dynamic", "Dynamic regression")
DYNAMIC_LEVEL_TITLE = Kind("title.dynamic-level", "Dynamic level")
WITH_PARENTS = Kind("title.with-parents", "{title} with parents")
SMOLT_SURVIVAL_TITLE = Kind("title.smolt-survival", "Smolt survival")
LIFE_CYCLE_TITLE = Kind("title.life-cycle", "Life cycle")

# Options
BOX_COX = Kind("title.box-cox", "Box-Cox")
BOX_COX_MEAN = Kind("title.box-cox-mean", "Box-Cox mean")
WITH_INTERCEPT = Kind("title.with-intercept", "intercept")
AGES_POOLED = Kind("title.ages-pooled", "{n} age pooled", "{n} ages pooled")
SPRUGEL = Kind("title.sprugel", "Sprugel")
BY_MEAN = Kind("title.by-mean", "mean")
BY_MEDIAN = Kind("title.by-median", "median")
BY_GEOMETRIC_MEAN = Kind("title.by-geometric-mean", "geometric")
OVER_YEARS = Kind("title.over-years", "{n:number} year", "{n:number} years")
UNLOGGED = Kind("title.unlogged", "unlogged")
INTERCEPT_YEARS = Kind("title.intercept-years", "{n}-year intercept")
WITH_COVARIATES = Kind("title.with-covariates", "covariates")
NO_COVARIATES = Kind("title.no-covariates", "no covariates")
NO_FRESHWATER_COVARIATE = Kind("title.no-freshwater-covariate", "no freshwater covariate")
NO_MARINE_COVARIATE = Kind("title.no-marine-covariate", "no marine covariate")
NO_AR = Kind("title.no-ar", "no AR")
AR_IN = Kind("title.ar-in", "AR in {what}")
IN_SURVIVAL = Kind("title.in-survival", "survival")
IN_AGES = Kind("title.in-ages", "ages")

# What each does
ARIMA_SUMMARY = Kind(
    "summary.arima", "Forecasts each age from how its own past returns followed each other."
)
COHORT_RATIO_SUMMARY = Kind(
    "summary.cohort-ratio",
    "Multiplies last year's younger siblings by the mean ratio of the two ages.",
)
DYNAMIC_SUMMARY = Kind(
    "summary.dynamic",
    "Follows each age's drifting level, and adjusts it for the brood's younger siblings and for "
    "any spawners, smolts or covariates.",
)
ETS_SUMMARY = Kind(
    "summary.ets", "Averages each age's past returns, giving recent years more weight."
)
GLM_SUMMARY = Kind(
    "summary.glm",
    "Fits the log of the expected return to each brood's younger fish or, for a stock without "
    "ages, to covariates.",
)
KALMAN_SUMMARY = Kind(
    "summary.kalman", "A sibling regression that follows changes in survival or maturity."
)
LIFE_CYCLE_SUMMARY = Kind(
    "summary.life-cycle",
    "Takes each brood from spawners to eggs, smolts and adults, with the ocean's good and bad "
    "years shared among the file's stocks.",
)
LOG_POWER_SUMMARY = Kind(
    "summary.log-power",
    "Fits a power curve from each brood's younger fish to its return a year later.",
)
NAIVE_SUMMARY = Kind("summary.naive", "Expects each age to return as it did in recent years.")
PERCENT_BY_AGE_SUMMARY = Kind(
    "summary.percent-by-age",
    "Scales last year's younger siblings by the two ages' mean shares of a whole brood.",
)
RETURN_RATE_SUMMARY = Kind(
    "summary.return-rate",
    "Multiplies each brood's smolts, releases or spawners by the past rate of return.",
)
RICKER_SUMMARY = Kind(
    "summary.ricker",
    "Forecasts each brood from its spawners with a Ricker curve, and divides it among the ages.",
)
RICKER_BAYES_SUMMARY = Kind(
    "summary.ricker-bayes",
    "Forecasts each brood from its spawners and covariates, averaging over Ricker curves.",
)
SIBLING_SUMMARY = Kind(
    "summary.sibling",
    "Fits a straight line from each brood's younger fish to its return a year later.",
)
SMOLT_SURVIVAL_SUMMARY = Kind(
    "summary.smolt-survival",
    "Follows each cohort of smolts through its survival at sea and its ages of return.",
)

# Spawners and recruits
POWER_TITLE = Kind("title.power", "Power")
LARKIN_TITLE = Kind("title.larkin", "Larkin")
RECRUITS_PER_SPAWNER_TITLE = Kind("title.recruits-per-spawner", "Recruits per spawner")
OVER_BROODS = Kind("title.over-broods", "{n} brood", "{n} broods")
OWN_LINE = Kind("title.own-line", "cycle line")
POWER_SUMMARY = Kind(
    "summary.power",
    "Forecasts each brood from its spawners with a power curve, and divides it among the ages.",
)
LARKIN_SUMMARY = Kind(
    "summary.larkin",
    "Forecasts each brood from its own spawners and those of the three broods before, and divides "
    "it among the ages.",
)
RECRUITS_PER_SPAWNER_SUMMARY = Kind(
    "summary.recruits-per-spawner",
    "Multiplies each brood's spawners by the recruits per spawner of recent broods, and divides "
    "it among the ages.",
)

# Following the run
TRACKING_TITLE = Kind("title.tracking", "Tracking regression")
TRACKING_SUMMARY = Kind(
    "summary.tracking",
    "Follows each age along its cycle line and through any sudden fall or rise, and adjusts it "
    "for the brood's younger siblings and for any spawners, smolts or covariates.",
)

"""Every family of models, the ones that run by default, and ForecastR's names for them."""

from collections.abc import Sequence

from runsize.models.arima import Arima
from runsize.models.base import Model
from runsize.models.cohort_ratio import CohortRatio
from runsize.models.dynamic.model import Dynamic
from runsize.models.ets import Ets
from runsize.models.glm import Glm
from runsize.models.kalman import Kalman
from runsize.models.life_cycle.model import LifeCycle
from runsize.models.log_power import LogPower
from runsize.models.naive import Naive
from runsize.models.percent_by_age import PercentByAge
from runsize.models.return_rate import ReturnRate
from runsize.models.ricker.model import Ricker, RickerBayes
from runsize.models.sibling import Sibling
from runsize.models.smolt_survival.model import SmoltSurvival
from runsize.schema.method import EDITION, Method

FAMILIES: dict[str, type[Model]] = {
    family.name: family
    for family in (
        Naive,
        Arima,
        Ets,
        Sibling,
        LogPower,
        Kalman,
        Glm,
        CohortRatio,
        PercentByAge,
        ReturnRate,
        Ricker,
        Dynamic,
        RickerBayes,
        SmoltSurvival,
        LifeCycle,
    )
}

DEFAULT_SPECS: dict[str, float] = {
    "dynamic": 4,
    "dynamic:parents": 2,
    "naive:years=1": 1,
    "sibling:window=10": 1,
    "arima:boxcox": 1,
    "ricker": 1,
    "naive:years=5": 0,
    "ets:boxcox": 0,
    "sibling": 0,
    "log-power": 0,
    "kalman": 0,
    "glm": 0,
    "cohort-ratio": 0,
    "percent-by-age": 0,
    "return-rate": 0,
}
"""The models that run when none is named, and each one's starting weight in the ensemble.

Those at 0 did not improve it (see docs/accuracy.md). They are still hindcast and ranked.
"""

ALIASES = {
    "TimeSeriesArima": "arima:biasadj",
    "TimeSeriesExpSmooth": "ets:biasadj",
    "SibRegSimple": "sibling",
    "SibRegLogPower": "log-power",
    "SibRegKalman": "kalman:scale=raw",
    "SibRegComplex": "sibling:covariates",
    "SibRegPooledSimple": "sibling:pool=3",
    "SibRegPooledLogPower": "log-power:pool=3",
    "ReturnRate": "return-rate",
    "NoAgeCovar": "glm:family=poisson",
}


def current_method(named: Sequence[str] = ()) -> Method:
    """This release's. The models that the analyst names start with equal weights."""
    return Method(edition=EDITION, models=dict.fromkeys(named, 1.0) or dict(DEFAULT_SPECS))

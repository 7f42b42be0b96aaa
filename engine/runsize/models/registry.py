"""Every family of models, the ones that run by default, and ForecastR's names for them."""

from collections.abc import Sequence

from runsize.models.arima import Arima
from runsize.models.base import Model
from runsize.models.cohort_ratio import CohortRatio
from runsize.models.dynamic.model import Dynamic
from runsize.models.dynamic.tracking import Tracking
from runsize.models.ets import Ets
from runsize.models.glm import Glm
from runsize.models.kalman import Kalman
from runsize.models.life_cycle.model import LifeCycle
from runsize.models.log_power import LogPower
from runsize.models.naive import Naive
from runsize.models.percent_by_age import PercentByAge
from runsize.models.return_rate import ReturnRate
from runsize.models.ricker.model import Larkin, Power, RecruitsPerSpawner, Ricker, RickerBayes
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
        Power,
        Larkin,
        RecruitsPerSpawner,
        Dynamic,
        Tracking,
        RickerBayes,
        SmoltSurvival,
        LifeCycle,
    )
}

LAST_RUN = "naive:years=1"
DEFAULT_SPECS: dict[str, float] = {
    "dynamic": 4,
    "tracking": 4,
    "dynamic:parents": 2,
    "sibling:window=10": 1.5,
    "log-power:correction=none,window=20": 1,
    "arima:boxcox": 1,
    LAST_RUN: 0.5,
    "ricker": 0,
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


def current_method(named: Sequence[str] = (), cycle: int = 1) -> Method:
    """This release's. The models that the analyst names start with equal weights.

    On a cyclic stock, the line's last run takes the place of last year's.
    """
    last_run = LAST_RUN if cycle == 1 else f"naive:lag={cycle}"
    defaults = {last_run if spec == LAST_RUN else spec: w for spec, w in DEFAULT_SPECS.items()}
    return Method(edition=EDITION, models=dict.fromkeys(named, 1.0) or defaults)

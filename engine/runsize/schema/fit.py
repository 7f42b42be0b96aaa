"""How one model fitted one age: what the results and diagnostics sections show."""

from pydantic import Field

from runsize.facts.worded import Worded
from runsize.record import Numbers, Record, Values


class Curve(Record):
    x: Numbers
    y: Numbers


class Band(Record):
    """A line with its 95% confidence band."""

    x: Numbers
    y: Numbers
    lower: Numbers
    upper: Numbers


class Coefficient(Worded):
    name: str
    estimate: float
    standard_error: float | None = None
    p_value: float | None = None
    inflation: float | None = None
    """The variance inflation factor, where a regression has several terms."""


class Candidate(Worded):
    """One of the forms among which a model chose. The first is the one chosen."""

    form: str
    parameters: int
    aicc: float
    weight: float
    """The Akaike weight among all the forms tried."""
    point: float | None


class Effect(Worded):
    """One term's effect with the others at their means, on the scale of the residuals."""

    term: str
    line: Band
    partial_residuals: Curve
    forecast_value: float
    """The term's value in the forecast year."""


class Influence(Record):
    """A regression's case statistics, for each of the fit's years, and the years they flag."""

    linear_fit: Numbers
    """The fitted values on the scale of the residuals."""
    studentised: Values
    leverage: Numbers
    cooks_distance: Values
    studentised_limit: float
    leverage_limit: float
    cooks_limit: float
    outlier_years: tuple[int, ...]
    leverage_years: tuple[int, ...]
    influential_years: tuple[int, ...]


class ResidualChecks(Record):
    """Tests of the residuals for correlation, at lags 1, 2, ..., and for normality."""

    acf: Numbers
    pacf: Numbers
    bound: float
    """Correlations beyond plus or minus this are significant at 5%."""
    ljung_box: Values
    """The p-value at each lag; unknown until the lag exceeds the parameters fitted."""
    normal_quantiles: Curve
    """The sorted standardised residuals (y) against a normal sample's (x)."""
    normality_p: float | None
    """The Jarque-Bera p-value."""


class FitDetail(Record):
    years: tuple[int, ...]
    """The return years that have a fitted value."""
    observed: Numbers
    fitted: Numbers
    """In fish, like `observed`."""
    residuals: Numbers
    """Observed minus fitted, on the model's own scale."""
    scale: str
    """That scale: `fish`, `log`, `Box-Cox`, `relative` or `deviance`."""
    coefficients: tuple[Coefficient, ...] = ()
    statistics: dict[str, float] = Field(default_factory=dict)
    """Such as `AICc`, `R²` and `Box-Cox λ`, by a fixed name that is also their English."""
    checks: ResidualChecks | None = None
    """Absent where the residuals are too few, or all alike."""
    influence: Influence | None = None
    effects: tuple[Effect, ...] = ()
    candidates: tuple[Candidate, ...] = ()
    """The best ten at most."""
    candidates_tried: int = 0
    intercept: Band | None = None
    """A drifting intercept, by return year."""

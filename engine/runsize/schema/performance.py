"""How a way of forecasting did in past years."""

from runsize.record import Numbers, Record, Values
from runsize.settings import Measure


class Hindcasts(Record):
    """Forecasts of past years, each made from the years before it."""

    years: tuple[int, ...]
    actual: Values
    forecast: Numbers
    counted: tuple[bool, ...]
    """Whether the year counts in the measures."""


class Measures(Record):
    """Error is forecast minus actual. `mpe` and `mape` are proportions."""

    n: int
    mre: float
    mae: float
    mpe: float | None
    mape: float | None
    mase: float | None
    rmse: float
    bias: float
    """The bias coefficient: -1 is always too low, and 1 always too high."""
    zero_years: int = 0
    """Years with no fish, which `mpe` and `mape` leave out."""


class Rank(Record):
    """A model's place among the others, on the years that they all share."""

    years: tuple[int, ...]
    measures: Measures
    """Over those years."""
    by_measure: dict[Measure, float]
    average: float


class Calibration(Record):
    """The distributions that past years would have been given, against the runs that came."""

    years: tuple[int, ...]
    forecast: Numbers
    actual: Numbers
    lower: Numbers
    upper: Numbers
    """Each year's interval, at the result's level."""
    quantile: Numbers
    """Where the run fell in its own forecast distribution, from 0 to 1."""
    inside_50: int
    inside_80: int
    inside_level: int
    """The number of those years in which the central range held the run."""

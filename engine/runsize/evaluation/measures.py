"""The measures of past error. Error is forecast minus actual."""

import numpy as np

from runsize.arrays import Floats, Mask
from runsize.record import finite
from runsize.result.performance import Measures
from runsize.settings import Measure


def scores(forecast: Floats, actual: Floats, years: Mask) -> dict[Measure, Floats]:
    """The six measures over some of a series' years. `forecast` may have a row for each model.

    A measure that is undefined is NaN. MASE compares with last year's value as the forecast.
    """
    runs = actual[years]
    errors, with_fish = forecast[..., years] - runs, runs > 0
    relative = errors[..., with_fish] / runs[with_fish]
    steps = np.abs(actual[1:] - actual[:-1])[years[1:]]
    naive_error = _mean(steps[np.isfinite(steps)])
    mae = _mean(np.abs(errors))
    return {
        "mre": _mean(errors),
        "mae": mae,
        "mpe": _mean(relative),
        "mape": _mean(np.abs(relative)),
        "mase": mae / (naive_error or np.nan),
        "rmse": np.sqrt(_mean(errors**2)),
    }


def measures(forecast: Floats, actual: Floats, years: Mask) -> Measures | None:
    years = years & np.isfinite(forecast - actual)
    if not years.any():
        return None
    return Measures.model_validate(
        {name: finite(float(score)) for name, score in scores(forecast, actual, years).items()}
        | {
            "n": int(years.sum()),
            "bias": bias_coefficient((forecast - actual)[years]),
            "zero_years": int((actual[years] == 0).sum()),
        }
    )


def bias_coefficient(errors: Floats) -> float:
    """Kourentzes, Trapero and Svetunkov's: 1 - 4θ/π, from the errors' complex square roots."""
    root = np.sqrt(errors.astype(complex)).mean()
    return float(1 - 4 * np.angle(root) / np.pi) if root else 0.0


def _mean(values: Floats) -> Floats:
    return values.sum(axis=-1) / (values.shape[-1] or np.nan)

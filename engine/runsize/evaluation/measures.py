"""The measures of past error. Error is forecast minus actual."""

import numpy as np

from runsize.arrays import Floats, Mask
from runsize.record import finite
from runsize.schema.performance import Measures
from runsize.settings import Measure


def scores(forecast: Floats, actual: Floats, years: Mask) -> dict[Measure, Floats]:
    """The six measures over some of a series' years, which are the last axis of each array.

    A measure that is undefined is NaN. MASE compares with last year's value as the forecast.
    """
    errors, with_fish = forecast - actual, years & (actual > 0)
    relative = errors / np.where(actual > 0, actual, np.nan)
    steps = np.abs(actual[1:] - actual[:-1])
    naive_error = _mean(steps, years[..., 1:] & np.isfinite(steps))
    mae = _mean(np.abs(errors), years)
    return {
        "mre": _mean(errors, years),
        "mae": mae,
        "mpe": _mean(relative, with_fish),
        "mape": _mean(np.abs(relative), with_fish),
        "mase": mae / np.where(naive_error > 0, naive_error, np.nan),
        "rmse": np.sqrt(_mean(errors**2, years)),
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


def _mean(values: Floats, years: Mask) -> Floats:
    count = years.sum(axis=-1)
    return np.where(years, values, 0).sum(axis=-1) / np.where(count, count, np.nan)

"""Simulated stocks at the edges of what the figures must draw."""

from functools import cache

import numpy as np
import pandas as pd
import pytest

import runsize

AWKWARD_NAME = "$SST^2$ <b>&amp; 海面 " + "a very long name " * 6


def _stock(years, ages, size, covariates=(), whole=True):
    random = np.random.default_rng(7)
    strength = np.exp(random.normal(0, 0.5, years + 10))
    rows = []
    for year in range(years + 1):
        climate = {f"Cov_{name}": random.normal() for name in covariates}
        for age in ages:
            lag = sum(map(int, age.split("."))) + ("." in age)
            count = size / len(ages) * strength[year - lag + 9] * random.lognormal(0, 0.3)
            rows.append(
                {
                    "Stock_Name": "Simulated",
                    "Stock_Species": "Sockeye",
                    "Stock_Abundance": "Terminal Run",
                    "Forecasting_Year": 2020,
                    "Run_Year": 2020 - years + year,
                    "Brood_Year": 2020 - years + year - lag,
                    "Age_Class": age,
                    "Average_Terminal_Run": None
                    if year == years
                    else round(count, 0 if whole else 5),
                    **climate,
                }
            )
    return runsize.read_stock(pd.DataFrame(rows))


def _wild():
    """One model's every forecast is a million times too high."""
    result = runsize.forecast(_stock(25, "345", 9000), ["naive", "sibling", "log-power"])
    model = result.model("sibling")

    def inflated(forecast):
        interval = {name: value * 1e6 for name, value in forecast.interval}
        past = {"forecast": tuple(value * 1e6 for value in forecast.hindcasts.forecast)}
        changes = {
            "point": forecast.point * 1e6,
            "interval": forecast.interval.model_copy(update=interval),
            "hindcasts": forecast.hindcasts.model_copy(update=past),
            "implausible": True,
        }
        return forecast.model_copy(update=changes)

    wild = model.model_copy(update={"forecasts": tuple(map(inflated, model.forecasts))})
    models = tuple(wild if other is model else other for other in result.models)
    return result.model_copy(update={"models": models})


_EUROPEAN = [f"{fresh}.{ocean}" for fresh in range(3) for ocean in range(1, 5)]
_PAIR = ["naive", "log-power"]
_RECIPES = {
    "forty fish": lambda: runsize.forecast(_stock(20, "345", 40), _PAIR, goal=30),
    "in millions": lambda: runsize.forecast(
        _stock(20, "345", 0.4, whole=False), _PAIR, goal=0.39, level=95
    ),
    "twelve ages, seventy years": lambda: runsize.forecast(
        _stock(70, _EUROPEAN, 4e7), _PAIR, goal=1e6
    ),
    "thirty models": lambda: runsize.forecast(
        _stock(45, "45", 5e5), [f"naive:years={n}" for n in range(1, 31)], goal=9e6, level=40
    ),
    "three years": lambda: runsize.forecast(_stock(3, "45", 900), "naive:years=3"),
    "awkward names": lambda: runsize.forecast(
        _stock(25, "34", 9000, [AWKWARD_NAME, "$PDO$"]), ["log-power:covariates", "kalman"]
    ),
    "wild model": _wild,
}


@pytest.fixture(scope="session")
def simulated():
    """A simulated stock's result, by the name of its recipe."""
    return cache(lambda name: _RECIPES[name]())


@pytest.fixture(params=_RECIPES)
def extreme_result(request, simulated):
    return simulated(request.param)

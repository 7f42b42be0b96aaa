"""Results that many tests share. Each is computed once in a process, when first asked for."""

from functools import cache

import pytest

import runsize
from locations import ATNARKO, AWKWARD, SAMPLES


@pytest.fixture(scope="session")
def atnarko():
    return runsize.read_stock(ATNARKO)


@pytest.fixture(scope="session")
def ensemble_result(atnarko):
    """The default forecast, with a goal, announced forecasts (made up) and an override."""
    return runsize.forecast(
        atnarko,
        goal=12000,
        official_forecasts={2015: 30000, 2016: 41000, 2017: 18000},
        overrides=[{"age": 6, "model": "naive:years=3", "reason": "Age 6 has been scarce."}],
    )


@pytest.fixture(scope="session")
def appendix_a_result(atnarko):
    return runsize.forecast(
        atnarko, "arima:boxcox", min_years=18, interval="meboot", retro_years="variable"
    )


@pytest.fixture(scope="session")
def best_by_age_result(atnarko):
    models = ["naive:years=4", "sibling", "log-power", "kalman", "arima:boxcox", "ets"]
    return runsize.forecast(atnarko, models, select="best-by-age", level=90)


@pytest.fixture(scope="session")
def totals_result():
    return runsize.forecast(runsize.read_stock(SAMPLES / "stock-b-total-with-covariate.csv"))


@pytest.fixture(scope="session")
def awkward_result():
    """The default forecast of an awkward file, by its name without `.csv`."""
    return cache(lambda name: runsize.forecast(runsize.read_stock(AWKWARD / f"{name}.csv")))


@pytest.fixture
def installed(tmp_path_factory, monkeypatch):
    """A folder that stands for the computer's fonts."""
    from reportgen.document import fonts
    from reportgen.figures.drawing import lettering

    def forget():
        for cached in (fonts._installed, fonts._word_runs, lettering._glyph, lettering.typeset):
            cached.cache_clear()

    folder = tmp_path_factory.mktemp("fonts")
    monkeypatch.setattr(
        "matplotlib.font_manager.findSystemFonts", lambda: [*map(str, folder.iterdir())]
    )
    forget()
    yield folder
    forget()

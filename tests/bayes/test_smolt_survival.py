"""Every fit here has the same padded shape, so the sampler is compiled once."""

import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest
from reportgen.samples import simulate

import runsize
from bayes_reports import report_faults, report_words
from locations import SAMPLES
from runsize.models.smolt_survival.model import SmoltSurvival
from runsize.stock.age import Age
from spawner_stocks import SAMPLING

pytest.importorskip("numpyro")
SNAKE = SAMPLES / "snake-river-chinook.csv"


@pytest.fixture(scope="module")
def made():
    return simulate.smolts(np.random.default_rng(1))


@pytest.fixture(scope="module")
def result(made):
    stock = runsize.read_stock(made.table)
    return runsize.forecast(stock, "smolt-survival", min_years=23, exclude_ages=["1.1"], goal=4000)


def refusal(stock):
    return str(SmoltSurvival().fit([stock.before(stock.year)], SAMPLING)[0][Age("1.2")])


def test_it_converges_on_the_values_that_made_the_data(made, result):
    posterior = result.models[0].posterior
    assert posterior.converged
    assert posterior.survival.covariates == ("PDO",)
    for parameter in posterior.parameters:
        # Three standard deviations, since a 95% interval misses one in twenty.
        reach = 3 * (parameter.upper - parameter.lower) / 3.92
        assert parameter.median == pytest.approx(made.truth[parameter.name], abs=reach)


def test_excluded_jacks_are_not_in_the_total(result):
    *ages, total = result.final.forecasts
    assert [age.age for age in ages] == ["1.2", "1.3"]
    median = result.models[0].posterior.outlooks[0].percentile(50)
    assert sum(age.point for age in ages) == pytest.approx(median)
    assert total.interval.p50 == pytest.approx(median)


def test_each_past_outlook_is_held_against_the_years_that_it_covers(made, result):
    adults = made.table.query("Age_Class != '1.1'").groupby("Run_Year")["Average_Return"].sum()
    one, two, both = result.models[0].posterior.past
    assert (one.years, one.actual) == ((2023, 2024), (adults[2023], adults[2024]))
    assert (two.years, two.actual) == ((2024,), (adults[2024],))
    assert both.actual == (adults[2023] + adults[2024],)


def test_a_missing_smolt_count_is_noted(result):
    assert any("Smolts for 2011 (by ocean entry year)" in note.text for note in result.notes)


def test_a_hindcast_is_the_fit_that_its_year_would_get_alone(made, result):
    stock = replace(runsize.read_stock(made.table), excluded=(Age("1.1"),))
    alone = SmoltSurvival().fit([stock.before(2024)], SAMPLING)[0]
    assert alone[Age("1.2")].point == result.final.at("1.2").hindcasts.forecast[-1]


def test_without_its_smolt_count_a_cohort_is_forecast_from_its_younger_fish(made, result):
    table = made.table.copy()
    table.loc[table["Brood_Year"] == 2020, "Pred_Smolts"] = None
    fit = SmoltSurvival().fit([runsize.read_stock(table).before(2025)], SAMPLING)[0][Age("1.3")]
    assert fit.converged
    assert fit.point == pytest.approx(result.final.at("1.3").point, rel=0.25)


def test_the_snake_river_adults_of_2011_are_what_jags_gives():
    """From benchmarks/bayes_jags.py. JAGS mixes slowly: its deciles have errors of up to 7%."""
    stock = replace(runsize.read_stock(SNAKE), excluded=(Age("1.1"),))
    adults = SmoltSurvival().infer(stock.before(2011), SAMPLING).total
    assert np.quantile(adults, [0.1, 0.5, 0.9]) == pytest.approx([13_900, 24_800, 43_800], rel=0.14)


def test_its_report_is_complete_and_cleanly_laid_out(result):
    words = report_words(result)
    assert "The 2026 forecast has no smolt count" not in words
    assert all(part in words for part in ("The next two years", "DIC", "It converged."))
    assert report_faults(result) == []


def test_it_stands_down_where_smolts_are_in_thousands():
    stock = runsize.read_stock(SNAKE)
    thousands = replace(stock, predictors={"Smolts": stock.predictors["Smolts"] / 1000})
    assert "more fish returned than Smolts allows" in refusal(thousands)


def test_it_stands_down_where_a_cohorts_rows_disagree_on_its_smolts():
    stock = runsize.read_stock(SNAKE)
    by_age = replace(stock, predictors={"Smolts": stock.predictors["Smolts"] * [1, 2, 3]})
    assert "differs between the ages" in refusal(by_age)


def test_without_numpyro_the_message_gives_the_command_and_nothing_imports_jax():
    program = (
        "import sys, runsize; sys.modules['numpyro'] = sys.modules['jax'] = None;"
        "runsize.forecast(runsize.read_stock(sys.argv[1]), 'smolt-survival')"
    )
    run = subprocess.run([sys.executable, "-c", program, SNAKE], capture_output=True, text=True)
    assert 'pip install ".[bayes]"' in run.stderr.split("InputError")[-1]

"""Every fit here has the same padded shape, so the sampler is compiled once."""

import numpy as np
import pytest
from reportgen.samples import simulate

import runsize
from bayes_reports import report_faults, report_words
from locations import ATNARKO
from runsize.models.life_cycle.model import LifeCycle
from runsize.stock.age import Age
from spawner_stocks import SAMPLING

pytest.importorskip("numpyro")
EAST, WEST = "Simulated East Lake", "Simulated West Lake"


@pytest.fixture(scope="module")
def made():
    return simulate.sockeye_lakes(np.random.default_rng(1))


@pytest.fixture(scope="module")
def stock(made):
    return runsize.read_stock(made.table.drop(columns="Cov_PDO"), stock=EAST)


@pytest.fixture(scope="module")
def result(stock):
    return runsize.forecast(stock, "life-cycle:compare=1", min_years=22)


def test_it_converges_on_the_values_that_made_the_data(made, result):
    posterior = result.models[0].posterior
    assert posterior.converged
    assert (posterior.life_cycle.freshwater, posterior.life_cycle.marine) == ("Flow", "Upwelling")
    for parameter in posterior.parameters:
        # Three standard deviations, since a 95% interval misses one in twenty.
        reach = 3 * (parameter.upper - parameter.lower) / 3.92
        assert parameter.median == pytest.approx(made.truth[parameter.name], abs=reach)


def test_each_stock_gets_the_same_forecast_whichever_was_asked_for(made, result):
    west = runsize.read_stock(made.table.drop(columns="Cov_PDO"), stock=WEST)
    fits = LifeCycle().fit([west.before(2025)], SAMPLING)[0]
    east, companion, together = result.models[0].posterior.outlooks
    assert (east.label, companion.label) == (EAST, WEST)
    assert sum(fit.point for fit in fits.values()) == pytest.approx(companion.percentile(50))
    assert together.percentile(10) > east.percentile(10) + companion.percentile(10)


def test_the_pair_in_use_is_scored_by_its_own_hindcasts(result):
    found, past = result.models[0].posterior.life_cycle, result.final.total.hindcasts
    errors = {(pair.freshwater, pair.marine): pair.mape for pair in found.pairs}
    assert set(errors) == {("Flow", "Upwelling"), ("Flow", None), (None, "Upwelling"), (None, None)}
    assert errors["Flow", "Upwelling"] == pytest.approx(
        abs(past.forecast[-1] / past.actual[-1] - 1)
    )


def test_the_priors_set_fecundity_but_hardly_the_forecast(result):
    used, doubled, *_ = result.models[0].posterior.life_cycle.priors
    assert doubled.fecundity > 1.7 * used.fecundity
    assert doubled.run == pytest.approx(used.run, rel=0.1)


def test_its_report_is_complete_and_cleanly_laid_out(result):
    words = report_words(result)
    assert all(part in words for part in ("The stocks together", "How much the priors matter"))
    assert report_faults(result) == []


def test_a_fit_that_did_not_converge_is_warned_of_and_not_selected(stock, monkeypatch):
    monkeypatch.setattr("runsize.schema.posterior.LEAST_EFFECTIVE_SIZE", np.inf)
    monkeypatch.setattr("runsize.models.sampling.nuts.ATTEMPTS", ((0.85, 1),))
    result = runsize.forecast(stock, ["life-cycle:compare=0", "naive"], min_years=22)
    assert [member.model for member in result.final.total.members] == ["naive"]
    assert [note.level for note in result.notes if note.kind == "not-converged"] == ["warning"]
    assert "It did not converge" in report_words(result)


def test_the_offset_for_a_brood_of_no_fish_is_noted_and_taken_off_again(made):
    table = made.table.copy()
    table.loc[table["Brood_Year"] == 2005, "Average_Return"] = 0
    table.loc[table["Brood_Year"] == 2022, "Pred_Spawners"] = 1
    fits = LifeCycle().fit([runsize.read_stock(table, stock=EAST).before(2025)], SAMPLING)[0]
    # One spawner's few recruits are far fewer than the offset.
    assert fits[Age("1.1")].point == 0
    assert "zero-offset" in [note.kind for note in fits[Age("1.2")].notes()]


def test_it_stands_down_without_european_ages():
    past = runsize.read_stock(ATNARKO).before(2018)
    assert "European ages" in str(LifeCycle().fit([past], SAMPLING)[0][Age("4")])

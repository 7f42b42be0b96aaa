from dataclasses import replace

import numpy as np
import pytest

import runsize
from made_up import simulated_stock, stock_of
from report_text import simulated_counts, texts
from reportgen.language.language import ENGLISH
from reportgen.tables import tables_in
from runsize.schema.presentation import Presentation

TABLES = tables_in(ENGLISH)


@pytest.fixture(scope="module")
def rare_ages_result():
    counts = simulated_counts({"2": 3, "3": 3000, "4": 9000, "5": 4}, 18)
    return runsize.forecast(stock_of({a: np.round(c) for a, c in counts.items()}), "naive:years=1")


def by_name(table):
    return {row.cells[0].text: row.cells[1:] for row in table.rows}


def test_the_summary_holds_appendix_a_table_1(appendix_a_result):
    rows = by_name(TABLES.summary(appendix_a_result))
    published = {
        "Point forecast": [1611, 4843, 4148, 248],
        "MAE": [1572.70, 4806.44, 2954.38, 517.86],
        "RMSE": [2186.13, 7582.77, 3365.84, 608.61],
        "Bias": [-0.6479, -0.6057, -0.087, 0.6713],
    }
    for name, figures in published.items():
        assert [cell.value for cell in rows[name][:4]] == pytest.approx(figures, rel=0.01)
    assert [cell.text for cell in rows["Point forecast"][:4]] == ["1,611", "4,843", "4,148", "248"]
    assert "ARIMA(0,1,0)" in rows["Model"][2].text


def test_the_data_table_holds_the_published_counts(appendix_a_result):
    rows = texts(TABLES.returns(appendix_a_result))
    assert ["2015", "7,204", "25,331", "11,667", "392", "44,594"] in rows
    assert rows[0] == ["1990", "1,013", "–", "–", "–", "–"]


def test_a_long_series_of_totals_is_set_in_blocks_with_every_year_once():
    result = runsize.forecast(stock_of({"Total": range(100, 135)}), "naive")
    cells = [text for row in texts(TABLES.returns(result)) for text in row]
    pairs = sorted(pair for pair in zip(cells[::2], cells[1::2], strict=True) if pair[0])
    assert pairs == [(str(2000 + i), str(100 + i)) for i in range(35)]
    assert len(TABLES.returns(result).rows) == 9


def test_hindcasts_show_their_errors_and_mark_the_years_not_counted(appendix_a_result):
    table = TABLES.hindcasts(appendix_a_result, ["6"])
    rows = {row[0]: row[1:] for row in texts(table)}
    assert rows["2014"] == ["1,215", "221", "−994", "−82%"]  # Appendix A, Table 11
    assert [year for year in rows if "*" in year] == ["2008*", "2009*", "2010*"]
    assert "Not counted" in table.footnote


def test_rare_ages_share_one_row_with_a_point_and_no_bounds(rare_ages_result):
    table = TABLES.percentiles(rare_ages_result)
    rows = by_name(table)
    last = {age.label: age.counts[-2] for age in rare_ages_result.stock.ages}
    assert list(rows) == ["Age 3", "Age 4", "Other ages", "Total"]
    assert rows["Other ages"][0].value == pytest.approx(last["2"] + last["5"])
    assert {cell.text for cell in rows["Other ages"][1:]} == {"–"}
    assert "ages 2 and 5" in table.footnote


def test_the_profile_names_its_point_and_goal_rows(ensemble_result):
    rows = {row.cells[1].text: row for row in TABLES.profile(ensemble_result).rows}
    assert rows["Point forecast"].emphasis == "best"
    assert rows["Goal"].cells[0].text == "12,000"


def test_models_come_in_rank_order_with_the_best_marked_in_text(best_by_age_result):
    *models, final = TABLES.models(best_by_age_result).rows
    ranks = [row.cells[-1].value for row in models]
    assert len(ranks) == 6 and ranks == sorted(ranks)
    assert [row.cells[0].text.endswith("*") for row in models] == [True] + [False] * 5
    assert final.cells[1].value == best_by_age_result.final.total.point


def test_a_wild_forecast_does_not_fill_the_table_with_digits():
    result = runsize.forecast(stock_of({"3": [1, 1, 1, 1, 9e5], "4": [9e5] * 5}), "cohort-ratio")
    cell = by_name(TABLES.forecasts(result))["Age 4"][1]
    assert (cell.text, cell.value) == (">1 billion", pytest.approx(8.1e11))


def test_without_ages_the_three_ways_of_taking_the_best_share_one_row(totals_result):
    assert list(by_name(TABLES.selections(totals_result))) == ["Ensemble (used)", "Best model"]


def test_each_column_of_weights_adds_to_one(ensemble_result):
    rows = TABLES.weights(ensemble_result).rows
    weights = np.array([[cell.value or 0 for cell in row.cells[1:]] for row in rows])
    assert weights.sum(axis=0) == pytest.approx([1] * 5)


def test_an_overridden_age_says_so(ensemble_result):
    model = by_name(TABLES.forecasts(ensemble_result))["Age 6"][0]
    assert model.text == "3-year mean (analyst’s choice)"


def test_regions_and_zones_count_the_years_about_the_goal():
    # Last year's run is the forecast: 50→150 is C, 150→250 B, 250→50 A, 50→60 D, 60→70 D.
    stock = stock_of({"Total": [50, 50, 50, 150, 250, 50, 60, 70]})
    result = runsize.forecast(stock, "naive:years=1", min_years=3, goal=100, green_above=2)
    assert texts(TABLES.regions(result)) == [["Final forecast", "1", "1", "1", "2"]]
    assert texts(TABLES.zones(result)) == [
        ["Red", "3", "67%", "33%", "0%"],
        ["Yellow", "1", "0%", "0%", "100%"],
        ["Green", "1", "100%", "0%", "0%"],
    ]


def test_official_forecasts_stand_beside_the_runs(ensemble_result):
    rows = {row[0]: row[1:4] for row in texts(TABLES.official(ensemble_result))}
    assert rows["2017"] == ["10,395", "18,000", "+73%"]


def test_coverage_adds_a_row_for_an_unusual_level(best_by_age_result, ensemble_result):
    assert list(by_name(TABLES.coverage(ensemble_result))) == ["50% range", "80% range"]
    assert list(by_name(TABLES.coverage(best_by_age_result)))[-1] == "90% range"


def test_percentage_errors_say_that_they_leave_out_zero_years(awkward_result, ensemble_result):
    assert "no fish" in TABLES.measures(awkward_result("true-zeros")).footnote
    assert not TABLES.measures(ensemble_result).footnote


def test_a_goal_that_is_a_round_threshold_has_one_row_with_its_step(atnarko):
    rows = texts(TABLES.profile(runsize.forecast(atnarko, "naive:years=1", goal=10000)))
    ((_, mark, *_, step),) = [row for row in rows if row[0] == "10,000"]
    assert mark == "Goal" and step.endswith("%")


def test_a_short_record_gets_no_empty_row_of_ranks_and_no_idle_footnote(awkward_result):
    result = awkward_result("eight-years")
    assert all(set(row[1:]) != {"–"} for row in texts(TABLES.ranks_by_age(result)))
    measures = TABLES.model_measures(result, ["3"])
    assert ("‡" in measures.footnote) == any("‡" in row[0] for row in texts(measures))


def test_an_ensemble_s_models_show_their_weights_and_other_rules_have_none(
    ensemble_result, best_by_age_result
):
    rows = TABLES.models(ensemble_result).rows[:-1]
    weights = {row.cells[0].text.partition("\xa0")[0]: row.cells[1].value for row in rows}
    members = ensemble_result.final.total.members
    assert {title: weight for title, weight in weights.items() if weight} == {
        ensemble_result.model(member.model).title: member.weight for member in members
    }
    assert "Weight" not in [c.text for c in TABLES.models(best_by_age_result).header[-1].cells]


def test_a_member_without_a_total_has_its_weight_in_the_footnote():
    stock = simulated_stock(1)
    smolts = stock.predictors["Smolts"].copy()
    smolts[-1, 0] = np.nan
    result = runsize.forecast(
        replace(stock, predictors={"Smolts": smolts}), ["naive", "return-rate"]
    )
    table = TABLES.models(result)
    rest = 1 - table.rows[0].cells[1].value
    assert f"The rest of the weight goes to Return rate ({rest:.0%})." in table.footnote


def test_the_sum_of_ranks_follows_the_ages_that_it_adds(best_by_age_result):
    table = TABLES.ranks_by_age(best_by_age_result)
    assert [cell.text for cell in table.header[0].cells[-3:]] == ["Age 6", "Sum over ages", "Total"]
    for row in table.rows:
        # Age 3 has stand-ins, and is left out.
        assert row.cells[5].value == pytest.approx(sum(cell.value for cell in row.cells[2:5]))


def test_of_many_covariates_the_largest_estimates_are_listed_unless_all_are_asked_for():
    rng = np.random.default_rng(3)
    covariates = {f"C{n}": rng.normal(size=(31, 1)) for n in range(9)}
    counts = 1000 * np.exp(covariates["C8"][:30, 0] + rng.normal(0, 0.1, 30))
    stock = stock_of({"Total": [*counts, np.nan]})
    result = runsize.forecast(replace(stock, year=2030, covariates=covariates), "dynamic")
    table = TABLES.coefficients(result, "dynamic")
    listed = set(by_name(table)) & set(covariates)
    assert len(listed) == 6 and "C8" in listed and "Only the 6" in table.footnote
    in_full = result.model_copy(update={"presentation": Presentation(all_models=True)})
    assert set(covariates) < set(by_name(TABLES.coefficients(in_full, "dynamic")))

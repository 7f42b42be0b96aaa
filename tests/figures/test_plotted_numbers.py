"""What a reader would measure on a figure is what the result holds."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

import runsize
from figure_marks import boxes, dots, lines, panel_titled, texts
from made_up import stock_of
from reportgen.figures import styles
from reportgen.figures.calibration import MISSED
from reportgen.figures.diagnostics import BIN, FLAGGED_STEM, RESIDUAL_LINE, STEM
from reportgen.figures.ensemble import LEFT_OUT, MEMBER
from reportgen.figures.errors import TOO_HIGH, TOO_LOW
from reportgen.figures.goal import LOST_HARVEST, RISK
from reportgen.figures.probability import ABOVE, AT_MOST
from reportgen.figures.registry import lay_out

# Atnarko's totals for 2008 to 2017, from Table 12 of the ForecastR report's Appendix A.
RUNS = [7288, 10926, 10497, 8644, 7426, 22690, 19180, 44594, 24634, 10395]


def bars(panel, *looks):
    """Each bar's signed length, by the whole number on which it stands."""
    found = [box for look in looks for box in boxes(panel, look)]
    return dict(sorted((round((x0 + x1) / 2), y0 + y1) for x0, x1, y0, y1 in found))


def test_history_shows_the_runs_the_forecast_the_mean_and_the_goal(ensemble_result):
    sheet, total = lay_out("history", ensemble_result), ensemble_result.final.total
    (panel,), interval = sheet.panels, total.interval
    runs = bars(panel, styles.RUN_BAR)
    assert list(runs) == list(range(1993, 2018))
    assert list(runs.values())[-10:] == approx(RUNS)
    assert dots(panel, styles.FORECAST) == (approx([2018]), approx([total.point]))
    assert boxes(panel, styles.RANGE)[0][2:] == approx((interval.lower, interval.upper))
    assert boxes(panel, styles.MIDDLE_HALF)[0][2:] == approx((interval.p25, interval.p75))
    assert lines(panel, styles.MEAN)[0][1] == approx([16627.4] * 2)
    assert lines(panel, styles.GOAL)[0][1] == approx([12000] * 2)
    for said in (
        "10-year mean 16,600",
        "Goal 12,000",
        f"2018 forecast {round(total.point, -2):,.0f}",
    ):
        assert said in texts(sheet)
        assert said in sheet.alt
    assert not panel.clipped


def test_history_by_age_shows_the_model_that_was_named(best_by_age_result):
    sheet = lay_out("history_by_age", best_by_age_result, model="naive:years=4")
    assert [panel.title for panel in sheet.panels] == ["Age 3", "Age 4", "Age 5", "Age 6", "Total"]
    four_year_mean = (7406 + 25331 + 12222 + 4189) / 4
    assert dots(panel_titled(sheet, "Age 4"), styles.FORECAST)[1] == approx([four_year_mean])
    assert "90% range" in texts(sheet)


def test_a_year_without_a_count_is_a_cross_and_a_gap(awkward_result):
    result = awkward_result("year-not-surveyed")
    (panel,) = lay_out("history", result).panels
    assert dots(panel, marker="cross")[0] == approx([2003])
    assert 2003 not in bars(panel, styles.RUN_BAR)
    before, after = lines(lay_out("fitted", result).panels[0], styles.RUN_LINE)
    assert (before[0][-1], after[0][0]) == approx((2002, 2004))


def test_a_year_with_no_fish_is_not_marked_as_uncounted(awkward_result):
    assert "No count" not in texts(lay_out("returns", awkward_result("true-zeros")))


def test_composition_stacks_the_ages_to_the_total_and_to_one(ensemble_result):
    counts, shares = lay_out("composition", ensemble_result).panels
    for panel, scale in ((counts, 1), (shares, RUNS[-1])):
        last = [boxes(panel, layer)[-1] for layer in styles.LAYERS[:4]]
        assert [(top - base) * scale for _, _, base, top in last] == approx([1912, 4189, 4148, 146])
        assert last[-1][3] * scale == approx(RUNS[-1])


def test_a_covariate_repeated_for_each_age_is_one_line(simulated):
    result = simulated("awkward names")
    (panel,) = lay_out("covariates", result, names=["$PDO$"]).panels
    ((years, values),) = lines(panel, styles.RUN_LINE)
    assert years == approx(result.stock.years)
    assert values == approx(result.stock.ages[0].covariates["$PDO$"])


def plotted_by_ocean_entry(value):
    """The figure of a covariate that is `value(year of ocean entry, winters in fresh water)`."""
    ages = {"1.2": (1, 2), "1.3": (1, 3), "2.2": (2, 2)}
    stock = stock_of(dict.fromkeys(ages, RUNS))
    grid = [[value(year - sea, fresh) for fresh, sea in ages.values()] for year in stock.years]
    stock = replace(stock, covariates={"X": np.array(grid, dtype=float)})
    return lay_out("covariates", runsize.forecast(stock, "naive", draws=100))


def test_a_covariate_that_goes_by_ocean_entry_is_one_line_by_that_year():
    sheet = plotted_by_ocean_entry(lambda entry, _: entry - 1990)
    ((years, values),) = lines(sheet.panels[0], styles.RUN_LINE)
    assert (years, values) == (approx(range(1997, 2008)), approx(range(7, 18)))
    assert "Year of ocean entry" in texts(sheet)


def test_one_that_differs_by_freshwater_age_has_a_line_for_each():
    sheet = plotted_by_ocean_entry(lambda entry, fresh: entry - 1990 + 100 * fresh)
    ((years, values),) = lines(sheet.panels[0], styles.LINES[1])
    assert (years, values) == (approx(range(1998, 2008)), approx(range(208, 218)))
    assert {"Ages 1.x", "Ages 2.x"} < set(texts(sheet))


def test_a_stand_in_s_dot_is_not_named_for_the_model_that_borrowed_it(atnarko):
    result = runsize.forecast(atnarko, ["naive:years=1", "sibling"])
    panel = panel_titled(lay_out("model_spread", result), "Age 3")
    assert [label.text for label in panel.labels] == ["Last year", "Stand-in: 5-year mean"]


def test_the_profile_curves_agree_with_the_profile_table(ensemble_result):
    (panel,) = lay_out("profile", ensemble_result).panels
    rows = [row for row in ensemble_result.final.profile if row.threshold < panel.x.axis.high]
    thresholds = [row.threshold for row in rows]
    assert len(rows) > 5
    # The curves rest on quantiles 0.005 apart.
    at_most, above = (np.interp(thresholds, *lines(panel, look)[0]) for look in (AT_MOST, ABOVE))
    assert at_most == approx([row.p_at_most for row in rows], abs=0.006)
    assert above == approx([row.p_above for row in rows], abs=0.006)


def test_distributions_shade_the_range(ensemble_result):
    panel = panel_titled(lay_out("distributions", ensemble_result), "Age 5")
    interval = ensemble_result.final.at("5").interval
    assert boxes(panel, styles.RANGE)[0][:2] == approx((interval.lower, interval.upper))


def test_intervals_are_in_rank_order_and_beside_their_names(best_by_age_result):
    result = best_by_age_result
    (panel,) = lay_out("intervals", result).panels

    def place(model):
        """A tie goes to the narrower range, as in the tables."""
        total = model.at("Total")
        return round(total.rank.average, 9), total.interval.upper - total.interval.lower

    ranked = sorted(result.models, key=place)
    rows = [("Final forecast", result.final.total), *((m.title, m.at("Total")) for m in ranked)]
    heights = {label.text: label.y for label in panel.labels}
    points, places = dots(panel, marker="diamond")
    assert points == approx([total.point for _, total in rows])
    assert [panel.y.at(y) for y in places] == approx([heights[title] for title, _ in rows])
    assert places == sorted(places, reverse=True)
    assert [box[0] for box in boxes(panel, styles.RANGE)] == approx(
        [total.interval.lower for _, total in rows]
    )


@pytest.mark.parametrize("name", ["intervals", "model_spread"])
def test_a_wild_model_is_clipped_and_marked(simulated, name):
    result = simulated("wild model")
    sheet = lay_out(name, result)
    assert sheet.panels[-1].x.axis.high < 3 * result.final.total.interval.upper
    assert dots(sheet.panels[-1], marker="right")[0]
    assert "Beyond the axis." in texts(sheet)


def test_the_spread_fills_the_dot_of_the_model_that_was_chosen(best_by_age_result):
    panel = panel_titled(lay_out("model_spread", best_by_age_result), "Age 5")
    assert dots(panel, MEMBER)[0] == approx([best_by_age_result.final.at("5").point])
    assert len(dots(panel, LEFT_OUT)[0]) == 5


def test_residual_panels_show_the_fit_s_own_numbers(best_by_age_result):
    fit = best_by_age_result.model("log-power").at("6").fit
    series, acf, pacf, tests = lay_out(
        "residual_series", best_by_age_result, model="log-power"
    ).panels[-4:]
    assert lines(series, RESIDUAL_LINE)[0][1] == approx(fit.residuals)
    assert list(bars(acf, STEM, FLAGGED_STEM).values()) == approx(fit.checks.acf)
    assert list(bars(pacf, STEM, FLAGGED_STEM).values()) == approx(fit.checks.pacf)
    assert sorted(dots(tests)[1]) == approx(
        sorted(p for p in fit.checks.ljung_box if p is not None)
    )
    _, histogram, normal = lay_out("residual_shape", best_by_age_result, model="log-power").panels[
        -3:
    ]
    assert sum(top for *_, top in boxes(histogram, BIN)) == approx(len(fit.years))
    assert dots(normal)[1] == approx(fit.checks.normal_quantiles.y)


def test_influential_years_are_flagged_and_labelled(best_by_age_result):
    flagged = best_by_age_result.model("log-power").at("4").fit.influence.influential_years
    panel = lay_out("influence", best_by_age_result, model="log-power").panels[2]
    assert flagged
    assert dots(panel, styles.FLAGGED)[0] == approx(flagged)
    assert sorted(int(label.text) for label in panel.labels) == list(flagged)


def test_effects_and_the_intercept_show_their_lines(best_by_age_result):
    result = best_by_age_result
    (effect,) = result.model("log-power").at("5").fit.effects
    panel = panel_titled(lay_out("effects", result, model="log-power"), "Age 5")
    assert lines(panel, styles.ESTIMATE)[0][1] == approx(effect.line.y)
    assert dots(panel)[1] == approx(effect.partial_residuals.y)
    panel = panel_titled(lay_out("intercept", result, model="kalman"), "Age 5")
    assert lines(panel, styles.ESTIMATE)[0][1] == approx(
        result.model("kalman").at("5").fit.intercept.y
    )


def test_a_hindcast_panel_shows_only_what_was_known(appendix_a_result):
    sheet = lay_out("hindcast_panels", appendix_a_result, age=3)
    assert [panel.title for panel in sheet.panels] == [str(year) for year in range(2008, 2018)]
    panel = panel_titled(sheet, "2015")
    assert lines(panel, styles.KNOWN_LINE)[0][0][-1] == approx(2014)
    # Appendix A, Table 8.
    assert dots(panel, styles.RUN_DOT)[1] == approx([7204])
    assert dots(panel, styles.HINDCAST)[1] == approx([1940], rel=0.01)


def test_hindcasts_are_up_and_runs_across_on_the_scatter(appendix_a_result):
    past = appendix_a_result.final.at("3").hindcasts
    panel = panel_titled(lay_out("hindcast_scatter", appendix_a_result), "Age 3")
    assert dots(panel, styles.CASE) == (approx(past.actual), approx(past.forecast))
    assert "’15" in [label.text for label in panel.labels]


def test_errors_are_forecast_minus_run_and_so_is_the_range(appendix_a_result):
    (panel,) = lay_out("errors_and_interval", appendix_a_result, age="3").panels
    # Appendix A, Table 8.
    assert bars(panel, TOO_LOW)[2015] == approx(-5264, rel=0.01)
    assert list(bars(panel, TOO_HIGH)) == [2009, 2010, 2011, 2017]
    forecast = appendix_a_result.final.at("3")
    allowed = forecast.point - forecast.interval.upper, forecast.point - forecast.interval.lower
    assert boxes(panel, styles.RANGE)[0][2:] == approx(allowed)


def test_bias_coefficients_are_appendix_a_s(appendix_a_result):
    (panel,) = lay_out("bias", appendix_a_result).panels
    assert dots(panel)[0][:4] == approx([-0.6479, -0.6057, -0.087, 0.6713], abs=0.01)


def test_coverage_and_calibration_agree_with_the_record(ensemble_result):
    past = ensemble_result.final.calibration
    (panel,) = lay_out("coverage", ensemble_result).panels
    assert len(dots(panel, styles.RUN_DOT)[0]) == past.inside_level
    assert len(dots(panel, MISSED)[0]) == len(past.years) - past.inside_level
    runs, shares = lay_out("calibration", ensemble_result).panels
    assert dots(runs)[1] == approx(sorted(past.quantile))
    assert boxes(shares, styles.MIDDLE_HALF)[0][3] == approx(past.inside_50 / len(past.years))


def test_the_goal_s_shaded_regions_hold_the_years_recorded_for_them(ensemble_result):
    (panel,) = lay_out("goal_regions", ensemble_result).panels
    regions = ensemble_result.goal.records[0].regions
    assert regions["A"] or regions["C"]
    for name, shade in (("A", RISK), ("C", LOST_HARVEST)):
        ((x0, x1, y0, y1),) = boxes(panel, shade)
        inside = [x for x, y in zip(*dots(panel), strict=True) if x0 < x < x1 and y0 < y < y1]
        assert inside == approx([RUNS[year - 2008] for year in regions[name]])


@pytest.mark.parametrize("name", ["returns", "distributions", "error_densities", "hindcast_series"])
def test_a_lone_age_is_not_drawn_again_as_the_total(name):
    result = runsize.forecast(stock_of({"2": RUNS}), "naive:years=1", min_years=3)
    assert len(lay_out(name, result).panels) == 1


def test_a_bootstrap_profile_does_not_offer_a_chance_of_missing_the_goal():
    stock = stock_of({"Total": RUNS})
    result = runsize.forecast(stock, "naive", goal=20000, interval="meboot", draws=100)
    sheet = lay_out("profile", result)
    assert any(name.startswith("Resampled forecasts below the goal") for name in texts(sheet))
    assert "missing the goal" not in sheet.alt

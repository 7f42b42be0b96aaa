"""What the reports say, on results whose right words can be worked out by hand."""

import pytest

import runsize
from made_up import stock_of
from report_text import REPORTS, composed, prose, simulated_counts
from reportgen.facts.findings import findings
from reportgen.facts.remarks import Remark, merged
from reportgen.language.language import ENGLISH
from runsize.facts.fact import sentences
from runsize.facts.kinds.model_notes import AS_SAVED, ON_FIT_OF_AGES
from runsize.stock.notes import Note

RUNS = [100, 100, 100, 200, 100, 400, 200, 300]


def last_year_forecast(counts=RUNS, **options):
    return runsize.forecast(stock_of({"Total": counts}), "naive:years=1", min_years=3, **options)


@pytest.mark.parametrize("report", REPORTS)
def test_every_document_answers_the_question(report):
    text = prose(composed(last_year_forecast(), report))
    assert "The 2008 run of Made up Chinook is forecast at 300." in text
    assert "There is a 1 in 10 chance of fewer than" in text
    assert "60% above the 8-year mean (188)" in text
    assert "Of the 8 years on record, 1 had more fish." in text
    # The five errors are −50%, +100%, −75%, +100% and −33%.
    assert "Tested on 5 past years" in text and "missed by 72% on average" in text
    assert "too high in 2 years and too low in 3" in text
    assert "largest miss was in 2005, when it gave 100 and the run was 400" in text


def test_the_years_scored_agree_with_the_warning_of_few_years():
    def told(runs):
        result = runsize.forecast(stock_of({"Total": runs}), "naive:years=1", min_years=5)
        return prose(composed(result, REPORTS[0]))

    # Hindcasts begin after three years of data, and are scored after five.
    ten_years = told([*RUNS, 100, 200])
    assert "could be tried on only 7 past years" in ten_years
    assert "Scored on 5 of the 7 past years that could be tried, using only" in ten_years
    assert "Tested on 11 past years, using only" in told(RUNS * 2)


@pytest.mark.parametrize(("level", "odds"), [(50, "a 1 in 4"), (95, "a 1 in 40"), (84, "an 8%")])
def test_the_odds_follow_the_level(level, odds):
    text = prose(composed(last_year_forecast(level=level), "forecast-memo"))
    assert f"There is {odds} chance of fewer than" in text
    assert f"Its {level}% range held" in text


@pytest.mark.parametrize("report", REPORTS)
def test_a_bootstrap_is_never_offered_as_the_chances_of_the_run(appendix_a_result, report):
    text = prose(composed(appendix_a_result, report))
    assert "not where the run will fall" in text
    assert "1 in 10 chance" not in text


def test_the_record_quoted_is_the_rules_own_and_not_the_winners(atnarko):
    result = runsize.forecast(atnarko, ["naive", "naive:years=1", "ets"], select="best-total")
    winner = result.model(result.final.total.members[0].model).at("Total")
    own, flattering = (f"{each.measures.mape:.0%}" for each in (result.final.total, winner))
    assert own != flattering
    assert f"missed by {own} on average" in prose(composed(result, "executive-summary"))


@pytest.mark.parametrize(("goal", "zone"), [(301, "red"), (300, "yellow"), (150, "green")])
def test_the_memo_gives_the_zone_and_the_chance_of_missing_the_goal(goal, zone):
    text = prose(composed(last_year_forecast(goal=goal), "forecast-memo"))
    assert f"in the {zone} zone" in text and "falls short of the goal is" in text


def test_without_an_official_forecast_the_memo_calls_last_years_a_hindcast():
    text = prose(composed(last_year_forecast(), "forecast-memo"))
    assert "For 2007, this method’s hindcast is 200" in text
    assert "official" not in text


def test_the_memo_sets_last_years_official_forecast_against_the_run():
    text = prose(composed(last_year_forecast(official_forecasts={2007: 360}), "forecast-memo"))
    assert "The official forecast for 2007 was 360" in text
    assert "the forecast was 20% above the run" in text


def test_an_unknown_last_total_is_not_passed_off_as_last_years(awkward_result):
    text = prose(composed(awkward_result("last-count-missing"), "forecast-memo"))
    assert "the escapement of 2016 (24,600). The total for 2017 is not known." in text


def test_zero_years_left_out_of_the_average_miss_are_counted():
    result = last_year_forecast([100, 100, 100, 200, 0, 400, 200, 300])
    assert "leaving out 1 year with no fish" in prose(composed(result, "forecast-memo"))


def test_a_method_that_could_not_be_tested_claims_no_record():
    text = prose(composed(last_year_forecast(RUNS[:3])))
    assert "could not be tested" in text and "missed by" not in text


@pytest.mark.parametrize("report", REPORTS)
def test_the_reason_for_an_override_is_printed(ensemble_result, report):
    assert "“Age 6 has been scarce.”" in prose(composed(ensemble_result, report))


def test_an_excluded_age_is_named_with_the_headline(atnarko):
    result = runsize.forecast(atnarko, "sibling", exclude_ages=[3])
    assert "This leaves out age 3" in prose(composed(result, "forecast-memo"))


def test_a_tutorial_names_the_year_that_was_planted_as_an_outlier():
    counts = simulated_counts({"3": 500, "4": 2000}, 25)
    counts["4"][12] *= 30
    text = prose(composed(runsize.forecast(stock_of(counts), "log-power")))
    assert "age 4, the year 2012 is an outlier" in text


def test_a_tutorial_finds_the_pattern_in_a_steady_climb():
    climb = [100 + i * i for i in range(25)]
    assert "the residuals are correlated (Ljung-Box p" in prose(composed(last_year_forecast(climb)))


def test_the_bias_tutorial_agrees_with_appendix_a(appendix_a_result):
    text = prose(composed(appendix_a_result))
    assert "hindcasts of ages 3 and 4 lean strongly low" in text
    assert "hindcasts of age 6 lean strongly high" in text


def test_the_introduction_covers_only_the_methods_used(appendix_a_result):
    text = prose(composed(appendix_a_result))
    assert "Box-Cox transformation" in text and "maximum-entropy" in text
    assert not any(word in text for word in ("Sibling", "ensemble", "Student-t", "smoothing"))


def test_a_family_without_a_template_falls_back_on_its_summary():
    result = last_year_forecast()
    model = result.models[0].model_copy(
        update={"family": "new", "summary": "Reads tea leaves.", "facts": {}}
    )
    document = composed(result.model_copy(update={"models": (model,)}))
    assert "Last year. This model reads tea leaves." in prose(document)


def test_warnings_come_before_the_first_heading(awkward_result):
    blocks = composed(awkward_result("eight-years"), "executive-summary").blocks
    kinds = [getattr(block, "kind", type(block).__name__) for block in blocks]
    assert kinds.index("warning") < kinds.index("FigureBlock") < kinds.index("Heading")


def test_implausible_models_are_named(awkward_result):
    text = prose(composed(awkward_result("ones-for-zeros-and-record-jacks")))
    assert "Cohort ratio gives an implausible forecast" in text


def test_models_left_out_for_one_reason_share_one_note(totals_result):
    text = prose(composed(totals_result))
    assert sum("it needs counts by age." in note.text for note in totals_result.notes) > 3
    assert text.count("it needs counts by age.") == 1
    assert "Cohort ratio" in text


def test_notes_that_differ_only_in_model_or_age_are_merged():
    notes = [
        Note.of(ON_FIT_OF_AGES(model=title, ages=[age], remark="Too far."))
        for title, age in [("A", "4"), ("A", "5"), ("B", "4"), ("B", "5"), ("C", "4")]
    ]
    assert merged([*notes, Note(kind="y", text="No count.")], ENGLISH) == (
        Remark(", ages 4 and 5: Too far.", ("A", "B")),
        Remark(", age 4: Too far.", ("C",)),
        Remark("No count.", ()),
    )


def test_advice_that_several_ages_share_is_given_once():
    notes = [
        Note.of(
            ON_FIT_OF_AGES(
                model="A",
                ages=[age],
                remark=sentences(AS_SAVED(text=f"It tried {n} forms."), "Name fewer."),
            )
        )
        for age, n in [("4", 90), ("5", 95)]
    ]
    assert merged(notes, ENGLISH) == (
        Remark(", age 4: It tried 90 forms. Age 5: It tried 95 forms. Name fewer.", ("A",)),
    )


def test_a_stock_without_ages_is_never_told_of_each_age(totals_result):
    assert "each age" not in prose(composed(totals_result, all_models=True))


def test_years_with_an_unknown_total_are_not_called_the_whole_record(appendix_a_result):
    # The counts begin in 1990, and age 6 only in 1993.
    assert "Of the 25 years with a known total" in prose(composed(appendix_a_result))


def test_a_covariate_that_no_model_uses_is_said_to_be_idle(totals_result):
    assert "VarName3. No fitted equation uses it this year." in prose(composed(totals_result))


@pytest.mark.parametrize("spec", ["log-power:covariates", "sibling:covariates", "glm:covariates"])
def test_an_effect_is_called_unclear_just_when_its_p_value_says_so(spec):
    seen = set()
    for seed in range(6):
        counts = simulated_counts({"3": 300, "4": 2000, "5": 900, "6": 90}, 14, seed)
        result = runsize.forecast(stock_of(counts), spec, draws=100)
        for each in findings(result, result.models[0]):
            p_values = {term.name: term.p_value for term in each.fit.coefficients}
            for effect in each.fit.effects:
                unclear = p_values[effect.term] >= 0.05
                assert (effect.term in each.unclear_effects) == unclear
                seen.add(unclear)
    assert seen == {True, False}

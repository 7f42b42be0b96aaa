import numpy as np
import pytest
from numpy import nan
from numpy.testing import assert_array_equal

from runsize.reading.read import read_stocks

BROODS = (
    "2000,10,20,30\n2001,11,21,31\n2002,12,22,32\n2003,13,23,33\n2004,14,24,{0}\n2005,15,{0},{0}\n"
)
RETURNS = [[10, nan, nan], [11, 20, nan], [12, 21, 30], [13, 22, 31], [14, 23, 32], [15, 24, 33]]
TWO_STOCKS = (
    "Stock,Species,Forecast Year,Run Year,Escapement\n"
    "North,Coho,2003,2001,1\n,,,2002,2\nSouth,,,2001,30\n,,,2002,40\n"
)


def kinds(stock):
    return {note.kind for note in stock.notes}


@pytest.mark.parametrize("padding", ["", "0"])
@pytest.mark.parametrize("heading", ["Brood Year", "Year"])
def test_a_cohort_that_has_not_returned_is_not_a_zero(read, heading, padding):
    stock = read(f"{heading},Age 3,Age 4,Age 5\n" + BROODS.format(padding))
    assert (stock.first_year, stock.year) == (2003, 2009)
    assert_array_equal(stock.counts, RETURNS)
    assert ("padded-zeros" in kinds(stock)) == bool(padding)
    assert ("guessed-year-kind" in kinds(stock)) == (heading == "Year")


def test_returns_before_the_record_began_are_not_zeros(read):
    stock = read("Brood Year,Age 3,Age 4\n1998,0,0\n1999,0,19\n2000,10,20\n2001,0,21\n2002,12,0\n")
    assert stock.first_year == 2003
    assert_array_equal(stock.counts, [[10, 19], [0, 20], [12, 21]])


def test_a_last_row_of_zeros_is_a_placeholder_unless_the_forecast_year_follows_it(read):
    content = "Return Year,Age 3,Age 4\n2001,5,6\n2002,7,8\n2003,0,0\n"
    assert (read(content).year, len(read(content).counts)) == (2003, 2)
    assert "--year 2004" in read(content).notes[0].text
    assert_array_equal(read(content, year=2004).counts[-1], [0, 0])


def test_a_broods_spawners_and_covariates_follow_it_to_each_return(read):
    stock = read(
        "Brood Year,Escapement,Cov_PDO,Age 3,Age 4\n2000,0,0,1,2\n2001,500,-1,3,\n2002,600,1,,\n"
    )
    expected = [[nan, nan], [500, nan], [600, 500], [nan, 600]]
    assert_array_equal(stock.predictors["Escapement"], expected)
    assert_array_equal(stock.covariates["PDO"], [[0, nan], [-1, 0], [1, -1], [nan, 1]])
    assert stock.year == 2005


def test_a_plain_year_is_the_return_year_unless_the_table_speaks_of_broods(read, refusal):
    content = "Year,Age 3,Age 4\n2001,5,6\n2002,7,8\n"
    assert (read(content).first_year, read(content).notes[0].level) == (2001, "warning")
    assert refusal("Brood table\n" + content).problems[0].option == "year_kind"
    assert read(content, year_kind="brood").first_year == 2004


def test_unprefixed_names_of_forecastr_are_covariates_and_predictors(read):
    stock = read(
        "Run_Year,Average_Run,Covariate1,Hat_Releases,Release_Year,Depth\n2001,5,0.5,900,1999,3\n"
    )
    assert (list(stock.covariates), list(stock.predictors)) == (["Covariate1"], ["Hat_Releases"])
    assert "'Release_Year' and 'Depth' were not used" in stock.notes[0].text


def test_numbered_columns_are_not_mistaken_for_ages(read):
    stock = read("Run_Year,Escapement,X1,X2,X.3\n2001,500,1,2,3\n")
    assert (stock.has_ages, stock.counts[0, 0]) == (False, 500)


def test_the_measure_picks_the_column(read, refusal):
    content = "Year,Catch,Escapement,Spawners\n2001,1,2,3\n"
    assert refusal(content).problems[0].option == "measure"
    assert refusal(content, measure="Terminal Run").problems[0].option == "measure"
    assert read(content, measure="catch").counts[0, 0] == 1
    spawners = read(content, measure="spawners")
    assert (spawners.counts[0, 0], spawners.predictors) == (3, {})


@pytest.mark.parametrize(
    "columns", ["n,Estimate\n2001,12", "Average temp,Adults\n2001,12", "Run,Flow\n2001,"]
)
def test_a_doubtful_column_of_counts_is_not_chosen_unasked(refusal, columns):
    assert refusal(f"Year,{columns},3300\n").problems[0].option == "measure"


def test_a_run_may_be_a_season(read):
    assert read("Year,Run,Count\n2001,Spring,33\n").counts[0, 0] == 33


def test_the_measure_or_species_picks_the_rows(read, refusal):
    content = "Species,Run Year,Count\nCoho,2001,1\nChum,2001,2\n"
    assert refusal(content).problems[0].option == "species"
    assert read(content, species="Chum").counts[0, 0] == 2


def test_several_stocks_share_the_details_that_are_given_once(write):
    north, south = read_stocks(write(TWO_STOCKS))
    assert (south.name, south.species, south.year) == ("South", "Coho", 2003)
    assert "guessed-year" not in kinds(south)
    assert_array_equal(north.companions[0].counts, [[30], [40]])


def test_of_a_system_and_its_rivers_the_rivers_are_the_stocks(write):
    content = "System,River,Run Year,Run\nBay,Elk,2001,1\nBay,Sixes,2001,2\n"
    assert [stock.name for stock in read_stocks(write(content))] == ["Elk", "Sixes"]


@pytest.mark.parametrize(
    "rows", ["NB,,\n,2001,5\nNS,,\n,2002,6\n", "NB,2001,5\nNS,2002,6\n"], ids=["above", "beside"]
)
def test_each_name_starts_a_stock_even_if_it_spells_not_surveyed(write, rows):
    stocks = read_stocks(write(f"Stock,Run Year,Run\n{rows}"))
    assert {stock.name: stock.counts.tolist() for stock in stocks} == {"NB": [[5]], "NS": [[6]]}


def test_one_stock_of_several_must_be_chosen(read, refusal):
    assert "'North' and 'South'. Choose one with --stock" in str(refusal(TWO_STOCKS))
    assert "no stock 'East'" in str(refusal(TWO_STOCKS, stock="East"))
    assert read(TWO_STOCKS, stock="south").name == "South"


def test_a_fault_in_another_stock_does_not_stop_the_chosen_one(read):
    stock = read(TWO_STOCKS.replace("40", "forty"), stock="North")
    assert (stock.companions, kinds(stock)) == ((), {"unread-stocks"})


def test_the_option_names_a_lone_stock(read):
    assert read("Year,Run\n2001,5\n", stock="Elk").name == "Elk"


def test_pooling_adds_ages_and_is_unknown_where_a_large_part_is(read):
    stock = read(
        "Return Year,1.2,1.3,2.2,3.1\n2001,5,600,400,1\n2002,6,700,300,\n2003,7,,200,2\n",
        pool_ages=True,
    )
    assert [age.label for age in stock.ages] == ["4", "5"]
    assert_array_equal(stock.counts, [[5, 1001], [6, 1000], [7, nan]])


def test_a_merged_year_holds_for_its_ages_even_if_the_first_has_no_count(read):
    stock = read("Run Year,Age,Run\n2001,3,1\n,4,2\n2002,3,NA\n,4,4\n2003,3,5\n,4,6\n")
    assert_array_equal(stock.counts, [[1, 2], [nan, 4], [5, 6]])


def test_a_row_pasted_twice_counts_once_with_a_warning(read):
    stock = read("Run Year,Run\n2001,5\n2001,5\n")
    assert (stock.counts[0, 0], stock.notes[0].level) == (5, "warning")


def test_summed_rows_warn_of_a_missing_part_and_of_clashing_predictors(read):
    stock = read("Run Year,Run,Pred_Smolts\n2001,5,10\n2001,6,20\n2001,,\n", sum_duplicates=True)
    assert (stock.counts[0, 0], stock.predictors) == (11, {})
    assert {"partial-sum", "conflicting-covariates"} <= kinds(stock)


def test_totals_are_checked_by_brood_and_allow_for_rounding(read):
    stock = read("Brood Year,Age 3,Age 4,Total\n2000,100,200,301\n2001,100,200,400\n2002,,,50\n")
    assert "in brood year 2001 (total 400, ages 300)." in stock.notes[0].text
    assert "2002" in stock.notes[1].text


def test_a_covariate_on_the_total_rows_serves_every_age(read):
    stock = read(
        "Run Year,Age,Run,Cov_A\n2001,3,1,\n2001,4,2,\n2001,Total,3,0.5\n2002,Total,,0.7\n"
    )
    assert_array_equal(stock.covariates["A"], [[0.5, 0.5], [0.7, 0.7]])


@pytest.mark.parametrize("heading", ["Jacks", "Hatchery Age 4", "≤3", "1.x", "Age three"])
def test_fish_without_an_age_are_not_dropped_quietly(read, heading):
    assert "fish-without-age" in kinds(read(f"Return Year,{heading},Age 4,Age 5\n2001,9,5,6\n"))


def test_a_series_is_found_by_its_age_or_its_label(read):
    stock = read("Return Year,1.2,1.3\n2001,5,6\n")
    assert stock.series("1.3").tolist() == stock.series(stock.ages[1]).tolist() == [6]


def test_counts_from_the_forecast_year_on_are_kept_and_nothing_can_be_altered(read):
    stock = read("Run Year,Run\n2001,5\n2002,6\n2003,7\n", year=2002)
    assert np.isfinite(stock.counts).all()
    assert not stock.counts.flags.writeable

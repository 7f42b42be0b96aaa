import numpy as np
import pytest
from numpy.testing import assert_array_equal

from locations import ATNARKO, AWKWARD
from runsize.errors import InputError
from runsize.reading.read import read_stock


def awkward(name, **options):
    return read_stock(AWKWARD / f"{name}.csv", **options)


def test_the_clean_file_is_read_without_a_note(atnarko_counts):
    stock = read_stock(ATNARKO)
    assert (stock.name, stock.species, stock.measure) == ("Atnarko", "Chinook salmon", "Escapement")
    assert (stock.year, stock.first_year, stock.notes) == (2018, 1990, ())
    assert [age.label for age in stock.ages] == ["3", "4", "5", "6"]
    assert_array_equal(stock.counts, atnarko_counts)


@pytest.mark.parametrize("name", ["wide-by-return-year", "wide-by-brood-year"])
def test_wide_tables_give_the_clean_counts_and_say_what_was_assumed(name, atnarko_counts):
    stock = awkward(name)
    assert_array_equal(stock.counts, atnarko_counts)
    assert (stock.name, stock.year, stock.first_year) == (name, 2018, 1990)
    assert {note.kind for note in stock.notes} == {"guessed-year", "guessed-name"}


def test_markup_in_a_name_is_kept_letter_for_letter():
    second_line = (AWKWARD / "markup-in-stock-name.csv").read_text("utf-8").splitlines()[1]
    assert awkward("markup-in-stock-name").name == second_line.split(",")[0]


@pytest.mark.parametrize(
    "name", ["true-zeros", "ones-for-zeros-and-record-jacks", "constant-age", "eight-years"]
)
def test_odd_but_valid_counts_are_kept_as_typed(name):
    typed = np.loadtxt(
        AWKWARD / f"{name}.csv", delimiter=",", skiprows=1, usecols=(4, 6, 7), dtype=int
    )
    stock = awkward(name)
    assert_array_equal(stock.counts[typed[:, 0] - stock.first_year, typed[:, 1] - 3], typed[:, 2])
    assert np.isfinite(stock.counts).sum() == len(typed)


@pytest.mark.parametrize(
    ("name", "hole"), [("year-not-surveyed", 2003 - 1990), ("last-count-missing", (27, 1))]
)
def test_missing_counts_shift_nothing(name, hole, atnarko_counts):
    expected = atnarko_counts.copy()
    expected[hole] = np.nan
    assert_array_equal(awkward(name).counts, expected)


def test_a_total_that_disagrees_is_noted_and_not_used(atnarko_counts):
    stock = awkward("total-row-disagrees")
    assert_array_equal(stock.counts, atnarko_counts)
    (note,) = stock.notes
    assert "2001 (total 22,535, ages 21,635)" in note.text


@pytest.mark.parametrize(
    ("name", "words", "option"),
    [
        ("conflicting-duplicate", ["87 and 108", "age 4 in 2012", "--sum-dupl"], "sum_duplicates"),
        ("brood-year-mistyped", ["line 60", "2006 - 2002 is not 5"], None),
        ("negative-count", ["line 35", "-7697"], None),
        ("note-in-a-count", ["line 100", "Average_Escapement", "7760 (prelim)"], None),
        ("named-measure-is-empty", ["Run is empty", "Average_Escapement", "--measure"], "measure"),
    ],
)
def test_a_faulty_file_is_refused_with_the_place_and_the_cure(name, words, option):
    with pytest.raises(InputError) as caught:
        awkward(name)
    assert all(word in str(caught.value) for word in [f"{name}.csv", *words])
    assert [problem.option for problem in caught.value.problems] == [option]


def test_the_offered_options_settle_the_problems(atnarko_counts):
    assert awkward("conflicting-duplicate", sum_duplicates=True).counts[22, 1] == 2714 + 2741
    stock = awkward("named-measure-is-empty", measure="escapement")
    assert stock.measure == "Escapement"
    assert_array_equal(stock.counts, atnarko_counts)

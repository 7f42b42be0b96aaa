"""The Atnarko file, damaged as real files are, through the command line."""

import html
from pathlib import Path

import pytest

import runsize
from locations import ATNARKO, AWKWARD

MODELS = "--model naive --model log-power"
NAME = "=1+1 <b>Rivière</b> & *Nisg̱a’a* {{ 7*7 }} ../x | ![a](b.png)"


@pytest.fixture
def forecast(cli):
    """Each point forecast by model and age, and the notes."""

    def run(name, options=""):
        file = AWKWARD / f"{name}.csv" if name else ATNARKO
        done = cli("forecast", file, options, "--csv forecasts")
        return {(row["model"], row["age"]): float(row["point"]) for row in done.rows}, done.err

    return run


@pytest.mark.parametrize(
    "name",
    ["wide-by-return-year", "wide-by-brood-year", "markup-in-stock-name", "total-row-disagrees"],
)
def test_another_form_of_the_same_counts_gives_the_same_forecasts(forecast, name):
    assert forecast(name, MODELS)[0] == forecast(None, MODELS)[0]


def test_a_wide_table_takes_its_name_from_the_file_and_its_year_from_the_counts(cli):
    row = cli("forecast", AWKWARD / "wide-by-brood-year.csv", MODELS, "--csv forecasts").rows[0]
    assert (row["stock"], row["year"]) == ("wide-by-brood-year", "2018")


def test_a_total_that_disagrees_is_noted(forecast):
    assert "2001" in forecast("total-row-disagrees", MODELS)[1]


def test_markup_in_a_name_stays_text(cli, files, word_text):
    file = AWKWARD / "markup-in-stock-name.csv"
    for command in ("forecast --csv measures", "backtest --last 1"):
        assert {row["stock"] for row in cli(command, file, MODELS).rows} == {f"'{NAME}"}
    assert NAME in cli("check", file, MODELS).out
    assert NAME in cli("run", file, MODELS, "--report memo --format docx,html").out
    [folder] = Path("reports").iterdir()
    assert {Path(name).parent for name in files()} == {folder}
    assert NAME in word_text(folder / "forecast-memo.docx")
    page = (folder / "forecast-memo.html").read_text(encoding="utf-8")
    assert NAME in html.unescape(page)
    assert "<b>Rivière" not in page


def test_true_zeros_are_forecast_with_an_offset(forecast):
    points, notes = forecast("true-zeros", MODELS)
    assert points["log-power", "Total"] > 0
    assert "before taking logs" in notes or "offset" in notes
    assert "MPE and MAPE leave out" in notes


def test_record_jacks_do_not_run_away_with_the_forecast(cli):
    done = cli("forecast", AWKWARD / "ones-for-zeros-and-record-jacks.csv", "-o r.json")
    result = runsize.load_result("r.json")
    assert result.final.total.point < 3 * max(total for total in result.stock.total if total)
    far_outside = [note.text for note in result.notes if note.kind == "extrapolation"]
    assert far_outside
    assert all(text in done.err for text in far_outside)


def test_a_year_not_surveyed_is_named(forecast):
    points, notes = forecast("year-not-surveyed", MODELS)
    assert points["naive", "Total"] == forecast(None, MODELS)[0]["naive", "Total"]
    assert "no count for 2003" in notes


def test_other_models_cover_an_age_whose_sibling_was_not_counted(cli, forecast):
    points, notes = forecast("last-count-missing", MODELS)
    assert ("log-power", "5") not in points
    assert "age 4 in 2017" in notes
    weights = cli("forecast", AWKWARD / "last-count-missing.csv", MODELS, "--csv weights").rows
    assert [(r["model"], float(r["weight"])) for r in weights if r["age"] == "5"] == [("naive", 1)]
    points, _ = forecast("last-count-missing", f"{MODELS} --select best-by-age")
    assert points["final", "5"] == pytest.approx(points["naive", "5"])


def test_eight_years_give_a_forecast_and_a_warning(forecast):
    points, notes = forecast("eight-years")
    assert points["final", "Total"] > 0
    assert "left out" in notes
    assert "Warning:" in notes


def test_a_constant_age_is_forecast_as_it_is_and_every_figure_draws(cli, files):
    cli("run", AWKWARD / "constant-age.csv", "--report full --format xlsx --figures -o out")
    assert runsize.load_result("out/result.json").final.at("6").point == pytest.approx(100)
    assert sum(name.endswith(".png") for name in files("out")) > 15


def lines_with(name, *texts):
    lines = (AWKWARD / f"{name}.csv").read_text(encoding="utf-8").splitlines()
    found = [str(n) for n, line in enumerate(lines, 1) if any(text in line for text in texts)]
    assert found
    return found


@pytest.mark.parametrize("command", ["run", "check"])
@pytest.mark.parametrize(
    ("name", "faulty", "words"),
    [
        ("conflicting-duplicate", ",2012,2008,4,", ["2012", "age 4", "--sum-duplicates"]),
        ("brood-year-mistyped", ",2006,2002,5,", ["2006", "2002"]),
        ("negative-count", "-7697", ["-7697"]),
        ("note-in-a-count", "(", ["Average_Escapement"]),
        ("named-measure-is-empty", None, ["Terminal", "Escapement", "--measure"]),
    ],
)
def test_a_wrong_file_is_refused_by_line(cli, files, command, name, faulty, words):
    message = cli(command, AWKWARD / f"{name}.csv", code=2).err
    for word in [name, *words, *(lines_with(name, faulty) if faulty else ())]:
        assert word in message
    assert not files()


@pytest.mark.parametrize(
    ("name", "cure"),
    [
        ("conflicting-duplicate", "--sum-duplicates"),
        ("named-measure-is-empty", "--measure Escapement"),
    ],
)
def test_the_cure_that_is_offered_works(forecast, name, cure):
    assert forecast(name, f"{MODELS} {cure}")[0]["final", "Total"] > 0

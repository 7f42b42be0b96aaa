"""A project's region through the command line."""

import io
import shutil
from pathlib import Path

import pandas as pd
import pytest
from openpyxl import load_workbook

import runsize
from correlated_stocks import contents_of, page_text, write_stocks
from locations import ROOT, SAMPLES
from runsize.reading import read as reading

PROJECT = """
data = "rivers.csv"
model = "naive:years=3"

[[groups]]
name = "Bay"
goal = [10000, 30000]
interception = 0.1

[[stocks]]
stock = "Alder"
group = ["Bay", "North"]
escapement-target = 4000

[[stocks]]
stock = "Birch"
group = ["Bay", "North"]
harvest-rate = 0.5

[[stocks]]
stock = "Cedar"
group = ["Bay", "South"]
"""
ELM = '[[stocks]]\nstock = "Elm"\ngroup = "Bay"\nforecast = 900\nsource = "The office"\n'
QUICK = "--report none --format html --jobs 1"


@pytest.fixture(autouse=True)
def project(here):
    write_stocks("rivers.csv", "Alder", "Birch", "Cedar")
    Path("p.toml").write_text(PROJECT + ELM)


@pytest.fixture
def table(brief):
    def printed(words, command="forecast"):
        done = brief(words, options="--jobs 1", command=command)
        return pd.read_csv(io.StringIO(done.stdout))

    return printed


def test_brief_writes_the_regions_result_and_memo_and_no_stocks_reports(brief):
    brief("--config p.toml -o out", options=QUICK)
    assert sorted(name for name in contents_of("out") if "ledger" not in name) == [
        *("alder-2020/result.json", "birch-2020/result.json", "briefing.html", "briefing.json"),
        *("cedar-2020/result.json", "region-memo.html", "result.json", "tables.xlsx"),
    ]
    for document in ("briefing", "region-memo"):
        text = page_text(f"out/{document}.html")
        assert text.index("for Bay is forecast at") < text.index("Alder")
    assert "agrees" in brief("out", options="", command="verify").stdout


def test_every_table_of_the_memo_is_in_the_workbook(brief):
    brief("--config p.toml -o out", options=QUICK)
    book = load_workbook("out/tables.xlsx")
    captions = " ".join(str(row[1]) for row in book.worksheets[0].values)
    for caption in ("percentiles of each", "against each goal", "record of this", "rules give"):
        assert caption in captions
    assert {"totals-by-age", "advice", "total-hindcasts"} <= set(book.sheetnames)


def test_the_region_comes_back_from_its_pdf_and_from_its_folder(brief):
    brief("--config p.toml -o out", options="--report none --format pdf --jobs 1")
    before = contents_of("out")
    Path("kept").mkdir()
    shutil.copy("out/region-memo.pdf", "kept")
    brief("kept/region-memo.pdf --format pdf", options="", command="render")
    assert contents_of("kept") == {n: before[n] for n in ("region-memo.pdf", "result.json")}
    Path("rivers.csv").unlink()
    brief("out -o again", options="--jobs 1")
    assert contents_of("again")["result.json"] == before["result.json"]


def test_the_tables_have_their_columns_and_the_saved_numbers(brief, table):
    brief("--config p.toml -o out", options=QUICK)
    saved = runsize.load_result("out/result.json")
    totals, advice = (table(f"--config p.toml --csv {name}") for name in ("totals", "advice"))
    assert ",".join(totals) == "group,age,year,point,p10,p25,p50,p75,p90"
    assert ",".join(advice) == "name,run,inshore,escapement,harvest,p_below,p_within,p_above"
    pd.testing.assert_frame_equal(totals, saved.table("totals"))
    pd.testing.assert_frame_equal(advice, saved.table("advice"))
    assert runsize.load_result("out/alder-2020/result.json").advice == saved.stock("Alder").advice


def test_a_file_that_several_entries_name_is_read_once(table, monkeypatch):
    reads = []

    def counting(data, options, read=reading.read):
        reads.append(data)
        return read(data, options)

    monkeypatch.setattr(reading, "read", counting)
    assert len(table("--config p.toml --csv advice")) == 7
    assert len(reads) == 1


def test_one_stocks_advice_needs_no_config(table):
    flags = "--model naive --goal 5000 --goal-upper 9000 --harvest-rate 0.25"
    [row] = table(f"rivers.csv --stock Alder {flags} --csv advice").itertuples()
    assert (row.name, row.harvest) == ("Alder", pytest.approx(row.run / 4))
    assert row.p_below + row.p_within + row.p_above == pytest.approx(1)


def test_a_backtest_of_totals_is_what_each_year_would_have_been_given(table):
    Path("p.toml").write_text(PROJECT)
    past = table("--config p.toml --totals --last 3", "backtest")
    assert ",".join(past) == "file,stock,year,actual,point,p10,p25,p50,p75,p90"
    assert past.stock.tolist() == [name for name in ("Bay", "North", "South") for _ in range(3)]
    then, given = past[past.year == 2018], table("--config p.toml --year 2018 --csv totals")
    assert then.loc[:, "point":].to_numpy() == pytest.approx(given.loc[:, "point":].to_numpy())
    counts = pd.read_csv("rivers.csv").query("`Return Year` == 2018").Escapement
    assert then.actual.tolist() == [counts.sum(), counts[:2].sum(), counts.iloc[2]]


def test_a_backtest_says_that_it_leaves_outside_forecasts_out(brief):
    done = brief("--config p.toml --totals --last 1", options="--jobs 1", command="backtest")
    assert "leave out Elm" in done.stderr


def test_last_years_folder_gives_the_totals_official_forecast(brief):
    Path("p.toml").write_text('official-forecasts = "old"\n' + PROJECT)
    brief("--config p.toml --year 2019 -o old", options=QUICK)
    brief("--config p.toml -o new", options=QUICK)
    said = runsize.load_result("old/result.json").group("Bay").total.whole.point
    assert f"official forecast of the 2019 total was {said:,.0f}" in page_text(
        "new/region-memo.html"
    )


def test_a_stock_that_is_picked_out_is_not_passed_off_as_its_groups_total(brief):
    done = brief("--config p.toml --stock Alder --csv totals", 2, "", "forecast")
    assert "no stock is in one" in done.stderr


def test_a_nearer_rule_or_goal_replaces_the_projects(table):
    Path("p.toml").write_text("harvest-rate = 0.1\ngoal = [1, 2]\n" + PROJECT + "goal = 3\n")
    advice = table("--config p.toml --csv advice").set_index("name")
    assert advice.escapement["Alder"] == 4000
    assert advice.harvest["Cedar"] == pytest.approx(0.09 * advice.run["Cedar"])
    assert advice.p_above[["Alder", "Cedar"]].tolist() == pytest.approx([1, 0])


@pytest.mark.parametrize(
    ("old", "new", "told"),
    [
        ('name = "Bay"', 'name = "Bey"', "Did you mean 'Bay'?"),
        ('name = "Bay"', "", "entry 1: The option 'name' is needed"),
        ("[[groups]]", "[[group]]", "the line [[groups]]"),
        ("interception = 0.1", 'model = "ets"', "'model' is not for a group"),
        ("interception = 0.1", "harvest-rate = 0.1", "Keep the rule at one level"),
        ('["Bay", "South"]', '"North"', 'Write group = ["Bay", "North"] for both'),
        ('["Bay", "South"]', '["Bay", ""]', "names from the widest in"),
        ("forecast = 900", "range = [1, 2]", "entry 4: The option 'range' is for a stock that"),
        ("forecast = 900", "forecast = 900\nrange = [1, 2]", "with the forecast between them"),
        ("forecast = 900", "forecast = 900\nrange = 5", "two numbers"),
        ("forecast = 900", "forecast = -1", "'forecast' cannot be -1"),
        ("forecast = 900", 'forecast = 900\ndata = "x.csv"', "'data' is not for a stock"),
        ('stock = "Elm"', "", "The option 'stock' is needed"),
        ('stock = "Elm"', 'stock = "alder"', "two forecasts of alder"),
    ],
)
def test_a_slip_in_the_config_is_refused_with_its_cure(brief, old, new, told):
    Path("p.toml").write_text((PROJECT + ELM).replace(old, new, 1))
    assert told in " ".join(brief("--config p.toml -o out", 2, QUICK).stderr.split())
    assert not Path("out").exists()


def test_a_regions_result_does_not_displace_a_stocks(brief):
    brief(
        "rivers.csv --stock Alder -o out/result.json", options="--model naive", command="forecast"
    )
    before = Path("out/result.json").read_bytes()
    brief("--config p.toml -o out", options=QUICK)
    assert Path("out/result.json").read_bytes() == before
    assert runsize.load_result("out/result-of-region.json").name == "Bay"


def test_a_briefing_folder_of_release_1_is_made_again_with_the_same_totals(brief, monkeypatch):
    frozen = ROOT / "tests" / "data" / "briefings" / "1"
    monkeypatch.chdir(shutil.copytree(frozen, "old"))
    brief(". -o .", code=2, options="--jobs 1")
    then, now = (
        pd.read_excel(f / "tables.xlsx", "totals", engine="openpyxl") for f in (frozen, Path())
    )
    numbers = ["point", "p10", "p50", "p90", "correlation"]
    assert now[numbers].to_numpy() == pytest.approx(then[numbers].to_numpy(), rel=1e-9)
    assert "lost.csv: There is no such file." in page_text("briefing.html")
    for path in frozen.glob("*/result.json"):
        assert path.relative_to(frozen).read_bytes() == path.read_bytes()
    assert "agrees" in brief(".", options="", command="verify").stdout


def test_workbooks_in_french_are_not_taken_for_data(brief):
    brief("--config p.toml -o out --language en,fr", options=QUICK)
    before = Path("out/result.json").read_bytes()
    Path("out/sent").mkdir()
    shutil.copy("out/tables-fr.xlsx", "out/sent/tables.xlsx")
    shutil.copy("out/tables-fr.xlsx", "out/sent/bay-tables-fr.xlsx")
    done = brief("out -o out", options="--jobs 1")
    assert done.stderr.count("reportgen wrote it") == 2
    assert Path("out/result.json").read_bytes() == before


def test_the_sample_region_gives_its_memo(brief):
    brief(f"{SAMPLES / 'region.toml'} -o out --model naive", options=QUICK)
    text = page_text("out/region-memo.html")
    assert "South District total" in text
    # Half of Birch's run is caught, and the others' rules protect their goals.
    assert "rules give, the goal most likely to be missed is that of Birch" in text
    assert "Spawners" in text


def test_a_stocks_page_gives_the_risk_after_harvest_however_crowded_it_is(brief):
    brief(f"{SAMPLES / 'region.toml'} -o out --model naive", options=QUICK)
    text = page_text("out/briefing.html")
    page = text.partition("total run of Birch")[2].partition("Cedar")[0]
    birch = runsize.load_result("out/birch-2026/result.json").advice
    assert birch.escapement_chances.below > birch.run_chances.below + 0.1
    assert f"the escapement misses the goal is {birch.escapement_chances.below:.0%}" in page
    assert f"{birch.escapement_chances.below:.0%} chance of missing the goal after harvest" in text

"""The config file."""

import codecs
import datetime
import re
import shutil
from pathlib import Path

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import runsize
from locations import ROOT, SAMPLES
from reportgen.config import load_config, recipe_toml
from reportgen.config.keys import KEYS
from reportgen.facts.names import PLACES, SECTIONS
from runsize.errors import InputError

FULL = '''\
data = "counts/atnarko.csv"
model = ["naive:years=4", "sibling"]
min_years = 12
exclude-age = 3
rank-by = "mae,rmse"
sum-duplicates = true
goal = 12000
date = 2018-02-15
agency = "Pêches – Région d’essai"
authors = "One Author"
report = "memo"
draft = true
group = "Coast"
official-forecasts = [{ 2016 = 41000 }, "past.csv"]

[sections]
diagnostics = false

[paragraphs]
summary = """
First line.

Second line."""

[[overrides]]
age = 6
model = "naive"
reason = "Scarce."
'''


def loaded(text, flags=None, name="stock.toml"):
    Path(name).parent.mkdir(exist_ok=True)
    Path(name).write_bytes(text if isinstance(text, bytes) else text.encode())
    return load_config(name, flags)


def refusal(text, flags=None):
    with pytest.raises(InputError) as caught:
        loaded(text, flags)
    return str(caught.value)


def test_keys_reach_the_recipe_and_paths_start_at_the_config():
    [recipe] = loaded(FULL, name="here/stock.toml").recipes
    assert recipe.data == Path("here/counts/atnarko.csv")
    assert recipe.official_files == (Path("here/past.csv"),)
    assert recipe.settings.models == ("naive:years=4", "sibling")
    assert (recipe.settings.min_years, recipe.settings.exclude_ages) == (12, ("3",))
    assert recipe.settings.rank_by == ("mae", "rmse")
    assert recipe.settings.overrides[0].age == "6"
    assert recipe.reading.sum_duplicates
    assert (recipe.date, recipe.group) == (datetime.date(2018, 2, 15), "Coast")
    assert recipe.output.reports == ("memo",)
    assert recipe.presentation.authors == ("One Author",)
    assert recipe.presentation.paragraphs == {"summary": "First line.\n\nSecond line."}


@pytest.mark.parametrize(
    ("mark", "encoding"),
    [
        (codecs.BOM_UTF8, "utf-8"),
        (codecs.BOM_UTF16_LE, "utf-16-le"),
        (codecs.BOM_UTF16_BE, "utf-16-be"),
        (b"", "utf-16-le"),
        (b"", "cp1252"),
    ],
)
def test_it_reads_the_same_however_notepad_saved_it(mark, encoding):
    assert loaded(mark + FULL.replace("\n", "\r\n").encode(encoding)) == loaded(FULL)


def test_spaces_pasted_from_word_are_spaces():
    assert loaded("goal\xa0=\xa05").shared.settings.goal == 5


def test_a_recipe_written_out_loads_again_as_itself():
    [recipe] = loaded(FULL).recipes
    assert loaded(recipe_toml(recipe), name="again.toml").recipes == (recipe,)


def test_flags_win(cli, data):
    Path("s.toml").write_text(
        'data = "no.csv"\nmodel = "sibling"\ndraft = true\nseed = 5\ngoal = 9'
    )
    cli("forecast", data, "--config s.toml --model naive --no-draft --seed 0 -o r.json")
    result = runsize.load_result("r.json")
    assert (result.settings.models, result.settings.seed) == (("naive",), 0)
    assert (result.presentation.draft, result.settings.goal) == (False, 9)


def test_a_windows_path_works_anywhere():
    assert loaded(r"data = 'counts\new.csv'").shared.data == Path("counts/new.csv")


def test_the_output_folder_can_follow_the_stock_and_year(cli, data):
    Path("s.toml").write_text('data = "atnarko.csv"\nmodel = "naive"\noutput = "{year}/{stock}"')
    cli("forecast --config s.toml")
    assert Path("2018/atnarko/result.json").is_file()


def test_paragraphs_can_come_from_a_file():
    Path("outlook.md").write_text("Warm seas.", encoding="utf-16")
    look = loaded('paragraphs.summary = { file = "outlook.md" }').shared.presentation
    assert look.paragraphs == {"summary": "Warm seas."}


def test_an_agencys_template_can_add_sections_and_places():
    Path("t").mkdir()
    Path("t/poster.md.j2").write_text(
        '{% if section("map") %}{{ paragraphs("habitat") }}{% endif %}'
    )
    text = 'templates = "t"\nreport = "poster"\nsections.map = true\nparagraphs.habitat = "Dry."'
    assert loaded(text).shared.presentation.paragraphs == {"habitat": "Dry."}


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("gaol = 1", ["'gaol'", "Did you mean 'goal'?"]),
        ("first_yaer = 1", ["Did you mean 'first-year'?"]),
        ("level = 120\nseed = -1", ["2 problems", "'level'", "'seed'"]),
        ("goal = true", ["'goal' cannot be true"]),
        ("goal = inf", ["'goal'"]),
        ("min-years = 9\nmin_years = 8", ["'min-years' is given twice"]),
        ("goal = 1\ngoal = 2", ["line 2", "twice"]),
        ('model = "siblin"', ["Did you mean 'sibling'?"]),
        ('model = "naive:yeras=2"', ["Did you mean 'years'?"]),
        ('report = "memmo"', ["Did you mean 'memo'?"]),
        ('format = ["word"]', ["no format 'word'"]),
        ("sections.diagnostic = false", ["Did you mean 'diagnostics'?"]),
        ('paragraphs.sumary = "x"', ["Did you mean 'summary'?"]),
        ('[[overrides]]\nage = 4\nmodel = "naive"', ["'overrides.reason' is needed"]),
        ('[[overrides]]\nage = 4\nmodel = "naive"\nresaon = "x"', ["Did you mean 'reason'?"]),
        ('[paragraphs]\nsummary = "x"\ngoal = 5', ["'goal'", "Move it above"]),
        ('[paragraphs]\nagency = "x"', ["'agency'", "Move it above"]),
        ("[sections]\ndraft = true", ["'draft'", "Move it above"]),
        ("[official-forecasts]\n2016 = 5\nlevel = 90", ["'level'", "Move it above"]),
        ("official-forecasts = { 2016 = -5 }", ["official-forecasts.2016"]),
        ("\n\ngoal = 12,000", ["line 3", "without separators"]),
        ("agency = Fisheries", ["quotation marks"]),
        ("agency = “Fisheries”", ["curly"]),
        ("draft = True", ["small letters"]),
        ("date = 15/02/2026", ["year-month-day"]),
        ("date = 2026", ["year-month-day"]),
        (r'data = "C:\Users\me.csv"', ["Windows path"]),
        (r'data = "counts\new.csv"', ["Windows path"]),
        ('agency = """Never closed', ["never closed"]),
        ('[stocks]\ndata = "a.csv"', ["[[stocks]]"]),
        ('[[stock]]\ndata = "a.csv"', ["[[stocks]]"]),
        ('data = ["a.csv", "b.csv"]', ["one file", "[[stocks]]"]),
        ('csv = "counts.csv"', ["'csv' to print", "forecasts"]),
        ("--goal = 5", ["Did you mean 'goal'?"]),
        ('author = "A"\nauthors = "B"', ["'authors' is given twice"]),
        ("[[stocks]]\ngoal = 5", ["entry 1", "'data' is needed"]),
        ('data = "a"\n[[stocks]]\n[[stocks]]\ntitle = "x"', ["entry 2", "top of the file"]),
        pytest.param("#" * 1_000_001, ["larger than 1 MB"], id="large"),
        pytest.param("a = " + "[" * 5000, ["nested"], id="deep"),
        pytest.param("[[stocks]]\n" * 501, ["more than 500"], id="many"),
        ('goal = 5\nagency = "Рыболовство"'.encode("cp1251"), ["line 2", "as UTF-8"]),
        ('agency = "Pêches"\n'.encode() + b"# \xe9", ["line 1", "as UTF-8"]),
        (b"PK\x03\x04\x00\x00\x08" + b"workbook" * 50, ["not plain text"]),
    ],
)
def test_a_mistake_names_the_file_the_place_and_the_cure(text, words):
    message = refusal(text)
    assert message.startswith("stock.toml: ")
    for word in words:
        assert word in message


def test_a_logo_that_is_missing_or_huge_is_refused():
    assert "logo.png: The logo cannot be opened" in refusal('logo = "logo.png"')
    Path("logo.png").write_bytes(bytes(10_000_001))
    assert "larger than 10 MB" in refusal('logo = "logo.png"')


VALUES = st.recursive(
    st.booleans() | st.integers() | st.floats() | st.dates() | st.text("ab1,:=-~\0", max_size=5),
    lambda inner: (
        st.lists(inner, max_size=2)
        | st.dictionaries(st.sampled_from(["age", "file", "summary", "2016"]), inner, max_size=2)
    ),
    max_leaves=4,
)


@settings(
    derandomize=True, max_examples=300, deadline=None, suppress_health_check=list(HealthCheck)
)
@given(st.sampled_from([*KEYS, "stocks"]), VALUES)
def test_any_value_of_any_key_gives_a_config_or_our_own_error(key, value):
    import tomli_w

    try:
        config = loaded(tomli_w.dumps({key: value}))
    except InputError as error:
        assert error.file
    else:
        assert config.recipes


PROJECT = """\
title = "Coast"
model = "naive"
agency = "Shared"
paragraphs.closing = "For all."

[[stocks]]
data = "atnarko.csv"
group = "North"
goal = 12000
paragraphs.summary = "Its own."

[[stocks]]
data = "rivers.csv"
stock = "Lower River"
model = "naive:years=1"
"""


def test_a_projects_stocks_take_the_shared_keys_under_their_own_and_the_flags():
    config = loaded(PROJECT, {"level": 90, "goal": None})
    first, second = config.recipes
    assert (config.project.title, first.group, second.group) == ("Coast", "North", None)
    assert (first.settings.models, second.settings.models) == (("naive",), ("naive:years=1",))
    assert (first.settings.goal, second.settings.goal) == (12000, None)
    assert first.presentation.paragraphs == {"closing": "For all.", "summary": "Its own."}
    assert {recipe.settings.level for recipe in config.recipes} == {90}


@pytest.mark.parametrize(
    ("choice", "stocks"),
    [
        ("", {"Atnarko", "Lower River"}),
        ("--stock atnarko", {"Atnarko"}),
        ("rivers.csv", {"Lower River"}),
    ],
)
def test_a_project_is_run_whole_or_one_stock_at_a_time(cli, data, two_stocks, choice, stocks):
    loaded(PROJECT)
    done = cli("forecast --config stock.toml --csv measures", choice)
    assert {row["stock"] for row in done.rows} == stocks


def test_a_stock_that_is_in_two_entries_is_picked_from_both(data, two_stocks):
    config = loaded(f'{PROJECT}\n[[stocks]]\ndata = "rivers.csv"', {"stock": "lower-river"})
    assert [[s.name for s in recipe.read()] for recipe in config.recipes] == [["Lower River"]] * 2


def test_a_stock_whose_file_is_missing_is_not_just_called_unknown(two_stocks):
    assert "could be read from atnarko.csv" in refusal(PROJECT, {"stock": "Atnarko"})


@pytest.mark.parametrize("command", ["run", "forecast", "backtest", "check", "brief"])
def test_one_stocks_name_is_not_given_to_another_files_counts(cli, data, files, command):
    before = files()
    done = cli(command, data, SAMPLES / "stock-d-total.csv", "--stock Atnarko", code=2)
    assert "stock-d-total.csv: There is no stock 'Atnarko'" in done.err
    assert files() == before


def test_a_stock_is_picked_from_each_of_several_files_that_hold_it(cli, two_stocks):
    other = Path(shutil.copy(two_stocks, "revised.csv"))
    done = cli("backtest", two_stocks, other, "--model naive --last 1 --stock upper-river")
    assert [row["stock"] for row in done.rows] == ["Upper River"] * 2


def test_a_stock_that_the_project_lacks_gets_a_suggestion(data, two_stocks):
    assert "Did you mean 'Atnarko'?" in refusal(PROJECT, {"stock": "Atnarco"})


def test_an_override_decides_its_age_and_the_report_prints_the_reason(cli, data, word_text):
    override = '[[overrides]]\nage = 6\nmodel = "naive:years=1"\nreason = "The weir washed out."'
    loaded(f'data = "atnarko.csv"\nmodel = ["sibling", "log-power"]\n{override}')
    cli("run --config stock.toml --report memo --format docx -o out")
    last_count = runsize.read_stock(data).before(2018).counts[-2, -1]
    assert runsize.load_result("out/result.json").final.at("6").point == last_count
    assert "The weir washed out." in word_text("out/forecast-memo.docx")


def test_the_manual_names_every_place_and_section_and_its_examples_load():
    page = (ROOT / "docs" / "config.md").read_text(encoding="utf-8")
    assert [name for name in (*PLACES, *SECTIONS) if f"| `{name}` |" not in page] == []
    for name in ("logo.png", "thanks.md"):
        Path(name).touch()
    examples = re.findall(r"(?s)```toml\n(.*?)```", page)
    assert [len(loaded(example).recipes) for example in examples] == [1, 1, 1, 1, 1, 2]

"""`init`, `check`, `models`, `app`, `--help` and `--version`."""

import re
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest

import runsize
from locations import AWKWARD, ROOT
from reportgen.cli.program import program
from reportgen.config import load_config
from reportgen.config.keys import KEYS
from reportgen.document.library import own_templates
from runsize.models.registry import ALIASES, FAMILIES
from runsize.version import VERSION

COMMANDS = [command.callback.__name__.replace("_", "-") for command in program.registered_commands]


def test_the_starter_workbook_and_config_work_together_as_they_stand(cli, word_text):
    assert "reportgen run --config" in cli("init mine").out
    cli("run --config mine/stock.toml --report memo --format docx -o out")
    assert "simulated" in word_text("out/forecast-memo.docx")


def test_every_example_in_the_starter_config_works(cli):
    cli("init")
    cli("init --templates templates")
    for name in ("logo.png", "agency.docx", "agency.potx"):
        Path(name).touch()
    example = r'(?m)^# (?=[\w-]+ = |\[|"""|Your own words)'
    Path("all.toml").write_text(re.sub(example, "", Path("stock.toml").read_text()))
    cli("forecast --config all.toml -o r.json")
    result = runsize.load_result("r.json")
    assert result.final.at("6").override_reason == "Why this age needs another model."
    assert result.official.forecasts.forecast == (9500, 7200)
    assert (result.goal.goal, result.presentation.agency) == (8000, "Your agency")


def test_init_never_overwrites(cli, files):
    Path("stock.xlsx").write_text("mine")
    assert "Kept stock.xlsx" in cli("init").out
    assert Path("stock.xlsx").read_text() == "mine"
    assert load_config("stock.toml").shared.data == Path("stock.xlsx")
    before = files()
    assert "already there" in cli("init", code=2).err
    assert files() == before


def test_templates_are_copied_out_around_those_that_were_edited(cli, files):
    Path("mine").mkdir()
    Path("mine/full-report.md.j2").write_text("edited")
    cli("init --templates mine")
    ours = {name: text.encode() for name, text in own_templates().items()}
    assert files("mine") == ours | {"full-report.md.j2": b"edited"}


def test_templates_go_within_the_folder_that_is_named(cli):
    cli("init river --templates wording")
    assert Path("river/wording/full-report.md.j2").is_file()


def line_of(text, start):
    return next(line for line in text.splitlines() if line.split()[:1] == [start])


def test_check_says_which_models_are_supported_and_why_not(cli, files):
    models = "--model naive --model sibling --model ricker"
    told = cli("check", AWKWARD / "last-count-missing.csv", models).out
    assert line_of(told, "4").split() == ["4", "1991–2016", "26", "2017", "none"]
    assert line_of(told, "naive").split() == ["naive", "yes"]
    assert re.search("in part .*age 5.*age 4 in 2017", line_of(told, "sibling"))
    assert re.search("no .*predictor", line_of(told, "ricker"))
    assert not files()


def test_check_tries_the_default_models_when_none_is_named(cli, data):
    assert line_of(cli("check", data).out, "log-power").split()[1] == "yes"


def test_check_names_what_it_ignored_and_lists_all_problems_at_once(cli):
    rows = [f"{year};{year - 1000};Crew" for year in range(2000, 2012)]
    rows[2], rows[5] = "2002;lots;Crew", "2005;-4;Crew"
    Path("x.csv").write_text("\n".join(["[red]Our counts[/x]", "Run Year;Escapement;Who", *rows]))
    done = cli("check x.csv", code=2)
    assert "semicolon" in done.out
    assert "[red]Our counts[/x]" in done.out
    assert re.search("Ignored columns +Who", done.out)
    assert re.search(r"(?s)line 5.*lots.*line 8.*-4", done.err)


def test_check_does_not_end_by_waving_a_warning_away(cli, data):
    rows = [f"{year},{year - 1000}" for year in (*range(2010, 2024), 2042)]
    Path("x.csv").write_text("\n".join(["Run Year,Escapement", *rows]))
    assert "but read the warning above." in cli("check x.csv --model naive").out
    assert "No problems were found." in cli("check", data, "--model naive").out


def test_check_fails_where_no_model_could_run(cli, two_stocks):
    assert "None of these models" in cli("check", two_stocks, "--model sibling", code=2).err


def test_models_lists_every_family_option_and_alias(cli):
    told = cli("models").out
    assert set(FAMILIES) <= set(told.splitlines())
    assert all(line_of(told, alias).split()[1] == spec for alias, spec in ALIASES.items())
    assert "How many recent years" in line_of(told, "years=3")
    assert "gamma, negbin" in line_of(told, "family=gamma")
    one = cli("models SibRegLogPower").out.splitlines()
    assert set(FAMILIES) & set(one) == {"log-power"}


def test_app_passes_its_options_on(cli, monkeypatch):
    pytest.importorskip("shiny")
    calls = []
    served = SimpleNamespace(serve=lambda *given: calls.append(given))
    monkeypatch.setitem(sys.modules, "reportgen.app", served)
    cli("app")
    cli("app --host localhost --port 8123 --no-browser")
    assert calls == [("127.0.0.1", 8000, True, None), ("localhost", 8123, False, None)]


def test_app_without_shiny_says_what_to_install(cli, monkeypatch):
    monkeypatch.setitem(sys.modules, "shiny", None)
    assert '".[app]"' in cli("app", code=1).err


def test_version(cli):
    assert cli("--version").out == f"reportgen {VERSION}\n"


def pages(*names):
    return "\n".join((ROOT / "docs" / name).read_text("utf-8") for name in names)


@pytest.mark.parametrize("command", COMMANDS)
def test_each_command_and_flag_is_in_the_help_and_in_the_manual(cli, command):
    manual = pages("commands.md", "input.md")
    assert command in cli("--help").out
    assert f"reportgen {command}" in manual
    flags = re.findall(r"(?m)^  (?:-\w, )?(--[\w-]+)", cli(command, "--help").out)
    assert "--help" in flags
    assert [flag for flag in flags if flag not in manual] == []


def test_check_and_verify_take_only_the_flags_that_they_use(cli, data):
    assert "No such option" in cli("check", data, "--goal 5", code=2).err
    assert "No such option" in cli("verify r.json --config s.toml", code=2).err


def test_each_key_is_in_the_manual():
    flags, keys = pages("commands.md", "input.md"), pages("config.md")
    assert [key for key in KEYS if f"--{key}" not in flags and f"`{key}`" not in keys] == []


def test_check_names_a_slip(cli):
    said = cli("check", ROOT / "tests" / "data" / "hard-stocks" / "typo-in-oldest-age.csv")
    assert "Warning: The count for age 5 in 2025 is 2,062,000" in said.err
    assert "No problems were found" not in said.out

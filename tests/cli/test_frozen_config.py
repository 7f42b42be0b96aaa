"""A config or briefing.json of the first release opens in every later one, and means the same."""

import datetime
import shutil
import tomllib
from pathlib import Path

import pytest

from locations import ROOT
from reportgen.config import load_config
from reportgen.config.keys import KEYS
from reportgen.record.briefing.manifest import read_manifest

FROZEN = ROOT / "tests" / "data" / "config"


@pytest.fixture
def config():
    Path("wording").mkdir()
    for name in ("logo.png", "agency.docx", "closing.md", "wording/poster.md.j2"):
        Path(name).write_text(f"In {name}")
    return load_config(shutil.copy(FROZEN / "every-key.toml", "every-key.toml"))


def test_every_key_is_frozen():
    used = set()
    for file in FROZEN.glob("*.toml"):
        top = tomllib.loads(file.read_text("utf-8"))
        used.update(top, *top.get("stocks", ()))
    assert set(KEYS) - used == set()


def test_the_keys_of_the_project_and_the_forecast_keep_their_meaning(config):
    recipe = config.recipes[0]
    assert dict(config.project).items() >= {
        *{"title": "Outlook", "jobs": 3, "last": 7, "csv": "ranks"}.items(),
        ("scheduler", "tcp://127.0.0.1:8786"),
    }
    reading = {
        **{"stock": "Upper River", "species": "Chinook", "measure": "Escapement", "year": 2026},
        **{"sum_duplicates": True, "pool_ages": True, "sheet": "Returns", "encoding": "cp1252"},
        **{"decimal": ",", "year_kind": "brood", "age_notation": "european"},
    }
    settings = {
        **{"models": ("sibling", "arima:boxcox"), "select": "best-by-age", "min_years": 12},
        **{"retro_years": "constant", "rank_by": ("mae", "rmse"), "ranking": "scaled"},
        **{"interval": "meboot", "level": 90, "reselect": True, "draws": 500, "seed": 4},
        **{"goal": 12000, "green_above": 2, "year": 2026, "first_year": 1995},
        **{"exclude_ages": ("2", "1.1"), "official_forecasts": {2025: 7200}},
        "overrides": ({"age": "6", "model": "naive", "reason": "Scarce."},),
    }
    assert recipe.reading.model_dump(exclude_unset=True) == reading
    assert recipe.settings.model_dump(exclude_unset=True) == settings
    assert (recipe.data, recipe.official_files) == (Path("counts.xlsx"), (Path("past.csv"),))


def test_the_keys_of_the_reports_keep_their_meaning(config):
    recipe = config.recipes[0]
    assert (recipe.date, recipe.group) == (datetime.date(2026, 2, 15), "Coast")
    assert recipe.output.model_dump(exclude_unset=True) == {
        **{"output": Path("reports/{year}/{stock}"), "figures": True, "pdfa": True},
        **{"reports": ("summary", "memo"), "formats": ("html", "xlsx")},
    }
    assert recipe.presentation.model_dump(exclude_unset=True) == {
        **{"authors": ("First author", "Second author"), "agency": "An agency"},
        **{"contact": "The front desk", "draft": True, "paper": "a4", "all_models": True},
        "logo": {"name": "logo.png", "content": b"In logo.png"},
        "word_template": {"name": "agency.docx", "content": b"In agency.docx"},
        "templates": {"poster.md.j2": "In wording/poster.md.j2"},
        "paragraphs": {"summary": "Shared words.", "closing": "In closing.md"},
        "sections": {"tutorials": False},
    }


def test_the_other_spellings_keep_their_meaning(config):
    recipe = config.recipes[1]
    settings, [override] = recipe.settings, recipe.settings.overrides
    assert (recipe.reading.stock, settings.first_year) == ("Lower River", 2001)
    assert (settings.models, settings.exclude_ages) == (("naive",), ("3",))
    assert (override.age, override.model) == ("Total", "ets")
    assert (recipe.output.reports, recipe.output.formats) == (("full",), ("docx", "pdf"))
    assert recipe.presentation.authors == ("Only author",)
    assert recipe.date == datetime.date(2026, 3, 1)


def test_the_keys_of_a_region_keep_their_meaning():
    config = load_config(FROZEN / "region.toml")
    (upper, lower), [creek], [bay] = config.stocks, config.outside, config.groups
    assert (upper.group, creek.group, bay.settings.name) == (("Bay", "North"), "Bay", ("Bay",))
    assert upper.settings.model_dump(exclude_unset=True) == {
        **{"goal": 1000, "goal_upper": 2000, "escapement_target": 1500},
        **{"max_harvest_rate": 0.8, "risk": 0.2, "interception": 0.02},
    }
    assert lower.settings.harvest_rate == ((500, 0.1), (2000, 0.4))
    assert (lower.settings.interception, creek.interception) == (0.05, 0.02)
    assert (creek.stock, creek.forecast, creek.range) == ("Side Creek", 900, (500, 1600))
    assert (creek.source, creek.harvest_rate) == ("The area office", 0.3)
    assert (bay.settings.goal, bay.settings.goal_upper) == (3000, 9000)
    assert bay.settings.official_forecasts == {2025: 12000}


def test_an_archived_briefings_list_of_stocks_opens_whole():
    manifest = read_manifest(FROZEN)
    [member], [failure] = manifest.members, manifest.failures
    assert (manifest.title, manifest.date) == ("Outlook", datetime.date(2026, 2, 15))
    assert (manifest.output.formats, manifest.presentation.agency) == (("html",), "An agency")
    assert (member.folder, member.group) == ("atnarko-2018", "Coast")
    assert member.output.reports == ("memo",)
    assert (failure.name, failure.group) == ("gone.csv", "Inland")

"""Results frozen under each schema version. Never regenerate them: they are the promise."""

import json
from unittest.mock import patch

import pytest

import runsize
from kept_whole import holds
from locations import ROOT
from report_text import REPORTS, composed, prose
from reportgen.record.verification import verify
from runsize.models.registry import DEFAULT_SPECS
from runsize.result.result import SCHEMA_VERSION
from runsize.result.storage import result_bytes

FOLDER = ROOT / "tests" / "data" / "results"
FROZEN = sorted(FOLDER.glob("*.json"))


def test_every_earlier_schema_version_has_frozen_results():
    versions = {json.loads(path.read_bytes())["schema_version"] for path in FROZEN}
    assert versions >= set(range(1, SCHEMA_VERSION))


@pytest.mark.parametrize("path", FROZEN, ids=lambda path: path.stem)
def test_a_frozen_result_opens_whole_and_gives_its_reports(path):
    saved, result = json.loads(path.read_bytes()), runsize.load_result(path)
    assert holds(json.loads(result_bytes(result)), saved)
    headline = f"{saved['final']['forecasts'][-1]['point']:,.0f}"
    for report in REPORTS:
        assert headline in prose(composed(result, report))


@pytest.mark.parametrize("path", FROZEN, ids=lambda path: path.stem)
def test_a_frozen_result_is_saved_again_byte_for_byte(path):
    assert result_bytes(runsize.load_result(path)) == path.read_bytes()


@pytest.mark.parametrize("name", ["1-totals-only", "1-with-ages", "1-with-config"])
def test_a_frozen_result_verifies_whatever_the_defaults_now_are(name):
    saved = runsize.load_result(FOLDER / f"{name}.json")
    with patch.dict(DEFAULT_SPECS, {"naive": 1}, clear=True):
        assert verify(saved).differences == ()


def edited(tmp_path, change, name="1-with-ages"):
    saved = json.loads((FOLDER / f"{name}.json").read_bytes())
    change(saved)
    (path := tmp_path / "result.json").write_text(json.dumps(saved))
    return path


def test_verify_passes_over_wording_and_fields_that_were_not_saved(tmp_path):
    def change(saved):
        saved["models"][0].update(summary="Other words.", title="Another title")
        del saved["final"]["forecasts"][0]["density"]

    assert verify(runsize.load_result(edited(tmp_path, change))).differences == ()


def test_verify_finds_one_changed_number(tmp_path):
    path = edited(tmp_path, lambda saved: saved["final"]["forecasts"][-1]["measures"].update(mae=1))
    [difference] = verify(runsize.load_result(path)).differences
    assert difference.place == "final.forecasts[Total].measures.mae"


@pytest.mark.parametrize(
    "change",
    [
        lambda saved: saved["final"].update(later=1),
        lambda saved: saved.update(schema_version=99),
        lambda saved: saved.update(versions={"reportgen": "99.0"}, min_years="automatic"),
    ],
)
def test_a_result_from_a_newer_release_asks_for_an_upgrade(tmp_path, change):
    with pytest.raises(runsize.InputError, match=r"newer release.*Upgrade") as refusal:
        runsize.load_result(edited(tmp_path, change))
    assert "damaged" not in str(refusal.value)


@pytest.mark.parametrize("name", ["1-totals-only", "1-with-ages"])
@pytest.mark.parametrize(
    "change",
    [
        lambda saved: saved["final"]["forecasts"][-1].update(point=20_000),
        lambda saved: saved["final"]["forecasts"][0].update(point=7),
        lambda saved: saved["final"]["forecasts"][-1]["interval"].update(p10=1),
        lambda saved: saved["settings"].update(level=95),
        lambda saved: saved["settings"].update(goal=123),
        lambda saved: saved["settings"].update(year=1999),
    ],
)
def test_a_result_that_contradicts_itself_is_refused(tmp_path, name, change):
    with pytest.raises(runsize.InputError, match="contradicts itself"):
        runsize.load_result(edited(tmp_path, change, name))

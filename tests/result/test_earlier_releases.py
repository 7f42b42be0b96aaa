"""Results frozen under each schema version. Never regenerate them: they are the promise."""

import json

import pytest

import runsize
from locations import ROOT
from report_text import REPORTS, composed, prose
from runsize.result.result import SCHEMA_VERSION
from runsize.result.storage import result_bytes

FROZEN = sorted((ROOT / "tests" / "data" / "results").glob("*.json"))


def holds(whole, part):
    """A later release may add fields, but may lose or change none."""
    if isinstance(part, dict):
        return all(key in whole and holds(whole[key], value) for key, value in part.items())
    if isinstance(part, list):
        return len(whole) == len(part) and all(map(holds, whole, part))
    return whole == part


def test_every_schema_version_has_frozen_results():
    versions = {json.loads(path.read_bytes())["schema_version"] for path in FROZEN}
    assert versions == set(range(1, SCHEMA_VERSION + 1))


@pytest.mark.parametrize("path", FROZEN, ids=lambda path: path.stem)
def test_a_frozen_result_opens_whole_and_gives_its_reports(path):
    saved, result = json.loads(path.read_bytes()), runsize.load_result(path)
    assert holds(json.loads(result_bytes(result)), saved)
    headline = f"{saved['final']['forecasts'][-1]['point']:,.0f}"
    for report in REPORTS:
        assert headline in prose(composed(result, report))

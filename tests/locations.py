"""Where the tests find their data."""

from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
SAMPLES = ROOT / "samples"
ATNARKO = SAMPLES / "atnarko-chinook.csv"
AWKWARD = ROOT / "tests" / "data" / "awkward"
PUBLISHED = ROOT / "tests" / "data" / "published"
REFERENCE = ROOT / "tests" / "data" / "reference"

SHARED = ROOT.parent / "shared"
FIELD = SHARED / "field" / "forecastr"
needs_field_files = pytest.mark.skipif(
    not FIELD.is_dir(), reason="agencies' field files are not part of the project"
)

"""Independent validators pass every kind of document."""

import datetime
import json
import os
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest
from openxml_audit import OpenXmlValidator
from PIL import Image

import runsize
from briefing_in_memory import briefing_document
from in_french import FRENCH
from locations import SAMPLES
from reportgen.figures.gallery import Gallery
from reportgen.rendering.outlines import report_outline, report_outlines
from reportgen.writers import to_bytes
from runsize.assembly.in_season.updating import update
from runsize.assembly.region.joining import region_result
from runsize.assembly.region.members import Modelled
from runsize.in_season.reading.read import read_daily
from runsize.schema.in_season import UpdateSettings

VERAPDF = os.environ.get("VERAPDF") or shutil.which("verapdf")
AWKWARD = """\
{{ front(name) }}{{ contents(3) }}
### Starts deep: {{ name }}
#
# Top
#### Skips two

3. {{ name }}

   More.
   - Within

     ```
     {{ name }}
     ```
4.
5. [{{ name }}](https://example.org/{{ "a" * 90 }})

| | {{ name }} |
|---|---|
| | 1 |

> Quoted
>
> ## In a box

{% for n in range(90) %}
- Item {{ n }}, which goes on for long enough to wrap. {{ "And on. " * 20 }}
{% endfor %}
"""


@pytest.fixture(scope="module")
def documents(composed, every_block, ensemble_result, totals_result):
    gallery = Gallery()
    [daily] = read_daily(SAMPLES / "in-season" / "simulated-daily-counts.csv")
    in_season = update(daily, UpdateSettings(as_of=datetime.date(2025, 7, 10)))
    lakes = runsize.read_stocks(SAMPLES / "simulated-sockeye-lakes.csv")
    parts = [Modelled(s.name, ("Lakes",), runsize.forecast(s, "naive", goal=9e4)) for s in lakes]
    region = region_result(parts)
    outlines = {
        **report_outlines(totals_result, ["full-report"]),
        **report_outlines(ensemble_result, ["executive-summary"]),
        **report_outlines(ensemble_result, ["forecast-memo"], FRENCH),
    }
    return {
        **{stem: outline.document(gallery) for stem, outline in outlines.items()},
        "briefing": briefing_document([ensemble_result, totals_result], gallery=gallery),
        "region-memo": report_outline(region, "region-memo").document(gallery),
        "update": report_outline(in_season, "in-season-update").document(gallery),
        "every-block": every_block(draft=True),
        "awkward": composed(
            AWKWARD, name="Nisg̱a'a ᑕᗸᒡ y̓ 海 🐟 a\u00adb\ufeff\u200d \ue001\u0378\0 ⇶"
        ),
    }


@pytest.mark.skipif(not VERAPDF, reason="veraPDF is not installed")
def test_verapdf_passes_every_kind_of_document(documents, printed, tmp_path):
    for name, document in documents.items():
        (tmp_path / f"{name}.pdf").write_bytes(printed(document, result=b"{}", pdfa=True))
    (tmp_path / "plain.pdf").write_bytes(printed(documents["every-block"], result=b"{}"))
    # It checks each file against all the standards that the file declares.
    checked = subprocess.run(
        [VERAPDF, "--format", "json", tmp_path],
        env=os.environ | {"JAVA_OPTS": "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC"},
        capture_output=True,
    )
    passed, faults = {}, []
    for job in json.loads(checked.stdout)["report"]["jobs"]:
        name = Path(job["itemDetails"]["name"]).stem
        for outcome in job["validationResult"]:
            passed.setdefault(name, set()).add(outcome["profileName"].split()[0].upper())
            faults += [(name, r["description"]) for r in outcome["details"]["ruleSummaries"]]
    assert faults == []
    both = {"PDF/UA-1", "PDF/A-3A"}
    assert passed == dict.fromkeys(documents, both) | {"plain": {"PDF/UA-1"}}


@pytest.mark.skipif(not shutil.which("pdftoppm"), reason="Poppler is not installed")
@pytest.mark.parametrize("name", ["full-report", "executive-summary"])
def test_no_page_but_the_last_is_half_empty(documents, name, tmp_path):
    pdf = to_bytes(documents[name], "pdf", pdf_engine="typst")
    # At 18 dots to the inch, the text of a page lies between rows 17 and 182.
    subprocess.run(["pdftoppm", "-r", "18", "-gray", "-", tmp_path / "page"], input=pdf, check=True)
    *pages, _ = (np.asarray(Image.open(page))[17:182] for page in sorted(tmp_path.iterdir()))
    assert min(np.flatnonzero((page < 250).any(axis=1))[-1] / 165 for page in pages) > 0.55


@pytest.mark.parametrize(
    ("name", "format"),
    [("forecast-memo", "docx"), ("every-block", "docx"), ("every-block", "pptx")],
)
def test_office_files_have_no_schema_errors(documents, name, format, tmp_path):
    (path := tmp_path / f"file.{format}").write_bytes(to_bytes(documents[name], format))
    assert [error.description for error in OpenXmlValidator().validate(path).errors] == []

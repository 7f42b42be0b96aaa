"""Independent validators pass every kind of document."""

import json
import os
import shutil
import subprocess
from pathlib import Path

import pytest
from openxml_audit import OpenXmlValidator

from pseudo_language import pseudo_language
from reportgen.figures.gallery import Gallery
from reportgen.record.briefing.in_memory import briefing_document
from reportgen.rendering.outlines import report_outlines
from reportgen.writers import to_bytes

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
    outlines = {
        **report_outlines(totals_result, ["full-report"]),
        **report_outlines(ensemble_result, ["executive-summary"]),
        **report_outlines(ensemble_result, ["forecast-memo"], pseudo_language()),
    }
    return {
        **{stem: outline.document(gallery) for stem, outline in outlines.items()},
        "briefing": briefing_document([ensemble_result, totals_result], gallery=gallery),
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


@pytest.mark.parametrize(
    ("name", "format"),
    [("forecast-memo", "docx"), ("every-block", "docx"), ("every-block", "pptx")],
)
def test_office_files_have_no_schema_errors(documents, name, format, tmp_path):
    (path := tmp_path / f"file.{format}").write_bytes(to_bytes(documents[name], format))
    assert [error.description for error in OpenXmlValidator().validate(path).errors] == []

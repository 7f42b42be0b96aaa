import re
import shutil

from locations import ROOT, SAMPLES


def test_the_script_in_the_docs_runs(tmp_path, monkeypatch):
    page = (ROOT / "docs" / "python.md").read_text(encoding="utf-8")
    shutil.copytree(SAMPLES, tmp_path / "samples")
    monkeypatch.chdir(tmp_path)
    exec(re.search(r"```python\n(.*?)```", page, re.DOTALL)[1])
    assert sorted(path.name for path in (tmp_path / "out").iterdir()) == [
        "forecast-memo.docx",
        "result.json",
    ]

"""Finding the saved results in a folder."""

import os
from pathlib import Path

from reportgen.files import PREVIOUS

_RESULT_START = b'"schema_version"'


def saved_results(folder: Path) -> list[Path]:
    """Its results at any depth, but for the replaced ones in `previous`.

    Where only a report's PDF is left in a folder, that stands for the result.
    """
    found = []
    for parent, subfolders, names in os.walk(folder):
        subfolders[:] = sorted(s for s in subfolders if s != PREVIOUS and not s.startswith("."))
        files = [Path(parent, name) for name in sorted(names) if not name.startswith(".")]
        found += [path for path in files if _is_result(path)] or _one_pdf_of_each(files)
    return found


def _is_result(path: Path) -> bool:
    if path.suffix.lower() != ".json":
        return False
    if path.stem.lower().startswith("result"):
        return True
    try:
        with path.open("rb") as file:
            return _RESULT_START in file.read(200)
    except OSError:
        return False


def _one_pdf_of_each(files: list[Path]) -> list[Path]:
    """The reports of one forecast all carry the same result, and other PDFs carry none."""
    from reportgen.archive import attached_result
    from runsize.errors import InputError

    results: dict[str, Path] = {}
    for path in files:
        if path.suffix.lower() == ".pdf":
            try:
                results.setdefault(attached_result(path).model_dump_json(), path)
            except InputError:
                if path.stem in ("full-report", "executive-summary", "forecast-memo"):
                    results[str(path)] = path
    return list(results.values())

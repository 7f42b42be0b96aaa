"""Finds saved results in a folder, and takes one back out of a PDF report."""

import logging
import os
import re
from collections.abc import Iterator
from os import PathLike
from pathlib import Path

from reportgen.storage.files import (
    PREVIOUS,
    REGION_MEMO_STEM,
    REPORTS,
    RESULT_NAME,
    UPDATE_STEM,
    stem_in_any_language,
)
from reportgen.storage.published import COPIES, PUBLISHED, editions, sealed_file
from runsize.errors import InputError
from runsize.result.result import Result
from runsize.result.storage import AnyResult, parse_either, parse_result, read_saved

RESULT_SUFFIXES = (".json", ".pdf")
MAX_PDF_BYTES = 200_000_000
_RESULT_START = b'"schema_version"'
_KIND = re.compile(rb'"kind":\s*"(region|update)"')


def open_result(path: str | PathLike[str]) -> Result:
    """The stock's result in a JSON file, or the one attached to a PDF report."""
    return parse_result(saved_bytes(path), str(path))


def open_either(path: str | PathLike[str]) -> AnyResult:
    """As `open_result`, for a region's result or an in-season update too."""
    return parse_either(saved_bytes(path), str(path))


def open_published(folder: Path) -> AnyResult | None:
    """The latest edition, if there is one. Raises InputError if it was altered."""
    if not (found := editions(folder)):
        return None
    return parse_either(sealed_file(found[-1], RESULT_NAME), str(found[-1] / RESULT_NAME))


def saved_bytes(path: str | PathLike[str]) -> bytes:
    if Path(path).suffix.lower() != ".pdf":
        return read_saved(path)
    try:
        return _attachment(Path(path))
    except OSError as error:
        text = f"The PDF cannot be opened ({error.strerror}). Check the name and the folder."
        raise InputError(text, file=str(path)) from None


def _attachment(path: Path) -> bytes:
    import pypdf

    def refusal(text: str) -> InputError:
        return InputError(text, file=str(path))

    if path.stat().st_size > MAX_PDF_BYTES:
        raise refusal(f"A PDF report is at most {MAX_PDF_BYTES // 10**6} MB; this is larger.")
    # Its complaints about a damaged file would only precede ours.
    logging.getLogger("pypdf").setLevel(logging.CRITICAL)
    with path.open("rb") as file:
        try:
            pdf = pypdf.PdfReader(file)
            found = pdf.attachments.get(RESULT_NAME)
            is_ours = pdf.metadata and "reportgen" in (pdf.metadata.creator, pdf.metadata.keywords)
        except (pypdf.errors.FileNotDecryptedError, pypdf.errors.DependencyError):
            raise refusal("The PDF is locked by a password. Use an unlocked copy.") from None
        except pypdf.errors.LimitReachedError:
            raise refusal("The PDF unpacks to far more than any saved result holds.") from None
        except Exception:  # A damaged file can fail anywhere in the reader, in any way.
            raise refusal("The PDF is damaged or cut short. Use another copy of it.") from None
    if not found and is_ours:
        raise refusal(
            f"This PDF has no {RESULT_NAME} attached. A briefing never has: to make one again, run "
            "'reportgen brief . -o .' in its folder. For one stock, name its own folder or report "
            "there."
        )
    if not found:
        raise refusal(
            f"This PDF has no {RESULT_NAME} attached. One that was printed, or saved from Word, "
            "has none: use the PDF that reportgen wrote."
        )
    return found[0]


def saved_results(folder: Path, *, of_any_kind: bool = False) -> list[Path]:
    """Its results at any depth, but for the replaced ones in `previous`.

    Where only a report's PDF is left in a folder, that stands for the result.
    """
    return [
        path
        for files in files_by_folder(folder)
        for path in list(filter(_is_result, files)) or _one_pdf_of_each(files)
        if of_any_kind or _kind_of(path) == "stock"
    ]


def is_region(path: Path) -> bool:
    return _kind_of(path) == "region"


def _kind_of(path: Path) -> str:
    """Whether a saved result is a stock's, a region's or an update, by how it begins."""
    try:
        if path.suffix.lower() == ".pdf":
            found = _KIND.search(saved_bytes(path)[:200])
        else:
            with path.open("rb") as file:
                found = _KIND.search(file.read(200))
    except (InputError, OSError):
        return {REGION_MEMO_STEM: "region", UPDATE_STEM: "update"}.get(path.stem, "stock")
    return found[1].decode() if found else "stock"


def files_by_folder(folder: Path) -> Iterator[list[Path]]:
    """At any depth and in order, without what is hidden, was replaced or is a published copy."""
    for parent, subfolders, names in os.walk(folder):
        is_published = PUBLISHED in subfolders and editions(Path(parent))
        skipped = (PREVIOUS, PUBLISHED, COPIES) if is_published else (PREVIOUS,)
        subfolders[:] = sorted(s for s in subfolders if s not in skipped and not s.startswith("."))
        yield [Path(parent, name) for name in sorted(names) if not name.startswith(".")]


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
    results: dict[str, Path] = {}
    for path in files:
        if path.suffix.lower() == ".pdf":
            try:
                results.setdefault(open_either(path).model_dump_json(), path)
            except InputError:
                if _is_named_as_a_report(path):
                    results[str(path)] = path
    return list(results.values())


def _is_named_as_a_report(path: Path) -> bool:
    """Such a PDF is kept even if it is damaged, so that its forecast is missed aloud."""
    return stem_in_any_language(path) in (*REPORTS.values(), REGION_MEMO_STEM, UPDATE_STEM)

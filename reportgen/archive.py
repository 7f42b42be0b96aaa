"""Takes the saved result back out of a PDF report."""

import logging
from os import PathLike
from pathlib import Path

from reportgen.files import RESULT_NAME
from runsize.errors import InputError
from runsize.result.result import Result
from runsize.result.storage import load_result, parse_result

MAX_PDF_BYTES = 200_000_000


def open_result(path: str | PathLike[str]) -> Result:
    """The result in a JSON file, or the one attached to a PDF report."""
    return attached_result(path) if Path(path).suffix.lower() == ".pdf" else load_result(path)


def attached_result(path: str | PathLike[str]) -> Result:
    try:
        content = _attachment(Path(path))
    except OSError as error:
        text = f"The PDF cannot be opened ({error.strerror}). Check the name and the folder."
        raise InputError(text, file=str(path)) from None
    return parse_result(content, str(path))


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
            found = pypdf.PdfReader(file).attachments.get(RESULT_NAME)
        except (pypdf.errors.FileNotDecryptedError, pypdf.errors.DependencyError):
            raise refusal("The PDF is locked by a password. Use an unlocked copy.") from None
        except pypdf.errors.LimitReachedError:
            raise refusal("The PDF unpacks to far more than any saved result holds.") from None
        except Exception:  # A damaged file can fail anywhere in the reader, in any way.
            raise refusal("The PDF is damaged or cut short. Use another copy of it.") from None
    if not found:
        raise refusal(
            f"This PDF has no {RESULT_NAME} attached. One that was printed, or saved from Word, "
            "has none: use the PDF that reportgen wrote."
        )
    return found[0]

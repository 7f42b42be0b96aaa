"""How a command ends: 0 done, 2 bad input, and 1 anything else."""

import errno
import os
import sys
from collections.abc import Callable, Sequence
from functools import wraps
from typing import Any

import typer

from reportgen.cli.terminal import logged_warnings_told, tell
from runsize.errors import InputError

BAD_INPUT = 2
FAILED = 1
INTERRUPTED = 130


def guarded(command: Callable[..., None]) -> Callable[..., None]:
    """Turns the failures that are no fault of the program into a message and an exit code."""

    @wraps(command)
    def ending_well(**options: Any) -> None:
        from concurrent.futures import BrokenExecutor

        from reportgen.storage.files import OutputError

        try:
            with logged_warnings_told():
                command(**options)
            sys.stdout.flush()
        except KeyboardInterrupt:
            tell("Stopped. No file was left half written.")
            raise typer.Exit(INTERRUPTED) from None
        except (InputError, OutputError, OSError, MemoryError, BrokenExecutor) as error:
            if _is_about_standard_output(error):
                # Python would otherwise try to flush it again on the way out, and complain.
                os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            if not _is_closed_pipe(error):
                tell_failure(error)
            end_if_any([error])

    return ending_well


def tell_failure(error: Exception, stock: str | None = None) -> None:
    from concurrent.futures import BrokenExecutor

    text = str(error)
    if isinstance(error, MemoryError):
        text = "The computer ran out of memory. Use fewer --draws or --jobs."
    elif isinstance(error, BrokenExecutor):
        text = (
            "One of reportgen's processes was killed, perhaps for lack of memory. Run the command "
            "again, with fewer --jobs if this happens again."
        )
    elif isinstance(error, OSError):
        cure = "Free some space" if error.errno == errno.ENOSPC else "Put that right"
        text = f"{error.filename or 'The output'}: {error.strerror or error}. {cure} and try again."
    tell(f"{stock}: {text}" if stock else text, "Error", "red")


def end_if_any(failures: Sequence[Exception]) -> None:
    """Ends the command with the exit code of failures that have been told."""
    if failures:
        bad_input = all(isinstance(failure, InputError) for failure in failures)
        raise typer.Exit(BAD_INPUT if bad_input else FAILED)


def _is_about_standard_output(error: Exception) -> bool:
    if not isinstance(error, OSError):
        return False
    try:
        sys.stdout.flush()
    except OSError:
        return True
    return False


def _is_closed_pipe(error: Exception) -> bool:
    """As when the output goes to `head`. Windows calls it an invalid argument."""
    on_windows = isinstance(error, OSError) and error.errno == errno.EINVAL and not error.filename
    return isinstance(error, BrokenPipeError) or on_windows

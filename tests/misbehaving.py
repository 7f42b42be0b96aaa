"""Tasks for the app's worker processes, which must be able to import them."""

import os
import tempfile
import time


def identify(progress):
    return os.getpid()


def fail(progress):
    raise KeyError("a slip of the programmer's")


def crash(progress):
    os._exit(1)


def hoard(progress):
    """Tells the name of a temporary file, and then never asks whether to stop."""
    with tempfile.NamedTemporaryFile() as file:
        progress(file.name, 1, 2)
        time.sleep(600)

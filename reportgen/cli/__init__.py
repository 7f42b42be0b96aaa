"""The command line. Each command imports its work late, so that --help answers at once."""

import atexit
import gc
import os

from reportgen.parallel.late_imports import put_off_unused_imports


def main() -> None:
    # The matrices are tiny, so more threads only cost the time that it takes to start them.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Pydantic would search every installed package for plugins, and we want none.
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "__all__")
    # Imports and page layout make millions of objects and little garbage.
    gc.set_threshold(1_000_000)
    # On the way out, Python would spend a tenth of a second looking for garbage.
    atexit.register(gc.freeze)
    put_off_unused_imports()

    from reportgen.cli.program import program
    from reportgen.cli.terminal import tolerate_narrow_encodings

    tolerate_narrow_encodings()
    program(prog_name="reportgen")

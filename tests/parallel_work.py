"""Work for other processes, which must be able to import it."""

import logging
import os
import sys
import time


def meet(folder, item):
    """Ends only once two processes have each begun an item."""
    (folder / str(os.getpid())).touch()
    deadline = time.monotonic() + 60
    while len(list(folder.iterdir())) < 2 and time.monotonic() < deadline:
        time.sleep(0.01)
    return item, os.getpid(), os.environ.get("MKL_NUM_THREADS")


def warn(folder, item):
    meet(folder, item)
    logging.getLogger("reportgen").warning("%s is 100%% odd", item)


def has_imported(module, folder, item):
    meet(folder, item)
    return os.getpid(), module in sys.modules


def die_unless_in(process, folder, item):
    meet(folder, item)
    if os.getpid() != process:
        os._exit(1)

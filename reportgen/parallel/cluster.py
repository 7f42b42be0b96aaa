"""Spreading stocks over a Dask cluster. Its workers need share no disk with this computer."""

import logging
import pickle
import threading
from collections import deque
from collections.abc import Callable, Generator, Iterable
from contextlib import suppress
from typing import Any, TypeVar

from reportgen.storage.files import OutputError
from runsize.errors import InputError
from runsize.version import VERSION

Item = TypeVar("Item")
Outcome = TypeVar("Outcome")

INSTALL = 'pip install ".[cluster]" in the folder of reportgen; see docs/install.md there'
CONNECT_SECONDS = 10
_WATCH_SECONDS = 2
_IN_FLIGHT = 3
"""Items for each worker. Outcomes are taken in order, so a slow one must not leave others idle."""
_one_at_a_time = threading.Lock()


class ClusterError(OutputError):
    """The cluster cannot do the work. The message gives the cure."""


def spread_over(
    address: str,
    work: Callable[[Item], Outcome],
    items: Iterable[Item],
    tell: Callable[[str], None],
) -> Generator[Outcome, None, None]:
    """As `workers.spread` does. The scheduler gives a lost worker's items to the others."""
    with _connected(address) as client:
        waiting: deque[Any] = deque()
        for item in items:
            parcel = pickle.dumps((work, item))
            waiting.append(client.submit(_do, VERSION, parcel, pure=False))
            while len(waiting) > _IN_FLIGHT * _workers(client, address):
                yield _outcome(waiting.popleft(), address, tell)
        while waiting:
            yield _outcome(waiting.popleft(), address, tell)


def _connected(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise ClusterError(f"--scheduler needs Dask. Install it with: {INSTALL}") from None
    # Dask logs the traceback of each failure that we go on to explain.
    logging.getLogger("distributed.client").setLevel(logging.CRITICAL)
    try:
        return Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError):
        raise InputError(
            f"No Dask scheduler answers at '{address}'. Give the address that it printed when it "
            "started, as tcp://HOST:PORT, or leave out --scheduler to work on this computer."
        ) from None


def _workers(client: Any, address: str) -> int:
    try:
        return max(1, len(client.nthreads()))
    except Exception as error:
        raise _failure(address, error) from None


def _outcome(future: Any, address: str, tell: Callable[[str], None]) -> Any:
    from distributed import CancelledError

    try:
        if _is_left_without_workers(future):
            tell(f"The cluster at {address} has no workers. Waiting for one; Ctrl-C stops.")
        return pickle.loads(future.result())
    except (Exception, CancelledError) as error:
        raise _failure(address, error) from None


def _is_left_without_workers(future: Any) -> bool:
    """Waits until the item is done, or until there is nobody to do it."""
    while not future.done():
        if not future.client.nthreads():
            return True
        with suppress(TimeoutError):
            future.exception(timeout=_WATCH_SECONDS)
    return False


def _failure(address: str, error: BaseException) -> ClusterError:
    return ClusterError(
        f"The cluster at {address} failed: {str(error).strip() or type(error).__name__}\n"
        f"Check that it is running, and that its scheduler and workers have reportgen {VERSION} "
        f"({INSTALL}). Then run the command again."
    )


def _do(release: str, parcel: bytes) -> bytes:
    """On a worker. The parcel is opened only once the release is known to be the same."""
    if release != VERSION:
        raise ClusterError(f"A worker has reportgen {VERSION}, whose numbers could differ.")
    # More threads would gain nothing here, and the PDF library is not made for them.
    with _one_at_a_time:
        work, item = pickle.loads(parcel)
        return pickle.dumps(work(item))

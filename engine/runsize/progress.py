"""Telling whoever waits how far the work has come."""

from collections.abc import Callable

Progress = Callable[[str, int, int], None]
"""Is told what is being done, how many steps are done, and how many there are."""


class Steps:
    def __init__(self, progress: Progress | None, total: int) -> None:
        self._progress = progress
        self._total = total
        self._done = 0

    def __call__(self, label: str) -> None:
        """Announces the next step."""
        if self._progress:
            self._progress(label, self._done, self._total)
        self._done += 1

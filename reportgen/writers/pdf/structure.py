"""What both engines say alike of a PDF's structure."""

ATTACHMENT_NOTE = "The saved forecast. “reportgen render” rebuilds the reports from this PDF."


class OutlineLevels:
    """Levels for headings in reading order, which start at 1 and skip none, as PDF/UA asks."""

    def __init__(self) -> None:
        self._open: list[int] = []

    def of(self, level: int) -> int:
        self._open = [*(above for above in self._open if above < level), level]
        return len(self._open)

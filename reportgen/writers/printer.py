"""Turns several documents into files, on two cores if asked. The bytes are the same either way."""

import contextlib
import signal
from collections.abc import Callable, Mapping, Sequence
from multiprocessing import get_context
from typing import Any

from reportgen.document.blocks import Document
from reportgen.writers import to_bytes
from reportgen.writers.pdf import PdfUnavailable, load_weasyprint, pdf_bytes


class Printer:
    """Make it early, so that a second process loads WeasyPrint while the figures are drawn."""

    def __init__(self, result: bytes | None, pdfa: bool, two_cores: bool) -> None:
        self._result = result
        self._pdfa = pdfa
        self._second = _SecondProcess() if two_cores else None
        self.failure: PdfUnavailable | None = None
        """Why the PDFs are missing from the files, if they are."""

    def files(
        self, documents: Mapping[str, Document], formats: Sequence[str], step: Callable[[str], None]
    ) -> dict[str, bytes]:
        """Each document in each format, by file name. `step` is told of each before it starts."""
        orders = [(stem, format) for stem in documents for format in formats]
        longest = max(documents, key=lambda stem: len(documents[stem].blocks)), "pdf"
        if self._second:
            self._second.order(documents[longest[0]], self._result, self._pdfa)
        made = {}
        for order in sorted(orders, key=longest.__eq__):
            stem, format = order
            step(f"Writing {stem}.{format}")
            content = self._second.collect() if self._second and order == longest else None
            try:
                made[order] = content or to_bytes(
                    documents[stem], format, result=self._result, pdfa=self._pdfa
                )
            except PdfUnavailable as error:
                self.failure = error
        return {".".join(order): made[order] for order in orders if order in made}

    def close(self) -> None:
        if self._second:
            self._second.close()


class _SecondProcess:
    """Prints one PDF."""

    def __init__(self) -> None:
        context = get_context("spawn")
        self._line, far_end = context.Pipe()
        self._process = context.Process(target=_serve, args=(far_end,), daemon=True)
        self._process.start()
        far_end.close()

    def order(self, document: Document, result: bytes | None, pdfa: bool) -> None:
        with contextlib.suppress(OSError):
            self._line.send((document, result, pdfa))

    def collect(self) -> bytes | None:
        """None if anything went wrong. Printing it in the first process then shows what."""
        try:
            return self._line.recv_bytes()
        except (OSError, EOFError):
            return None

    def close(self) -> None:
        self._process.terminate()
        self._process.join()
        self._line.close()


def _serve(line: Any) -> None:
    # Ctrl-C is for the first process, which then closes this one.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    with contextlib.suppress(Exception), line:
        load_weasyprint()
        line.send_bytes(pdf_bytes(*line.recv()))

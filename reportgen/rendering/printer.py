"""Turns several documents into files, on two cores if asked. The bytes are the same either way."""

from collections.abc import Callable, Collection, Mapping, Sequence
from contextlib import ExitStack, suppress
from functools import partial
from importlib import import_module
from typing import Any

from reportgen.document import fonts
from reportgen.document.blocks import Document
from reportgen.parallel.process import WorkerLost
from reportgen.parallel.work_queue import WorkQueue
from reportgen.writers import to_bytes, warn_of_shortfalls
from reportgen.writers.pdf import PdfUnavailable, load_weasyprint


class Printer(ExitStack):
    """Make it early, so that a second process loads the PDF engine while the figures are drawn."""

    def __init__(
        self, result: bytes | None, pdfa: bool, two_cores: bool, pdf_engine: str | None = None
    ) -> None:
        super().__init__()
        self._engine = pdf_engine
        self._write = partial(_written, result=result, pdfa=pdfa, pdf_engine=pdf_engine)
        self._second = self.enter_context(WorkQueue(others=1)) if two_cores else None
        if self._second is not None:
            self._second.prepare(partial(_get_ready, pdf_engine))
        self.failure: PdfUnavailable | None = None
        """Why the PDFs are missing from the files, if they are."""

    def files(
        self,
        documents: Mapping[str, Document],
        formats: Sequence[str],
        step: Callable[[str], None],
        bare: Collection[str] = (),
    ) -> dict[str, bytes]:
        """Each document in each format, by file name. `step` is told of each before it starts.

        The documents named in `bare` do not carry the result.
        """

        def work(stem: str, format: str) -> Callable[[], bytes | PdfUnavailable]:
            without = {"result": None} if stem in bare else {}
            return partial(self._write, documents[stem], format, **without)

        warn_of_shortfalls(documents.values(), formats, self._engine)
        wanted = [(stem, format) for stem in documents for format in formats]
        longest_first = sorted(documents, key=lambda stem: -len(documents[stem].blocks))
        shared = []
        if self._second is not None:
            shared = [(stem, "pdf") for stem in longest_first]
            for file in shared:
                self._second.add(work(*file))
        made = {}
        for file in (*(file for file in wanted if file not in shared), *shared):
            step(f"Writing {'.'.join(file)}")
            content = (self._collected() if file in shared else None) or work(*file)()
            if isinstance(content, PdfUnavailable):
                self.failure = content
            else:
                made[file] = content
        return {".".join(file): made[file] for file in wanted if file in made}

    def _collected(self) -> Any:
        """The next PDF is left to the process that loaded its engine. This one does later ones."""
        with suppress(WorkerLost):
            return None if self._second is None else self._second.next_outcome(leaving_oldest=True)
        return None


def _written(document: Document, format: str, **options: Any) -> bytes | PdfUnavailable:
    try:
        return to_bytes(document, format, warn=False, **options)
    except PdfUnavailable as error:
        return error


def _get_ready(engine: str | None) -> None:
    """Loads what the first PDF would otherwise wait for."""
    if engine == "typst" or not load_weasyprint():
        import_module("reportgen.writers.pdf.typeset")
        import_module("pypdf")
    fonts.TEXT.has("a")

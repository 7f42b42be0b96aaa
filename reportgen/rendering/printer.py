"""Turns several documents into files, on two cores if asked. The bytes are the same either way."""

from collections.abc import Callable, Collection, Mapping, Sequence
from contextlib import ExitStack, suppress
from functools import partial
from importlib import import_module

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
        self._write = partial(to_bytes, result=result, pdfa=pdfa, pdf_engine=pdf_engine, warn=False)
        self._second = self.enter_context(WorkQueue(others=1)) if two_cores else None
        if self._second is not None:
            self._second.prepare(partial(_load_pdf_library, pdf_engine))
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

        def write(stem: str, format: str) -> Callable[[], bytes]:
            without = {"result": None} if stem in bare else {}
            return partial(self._write, documents[stem], format, **without)

        warn_of_shortfalls(documents.values(), formats, self._engine)
        wanted = [(stem, format) for stem in documents for format in formats]
        longest = max(documents, key=lambda stem: len(documents[stem].blocks)), "pdf"
        if self._second is not None:
            self._second.add(write(*longest))
        made = {}
        for file in sorted(wanted, key=longest.__eq__):
            stem, format = file
            step(f"Writing {stem}.{format}")
            try:
                content = self._collected() if file == longest else None
                made[file] = content or write(stem, format)()
            except PdfUnavailable as error:
                self.failure = error
        return {".".join(file): made[file] for file in wanted if file in made}

    def _collected(self) -> bytes | None:
        with suppress(WorkerLost):
            return None if self._second is None else self._second.next_outcome(helping=False)
        return None


def _load_pdf_library(engine: str | None) -> None:
    if engine == "typst" or not load_weasyprint():
        import_module("reportgen.writers.pdf.typeset")

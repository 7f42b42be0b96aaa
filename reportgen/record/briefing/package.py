"""A briefing's folder: a folder for each stock, then the briefing and its workbook.

Each stock is saved as soon as it is done, so a run that is stopped can be taken up again.
"""

import re
from collections.abc import Generator, Iterator, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from reportgen.config import Output
from reportgen.config.portable import without_paths
from reportgen.config.presentation import laid_over
from reportgen.config.region import group_settings
from reportgen.document.blocks import Block
from reportgen.facts.briefing.overview import Briefing, common_look
from reportgen.facts.live import without_live_paragraphs
from reportgen.parallel.workers import Spread
from reportgen.record.briefing.entries import Entry, Refusal, with_their_neighbours
from reportgen.record.briefing.ledger import BRIEFING_LEDGER, Ledger, reports_digest
from reportgen.record.briefing.manifest import FOLDER_NAME, MANIFEST_NAME, Manifest, Member
from reportgen.record.briefing.sources import Sources
from reportgen.record.briefing.stock_folder import StockFolder
from reportgen.record.briefing.stock_task import StockOutput, StockTask, do_task
from reportgen.rendering.briefing.files import files_in_languages
from reportgen.storage.archive import is_region, open_result
from reportgen.storage.digests import digest
from reportgen.storage.files import BRIEFING_STEM, RESULT_NAME, OutputError, write_files
from reportgen.storage.folders import Folders, folder_name, require_folder
from reportgen.storage.published import refuse_if_published
from reportgen.writers.pdf import PdfUnavailable
from runsize.assembly.region.joining import region_result
from runsize.assembly.region.members import Modelled, refuse_namesakes
from runsize.errors import InputError
from runsize.result.identity import labels
from runsize.result.region import RegionResult
from runsize.result.result import Result
from runsize.result.storage import result_bytes
from runsize.schema.presentation import Presentation
from runsize.schema.region import OutsideForecast, path_of

_BESIDE_A_STOCKS = "result-of-region.json"


@dataclass(frozen=True)
class Finished:
    briefing: Briefing
    files: tuple[str, ...]
    is_reused: bool


class Package:
    def __init__(self, sources: Sources, jobs: int = 1) -> None:
        """With `jobs` above 1, the briefing's PDF is printed in a second process."""
        self._jobs = jobs
        self._config, self._earlier = sources.config, sources.earlier
        entries = with_their_neighbours(sources.entries)
        self.folder = _package_folder(self._config.shared.output.output, entries)
        refuse_if_published(self.folder)
        names = labels([entry.identity for entry in entries])
        self._outside = sources.outside
        refuse_namesakes([*names, *(one.stock for one in self._outside)])
        folders = _stock_folders(entries, self.folder)
        self.stock_folders = [
            StockFolder(*each) for each in zip(entries, names, folders, strict=True)
        ]
        self.refusals = list(sources.refusals)
        self.shortfall: OutputError | None = None
        """Why there are no PDFs, if there are none."""
        self._done: list[tuple[StockFolder, Result]] = []
        self._pages: dict[str, Mapping[str, tuple[Block, ...]]] = {}
        self._common: Presentation | None = None

    def do_stocks(self, spread: Spread) -> Generator[StockFolder | Refusal, None, None]:
        """Yields each stock in order, once it is saved or has failed."""
        with closing(spread(do_task, self._tasks())) as outcomes:
            for stock_folder, outcome in zip(self.stock_folders, outcomes, strict=True):
                if isinstance(outcome, Refusal):
                    self.refusals.append(outcome)
                    yield outcome
                else:
                    self._keep(stock_folder, outcome)
                    yield stock_folder

    def finish(self) -> Finished | None:
        """Writes the briefing of the stocks that were done, if there are any."""
        if not self._done:
            return None
        manifest = self._manifest()
        region = region_result(
            [*self._modelled(), *manifest.outside],
            manifest.groups,
            manifest.failures,
            title=manifest.title,
            date=manifest.date,
            presentation=self._look(),
        )
        briefing = Briefing.of(region)
        stocks = (
            part
            for stock_folder, _ in self._done
            for part in (stock_folder.label, stock_folder.ledger.result)
        )
        wanted = reports_digest(digest(manifest.to_bytes(), *stocks), manifest.output)
        ledger = Ledger.read(self.folder / BRIEFING_LEDGER)
        if ledger.vouches_for(wanted, self.folder):
            return Finished(briefing, ledger.files, is_reused=True)
        files = self._files(region, manifest.output) | {MANIFEST_NAME: manifest.to_bytes()}
        if region.groups:
            files[self._result_name()] = result_bytes(region)
        write_files(self.folder, files)
        ledger = Ledger(reports="" if self.shortfall else wanted, files=tuple(files))
        ledger.write(self.folder / BRIEFING_LEDGER)
        return Finished(briefing, ledger.files, is_reused=False)

    def _modelled(self) -> list[Modelled]:
        return [
            Modelled(folder.label, path_of(folder.entry.recipe.group), result)
            for folder, result in self._done
        ]

    def _result_name(self) -> str:
        """In a folder that is also one stock's, that stock's result keeps its name."""
        path = self.folder / RESULT_NAME
        is_taken = path.is_file() and not is_region(path) and _opens(path)
        return _BESIDE_A_STOCKS if is_taken else RESULT_NAME

    def _tasks(self) -> Iterator[StockTask | Refusal]:
        paragraphs = self._look().paragraphs
        output = self._config.shared.output.laid_over(self._earlier.output)
        for stock_folder in self.stock_folders:
            try:
                yield replace(stock_folder.task(paragraphs), languages=output.languages)
            except InputError as error:
                yield Refusal(stock_folder.label, error, stock_folder.entry.recipe.group)

    def _keep(self, stock_folder: StockFolder, made: StockOutput) -> None:
        stock_folder.put(made)
        if not (mark := self.folder / BRIEFING_LEDGER).exists():
            # From now on, a search for sources knows these results to be ours.
            Ledger().write(mark)
        self._done.append((stock_folder, made.abridged))
        self._pages[stock_folder.label] = made.pages
        self._common = common_look(self._common or made.look, made.look)
        self.shortfall = self.shortfall or made.shortfall

    def _look(self) -> Presentation:
        base = self._earlier.presentation or self._common or Presentation()
        look = laid_over(base, self._config.shared.presentation)
        # Without a total, the live numbers of the shared paragraphs are each stock's own.
        has_groups = any(folder.entry.recipe.group for folder in self.stock_folders)
        return look if has_groups else without_live_paragraphs(look)

    def _manifest(self) -> Manifest:
        shared, earlier = self._config.shared, self._earlier
        members = (
            Member(
                folder=stock_folder.path.name,
                group=stock_folder.entry.recipe.group,
                output=without_paths(stock_folder.entry.recipe).output,
            )
            for stock_folder, _ in self._done
        )
        failures = tuple(refusal.failure for refusal in self.refusals)
        stocks: list[Modelled | OutsideForecast] = [*self._modelled(), *self._outside]
        return Manifest(
            title=self._config.project.title or earlier.title,
            date=shared.date or earlier.date,
            output=shared.output.laid_over(earlier.output),
            members=tuple(members),
            outside=self._outside,
            groups=group_settings(self._config.groups, shared, stocks, failures, earlier.groups),
            failures=failures,
            presentation=self._look(),
        )

    def _files(self, region: RegionResult, output: Output) -> dict[str, bytes]:
        write = partial(
            files_in_languages,
            region,
            self._pages,
            output.languages,
            figures=output.figures,
            jobs=self._jobs,
        )
        try:
            return write(output.formats, pdfa=output.pdfa, pdf_engine=output.pdf_engine)
        except PdfUnavailable as error:
            self.shortfall = error
        return write([name for name in output.formats if name != "pdf"])


def _opens(path: Path) -> bool:
    try:
        return bool(open_result(path))
    except InputError:
        return False


def _package_folder(typed: Path | None, entries: Sequence[Entry]) -> Path:
    year = max((entry.identity.year for entry in entries), default=0)
    return require_folder(Folders().choose(typed, BRIEFING_STEM, year, alone=True))


def _stock_folders(entries: Sequence[Entry], package: Path) -> list[Path]:
    """A result that already has a folder in the package keeps it, and no other stock gets that."""
    homes: dict[int, str] = {}
    for index, entry in enumerate(entries):
        if isinstance(entry.source, Path):
            home = entry.source.absolute().parent.resolve()
            is_within = home.parent == package.resolve() and re.match(FOLDER_NAME, home.name)
            if is_within and home.name not in homes.values():
                homes[index] = home.name
    folders = Folders()
    kept = {index: folders.take(package / name) for index, name in homes.items()}
    return [
        kept.get(index) or folders.take(package / folder_name(stock.name, stock.year))
        for index, stock in enumerate(entry.identity for entry in entries)
    ]

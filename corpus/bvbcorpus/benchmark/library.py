"""Libraries of many sheets, and the two things that an operator waits for in one: filing, and opening the desk."""

import datetime as dt
import hashlib
import sys
from pathlib import Path

from bvbcorpus.benchmark.timing import Command
from bvbcorpus.processes import installed
from bvbcorpus.specimens import write_specimen
from bvbschemas import Sheet
from bvbschemas.sheet import Finding

ORIGINALS = 12  # specimens that are really read; the others are these under another symbol and date
SHEETS_PER_SYMBOL = 10
IN_DOUBT = Finding(code="ambiguous", field="min_volume", message="One sheet in twenty awaits review.")

# Each run takes out the sheet that the last one filed, so that it is read and filed anew.
FILING = """
import glob, os, sys
program, sheet, library, digest = sys.argv[1:]
for filed in glob.glob(f"{glob.escape(library)}/*_{digest}.json"):
    os.remove(filed)
os.execv(program, [program, sheet, "--into", library])
"""
# From the command to the first doubt with the picture of its page.
OPENING = """
import http.client, re, subprocess, sys
with subprocess.Popen([*sys.argv[1:], "--serve"], stderr=subprocess.PIPE, text=True) as desk:
    try:
        host, path = re.search("http://(.+?)(/.+/)", desk.stderr.readline()).groups()
        browser = http.client.HTTPConnection(host)
        browser.request("GET", path)
        browser.request("GET", re.search('<img src="(.+?)"', browser.getresponse().read().decode())[1])
        assert browser.getresponse().status == 200
    finally:
        desk.kill()
"""


def filing(folder: Path, count: int) -> tuple[Command, Command]:
    new = write_specimen(folder, ORIGINALS, "native")
    arguments = (sys.executable, "-c", FILING, installed("bvbextract"), new)
    digest = hashlib.sha256(new.read_bytes()).hexdigest()[:8]
    ours, baseline = (
        Command(name, (*arguments, library / "sheets", digest), good_exits=(0, 3))
        for name, library in _large_and_small(folder, count)
    )
    return ours, baseline


def opening(folder: Path, count: int) -> tuple[Command, Command]:
    arguments = (sys.executable, "-c", OPENING, installed("bvbextract"))
    ours, baseline = (
        Command(name, (*arguments, library / "inbox", "--into", library / "sheets"))
        for name, library in _large_and_small(folder, count)
    )
    return ours, baseline


def _large_and_small(folder: Path, count: int) -> list[tuple[str, Path]]:
    from bvbextract import extract

    paths = [write_specimen(folder, seed, "native") for seed in range(min(count, ORIGINALS))]
    originals = [(extract(path), path.read_bytes()) for path in paths]
    sizes = {"large": count, "small": max(1, count // 10)}
    for name, size in sizes.items():
        _write_library(folder / name, size, originals)
    return [(f"the same with {size:,}", folder / name) for name, size in sizes.items()]


def _write_library(folder: Path, count: int, originals: list[tuple[Sheet, bytes]]) -> None:
    """An inbox of PDFs, and the library that holds their sheets."""
    for name in ("inbox", "sheets"):
        (folder / name).mkdir(parents=True)
    for number in range(count):
        subject, month = divmod(number, SHEETS_PER_SYMBOL)
        sheet, pdf = originals[subject % len(originals)]
        pdf += f"% copy {number}\n".encode()
        source = {"name": f"{number}.pdf", "sha256": hashlib.sha256(pdf).hexdigest()}
        scopes = ({"symbols": (f"S{subject}N{rank}",), "product": None} for rank in range(len(sheet.obligations)))
        copy = sheet.changed(
            source=sheet.source.model_copy(update=source),
            effective_from=dt.date(2025, month + 1, 1),
            obligations=[each.model_copy(update=next(scopes)) for each in sheet.obligations],
            findings=(*sheet.findings, *[IN_DOUBT] * (number % 20 == 0)),
        )
        (folder / "inbox" / source["name"]).write_bytes(pdf)
        (folder / "sheets" / f"{number}.json").write_text(copy.model_dump_json(indent=2), "utf-8")

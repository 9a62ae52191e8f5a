import csv
import json
import sys

import pytest
import simplefix

from bvbcorpus.benchmark.logs import write_csv, write_fix, write_sheet
from bvbcorpus.benchmark.timing import Command, measure
from bvbschemas import InputError

EVENTS = 40_000


def rows_of(path):
    return list(csv.DictReader(path.read_text().splitlines()))


def test_the_log_has_the_promised_shape(tmp_path):
    write_csv(log := tmp_path / "orders.csv", EVENTS)
    rows = rows_of(log)
    times = [row["time"] for row in rows]
    assert (len(rows), len({row["symbol"] for row in rows}), len({time[:10] for time in times})) == (EVENTS, 20, 20)
    assert times == sorted(times)
    assert 50 < log.stat().st_size / EVENTS < 54


def test_one_symbol_can_have_nearly_all_events(tmp_path):
    write_csv(log := tmp_path / "orders.csv", EVENTS, skewed=True)
    assert sum(row["symbol"] == "SPA" for row in rows_of(log)) > 0.97 * EVENTS


def test_fix_lengths_and_checksums_are_those_that_simplefix_computes(tmp_path):
    write_fix(log := tmp_path / "drop-copy.log", 8000)
    lines = log.read_bytes().splitlines()
    parser = simplefix.FixParser()
    for line in lines[::37]:
        parser.append_buffer(line)
        assert parser.get_message().encode() == line
    assert len(lines) == 8000


def test_sorted_shuffled_and_fix_logs_are_judged_alike(tmp_path, run):
    write_sheet(sheet := tmp_path / "sheet.json")
    write_csv(tmp_path / "sorted.csv", EVENTS)
    write_csv(tmp_path / "shuffled.csv", EVENTS, shuffled=True)
    write_fix(tmp_path / "fix.log", EVENTS)

    def presence(log):
        report = json.loads(run("bvbcheck", tmp_path / log, "--sheet", sheet, "--format", "json").stdout)
        return [session["present_ns"] / session["obligated_ns"] for session in report["sessions"]]

    shares = presence("sorted.csv")
    assert rows_of(tmp_path / "shuffled.csv") != rows_of(tmp_path / "sorted.csv")
    assert presence("shuffled.csv") == presence("fix.log") == shares
    assert len(shares) == 400
    assert 0.9 < sum(shares) / 400 < 0.98  # 4% of quotes are too wide and 2% too small


def test_peak_memory_is_measured():
    assert measure(Command("hog", (sys.executable, "-c", "b'x' * 300_000_000"))).peak_bytes > 300_000_000


def test_a_failed_run_is_not_timed():
    with pytest.raises(InputError, match=r"baseline: ended with 1 \(no engine\)"):
        measure(Command("baseline", (sys.executable, "-c", "raise SystemExit('no engine')")))


def test_the_command_prints_a_row_and_cleans_up(tmp_path, run):
    arguments = ("benchmark", "--only", "query", "--scale", "0.002")
    done = run(sys.executable, "-m", "bvbcorpus", *arguments, env={"TMPDIR": str(tmp_path)})
    assert done.returncode == 0, done.stderr
    assert done.stdout.splitlines()[2].startswith("| `bvbcheck`, 10,000 CSV events |")
    assert not list(tmp_path.iterdir())

import errno
import os
import sys

import pytest

from bvbschemas import InputError
from bvbschemas.files import files_in, write_atomically
from bvbschemas.text import printable


def test_a_failed_write_leaves_the_old_file_and_no_draft(tmp_path, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    target = tmp_path / "report.html"
    target.write_text("old")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(InputError, match="No space left"):
        write_atomically(target, b"new")
    assert (list(tmp_path.iterdir()), target.read_text()) == ([target], "old")


def test_a_folder_is_listed_in_natural_order_without_litter(tmp_path):
    for name in ("day10.csv", "day2.csv", ".DS_Store", "~$day2.xlsx", "day3.csv.part"):
        (tmp_path / name).touch()
    assert [path.name for path in files_in(tmp_path)] == ["day2.csv", "day10.csv"]


def test_users_text_cannot_steer_a_terminal():
    assert printable("A\x1b[2J\nB") == "A\ufffd[2J B"


def test_a_crash_never_looks_like_a_verdict(run):
    result = run(sys.executable, "-c", "from bvbschemas.command import guarded; guarded('tool', lambda: 1 / 0)")
    assert result.returncode == 70
    assert result.stderr.startswith("tool: a bug of ours") and result.stderr.count("\n") == 1

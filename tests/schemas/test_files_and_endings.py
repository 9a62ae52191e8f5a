import errno
import os
import sys

import pytest

from bvbschemas import InputError
from bvbschemas.command import emit_json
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


def test_a_subfolder_that_cannot_be_read_is_an_error(tmp_path, monkeypatch):
    def scandir(folder, listed=os.scandir):
        if folder.name == "june":
            raise PermissionError(errno.EACCES, "Permission denied", str(folder))
        return listed(folder)

    (tmp_path / "june").mkdir()
    monkeypatch.setattr(os, "scandir", scandir)
    with pytest.raises(InputError, match=r"june: cannot be read \(Permission denied"):
        files_in(tmp_path)


def test_links_are_followed_once_and_a_broken_one_is_an_error(tmp_path):
    (library := tmp_path / "library").mkdir()
    (share := tmp_path / "share").mkdir()
    (share / "new.json").touch()
    (library / "linked").symlink_to(share)
    (share / "back").symlink_to(library)
    assert files_in(library) == [library / "linked/new.json"]
    (library / "unmounted").symlink_to(tmp_path / "gone")
    with pytest.raises(InputError, match="unmounted: no such file"):
        files_in(library)


def test_json_is_printed_in_ascii(capsysbinary):
    emit_json('{"firm": "Țiriac 𝔸"}')
    assert capsysbinary.readouterr().out == rb'{"firm": "\u021airiac \ud835\udd38"}' + b"\n"


@pytest.mark.skipif(not os.access("/dev/full", os.W_OK), reason="needs a device that is always full")
@pytest.mark.parametrize(
    "line",
    ["--no-such-flag 2>/dev/full", "--help >/dev/full", "--version >/dev/full 2>&1", "--version >&-", "x.csv 2>&-"],
)
def test_a_stream_that_cannot_be_written_never_looks_like_a_breach(run, line):
    assert run("sh", "-c", f"bvbcheck {line}").returncode == 2

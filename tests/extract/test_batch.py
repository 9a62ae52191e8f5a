import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from builders import sheet
from bvbextract import pipeline
from bvbextract.batch import Document, Failure, read_all
from bvbextract.limits import MOST_BYTES
from bvbschemas import InputError
from running import eventually


def reader(data, name, password, threads, symbols):
    if data == b"die":
        os.kill(os.getpid(), signal.SIGKILL)
    if data == b"crash":
        raise KeyError("oops")
    if data == b"bad":
        raise InputError(name, "no sheet", "Give one")
    return [sheet(name=data.decode(), notices=[str(os.getpid()), str(threads)])]


@pytest.fixture
def read(monkeypatch):
    monkeypatch.setattr(pipeline, "sheets_in", reader)
    monkeypatch.setattr(pipeline, "warm_up", lambda: None)
    return lambda *texts, jobs=2: list(read_all([Document(Path(t), t.encode()) for t in texts], None, jobs))


def outline(results):
    return [result.code if isinstance(result, Failure) else result[0].source.name for result in results]


@pytest.mark.parametrize("jobs", [1, 2, 8])
def test_results_keep_their_order_and_failures_stop_nothing(read, jobs):
    assert outline(read("a", "bad", "b", "crash", "c", jobs=jobs)) == ["a", 2, "b", 70, "c"]


def test_only_the_file_that_kills_its_worker_is_lost(read):
    results = read("a", "b", "die", "c", "die", "d")
    assert outline(results) == ["a", "b", 70, "c", 70, "d"]
    assert results[2].message.startswith("die: the process reading it died")


def test_one_file_is_read_here_with_every_core_and_several_in_workers(read):
    assert read("a", jobs=4)[0][0].notices == (str(os.getpid()), "4")
    assert all(result[0].notices[0] != str(os.getpid()) for result in read("a", "b"))


def test_no_more_is_read_than_shows_that_a_file_is_too_large(tmp_path):
    with (tmp_path / "huge.pdf").open("wb") as file:
        file.truncate(4 * MOST_BYTES)
    assert len(Document.at(tmp_path / "huge.pdf").read()) == MOST_BYTES + 1


STUCK = """
import pathlib, subprocess, os
from bvbextract import cli, pipeline

def sheets_in(data, name, password, threads, symbols):
    child = subprocess.Popen(["sleep", "600"])
    pathlib.Path(f"{os.getpid()}.pid").touch()
    pathlib.Path(f"{child.pid}.pid").touch()
    child.wait()

pipeline.sheets_in, pipeline.warm_up = sheets_in, lambda: None
cli.main()
"""


def alive(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().split()[2] != "Z"
    except OSError:
        return False


@pytest.mark.parametrize(("ending", "status"), [(signal.SIGINT, 130), (signal.SIGTERM, 130), (signal.SIGKILL, -9)])
def test_workers_and_their_children_end_with_the_command(tmp_path, ending, status):
    for name in "abc":
        (tmp_path / name).write_text(name)
    command = [sys.executable, "-c", STUCK, "a", "b", "c", "--jobs", "2"]
    with subprocess.Popen(command, cwd=tmp_path, stderr=subprocess.PIPE, text=True) as process:
        eventually(lambda: len(list(tmp_path.glob("*.pid"))) == 4)
        process.send_signal(ending)
        assert "Traceback" not in process.communicate(timeout=60)[1]
    assert process.returncode == status
    eventually(lambda: not any(alive(file.stem) for file in tmp_path.glob("*.pid")))

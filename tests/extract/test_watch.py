import signal
from pathlib import Path

import pytest

from bvbextract.library.inbox import Inbox
from running import eventually, watching
from text_sheets import stored, text_sheet, value, write_json, write_text

FILE = Path("a.pdf")


def test_a_file_is_handed_over_once_it_lies_still_and_again_only_if_it_changes():
    inbox = Inbox()
    sizes = [1, 2, 3, 3, 3, 3, 3, 4, 4, 4]
    assert [second for second, size in enumerate(sizes) if inbox.ready({FILE: size}, second)] == [4, 9]


def test_a_file_that_vanishes_is_forgotten():
    inbox = Inbox()
    assert [inbox.ready(stamps, now) for now, stamps in ((0, {FILE: 1}), (5, {FILE: None}), (9, {}))] == [[], [], []]
    assert not inbox.settling


def test_old_bad_and_slowly_copied_files(tmp_path):
    sheets = tmp_path / "sheets"
    write_json(tmp_path / "inbox/there.json", symbols=["AAA"])
    (tmp_path / "inbox/late.pdf").write_bytes(b"%PDF-1.7\n1 0 obj")
    with watching(tmp_path) as (process, said):
        eventually(lambda: "1 new, 0 unchanged, 0 to review, 1 refused" in said())
        write_text(tmp_path / "inbox/late.pdf", symbol="BBB", volume="700")
        half = write_text(tmp_path / "inbox/deeper/slow.txt", symbol="CCC")
        eventually(lambda: "(slow.txt)" in said() and "(late.pdf)" in said())
        half.write_text(text_sheet(symbol="CCC", note="1.000"))
        eventually(lambda: "1 to review" in said())
        assert process.poll() is None
    assert [(value(each), each["status"]) for each in stored(sheets)] == [
        ("100", "ok"),
        ("700", "ok"),
        ("500", "needs_review"),
    ]


@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGTERM])
def test_it_stops_cleanly(tmp_path, ending):
    write_json(tmp_path / "inbox/a.json")
    with watching(tmp_path) as (process, said):
        eventually(lambda: "1 new" in said())
        process.send_signal(ending)
        assert process.wait(60) == 0
        assert said().endswith("0 refused\nStopped watching.\n")

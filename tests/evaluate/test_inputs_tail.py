"""A log that is read as it grows ends as the same events as one that is read at the end."""

import csv
import gzip
import json
import random as randomness

import pytest

from bvbcheck.inputs.style import Style
from bvbcheck.inputs.tail import Tail
from log_files import HEADER, states, states_in, utc, write
from order_lives import as_csv, as_fix, life


def row(minute):
    return f"2025-06-03 10:{minute:02},ABC,{minute},buy,10,100\n"


def written(form, random):
    header, lines = (as_fix if form.startswith("fix") else as_csv)(random, life(random, 40))
    text = header + "".join(lines)
    if form == "json":
        first, *rest = csv.DictReader(text.splitlines())
        text = "".join(json.dumps(item) + "\n" for item in [first, *({k: v for k, v in r.items() if v} for r in rest)])
    if form == "fix in one line":
        text = text.replace("\n", "")
    return text.replace("\n", "\r\n").encode("utf-16") if form == "utf-16" else text.encode()


@pytest.mark.parametrize("form", ["csv", "utf-16", "json", "fix", "fix in one line"])
def test_random_pieces_add_up_to_the_whole(form, tmp_path):
    random, path = randomness.Random(form), tmp_path / "today.log"
    content = written(form, random)
    with Tail([path], Style()) as tail:
        assert tail.read() == {}
        for stop in [0, 1, 7, *sorted(random.sample(range(8, len(content)), 25)), len(content)]:
            path.write_bytes(content[:stop])
            tail.read()
        assert len(tail.log.legend.files.items) == 1
        assert states_in(tail.log) == states(path)


def test_only_new_rows_are_told_and_they_keep_their_lines(tmp_path):
    path = write(tmp_path, f"{HEADER}\n{row(1)}{row(2)[:20]}")
    with Tail([tmp_path], Style()) as tail:
        assert tail.read() == {"ABC": utc("2025-06-03 07:01")}
        assert tail.read() == {}
        write(tmp_path, f"{HEADER}\n{row(1)}{row(2)}{row(3)}")
        assert tail.read() == {"ABC": utc("2025-06-03 07:02")}
        assert [tail.log.place(origin) for origin in next(tail.log.batches("ABC")).origin] == [
            (path, n) for n in (2, 3, 4)
        ]


@pytest.mark.parametrize("watched", ["log.csv", "."])
def test_rotation_truncation_and_rewriting_lose_no_row(watched, tmp_path):
    path = write(tmp_path, f"{HEADER}\n{row(1)}")
    with Tail([tmp_path / watched], Style()) as tail:
        tail.read()
        write(tmp_path, f"{HEADER}\n{row(1)}{row(2)}").rename(tmp_path / "log.csv.1")
        for content in (f"{HEADER}\n{row(3)}", "", f"{HEADER}\n{row(4)}", f"{HEADER}\n{row(5)}{row(4)}"):
            write(tmp_path, content)
            tail.read()
        packed = gzip.compress(f"{HEADER}\n{row(5)}{row(6)}".encode())
        for content in (packed[:-9], packed):
            path.write_bytes(content)
            tail.read()
        assert [state.order for state in states_in(tail.log)] == list("123456")

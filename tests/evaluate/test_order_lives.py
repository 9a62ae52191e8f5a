"""One random life of orders gives the slow replay's answer, however it is written and however it is cut up."""

import random as randomness
from collections import Counter
from decimal import Decimal

import pytest

import order_replay
from builders import sheet
from bvbcheck import check, store
from bvbcheck.inputs.formats import stream
from order_lives import DAYS, ISINS, as_csv, as_fix, as_rts24, life
from replay import at


def exports(random, folder, header, lines):
    """One file, or several that overlap: the whole, and stretches of it."""
    spans = [(0, len(lines))]
    spans += [sorted(random.choices(range(len(lines) + 1), k=2)) for _ in range(random.choice([0, 1, 3]))]
    if header:  # a stretch of FIX may lack its requests, so it must not be read first
        random.shuffle(spans)
    folder.mkdir()
    for number, (start, stop) in enumerate(span for span in spans if span[0] < span[1]):
        (folder / f"{number}.log").write_text(header + "".join(lines[start:stop]))
    return folder


@pytest.mark.parametrize("seed", [*range(20), 56, 88])
def test_every_format_agrees_with_the_replay(seed, tmp_path, monkeypatch):
    random = randomness.Random(seed)
    events = life(random, random.choice([30, 150]))
    if seed % 2:
        monkeypatch.setattr(store, "STRIDE", 2)
        monkeypatch.setattr(store, "BATCH_ROWS", 8)
        monkeypatch.setattr(stream, "BLOCK_BYTES", 4000)
    (instruments := tmp_path / "isins.csv").write_text(
        "symbol,isin\n" + "".join(f"{s},{i}\n" for s, i in ISINS.items())
    )
    expected = [
        order_replay.session(
            [event for event in events if event["symbol"] == symbol],
            "HOUSE",
            at(day, 10),
            at(day, 11),
            100,
            Decimal("0.1"),
        )
        for day in DAYS
        for symbol in ISINS
    ]
    options = {"account": "HOUSE", "session": "10:00-11:00", "first_day": DAYS[0], "last_day": DAYS[-1]}
    for write in (as_csv, as_rts24, as_fix):
        logs = exports(random, tmp_path / write.__name__, *write(random, events))
        report = check(sheet(symbols=list(ISINS), max_spread="0.1 price"), logs, instruments=instruments, **options)
        found = [+Counter(present=session.present_ns, **session.lost_ns.by_cause) for session in report.sessions]
        assert found == expected, write.__name__

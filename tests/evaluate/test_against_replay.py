"""The evaluator against the slow replay, on random logs cut into random batches."""

import datetime as dt
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from itertools import groupby

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import replay
from builders import obligation, sheet
from bvbcheck import clock
from bvbcheck.events import BUY, PRICE_SCALE, SELL, UNSAID, Event, Events, Validity
from bvbcheck.facts import Facts, Halt, Holding, Instrument
from bvbcheck.legend import Legend
from bvbcheck.options import Options
from bvbcheck.rules import columns
from bvbcheck.rules.intervals import range_maximum
from bvbcheck.rules.judge import judge
from bvbcheck.rules.owed.library import Library
from bvbcheck.rules.quoted import book

# A month's end, and a weekend on which summer time begins.
DAYS = [dt.date(2025, 3, 27), dt.date(2025, 3, 28), dt.date(2025, 3, 31), dt.date(2025, 4, 1)]
LIVES = {"NEAR": (DAYS[0], DAYS[1]), "MID": (DAYS[0], DAYS[3]), "FAR": (DAYS[1], dt.date(2025, 6, 1))}
ACCOUNTS = ["CLIENT", "HOUSE"]
LONG_AFTER = replay.at(dt.date(2026, 1, 1))
MINUTE = 60 * replay.SECOND


@dataclass
class MemoryLog:
    rows: list
    instants_per_batch: int
    symbols: list = field(default_factory=lambda: sorted(LIVES))
    accounts: list = field(default_factory=lambda: ACCOUNTS)
    first = last = None
    warnings = assumptions = inputs = ()
    days = frozenset()

    def first_unread(self, symbols):
        return None

    def batches(self, symbol, since=None, judged=None):
        rows = sorted((row for row in self.rows if row["symbol"] == symbol), key=lambda row: row["time"])
        instants = [list(group) for _, group in groupby(rows, key=lambda row: row["time"])]
        for at in range(0, len(instants), self.instants_per_batch):
            yield events([row for group in instants[at : at + self.instants_per_batch] for row in group])


def events(rows):
    def column(name, kind, code=lambda value: value):
        return np.array([UNSAID if row[name] is None else code(row[name]) for row in rows], kind)

    validities = {"day": Validity.DAY, "gtc": Validity.UNTIL_CANCELLED}
    return Events(
        Legend(),
        origin=np.zeros(len(rows)),
        time=column("time", np.int64),
        order=column("id", np.bytes_),
        side=column("side", np.int8, {"buy": BUY, "sell": SELL}.get),
        price=column("price", np.int64, lambda price: int(price * PRICE_SCALE)),
        quantity=column("quantity", np.int64),
        visible=column("visible", np.int64),
        account=column("account", np.int32, ACCOUNTS.index),
        validity=column("validity", np.int8, lambda word: validities.get(word, Validity.UNTIL_DATE)),
        expiry=column("validity", np.int64, lambda day: UNSAID if day in validities else clock.end_of(day)),
        event=column("fill", np.int8, lambda fill: Event.FILL if fill else UNSAID),
    )


def some_instant(random):
    """Few distinct instants, so that events, halts and holdings often coincide."""
    minutes = random.choice([-10, 0, 5, 10, 15, 20, 30, 40, 50, 55, 60, 70])
    return replay.at(random.choice(DAYS), 10) + minutes * MINUTE + random.choice([0, 0, 0, 0, 1, -1])


def some_rows(random, scale):
    rows, is_open = [], {}
    for time in sorted(some_instant(random) for _ in range(random.choice([0, 10, 60, 150]))):
        key = symbol, order = random.choice(list(LIVES)), random.choice(["b", "s", "b-long-id", "s-long-id", "b3"])
        buys, quantity = order[0] == "b", random.choice([0, 99, 100, 150, 200, 200, 200])
        row = {
            "time": time,
            "symbol": symbol,
            "id": order,
            "side": "buy" if buys else "sell",
            "price": Fraction(random.choice([499, 500, 500, 500, 505] if buys else [500, 505, 505, 506, 510])) * scale,
            "quantity": quantity,
            "visible": min(quantity, random.choice([99, 200, 200, 200, 200])),
            "account": random.choice(["HOUSE"] * 8 + ["CLIENT", None]),
            "validity": random.choice(["gtc", "gtc", "day", None, DAYS[2]]),
            "fill": random.random() < 0.4,
        }
        if is_open.get(key):
            row |= dict.fromkeys(random.sample(["side", "price", "account"], random.randrange(3)))
        is_open[key] = quantity > 0
        rows.append(row)
    return rows


@settings(max_examples=200)
@given(st.randoms(use_true_random=True))
def test_every_rule_agrees_with_the_replay(random):
    scale = random.choice([Fraction(1, 1000), Fraction(10**7)])  # the larger overflows 64-bit products and keys
    rows = some_rows(random, scale)
    halts = [
        (random.choice([*LIVES, "SILVER", "*", "OTHER"]), start, start + random.choice([5, 10, 30, 3000]) * MINUTE)
        for start in (some_instant(random) for _ in range(random.randrange(4)))
    ]
    held = [(some_instant(random), random.choice([9, 10, 11])) for _ in range(random.choice([0, 0, 6]))]
    as_of = random.choice([None, None, some_instant(random)])
    in_price, volumes = random.random() < 0.3, random.choice([[100], [100], [100, 200]])
    spreads = [5 * scale, 10 * scale] if in_price and scale < 1 else [Fraction(1), Fraction(6, 5)]
    unit = "price" if in_price else "percent_of_bid"
    shared = {
        "min_presence": random.choice([10, 25, 50, 100]),
        "max_requote_time": random.choice([None, 0, 300, 600]),
        "ask_waiver_below": random.choice([None, 10]),
        "max_absent_sessions": random.choice([None, 1, 2]),
    }
    figures = {name: value for name, value in shared.items() if value is not None}
    conflict = {"code": "conflict", "field": "min_volume", "candidates": ["200", "100"], "message": "two figures"}
    futures = sheet(
        findings=[conflict] * (len(volumes) - 1),
        obligations=[
            obligation(
                symbols=[],
                product="Silver",
                maturity=rank,
                max_spread=f"{Decimal(spread.numerator) / spread.denominator} {unit}",
                **figures,
            )
            for rank, spread in enumerate(spreads, start=1)
        ],
    )
    facts = Facts(
        halts=tuple(Halt(*halt) for halt in halts),
        holdings=tuple(Holding(time, "MID", quantity) for time, quantity in sorted(held, key=lambda pair: pair[0])),
        instruments={name: Instrument(name, None, "Silver", "SILVER", *life) for name, life in LIVES.items()},
    )
    most_gaps = random.choice([0, 3, 10_000])
    options = Options(
        first_day=DAYS[0],
        last_day=DAYS[-1],
        account="HOUSE",
        session="10:00-11:00",
        max_gaps=most_gaps,
        timelines=random.random() < 0.3,
    )

    log = MemoryLog(rows, random.choice([1, 2, 7, 1000]))
    report = judge(Library([futures]), log, facts, options, as_of or LONG_AFTER, lambda *_: None)

    readings = [
        {
            (day, symbol): replay.session(
                [row for row in rows if row["symbol"] == symbol],
                "HOUSE",
                shared | {"min_volume": volume, "max_spread": spreads[rank - 1], "spread_unit": unit},
                replay.at(day, 10),
                replay.at(day, 11),
                [(start, end) for name, start, end in halts if name in (symbol, "SILVER", "*")],
                held if symbol == "MID" else [],
                as_of or clock.NEVER,
            )
            for day in DAYS
            for symbol in sorted(LIVES)
            if (rank := replay.maturity(symbol, day, LIVES)) in (1, 2) and (not as_of or day <= replay.day_of(as_of))
        }
        for volume in volumes
    ]
    assert_sessions(report, readings)
    assert_months(report, readings, shared["max_absent_sessions"] or 0)
    assert_gaps(report, readings[0], most_gaps)


def assert_sessions(report, readings):
    assert [(session.date, session.symbol) for session in report.sessions] == list(readings[0])
    for session, (key, expected) in zip(report.sessions, readings[0].items(), strict=True):
        verdict = replay.agreed([reading[key]["verdict"] for reading in readings])
        assert session.verdict == ("in_progress" if expected["remaining"] and verdict != "missed" else verdict)
        time = session.lost_ns.by_cause | {"present": session.present_ns}
        assert {state: spent for state, spent in time.items() if spent} == dict(expected["time"])
        assert (session.late_requotes, session.gap_count) == (expected["late_requotes"], len(expected["gaps"]))
        assert (session.live.remaining_ns if session.live else 0) == expected["remaining"]
        if expected["mean_spread"] is None:
            assert session.mean_spread_percent is None
        else:
            assert abs(Fraction(session.mean_spread_percent) - expected["mean_spread"]) <= Fraction(51, 10**6)


def assert_months(report, readings, allowed):
    expected = []
    for number in sorted({day.month for day, _ in readings[0]}):
        under_each = [
            replay.month({key: one["verdict"] for key, one in reading.items() if key[0].month == number}, allowed)
            for reading in readings
        ]
        expected.append((f"2025-{number:02}", under_each[0][0], replay.agreed([verdict for _, verdict in under_each])))
    assert [(month.month, month.missed, month.verdict) for month in report.months] == expected


def assert_gaps(report, sessions, most):
    every = [gap | {"symbol": symbol} for (_, symbol), session in sessions.items() for gap in session["gaps"]]
    kept = sorted(every, key=lambda gap: (gap["start"] - gap["end"], gap["start"], gap["symbol"]))[:most]
    assert [(gap.start, gap.symbol, gap.duration_ns, gap.cause, gap.after_fill) for gap in report.gaps] == [
        (clock.iso(gap["start"]), gap["symbol"], gap["end"] - gap["start"], gap["cause"], gap["after_fill"])
        for gap in sorted(kept, key=lambda gap: (gap["start"], gap["symbol"]))
    ]
    assert report.gaps_omitted == len(every) - len(kept)


@given(st.lists(st.tuples(st.integers(0, 69), st.integers(1, 70), st.integers(0, 2**62))))
def test_range_maximum_is_the_greatest_key_over_each_index(drawn):
    intervals = [(start, min(start + length, 70), key) for start, length, key in drawn]
    starts, ends, keys = np.array(intervals, np.int64).reshape(-1, 3).T
    assert range_maximum(70, starts, ends, keys).tolist() == [
        max((key for start, end, key in intervals if start <= index < end), default=-1) for index in range(70)
    ]


@pytest.mark.parametrize("mixer", [columns.MIXER, np.uint64(0)], ids=["hashed", "every hash collides"])
def test_rows_are_grouped_by_their_whole_id(monkeypatch, mixer):
    monkeypatch.setattr(columns, "MIXER", mixer)
    rows, begins = columns.grouped(np.array([b"12345678-a", b"7", b"12345678-b", b"12345678-a", b"7"]))
    assert sorted(group.tolist() for group in np.split(rows, np.flatnonzero(begins)[1:])) == [[0, 3], [1, 4], [2]]


def test_orders_that_are_never_removed_do_not_pile_up(monkeypatch):
    monkeypatch.setattr(book, "MOST_LAPSED", 5)
    order = dict.fromkeys(["account", "validity"]) | {"side": "buy", "price": 1, "quantity": 1, "visible": 1, "fill": 0}
    days = [DAYS[0] + dt.timedelta(days) for days in range(50)]
    rows = [
        order | {"symbol": "MID", "id": f"{day} {n}", "time": replay.at(day, 10, n)} for day in days for n in range(20)
    ]
    sizes = [len(one.until) for one in book.books(MemoryLog(rows, 1).batches("MID"), None)]
    assert max(sizes) <= 2 * (20 + 5) and sum(sizes) <= 2 * len(rows) + max(sizes)

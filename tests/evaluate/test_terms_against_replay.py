"""Rules 12 to 19 against the slow replay: random lives of a circular, judged from files."""

import datetime as dt
from decimal import Decimal
from fractions import Fraction
from random import Random

import pytest

import replay
from builders import notice, sheet, variant
from bvbschemas import InputError
from scenarios import judged

DAYS = [dt.date(2025, 6, day) for day in (2, 3, 4, 5, 6)]
LATER_DAYS = 15  # the trading days of June 2025 after these; the 9th was a holiday
MINUTE = 60 * replay.SECOND
SPREADS = [("2", "percent_of_bid"), ("2", "percent_of_mid"), ("2", "percent_of_ask"), ("0.04", "price")]


def written(time):
    seconds, nanoseconds = divmod(time, replay.SECOND)
    return f"{dt.datetime.fromtimestamp(seconds, replay.ZONE):%Y-%m-%d %H:%M:%S}.{nanoseconds:09}"


def some_instant(random):
    return replay.at(random.choice(DAYS), 10) + random.randrange(-5, 65, 5) * MINUTE + random.choice([0, 0, 1, -1])


def some_rows(random):
    """1.96/2.00, 1.98/2.02 and 2.00/2.04 are 2% of the ask, the mid and the bid; 100 at 2.00 are worth 200."""
    for time in sorted(some_instant(random) for _ in range(120)):
        order = random.choice(["b1", "b2", "s1", "s2"])
        price = Fraction(random.choice([196, 198, 200] if order[0] == "b" else [200, 202, 204, 206]), 100)
        quantity = random.choice([0, 50, 99, 100, 100, 101, 200, 200])
        yield {
            "time": time,
            "id": order,
            "side": "buy" if order[0] == "b" else "sell",
            "price": price,
            "quantity": quantity,
            "visible": min(quantity, random.choice([99, 200, 200, 200])),
            "account": "HOUSE",
            "validity": "gtc",
            "fill": random.random() < 0.3,
        }


def as_csv(row):
    return row | {
        "time": written(row["time"]),
        "symbol": "ABC",
        "order_id": row["id"],
        "price": float(row["price"]),
        "visible_quantity": row["visible"],
        "event": "fill" if row["fill"] else "replace",
    }


def some_spread(random):
    value, unit = random.choice(SPREADS)
    return f"{value} {unit}", {"max_spread": Fraction(value), "spread_unit": unit}


def some_variants(random):
    """As a sheet and as the replay take them. No two that can hold at once change the same figure."""
    (one, ones), (other, others) = some_spread(random), some_spread(random)
    days = {"first_day": DAYS[1], "last_day": DAYS[2]}, {"days": (DAYS[1], DAYS[2])}
    hours = {"hours": {"start": "10:15", "end": "10:35"}}, {"minutes": (15, 35)}
    stress = {"stressed": True}, {"stressed": ()}
    conditions = [days, hours, stress, (days[0] | hours[0], days[1] | hours[1])]
    spread, size, requote = (random.choice(conditions) for _ in range(3))
    spreads = random.choice(
        [
            [(variant(spread[0], max_spread=one), (spread[1], {"max_spread": ones}))],
            [(variant(spread[0], max_spread="1.5 factor"), (spread[1], {"max_spread": Fraction(3, 2)}))],
            [
                (variant({"bid": {"below": "1.98"}}, max_spread=one), ({"below": [Fraction("1.98")]}, {"": ones})),
                (
                    variant(spread[0] | {"bid": {"at_least": 2}}, max_spread=other),
                    (spread[1] | {"at_least": [2]}, {"": others}),
                ),
            ],
        ]
    )
    every = [
        *spreads,
        (variant(size[0], min_volume="0.5 factor"), (size[1], {"min_volume": Fraction(1, 2)})),
        (variant(requote[0], max_requote_time=300), (requote[1], {"": {"max_requote_time": 300}})),
        (variant(days[0], min_presence=5), (days[1], {"": {"min_presence": 5}})),
    ]
    return [pair for pair in every if random.random() < 0.5]


def some_sheet(random, dates, monthly):
    (spread, terms), by_value, variants = some_spread(random), random.random() < 0.5, some_variants(random)
    presence, minutes = random.choice([10, 30, *[None] * bool(monthly)]), random.choice([None, None, (10, 45)])
    terms |= {"min_volume": 200 if by_value else 100, "volume_in_value": by_value, "min_presence": presence}
    terms |= {"max_requote_time": None, "ask_waiver_below": None, "minutes": minutes or (0, 60)}
    return terms | {"variants": [ours for _, ours in variants]}, sheet(
        f"sheet of {dates['effective_from']}",
        min_volume="200 value" if by_value else 100,
        max_spread=spread,
        min_presence=presence or "not_stated",
        min_monthly_presence=monthly or "not_stated",
        max_absent_sessions=2,
        hours=minutes and {"start": "10:10", "end": "10:45"},
        variants=[theirs for theirs, _ in variants],
        **dates,
    )


def some_life(random, monthly):
    starts = [dt.date(2025, 5, 1), *sorted(random.sample(DAYS, random.randrange(4)))]
    for number, start in enumerate(starts):
        kind = random.choice(["parameters", "amendment", "amendment", "withdrawal"]) if number else "parameters"
        until = None if kind == "withdrawal" else random.choice([None, None, max(start, random.choice(DAYS))])
        dates = {"effective_from": start, "effective_until": until}
        if kind == "parameters":
            terms, document = some_sheet(random, dates, monthly)
        elif kind == "amendment":
            terms = random.choice([{"min_volume": 150, "volume_in_value": False}, {"min_presence": 20}])
            figures = {name: value for name, value in terms.items() if name != "volume_in_value"}
            document = notice(kind, f"notice of {start}", **dates, **figures)
        else:
            terms, document = {}, notice(kind, f"notice of {start}", **dates)
        yield {"kind": kind, "from": start, "until": until or dt.date.max, "terms": terms, "sheet": document}


@pytest.mark.parametrize("seed", range(120))
def test_a_circulars_life_agrees_with_the_replay(tmp_path, seed):
    random = Random(seed)
    monthly = random.choice([None, 80, 85, Decimal("82.5")])
    rows, life = list(some_rows(random)), list(some_life(random, monthly))
    stressed, halts = ([(start := some_instant(random), start + 20 * MINUTE) for _ in range(n)] for n in (4, 1))
    as_of = random.choice([replay.at(DAYS[-1], 20), replay.at(DAYS[-1], 10, 30)])
    in_force = {day: replay.in_force(life, day) for day in DAYS}
    expected = {
        day: replay.session(
            rows,
            "HOUSE",
            terms,
            *(replay.at(day, 10) + m * MINUTE for m in terms["minutes"]),
            halts,
            [],
            as_of,
            stressed,
        )
        for day, terms in in_force.items()
        if terms
    }

    def check():
        return judged(
            tmp_path,
            map(as_csv, rows),
            [document["sheet"] for document in random.sample(life, len(life))],
            month="2025-06",
            as_of=written(as_of),
            instruments=["ABC,,,,,,,10:00-11:00"],
            stressed=[f"*,{written(start)},{written(end)}" for start, end in stressed],
            halts=[f"ABC,{written(start)},{written(end)}" for start, end in halts],
        )

    if all(terms is None for terms in in_force.values()):
        with pytest.raises(InputError, match="no obligation"):
            check()
        return
    report = check()
    assert [session.date for session in report.sessions] == [day for day in DAYS if in_force[day] is not None]
    for session in report.sessions:
        if not (replayed := expected.get(session.date)):
            assert session.verdict == ("in_progress" if session.live else "undetermined")
            continue
        time = session.lost_ns.by_cause | {"present": session.present_ns}
        assert {state: spent for state, spent in time.items() if spent} == +replayed["time"]
        assert (session.verdict, session.late_requotes) == (replayed["verdict"], replayed["late_requotes"])

    later = replay.in_force(life, dt.date(2025, 6, 30))
    if {} not in (later, *in_force.values()):
        to_come = LATER_DAYS * (later["minutes"][1] - later["minutes"][0]) * MINUTE if later else 0
        missed, verdict = replay.month({(day, "ABC"): one["verdict"] for day, one in expected.items()}, 2)
        is_short = bool(monthly) and replay.falls_short(expected.values(), to_come, Fraction(monthly))
        (month,) = report.months
        assert (month.missed, month.short, month.verdict) == (missed, is_short, "breach" if is_short else verdict)

"""`--follow`, on a clock that the test sets. 90% of 465 minutes lets the firm lose 46.5."""

import datetime as dt
import json
import signal
import subprocess
import sys
from pathlib import Path
from random import Random

import pytest
from rich.console import Console

import replay
from builders import notice, sheet, variant
from bvbcheck import check, clock
from bvbcheck.config import Settings
from bvbcheck.following import Following
from bvbcheck.outputs.terminal.live import board
from bvbcheck.rules.quoted import track
from bvbcheck.sheets import stored_library
from bvbschemas import load_sheets
from running import eventually
from scenarios import MINUTE, MONDAY

HEADER = "time,symbol,order_id,side,price,quantity,event,account,validity\n"
TUESDAY = "2025-05-06"
READ = {"passages": [{"outcome": "used", "text": "Volum minim 100", "places": []}]}


def instant(time, day=MONDAY):
    return clock.instant(dt.date.fromisoformat(day), dt.time.fromisoformat(time))


def row(time, order, price, quantity=100, *, day=MONDAY, symbol="ABC", event="replace", account="HOUSE", validity=""):
    side = "buy" if order.startswith("b") else "sell"
    time += ":00" * (len(time) == 5)
    return f"{day} {time},{symbol},{order},{side},{price},{quantity},{event},{account},{validity}\n"


def quoted(**more):
    return row("09:50", "b", 10, **more) + row("09:50", "s", 10.1, **more)


class Desk:
    def __init__(self, folder, *sheets, **options):
        self.folder, self.warnings = folder, []
        for name in ("logs", "sheets"):
            (folder / name).mkdir()
        for each in sheets or [sheet(**READ)]:
            self.file(each)
        chosen = Settings(logs=folder / "logs", sheets=folder / "sheets", **options)
        self.job = Following(stored_library(chosen), chosen, self.warnings.append)

    def file(self, each):
        (self.folder / "sheets" / f"{each.source.name}.json").write_text(each.model_dump_json())

    def write(self, text, name="orders.csv"):
        with (self.folder / "logs" / name).open("a") as log:
            log.write(HEADER * (not log.tell()) + text)

    def at(self, time, day=MONDAY):
        changes = self.job.look(lambda: instant(time, day))
        return [(status.time[11:-6], status.state, status.outlook) for status in changes]


def test_a_line_is_told_at_the_start_and_at_each_change(tmp_path):
    desk = Desk(tmp_path)
    assert desk.at("09:00") == [("09:00:00", "not_obligated", "open")]
    desk.write(quoted())
    assert desk.at("09:55") == []
    assert desk.at("10:00:01") == [("10:00:00", "present", "open")]
    desk.write(row("11:00", "s", 10.2) + row("11:00:00.100", "s", 10.1) + row("11:00:00.200", "s", 10.1, 99)[:-12])
    assert desk.at("11:00:01") == [("11:00:00", "spread", "open"), ("11:00:00.1", "present", "open")]
    desk.write(row("11:00:00.200", "s", 10.1, 99)[-12:])
    assert desk.at("11:00:02") == [("11:00:00.2", "volume", "open")]
    assert desk.job.statuses[0].can_lose_ns == 46.5 * MINUTE - 1_900_000_000


def test_time_runs_on_while_the_log_is_silent(tmp_path):
    desk = Desk(tmp_path)
    desk.write(quoted() + row("12:00", "s", 10.1, 0))
    assert (desk.at("12:10"), desk.job.alerts) == ([("12:10:00", "one_sided", "open")], [])
    assert desk.at("12:46:30") == []
    assert desk.at("12:46:31") == [("12:46:31", "one_sided", "lost")]
    assert ["last event is at 2025-05-05 12:00:00" in warning for warning in desk.warnings] == [True]
    assert (desk.at("17:45"), desk.job.alerts) == ([("17:45:00", "not_obligated", "lost")], [])
    assert desk.at("00:00:01", TUESDAY) == [("00:00:01", "not_obligated", "open")]


def test_a_checks_warning_is_given_once_when_it_comes_to_hold(tmp_path):
    desk = Desk(tmp_path, account="HOUSE")
    desk.write(quoted())
    for minute in ("00", "05", "10", "15"):
        desk.at(f"10:{minute}")
        desk.write(row(f"10:{minute}:30", f"b{minute}", 9, account=""))
    assert desk.warnings == ["1 row of open orders named no account and did not count."]


def test_a_late_row_can_win_a_lost_day_back(tmp_path):
    desk = Desk(tmp_path)
    desk.write(quoted() + row("12:00", "s", 10.1, 0))
    assert desk.at("13:00") == [("13:00:00", "one_sided", "lost")]
    desk.write(row("12:01", "s2", 10.1), "late.csv")
    assert desk.at("13:01") == [("13:01:00", "present", "open")]
    assert desk.job.statuses[0].can_lose_ns == 45.5 * MINUTE


def test_a_new_sheet_holds_at_once_and_one_that_ties_is_refused(tmp_path):
    desk = Desk(tmp_path)
    desk.write(quoted())
    desk.at("10:10")
    desk.file(sheet("rival", max_spread=3, **READ))
    assert desk.at("10:11") == [] and "--set replaces=" in desk.job.alerts[0]
    desk.file(sheet("rival", max_spread="0.5", effective_from=MONDAY, **READ))
    assert desk.at("10:12")[-1] == ("10:12:00", "spread", "open")
    desk.file(notice("withdrawal", "end", TUESDAY, **READ))
    assert desk.at("10:00:01", TUESDAY) == [("10:00:01", "not_obligated", "safe")]


def test_it_waits_for_the_firms_account_and_for_a_trading_day(tmp_path):
    desk = Desk(tmp_path, account="HOUSE")
    assert desk.at("12:00", "2025-05-04") == [("12:00:00", "not_obligated", "safe")]
    desk.write(row("09:40", "b9", 10, account="CLIENT"))
    assert desk.at("10:01")[-1][1] == "no_quote" and any("no order on HOUSE yet" in each for each in desk.warnings)
    desk.write(quoted())
    assert desk.at("10:02")[-1][1] == "present"


def test_it_waits_for_a_log_that_is_not_there_and_says_so(tmp_path):
    desk = Desk(tmp_path)
    (tmp_path / "logs").rmdir()
    assert desk.at("09:00") and "is not there yet" in desk.warnings[0]
    (tmp_path / "logs").mkdir()
    desk.write(quoted())
    assert (desk.at("10:01")[-1][1], desk.job.alerts) == ("present", [])


def test_an_order_whose_entry_is_late_leaves_a_doubt_until_it_comes(tmp_path):
    desk = Desk(tmp_path)
    desk.write(quoted())
    desk.at("10:10")
    desk.write(row("10:10:30", "s2", ""))
    assert desk.at("10:11") == [("10:11:00", "present", "undetermined")] and "s2" in desk.job.alerts[0]
    desk.write(row("10:10:20", "s2", 10.1))
    assert desk.at("10:12") == [("10:12:00", "present", "open")]


def test_an_update_looks_only_at_the_new_rows(tmp_path, monkeypatch):
    desk = Desk(tmp_path)
    desk.write(quoted() + "".join(row(f"10:{n // 60:02}:{n % 60:02}", "s", 10.1, 100 + n) for n in range(3000)))
    desk.at("11:00")
    sizes, books_of = [], track.books_of
    monkeypatch.setattr(track, "books_of", lambda *a: (sizes.append(len(b.changes)) or b for b in books_of(*a)))
    for second in range(1, 50):
        desk.write(row(f"11:00:{second:02}", "s", 10.1))
        desk.at(f"11:00:{second + 1:02}")
    assert 0 < max(sizes) < 10


def test_the_table_puts_first_what_can_still_be_saved(tmp_path):
    desk = Desk(tmp_path, sheet(symbols=["AAA", "BBB", "CCC", "[red]D"], participant="Alfa"))
    desk.write(quoted(symbol="AAA") + quoted(symbol="CCC") + row("11:50", "s", 11, symbol="CCC"))
    desk.at("12:00")
    screen = Console(width=80, record=True)
    screen.print(board(desk.job.statuses, [], height=11))
    lines = [" ".join(line.split()) for line in screen.export_text().splitlines()]
    assert lines[:2] == [
        "OUT OF THE MARKET: CCC, BBB, [RED]D",
        "2025-05-05 12:00:00; Alfa; last event 2025-05-05 11:50:00",
    ]
    assert lines[5] == "CCC OUT: wide spread still open 36 min 30 s 91.66% 90% 0"
    assert lines[-1] == "1 calmer symbol not shown. Ctrl-C stops."


def some_rows(random):
    """Each is written a little after its time, or now and then much later."""
    moments = [(day, minute) for day in (MONDAY, TUESDAY) for minute in range(595, 665)]
    for day, minute in random.sample(moments, 90):
        time, order = f"{minute // 60:02}:{minute % 60:02}:00", random.choice(["b1", "b2", "s1", "s2"])
        price = random.choice([9.9, 10, 10] if order[0] == "b" else [10, 10.1, 10.1, 10.2])
        more = {"symbol": random.choice(["ABC", "XYZ"]), "event": random.choice(["replace", "fill"]), "day": day}
        text = row(time, order, price, random.choice([0, 60, 100, 100]), validity=random.choice(["gtc", "day"]), **more)
        yield instant(time, day) + random.choice([0, 0, 0, 1, 1, 3, 30, 1400]) * MINUTE, text


@pytest.mark.parametrize("seed", range(8))
def test_a_log_fed_in_random_pieces_gives_the_report_of_the_finished_log(tmp_path, seed):
    random = Random(seed)
    variants = [variant({"hours": {"end": "10:20"}}, max_spread="2 factor"), variant({"stressed": True}, min_volume=50)]
    terms = {"min_presence": 30, "max_requote_time": 600, "min_monthly_presence": 95, "variants": variants}
    (tmp_path / "halts.csv").write_text(f"symbol,start,end\nABC,{MONDAY} 10:30,{MONDAY} 10:35\nXYZ,{TUESDAY} 10:50,\n")
    (tmp_path / "stressed.csv").write_text(f"symbol,start,end\n*,{TUESDAY} 10:15,{TUESDAY} 10:40\n")
    options = {name: tmp_path / f"{name}.csv" for name in ("halts", "stressed")}
    options |= {"session": "10:00-11:00", "first_day": MONDAY, "timelines": True}
    desk = Desk(tmp_path, sheet(symbols=["ABC", "XYZ"], effective_from="2025-01-01", **terms), **options)
    due, log = sorted(some_rows(random)), tmp_path / "logs/orders.csv"
    looks = [
        instant("09:55", day) + random.randrange(140) * MINUTE // 2 for day in (MONDAY, TUESDAY) for _ in range(12)
    ]

    for number, now in enumerate([*sorted(looks), end := instant("23:00", TUESDAY)]):
        text = "".join(due.pop(0)[1] for _ in range(sum(time <= now or now == end for time, _ in due)))
        cut = random.randrange(len(text) + 1)
        for piece in (text[:cut], text[cut:]):
            desk.write(piece)
            desk.job.look(lambda now=now: now)
        if number == 15:
            desk.file(notice("amendment", "notice", TUESDAY, max_spread=2))
        elif random.random() < 0.15:
            log.rename(log.with_name(f"orders-{number}.csv"))
            desk.write("")
        elif random.random() < 0.3 or now == end:
            whole = check(load_sheets(tmp_path / "sheets"), tmp_path / "logs", as_of=clock.iso(now), **options)
            kept = {"verdict", "sessions", "months", "gaps", "limits", "last_event", "days_without_data", "assumptions"}
            assert desk.job.report().model_dump(include=kept) == whole.model_dump(include=kept)
            live = {session.symbol: session.live for session in whole.sessions if session.live}
            for status in (status for status in desk.job.statuses if status.symbol in live):
                assert dict(status).items() >= live[status.symbol].model_dump(exclude={"quoting"}).items()


@pytest.mark.parametrize("form", ["json", "csv", "table"])
def test_the_command_runs_by_the_machines_clock_until_it_is_interrupted(tmp_path, form):
    now = dt.datetime.now(replay.ZONE)
    days = [f"{now + dt.timedelta(days):%Y-%m-%d},open\n" for days in (0, 1)]
    (tmp_path / "calendar.csv").write_text("date,status\n" + "".join(days))
    (tmp_path / "sheet.json").write_text(sheet().model_dump_json())
    (log := tmp_path / "orders.csv").write_text(HEADER)
    job = f"orders.csv --sheet sheet.json --calendar calendar.csv --session 00:00-23:59:59 --follow --format {form}"
    with (shown := tmp_path / "shown").open("w") as output:
        process = subprocess.Popen(
            [Path(sys.executable).with_name("bvbcheck"), *job.split()], cwd=tmp_path, stdout=output
        )
    try:
        eventually(lambda: "no_quote" in shown.read_text() or "OUT: no quote" in shown.read_text())
        with log.open("a") as file:
            file.write(row(f"{now:%H:%M:%S}", "b", 10, day=now.date(), validity="gtc"))
        eventually(lambda: "one_sided" in shown.read_text() or "OUT: one-sided" in shown.read_text())
        process.send_signal(signal.SIGINT)
        assert process.wait(60) == 0
    finally:
        process.kill()
    if form == "json":
        assert json.loads(shown.read_text().splitlines()[0]).keys() >= {"time", "symbol", "outlook", "can_lose_ns"}


@pytest.mark.parametrize("arguments", ["--follow", "--explain 12:00", "log.csv --follow --as-of now"])
def test_a_wrong_call_is_refused(run, arguments):
    done = run("bvbcheck", *arguments.split(), stdin=sheet().model_dump_json())
    assert (done.returncode, done.stdout) == (2, "") and done.stderr.startswith("bvbcheck: --")

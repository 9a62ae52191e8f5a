import re
import sys

import pytest

from builders import sheet
from bvbcheck.outputs.terminal.demands import print_demands
from bvbcheck.outputs.terminal.live import display
from bvbcheck.outputs.terminal.table import print_report
from bvbschemas.moments import Status
from report_builders import DAY, DOUBT, HOSTILE, MAY, MINUTE, hostile_report, limit, report, running, session


@pytest.fixture
def shown(capsys, monkeypatch):
    """What a printer writes to a pipe, or to a terminal of some width."""
    monkeypatch.delenv("FORCE_COLOR", raising=False)

    def show(printer, *arguments, columns=None):
        if columns:
            monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
            monkeypatch.setenv("COLUMNS", str(columns))
            monkeypatch.setenv("TERM", "xterm")
        printer(*arguments)
        text = capsys.readouterr().out
        return re.sub("\x1b\\[[0-9;]*m", "", text) if columns else text

    return show


def words(text):
    return " ".join(text.split())


def test_a_breach_is_explained_from_the_first_line(shown):
    text = shown(print_report, report(session(MAY[0]), session(lost={"volume": 60 * MINUTE}), accounts=["MM1"]))
    assert text.splitlines()[:3] == [
        "BREACH: TRP missed 1 session (2025-05-05), with none allowed.",
        "2025-05-02 to 2025-05-05; firm not named; account MM1; no event in the log",
        "2 sessions of 1 symbol: 1 met, 1 missed",
    ]
    assert "2025-05* TRP BREACH 1 / 0 1 of 2 93.21% 93.45%" in words(text)
    assert "2025-05-02 TRP 100.00% 90% met" in words(text)
    assert "2025-05-05 TRP 87.10% 90% MISSED short by 13 min 30 s; 1 h low volume" in words(text)
    assert text.isascii()
    assert not re.search(" $", text, re.MULTILINE)


def test_a_missed_session_within_the_allowance_is_compliant(shown):
    text = shown(print_report, report(session(lost={"no_quote": DAY}), allowed=3))
    assert text.startswith("COMPLIANT: 1 session missed, within the monthly allowance.")
    assert "1 missed; 1 with no quote" in text
    assert "1 / 3" in text


def test_a_nanosecond_short_does_not_look_like_the_limit(shown):
    text = shown(print_report, report(session(lost={"spread": DAY // 10 + 1}, near_limit=True)))
    assert "89.99% 90% MISSED short by 1 ns, near the limit" in words(text)
    assert "90.00" not in text


def test_a_session_missed_by_a_late_requote_is_not_called_short(shown):
    text = shown(print_report, report(session(lost={"one_sided": MINUTE}, verdict="missed", late_requotes=1)))
    assert "99.78% 90% MISSED 1 late requote; 1 min one-sided" in words(text)


@pytest.mark.parametrize(
    ("live", "row"),
    [
        ({"state": "spread", "quoting": False}, "TRP NO: wide spread still open 80.00% 90% 26 min 30 s 2"),
        ({"outlook": "safe"}, "TRP yes already safe"),
        ({"outlook": "lost", "can_lose_ns": 0}, "TRP yes already lost 80.00% 90% - 2"),
        ({"state": "not_obligated", "quoting": False}, "TRP not owed still open"),
    ],
)
def test_a_running_session(shown, live, row):
    text = shown(print_report, report(running(**live), allowed=2, as_of="2025-05-05T11:40:00+03:00"))
    assert "2025-05-05, as of 2025-05-05 11:40:00" in text
    assert row in words(text)
    assert "short" not in text
    assert ("Not quoting validly now: TRP." in text.splitlines()[0]) == ("NO" in row)


def test_a_met_session_takes_one_line_at_80_columns(shown):
    text = shown(print_report, report(session(lost={"spread": 10 * MINUTE + 10**10, "volume": MINUTE})), columns=80)
    assert "11 min 10 s, chiefly wide spread" in text


def test_a_term_that_no_session_shows_has_its_outcome_said(shown):
    series = [limit(parameter="min_series", scope=f"Silver, maturity {n}", outcome="not met") for n in (1, 2)]
    text = shown(print_report, report(session(), limits=[limit(), *series]))
    assert text.endswith("Other terms\n  - minimum series (Silver): not met\n")


def test_what_was_not_judged_is_said_and_warnings_are_left_to_the_command(shown):
    judged = report(
        session(verdict="undetermined"),
        doubts=[DOUBT],
        limits=[limit(), limit(parameter="min_term", judged=False, outcome="the sheet has no start date")],
        uncovered_symbols=["SNP"],
        assumptions=["Visible quantity is what counts."],
        warnings=["A day has no events."],
    )
    text = shown(print_report, judged, columns=80)
    assert text.startswith("UNDETERMINED")
    assert DOUBT["settle"][1] in map(str.strip, text.splitlines())
    assert "minimum term (TRP): the sheet has no start date" in text
    assert "on no sheet: SNP" in text
    assert "Visible quantity is what counts." in text
    assert "no events" not in text


@pytest.mark.parametrize("columns", [40, 80])
def test_a_narrow_terminal_cuts_no_figure(shown, columns):
    lost = {"no_quote": 125 * MINUTE, "one_sided": 62 * MINUTE, "spread": 3 * MINUTE // 2}
    days = session(MAY[0], "ROBRKTLDAX12", lost=lost), session(symbol="X" * 40, verdict="undetermined"), running()
    text = shown(print_report, report(*days), columns=columns)
    assert max(map(len, text.splitlines())) <= 80
    assert "…" not in text
    for figure in ("59.46%", "100.00%", "2 h 5 min", "1 h 2 min", "1 min 30 s", "26 min 30 s", "93.45%"):
        assert figure in text


def test_hundreds_of_symbols_show_only_what_needs_attention(shown):
    days = [session(day, f"S{number}") for number in range(300) for day in MAY[:5]]
    for_all = limit(scope=", ".join(f"S{number}" for number in range(300)), judged=False)
    text = shown(print_report, report(*days, session(MAY[6], "S217", lost={"spread": 90 * MINUTE}), limits=[for_all]))
    assert len(text.splitlines()) < 22
    assert "2025-05-12 S217 80.65%" in words(text)
    assert "Not shown: 1,500 sessions with nothing to act on. --html" in text


def test_hundreds_of_missed_sessions_are_counted_when_not_shown(shown):
    text = shown(print_report, report(*(session(symbol=f"S{number}", lost={"no_quote": DAY}) for number in range(300))))
    assert len(text.splitlines()) < 60
    assert text.count("Not shown: 280 more like these.") == 2


def test_users_text_cannot_steer_the_terminal(shown):
    text = shown(print_report, hostile_report()) + shown(print_demands, [sheet(HOSTILE, participant=HOSTILE)], [], [])
    assert "[red]" in text
    assert not re.search("[\x00-\x09\x0b-\x1f\u202e]", text)


def test_demands_in_plain_words(shown):
    text = words(shown(print_demands, [sheet(min_volume=750000, min_term="not_applicable")], [], []))
    assert text.startswith("No trading was judged")
    for demand in ("For ABC", "volume 750000 per order", "spread 1%", "presence 90%", "term not applicable"):
        assert demand in text
    assert "time, symbol, order_id, side, price, quantity" in text
    assert "--halts" in text
    assert "--holdings" not in text
    assert "--instruments" not in text


@pytest.mark.parametrize(
    ("fields", "need"),
    [
        ({"ask_waiver_below": 500}, "--holdings FILE"),
        ({"symbols": [], "product": "Silver"}, "last_day, underlying): the series of Silver"),
        ({"symbols": [], "issuer": "A Bank"}, "--instruments FILE (symbol, issuer)"),
    ],
)
def test_demands_name_the_data_that_a_sheet_calls_for(shown, fields, need):
    assert need in words(shown(print_demands, [sheet(**fields)], [], []))


def test_demands_tell_sheets_apart_and_say_how_to_settle_a_doubt(shown):
    conflict = {"code": "conflict", "field": "min_volume", "candidates": ["100", "200"], "message": "two figures"}
    now, later = sheet("my sheet.pdf", findings=[conflict]), sheet("next.pdf", effective_from="2099-01-05")
    text = words(shown(print_demands, [now], [later], [sheet("old.pdf", max_spread="0.05 price")]))
    assert "1 sheet in force, 1 sheet upcoming, 1 sheet replaced or ended, 1 sheet awaiting review" in text
    assert 'bvbextract "my sheet.pdf" --set min_volume=200 --reason' in text
    assert "Upcoming: next.pdf" in text
    assert "ABC undated 100 0.05 in price 90% old.pdf" in text


def test_a_large_library_gets_a_line_for_each_sheet(shown):
    text = shown(print_demands, [sheet(f"{n}.pdf", symbols=[f"S{n}"]) for n in range(50)], [], [])
    assert "S49 undated 100 1% 90% 49.pdf" in words(text)
    assert len(text.splitlines()) < 70


def test_following_a_closed_day_into_a_pipe_says_so_once(capsys):
    closed = Status(time="2025-05-10T12:00:00+03:00", symbol="ABC", state="not_obligated", outlook="safe")
    with display("table") as show:
        show([closed], [closed], [])
    assert capsys.readouterr().out == "2025-05-10 12:00:00  ABC  no quote is owed today\n"

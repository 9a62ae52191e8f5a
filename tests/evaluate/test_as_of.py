"""A session that is still running. 90% of 465 minutes lets the firm lose 46.5."""

import pytest

from builders import sheet
from scenarios import MINUTE, MONDAY, doubt, judged, order, quoted, verdicts

LEAVES_AT_NOON = [*quoted(), order("12:00", f"s {MONDAY}", 10.1, 0, event="fill")]


def live_at(folder, time, rows=LEAVES_AT_NOON, sheets=None, **options):
    report = judged(folder, rows, sheets, as_of=f"{MONDAY} {time}", **options)
    live = report.sessions[0].live
    return report.verdict, report.sessions[0].verdict, live.outlook, live.state, live.can_lose_ns


@pytest.mark.parametrize(
    ("time", "expected"),
    [
        ("09:55", ("compliant", "in_progress", "open", "not_obligated", 46.5 * MINUTE)),
        ("11:59:59", ("compliant", "in_progress", "open", "present", 46.5 * MINUTE)),
        ("12:00", ("compliant", "in_progress", "open", "one_sided", 46.5 * MINUTE)),
        ("12:46:30", ("compliant", "in_progress", "open", "one_sided", 0)),
        ("12:46:30.000000001", ("breach", "missed", "lost", "one_sided", 0)),
    ],
)
def test_a_day_is_missed_only_once_it_cannot_be_met(tmp_path, time, expected):
    assert live_at(tmp_path, time) == expected


def test_a_day_is_safe_once_enough_is_in_hand_unless_a_requote_could_be_late(tmp_path):
    assert live_at(tmp_path, "16:58:29", quoted())[2] == "open"
    assert live_at(tmp_path, "16:58:30", quoted())[2] == "safe"
    assert live_at(tmp_path, "17:30", quoted(), sheet(max_requote_time=60))[2] == "open"


def test_a_late_requote_loses_the_day_at_once(tmp_path):
    assert live_at(tmp_path, "12:01:01", sheets=sheet(max_requote_time=60))[2] == "lost"


def test_a_running_requote_clock_limits_what_can_be_lost(tmp_path):
    assert live_at(tmp_path, "12:00:20", sheets=sheet(max_requote_time=60))[2:] == ("open", "one_sided", 40 * 10**9)


def test_a_halt_with_no_end_may_end_at_once(tmp_path):
    halts = [f"ABC,{MONDAY} 12:30,"]
    assert live_at(tmp_path, "12:40", halts=halts)[:4] == ("compliant", "in_progress", "open", "not_obligated")


def test_a_date_alone_is_the_end_of_its_day(tmp_path):
    assert verdicts(judged(tmp_path, quoted(), as_of=MONDAY)) == ["met"]


def test_a_known_halt_ahead_is_not_owed(tmp_path):
    halts = [f"ABC,{MONDAY} 10:30,{MONDAY} 16:35"]
    assert live_at(tmp_path, "11:00", halts=halts)[3:] == ("not_obligated", 10 * MINUTE)


def test_a_doubt_leaves_the_outlook_open(tmp_path):
    unsure = sheet(findings=[doubt("min_volume", "100", "200")])
    assert live_at(tmp_path, "11:00", sheets=unsure) == ("undetermined", "in_progress", "undetermined", "present", None)


def test_later_events_are_ignored_and_finished_days_judged_as_ever(tmp_path):
    rows = quoted() + quoted("2025-05-07") + quoted("2025-05-08")
    report = judged(tmp_path, rows, sheet(max_absent_sessions=3), as_of="2025-05-07T09:00:00Z")
    assert verdicts(report) == ["met", "missed", "in_progress"]
    assert (report.as_of, report.sessions[2].obligated_ns) == ("2025-05-07T12:00:00+03:00", 120 * MINUTE)
    assert (report.months[0].absences_left, report.months[0].sessions) == (2, 2)
    assert verdicts(judged(tmp_path, rows, as_of=f"{MONDAY} 17:45")) == ["met"]

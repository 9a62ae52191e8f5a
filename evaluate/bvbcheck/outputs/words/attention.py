"""What a reader should see first when there is too much to show."""

from bvbschemas.moments import Status
from bvbschemas.report import Live, Month, Report, Session

URGENCY = {"breach": 0, "missed": 0, "undetermined": 1}


def troubled_sessions(report: Report) -> list[Session]:
    """Sessions that were missed, are in doubt or came close: in that order, the latest first."""
    found = [session for session in report.sessions if session.verdict in URGENCY or session.near_limit]
    return sorted(found, key=lambda session: (URGENCY.get(session.verdict, 2), -session.date.toordinal()))


def troubled_months(report: Report) -> list[Month]:
    """Months in breach, in doubt or using their allowance: in that order, the latest first."""
    return [month for month in worst_months_first(report) if month.verdict in URGENCY or month.missed]


def worst_months_first(report: Report) -> list[Month]:
    latest_first = sorted(report.months, key=lambda month: (month.month, month.missed), reverse=True)
    return sorted(latest_first, key=lambda month: URGENCY.get(month.verdict, 2))


def running(report: Report) -> list[tuple[Session, Live, int | None]]:
    """Running sessions with the absences left that month, first those that prompt action can still save."""
    left = {(month.month, month.subject): month.absences_left for month in report.months}
    found = [(s, s.live, left.get((f"{s.date:%Y-%m}", s.subject))) for s in report.sessions if s.live]
    return sorted(found, key=lambda row: urgency(row[1]))


def urgency(live: Live | Status) -> tuple[bool, bool, bool, int]:
    is_in = live.state in ("present", "not_obligated")
    return live.outlook == "safe", is_in, live.outlook == "lost", live.can_lose_ns or 0

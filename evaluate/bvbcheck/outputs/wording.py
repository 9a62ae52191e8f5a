"""A report in plain words, the same in every output."""

from collections import Counter

from bvbcheck.outputs.figures import duration, shortfall, wall_time
from bvbschemas.report import Doubt, Live, Month, Report, Session
from bvbschemas.text import count, some
from bvbschemas.wording import label

CAUSES = {
    "no_quote": "no quote",
    "one_sided": "one-sided",
    "volume": "low volume",
    "crossed": "crossed quote",
    "spread": "wide spread",
}
OUTLOOKS = {"safe": "already safe", "open": "still open", "lost": "already lost", "undetermined": "undetermined"}


def brief(scope: str) -> str:
    """A scope without the hundreds of symbols that it may list."""
    return some(scope.split(", "), 5)


def period(report: Report) -> str:
    days = " to ".join(dict.fromkeys(map(str, (report.first_day, report.last_day))))
    return days + (f", as of {wall_time(report.as_of):%Y-%m-%d %H:%M:%S}" if report.as_of else "")


def reason(report: Report) -> str:
    """Why the verdict is what it is, in one sentence."""
    months = [month for month in report.months if month.verdict == report.verdict]
    subjects = some(list(dict.fromkeys(month.subject for month in months)), 5)
    if report.verdict == "undetermined":
        return f"The verdict on {subjects} depends on a doubt that must be settled first."
    if report.verdict == "breach" and len(months) == 1:
        (month,) = months
        own = (s for s in report.sessions if (f"{s.date:%Y-%m}", s.subject) == (month.month, month.subject))
        days = some(sorted({str(session.date) for session in own if session.verdict == "missed"}), 5)
        return f"{subjects} missed {count(month.missed, 'session')} ({days}), with {month.allowed or 'none'} allowed."
    if report.verdict == "breach":
        latest_first = sorted(months, key=lambda month: month.month, reverse=True)
        breaches = some([f"{month.subject} in {month.month}" for month in latest_first], 4)
        return f"The monthly allowance of missed sessions was exceeded by {breaches}."
    so_far = " so far" if report.as_of else ""
    if missed_in_all := sum(month.missed for month in months):
        return f"{count(missed_in_all, 'session')} missed{so_far}, within the monthly allowance."
    return f"No session was missed{so_far}."


def alarm(report: Report) -> str:
    """Who is losing time at this moment, whatever the verdict."""
    symbols = [session.symbol for session in report.sessions if session.live and session.live.state in CAUSES]
    return f"Not quoting validly now: {some(symbols, 5)}." if symbols else ""


def tally(report: Report) -> str:
    sessions = report.sessions
    verdicts = Counter(session.verdict for session in sessions).most_common()
    marks = {
        "with no quote": sum(map(unquoted, sessions)),
        "near the limit": sum(session.near_limit for session in sessions),
        "with a late requote": sum(session.late_requotes > 0 for session in sessions),
    }
    symbols = count(len({session.symbol for session in sessions}), "symbol")
    counts = ", ".join(f"{number:,} {label(verdict)}" for verdict, number in verdicts)
    marked = "".join(f"; {number:,} {mark}" for mark, number in marks.items() if number)
    return f"{count(len(sessions), 'session')} of {symbols}: {counts or 'none judged'}{marked}"


def unquoted(session: Session) -> bool:
    return session.lost_ns.no_quote == session.obligated_ns > 0 and not session.live


def losses(session: Session) -> str:
    """Lost time by cause, the largest first. For a session that was met, the total and its chief cause do."""
    lost = [(CAUSES[cause], ns) for cause, ns in Counter(session.lost_ns.by_cause).most_common() if ns]
    if len(lost) > 1 and session.verdict == "met":
        return f"{duration(session.obligated_ns - session.present_ns)}, chiefly {lost[0][0]}"
    return ", ".join(f"{duration(ns)} {cause}" for cause, ns in lost)


def flags(session: Session) -> list[str]:
    """What a session's percentage does not tell."""
    short = shortfall(session) if session.verdict == "missed" and not session.live else 0
    return holding(
        (short, f"short by {duration(short)}"),
        (session.late_requotes, count(session.late_requotes, "late requote")),
        (unquoted(session), "never quoted"),
        (session.near_limit, "near the limit"),
        (session.verdict == "undetermined", "depends on a doubt"),
    )


def month_flags(month: Month) -> list[str]:
    return holding(
        (month.sessions_without_quote, f"{month.sessions_without_quote} with no quote"),
        (month.sessions_near_limit, f"{month.sessions_near_limit} near the limit"),
        (not month.whole_month, "part of the month"),
    )


def quoting(live: Live) -> str:
    if live.quoting:
        return "yes"
    return f"NO: {CAUSES[live.state]}" if live.state in CAUSES else "not owed"


def can_lose(live: Live) -> str:
    return "-" if live.can_lose_ns is None or live.outlook == "lost" else duration(live.can_lose_ns)


def gaps_listed(listed: int, report: Report) -> str:
    total = len(report.gaps) + report.gaps_omitted
    return f"Only the longest {listed:,} of {total:,} gaps are listed; every total counts them all."


def doubt_line(doubt: Doubt) -> str:
    effect = "The verdict depends on it." if doubt.decisive else "It does not change the verdict."
    return f"{doubt.sheet}, {label(doubt.field)}: {doubt.message.rstrip('.')}. {effect}"


def holding(*remarks: tuple[object, str]) -> list[str]:
    """The remarks whose condition holds."""
    return [remark for holds, remark in remarks if holds]

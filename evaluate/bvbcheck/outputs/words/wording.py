"""A report in plain words, the same in every output."""

from collections import Counter
from collections.abc import Sequence

from bvbcheck.outputs.words.figures import duration, shortfall, wall_time
from bvbschemas.moments import LimitInForce, Status
from bvbschemas.report import Doubt, Lapse, Limit, Live, Month, Report, Session, State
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
    return days(report) + (f", as of {wall_time(report.as_of):%Y-%m-%d %H:%M:%S}" if report.as_of else "")


def heading(report: Report) -> list[str]:
    """What was judged: the period, the firm, its accounts, and how far the log reaches."""
    accounts = holding((report.accounts, f"account {some(list(report.accounts))}"))
    return [period(report), firms(report.participants), *accounts, last_event(report.last_event)]


def firms(participants: Sequence[str]) -> str:
    return some(list(participants)) or "firm not named"


def last_event(instant: str | None) -> str:
    return f"last event {wall_time(instant):%Y-%m-%d %H:%M:%S}" if instant else "no event in the log"


def headline(report: Report) -> str:
    return " ".join(filter(None, (reason(report), _without_data(report), alarm(report))))


def _without_data(report: Report) -> str:
    bare = list(map(str, report.days_without_data))
    return f"No data for {count(len(bare), 'day')} ({some(bare, 5)}): is an export missing?" if bare else ""


def reason(report: Report) -> str:
    """Why the verdict is what it is, in one sentence."""
    months = [month for month in report.months if month.verdict == report.verdict]
    subjects = some(list(dict.fromkeys(month.subject for month in months)), 5)
    if report.verdict == "undetermined":
        return f"The verdict on {subjects} depends on a doubt that must be settled first."
    if report.verdict == "breach" and len(months) == 1:
        (month,) = months
        if month.missed <= month.allowed:
            return f"{subjects} in {month.month}: {monthly_presence(month)}."
        own = (s for s in report.sessions if (f"{s.date:%Y-%m}", s.subject) == (month.month, month.subject))
        dates = some(sorted({str(session.date) for session in own if session.verdict == "missed"}), 5)
        return f"{subjects} missed {count(month.missed, 'session')} ({dates}), with {month.allowed or 'none'} allowed."
    if report.verdict == "breach":
        latest_first = sorted(months, key=lambda month: month.month, reverse=True)
        breaches = some([f"{month.subject} in {month.month}" for month in latest_first], 4)
        if any(month.short for month in months):
            return f"The monthly presence or the allowance of missed sessions was not kept by {breaches}."
        return f"The monthly allowance of missed sessions was exceeded by {breaches}."
    so_far = " so far" if report.as_of else ""
    monthly = [month for month in months if month.min_monthly_presence]
    if monthly and not any(month.missed for month in months):
        return f"The monthly presence {'was met' if all(m.whole_month for m in monthly) else 'is still within reach'}."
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
        (session.verdict == "met" and not session.min_presence and losses(session), "no daily limit"),
        (session.verdict == "undetermined", "depends on a doubt"),
    )


def month_flags(month: Month) -> list[str]:
    return holding(
        (month.sessions_without_quote, f"{month.sessions_without_quote} with no quote"),
        (month.sessions_near_limit, f"{month.sessions_near_limit} near the limit"),
        (not month.whole_month, "part of the month"),
        (month.min_monthly_presence, monthly_presence(month)),
    )


def monthly_presence(month: Month) -> str:
    owed, spare = f"the monthly presence of {month.min_monthly_presence}%", month.spare_ns or 0
    if month.short:
        return f"{owed} is {'missed' if month.whole_month else 'out of reach'} by {duration(-spare)}"
    return f"{owed} is {'met' if month.whole_month else 'within reach'}, with {duration(spare)} to spare"


def limit(term: Limit | LimitInForce) -> str:
    return f"{term.value} {term.when}".strip()


def days(run: Limit | Lapse | Report) -> str:
    return " to ".join(dict.fromkeys(map(str, filter(None, (run.first_day, run.last_day)))))


def lapse(run: Lapse) -> str:
    return f"{run.symbol}, {days(run)}: nothing was owed ({run.why})"


def quoting(live: Live) -> str:
    if live.quoting:
        return "yes"
    return f"NO: {CAUSES[live.state]}" if live.state in CAUSES else "not owed"


def state(name: State) -> str:
    return f"OUT: {CAUSES[name]}" if name in CAUSES else "quoting" if name == "present" else "not owed"


def can_lose(live: Live | Status) -> str:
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

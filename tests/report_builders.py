"""Valid reports from plain figures, for the tests of the outputs."""

import datetime as dt
from collections import defaultdict

from bvbschemas.report import Gap, Month, Report, Session, worst

SECOND = 10**9
MINUTE = 60 * SECOND
DAY = 465 * MINUTE
MAY = [dt.date(2025, 5, day) for day in range(2, 31) if dt.date(2025, 5, day).weekday() < 5]
HOSTILE = '=1+1"><script>x()</script><img onerror=x()>[red]\x1b[2J\r\u202e'
DOUBT = {
    "sheet": "trp.pdf",
    "field": "min_volume",
    "message": "the table says 500 and a note says 1000",
    "decisive": True,
    "settle": [
        f"bvbextract sheets/a-sheet-with-a-long-name.json --set min_volume={value} --reason 'WHY' --into sheets"
        for value in (500, 1000)
    ],
}


def session(date=MAY[1], symbol="TRP", obligated=DAY, lost=None, **fields):
    present = obligated - sum((lost or {}).values())
    own = {
        "verdict": "exempt" if not obligated else "met" if present * 10 >= obligated * 9 else "missed",
        "presence": f"{100 * present / obligated:.2f}" if obligated else None,
        "min_presence": "90",
        "subject": symbol,
        "sheet": "trp.pdf",
    }
    return Session(
        date=date, symbol=symbol, obligated_ns=obligated, present_ns=present, lost_ns=lost or {}, **own | fields
    )


def running(**fields):
    """At 11:40, with 20 of the day's 46.5 spare minutes lost."""
    live = {"outlook": "open", "state": "present", "quoting": True, "remaining_ns": 365 * MINUTE}
    live |= {"can_lose_ns": 1590 * SECOND} | fields
    return session(obligated=100 * MINUTE, lost={"spread": 20 * MINUTE}, verdict="in_progress", live=live)


def limit(**fields):
    own = {"sheet": "trp.pdf", "scope": "TRP", "parameter": "min_volume", "value": "750000 per order"}
    return own | {"words": "750.000 de acțiuni", "judged": True, "outcome": "judged in every session"} | fields


def gap(**fields):
    own = {
        "date": MAY[1],
        "symbol": "TRP",
        "start": "2025-05-05T11:00:00.125000001+03:00",
        "end": "2025-05-05T12:00:00.125000001+03:00",
        "duration_ns": 60 * MINUTE,
        "cause": "volume",
        "after_fill": True,
        "orders": ("B7", "S9"),
    }
    return Gap(**own | fields)


def month(name, subject, sessions, allowed):
    verdicts = [session.verdict for session in sessions]
    missed = verdicts.count("missed")
    return Month(
        month=name,
        subject=subject,
        missed=missed,
        allowed=allowed,
        verdict="breach" if missed > allowed else "undetermined" if "undetermined" in verdicts else "compliant",
        absences_left=max(0, allowed - missed),
        sessions=len(sessions),
        sessions_met=verdicts.count("met"),
        sessions_without_quote=0,
        sessions_near_limit=0,
        mean_presence="93.21",
        weighted_presence="93.45",
        whole_month=len(sessions) == len(MAY),
    )


def report(*sessions, allowed=0, **fields):
    grouped = defaultdict(list)
    for one in sessions:
        grouped[f"{one.date:%Y-%m}", one.subject].append(one)
    months = [month(*key, group, allowed) for key, group in grouped.items()]
    days = [one.date for one in sessions]
    verdict = worst({month.verdict for month in months})
    return Report(
        verdict=verdict,
        version="1.2.3",
        first_day=min(days),
        last_day=max(days),
        sessions=sessions,
        months=months,
        **fields,
    )


def hostile_report():
    """Markup, a formula and control characters wherever a user's text can stand."""
    return report(
        session(symbol=HOSTILE, sheet=HOSTILE, lost={"spread": DAY}),
        gaps=[gap(symbol=HOSTILE, orders=[HOSTILE])],
        limits=[limit(judged=False, **dict.fromkeys(("sheet", "scope", "words", "outcome"), HOSTILE))],
        doubts=[DOUBT | {"sheet": HOSTILE, "message": HOSTILE, "settle": [HOSTILE]}],
        inputs=[{"kind": "log", "name": HOSTILE, "sha256": "0"}],
        **{name: [HOSTILE] for name in ("accounts", "uncovered_symbols", "assumptions", "warnings")},
    )

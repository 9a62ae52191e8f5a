"""Valid reports from plain figures, for the tests of the outputs."""

import datetime as dt
from collections import defaultdict

from bvbschemas.report import Gap, Month, Report, Session, worst

SECOND = 10**9
MINUTE = 60 * SECOND
DAY = 465 * MINUTE
MAY = [dt.date(2025, 5, day) for day in range(2, 31) if dt.date(2025, 5, day).weekday() < 5]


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

"""The default output: the verdict, then what an operator needs to act on it."""

from collections import defaultdict

from rich.text import Text

from bvbcheck.outputs.terminal.screen import COLOURS, Screen, fixed, number, prose
from bvbcheck.outputs.words import attention, wording
from bvbcheck.outputs.words.figures import percent, presence
from bvbschemas.report import Limit, Report
from bvbschemas.text import count, some
from bvbschemas.wording import label

ALL_SESSIONS = 70  # three symbols for a month; beyond that, only what needs attention
MOST_ROWS = 20
OTHER_TERMS = ("min_instruments", "min_series", "eligible_series", "min_term")  # no session shows their outcome
THE_REST = "--html, --xlsx or --format json has all of them."


def print_report(report: Report) -> None:
    screen = Screen()
    verdict = Text(report.verdict.upper(), f"bold {COLOURS[report.verdict]}")
    banner = verdict, ": ", wording.headline(report)
    screen.line(*banner)
    screen.line("; ".join(wording.heading(report)))
    screen.line(wording.tally(report))
    for section in (_running, _doubts, _months, _sessions, _limits, _other_terms, _not_judged, _assumptions):
        section(screen, report)
    if screen.console.is_terminal:  # by now the first line may have scrolled away
        screen.console.print()
        screen.line(*banner)


def _running(screen: Screen, report: Report) -> None:
    if not (running := attention.running(report)):
        return
    screen.heading("Still running")
    figures = map(number, ("So far", "Limit", "Can still\nlose", "Absences\nleft"))
    screen.table(
        [prose("Symbol"), prose("Quoting now"), fixed("The day is"), *figures],
        (
            [
                session.symbol,
                Text(wording.quoting(live), "bold red" if live.state in wording.CAUSES else ""),
                Text(wording.OUTLOOKS[live.outlook], COLOURS.get(live.outlook, "")),
                percent(presence(session)),
                percent(session.min_presence),
                wording.can_lose(live),
                "-" if left is None else str(left),
            ]
            for session, live, left in running[:MOST_ROWS]
        ),
    )
    _left_out(screen, len(running), len(running), "session")


def _doubts(screen: Screen, report: Report) -> None:
    if not report.doubts:
        return
    screen.heading("Doubts, and the commands that settle them (choose one)")
    for doubt in sorted(report.doubts, key=lambda doubt: not doubt.decisive)[:MOST_ROWS]:
        screen.bullets([wording.doubt_line(doubt)])
        for command in doubt.settle:
            screen.command(command)
    _left_out(screen, len(report.doubts), len(report.doubts), "doubt")


def _months(screen: Screen, report: Report) -> None:
    months = report.months if len(report.months) <= MOST_ROWS else attention.troubled_months(report)
    screen.heading("Months")
    if shown := months[:MOST_ROWS]:
        figures = map(number, ("Missed /\nallowed", "Sessions\nmet", "Daily\nmean", "Time-\nweighted"))
        screen.table(
            [fixed("Month"), prose("Subject"), fixed("Verdict"), *figures],
            (
                [
                    month.month + ("" if month.whole_month else "*"),
                    month.subject,
                    _verdict(month.verdict),
                    f"{month.missed} / {month.allowed}",
                    f"{month.sessions_met} of {month.sessions}",
                    percent(month.mean_presence),
                    percent(month.weighted_presence),
                ]
                for month in shown
            ),
        )
    if not all(month.whole_month for month in shown):
        screen.line("* only part of the month was judged", indent=2)
    screen.bullets(f"{m.subject} in {m.month}: {wording.monthly_presence(m)}" for m in shown if m.min_monthly_presence)
    _left_out(screen, len(report.months), len(months), "month row")


def _sessions(screen: Screen, report: Report) -> None:
    few = len(report.sessions) <= ALL_SESSIONS
    sessions = report.sessions if few else attention.troubled_sessions(report)
    screen.heading("Sessions")
    if shown := sessions if few else sessions[:MOST_ROWS]:
        screen.table(
            [fixed("Date"), prose("Symbol"), number("Presence"), number("Limit"), fixed("Verdict"), prose("Time lost")],
            (
                [
                    str(session.date),
                    session.symbol,
                    percent(presence(session)),
                    percent(session.min_presence),
                    _verdict(session.verdict),
                    "; ".join(filter(None, (", ".join(wording.flags(session)), wording.losses(session)))),
                ]
                for session in shown
            ),
        )
    if not few:
        _left_out(screen, len(report.sessions), len(sessions), "session")


def _limits(screen: Screen, report: Report) -> None:
    """One line for the terms that one document set for the same scope and days."""
    groups = defaultdict(list)
    for limit in report.limits:
        if limit.judged and limit.parameter not in OTHER_TERMS:
            head = f"{wording.brief(limit.scope)}, {wording.days(limit)}, by {limit.sheet}"
            groups[head].append(f"{label(limit.parameter)} {wording.limit(limit)}")
    _remarks(screen, "Limits", [f"{head}: {'; '.join(terms)}" for head, terms in sorted(groups.items())])


def _other_terms(screen: Screen, report: Report) -> None:
    limits = [limit for name in OTHER_TERMS for limit in report.limits if limit.judged and limit.parameter == name]
    _remarks(screen, "Other terms", _outcomes(limits))


def _not_judged(screen: Screen, report: Report) -> None:
    symbols = some(list(report.uncovered_symbols))
    uncovered = wording.holding((symbols, f"in the log but on no sheet: {symbols}"))
    idle = _outcomes([limit for limit in report.limits if not limit.judged])
    _remarks(screen, "Not judged", [*uncovered, *map(wording.lapse, report.lapses), *idle])


def _outcomes(limits: list[Limit]) -> list[str]:
    """One line for all the scopes in which a parameter came to the same."""
    scopes = defaultdict(set)
    for limit in limits:
        name = label(limit.parameter) + (f" {wording.limit(limit)}" if limit.when else "")
        scopes[name, limit.outcome].update(limit.scope.partition(", maturity")[0].split(", "))
    return [f"{name} ({some(sorted(found), 3)}): {outcome}" for (name, outcome), found in scopes.items()]


def _remarks(screen: Screen, title: str, lines: list[str]) -> None:
    if lines:
        screen.heading(title)
        screen.bullets(lines[:MOST_ROWS])
        _left_out(screen, len(lines), len(lines), "line")


def _assumptions(screen: Screen, report: Report) -> None:
    if report.assumptions:
        screen.heading("Assumptions")
        screen.bullets(report.assumptions)


def _verdict(verdict: str) -> Text:
    word = label(verdict)
    return Text(word.upper() if verdict in ("missed", "breach") else word, COLOURS.get(verdict, ""))


def _left_out(screen: Screen, total: int, wanted: int, noun: str) -> None:
    """Say what a section does not show: wanted rows beyond the most, and the rest."""
    parts = wording.holding(
        (wanted > MOST_ROWS, f"{wanted - MOST_ROWS:,} more like these"),
        (total > wanted, f"{count(total - wanted, noun)} with nothing to act on"),
    )
    if hidden := " and ".join(parts):
        screen.line(Text(f"Not shown: {hidden}. {THE_REST}", "dim"), indent=2)

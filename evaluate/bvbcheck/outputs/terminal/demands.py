"""The output when there is no log: what the sheets demand, and what a check would need."""

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from rich.text import Text

from bvbcheck.outputs.terminal.screen import Screen, fixed, prose
from bvbcheck.outputs.words.wording import brief, holding
from bvbcheck.rules.owed.terms import terms_of
from bvbschemas.names import different_names
from bvbschemas.obligation import Obligation, Parameter
from bvbschemas.parameters import ESSENTIAL
from bvbschemas.settling import settling_commands
from bvbschemas.sheet import Sheet
from bvbschemas.succession import Standing
from bvbschemas.text import count, some
from bvbschemas.wording import document, figure, headline, label, remarks, scope, terms

IN_FULL = 10  # beyond this many sheets, each obligation gets one line
MEANINGS = {
    "min_volume": "each order must show this much; orders are not added up",
    "max_spread": "between the best bid and ask that are large enough",
    "min_presence": "of each continuous session, less halts",
    "min_monthly_presence": "of all the time that is owed in a calendar month",
    "max_requote_time": "to restore the quote after a fill",
    "min_instruments": "to be quoted",
    "min_series": "to be quoted",
    "eligible_series": "may be quoted",
    "min_term": "before the firm may withdraw",
    "max_absent_sessions": "one more missed session is a breach",
    "ask_waiver_below": "a bid alone is enough until the issuer holds more",
}
DEMANDS = {
    "parameters": "the firm must keep a bid and an ask in the market:",
    "amendment": "these terms change, and the others stay:",
    "withdrawal": "no quote is owed any more.",
}


def print_demands(
    in_force: list[Sheet],
    upcoming: list[Sheet],
    replaced: list[Sheet],
    standings: Sequence[Standing] = (),
    homes: Mapping[str, Path] | None = None,
) -> None:
    screen = Screen()
    current = in_force + upcoming
    doubtful = [sheet for sheet in current + replaced if sheet.findings]
    groups = {"in force": in_force, "upcoming": upcoming, "replaced or ended": replaced, "awaiting review": doubtful}
    screen.line(Text("No trading was judged", "bold"), ": no log was given.")
    screen.line(", ".join(f"{count(len(sheets), 'sheet')} {name}" for name, sheets in groups.items() if sheets), ".")
    _awaiting_review(screen, doubtful, homes or {})
    describe = _in_full if len(current) <= IN_FULL else _in_brief
    describe(screen, "In force", in_force)
    _as_amended(screen, standings)
    describe(screen, "Upcoming", upcoming)
    _in_brief(screen, "Replaced or ended", replaced)
    screen.heading("A check needs")
    screen.bullets(_needs(current))
    screen.line("Name the log, here or in bvbcheck.toml:", indent=2)
    screen.command("bvbextract SHEET | bvbcheck orders.csv")


def _awaiting_review(screen: Screen, sheets: list[Sheet], homes: Mapping[str, Path]) -> None:
    for sheet in sheets:
        screen.heading(f"Awaiting review: {document(sheet.source)}")
        for finding in (finding for finding in sheet.findings if not finding.follows):
            screen.bullets([f"{label(finding.field)}: {finding.message.rstrip('.')}. Settle it with one of:"])
            for command in settling_commands(sheet, finding, homes.get(sheet.source.sha256)):
                screen.command(command)


def _in_full(screen: Screen, title: str, sheets: list[Sheet]) -> None:
    for sheet in sheets:
        screen.heading(f"{title}: {document(sheet.source)}")
        screen.line(headline(sheet), indent=2)
        for obligation in sheet.obligations:
            screen.line(f"For {scope(sheet, obligation)}, {DEMANDS[sheet.kind]}", indent=2)
            if sheet.kind != "withdrawal":
                screen.table([fixed(), fixed(), prose()], _figures(sheet, obligation))
                screen.bullets(terms(obligation))
        screen.bullets(remarks(sheet))


def _as_amended(screen: Screen, standings: Sequence[Standing]) -> None:
    for standing in dict.fromkeys(each for each in standings if len(each.chain) > 1):
        base, latest = standing.chain[0], standing.chain[-1]
        screen.heading(f"Together, for {brief(scope(latest.sheet, latest.obligation))}: {base.name} as amended")
        screen.bullets(f"{term}, by {term.origin.name}" for term in terms_of(standing) if term.is_stated)


def _figures(sheet: Sheet, obligation: Obligation) -> list[tuple[str, str, str]]:
    return [
        (f"  {label(name)}", figure(name, parameter), MEANINGS[name] if parameter.state == "stated" else "")
        for name, parameter in obligation.parameters.items()
        if parameter.state != "not_stated" or name in sheet.holes(obligation)
    ]


def _in_brief(screen: Screen, title: str, sheets: list[Sheet]) -> None:
    if not sheets:
        return
    screen.heading(title)
    screen.table(
        [prose("For"), fixed("From"), *map(fixed, ("Volume", "Spread", "Presence")), prose("Sheet")],
        (
            [
                brief(scope(sheet, obligation)),
                str(sheet.effective_from or "undated"),
                *(_cell(sheet, name, obligation.parameters[name]) for name in ESSENTIAL),
                "; ".join([document(sheet.source), *_later_terms(sheet, obligation)]),
            ]
            for sheet in sheets
            for obligation in sheet.obligations
        ),
    )


def _cell(sheet: Sheet, name: str, parameter: Parameter) -> str:
    is_silent = parameter.state == "not_stated" and not sheet.findings
    return "-" if is_silent else figure(name, parameter).removesuffix(" per order")


def _later_terms(sheet: Sheet, obligation: Obligation) -> list[str]:
    monthly = obligation.min_monthly_presence
    return terms(obligation) + holding(
        (sheet.kind != "parameters", sheet.kind),
        (sheet.effective_until, f"until {sheet.effective_until}"),
        (monthly.value, f"{figure('min_monthly_presence', monthly)} of the month"),
    )


def _needs(sheets: list[Sheet]) -> Iterator[str]:
    obligations = [obligation for sheet in sheets for obligation in sheet.obligations]
    unnamed = dict.fromkeys(obligation.product for obligation in obligations if not obligation.symbols)
    yield (
        "the firm's order log (time, symbol, order_id, side, price, quantity), its quote log (time, symbol, "
        "bid_price, bid_quantity, ask_price, ask_quantity) or a FIX drop copy"
    )
    yield "--account ID, if the log holds several accounts"
    if any(obligation.ask_waiver_below.state == "stated" for obligation in obligations):
        yield "--holdings FILE (time, symbol, quantity): without it the ask is never waived"
    if products := list(filter(None, unnamed)):
        yield f"--instruments FILE (symbol, product, last_day, underlying): the series of {some(products)}"
    if None in unnamed:
        yield "--instruments FILE (symbol, issuer) or --symbol: with neither, every symbol in the log is judged"
    if any(variant.when.stressed for obligation in obligations for variant in obligation.variants):
        yield "--stressed FILE (symbol, start, end): without it the market is never stressed"
    if len(different_names(sheet.firm(obligation) for sheet in sheets for obligation in sheet.obligations)) > 1:
        yield "--participant NAME, as the sheets are for several firms"
    yield "--halts FILE (symbol, start, end), if trading was halted: that time is not owed"

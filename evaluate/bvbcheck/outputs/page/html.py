"""The report as one offline page, with no script."""

from collections import Counter, defaultdict
from dataclasses import dataclass

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from bvbcheck.outputs.page import pictures
from bvbcheck.outputs.words import attention, figures, wording
from bvbschemas.report import Report, Session
from bvbschemas.text import count, printable, some
from bvbschemas.wording import label

MOST_OPEN = 12  # symbols shown unfolded; the browser lays out no others until asked
MOST_ROWS = 20


@dataclass(frozen=True)
class Symbol:
    name: str
    months: list[list[Session]]
    verdicts: Counter[str]
    unfolded: bool


def page(report: Report) -> str:
    pages = Environment(
        loader=PackageLoader("bvbcheck.outputs.page"),
        autoescape=True,
        undefined=StrictUndefined,
        finalize=lambda value: printable(value) if isinstance(value, str) and not isinstance(value, Markup) else value,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    pages.globals.update(attention=attention, pictures=pictures, wording=wording, count=count, some=some)
    pages.filters.update(
        duration=figures.duration,
        percent=figures.percent,
        presence=figures.presence,
        wall_time=figures.wall_time,
        unbroken=figures.unbroken,
        label=label,
        lapse=wording.lapse,
    )
    markup = pages.get_template("report.html.j2").render(
        report=report,
        symbols=_symbols(report),
        longest_gaps=sorted(report.gaps, key=lambda gap: -gap.duration_ns)[:MOST_ROWS],
        most_rows=MOST_ROWS,
        most_open=MOST_OPEN,
    )
    return "\n".join(line.lstrip() for line in markup.splitlines()) + "\n"


def _symbols(report: Report) -> list[Symbol]:
    """Every symbol, those with trouble first."""
    months: dict[str, dict[tuple[int, int], list[Session]]] = defaultdict(lambda: defaultdict(list))
    verdicts: dict[str, Counter[str]] = defaultdict(Counter)
    for session in sorted(report.sessions, key=lambda session: session.date):
        months[session.symbol][session.date.year, session.date.month].append(session)
        verdicts[session.symbol][session.verdict] += 1
    trouble = {name: (-tally["missed"], -tally["undetermined"]) for name, tally in verdicts.items()}
    few = len(months) <= MOST_OPEN
    return [
        Symbol(name, list(months[name].values()), verdicts[name], few or (place < MOST_OPEN and any(trouble[name])))
        for place, name in enumerate(sorted(months, key=lambda name: (trouble[name], name)))
    ]

"""What the command can be asked to do. Each job loads only the outputs that it writes."""

import json
import time
from collections.abc import Iterable
from contextlib import suppress

from bvbcheck import clock, pipeline
from bvbcheck.config import Settings
from bvbcheck.rules.owed.library import Library, chosen_entries, refuse_ties, shelves
from bvbcheck.rules.remarks.sheet_warnings import about_library, about_passed_over
from bvbschemas import InputError, Report, command
from bvbschemas.errors import Exit
from bvbschemas.files import write_atomically
from bvbschemas.succession import histories_of

LOOK_SECONDS = 0.25  # how often --follow looks at its files
EXITS = {"compliant": Exit.OK, "breach": Exit.BREACH, "undetermined": Exit.IN_DOUBT}


def check(library: Library, chosen: Settings) -> Exit:
    with command.progress() as show:
        report = pipeline.run(library, chosen.logs, chosen, show)
    _warn(report.warnings)
    is_written = _write_files(report, chosen)
    if chosen.format == "json":
        command.emit_json(report.model_dump_json())
    elif chosen.format == "csv":
        from bvbcheck.outputs.spreadsheets.csv import sessions_csv

        command.emit(sessions_csv(report))
    else:
        from bvbcheck.outputs.terminal.table import print_report

        print_report(report)
    return EXITS[report.verdict] if is_written else Exit.BAD_INPUT


def explain(library: Library, chosen: Settings) -> Exit:
    from bvbcheck.outputs.terminal.explanation import explanation_csv, print_explanation

    with command.progress() as show:
        answer = pipeline.explained(library, chosen.logs, chosen, chosen.explain or "now", show)
    _warn(answer.warnings)
    if chosen.format == "json":
        command.emit_json(answer.model_dump_json())
    elif chosen.format == "csv":
        command.emit(explanation_csv(answer))
    else:
        print_explanation(answer)
    return Exit.OK


def follow(library: Library, chosen: Settings) -> Exit:
    """Ctrl-C is its ordinary end."""
    with suppress(KeyboardInterrupt):
        from bvbcheck.following import Following
        from bvbcheck.outputs.terminal.live import display

        _warn(f"{path} is not written by --follow; a check without it does that." for path in chosen.reports)
        with Following(library, chosen, lambda warning: _warn([warning])) as job, display(chosen.format) as show:
            while True:
                next_look = time.monotonic() + LOOK_SECONDS
                show(job.look(time.time_ns), job.statuses, job.alerts)
                time.sleep(max(next_look - time.monotonic(), LOOK_SECONDS / 5))
    return Exit.OK


def describe(library: Library, chosen: Settings) -> Exit:
    """With no log, say what the sheets demand."""
    day = clock.day_of(pipeline.present_instant(chosen))
    entries = chosen_entries(library.sheets, chosen.participant)
    subjects = [(history, history.on(day)) for history in histories_of(entries)]
    standings = [standing for _, standing in subjects]
    shelved = shelves(entries, standings, day)
    if chosen.format == "json":
        listing = {name: [each.model_dump(mode="json") for each in shelf] for name, shelf in shelved._asdict().items()}
        head = {"schema_version": 1, "judged": False, "message": "No log was given, so no trading was judged."}
        command.emit_json(json.dumps(head | listing))
    else:
        from bvbcheck.outputs.terminal.demands import print_demands

        print_demands(*shelved, standings, library.homes)
    _warn(f"{path} was not written, as there is no log to report on." for path in chosen.reports)
    _warn(about_library(library, chosen.participant))
    _warn(about_passed_over(history.entries for history, _ in subjects))
    for history, standing in subjects:
        refuse_ties(history.subject, standing)
    troubles = dict.fromkeys(f"{trouble.message}." for standing in standings for trouble in standing.troubles)
    _warn(troubles)
    in_doubt = troubles or any(sheet.findings for sheet in shelved.in_force + shelved.upcoming)
    return Exit.IN_DOUBT if in_doubt else Exit.OK


def _write_files(report: Report, chosen: Settings) -> bool:
    """One that cannot be written, as when it is open in Excel, costs neither the verdict nor the other."""
    files = {}
    if chosen.html:
        from bvbcheck.outputs.page.html import page

        files[chosen.html] = page(report).encode(errors="replace")
    if chosen.xlsx:
        from bvbcheck.outputs.spreadsheets.xlsx import workbook

        files[chosen.xlsx] = workbook(report)
    is_written = True
    for path, content in files.items():
        try:
            write_atomically(path, content)
        except InputError as error:
            command.say(f"bvbcheck: {error} If it is open in another program, close it.")
            is_written = False
    return is_written


def _warn(warnings: Iterable[str]) -> None:
    for warning in warnings:
        command.say(f"bvbcheck: warning: {warning}")

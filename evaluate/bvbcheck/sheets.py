"""Where the command's sheets come from: a pipe, files or a library's folder."""

import sys

from bvbcheck.config import Settings
from bvbcheck.rules.owed.library import Library
from bvbschemas import InputError, command, shell
from bvbschemas.files import files_in
from bvbschemas.stored import located_sheets, parse_sheets
from bvbschemas.text import some


def given_library(chosen: Settings, may_be_piped: bool) -> Library:
    if may_be_piped and sys.stdin and not sys.stdin.isatty():
        piped = sys.stdin.buffer.read()
        if piped.strip() or not chosen.stored:
            return Library(parse_sheets(piped, "standard input"))
        if not sys.stdin.seekable():  # a pipe: either cron's, or one from a bvbextract that failed
            places = some([*map(str, chosen.stored)])
            command.say(f"bvbcheck: warning: nothing was piped in, so the sheets are those in {places}.")
    return stored_library(chosen)


def stored_library(chosen: Settings) -> Library:
    located = [found for path in chosen.stored for found in located_sheets(path)]
    for folder in (path for path in chosen.stored if not located and path.is_dir() and files_in(path)):
        filing = shell.command("bvbextract", folder, "--into", "LIBRARY")
        cause = "there is no sheet JSON among its files"
        raise InputError(folder, cause, f"File the documents with {filing}, then give --sheets LIBRARY")
    if not located:
        place = ", ".join(map(str, chosen.stored)) or "standard input"
        raise InputError(place, "there is no sheet", "Pipe one from bvbextract, or give --sheet or --sheets its JSON")
    homes = {sheet.source.sha256: file for file, sheet in located}
    return Library([sheet for _, sheet in located], homes, [path for path in chosen.stored if path.is_dir()])

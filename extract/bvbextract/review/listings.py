"""What a library holds, on a terminal: --history and --remembered."""

import datetime as dt
from pathlib import Path

from rich.console import Console
from rich.table import Table
from rich.text import Text

from bvbextract.library import memory
from bvbextract.library.changes import subject
from bvbextract.library.overview import Overview
from bvbextract.request import Request
from bvbextract.review.commands import in_library
from bvbextract.review.doubts import Choice
from bvbextract.review.history import Spell, spells
from bvbextract.review.summary import indented
from bvbschemas import wording
from bvbschemas.command import console as open_console
from bvbschemas.errors import InputError
from bvbschemas.succession import History, passed_over
from bvbschemas.text import count, printable, some


def print_listing(overview: Overview, request: Request) -> None:
    console = open_console()
    if request.history is None:
        _print_remembered(console, overview, request.into or Path())
        return
    found = overview.histories if request.history == "all" else overview.matching(request.history)
    if not found:
        known = some(list(dict.fromkeys(each.subject for each in overview.histories))) or "nothing"
        raise InputError(f"--history {request.history}", "no sheet covers it", f"The library has {known}")
    for history in found:
        _print_history(console, history, overview)


def _print_history(console: Console, history: History, overview: Overview) -> None:
    _line(console, subject(history) + (f" · {history.firm}" if history.firm else ""), 0, "bold")
    for spell in spells(history, dt.date.today()):
        _print_spell(console, spell)
    for trouble in passed_over(history.entries):
        _line(console, f"? {trouble.message}", 2, "yellow")
    for old in overview.replaced_in(history):
        new = overview.retired[old.sha256].source
        _line(console, f"retired: {wording.document(old.outline.source)} ({old.sha256[:8]}), replaced by {new.name}", 2)
    for name, sheet in {entry.hash: entry.sheet for entry in history.entries}.items():
        for decision in wording.decisions(sheet):
            _line(console, f"decided on {sheet.source.name} ({name}): {decision}", 2)
    console.print()


def _print_spell(console: Console, spell: Spell) -> None:
    hashes = ", ".join(entry.hash for entry in spell.documents)
    _line(console, f"{spell.days}{' (today)' * spell.is_today}: {spell.why}" + f" [{hashes}]" * bool(hashes), 2, "cyan")
    table = Table.grid(padding=(0, 2))
    for _ in ("label", "value"):
        table.add_column(no_wrap=True)
    for term in spell.terms:
        notes = [f"was {term.was}"] * bool(term.was) + [f"from {each.name}" for each in filter(None, [term.origin])]
        table.add_row(
            term.label, Text(term.value, "bold" if term.was else ""), Text(printable("; ".join(notes)), "dim")
        )
    if spell.terms:
        console.print(indented(table, 4))
    for caution in spell.cautions:
        _line(console, f"? {caution}", 4, "yellow")


def _print_remembered(console: Console, overview: Overview, library: Path) -> None:
    sentences = memory.uses(overview.contents.values())
    console.print(f"{count(len(sentences), 'sentence')} remembered as harmless.")
    for sentence, sheets in sentences:
        source, decision = sentence.sheet.source, sentence.decision
        console.print()
        console.print(printable(f"“{sentence.passage.text}”"), style="bold", soft_wrap=True)
        _line(console, f"{decision.by}, {decision.at:%Y-%m-%d}, on {wording.document(source)}: {decision.reason}", 2)
        if sheets:
            _line(console, f"It also passes on {some([wording.document(each.source) for each in sheets])}.", 2)
        undo = in_library(library, Choice("", source.sha256, [decision.field], wording.UNDO))
        console.print(printable(f'  Undo: {" ".join(undo)} "WHY"'), style="cyan", soft_wrap=True)


def _line(console: Console, text: str, indent: int, style: str = "") -> None:
    console.print(indented(Text(printable(text), style), indent))

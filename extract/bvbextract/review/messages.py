"""The lines that a run leaves on standard error."""

from collections import Counter
from collections.abc import Iterator

from bvbextract.batch import Failure
from bvbextract.library.changes import changes, reread_changes
from bvbextract.library.intake import Reading
from bvbextract.library.overview import Overview, needs_decision
from bvbextract.library.reread import brings_news
from bvbextract.request import Request
from bvbextract.review.commands import commands, invitation
from bvbextract.review.doubts import contrasts, doubts
from bvbschemas.errors import Exit
from bvbschemas.shell import command
from bvbschemas.text import count, some
from bvbschemas.wording import HARMLESS, document


def cautions(reading: Reading, request: Request) -> Iterator[str]:
    """For a run whose JSON goes into a pipe. That JSON does not show how a sheet clashes with another, so this does."""
    source, name = reading.sheet.source, reading.document.name
    name += f" ({source.member})" if source.member and name.endswith(source.name) else ""
    if reading.standing != "unchanged":
        yield from (f"bvbextract: {name}: {notice}" for notice in reading.sheet.notices)
    clashes = {f"{trouble.message}." for trouble in reading.troubles}
    for doubt in doubts(reading, remembers=bool(request.into)):
        yield f"bvbextract: {name} needs review: {doubt.title}: {doubt.message}"
        if doubt.message in clashes:
            yield from (f"  {line}" for line in (contrasts(doubt.rival) if doubt.rival else ()))
            yield f"  {invitation(doubt)}:"
            yield from (f"    {each}" for each in commands(doubt, reading, request))


def library_news(
    readings: list[Reading], refused: list[Failure], overview: Overview, request: Request
) -> Iterator[str]:
    for reading in readings:
        if reading.standing != "unchanged":
            yield f"{reading.standing}: {reading.kept} ({document(reading.sheet.source)})"
            yield from (f"  {line}" for line in _consequences(reading, overview))
        yield from (f"bvbextract: {each.message}." for each in reading.troubles if not needs_decision(each))
    if overview.under_old_rule:
        yield f"bvbextract: {old_rule(overview, request)}"
    yield from _left_in_folder(refused, request)
    tally = Counter(reading.standing for reading in readings)
    others = "".join(f"{tally[each]} {each}, " for each in ("amended", "reread") if each in tally)
    to_review = len({reading.sheet.source.sha256 for reading in readings if reading.needs_review})
    yield f"{tally['new']} new, {others}{tally['unchanged']} unchanged, {to_review} to review, {len(refused)} refused"


def _left_in_folder(refused: list[Failure], request: Request) -> Iterator[str]:
    """A folder that is filed day after day would go on failing for these."""
    paths = (each.document.path for each in refused if each.document and each.code is Exit.BAD_INPUT)
    if names := [str(path) for path in paths if path and path not in request.inputs]:
        it = "it" if len(names) == 1 else "them"
        yield (
            f"bvbextract: {some(names, 3)} will be refused at every filing. Mend or replace {it}, or move {it} "
            "out of the folder; the other files are filed all the same."
        )


def old_rule(overview: Overview, request: Request) -> str:
    names = [each.outline.source.name for each in overview.under_old_rule]
    folders = [] if request.reread else [each for each in request.inputs if each != request.into and each.is_dir()]
    again = command("bvbextract", *folders, *["SOURCES"] * (not folders), "--into", request.into, "--reread")
    return (
        f"the library holds {count(len(names), 'sheet')} read under the old rule, which let a sentence pass without "
        f"knowing it ({some(names, 3)}). "
        f"{'Their sources were not among those read. Find them, and run' if request.reread else 'Run'}: {again}"
    )


def what_was_saved(readings: list[Reading], request: Request) -> Iterator[str]:
    if request.output:
        yield f"Saved to {request.output}."
    elif request.settings and not request.into:
        yield f"Nothing was saved. To keep the decision, add -o {readings[0].kept or 'FILE.json'} or --into FOLDER."
    if not request.into and any(setting.lower().endswith(HARMLESS) for setting in request.settings):
        yield "Only a library remembers a harmless sentence for other sheets: add --into FOLDER."
    if request.html:
        yield f"The review page is {request.html}."


def _consequences(reading: Reading, overview: Overview) -> Iterator[str]:
    if reading.standing == "reread" and reading.before:
        yield from list(reread_changes(reading.before.sheet, reading.sheet)) or ["no figure or doubt changed"]
    elif reading.before and brings_news(reading.sheet, reading.before.sheet):
        yield "it was filed before, and is now read with this message too"
        yield from reread_changes(reading.before.sheet, reading.sheet)
    else:
        yield from changes(reading.sheet, overview)
    for other in reading.others:
        left = count(len(other.outline.findings), "doubt") if other.outline.findings else "no doubt"
        yield f"the sentence is also in {document(other.outline.source)}, which now has {left}"

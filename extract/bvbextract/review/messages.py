"""The lines that a run leaves on standard error."""

from collections import Counter
from collections.abc import Iterator

from bvbextract.library.changes import changes
from bvbextract.library.intake import Reading
from bvbextract.request import Request
from bvbextract.review.doubts import title
from bvbschemas.sheet import Sheet


def cautions(reading: Reading) -> Iterator[str]:
    yield from (f"{reading.document.name}: {notice}" for notice in reading.sheet.notices)
    for finding in reading.sheet.findings:
        yield f"{reading.document.name} needs review: {title(reading.sheet, finding)}: {finding.message}"


def library_news(readings: list[Reading], refused: int, library: list[Sheet]) -> Iterator[str]:
    for reading in readings:
        if reading.standing != "unchanged":
            yield f"{reading.standing}: {reading.kept} ({reading.sheet.source.name})"
            yield from (f"  {line}" for line in changes(reading.sheet, library))
    tally = Counter(reading.standing for reading in readings)
    amended = f"{tally['amended']} amended, " if tally["amended"] else ""
    to_review = len({reading.kept for reading in readings if reading.sheet.findings})
    yield f"{tally['new']} new, {amended}{tally['unchanged']} unchanged, {to_review} to review, {refused} refused"


def what_was_saved(readings: list[Reading], request: Request) -> Iterator[str]:
    if request.output:
        yield f"Saved to {request.output}."
    elif request.settings and not request.into:
        yield f"Nothing was saved. To keep the decision, add -o {readings[0].kept or 'FILE.json'} or --into FOLDER."
    if request.html:
        yield f"The review page is {request.html}."

"""One run of bvbextract: take the sheets in, write what was asked for, and tell the operator."""

import sys
from contextlib import closing, suppress
from dataclasses import replace
from pathlib import Path

from bvbextract.batch import Document, Failure
from bvbextract.library.folder import Library
from bvbextract.library.intake import Reading, placed, take_in
from bvbextract.library.overview import Overview
from bvbextract.request import Request
from bvbextract.review import messages
from bvbschemas.command import emit_json, progress, say
from bvbschemas.errors import Exit, InputError
from bvbschemas.files import write_atomically

WORST_FIRST = (Exit.BUG, Exit.BAD_INPUT, Exit.IN_DOUBT)


class Job:
    def __init__(self, request: Request) -> None:
        self.request = request
        self.library = Library(request.into, self._complain) if request.into else None
        self.on_terminal = sys.stdout.isatty()
        self.codes: set[Exit] = set()

    def run(self) -> Exit:
        request = self.request
        if request.into and request.serve:
            from bvbextract.review.desk.server import serve

            return serve(request, request.into)
        if request.watch:
            return self._watch()
        if self.library and request.lists:
            from bvbextract.review.listings import print_listing

            print_listing(Overview(self.library.contents()), request)
        else:
            self._process(self._documents())
        return next((code for code in WORST_FIRST if code in self.codes), Exit.OK)

    def _documents(self) -> list[Document]:
        documents = []
        for found in self.request.documents():
            if isinstance(found, InputError):
                self._complain(found)
            else:
                documents.append(found)
        self.request.protect(documents)
        return documents

    def _watch(self) -> Exit:
        from bvbextract.library.inbox import arrivals

        with suppress(KeyboardInterrupt):
            say(f"Watching {', '.join(map(str, self.request.inputs))}; Ctrl-C stops.")
            for files in arrivals(self.request.inputs, self.request.files_in):
                self._process([Document(file) for file in files])
        say("Stopped watching.")
        return Exit.OK

    def _process(self, documents: list[Document]) -> None:
        request, readings, refused = self.request, [], []
        with progress() as show, closing(take_in(request, documents, self.library, show)) as outcomes:
            for outcome in outcomes:
                if isinstance(outcome, Failure):
                    refused.append(outcome)
                    self._fail(outcome)
                else:
                    readings.append(outcome)
                    if not self.on_terminal and not request.output:
                        emit_json(outcome.sheet.model_dump_json())
        overview = Overview(self.library.contents() if self.library else {})
        readings = placed(readings, overview)
        if any(each.needs_review for each in readings):
            self.codes.add(Exit.IN_DOUBT)
        if readings and request.output:
            readings = _saved(readings, request.output)
        if readings and request.html:
            from bvbextract.review.page import page

            write_atomically(request.html, page(readings, request).encode(errors="replace"))
        self._tell(readings, refused, overview)

    def _tell(self, readings: list[Reading], refused: list[Failure], overview: Overview) -> None:
        request = self.request
        if self.on_terminal:
            from bvbextract.review.summary import print_readings

            print_readings(readings, request)
        else:
            for line in (line for reading in readings for line in messages.cautions(reading, request)):
                say(line)
        for line in messages.library_news(readings, refused, overview, request) if self.library else ():
            say(line)
        for line in messages.what_was_saved(readings, request) if self.on_terminal and readings else ():
            say(line)

    def _complain(self, error: InputError) -> None:
        self._fail(Failure(Exit.BAD_INPUT, str(error)))

    def _fail(self, failure: Failure) -> None:
        self.codes.add(failure.code)
        say(f"bvbextract: {failure.message}")


def _saved(readings: list[Reading], output: Path) -> list[Reading]:
    """Write a sheet per line, but leave a file that is amended in place indented if it was."""
    first = readings[0]
    in_place = first.kept is not None and first.kept.resolve() == output.resolve()
    indent = 2 if in_place and first.document.read().strip().count(b"\n") >= len(readings) else None
    write_atomically(output, "".join(each.sheet.model_dump_json(indent=indent) + "\n" for each in readings).encode())
    return [each if each.standing else replace(each, kept=output, shares_file=len(readings) > 1) for each in readings]

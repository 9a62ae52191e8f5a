"""The bvbextract command."""

from pathlib import Path

import typer

from bvbextract.batch import Document, Failure, read_all, usable_cores
from bvbschemas.command import emit, guarded, say
from bvbschemas.errors import Exit
from bvbschemas.files import files_in


def bvbextract(inputs: list[Path], password: str | None = None, jobs: int | None = None) -> None:
    def work() -> Exit:
        documents = [Document.at(file) for path in inputs for file in (files_in(path) if path.is_dir() else [path])]
        codes = set()
        for result in read_all(documents, password, jobs or usable_cores()):
            if isinstance(result, Failure):
                say(f"bvbextract: {result.message}")
                codes.add(result.code)
                continue
            for sheet in result:
                emit(sheet.model_dump_json() + "\n")
                codes.add(Exit.IN_DOUBT if sheet.findings else Exit.OK)
        return next((code for code in (Exit.BUG, Exit.BAD_INPUT, Exit.IN_DOUBT) if code in codes), Exit.OK)

    guarded("bvbextract", work)


def main() -> None:
    typer.run(bvbextract)

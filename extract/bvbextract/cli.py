"""The bvbextract command."""

from typing import Annotated

import typer

from bvbschemas.command import guarded, parsed, version
from bvbschemas.errors import Exit

EPILOG = """\b
Examples:
  bvbextract sheet.pdf                      show what the sheet demands
  bvbextract sheet.pdf | bvbcheck log.csv   judge an order log against it
  bvbextract sheet.pdf --html review.html   see each value on the page
  bvbextract inbox/ --into sheets/          file new sheets in a library
  bvbextract inbox/ --into sheets/ --serve  settle doubts in a browser
  bvbextract --into sheets/ --history TRP   what held from when to when
  bvbextract sheet.pdf --set min_volume=1000 --reason "as confirmed" -o s.json

\b
Exit status:
  0 every sheet is ok    2 wrong call, unreadable file or not a sheet
  3 a sheet needs review    70 a bug of ours
"""

app = typer.Typer(add_completion=False, rich_markup_mode=None, pretty_exceptions_enable=False)


def _show_version(wanted: bool) -> None:
    if wanted:
        typer.echo(f"bvbextract {version()}")
        raise typer.Exit


@app.command(epilog=EPILOG, context_settings={"help_option_names": ["-h", "--help"]})
def bvbextract(
    inputs: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="FILE|FOLDER|-...",
            help="PDF, scan, Word, web page, text or stored JSON, alone or in an e-mail or zip; - is a pipe.",
        ),
    ] = None,
    output: Annotated[str | None, typer.Option("-o", "--output", metavar="FILE", help="Write the JSON here.")] = None,
    into: Annotated[str | None, typer.Option(metavar="FOLDER", help="Keep the sheets in this library.")] = None,
    watch: Annotated[bool, typer.Option("--watch", help="With --into: go on filing sheets as they arrive.")] = False,
    serve: Annotated[bool, typer.Option("--serve", help="With --into: open the review desk.")] = False,
    port: Annotated[
        int | None, typer.Option(metavar="N", min=0, max=65535, help="The desk's port (default: any free one).")
    ] = None,
    reread: Annotated[
        bool, typer.Option("--reread", help="With --into: read filed sources again, keeping decisions.")
    ] = False,
    history: Annotated[
        str | None, typer.Option(metavar="SYMBOL|all", help="With --into: show what held from when to when, and why.")
    ] = None,
    remembered: Annotated[
        bool, typer.Option("--remembered", help="With --into: list the sentences that were called harmless.")
    ] = False,
    html: Annotated[str | None, typer.Option(metavar="FILE", help="Write a review page.")] = None,
    settings: Annotated[
        list[str] | None,
        typer.Option(
            "--set",
            metavar="[N:]FIELD=VALUE",
            help="Settle a doubt or correct a value; N is an obligation's number or symbol. May be repeated.",
        ),
    ] = None,
    reason: Annotated[str | None, typer.Option(metavar="TEXT", help="Why; kept with each --set.")] = None,
    by: Annotated[str | None, typer.Option(metavar="NAME", help="Who decided (default: your login name).")] = None,
    only: Annotated[
        str | None,
        typer.Option(
            metavar="HASH", help="With --set among several sheets: 4 or more first characters of one's sha256."
        ),
    ] = None,
    password: Annotated[
        str | None, typer.Option(metavar="TEXT", envvar="BVB_PASSWORD", help="For locked PDFs.")
    ] = None,
    jobs: Annotated[
        int | None, typer.Option(metavar="N", min=1, help="Files or pages read at once (default: one per core).")
    ] = None,
    _: Annotated[bool, typer.Option("--version", callback=_show_version, help="Show the version and exit.")] = False,
) -> None:
    """Read BVB market-maker parameter sheets: JSON lines into a pipe, a summary on a terminal."""

    def work() -> Exit:
        from bvbextract.batch import usable_cores
        from bvbextract.job import Job
        from bvbextract.request import Request, path_of

        request = Request(
            inputs=tuple(path_of(name) for name in inputs or ()),
            output=None if output in (None, "-") else path_of(output),
            into=None if into is None else path_of(into),
            html=None if html is None else path_of(html),
            watch=watch,
            reread=reread,
            serve=serve,
            port=port,
            history=history,
            remembered=remembered,
            settings=tuple(settings or ()),
            reason=reason,
            by=by,
            only=only,
            password=password,
            jobs=jobs or usable_cores(),
        )
        return Job(request).run()

    guarded("bvbextract", work)


def main() -> None:
    parsed("bvbextract", app)

"""Tables and lists that survive a narrow terminal, a pipe and a mail."""

from collections.abc import Iterable, Sequence

from rich.console import RenderableType
from rich.padding import Padding
from rich.table import Column, Table
from rich.text import Text

from bvbcheck.outputs.words.figures import unbroken
from bvbschemas.command import console
from bvbschemas.text import printable

NARROWEST = 80  # below this Rich would cut figures; the terminal wraps the lines instead
COLOURS = {
    **dict.fromkeys(("compliant", "met", "safe"), "green"),
    **dict.fromkeys(("breach", "missed", "lost"), "bold red"),
    "undetermined": "bold yellow",
}
GLUE = "\u2800"  # stands for a space while lines are broken; Rich breaks even at a no-break space


class Screen:
    """Standard output, on which every text is made printable."""

    def __init__(self) -> None:
        self.console = console()
        self.console.width = max(self.console.width, NARROWEST)

    def line(self, *parts: str | Text, indent: int = 0) -> None:
        self._show(Text.assemble(*map(_safe, parts)), indent)

    def heading(self, title: str) -> None:
        self.console.print()
        self.line(Text(printable(title), "bold"))

    def command(self, command: str) -> None:
        """One unbroken line, ready to paste."""
        self.console.print(Text(f"      {printable(command)}", "cyan"), soft_wrap=True)

    def bullets(self, lines: Iterable[str]) -> None:
        grid = Table.grid(Column(), Column(overflow="fold"), padding=(0, 1))
        for line in lines:
            grid.add_row("-", _safe(line))
        if grid.row_count:
            self._show(grid, 2)

    def table(self, columns: Sequence[Column], rows: Iterable[Sequence[str | Text]]) -> None:
        headed = any(column.header for column in columns)
        table = Table(*columns, box=None, pad_edge=False, show_header=headed, header_style="dim")
        for row in rows:
            table.add_row(*map(_safe, row))
        if table.row_count:
            self._show(table, 2)

    def _show(self, block: RenderableType, indent: int) -> None:
        for segments in self.console.render_lines(Padding.indent(block, indent), pad=False):
            line = Text.assemble(*((segment.text.replace(GLUE, " "), segment.style or "") for segment in segments))
            line.rstrip()  # Rich pads every line, and mail programs wrap the padding
            self.console.print(line, soft_wrap=True)


def fixed(header: str = "") -> Column:
    return Column(header, no_wrap=True)


def number(header: str) -> Column:
    return Column(header, justify="right", no_wrap=True)


def prose(header: str = "") -> Column:
    return Column(header, overflow="fold")


def _safe(part: str | Text) -> Text:
    return part if isinstance(part, Text) else Text(unbroken(printable(part), GLUE))

"""The command's settings: bvbcheck.toml, overridden by flags."""

import tomllib
from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator

from bvbcheck.options import SIDE_FILES, Options, listed
from bvbschemas import InputError
from bvbschemas.files import read_bytes
from bvbschemas.text import decode

DEFAULT_FILE = Path("bvbcheck.toml")
FIELD_OF_KEY = {"from": "first_day", "to": "last_day"}
KEY_OF_FIELD = {field: key for key, field in FIELD_OF_KEY.items()}
Paths = Annotated[tuple[Path, ...], BeforeValidator(listed)]


class Settings(Options):
    logs: Paths = ()
    sheet: Paths = ()
    sheets: Paths = ()
    format: Literal["table", "json", "csv"] = "table"
    html: Path | None = None
    xlsx: Path | None = None
    explain: Annotated[str, BeforeValidator(str)] | None = None
    follow: bool = False

    @property
    def stored(self) -> list[Path]:
        return [*self.sheet, *self.sheets]

    @property
    def reports(self) -> list[Path]:
        return list(filter(None, [self.html, self.xlsx]))

    @property
    def side_files(self) -> list[Path]:
        return list(filter(None, (getattr(self, name) for name in SIDE_FILES)))

    @property
    def inputs(self) -> list[Path]:
        return [*self.logs, *self.stored, *self.side_files]


def config_file(named: Path | None) -> Path | None:
    return named or (DEFAULT_FILE if DEFAULT_FILE.is_file() else None)


def settings(flags: Mapping[str, Any], file: Path | None) -> Settings:
    flags = {name: _one_file(name, value) if name in SIDE_FILES else value for name, value in flags.items()}
    given = Settings.of(flags, _flag)
    if given.follow and (rivals := sorted(flags.keys() & {"as_of", "last_day", "explain"})):
        raise InputError(
            "--follow", f"it goes by the clock, so {_flag(rivals[0])} cannot hold", "Give one or the other"
        )
    stored = _stored(file) if file else Settings()
    overrides = {name: getattr(given, name) for name in flags} | {"column": stored.column | given.column}
    if given.sheet or given.sheets:
        overrides |= {"sheet": given.sheet, "sheets": given.sheets}
    if given.month or (stored.month and (given.first_day or given.last_day)):
        overrides |= {name: getattr(given, name) for name in ("month", "first_day", "last_day")}
    if given.follow or given.explain:
        overrides |= {"follow": given.follow, "explain": given.explain}
    merged = stored.model_copy(update=overrides)
    return merged.model_copy(update={"timelines": merged.timelines or merged.html is not None})


def _flag(name: str) -> str:
    return "--" + KEY_OF_FIELD.get(name, name).replace("_", "-")


def _one_file(name: str, value: Any) -> Any:
    path, *others = listed(value)
    if others:
        raise InputError(f"--{name}", "it is given more than once", "Join the files into one")
    return path


def _stored(file: Path) -> Settings:
    if (text := decode(read_bytes(file))) is None:
        raise InputError(file, "this is not a text file", "Name a TOML file with --config")
    try:
        table = tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        remedy = "Put text in quotes, and a path with backslashes in single quotes"
        raise InputError(file, f"this is not valid TOML ({error})", remedy) from None
    values = {FIELD_OF_KEY.get(key, key.replace("-", "_")): value for key, value in table.items()}
    stored = Settings.of(values, lambda name: f"{file}, {KEY_OF_FIELD.get(name, name)}")
    return stored.model_copy(update={name: _beside(file, value) for name, value in stored})


def _beside(file: Path, value: Any) -> Any:
    """Paths count from the folder of the file that names them."""
    if isinstance(value, tuple):
        return tuple(_beside(file, item) for item in value)
    return file.parent / value.expanduser() if isinstance(value, Path) else value

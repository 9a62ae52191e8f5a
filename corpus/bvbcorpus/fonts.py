"""Typefaces: two that every PDF reader has, and others where they are installed."""

from dataclasses import dataclass
from functools import cache
from pathlib import Path

from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont

FOLDERS = ("/usr/share/fonts", "/usr/local/share/fonts", "/Library/Fonts", "~/Library/Fonts", "~/.local/share/fonts")
TRUETYPE = ("LiberationSans-Regular", "LiberationSerif-Regular", "Carlito-Regular", "DejaVuSans", "DejaVuSerif")
BUILT_IN = ("Helvetica", "Times-Roman")


@dataclass(frozen=True)
class Font:
    name: str = "Helvetica"

    @property
    def has_diacritics(self) -> bool:
        return self.name.startswith(TRUETYPE)

    @property
    def usual_size(self) -> int:
        """Faces with small letters are set a point larger."""
        return 11 if self.name.startswith(("Times", "LiberationSerif", "Carlito")) else 10


@cache
def load(name: str) -> Font:
    """The font with its bold, or Helvetica where it is not installed."""
    if name in BUILT_IN:
        return Font(name)
    bold = name.removesuffix("-Regular") + "-Bold"
    if not {name, bold} <= _installed().keys():
        return Font()
    return _register(name, _installed()[name], _installed()[bold])


@cache
def scrambled() -> Font:
    """A font whose character codes are not ASCII, so that its text means nothing without a Unicode map."""
    return _register("Scrambled", "Vera.ttf", "VeraBd.ttf", ascii_codes=False)  # these ship with ReportLab


def _register(name: str, regular: Path | str, bold: Path | str, ascii_codes: bool = True) -> Font:
    pdfmetrics.registerFont(TTFont(name, str(regular), asciiReadable=ascii_codes))
    pdfmetrics.registerFont(TTFont(f"{name}-Bold", str(bold), asciiReadable=ascii_codes))
    pdfmetrics.registerFontFamily(name, normal=name, bold=f"{name}-Bold")
    return Font(name)


@cache
def _installed() -> dict[str, Path]:
    return {path.stem: path for folder in FOLDERS for path in Path(folder).expanduser().rglob("*.ttf")}

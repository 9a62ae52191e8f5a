"""Read a BVB parameter sheet into validated obligations."""

from pathlib import Path

from bvbschemas import InputError, Sheet

__all__ = ["extract"]


def extract(path: str | Path, *, password: str | None = None) -> Sheet:
    """The sheet in a PDF, image, text or JSON file. Raises `bvbschemas.InputError` if there is none."""
    from bvbextract.limits import MOST_BYTES
    from bvbextract.pipeline import sheets_in
    from bvbschemas.files import read_bytes

    sheets = sheets_in(read_bytes(Path(path), MOST_BYTES + 1), str(path), password)
    if len(sheets) != 1:
        raise InputError(path, f"it holds {len(sheets)} sheets, not one", "Read it with bvbschemas.load_sheets")
    return sheets[0]

"""Read a BVB parameter sheet into validated obligations."""

from pathlib import Path

from bvbschemas import InputError, Sheet

__all__ = ["extract"]


def extract(path: str | Path, *, password: str | None = None) -> Sheet:
    """The one sheet in a file of any kind that is read. Raises `bvbschemas.InputError` for none, or several."""
    from bvbextract.limits import MOST_BYTES
    from bvbextract.pipeline import sheets_in
    from bvbschemas.files import read_bytes

    sheets = sheets_in(read_bytes(Path(path), MOST_BYTES + 1), str(path), password)
    if len(sheets) != 1:
        remedy = "Read the JSON that the bvbextract command gives for it with bvbschemas.load_sheets"
        raise InputError(path, f"it holds {len(sheets)} sheets, not one", remedy)
    return sheets[0]

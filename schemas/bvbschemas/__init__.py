"""The sheet and report formats, and the little that both commands share."""

from bvbschemas.errors import InputError
from bvbschemas.report import Report
from bvbschemas.sheet import Sheet
from bvbschemas.stored import load_sheets

__all__ = ["InputError", "Report", "Sheet", "load_sheets"]

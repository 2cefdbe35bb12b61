"""Reads a table from a workbook or a delimited text file."""

from pathlib import Path

from cadcheck import input_limits
from cadcheck.errors import InputError, at
from cadcheck.formats.sheets.delimited import read_delimited
from cadcheck.formats.sheets.rows import Sheet
from cadcheck.formats.text import read_bytes, read_text

_ZIP = b"PK\x03\x04"
_OLD_OR_ENCRYPTED = b"\xd0\xcf\x11\xe0"


def read_sheet(path: Path, sheet: str | None = None) -> Sheet:
    """The rows of a .csv, .tsv, .txt or .xlsx file. `sheet` chooses among a workbook's sheets."""
    data = read_bytes(path, input_limits.TABLE_BYTES)
    with at(path):
        if path.suffix.lower() in (".xls", ".xlsb", ".ods") or data.startswith(_OLD_OR_ENCRYPTED):
            raise InputError(
                "this kind of workbook cannot be read", "Save it as .xlsx or .csv, with no password."
            )
        if data.startswith(_ZIP) or path.suffix.lower() in (".xlsx", ".xlsm"):
            from cadcheck.formats.sheets.workbook import read_workbook

            return read_workbook(data, sheet, path.name)
    text = read_text(path, input_limits.TABLE_BYTES)
    with at(path):
        return read_delimited(text)

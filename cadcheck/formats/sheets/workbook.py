"""Excel workbooks, by the values that Excel last calculated."""

import datetime
import io
import warnings
import zipfile
from collections.abc import Iterator
from typing import Any

import openpyxl

from cadcheck import input_limits
from cadcheck.errors import InputError, did_you_mean, quoted
from cadcheck.formats.sheets.rows import Row, Sheet, tidy_row

_EXCEL_DIGITS = 15


def read_workbook(data: bytes, wanted: str | None, file_name: str) -> Sheet:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            unpacked = sum(member.file_size for member in archive.infolist())
        input_limits.require_at_most(
            unpacked, input_limits.TABLE_UNPACKED_BYTES, "unpacked bytes", "Save the one sheet as .csv."
        )
        with warnings.catch_warnings(action="ignore"):  # About styles and extensions, which are not used.
            return _read(data, wanted, file_name)
    except InputError:
        raise
    except Exception as error:  # A damaged file fails in zipfile, the XML parser or openpyxl, in any way.
        raise InputError("this is not a whole .xlsx workbook", "Save it again as .xlsx or .csv.") from error


def _read(data: bytes, wanted: str | None, file_name: str) -> Sheet:
    values, formulas = (
        openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=cached) for cached in (True, False)
    )
    pages = [page for page in values.worksheets if page.sheet_state == "visible"]
    if wanted is not None:
        pages = [page for page in values.worksheets if page.title.casefold() == wanted.casefold()]
        if not pages:
            raise InputError(
                f"there is no sheet {quoted(wanted)}", did_you_mean(wanted, values.sheetnames, "sheets")
            )
    filled = [page for page in pages if any(_rows(page, formulas[page.title]))]
    if not filled:
        return Sheet(())
    page, notes = filled[0], []
    if len(filled) > 1:
        others = ", ".join(quoted(other.title) for other in filled[1:])
        notes.append(f"The sheet {quoted(page.title)} of {file_name} was read, and not {others}.")
    rows = tuple(_rows(page, formulas[page.title]))
    if hidden := sorted(_hidden_rows(page) & {row.number for row in rows}):
        notes.append(
            f"{file_name} has {len(hidden)} hidden row(s), from row {hidden[0]}. They were read too."
        )
    return Sheet(rows, tuple(notes))


def _rows(values: Any, formulas: Any) -> Iterator[Row]:
    for page in (values, formulas):
        page.reset_dimensions()  # Some programs state them wrongly.
    for number, (cells, sources) in enumerate(zip(values.rows, formulas.rows, strict=True), 1):
        read = [_cell(cell, source) for cell, source in zip(cells, sources, strict=True)]
        faults = {index: fault for index, (_, fault) in enumerate(read) if fault}
        row = tidy_row(number, (text for text, _ in read), faults)
        if row.cells:
            yield row


def _cell(cell: Any, source: Any) -> tuple[str, str]:
    """The cell's text, and the reason why it cannot be used. The reason is empty for a good cell."""
    value = cell.value
    if value is None:
        if source.data_type == "f" and cell.data_type != "str":
            return str(source.value), "its formula has no saved value"
        return "", ""
    if cell.data_type == "e":
        return str(value), f"it holds the error {value}"
    if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        return str(value).removesuffix(" 00:00:00"), ""
    if isinstance(value, bool):
        return str(value).lower(), ""
    if isinstance(value, int | float):
        percent = "%" in cell.number_format
        return f"{value * (100 if percent else 1):.{_EXCEL_DIGITS}g}{'%' if percent else ''}", ""
    return str(value), ""


def _hidden_rows(page: Any) -> set[int]:
    """The numbers of the hidden rows.

    They are read from the XML, since openpyxl omits them when streaming.
    """
    from lxml import etree

    hidden = set()
    with page._get_source() as source:
        for _, row in etree.iterparse(source, tag="{*}row", resolve_entities=False):
            if row.get("hidden") in ("1", "true"):
                hidden.add(int(row.get("r", 0)))
            row.clear()
    return hidden

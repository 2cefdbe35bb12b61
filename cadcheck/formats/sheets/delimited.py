"""Delimited text, with the delimiter found from the text."""

import csv
import io
import re
from collections import Counter
from contextlib import suppress
from itertools import islice

from cadcheck.errors import InputError
from cadcheck.formats.sheets.rows import Sheet, tidy_row
from cadcheck.formats.text import Text

# The comma comes last, so that a tie goes to the delimiter that is never a decimal mark.
_DELIMITERS = "\t;|,"
_ROWS_SAMPLED = 200
_DECLARED = re.compile(r'"?sep=([^\n"])"?[,;\t ]*\n', re.IGNORECASE)
_GUARDED = re.compile(r"'+\s*[-=+@]")
_NUMBER_PIECE = re.compile(r"[-+−±]? ?[0-9]+")


def read_delimited(text: Text) -> Sheet:
    declared = _DECLARED.match(text.content)
    content = "\n" + text.content[declared.end() :] if declared else text.content
    # A space after a closing quote would otherwise be an error.
    content = re.sub(r'(?<=[^"\n,;\t|]") +(?=[,;\t|\n]|\Z)', "", content)
    delimiter = declared[1] if declared else max(_DELIMITERS, key=lambda mark: _evidence(content, mark))
    rows, number = [], 0
    try:
        records = csv.reader(io.StringIO(content), delimiter=delimiter, skipinitialspace=True, strict=True)
        for number, cells in enumerate(records, 1):
            rows.append(tidy_row(number, (cell[1:] if _GUARDED.match(cell) else cell for cell in cells), {}))
    except csv.Error as error:
        raise InputError(
            f"it cannot be split into cells ({error})", "Check its quotation marks.", (f"row {number + 1}",)
        ) from None
    return Sheet(tuple(row for row in rows if row.cells), text.notes, delimiter)


def _evidence(content: str, delimiter: str) -> int:
    """A score for a delimiter: how many rows it splits into the same number of cells.

    A comma scores zero if it only splits decimal numbers such as 1,5.
    """
    split: list[list[str]] = []
    with suppress(csv.Error):  # The full reading reports it.
        records = csv.reader(io.StringIO(content), delimiter=delimiter, skipinitialspace=True)
        split.extend(islice((cells for cells in records if len(cells) > 1), _ROWS_SAMPLED))
    if delimiter == "," and all(
        len(cells) == 2 and all(map(_NUMBER_PIECE.fullmatch, cells)) for cells in split
    ):
        return 0
    return max(Counter(map(len, split)).values(), default=0)

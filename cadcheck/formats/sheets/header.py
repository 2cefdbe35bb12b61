"""Finding a table's header, and reading cells by column."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass

from cadcheck.errors import InputError, quoted
from cadcheck.formats.sheets.rows import Row, Sheet

_ROWS_SEARCHED = 100
_SIGNS = str.maketrans({"−": "-", "–": "-"})


@dataclass(frozen=True)
class Column:
    """A column of a table. `key` is the known name that its heading stands for, if any."""

    index: int
    heading: str
    key: str | None

    @property
    def label(self) -> str:
        return f"column {quoted(self.heading) if self.heading else self.index + 1}"

    def place(self, row: Row) -> str:
        return f"row {row.number}, {self.label}"

    def text(self, row: Row) -> str:
        """The cell's text. A cell with an error value or an uncalculated formula is refused."""
        if fault := row.faults.get(self.index):
            raise InputError(
                fault, "Recalculate and save the workbook, or type the value.", (self.place(row),)
            )
        return row.cell(self.index)


@dataclass(frozen=True)
class HeadedTable:
    """A table split at its header row. `columns` has every column with a heading or any content."""

    titles: tuple[Row, ...]
    header: Row
    columns: tuple[Column, ...]
    rows: tuple[Row, ...]

    def column(self, key: str) -> Column | None:
        """The column for a key, or None. Two columns for the same key are refused."""
        found = [column for column in self.columns if column.key == key]
        if len(found) > 1:
            raise InputError(
                f"{found[0].label} and {found[1].label} both give the {key}",
                "Rename or remove one.",
                (f"row {self.header.number}",),
            )
        return found[0] if found else None


def heading_key(heading: str) -> str:
    """A heading without case, accents, spaces or punctuation. Signs at either end stay."""
    text = unicodedata.normalize("NFKD", heading.translate(_SIGNS)).casefold()
    text = re.sub(r"(?<=\w)-(?=\w)", "", re.sub(r"\+ ?/? ?-", "±", text))
    return re.sub(r"[^\w+\-±%#]|_", "", text)


def find_header(
    sheet: Sheet, known: Mapping[str, Iterable[str]], spelling: Callable[[str], str] = heading_key
) -> HeadedTable:
    """The table below the first row with the most known headings. `known` gives each key's synonyms."""
    keys = {heading_key(word): key for key, words in known.items() for word in (key, *words)}

    def score(row: Row) -> int:
        return len({keys.get(spelling(cell)) for cell in row.cells} - {None})

    header = max(sheet.rows[:_ROWS_SEARCHED], key=score, default=None)
    if header is None or not score(header):
        raise InputError(
            "there is no header row", f"Head the columns with names such as: {', '.join(known)}."
        )
    return table_below(sheet, header, lambda heading: keys.get(spelling(heading)))


def table_below(sheet: Sheet, header: Row, key_of: Callable[[str], str | None]) -> HeadedTable:
    """The table under a given header. Repeats of the header, as on each printed page, are left out."""
    rows = tuple(row for row in sheet.rows if row.number > header.number and row.cells != header.cells)
    used = sorted({index for row in (header, *rows) for index, cell in enumerate(row.cells) if cell})
    columns = tuple(Column(index, header.cell(index), key_of(header.cell(index))) for index in used)
    return HeadedTable(tuple(row for row in sheet.rows if row.number < header.number), header, columns, rows)

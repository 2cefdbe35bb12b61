"""A sheet's rows, whatever file they came from."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from cadcheck import input_limits

_INVISIBLE = str.maketrans({**dict.fromkeys("\u200b\ufeff\u2060"), **dict.fromkeys("\xa0\u202f\u2009", " ")})


@dataclass(frozen=True)
class Row:
    """A row of text cells, with no empty ones at the end. `faults` says why a cell cannot be used."""

    number: int
    cells: tuple[str, ...]
    faults: Mapping[int, str] = field(default_factory=dict)

    def cell(self, index: int) -> str:
        return self.cells[index] if index < len(self.cells) else ""


@dataclass(frozen=True)
class Sheet:
    """The rows that are not blank. A workbook has no `delimiter`."""

    rows: tuple[Row, ...]
    notes: tuple[str, ...] = ()
    delimiter: str | None = None


def tidy_row(number: int, texts: Iterable[str], faults: Mapping[int, str]) -> Row:
    cells = [(text if text.isascii() else text.translate(_INVISIBLE)).strip() for text in texts]
    while cells and not cells[-1]:
        cells.pop()
    input_limits.require_at_most(len(cells), input_limits.TABLE_COLUMNS, "columns", "Split the table.")
    if cells:
        input_limits.require_at_most(number, input_limits.TABLE_ROWS, "rows", "Split the table.")
    return Row(number, tuple(cells), faults)

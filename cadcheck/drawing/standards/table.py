"""A table with a row for each range of sizes. A range includes its upper end but not its lower end."""

from bisect import bisect_left
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from pathlib import Path

from cadcheck.drawing.numbers import show

_BLANK = "-"


@dataclass(frozen=True)
class Table:
    ends: tuple[Fraction, ...]
    columns: Mapping[str, tuple[str, ...]]

    def covers(self, size: Fraction) -> bool:
        return 0 < size <= self.ends[-1]

    def cell(self, size: Fraction, column: str) -> str | None:
        """The text for a size in a column. It is None if the cell is blank or the size has no row."""
        text = self.columns[column][bisect_left(self.ends, size)] if self.covers(size) else _BLANK
        return None if text == _BLANK else text

    def span(self, column: str) -> str:
        """The sizes for which a column is filled, in words."""
        filled = [row for row, text in enumerate(self.columns[column]) if text != _BLANK]
        over = f"over {show(self.ends[filled[0] - 1])} " if filled[0] else ""
        return f"{over}up to {show(self.ends[filled[-1]])}"


@cache
def table(name: str) -> Table:
    """A file of the folder `tables`, read on first use."""
    text = (Path(__file__).parent / "tables" / f"{name}.txt").read_text(encoding="utf-8")
    header, *rows = (line.split() for line in text.splitlines() if not line.startswith("#"))
    ends, *columns = zip(*rows, strict=True)
    return Table(tuple(map(Fraction, ends)), dict(zip(header[1:], columns, strict=True)))


def neighbours(size: Fraction, *names: str) -> tuple[Fraction, ...]:
    """A size from each row next to the row of `size`, in each of the named tables, without repeats.

    The larger comes first, because a size at the end of a range is often looked up in the next range.
    """
    sizes: list[Fraction] = []
    for ends in (table(name).ends for name in names if table(name).covers(size)):
        row = bisect_left(ends, size)
        sizes += (ends[other] for other in (row + 1, row - 1) if 0 <= other < len(ends))
    return tuple(dict.fromkeys(sizes))

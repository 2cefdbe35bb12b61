"""The command-line flags for a stack in a spreadsheet."""

from dataclasses import dataclass

from cadcheck.drawing.units import Units


@dataclass(frozen=True)
class TableSettings:
    """What the flags say about a stack that comes as a spreadsheet."""

    units: Units | None = None
    min: str | None = None
    max: str | None = None
    method: str | None = None
    ppm: float | None = None
    general_tolerance: str | None = None
    sheet: str | None = None
    ignored_columns: tuple[str, ...] = ()

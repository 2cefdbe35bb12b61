"""A pack solved in the way in which people get one wrong."""

from collections.abc import Iterator

from cadcheck.checks.mistakes import Mistake
from cadcheck.checks.shims.analyse import pack_values
from cadcheck.checks.shims.results import PackValues
from cadcheck.drawing.size import Size

SHIM_LEFT_OUT = Mistake("shim-left-out", "One shim was not counted.")


def mistaken_packs(size: Size, count: int) -> Iterator[tuple[Mistake, PackValues]]:
    yield SHIM_LEFT_OUT, pack_values(size, count - 1)

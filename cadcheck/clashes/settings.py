"""What a survey is asked for."""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum

from cadcheck import input_limits
from cadcheck.clashes.findings import Point
from cadcheck.errors import InputError, quoted


class MeshUnits(StrEnum):
    """The units of a mesh file that states none."""

    MM = "mm"
    CM = "cm"
    M = "m"
    INCH = "in"
    FOOT = "ft"

    @property
    def mm(self) -> float:
        return {"mm": 1.0, "cm": 10.0, "m": 1000.0, "in": 25.4, "ft": 304.8}[self]


@dataclass(frozen=True)
class SurveySettings:
    near: float = 1.0  # Pairs within this many millimetres are listed.
    allow: tuple[tuple[str, str], ...] = ()  # Names or patterns of parts that are meant to overlap.
    allow_may_miss: bool = False  # A name in `allow` that matches no part gets a note, and is no error.
    strict: bool = False  # A body that is set aside leaves the survey incomplete.
    move: str | None = None
    along: Point | None = None
    units: MeshUnits | None = None
    seconds: float = 120.0  # The time limit of each pair, and of each direction of a move.
    jobs: int | None = None
    most_bytes: int = input_limits.CAD_FILE_BYTES
    progress: Callable[[int, int], None] | None = None  # Told the pairs done and their total.

    def __post_init__(self) -> None:
        if not 0 <= self.near <= input_limits.LARGEST_NUMBER:
            raise InputError(f"--near {self.near:g} is not a distance", "Give millimetres, 0 or more.")
        if not 0 < self.seconds < math.inf:
            raise InputError(f"--time-limit {self.seconds:g} is not a time", "Give seconds, above 0.")
        if (self.move is None) != (self.along is None):
            raise InputError("--move and --along go together", "Write, say, --move pin --along z.")
        if self.along and not 0 < math.hypot(*self.along) < math.inf:
            raise InputError(f"--along {self.along} is not a direction", "Give x, y, z or such as 1,1,0.")


def read_direction(text: str) -> Point:
    word = text.strip().lower().replace("−", "-")
    if axis := re.fullmatch(r"([-+]?)([xyz])", word):
        x, y, z = (float(f"{axis[1]}1") if name == axis[2] else 0.0 for name in "xyz")
        return x, y, z
    try:
        x, y, z = map(float, re.split(r"\s*[,;]\s*|\s+", word.strip("()[] ")))
    except ValueError:
        raise InputError(
            f"--along {quoted(text)} is not a direction", "Give x, y, z or such as 1,1,0."
        ) from None
    return x, y, z

"""What a survey finds. Lengths are in millimetres, and places in the file's own axes."""

from dataclasses import dataclass, field
from enum import StrEnum
from typing import TYPE_CHECKING

from cadcheck.analysis.fit.problem import FitProblem
from cadcheck.drawing.feature import Feature

if TYPE_CHECKING:
    import cadquery as cq
    import trimesh

Point = tuple[float, float, float]


class PairState(StrEnum):
    CLASH = "clash"
    TOUCH = "touch"
    CLEAR = "clear"
    NOT_MEASURED = "not-measured"


class FoundFitKind(StrEnum):
    HOLE_PIN = "hole-pin"
    SLOT_RAIL = "slot-rail"


@dataclass(frozen=True)
class SurveyedPart:
    """One solid or mesh, in its assembled place."""

    name: str  # Unique in its survey: the path through the assembly, joined by "/".
    volume: float | None  # None for a mesh that is not watertight.
    box: tuple[Point, Point]
    shape: "cq.Solid | trimesh.Trimesh" = field(compare=False, repr=False)

    def to_dict(self) -> dict[str, object]:
        return {"name": self.name, "volume": self.volume, "box": self.box}


@dataclass(frozen=True)
class SetAside:
    """A body that is not measured."""

    name: str
    reason: str


@dataclass(frozen=True)
class Pair:
    """Two parts that are near each other."""

    parts: tuple[str, str]
    state: PairState
    gap: float | None = None  # None only where the pair is not measured.
    volume: float | None = None  # Of the overlap; None where it cannot be known.
    place: Point | None = None  # The centre of the largest piece of overlap, or a point of contact.
    box: tuple[Point, Point] | None = None  # Round the whole overlap.
    closest: tuple[Point, Point] | None = None  # A point on each part, across the gap.
    allowed: bool = False  # A clash that is meant.
    note: str = ""

    @property
    def fails(self) -> bool:
        return self.state is PairState.CLASH and not self.allowed


@dataclass(frozen=True)
class FoundFit:
    """A pin in a hole or a rail in a slot. The part with the hole or the slot is named first."""

    kind: FoundFitKind
    parts: tuple[str, str]
    internal: float
    external: float
    play: float
    offset: float  # Between the two axes or centre planes, where it is greatest.
    length: float  # Engaged.
    place: Point  # The middle of the engaged length.
    direction: Point  # Along a hole; across a slot.
    partial: bool = False  # The hole or the pin is less than half round, as a cradle is.
    features: tuple[Feature | None, Feature | None] = (None, None)  # Where the file gives their limits.

    @property
    def worst_case(self) -> FitProblem | None:
        internal, external = self.features
        return FitProblem(internal, external) if internal and external else None

    def to_dict(self) -> dict[str, object]:
        document = {key: value for key, value in vars(self).items() if key != "features"}
        if problem := self.worst_case:
            document |= {
                "internal_limits": problem.internal.size.limits,
                "external_limits": problem.external.size.limits,
                "constraint": problem.constraint,
                "min_play": problem.min_play,
                "max_play": problem.max_play,
            }
        return document


@dataclass(frozen=True)
class Move:
    """The free travel of a part in one direction."""

    part: str
    direction: Point
    travel: float | None = None  # None where nothing stops it, or where it is not measured.
    stopped_by: str | None = None
    contact: Point | None = None
    measured: bool = True
    note: str = ""

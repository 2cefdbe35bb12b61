"""A pin in a plate's hole, and the kernel's word on the gap between them."""

import cmath
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import cadquery as cq
import numpy as np

from cadcheck.errors import GeometryError
from cadcheck.gauge.plate_features import Cylinder, View
from cadcheck.gauge.plate_search import Sections
from cadcheck.gauge.thresholds import NO_OFFSET_MM, TOUCH_MM
from cadcheck.gauge.walls import Vector

# The kernel confirms the points of contact at this many of the tightest holes: a pose rests on four at most.
WITNESSED_HOLES = 4


@dataclass(frozen=True)
class Passage:
    """A pin where it passes one level of a hole."""

    hole: Cylinder
    pin: Cylinder
    level: float

    @cached_property
    def reach(self) -> complex:
        """From the hole's centre to the farthest point of the pin."""
        return complex(sections([self]).reaches(0, 1)[0])

    @property
    def gap(self) -> float:
        return self.hole.radius - abs(self.reach)

    def nearest_points(self, view: View) -> tuple[Vector, Vector]:
        """On the hole's wall, and on the pin's."""
        wall = self.reach * self.hole.radius / abs(self.reach)
        return view.point(self.hole.foot + wall, self.level), view.point(
            self.hole.foot + self.reach, self.level
        )


def passages(hole: Cylinder, pin: Cylinder) -> list[Passage]:
    """A leaning pin is tightest at one end of the hole or the other."""
    bottom, top = max(hole.bottom, pin.bottom), min(hole.top, pin.top)
    leans = abs(pin.lean) * (top - bottom) > NO_OFFSET_MM
    return [Passage(hole, pin, level) for level in ((bottom, top) if leans else ((bottom + top) / 2,))]


def sections(found: Sequence[Passage]) -> Sections:
    return Sections(
        holes=np.array([each.hole.foot for each in found]),
        radii=np.array([each.hole.radius for each in found]),
        pins=np.array([each.pin.centre(each.level) for each in found]),
        long=np.array([each.pin.long_radius for each in found]),
        short=np.array([each.pin.radius for each in found]),
        headings=np.array([cmath.rect(1, cmath.phase(each.pin.lean)) for each in found]),
    )


def moved(cylinder: Cylinder, view: View, slide: complex, turn: complex = 1) -> Cylinder:
    motion = view.motion(slide, turn)
    faces = tuple(face.moved(motion) for face in cylinder.faces)
    return replace(cylinder, faces=faces, foot=turn * cylinder.foot + slide, lean=turn * cylinder.lean)


def confirm(found: Sequence[Passage], view: View) -> None:
    """The tightest gaps must end on the real walls, and no clear pin may come nearer than the least gap."""
    ordered = sorted(found, key=lambda each: each.gap)
    for passage in ordered[:WITNESSED_HOLES]:
        for point, cylinder in zip(passage.nearest_points(view), (passage.hole, passage.pin), strict=True):
            _require(cq.Vertex.makeVertex(*point).distance(_walls(cylinder)) <= TOUCH_MM)
    # The last of a pin's passages to be entered here is its tightest.
    for passage in {(each.hole.foot, each.hole.bottom): each for each in reversed(ordered)}.values():
        if passage.gap > TOUCH_MM:
            # A gap is taken level, and the kernel's distance square to the pin.
            least = passage.gap * passage.pin.radius / passage.pin.long_radius
            distance = _walls(passage.hole).distance(_walls(passage.pin))
            _require(least - TOUCH_MM <= distance <= passage.gap + TOUCH_MM)


def _walls(cylinder: Cylinder) -> cq.Shape:
    return cq.Compound.makeCompound(cylinder.faces)


def _require(confirmed: bool) -> None:
    if not confirmed:
        raise GeometryError(
            "the kernel does not confirm the gaps at the plate's best pose",
            "The gauge needs whole round holes and fasteners. Use --no-cad for the analysis alone.",
        )

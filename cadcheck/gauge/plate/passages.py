"""A pin where it passes through a plate's hole."""

import cmath
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from cadcheck.gauge.plate.features import NO_OFFSET_MM, Cylinder, View
from cadcheck.gauge.plate.search import Sections
from cadcheck.gauge.poses import Array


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

    def on_pin(self, view: View) -> Array:
        """The point of the pin that is nearest to the hole's wall."""
        return view.point(self.hole.foot + self.reach, self.level)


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


def moved(cylinder: Cylinder, slide: complex, turn: complex = 1) -> Cylinder:
    return replace(cylinder, foot=turn * cylinder.foot + slide, lean=turn * cylinder.lean)

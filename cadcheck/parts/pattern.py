"""Plates, fasteners and functional gauges, in millimetres. A place is the complex number x + iy.

The plate stands on z = 0 and the mate lies under it, so the parts are already assembled.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import cadquery as cq

from cadcheck.drawing.feature import Feature
from cadcheck.drawing.units import Units
from cadcheck.errors import GeometryError
from cadcheck.parts.datums import datum_faces
from cadcheck.parts.part import Annotation, Part

# A fastener stands out of the plate by this share of its size, and a boss by this share of the mate's
# thickness.
_PROTRUSION = 0.5


@dataclass(frozen=True)
class Round:
    """A hole or a pin. Its axis crosses z = 0 at `centre`, and shifts by `lean` for each unit of height."""

    size: float
    centre: complex
    lean: complex = 0j

    def solid(self, bottom: float, top: float) -> cq.Solid:
        foot, axis = self.centre + self.lean * bottom, cq.Vector(self.lean.real, self.lean.imag, 1)
        return cq.Solid.makeCylinder(
            self.size / 2, (top - bottom) * axis.Length, cq.Vector(foot.real, foot.imag, bottom), axis
        )


@dataclass(frozen=True)
class Blank:
    """The rectangle from which both plates are cut, and their thicknesses."""

    low: complex
    high: complex
    thickness: float
    mate_thickness: float

    @classmethod
    def around(cls, rounds: Sequence[Round], thickness: float, mate_thickness: float) -> "Blank":
        """A blank that leaves half of each feature's size as material around it, and more if it is tilted."""
        reaches = [
            (each.centre, each.size + abs(each.lean) * (thickness + mate_thickness)) for each in rounds
        ]
        xs = [centre.real + way * reach for centre, reach in reaches for way in (-1, 1)]
        ys = [centre.imag + way * reach for centre, reach in reaches for way in (-1, 1)]
        return cls(complex(min(xs), min(ys)), complex(max(xs), max(ys)), thickness, mate_thickness)

    def plate(self, holes: Sequence[Round], bosses: Sequence[Round] = ()) -> cq.Solid:
        """The upper plate. Its bosses point down, into the mating plate."""
        spigots = [boss.solid(-_PROTRUSION * self.mate_thickness, 0) for boss in bosses]
        return _joined(self._slab(holes, 0, self.thickness), spigots)

    def mate(self, holes: Sequence[Round] = (), studs: Sequence[Round] = ()) -> cq.Solid:
        """The mating plate. Its studs are long enough to pass through the upper plate at any tilt."""
        shanks = [
            stud.solid(-self.mate_thickness / 2, self.thickness + stud.size * (_PROTRUSION + abs(stud.lean)))
            for stud in studs
        ]
        return _joined(self._slab(holes, -self.mate_thickness, 0), shanks)

    def bolt(self, shank: Round) -> cq.Solid:
        spare = _PROTRUSION * shank.size
        return shank.solid(-self.mate_thickness - spare, self.thickness + spare)

    def _slab(self, holes: Sequence[Round], bottom: float, top: float) -> cq.Solid:
        low, high = self.low, self.high
        corners = ((low.real, low.imag), (high.real, low.imag), (high.real, high.imag), (low.real, high.imag))
        outline = cq.Wire.makePolygon([(x, y, bottom) for x, y in corners], close=True)
        rims = [
            cq.Wire.makeCircle(hole.size / 2, (hole.centre.real, hole.centre.imag, bottom), (0, 0, 1))
            for hole in holes
        ]
        return cq.Solid.extrudeLinear(outline, rims, cq.Vector(0, 0, top - bottom))


def walls_of(solid: cq.Shape, rounds: Sequence[Round]) -> tuple[cq.Face, ...]:
    """The cylindrical faces of those upright holes or pins."""
    found = ((face, face.Center()) for face in solid.Faces() if face.geomType() == "CYLINDER")
    return tuple(
        face
        for face, middle in found
        if any(abs(complex(middle.x, middle.y) - each.centre) < each.size / 4 for each in rounds)
    )


def drawn_plate(name: str, solid: cq.Shape, feature: Feature, rounds: Sequence[Round], units: Units) -> Part:
    """A plate with the callout on its holes or studs. Its datums are the joint's face, then its edges."""
    return Part(
        name, solid, (Annotation(feature, units, walls_of(solid, rounds)),), datum_faces(solid, feature)
    )


def _joined(slab: cq.Solid, pins: Sequence[cq.Solid]) -> cq.Solid:
    solids = (slab.fuse(*pins) if pins else slab).Solids()
    if len(solids) != 1 or not solids[0].isValid():
        raise GeometryError(
            "the kernel could not build a plate with these holes", "Use --no-cad for the analysis alone."
        )
    return solids[0]

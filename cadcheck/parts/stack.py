"""The links of a stack as solids, in millimetres. Each is seated on the one before, along z.

The first part is the housing or frame. The gap lies between its stop face and the end face of the last part.
"""

from collections.abc import Sequence
from itertools import accumulate, pairwise

import cadquery as cq

from cadcheck.drawing.feature import Feature
from cadcheck.drawing.units import Units
from cadcheck.parts.part import Annotation, Part
from cadcheck.precision import KERNEL_MM

Outline = Sequence[tuple[float, float]]

# Proportions, as multiples of the height that the chain takes up.
_WALL = 0.12
_DEPTH = 0.4
_BLOCK = 0.6
_WIDEST_STEP, _NARROWEST_STEP, _ALL_STEPS = 0.5, 0.15, 2.5


def housed_solids(opening: float, lengths: Sequence[float], scale: float) -> list[cq.Solid]:
    """A housing that is open at one side, then blocks piled on its floor."""
    wall, width, depth = _WALL * scale, _BLOCK * scale, _DEPTH * scale
    heights = list(accumulate(lengths, initial=0.0))
    # The roof is thick enough to contain the end of a pile that is too tall.
    top = max(opening + wall, heights[-1] + wall / 2)
    back, front = -wall / 2, width + wall / 2
    outside = [(back - wall, -wall), (front, -wall), (front, 0.0), (back, 0.0)]
    outlines = [[*outside, (back, opening), (front, opening), (front, top), (back - wall, top)]]
    outlines += [[(0.0, low), (width, low), (width, high), (0.0, high)] for low, high in pairwise(heights)]
    return [_extruded(outline, depth) for outline in outlines]


def stepped_solids(rises: Sequence[float], scale: float) -> list[cq.Solid]:
    """A frame whose seat and stop are at the same height, then stepped parts side by side.

    Each part rests with its left shoulder on the ledge of the part before. Its own ledge is higher by its
    rise, which may be zero or negative.
    """
    wall = _WALL * scale
    width = scale * max(min(_WIDEST_STEP, _ALL_STEPS / len(rises)), _NARROWEST_STEP)
    ledge, clearance = width / 3, width / 24
    pitch = width - ledge + clearance
    heights = list(accumulate(rises, initial=0.0))
    outlines = [_frame(len(rises) * pitch, ledge, clearance, wall, heights)]
    for index, (seat, end) in enumerate(pairwise(heights)):
        left, low, high = index * pitch, min(seat, end) - wall, max(seat, end) + wall
        right = left + width
        shoulder = [(left, high), (left, seat), (left + ledge, seat), (left + ledge, low)]
        outlines.append([*shoulder, (right, low), (right, end), (right - ledge, end), (right - ledge, high)])
    return [_extruded(outline, _DEPTH * scale) for outline in outlines]


def drawn_part(name: str, solid: cq.Solid, feature: Feature, units: Units) -> Part:
    """A housing or a block with its callout on its two working faces, the lower one as datum A."""
    level = [face for face in solid.Faces() if abs(face.normalAt().z) > 1 - KERNEL_MM]
    level.sort(key=lambda face: face.Center().z)
    faces = tuple(level[1:-1] if feature.kind.internal else level)
    return Part(name, solid, (Annotation(feature, units, faces),), {"A": faces[:1]})


def _frame(stop: float, ledge: float, clearance: float, wall: float, heights: Sequence[float]) -> Outline:
    """The outline of the frame. It passes under all the parts, and overhangs the last one from x = `stop`."""
    floor, top = min(heights) - 1.5 * wall, max(heights) + wall
    left, seat, post = -ledge, ledge - clearance, stop + ledge
    outside = [(left, 0.0), (left, floor - wall), (post + ledge, floor - wall), (post + ledge, top)]
    return [*outside, (stop, top), (stop, 0.0), (post, 0.0), (post, floor), (seat, floor), (seat, 0.0)]


def _extruded(outline: Outline, depth: float) -> cq.Solid:
    wire = cq.Wire.makePolygon([(x, -depth / 2, z) for x, z in outline], close=True)
    return cq.Solid.extrudeLinear(cq.Face.makeFromWires(wire), (0, depth, 0))

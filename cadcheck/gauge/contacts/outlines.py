"""Where a face ends, and which way the material lies at an edge or a corner."""

import math

from cadcheck.gauge.contacts.compiling import inner
from cadcheck.gauge.contacts.surfaces import Spot, evaluate, outward, spot_at
from cadcheck.gauge.contacts.tables import CORNER, EDGE, FACE, Tables
from cadcheck.gauge.contacts.vectors import ZERO, Vec, cross, dot, load, norm, scale, step, sub, unit

# A contact's normal may lean this far, in radians, out of the range that an edge or a corner allows.
_NORMAL_SLACK = 1e-7
_SLACK_PER_MM = 10.0  # More, for each millimetre by which the edge is loose.
# A direction with less than this along a mean normal is on neither side for certain.
CLEAR_SIDE = 0.01


@inner
def on_coedge(body: Tables, index: int, t: float) -> tuple[float, float]:
    """The parameters, on its face, of a point of a coedge."""
    coedge = body.coedges[index]
    point = evaluate(body, coedge.trim if coedge.trim >= 0 else coedge.edge, t, 0.0)[0]
    if coedge.trim >= 0:
        return point[0], point[1]
    plane = body.elements[coedge.face]
    off = sub(point, load(plane.origin))
    return dot(off, load(plane.x)), dot(off, load(plane.axis))


@inner
def beside(body: Tables, index: int, t: float) -> tuple[Vec, Vec]:
    """The point and the normal of a coedge's face."""
    u, v = on_coedge(body, index, t)
    spot = spot_at(body, body.coedges[index].face, u, v)
    return spot.jet[0], outward(body, spot)


@inner
def encloses(body: Tables, face: int, u: float, v: float) -> bool:
    """By the parity of the chords, corrected where the point lies between a chord and its curve."""
    inside = False
    for index in range(body.elements[face].segments[0], body.elements[face].segments[1]):
        chord = body.segments[index]
        x, y = u - chord.start[0], v - chord.start[1]
        dx, dy = chord.end[0] - chord.start[0], chord.end[1] - chord.start[1]
        side, square = dx * y - dy * x, dx * dx + dy * dy
        if (chord.start[1] > v) != (chord.end[1] > v) and (side > 0) == (dy > 0):
            inside = not inside
        along = x * dx + y * dy
        if side * side < chord.sag * chord.sag * square and 0 < along < square:
            low, high, short, long, curve = chord.span[0], chord.span[1], -along, square - along, 0.0
            for _ in range(24):  # False position, to the curve's point that is level with ours.
                t = low + (high - low) * short / (short - long)
                cu, cv = on_coedge(body, chord.coedge, t)
                miss = (cu - u) * dx + (cv - v) * dy
                curve = dx * (cv - chord.start[1]) - dy * (cu - chord.start[0])
                if abs(miss) < 1e-12 * square:
                    break
                low, high, short, long = (t, high, miss, long) if miss < 0 else (low, t, short, miss)
            if (side > 0) != (side > curve):
                inside = not inside
    return inside


@inner
def holds(body: Tables, spot: Spot, margin: float) -> bool:
    """Whether a point of an element's curve or surface is on the element, or within `margin` of it."""
    element = body.elements[spot.element]
    u, v = spot.u, spot.v
    du, dv = margin / max(norm(spot.jet[1]), 1e-9), margin / max(norm(spot.jet[2]), 1e-9)
    if not (
        element.low[0] - du <= u <= element.high[0] + du and element.low[1] - dv <= v <= element.high[1] + dv
    ):
        return False
    if element.kind != FACE:
        return True
    for turn in range(9 if margin > 0 else 1):
        reach, way = min(turn, 1), 0.1 + turn * math.pi / 4
        if encloses(body, spot.element, u + reach * du * math.cos(way), v + reach * dv * math.sin(way)):
            return True
    return False


@inner
def mean_normal(body: Tables, spot: Spot) -> Vec:
    """A point that is nearest to this spot is outside if it is on this side. It is short at a knife edge."""
    element = body.elements[spot.element]
    if element.kind == FACE:
        return outward(body, spot)
    if element.kind == CORNER:
        return scale(load(element.normal), 1 / (element.angles + 1e-12))
    left, right = beside(body, element.first, spot.u)[1], beside(body, element.last, spot.u)[1]
    return scale(step(left, right, 1.0), 0.5)


@inner
def inward(body: Tables, spot: Spot) -> Vec:
    """A direction into the material, even at the tip of a needle."""
    total = ZERO
    ray = body.elements[spot.element].first if body.elements[spot.element].kind == CORNER else -1
    while ray >= 0:
        total, ray = step(total, load(body.rays[ray].direction), 1.0), body.rays[ray].next
    normal = unit(mean_normal(body, spot))
    return (
        unit(total)
        if norm(total) > 1 and (norm(normal) == 0 or dot(unit(total), normal) < -0.5)
        else scale(normal, -1.0)
    )


@inner
def leads(body: Tables, spot: Spot, normal: Vec, hollows: bool) -> bool:
    """Whether no surface near the point lies further along the normal or, in a hollow, further back."""
    element, least, most = body.elements[spot.element], 0.0, 0.0
    if element.kind == EDGE:
        for coedge in (element.first, element.last):
            into_face = cross(beside(body, coedge, spot.u)[1], unit(spot.jet[1]))
            rise = dot(normal, into_face) * body.coedges[coedge].sense
            least, most = min(least, rise), max(most, rise)
    ray = element.first if element.kind == CORNER else -1
    while ray >= 0:
        rise, ray = dot(normal, load(body.rays[ray].direction)), body.rays[ray].next
        least, most = min(least, rise), max(most, rise)
    slack = _NORMAL_SLACK + _SLACK_PER_MM * element.slop
    return (
        bool(most <= slack or (hollows and least >= -slack))
        and dot(normal, mean_normal(body, spot)) > -CLEAR_SIDE
    )

"""Whether two bodies share material, shown by a point that lies inside both.

Two surfaces can pass through each other in three ways: an edge crosses a face, two faces cross in a loop,
or faces coincide and look the same way. Points are tried beside each. Otherwise one body is wholly inside
the other or wholly outside it, and one point of each shell decides.
"""

import math
from typing import Any

from cadcheck.gauge.contacts.compiling import compiled, inner
from cadcheck.gauge.contacts.motions import placed, placed_back, turned
from cadcheck.gauge.contacts.outlines import beside
from cadcheck.gauge.contacts.probes import signed_distance
from cadcheck.gauge.contacts.search import may_oppose, on_both
from cadcheck.gauge.contacts.solver import Solution, solve
from cadcheck.gauge.contacts.surfaces import middle, outward
from cadcheck.gauge.contacts.tables import APPROACH, EDGE, FACE, Motion, Scene, Tables
from cadcheck.gauge.contacts.tree import box_distance, next_pair
from cadcheck.gauge.contacts.vectors import ZERO, Vec, dot, norm, scale, step, store, sub, unit

APART, TOUCHING, OVERLAPPING = range(3)

# A point is tried this share of the accuracy under each surface, and counts at the second share.
_TRIED, _BURIED = 0.55, 0.45
# Points beside a crossing are tried this many times further in too, past any loose edge.
_FURTHER = 40.0


@inner
def _under(normal: Vec, other: Vec, depth: float) -> Vec:
    """The step that goes `depth` under two planes."""
    return scale(step(normal, other, 1.0), -depth / max(1 + dot(normal, other), 1e-12))


@inner
def _is_inside(body: Tables, point: Vec, depth: float) -> bool:
    if box_distance(body.cells[len(body.cells) - 1], point) > 0:
        return False
    return signed_distance(body, point, body.seeds[:0]) < -depth


@inner
def _in_both(scene: Scene, point: Vec) -> bool:
    depth = _BURIED * scene.accuracy
    return _is_inside(scene.second, point, depth) and _is_inside(
        scene.first, placed_back(scene.pose, point), depth
    )


@inner
def _edge_enters(scene: Scene, side: int, edge: int, t: float, pace: float) -> tuple[bool, Vec]:
    """Try under an edge of either body. From `t`, it goes a millimetre deeper for each `pace`."""
    body, point = scene.second if side else scene.first, ZERO
    element = body.elements[edge]
    for k in range(2 if pace else 1):
        depth = (_FURTHER if k else _TRIED) * scene.accuracy
        further = min(max(t + 4 * depth * pace, element.low[0]), element.high[0])
        (left, normal), (right, other) = (
            beside(body, element.first, further),
            beside(body, element.last, further),
        )
        point = step(_under(normal, other, depth + norm(sub(left, right))), step(left, right, 1.0), 0.5)
        point = point if side else placed(scene.pose, point)
        if _in_both(scene, point):
            return True, point
    return False, point


@inner
def _tip_enters(scene: Scene, m: Solution, depth: float) -> tuple[bool, Vec]:
    """A tip may be too thin to hold a point under both surfaces, so the tip itself is tried."""
    ours, theirs = placed(scene.pose, m.ours.jet[0]), m.theirs.jet[0]
    if _is_inside(scene.second, ours, depth):
        return True, ours
    return _is_inside(scene.first, placed_back(scene.pose, theirs), depth), theirs


@compiled
def find_overlap(scene: Scene, tried: Any, crossed: Any, shared: Any) -> tuple[int, Vec, int]:
    """Gives APART, TOUCHING or OVERLAPPING, with a point of that. The scene's motion is CROSS.

    It stops at the first overlap, unless `crossed` or `shared` has room. The first is given each edge with
    each face that it passes through, and the second is given points of overlap. Their count is returned too.
    `tried` is a cleared flag for each cell of each body.
    """
    (first, second, pose, _, accuracy), top, count = scene, -1, 0
    approach = Scene(first, second, pose, Motion(APPROACH, ZERO, ZERO, False), accuracy)
    found, point, state, touch = False, ZERO, APART, ZERO
    while not found or count < len(crossed):
        i, j, top = next_pair(scene, 0.0, accuracy, top)
        if i < 0:
            break
        one, other = first.cells[i], second.cells[j]
        kinds, pace = (first.elements[one.element].kind, second.elements[other.element].kind), 0.0
        if kinds[0] + kinds[1] >= EDGE + FACE:
            m, side = solve(scene, i, j, 0.0, False), int(kinds[1] == EDGE)
            if on_both(scene, m, accuracy):
                state, touch = TOUCHING, m.theirs.jet[0]
                ours, theirs = turned(pose, outward(first, m.ours)), outward(second, m.theirs)
                along, normal = (m.theirs.jet[1], ours) if side else (turned(pose, m.ours.jet[1]), theirs)
                if kinds[0] != kinds[1] and abs(dot(unit(along), normal)) > 1e-7:
                    pace = -1 / dot(along, normal)
                elif kinds[0] == kinds[1] and not found:
                    point = step(touch, _under(ours, theirs, _TRIED * accuracy), 1.0)
                    found = _in_both(scene, point)
            if pace and count < len(crossed):
                crossed[count, 0], crossed[count, 1], count = one.element, other.element, count + 1
            cell, spot, flag = (other, m.theirs, len(first.cells) + j) if side else (one, m.ours, i)
            if pace and not found:
                found, point = _edge_enters(scene, side, cell.element, spot.u, pace)
            if kinds[0] != kinds[1] and not (found or tried[flag]):
                (found, point), tried[flag] = (
                    _edge_enters(scene, side, cell.element, middle(cell)[0], 0.0),
                    True,
                )
        depth = accuracy + first.elements[one.element].slop + second.elements[other.element].slop
        for attempt in range(2 if kinds[0] == kinds[1] == EDGE else 1):
            if not found and may_oppose(one, other, pose, 0.0):
                m = solve(approach, i, j, 0.0, attempt == 1)
                if m.move <= accuracy and on_both(scene, m, 0.0):
                    if m.move < -depth:
                        found, point = _tip_enters(scene, m, depth)
                    else:
                        state, touch = TOUCHING, m.theirs.jet[0]
        if found and count < len(shared):
            store(shared[count], point)
            found, count = False, count + 1
    for side in range(2):
        body = second if side else first
        for k in range(len(body.seeds)):
            edge = body.elements[body.seeds[k]]
            if not found:
                t = edge.low[0] + (edge.high[0] - edge.low[0]) / math.e
                found, point = _edge_enters(scene, side, body.seeds[k], t, 0.0)
    return (OVERLAPPING, point, count) if found else (state, touch, count)

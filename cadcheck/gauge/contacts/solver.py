"""The contact of two cells, by Newton's method on the true curves and surfaces.

The unknowns are a point of each cell, a normal and the move. The normal is square to every tangent of both,
and the move brings the two points together. The equations still have their solution after the bodies have
passed each other, and the move is then negative. Where a whole line or circle is in contact they are
singular, and any one point of it is taken.
"""

import math
from typing import Any, NamedTuple

from cadcheck.gauge.contacts.compiling import inner
from cadcheck.gauge.contacts.motions import heading, moved, placed, placed_back, turned
from cadcheck.gauge.contacts.surfaces import Jet, Spot, evaluate, middle, project
from cadcheck.gauge.contacts.tables import APPROACH, CROSS, FACE, LEVEL, TURN, Scene
from cadcheck.gauge.contacts.vectors import (
    ZERO,
    Pose,
    Vec,
    across,
    cross,
    dot,
    load,
    norm,
    scale,
    square_to,
    step,
    sub,
    unit,
)

# What is left of the equations, in millimetres, when the search stops, and the most that is accepted.
_SOLVED = 2e-12
_ACCEPTED = 2e-8
# The first steps leave alone what the equations barely fix, such as the angle round a close fit.
_FIRST_PIVOT = 0.1
_LEAST_PIVOT = 1e-11
_LAST_PIVOT, _POLISHED_FROM = 1e-4, 1e-7


class Solution(NamedTuple):
    solved: bool
    move: float
    normal: Vec  # In the axes of the second body.
    ours: Spot
    theirs: Spot


@inner
def _eliminate(matrix: Any, least: float) -> None:
    """Solve seven equations by full pivoting, into row 7. An unknown with no pivot is left at zero."""
    order, rank = matrix[8], 0
    for k in range(7):
        order[k], matrix[7, k] = k, 0.0
    while rank < 7:
        row, column, pivot = rank, rank, 0.0
        for i in range(rank, 7):
            for j in range(rank, 7):
                if abs(matrix[i, j]) > pivot:
                    row, column, pivot = i, j, abs(matrix[i, j])
        if pivot < least:
            break
        for j in range(8):
            matrix[row, j], matrix[rank, j] = matrix[rank, j], matrix[row, j]
        for i in range(7):
            matrix[i, column], matrix[i, rank] = matrix[i, rank], matrix[i, column]
        order[column], order[rank] = order[rank], order[column]
        for i in range(rank + 1, 7):
            if matrix[i, rank] != 0:
                factor = matrix[i, rank] / matrix[rank, rank]
                for j in range(rank, 8):
                    matrix[i, j] -= factor * matrix[rank, j]
        rank += 1
    for i in range(rank - 1, -1, -1):
        total = matrix[i, 7]
        for j in range(i + 1, rank):
            total -= matrix[i, j] * matrix[7, int(order[j])]
        matrix[7, int(order[i])] = total / matrix[i, i]


@inner
def _fill_column(matrix: Any, column: int, change: Vec) -> None:
    matrix[4, column], matrix[5, column], matrix[6, column] = change


@inner
def _fill_side(
    matrix: Any, first: int, jet: Jet, pose: Pose, frame: tuple[Vec, Vec, Vec], spin: Vec, size: float
) -> tuple[float, float]:
    """One body's rows and columns. Gives the change in each of its parameters for a millimetre."""
    rates = 1 / norm(jet[1]) if norm(jet[1]) > 1e-9 else 0.0, 1 / norm(jet[2]) if norm(jet[2]) > 1e-9 else 0.0
    for way in range(2):
        row, tangent = first + way, scale(turned(pose, jet[1 + way]), rates[way])
        _fill_column(matrix, row, tangent if first else scale(tangent, -1.0))
        for other in range(2):
            bend = dot(frame[0], turned(pose, jet[3 + way + other]))
            matrix[row, first + other] = size * bend * rates[way] * rates[other]
            matrix[row, 4 + other] = dot(frame[1 + other], tangent)
        matrix[row, 6], matrix[row, 7] = (
            size * dot(frame[0], cross(spin, tangent)),
            -size * dot(frame[0], tangent),
        )
    return rates


@inner
def _kept(cell: Any, place: tuple[float, float]) -> tuple[float, float]:
    """Within half a cell of the cell. Beyond that, a neighbour will find the contact."""
    du, dv = (cell.high[0] - cell.low[0]) / 2, (cell.high[1] - cell.low[1]) / 2
    u = min(max(place[0], cell.low[0] - du), cell.high[0] + du)
    return u, min(max(place[1], cell.low[1] - dv), cell.high[1] + dv)


@inner
def _start(
    scene: Scene, one: Any, other: Any, pose: Pose, again: bool
) -> tuple[float, float, float, float, Vec]:
    """The middles of the cells, with a normal to begin from."""
    first, second, (u, v), (s, t) = scene.first, scene.second, middle(one), middle(other)
    our_kind, their_kind = first.elements[one.element].kind, second.elements[other.element].kind
    ours, theirs = turned(pose, load(one.normal)), scale(load(other.normal), -1.0)
    if our_kind == FACE or their_kind == FACE:
        flatter = our_kind == FACE and (their_kind != FACE or one.spread < other.spread)
        return u, v, s, t, ours if flatter else theirs
    along, their_along = turned(pose, load(one.axes[0])), load(other.axes[0])
    normal = unit(cross(along, their_along))
    if our_kind + their_kind < 2 or again or norm(normal) == 0:
        normal = across(step(ours, theirs, 1.0), along if one.half[0] > other.half[0] else their_along)
        point = load(other.centre)
        for _ in range(3 if scene.motion.kind <= LEVEL else 0):
            _, u, v, jet = project(first, one, placed_back(pose, point))
            _, s, t, their_jet = project(second, other, placed(pose, jet[0]))
            point = their_jet[0]
            if norm(sub(point, placed(pose, jet[0]))) > _ACCEPTED:
                normal = sub(point, placed(pose, jet[0]))
        normal = unit(normal) if norm(normal) > 1e-12 else square_to(along)
    return u, v, s, t, normal if dot(normal, step(ours, theirs, 1.0)) >= 0 else scale(normal, -1.0)


@inner
def solve(scene: Scene, i: int, j: int, move: float, again: bool) -> Solution:
    """`move` is the turn to begin from. Two edges can meet crosswise or, tried `again`, side by side."""
    first, second, pose, motion, _ = scene
    one, other, matrix, kind = first.cells[i], second.cells[j], first.work.matrix, motion.kind
    u, v, s, t, normal = _start(scene, one, other, moved(pose, motion, move), again)
    size, before, strikes, polished = max(min(one.radius, other.radius), 1e-3), math.inf, 0, 0
    at_rest = ((1.0, 0.0, 0.0), (0.0, 1.0, 0.0), (0.0, 0.0, 1.0), ZERO)
    for count in range(60):
        jet, their_jet = evaluate(first, one.element, u, v), evaluate(second, other.element, s, t)
        now = moved(pose, motion, move)
        point = placed(now, jet[0])
        way, miss, side = heading(motion, point, normal), sub(their_jet[0], point), square_to(normal)
        speed = max(norm(way), 1e-9) if kind == TURN else 1.0
        if kind <= LEVEL:
            move = dot(miss, way) / max(dot(way, way), 1e-6) if count == 0 else move
            miss = step(miss, way, -move)
        for row in range(7):
            for column in range(8):
                matrix[row, column] = 0.0
        frame = (ZERO, ZERO, ZERO) if kind == CROSS else (normal, side, cross(normal, side))
        spin = scale(motion.axis, 1 / speed) if kind == TURN else ZERO
        rates = _fill_side(matrix, 0, jet, now, frame, spin, size)
        their_rates = _fill_side(matrix, 2, their_jet, at_rest, frame, ZERO, size)
        for k in range(2 if kind <= LEVEL else 0):
            _fill_column(matrix, 4 + k, scale(heading(motion, point, frame[1 + k]), -move / size))
        _fill_column(matrix, 6, ZERO if kind == CROSS else scale(way, -1 / speed))
        _fill_column(matrix, 7, scale(miss, -1.0))
        error = 0.0
        for row in range(7):
            error = max(error, abs(matrix[row, 7]))
        # Where the move runs along the surfaces, a small error in the equations is a large one in the move.
        glancing = kind != APPROACH and kind != CROSS and abs(dot(way, normal)) < 0.01 * speed
        stalled = count > 2 and error > 0.7 * before
        # Along a line of contact the steps wander. The last few leave that direction alone.
        polished += polished > 0 or (stalled and error < _POLISHED_FROM)
        strikes += stalled and not polished
        if error < (1e-15 if glancing else _SOLVED) or strikes > 3 or polished > 3 or count == 59:
            break
        before = error
        _eliminate(matrix, _FIRST_PIVOT if count < 2 else _LAST_PIVOT if polished else _LEAST_PIVOT)
        change = matrix[7]
        tilt = step(scale(frame[1], change[4] / size), frame[2], change[5] / size)
        share = 0.5 / max(norm(tilt), 0.5, abs(change[6]) / speed if kind == TURN else 0.0)
        ours = u + share * change[0] * rates[0], v + share * change[1] * rates[1]
        theirs = s + share * change[2] * their_rates[0], t + share * change[3] * their_rates[1]
        (u, v), (s, t) = _kept(one, ours), _kept(other, theirs)
        strikes += 2 * (count > 0 and ((u, v) != ours or (s, t) != theirs))
        normal, move = unit(step(normal, tilt, share)), move + share * change[6] / speed
    return Solution(
        error < _ACCEPTED, move, normal, Spot(one.element, u, v, jet), Spot(other.element, s, t, their_jet)
    )

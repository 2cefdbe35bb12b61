"""A body's tree of boxes, and the walk through two trees to the pairs of cells that may meet."""

import math
from typing import Any

from cadcheck.gauge.contacts.compiling import inner
from cadcheck.gauge.contacts.motions import placed, turned
from cadcheck.gauge.contacts.tables import APPROACH, LEVEL, SLIDE, TURN, Motion, Scene, Tables
from cadcheck.gauge.contacts.vectors import ZERO, Pose, Vec, across, cross, dot, load, norm, store, sub, unit

Box = tuple[Vec, Vec, Vec, Vec, Vec]  # Three axes, the centre, and half of each side.


@inner
def box_of(cell: Any) -> Box:
    return load(cell.axes[0]), load(cell.axes[1]), load(cell.axes[2]), load(cell.centre), load(cell.half)


@inner
def placed_box(cell: Any, pose: Pose) -> Box:
    x, y, z, centre, half = box_of(cell)
    return turned(pose, x), turned(pose, y), turned(pose, z), placed(pose, centre), half


@inner
def reach(box: Box, way: Vec) -> float:
    """How far a box goes from its centre in a direction."""
    half = box[4]
    return half[0] * abs(dot(box[0], way)) + half[1] * abs(dot(box[1], way)) + half[2] * abs(dot(box[2], way))


@inner
def grow_tree(body: Tables, count: int, order: Any) -> int:
    """Add the branches after the cells, by splitting each at the middle of its longest side."""
    for index in range(count):
        order[index], body.cells[index].slop = index, body.elements[body.cells[index].element].slop
    cells, stack, top, free = body.cells, body.work.stack, 1, 2 * count - 2
    stack[0, 0], stack[0, 1], stack[0, 2], stack[0, 3] = 0, count, free, 0
    while top:
        top -= 1
        first, last, branch, depth = int(stack[top, 0]), int(stack[top, 1]), int(stack[top, 2]), stack[top, 3]
        node, way, widest, split = cells[branch], 0, -1.0, 0.0
        node.element, node.slop = -1, 0.0
        for axis in range(3):
            store(node.axes[axis], ZERO)
            node.axes[axis, axis] = 1.0
            low, high, least, most = math.inf, -math.inf, math.inf, -math.inf
            for k in range(first, last):
                cell = cells[order[k]]
                centre, half = cell.centre[axis], reach(box_of(cell), load(node.axes[axis]))
                low, high = min(low, centre - half), max(high, centre + half)
                least, most, node.slop = min(least, centre), max(most, centre), max(node.slop, cell.slop)
            node.centre[axis], node.half[axis] = (low + high) / 2, (high - low) / 2
            if most - least > widest:
                way, widest, split = axis, most - least, (least + most) / 2
        border = first
        for k in range(first, last):
            if cells[order[k]].centre[way] < split:
                order[k], order[border] = order[border], order[k]
                border += 1
        if not first < border < last or depth > 60:
            border = (first + last) // 2
        for side in range(2):
            start, end = (border, last) if side else (first, border)
            if end - start == 1:
                node.children[side] = order[start]
            else:
                free -= 1
                node.children[side] = free
                stack[top, 0], stack[top, 1], stack[top, 2], stack[top, 3] = start, end, free, depth + 1
                top += 1
    return 2 * count - 1


@inner
def _gaps(box: Box, other: Box) -> Vec:
    """Between two boxes, along each axis of the first."""
    off = sub(other[3], box[3])
    return (
        max(abs(dot(off, box[0])) - box[4][0] - reach(other, box[0]), 0.0),
        max(abs(dot(off, box[1])) - box[4][1] - reach(other, box[1]), 0.0),
        max(abs(dot(off, box[2])) - box[4][2] - reach(other, box[2]), 0.0),
    )


@inner
def _slide_range(ours: Box, theirs: Box, way: Vec, accuracy: float) -> tuple[float, float]:
    """The slides during which no axis separates two boxes."""
    off, low, high = sub(theirs[3], ours[3]), -math.inf, math.inf
    for side in (ours[0], ours[1], ours[2], theirs[0], theirs[1], theirs[2]):
        for axis in (side, cross(side, way)):
            apart, room = dot(off, axis), reach(ours, axis) + reach(theirs, axis) + accuracy
            speed = dot(way, axis)
            if abs(speed) > 1e-12:
                low = max(low, apart / speed - room / abs(speed))
                high = min(high, apart / speed + room / abs(speed))
            elif abs(apart) > room:
                return math.inf, -math.inf
    return low, high


@inner
def _ring(box: Box, motion: Motion) -> tuple[Vec, float, float, float]:
    """A box seen along an axis: the way to it, its least and greatest radius, and half its angle."""
    arm = across(sub(box[3], motion.pivot), motion.axis)
    out = unit(arm) if norm(arm) > 1e-9 else unit(across((0.3, 0.5, 0.8), motion.axis))
    depth, width = reach(box, out), reach(box, cross(motion.axis, out))
    near = norm(arm) - depth
    return (
        out,
        max(near, 0.0),
        math.hypot(norm(arm) + depth, width),
        math.atan2(width, near) if near > 0 else math.pi,
    )


@inner
def turn_range(ours: Box, theirs: Box, motion: Motion, accuracy: float) -> tuple[float, float]:
    """The turns during which two boxes may meet. The middle of the range is from 0 to a whole turn."""
    out, near, far, half = _ring(ours, motion)
    their_out, their_near, their_far, their_half = _ring(theirs, motion)
    if max(near - their_far, their_near - far) > accuracy:
        return math.inf, -math.inf
    middle = math.atan2(dot(cross(out, their_out), motion.axis), dot(out, their_out)) % math.tau
    half = min(half + their_half + accuracy / max(near, accuracy), math.pi)
    return middle - half, middle + half


@inner
def _least_move(scene: Scene, i: int, j: int, lowest: float, highest: float) -> float:
    """A lower bound on the move that brings two boxes together; infinite if no wanted contact can."""
    one, other, motion, accuracy = scene.first.cells[i], scene.second.cells[j], scene.motion, scene.accuracy
    ours, theirs = placed_box(one, scene.pose), box_of(other)
    off = sub(theirs[3], ours[3])
    if motion.kind == SLIDE:
        low, high = _slide_range(ours, theirs, motion.axis, accuracy)
        return low if max(low, lowest) <= high else math.inf
    in_plane = motion.kind == LEVEL or motion.kind == TURN
    if (
        in_plane
        and abs(dot(off, motion.axis)) > reach(ours, motion.axis) + reach(theirs, motion.axis) + accuracy
    ):
        return math.inf
    if motion.kind == TURN:
        low, high = turn_range(ours, theirs, motion, accuracy)
        return lowest if high >= math.tau else low
    our_gaps, their_gaps = _gaps(ours, theirs), _gaps(theirs, ours)
    apart = max(norm(our_gaps), norm(their_gaps))
    if motion.kind == APPROACH:  # The move is along a normal, so it cannot go far sideways.
        longest = min(norm(off) + norm(ours[4]) + norm(theirs[4]), max(highest, -lowest))
        for cell, gaps in ((one, our_gaps), (other, their_gaps)):
            for way in range(3 if cell.element >= 0 else 0):
                if gaps[way] > cell.slant[way] * longest + accuracy:
                    return math.inf
    return -math.inf if apart < -lowest else apart


@inner
def next_pair(scene: Scene, lowest: float, highest: float, top: int) -> tuple[int, int, int]:
    """The next two cells that may meet within a range of the move, nearer ones first. −1 at the end.

    It also gives the `top` for the next call. That is −1 for the first.
    """
    ours, theirs, pairs = scene.first.cells, scene.second.cells, scene.first.work.pairs
    if top < 0:
        pairs[0, 0], pairs[0, 1], pairs[0, 2], top = len(ours) - 1, len(theirs) - 1, -math.inf, 1
    while top:
        top -= 1
        i, j = int(pairs[top, 0]), int(pairs[top, 1])
        if pairs[top, 2] > highest:
            continue
        one, other = ours[i], theirs[j]
        if one.element >= 0 and other.element >= 0:
            return i, j, top
        split_ours = other.element >= 0 or (one.element < 0 and norm(load(one.half)) > norm(load(other.half)))
        before = top
        for side in range(2):
            k, m = (one.children[side], j) if split_ours else (i, other.children[side])
            bound = _least_move(scene, k, m, lowest, highest)
            if bound <= highest and bound < math.inf:
                store(pairs[top], (float(k), float(m), bound))
                top += 1
        if top == before + 2 and pairs[before, 2] < pairs[before + 1, 2]:
            nearer = load(pairs[before])
            store(pairs[before], load(pairs[before + 1]))
            store(pairs[before + 1], nearer)
    return -1, -1, 0


@inner
def box_distance(cell: Any, point: Vec) -> float:
    return norm(_gaps(box_of(cell), (ZERO, ZERO, ZERO, point, ZERO)))


@inner
def line_meets(cell: Any, origin: Vec, way: Vec, low: float, high: float) -> bool:
    """Whether the stretch of a line between two positions passes through a box."""
    first, last = _slide_range((ZERO, ZERO, ZERO, origin, ZERO), box_of(cell), way, 1e-9)
    return max(first, low) <= min(last, high)

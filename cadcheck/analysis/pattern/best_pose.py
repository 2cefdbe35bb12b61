"""Finds the slide and turn of a plate that leave the most play, for many plates at once.

If the turn is split evenly between the two parts, a hole's offset is linear in the pose. The problem is then
a linear programme, with one constraint for each hole and direction. The dual simplex method solves it by
bringing the most violated constraint into the basis at each step. The basis gives an upper bound on the play,
which shows when the optimum is reached.

Arrays have a row for each hole and a column for each build. A place is the complex number x + iy.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from cadcheck.analysis.arrays import Array, Places
from cadcheck.errors import CadcheckError

# The solver stops when no pose can widen the least gap by more than this, in the entry's units.
_SETTLED = 5e-9
# For large sizes it stops at this share of them instead, which is close to the rounding error of a float.
_SETTLED_SHARE = 1e-12
# The solver needs about 30 exchanges of a constraint. More than this many is an error.
_MOST_EXCHANGES = 400
# A smaller pivot than this is never used, because it would magnify rounding errors.
_LEAST_PIVOT = 1e-9
# This is added to each multiplier, so that a tie between two exchanges goes to the larger pivot.
_TIE_BREAK = 1e-13
# The error after a pass is of the order of the square of its turn, so a few passes are enough.
_MOST_TURNS = 6


# The first basis has two holes, at −1 and +1. Each is pushed away from the other in two directions.
_FIRST_HOLES = np.array([0, 0, 1, 1])
_FIRST_PUSHES = np.exp(1j * np.radians([120, 240, 60, -60]))
_FIRST_INVERSE = np.linalg.inv(
    np.column_stack(
        [_FIRST_PUSHES.real, _FIRST_PUSHES.imag, _FIRST_PUSHES.imag * (2 * _FIRST_HOLES - 1), -np.ones(4)]
    )
)


@dataclass(frozen=True)
class Poses:
    """The best pose of each plate. It moves the plate's point z to `turn` × z + `slide`."""

    play: Array
    slide: Places
    turn: Places


def least_play(offsets: Places, rooms: Array) -> Array:
    """The play of parts that cannot move. `rooms` are the clearances of the holes before any offset."""
    return np.asarray((rooms - 2 * np.abs(offsets)).min(axis=0))


def best_poses(holes: Places, pins: Places, rooms: Array) -> Poses:
    """The greatest value, over all slides and turns, of the smallest `room − 2 × offset`."""
    if len(holes) == 1:
        return Poses(rooms[0], pins[0] - holes[0], np.ones_like(holes[0]))
    # Start from the least-squares fit, so that the remaining turn is small.
    hole_centre, pin_centre = holes.mean(axis=0), pins.mean(axis=0)
    holes, pins = holes - hole_centre, pins - pin_centre
    turn = _unit((pins * holes.conj()).sum(axis=0))
    slide = np.zeros_like(turn)
    todo = np.arange(len(turn))
    for _ in range(_MOST_TURNS):
        placed, fixed = turn[todo] * holes[:, todo] + slide[todo], pins[:, todo]
        offsets, levers = placed - fixed, 0.5j * (placed + fixed)
        shift, twist = _settle(offsets, levers, rooms[:, todo] / 2)
        half = 1 + 0.5j * twist
        turn[todo] *= half / half.conj()
        slide[todo] = (slide[todo] * half + shift) / half.conj()
        # The linear offsets are too long by the factor |half|. Repeat for the builds where that matters.
        excess = np.abs(offsets + shift + twist * levers).max(axis=0) * (np.abs(half) - 1)
        todo = todo[excess > 2 * _SETTLED]
        if not len(todo):
            break
    play = least_play(turn * holes + slide - pins, rooms)
    return Poses(play, slide + pin_centre - turn * hole_centre, turn)


def best_slides(holes: Places, pins: Places, rooms: Array) -> Poses:
    """As `best_poses`, for a plate that cannot turn."""
    # Each hole is entered twice, with opposite levers. A turn then harms one copy, so none is chosen.
    offsets = holes - pins
    ends = np.full_like(offsets, 1j)
    slide, _ = _settle(np.vstack([offsets, offsets]), np.vstack([-ends, ends]), np.vstack([rooms, rooms]) / 2)
    return Poses(least_play(offsets + slide, rooms), slide, np.ones_like(slide))


def _unit(vectors: Places) -> Places:
    lengths = np.abs(vectors)
    none = lengths == 0
    return np.asarray((vectors + none) * (1 / (lengths + none)))


def _settle(offsets: Places, levers: Places, radii: Array) -> tuple[Places, Array]:
    """The shift and twist that minimise the greatest `|offset + shift + twist × lever| − radius`."""
    first = int(np.abs(levers[:, 0] - levers[:, 0].mean()).argmax())
    ends = np.array([first, np.abs(levers[:, 0] - levers[first, 0]).argmax()])
    middle, half = levers[ends].mean(axis=0), (levers[ends[1]] - levers[first]) / 2j
    heading = _unit(half)
    # Use coordinates that put those two holes at ∓1, so that every build starts from the same basis.
    offsets, levers = offsets * heading.conj(), (levers - middle) * (1 / half)
    rows = ends[_FIRST_HOLES]
    start = _FIRST_INVERSE @ (radii[rows] - (offsets[rows] * _FIRST_PUSHES.conj()[:, None]).real)
    pose = _exchange(offsets, levers, radii, start)
    twist = pose[2] / np.abs(half)
    return (pose[0] + 1j * pose[1]) * heading - twist * middle, twist


def _exchange(offsets: Places, levers: Places, radii: Array, pose: Array) -> Array:
    """Run the simplex method. A pose holds x, y, the twist, and a lower bound on the overlap."""
    count = pose.shape[1]
    settled, builds = np.empty_like(pose), np.arange(count)
    inverse = np.repeat(_FIRST_INVERSE[:, :, None], count, axis=2)
    enough = max(_SETTLED, _SETTLED_SHARE * (np.abs(offsets).max() + np.abs(radii).max()))
    for _ in range(_MOST_EXCHANGES):
        moved = levers * pose[2]
        moved += offsets
        moved += pose[0] + 1j * pose[1]
        overlaps = np.abs(moved)
        overlaps -= radii
        worst = overlaps.argmax(axis=0) * count + np.arange(count)
        violation = overlaps.take(worst) - pose[3]
        push, lever = _unit(moved.take(worst)), levers.take(worst)
        going = violation > enough
        # Removing solved builds copies the arrays, so wait until a quarter are solved.
        if 4 * np.count_nonzero(going) <= 3 * count:
            settled[:, builds] = pose
            kept = np.flatnonzero(going)
            if not (count := len(kept)):
                return settled
            state: tuple[Any, ...] = (
                builds,
                offsets,
                levers,
                radii,
                pose,
                inverse,
                violation,
                push,
                lever,
                going,
            )
            builds, offsets, levers, radii, pose, inverse, violation, push, lever, going = (
                each.take(kept, axis=-1) for each in state
            )
        pose -= _pivot(inverse, push, lever, going) * violation
    raise CadcheckError("the search for the plate's best pose did not settle", "Check the sizes and offsets.")


def _pivot(inverse: Array, push: Places, lever: Places, going: NDArray[np.bool_]) -> Array:
    """Bring a constraint into the basis, in place. Return the change of pose for a unit of violation."""
    count = len(push)
    moment = push.real * lever.real + push.imag * lever.imag
    weights = push.real * inverse[0] + push.imag * inverse[1] + moment * inverse[2] - inverse[3]
    urgency = (weights - _LEAST_PIVOT) / (np.abs(inverse[3]) + _TIE_BREAK)
    leaving = urgency.argmax(axis=0) * count + np.arange(count)
    column = inverse.reshape(4, -1).take(leaving, axis=1) * (going / weights.take(leaving))
    weights.reshape(-1)[leaving] -= 1
    inverse -= column[:, None] * weights
    return np.asarray(column)

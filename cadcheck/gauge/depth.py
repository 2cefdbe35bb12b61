"""The ways out of an overlap, and the first stop of bodies that may already overlap.

Bodies that overlap have many contacts with a negative move. A pin that is too large has one across its
interference, but also one along the whole length of its hole. Only the short ways say what a part lacks.
"""

import math

import numpy as np

from cadcheck.errors import GeometryError
from cadcheck.gauge.contacts.tables import APPROACH, SLIDE
from cadcheck.gauge.pair import Contact, Pair
from cadcheck.gauge.poses import Array, shift

# Two ways out of an overlap are one if the cosine between them is above this.
_SAME_WAY = 0.999
# A contact runs the long way through an overlap where that is thinner than this share of the contact's depth.
# A direction that the user chose gets the benefit of more doubt.
_THINNER, _THINNER_THAN_ASKED = 0.9, 0.5
_SUNK = 0.1  # As a share of the contact's length.
# A move parts two solids if this share more, and this much more in millimetres, leaves them apart.
_PAST_SHARE, _PAST_MM = 1e-3, 1e-5


def deepest(pair: Pair) -> Contact:
    """Of the places where two bodies overlap, the deepest, each by its shortest way out."""
    (low, high), (their_low, their_high) = pair.first.box, pair.second.box
    shared = float(np.linalg.norm(np.minimum(high, their_high) - np.maximum(low, their_low)))
    # Most overlaps are shallow, but a buried part must travel further than the size of what is shared.
    # A corner that has sunk into the corner of a pocket may be opposite none of the pocket's faces.
    for reach, hollows in ((shared, False), (shared, True), (math.inf, False)):
        ways = _ways_out(pair, APPROACH, np.zeros(3), reach, hollows=hollows)
        real = [way for way in ways if way.is_real]
        sunk = filter(_is_sunk, reversed(real))
        found = next((way for way in sunk if not _is_long(way, -way.value, real, _THINNER)), None)
        if found or reach > shared:
            # Where one move parts the bodies altogether, no place is deeper than that.
            moves = {
                _key(way): way for way in ways if found is None or way.value > found.value + pair.accuracy
            }
            if found := next(filter(_parts, moves.values()), found):
                return found
    raise GeometryError("two parts overlap, but no depth was found", "Check that both are valid.")


def stops(
    pair: Pair, kind: int, axis: Array, rivals: tuple[int, Array], highest: float = math.inf
) -> list[Contact]:
    """The first contacts of a motion. In overlap they are negative, unless `rivals` are far shorter."""
    # Bodies that touch may have passed each other by their accuracy, which is far along a glancing move.
    ahead = [each for each in pair.contacts(kind, -100 * pair.accuracy, highest, axis) if each.pierced < 2]
    if pair.overlap is None:
        return ahead
    ways = _ways_out(pair, kind, axis)
    others = [way for way in (ways if rivals[0] == kind else _ways_out(pair, *rivals)) if way.is_real]
    for way in ways:
        depth = -way.value * (abs(float(way.normal @ axis)) if kind == SLIDE else 1)
        if (
            depth > pair.accuracy / 2
            and way.is_real
            and not _is_long(way, depth, others, _THINNER_THAN_ASKED)
        ):
            ahead.append(way)
    return ahead


def _ways_out(
    pair: Pair, kind: int, axis: Array, reach: float = math.inf, *, hollows: bool = False
) -> list[Contact]:
    """Shortest first, with one for each move of each two elements."""
    reach = min(reach, pair.first.body.size + pair.second.body.size)
    ways = pair.contacts(kind, -reach, -pair.accuracy / 2, axis, nearest=False, hollows=hollows)
    ways.sort(key=lambda way: -way.pierced)
    return sorted({(_key(way), way.elements): way for way in ways}.values(), key=lambda way: -way.value)


def _key(way: Contact) -> tuple[float, ...]:
    return round(way.value, 8), *way.normal.round(6).tolist()


def _is_sunk(way: Contact) -> bool:
    """A contact that runs through one body is a depth only if one of its ends lies well inside."""
    depths = way.pair.second.distance(way.ours), way.pair.first.distance(way.theirs)
    return way.pierced != 1 or min(depths) < _SUNK * way.value


def _is_long(way: Contact, depth: float, rivals: list[Contact], share: float) -> bool:
    """Whether a contact runs the long way through an overlap that a rival crosses the short way."""
    # A contact that passes through a body may touch the overlap only at one of its ends.
    places, seen = [(way.ours + way.theirs) / 2, *([way.ours, way.theirs] if way.pierced else [])], set()
    for rival in rivals:
        if -rival.value >= share * depth:
            break
        if rival.normal @ way.normal < _SAME_WAY and rival.elements not in seen:
            seen.add(rival.elements)
            for place in places:
                room = share * depth - abs(way.pair.first.distance(place, rival.faces_around[0]))
                if room > 0 and abs(way.pair.second.distance(place, rival.faces_around[1])) < room:
                    return True
    return False


def _parts(way: Contact) -> bool:
    move = way.normal * (way.value * (1 + _PAST_SHARE) - _PAST_MM)
    return Pair(way.pair.first.moved(shift(move)), way.pair.second).overlap is None

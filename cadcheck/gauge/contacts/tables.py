"""A body as the arrays that compiled code reads, and the records that it writes."""

from typing import Any, NamedTuple

import numpy as np

from cadcheck.gauge.contacts.compiling import INTERPRETED
from cadcheck.gauge.contacts.vectors import Pose, Vec

CORNER, EDGE, FACE, TRIM = range(4)  # An element's kind. A trim is an edge in the parameters of a face.
LINE, CONIC, SPLINE = range(3)  # Its profile.
UNSWEPT, EXTRUDED, REVOLVED = range(3)  # How the profile is swept.

# How the first body moves to a contact.
APPROACH = 0  # Along the contact's own normal: a gap or a depth.
LEVEL = 1  # The same, but staying in a plane, as a seated part does.
SLIDE = 2
TURN = 3
CROSS = 4  # Not at all: the two elements pass through each other.


def _record(**fields: Any) -> np.dtype[Any]:
    plain = np.dtype(list(fields.items()), align=True)
    # Fields as attributes are slow outside compiled code, so they are allowed only when debugging without it.
    return np.dtype((np.record, plain)) if INTERPRETED else plain


_INT, _REAL, _VEC, _PAIR = "i8", "f8", "3f8", "2f8"

# A plane is an extruded line, a cylinder or a cone a revolved line, and a sphere or a torus a revolved conic.
ELEMENT = _record(
    kind=_INT,
    low=_PAIR,  # The range of its parameters.
    high=_PAIR,
    sense=_REAL,  # −1 for a face whose surface looks into the material.
    first=_INT,  # A face's run of coedges; an edge's two coedges; a corner's first ray.
    last=_INT,
    profile=_INT,
    origin=_VEC,  # A line is origin + t·x, and a conic origin + cos t·x + sin t·y.
    x=_VEC,
    y=_VEC,
    spline=_INT,  # Where its knots begin in `numbers`. The weighted poles follow them.
    degree="2i8",
    poles="2i8",
    sweep=_INT,
    pivot=_VEC,
    axis=_VEC,
    # These are worked out with the cells.
    segments="2i8",  # A face's run of segments.
    normal=_VEC,  # The sum of a corner's outward normals, each weighted by the angle of its face.
    angles=_REAL,
    slop=_REAL,  # How far an edge or a corner lies off its faces.
)

# An edge as one face uses it, with the face on its left. An edge of no length, at a pole, is −1.
# On a plane the trim is −1, and the edge's own curve serves.
COEDGE = _record(face=_INT, edge=_INT, trim=_INT, sense=_REAL, start=_INT, end=_INT)

# A chord of a face's outline, in its parameters. The true outline is within `sag` of it.
SEGMENT = _record(coedge=_INT, span=_PAIR, start=_PAIR, end=_PAIR, sag=_REAL)

# A direction in which the surface leaves a corner.
RAY = _record(direction=_VEC, next=_INT)

# A nearly flat piece of an element in its box, or a branch of the tree of boxes.
CELL = _record(
    element=_INT,  # −1 for a branch.
    children="2i8",
    low=_PAIR,
    high=_PAIR,
    centre=_VEC,
    axes="(3,3)f8",
    half=_VEC,
    normal=_VEC,  # Every outward normal is within `spread` radians of this.
    spread=_REAL,
    slant=_VEC,  # The most that a normal can have along each axis.
    radius=_REAL,  # Of curvature, roughly.
    slop=_REAL,  # The greatest of the elements in it.
)

CONTACT = _record(
    value=_REAL,  # The move that brings the two points together. Negative where they have passed.
    ours=_VEC,  # On the first body, before it moves.
    theirs=_VEC,
    normal=_VEC,  # Out of the first body.
    elements="2i8",
    faces="2i8",  # Those that meet.
    rank=_INT,  # Of equally near contacts, the highest shows the place best.
    pierced=_INT,  # Of the two bodies, how many have another wall between the points.
)


# Working space. Compiled code holds the interpreter's lock, so threads can share it.
_WORK = _record(
    basis="(6,32)f8",
    matrix="(9,8)f8",
    samples="(25,12)f8",
    pairs="(1024,3)f8",
    stack="(1024,5)f8",
    hits="(1024,5)f8",
)


class Tables(NamedTuple):
    elements: Any
    numbers: Any
    coedges: Any
    segments: Any
    rays: Any
    cells: Any  # The root of the tree is the last.
    seeds: Any  # Edges of each shell.
    work: Any = np.zeros(1, _WORK)[0]


class Motion(NamedTuple):
    kind: int
    axis: Vec  # Of a slide or a turn, or the normal of a level.
    pivot: Vec  # Of a turn. On a level, the direction to prefer among equally near contacts.
    hollows: bool = False  # Whether a concave edge or corner may be the end of a contact.


class Scene(NamedTuple):
    first: Tables
    second: Tables
    pose: Pose  # It puts the first body in the axes of the second, which are those of every result.
    motion: Motion
    accuracy: float

"""Shallow overlaps of curved faces.

Where two faces cross in a small loop, the kernel's boolean can miss it and report nothing. So the deepest
point of each face in the other is sought directly.
"""

from collections.abc import Iterator
from contextlib import suppress
from itertools import permutations, product

import cadquery as cq
import nlopt
import numpy as np
from OCP.BRep import BRep_Tool
from OCP.BRepAdaptor import BRepAdaptor_Surface
from OCP.BRepGProp import BRepGProp_Face
from OCP.gp import gp_Pnt, gp_Vec
from OCP.ShapeAnalysis import ShapeAnalysis_Surface

from cadcheck.gauge.box import enclosing_box
from cadcheck.gauge.pairs.elements import RULED, Element
from cadcheck.gauge.pairs.gap import faces_in_doubt
from cadcheck.gauge.pairs.poses import Array, box_distances, location_of, placed
from cadcheck.gauge.pairs.witnesses import Couple
from cadcheck.precision import KERNEL_MM, PARALLEL

# The deepest point of a curved face in another is sought from the lowest few of a grid of this many a side,
# in so many steps.
DENT_SAMPLES = 7
DENT_STARTS = 3
DENT_STEPS = 40
# Shared material is also sought round a point of contact, this many times the accuracy away.
CONTACT_PROBE = 50


_AROUND = np.array(list(product((0, -1, 1), repeat=3)))


def dent_points(couple: Couple, depth: float, contact: Array | None) -> Iterator[Array]:
    """Points in both solids: beside a contact, or between two faces that cross by more than `depth`."""
    if contact is not None:  # It may be where an edge goes in.
        yield from filter(couple.both_hold, contact + _AROUND[1:] * CONTACT_PROBE * depth)
    location = location_of(couple.pose)
    for ours, theirs in faces_in_doubt(couple.first, couple.second, couple.pose):
        if not _meet_in_closed_form(ours, theirs, couple.pose):
            for face, other in permutations((ours.shape, theirs.shape.moved(location))):
                yield from filter(couple.both_hold, _Dent(face, other).deepest(depth))


def _meet_in_closed_form(ours: Element, theirs: Element, pose: Array) -> bool:
    """In lines and conics, which the kernel does not miss."""
    forms = {ours.form, theirs.form}
    if forms == {"SPHERE"} or ("PLANE" in forms and forms <= {*RULED, "SPHERE"}):
        return True
    if ours.axis is None or theirs.axis is None:
        return False
    origin, direction = ours.axis
    if np.linalg.norm(np.cross(direction, pose[:3, :3] @ theirs.axis[1])) > PARALLEL:
        return False
    coaxial = np.linalg.norm(np.cross(direction, placed(theirs.axis[0], pose) - origin)) < KERNEL_MM
    return bool(coaxial) or "PLANE" in forms or forms == {"CYLINDER"}


class _Dent:
    """The height of one face over the surface of another, by shares of the first one's parameters."""

    def __init__(self, face: cq.Shape, other: cq.Shape) -> None:
        self._face, self._other = BRepAdaptor_Surface(face.wrapped), BRepGProp_Face(other.wrapped)
        self._reach = enclosing_box(other)
        self._projector = ShapeAnalysis_Surface(BRep_Tool.Surface_s(other.wrapped))
        self._first = np.array([self._face.FirstUParameter(), self._face.FirstVParameter()])
        self._span = np.array([self._face.LastUParameter(), self._face.LastVParameter()]) - self._first

    def deepest(self, depth: float) -> Iterator[Array]:
        for start in self._starts():
            height, shares = self._descend(start)
            if height < -depth:
                point, foot, _, _ = self._at(shares)
                # A point of the rim is on another face too, so those round it are tried.
                yield from (point + foot) / 2 + _AROUND * height / 4

    def _descend(self, start: Array) -> tuple[float, Array]:
        """By NLopt, which CadQuery has loaded; SciPy's optimisers would take longer to import than to run."""
        tried = [(np.inf, start)]

        def objective(shares: Array, slopes: Array) -> float:
            height, gradient = self._height(shares)
            slopes[:] = gradient[: len(slopes)]
            tried.append((height, shares.copy()))
            return height

        face, search = self._face, nlopt.opt(nlopt.LD_LBFGS, 2)
        endless = np.array([face.IsUClosed() and face.IsUPeriodic(), face.IsVClosed() and face.IsVPeriodic()])
        search.set_lower_bounds(0.0 - endless)
        search.set_upper_bounds(1.0 + endless)
        search.set_min_objective(objective)
        search.set_maxeval(DENT_STEPS)
        with suppress(nlopt.RoundoffLimited, nlopt.runtime_error):  # The lowest point so far still serves.
            search.optimize(start)
        return min(tried, key=lambda each: each[0])

    def _starts(self) -> list[Array]:
        """The lowest of the samples that lie within a step of the other face."""
        grid = np.array(list(np.ndindex(DENT_SAMPLES, DENT_SAMPLES))) / (DENT_SAMPLES - 1)
        points = np.array([self._face.Value(*place).Coord() for place in self._first + grid * self._span])
        rows = points.reshape(DENT_SAMPLES, DENT_SAMPLES, 3)
        step = max(np.linalg.norm(np.diff(rows, axis=axis), axis=-1).max() for axis in (0, 1))
        near = box_distances(np.stack([points, points], axis=1), self._reach) <= step
        return sorted(grid[near], key=lambda start: abs(self._height(start)[0]))[:DENT_STARTS]

    def _height(self, shares: Array) -> tuple[float, Array]:
        point, foot, normal, tangents = self._at(shares)
        return float((point - foot) @ normal), tangents @ normal * self._span

    def _at(self, shares: Array) -> tuple[Array, Array, Array, Array]:
        """A point of the face, the nearest of the other surface, that one's normal, and our tangents."""
        point, foot, along_u, along_v, normal = gp_Pnt(), gp_Pnt(), gp_Vec(), gp_Vec(), gp_Vec()
        self._face.D1(*(self._first + shares * self._span), point, along_u, along_v)
        self._other.Normal(*self._projector.ValueOfUV(point, KERNEL_MM).Coord(), foot, normal)
        return (
            np.array(point.Coord()),
            np.array(foot.Coord()),
            np.array(normal.Coord()) / max(normal.Magnitude(), KERNEL_MM**2),
            np.array([along_u.Coord(), along_v.Coord()]),
        )

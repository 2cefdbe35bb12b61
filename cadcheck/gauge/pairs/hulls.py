"""Simple pieces that are certain to enclose an edge or a face.

A piece is a row: a segment, and how far the shape may stray from it. A piece of a circle also has that
circle, which gives exact bounds about any parallel axis.
"""

import math

import cadquery as cq
import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from OCP.BRepAdaptor import BRepAdaptor_Curve, BRepAdaptor_Surface

from cadcheck.gauge.pairs.poses import Array, corners, placed
from cadcheck.precision import KERNEL_MM

# The pieces into which a whole circle or a spline is cut for such a bound. More only make it tighter.
BOUND_PIECES = 24


START, END, CENTRE, NORMAL = (slice(first, first + 3) for first in (0, 3, 6, 9))
SLACK, RADIUS = 12, 13


def of_points(points: Array) -> Array:
    return _pieces(points, points, 0.0)


def of_edge(edge: cq.Shape, form: str, box: Array) -> Array:
    curve = BRepAdaptor_Curve(edge.wrapped)
    first, last = curve.FirstParameter(), curve.LastParameter()
    if form == "LINE":
        return _pieces(np.array([curve.Value(first).Coord()]), np.array([curve.Value(last).Coord()]), 0.0)
    if form == "CIRCLE":
        return _of_arc(curve, first, last)
    if form == "BSPLINE":
        return _of_spline(curve, first, last)
    centre = box.mean(axis=0, keepdims=True)
    return _pieces(centre, centre, float(np.linalg.norm(box[1] - box[0])) / 2)


def of_face(face: cq.Shape, form: str, box: Array) -> Array:
    """For a face that is not ruled. A spline lies within the convex hull of its poles."""
    surface = BRepAdaptor_Surface(face.wrapped)
    if form == "SPHERE":
        centre = np.array([surface.Sphere().Location().Coord()])
        return _pieces(centre, centre, surface.Sphere().Radius())
    if form != "BSPLINE":
        return of_points(corners(box))
    spline = surface.BSpline().Copy()
    first_u, last_u, first_v, last_v = spline.Bounds()
    for knot in np.linspace(first_u, last_u, BOUND_PIECES // 3)[1:-1]:
        spline.InsertUKnot(knot, 1, KERNEL_MM, False)
    for knot in np.linspace(first_v, last_v, BOUND_PIECES // 3)[1:-1]:
        spline.InsertVKnot(knot, 1, KERNEL_MM, False)
    rows, columns = range(1, spline.NbUPoles() + 1), range(1, spline.NbVPoles() + 1)
    return of_points(np.array([spline.Pole(row, column).Coord() for row in rows for column in columns]))


def loosened(pieces: Array, tolerance: float) -> Array:
    """The pieces of an edge for its face, which the edge may miss by its tolerance."""
    if tolerance <= KERNEL_MM:
        return pieces
    return _pieces(pieces[:, START], pieces[:, END], pieces[:, SLACK] + tolerance)


def moved(pieces: Array, pose: Array) -> Array:
    points = [placed(pieces[:, columns], pose) for columns in (START, END, CENTRE)]
    return np.hstack([*points, pieces[:, NORMAL] @ pose[:3, :3].T, pieces[:, SLACK:]])


def nearest_to_origin(starts: Array, ends: Array) -> Array:
    """The point of each segment that is nearest to the origin."""
    runs = ends - starts
    shares = -(starts * runs).sum(axis=-1) / (runs * runs).sum(axis=-1).clip(np.finfo(float).tiny)
    points: Array = starts + shares.clip(0, 1)[..., None] * runs
    return points


def _pieces(starts: Array, ends: Array, slack: float | Array) -> Array:
    pieces = np.zeros((len(starts), RADIUS + 1))
    pieces[:, START], pieces[:, END], pieces[:, SLACK] = starts.reshape(-1, 3), ends.reshape(-1, 3), slack
    return pieces


def _of_arc(curve: BRepAdaptor_Curve, first: float, last: float) -> Array:
    circle = curve.Circle()
    count = max(1, math.ceil((last - first) / math.tau * BOUND_PIECES))
    points = np.array([curve.Value(angle).Coord() for angle in np.linspace(first, last, count + 1)])
    pieces = _pieces(points[:-1], points[1:], circle.Radius() * (1 - math.cos((last - first) / count / 2)))
    pieces[:, CENTRE], pieces[:, NORMAL] = circle.Location().Coord(), circle.Axis().Direction().Coord()
    pieces[:, RADIUS] = circle.Radius()
    return pieces


def _of_spline(curve: BRepAdaptor_Curve, first: float, last: float) -> Array:
    """Each span lies within the hull of one more pole than the degree."""
    spline = curve.BSpline().Copy()
    if spline.IsPeriodic():
        spline.SetNotPeriodic()
    for knot in np.linspace(first, last, BOUND_PIECES)[1:-1]:
        if spline.FirstParameter() < knot < spline.LastParameter():
            spline.InsertKnot(knot, 1, KERNEL_MM, False)
    poles = np.array([spline.Pole(index + 1).Coord() for index in range(spline.NbPoles())])
    spans = sliding_window_view(poles, spline.Degree() + 1, axis=0).transpose(0, 2, 1)
    strays = nearest_to_origin(spans[:, :1] - spans, spans[:, -1:] - spans)
    return _pieces(spans[:, 0], spans[:, -1], np.linalg.norm(strays, axis=-1).max(axis=1))

"""Turned solids: washers, bushes, balls. How one is spun about its axis changes no measurement."""

import cadquery as cq
import numpy as np
from OCP.BRepAdaptor import BRepAdaptor_Surface

from cadcheck.gauge.pairs.poses import Array
from cadcheck.gauge.thresholds import BOUND_PARALLEL, GAP_TIE_MM

_FORMS = ("CYLINDER", "CONE", "TORUS", "SPHERE", "PLANE")


def turning_axis(solid: cq.Solid) -> Array | None:
    """A point and a direction, if every face turns about that line. Such faces can only meet in circles."""
    faces = [(face.geomType(), face) for face in solid.Faces()]
    if any(form not in _FORMS for form, _ in faces):
        return None
    axes = [(form, _axis(form, face)) for form, face in sorted(faces, key=lambda f: _FORMS.index(f[0]))]
    origin, direction = axes[0][1]
    for form, (point, along) in axes:
        leans = form != "SPHERE" and np.linalg.norm(np.cross(along, direction)) > BOUND_PARALLEL
        strays = form != "PLANE" and np.linalg.norm(np.cross(point - origin, direction)) > GAP_TIE_MM
        if leans or strays:
            return None
    return axes[0][1]


def _axis(form: str, face: cq.Face) -> Array:
    position = getattr(BRepAdaptor_Surface(face.wrapped), form.title())().Position()
    return np.array([position.Location().Coord(), position.Direction().Coord()])

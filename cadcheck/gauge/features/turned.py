"""Turned solids: washers, bushes, balls. How one is spun about its axis changes no measurement."""

import cadquery as cq
import numpy as np
from OCP.BRepAdaptor import BRepAdaptor_Surface

from cadcheck.gauge.poses import Array

# Faces turn about one axis if theirs agree to this sine, and to this distance in millimetres.
_SAME_DIRECTION = 1e-11
_SAME_PLACE_MM = 1e-9

_FORMS = ("CYLINDER", "CONE", "TORUS", "SPHERE", "PLANE")


def turning_axis(solid: cq.Solid) -> Array | None:
    """A point and a direction, if every face turns about that line. Such faces can only meet in circles."""
    faces = [(face.geomType(), face) for face in solid.Faces()]
    if any(form not in _FORMS for form, _ in faces):
        return None
    axes = [(form, _axis(form, face)) for form, face in sorted(faces, key=lambda f: _FORMS.index(f[0]))]
    origin, direction = axes[0][1]
    for form, (point, along) in axes:
        leans = form != "SPHERE" and np.linalg.norm(np.cross(along, direction)) > _SAME_DIRECTION
        strays = form != "PLANE" and np.linalg.norm(np.cross(point - origin, direction)) > _SAME_PLACE_MM
        if leans or strays:
            return None
    return axes[0][1]


def _axis(form: str, face: cq.Face) -> Array:
    position = getattr(BRepAdaptor_Surface(face.wrapped), form.title())().Position()
    return np.array([position.Location().Coord(), position.Direction().Coord()])

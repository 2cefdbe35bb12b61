"""Boxes that are certain to hold a shape."""

import cadquery as cq
import numpy as np
from numpy.typing import NDArray
from OCP.Bnd import Bnd_Box
from OCP.BRepBndLib import BRepBndLib

# The kernel's search for the box of a curved face was seen to fall 0.1% of its diagonal short. This is added.
BOX_MARGIN = 0.01


# The kernel's quick box of any other form comes from samples, and can fall hundredths of a millimetre short.
_BOXED_WHOLE = ("PLANE", "CYLINDER", "CONE", "SPHERE", "BEZIER", "BSPLINE")


def enclosing_box(shape: cq.Shape) -> NDArray[np.float64]:
    """Its least and greatest corner. It may be larger than need be."""
    box = Bnd_Box()
    BRepBndLib.Add_s(shape.wrapped, box, False)
    for face in shape.Faces():
        if face.geomType() not in _BOXED_WHOLE:
            own = Bnd_Box()
            BRepBndLib.AddOptimal_s(face.wrapped, own, False, True)
            own.Enlarge(BOX_MARGIN * own.SquareExtent() ** 0.5)
            box.Add(own.CornerMin())
            box.Add(own.CornerMax())
    return np.array([box.CornerMin().Coord(), box.CornerMax().Coord()])

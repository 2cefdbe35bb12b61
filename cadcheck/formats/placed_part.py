"""A part as a file holds it, whether as STEP or as a mesh."""

from dataclasses import dataclass

import cadquery as cq

from cadcheck.errors import GeometryError, quoted
from cadcheck.parts.part import Part


@dataclass(frozen=True)
class PlacedPart:
    part: Part
    colour: tuple[int, int, int]
    # The shift from its assembled position, in millimetres.
    offset: tuple[float, float, float] = (0.0, 0.0, 0.0)


def solids_of(part: Part) -> list[cq.Solid]:
    solids = part.solid.Solids()
    if not solids:
        raise GeometryError(f"the part {quoted(part.name)} has no solid", "Close its surfaces into one.")
    return solids

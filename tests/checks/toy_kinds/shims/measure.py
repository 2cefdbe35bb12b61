"""Building the thinnest and the thickest pack, and measuring their heights."""

import cadquery as cq

from cadcheck.checks.measurement import Case, Measurement, from_mm
from cadcheck.checks.shims.results import PackMeasured
from cadcheck.drawing.size import Size
from cadcheck.drawing.units import Units
from cadcheck.parts.part import Part


def measure_pack(size: Size, count: int, units: Units) -> Measurement:
    cases, heights = [], {}
    for name, thickness in (("nominal", size.nominal), ("thin", size.lo), ("thick", size.hi)):
        mm = float(thickness * units.mm)
        solids = [cq.Solid.makeBox(10, 10, mm, (0, 0, index * mm)) for index in range(count)]
        parts = tuple(Part(f"shim_{number}", solid) for number, solid in enumerate(solids, 1))
        cases.append(Case(name, f"The {name} pack", parts))
        heights[name] = from_mm(cq.Compound.makeCompound(solids).BoundingBox().zlen, units)
    return Measurement(PackMeasured(min_height=heights["thin"], max_height=heights["thick"]), tuple(cases))

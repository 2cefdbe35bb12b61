"""Two solids as a clash, a touch or a gap."""

import numpy as np

from cadcheck.errors import GeometryError
from cadcheck.gauge.pairs.contact import Contact, Gap
from cadcheck.gauge.pairs.elements import Prepared
from cadcheck.gauge.pairs.gap import search_gap
from cadcheck.gauge.pairs.overlap import overlap_of
from cadcheck.gauge.pairs.poses import Array, box_round
from cadcheck.gauge.pairs.witnesses import Couple
from cadcheck.gauge.thresholds import COARSEST_ACCURACY_MM, FINEST_ACCURACY_MM
from cadcheck.precision import AGREEMENT_MM


def solid_contact(first: Prepared, second: Prepared, pose: Array, near: float) -> Contact:
    """`pose` puts the second solid in the axes of the first, which are those of the result."""
    couple = Couple(first, second, pose)
    reach = max(near + AGREEMENT_MM, COARSEST_ACCURACY_MM)
    search = search_gap(first, second, pose, reach, FINEST_ACCURACY_MM)
    gap = search.gap
    if gap and gap.distance <= couple.accuracy_in(box_round(gap.points)):
        return overlap_of(couple, gap.points[0]) or Gap(0.0, np.array([gap.points[0], gap.points[0]]))
    if couple.one_encloses_a_shell():
        if overlap := overlap_of(couple):
            return overlap
        raise GeometryError("one seems to lie inside the other, but the kernel finds no overlap")
    if search.may_cross and (overlap := overlap_of(couple)):
        return overlap
    return gap if gap and gap.distance <= near + AGREEMENT_MM else None

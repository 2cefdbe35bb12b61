"""The pose of a plate that leaves its pins the widest least gap, by the ellipsoid method."""

import cmath
import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

# The gauge stops when no pose can widen the least gap by more than this, in millimetres.
GAUGE_SETTLED_MM = 1e-10
# Its search loses a sixth of its volume at each step, so this many shrink a metre to far less than that.
GAUGE_STEPS = 1_500
# The far point of a leaning stud's section is found to this many radians, in at most so many steps.
FAR_POINT_RADIANS = 1e-9
FAR_POINT_STEPS = 200


Reals = NDArray[np.float64]
Places = NDArray[np.complex128]


@dataclass(frozen=True)
class Sections:
    """Circles that move with the plate, each around an ellipse that stays: a pin's section at one level."""

    holes: Places
    radii: Reals
    pins: Places
    long: Reals
    short: Reals
    headings: Places  # Of the long axes.

    def reaches(self, slide: complex, turn: complex) -> Places:
        """From each hole's centre to the farthest point of its pin."""
        offsets = (self.pins - turn * self.holes - slide) / self.headings
        along, beside = self.long * np.abs(offsets.real), self.short * np.abs(offsets.imag)
        flattening = self.long**2 - self.short**2
        angles = np.arctan2(beside, along + flattening)
        for _ in range(FAR_POINT_STEPS if flattening.any() else 0):
            angles, before = np.arctan2(beside, along + flattening * np.cos(angles)), angles
            if np.abs(angles - before).max() < FAR_POINT_RADIANS:
                break
        x, y = self.long * np.cos(angles), self.short * np.sin(angles)
        return (offsets + np.copysign(x, offsets.real) + 1j * np.copysign(y, offsets.imag)) * self.headings

    def gaps(self, slide: complex, turn: complex) -> Reals:
        return np.asarray(self.radii - np.abs(self.reaches(slide, turn)))


def widest_pose(sections: Sections) -> tuple[complex, complex]:
    """The slide and the turn, which take a point z of the plate to `turn` × z + `slide`."""
    pivot = complex(sections.holes.mean())
    arms = sections.holes - pivot
    spread = max(float(np.sqrt((np.abs(arms) ** 2).mean())), float(sections.radii.max()))
    widest, best = float(sections.gaps(0, 1).min()), (0j, 1 + 0j)
    # A pose that moved any hole farther than this would have a narrower gap than the present one.
    farthest = (
        float((np.abs(sections.pins - sections.holes) + sections.radii - sections.short).max()) - widest
    )
    centre, axes = np.zeros(3), 3 * farthest * np.eye(3)
    for _ in range(GAUGE_STEPS):
        turn = cmath.rect(1, centre[2] / spread)
        slide = complex(centre[0], centre[1]) + pivot - turn * pivot
        reaches = sections.reaches(slide, turn)
        gaps = sections.radii - np.abs(reaches)
        tightest = int(gaps.argmin())
        if gaps[tightest] > widest + GAUGE_SETTLED_MM:
            widest, best = float(gaps[tightest]), (slide, turn)
        relief = reaches[tightest] / abs(reaches[tightest])
        moment = (relief * (turn * arms[tightest]).conjugate()).imag / spread
        uphill = np.array([relief.real, relief.imag, moment]) @ axes
        promise = math.hypot(*uphill)
        if gaps[tightest] + promise < widest + 2 * GAUGE_SETTLED_MM:
            break
        # The least ellipsoid around the half of this one in which the tightest gap is wider.
        step = axes @ uphill / promise
        centre = centre + step / 4
        axes = math.sqrt(9 / 8) * (axes - (1 - math.sqrt(1 / 2)) * np.outer(step, uphill / promise))
    return best

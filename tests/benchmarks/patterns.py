"""The pose solver against SLSQP, and virtual builds from 4 holes to 40.

python -m tests.benchmarks.patterns
"""

import itertools
import time

import numpy as np

from cadcheck import Pattern, check
from cadcheck.analysis.pattern.best_pose import best_poses
from tests.analysis.pattern.reference import random_builds, slsqp_play
from tests.benchmarks.timing import best_seconds, report

BUILDS, SAMPLED = 100_000, 2_000
SEEDS = itertools.count()  # The same seed would be answered from memory.


def virtual_builds(holes):
    """Drawing, solving and counting, on one core as SLSQP is."""
    pattern = Pattern(
        joint="fixed",
        circle={"diameter": 200, "count": holes},
        hole="6.5-6.7 pos 0.4 M",
        fastener="5.8-6 pos 0.2 M",
        monte_carlo={"draws": BUILDS, "seed": next(SEEDS)},
    )
    check(pattern, cad=False, jobs=1)


if __name__ == "__main__":
    holes, pins, rooms = random_builds((0, 60, 60 + 40j, 40j), SAMPLED, seed=1)
    start = time.perf_counter()
    reference = list(map(slsqp_play, holes.T, pins.T, rooms.T))
    slsqp = (time.perf_counter() - start) / SAMPLED
    four, forty = (best_seconds(lambda count=count: virtual_builds(count)) for count in (4, 40))
    report("SLSQP / ours, for each build", slsqp / (four / BUILDS), at_least=30)
    report(
        "greatest difference, mm", np.abs(best_poses(holes, pins, rooms).play - reference).max(), at_most=1e-6
    )
    report("40 holes / 4", forty / four, at_most=12)
    print(f"  {BUILDS:,} builds of four holes take {four:.2f} s")

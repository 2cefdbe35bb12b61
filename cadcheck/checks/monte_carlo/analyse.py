"""Running virtual builds, and turning a tally of draws into figures."""

from __future__ import annotations

from dataclasses import replace
from fractions import Fraction
from functools import lru_cache
from typing import TYPE_CHECKING, Any

from cadcheck.analysis.statistics.monte_carlo import Z_95, Tally, share_interval
from cadcheck.analysis.statistics.sums import MILLION
from cadcheck.checks.monte_carlo.results import MonteCarloValues, VirtualBuildValues
from cadcheck.checks.monte_carlo.table import MonteCarlo
from cadcheck.drawing.size import Bounds

if TYPE_CHECKING:
    from cadcheck.analysis.virtual.builds import Factory, VirtualBuilds

_ASSEMBLES = Bounds(min=Fraction(0))


def monte_carlo_values(tally: Tally, seed: int, bounds: Bounds | None) -> MonteCarloValues:
    values = MonteCarloValues(draws=tally.draws, seed=seed, mean=tally.mean, min=tally.min, max=tally.max)
    if tally.draws > 1:
        error = Z_95 * tally.sigma / tally.draws**0.5
        values = replace(values, mean_interval=(tally.mean - error, tally.mean + error), sigma=tally.sigma)
    if not bounds:
        return values
    low, high = share_interval(tally.rejects, tally.draws)
    ppm = MILLION * tally.rejects / tally.draws
    return replace(values, rejects=tally.rejects, ppm=ppm, ppm_interval=(MILLION * low, MILLION * high))


@lru_cache(maxsize=1)  # Measuring follows analysis, and needs the same builds.
def run_builds(
    factory: Factory[Any], bounds: Bounds | None, plan: MonteCarlo, jobs: int | None
) -> VirtualBuilds[Any]:
    from cadcheck.analysis.virtual.builds import build_virtually

    return build_virtually(factory, bounds or _ASSEMBLES, plan.draws, plan.seed, jobs)


def builds_values(builds: VirtualBuilds[Any], bounds: Bounds | None, plan: MonteCarlo) -> VirtualBuildValues:
    return VirtualBuildValues(
        **vars(monte_carlo_values(builds.tally, plan.seed, bounds or _ASSEMBLES)),
        share_assembled=builds.assembled / plan.draws,
        share_assembled_interval=share_interval(builds.assembled, plan.draws),
        tightest={str(rank): play for rank, (play, _) in enumerate(builds.tightest, 1)},
    )

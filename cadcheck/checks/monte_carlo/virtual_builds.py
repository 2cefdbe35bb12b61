"""What fits and patterns report of their virtual builds, and how those judge a statistical requirement."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache
from typing import TYPE_CHECKING, Any

from cadcheck import input_limits
from cadcheck.analysis.statistics.monte_carlo import share_interval
from cadcheck.analysis.statistics.sums import MILLION
from cadcheck.checks.analysis import Step
from cadcheck.checks.measurement import Measurement, from_mm
from cadcheck.checks.monte_carlo.table import MonteCarlo, draw_notes
from cadcheck.checks.requirement import Requirement
from cadcheck.drawing.numbers import show
from cadcheck.drawing.size import Bounds
from cadcheck.drawing.units import Units
from cadcheck.errors import at
from cadcheck.precision import AGREEMENT_MM
from cadcheck.values.plain import Tree
from cadcheck.values.text import show_ppm

if TYPE_CHECKING:
    from cadcheck.analysis.virtual.builds import Factory, VirtualBuilds

# By default a statistical requirement gets enough draws to expect this many rejects at the rate allowed.
REJECTS_TO_EXPECT = 10


TIGHTEST_CASE = "tightest_"

_ASSEMBLES = Bounds(min=Fraction(0))


def planned_draws(asked: MonteCarlo | None, require: Requirement | None) -> MonteCarlo | None:
    """A statistical requirement needs draws, and by default gets enough to show its reject rate."""
    if asked:
        with at("monte_carlo"):
            input_limits.require_at_most(
                asked.draws, input_limits.VIRTUAL_BUILDS, "virtual builds", "Ask for fewer."
            )
    if require is None or require.ppm is None:
        return asked
    plan = asked or MonteCarlo()
    enough = REJECTS_TO_EXPECT * MILLION / require.ppm if require.ppm else math.inf
    if "draws" in plan.model_fields_set or not plan.draws < enough <= input_limits.VIRTUAL_BUILDS:
        return plan
    return MonteCarlo(draws=math.ceil(enough), seed=plan.seed)


@lru_cache(maxsize=1)  # Measuring follows analysis, and needs the same builds.
def run_builds(
    factory: Factory[Any], bounds: Bounds | None, plan: MonteCarlo, jobs: int | None
) -> VirtualBuilds[Any]:
    from cadcheck.analysis.virtual.builds import build_virtually

    return build_virtually(factory, bounds or _ASSEMBLES, plan.draws, plan.seed, jobs)


def builds_values(builds: VirtualBuilds[Any], bounds: Bounds | None, plan: MonteCarlo) -> Tree:
    """The `monte_carlo` block. With no requirement, a reject is a build that does not assemble."""
    return plan.values(builds.tally, bounds or _ASSEMBLES) | {
        "share_assembled": builds.assembled / plan.draws,
        "share_assembled_interval": share_interval(builds.assembled, plan.draws),
        "tightest": {str(rank): play for rank, (play, _) in enumerate(builds.tightest, 1)},
    }


def builds_step(block: Tree) -> Step:
    low, high = (show(100 * each, 4) for each in block["share_assembled_interval"])
    return Step(
        f"Of {block['draws']:,} virtual builds, "
        f"{show(100 * block['share_assembled'], 4)}% assemble ({low}% to "
        f"{high}% at 95% confidence). Their play is {show(block['min'])} to {show(block['max'])}.",
        tuple(f"monte_carlo.{name}" for name in ("share_assembled", "ppm", "min", "max")),
    )


def builds_notes(block: Tree) -> Iterator[str]:
    yield (
        "The virtual builds draw every size and axis independently, and scrap no part. "
        "An axis varies over the "
        "zone that its size earns, bonus included, with the distribution of that size: by default normal, "
        "with 0.27% outside."
    )
    yield from draw_notes(block)


def judge_builds(block: Tree, bounds: Bounds, allowed: float) -> tuple[bool, str]:
    """The verdict and its clause. A pass needs the whole confidence interval within the rate allowed."""
    found = (
        f"{show_ppm(block['ppm'])} of the virtual builds miss the requirement of {bounds}, "
        f"where {show(allowed)} may"
    )
    highest = block["ppm_interval"][1]
    if block["ppm"] <= allowed < highest:
        return (
            False,
            f"{found}, but {block['draws']:,} draws show only that the rate is below {show_ppm(highest)}",
        )
    return highest <= allowed, found


def draws_advice(block: Tree, allowed: float) -> str:
    """Empty unless the number of draws alone stands in the way of a pass."""
    if not block["ppm"] <= allowed < block["ppm_interval"][1]:
        return ""
    if allowed * input_limits.VIRTUAL_BUILDS < REJECTS_TO_EXPECT * MILLION:
        return 'So few rejects are beyond what draws can show. Use method = "worst-case".'
    draws = max(10 * block["draws"], math.ceil(REJECTS_TO_EXPECT * MILLION / allowed))
    return f"Draw more, as with monte_carlo = {{ draws = {min(draws, input_limits.VIRTUAL_BUILDS)} }}."


def with_tightest(measurement: Measurement, widening_mm: Mapping[str, float], units: Units) -> Measurement:
    """Add the readings of the tightest builds. A virtual build takes a leaning feature at its size, and
    its solid is wider by the secant of the lean, which `widening_mm` gives for each case."""
    plays, margins = {}, dict(measurement.margins)
    for case in measurement.cases:
        if case.reading and case.name.startswith(TIGHTEST_CASE):
            rank = case.name.removeprefix(TIGHTEST_CASE)
            plays[rank] = from_mm(case.reading.value, units)
            margins[f"monte_carlo.tightest.{rank}"] = (widening_mm[case.name] + AGREEMENT_MM) / float(
                units.mm
            )
    if not plays:
        return measurement
    widest = max(widening_mm[f"{TIGHTEST_CASE}{rank}"] for rank in plays)
    note = (
        "The solids of the tightest virtual builds really lean, so they may have up to "
        f"{show(from_mm(widest, units))} less play, in the second order."
    )
    return replace(
        measurement,
        measured=measurement.measured | {"monte_carlo": {"tightest": plays}},
        margins=margins,
        notes=measurement.notes + (note,) * (widest > AGREEMENT_MM),
    )

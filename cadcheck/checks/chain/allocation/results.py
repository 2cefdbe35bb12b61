"""The figures of a tolerance allocation."""

from collections.abc import Mapping
from fractions import Fraction

from cadcheck.analysis.stack.allocation import Obstacle
from cadcheck.analysis.statistics.sums import Statistical
from cadcheck.checks.chain.results import RangeValues
from cadcheck.checks.requirement import Method
from cadcheck.values.block import Block, Limits, Number


class AllocatedLink(Block):
    """A link's new tolerance: the exact optimum as a half-band, and then as it is rounded for the drawing."""

    tolerance: Number
    mean: Fraction
    callout: str
    limits: Limits
    rounded_tolerance: Fraction


class AllocationBudget(Block):
    """What there is to share out. `budget` is the distance from the mean to the nearer bound."""

    method: Method
    feasible: bool
    budget: Fraction
    centred_cost_ratio: float | None = None  # The cost if the mean were moved to the centre.


class Infeasible(AllocationBudget):
    """No tolerances can meet the requirement."""

    reason: Obstacle


class Allocated(AllocationBudget):
    """The cheapest tolerances, and the ranges that they give. Costs are relative to the present cost."""

    cost_ratio: float
    rounded_cost_ratio: float
    links: Mapping[str, AllocatedLink]
    holds: bool
    mean: Number
    worst_case: RangeValues
    rss: RangeValues
    statistical: Statistical

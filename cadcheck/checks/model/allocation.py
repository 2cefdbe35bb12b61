"""The cheapest tolerances of a model. They are found from its slopes, and then tried on the model itself."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

from cadcheck.analysis.search.extremes import Findings
from cadcheck.analysis.stack.allocation import AllocationProblem
from cadcheck.analysis.stack.chain import Chain, resized
from cadcheck.analysis.statistics.sums import statistical
from cadcheck.analysis.statistics.term import Term
from cadcheck.checks.chain.allocation.analyse import allocation_values
from cadcheck.checks.chain.allocation.results import Allocated, Infeasible
from cadcheck.checks.chain.allocation.table import Allocate
from cadcheck.checks.model.search import SearchedModel, bounds_for_line
from cadcheck.checks.requirement import Method, Requirement

# Each try cuts the budget by the amount by which the model's curvature made the last one overrun.
_TRIES = 4


class TriedAllocation(NamedTuple):
    problem: AllocationProblem  # With the budget of the last try.
    values: Allocated | Infeasible
    budget_cut: bool


def allocated(
    searched: SearchedModel, allocate: Allocate, search: Callable[[Sequence[Term]], Findings]
) -> TriedAllocation:
    """`search` finds the model's extremes with other tolerances."""
    problem = searched.problem
    asked = allocation = allocate.problem(searched.chain, problem.costings, problem.require, problem.bounds)
    for tries_left in reversed(range(_TRIES)):
        found = allocation_values(allocation)
        if isinstance(found, Infeasible):
            return TriedAllocation(allocation, found, allocation.bounds != asked.bounds)
        drawn = Chain(_drawn_terms(searched, found), searched.chain.offset)
        tried = replace(searched, problem=replace(problem, terms=drawn.terms), found=search(drawn.terms))
        missed = found.method is Method.WORST_CASE and any(tried.excess())
        if not (missed and tries_left):
            break
        allocation = replace(allocation, bounds=bounds_for_line(tried, drawn, asked.bounds))
    assert isinstance(found, Allocated)  # An infeasible try has returned.
    checked = replace(
        found,
        mean=tried.rounded(tried.found.centre),
        worst_case=tried.worst_case(),
        statistical=statistical(tried.chain.terms, asked.bounds, tried.chain.offset),
        holds=not missed if asked.power == 1 else tried.chain.lies_within(asked.bounds, asked.power),
    )
    return TriedAllocation(allocation, checked, allocation.bounds != asked.bounds)


def cures(found: Allocated, require: Requirement | None) -> bool:
    """Whether the allocated tolerances meet the requirement by the requirement's own method."""
    if require is None or not found.holds:
        return False
    if require.method is Method.STATISTICAL:
        return found.statistical.rejects_at_most(require.ppm)
    return require.method is Method.RSS or found.method is Method.WORST_CASE


def _drawn_terms(searched: SearchedModel, found: Allocated) -> tuple[Term, ...]:
    limits = (found.links[term.name].limits for term in searched.chain.terms)
    return tuple(
        resized(term, (lo + hi) / 2, (hi - lo) / 2)
        for term, (lo, hi) in zip(searched.chain.terms, limits, strict=True)
    )

"""The cheapest tolerances of a model: found on its straight line, and then tried on the model itself."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from cadcheck.analysis.search.extremes import Findings
from cadcheck.analysis.stack.chain import Chain, resized
from cadcheck.analysis.statistics.sums import statistical
from cadcheck.analysis.statistics.term import Term
from cadcheck.checks.analysis import Analysis
from cadcheck.checks.chain.allocation.explain import analyse_allocation
from cadcheck.checks.chain.allocation.table import Allocate
from cadcheck.checks.chain.analyse import POWERS
from cadcheck.checks.model.explain import bounds_for_line
from cadcheck.checks.model.search import SearchedModel
from cadcheck.checks.requirement import Method
from cadcheck.drawing.numbers import show
from cadcheck.values.plain import Tree

# Allocations tried, each with its budget cut by what the last one's curvature overran.
ALLOCATION_TRIES = 4


def allocated(
    searched: SearchedModel, allocate: Allocate, search: Callable[[Sequence[Term]], Findings]
) -> Analysis:
    """Where the model's curvature breaks the requirement, the budget is cut by as much and shared again."""
    problem = searched.problem
    asked = allocation = allocate.problem(searched.chain, problem.costings, problem.require, problem.bounds)
    for tries_left in reversed(range(ALLOCATION_TRIES)):
        found = analyse_allocation(allocation)
        if not found.values["feasible"]:
            return found
        drawn = Chain(_drawn_terms(searched, found.values), searched.chain.offset)
        tried = replace(searched, problem=replace(problem, terms=drawn.terms), found=search(drawn.terms))
        missed = allocation.power == POWERS[Method.WORST_CASE] and any(tried.excess())
        if not (missed and tries_left):
            break
        allocation = replace(allocation, bounds=bounds_for_line(tried, drawn, asked.bounds))
    worst = tried.worst_case()
    checked = {
        "mean": tried.rounded(tried.found.centre),
        "worst_case": worst,
        "statistical": statistical(tried.chain.terms, asked.bounds, tried.chain.offset),
        "holds": not missed
        if allocation.power == 1
        else tried.chain.lies_within(asked.bounds, allocation.power),
    }
    note = (
        f"With the allocated tolerances the worst case found is {show(worst['min'])} to {show(worst['max'])}."
    )
    if not checked["holds"]:
        note += " They do not meet the requirement: the model is too far from linear for its slopes to serve."
    elif allocation.bounds != asked.bounds:
        note += " The budget was cut to allow for the model's curvature."
    return replace(found, values=found.values | checked, notes=(*found.notes, note))


def cures(searched: SearchedModel, values: Tree) -> bool:
    """Whether the allocation would meet the requirement as that is judged."""
    require = searched.problem.require
    if require is None or not values.get("holds"):
        return False
    if require.method is Method.STATISTICAL:
        return bool(values["statistical"]["ppm"] <= (require.ppm or 0))
    return require.method is Method.RSS or values["method"] is Method.WORST_CASE


def _drawn_terms(searched: SearchedModel, values: Tree) -> tuple[Term, ...]:
    limits = (values["links"][term.name]["limits"] for term in searched.chain.terms)
    return tuple(
        resized(term, (lo + hi) / 2, (hi - lo) / 2)
        for term, (lo, hi) in zip(searched.chain.terms, limits, strict=True)
    )

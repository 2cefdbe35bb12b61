"""The cheapest tolerances of a model: found on its straight line, and then tried on the model itself."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from cadcheck.analysis.search.extremes import Findings
from cadcheck.analysis.stack.chain import Chain, resized
from cadcheck.analysis.statistics.sums import statistical
from cadcheck.analysis.statistics.term import Term
from cadcheck.checks.allocate import Allocate
from cadcheck.checks.allocate_values import analyse_allocation
from cadcheck.checks.chain_values import POWERS
from cadcheck.checks.model.figures import Figures
from cadcheck.checks.model.remarks import bounds_for_line
from cadcheck.checks.requirement import Method
from cadcheck.checks.stages import Analysis
from cadcheck.checks.tree import Tree
from cadcheck.drawing.numbers import show

# Allocations tried, each with its budget cut by what the last one's curvature overran.
ALLOCATION_TRIES = 4


def allocated(figures: Figures, allocate: Allocate, search: Callable[[Sequence[Term]], Findings]) -> Analysis:
    """Where the model's curvature breaks the requirement, the budget is cut by as much and shared again."""
    stated = figures.stated
    asked = problem = allocate.problem(figures.chain, stated.costings, stated.require, stated.bounds)
    for tries_left in reversed(range(ALLOCATION_TRIES)):
        found = analyse_allocation(problem)
        if not found.values["feasible"]:
            return found
        drawn = Chain(_drawn_terms(figures, found.values), figures.chain.offset)
        tried = replace(figures, stated=replace(stated, terms=drawn.terms), found=search(drawn.terms))
        missed = problem.power == POWERS[Method.WORST_CASE] and any(tried.excess())
        if not (missed and tries_left):
            break
        problem = replace(problem, bounds=bounds_for_line(tried, drawn, asked.bounds))
    worst = tried.worst_case()
    checked = {
        "mean": tried.rounded(tried.found.centre),
        "worst_case": worst,
        "statistical": statistical(tried.chain.terms, asked.bounds, tried.chain.offset),
        "holds": not missed if problem.power == 1 else tried.chain.lies_within(asked.bounds, problem.power),
    }
    note = (
        f"With the allocated tolerances the worst case found is {show(worst['min'])} to {show(worst['max'])}."
    )
    if not checked["holds"]:
        note += " They do not meet the requirement: the model is too far from linear for its slopes to serve."
    elif problem.bounds != asked.bounds:
        note += " The budget was cut to allow for the model's curvature."
    return replace(found, values=found.values | checked, notes=(*found.notes, note))


def cures(figures: Figures, allocation: Tree) -> bool:
    """Whether the allocation would meet the requirement as that is judged."""
    require = figures.stated.require
    if require is None or not allocation.get("holds"):
        return False
    if require.method is Method.STATISTICAL:
        return bool(allocation["statistical"]["ppm"] <= (require.ppm or 0))
    return require.method is Method.RSS or allocation["method"] is Method.WORST_CASE


def _drawn_terms(figures: Figures, allocation: Tree) -> tuple[Term, ...]:
    limits = (allocation["links"][term.name]["limits"] for term in figures.chain.terms)
    return tuple(
        resized(term, (lo + hi) / 2, (hi - lo) / 2)
        for term, (lo, hi) in zip(figures.chain.terms, limits, strict=True)
    )

"""What is said of a model's figures: notes, working and advice."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

import numpy as np

from cadcheck.analysis.search.extremes import Doubt, Extreme
from cadcheck.analysis.stack.chain import Chain
from cadcheck.checks.analysis import Step
from cadcheck.checks.chain.explain.method import named
from cadcheck.checks.chain.explain.remedy import remedy
from cadcheck.checks.chain.explain.working import chain_working
from cadcheck.checks.model.search import SearchedModel
from cadcheck.checks.requirement import Method
from cadcheck.drawing.numbers import exact, show
from cadcheck.drawing.size import Bounds
from cadcheck.values.plain import Tree

_MOST_SIZES = 12  # In a note; the results have them all.
_DOUBTS = {
    Doubt.TURNS: "the result turns back inside a dimension's limits",
    Doubt.INTERACTS: "the dimensions' effects do not add up",
    Doubt.CONTACT: "the contact moves to another face",
}


def search_notes(searched: SearchedModel, source: str) -> Iterator[str]:
    """`source` is what was searched: "the formula" or "the solids"."""
    found, terms = searched.found, searched.problem.terms
    if found.doubts:
        reasons = "; ".join(_DOUBTS[doubt] for doubt in found.doubts)
        yield f"The linear picture fails on {source} ({reasons}), so the search went beyond its corners."
    for word, extreme in (("least", found.least), ("greatest", found.greatest)):
        if inside := [term for term, place in zip(terms, extreme.point, strict=True) if abs(place) < 1]:
            place = f": {searched.problem.sizes_text(searched.sizes(extreme))}" * (len(terms) <= _MOST_SIZES)
            yield f"The {word} value on {source} lies inside the limits of {named(inside)}{place}."
    if not found.finished:
        yield "The search reached its limit on rebuilds while it was still improving: the range may be wider."
    if not searched.is_linear:
        yield (
            f"The result on {source} leaves the straight line by {found.nonlinearity:.0%} of its range. RSS, "
            "the shares and the statistical figures rest on that line; monte_carlo does not."
        )


def idle_note(searched: SearchedModel, source: str) -> Iterator[str]:
    """A dimension that does nothing is often one that the script or the formula forgot."""
    found = searched.found
    alone = np.count_nonzero(found.points, axis=1) == 1
    moving = np.abs(found.values - found.centre) > max(searched.slack, 10.0**-searched.decimals)
    active = found.points[alone & moving].any(axis=0)
    if idle := [term for term, acts in zip(searched.problem.terms, active, strict=True) if not acts]:
        yield f"With the others at their midpoints, {named(idle)} changed nothing on {source}."


def working(searched: SearchedModel, values: Tree) -> Iterator[Step]:
    problem, worst = searched.problem, values["worst_case"]
    yield Step(
        f"Nominal = the result at {problem.sizes_text(problem.nominal)} = {show(values['nominal'])}",
        ("nominal",),
    )
    yield Step(
        f"Mean = the result at the midpoints = {show(values['mean'])}; each sensitivity a is the slope there",
        ("mean",),
    )
    for word, key, extreme in (
        ("Least", "min", searched.found.least),
        ("Greatest", "max", searched.found.greatest),
    ):
        yield Step(
            f"{word} found = {_result_at(searched, extreme)} = {show(worst[key])}", (f"worst_case.{key}",)
        )
    yield Step(
        f"Half the range = ({show(worst['max'])} − {show(worst['min'])}) / 2 = {show(worst['tolerance'])}",
        ("worst_case.tolerance",),
    )
    as_line = values | {"worst_case": values["linear_worst_case"]}
    for step in chain_working(searched.chain, problem.bounds, as_line):
        if "worst_case.min" in step.quantities:
            paths = tuple(f"linear_{path}" for path in step.quantities)
            yield Step(f"Linear {step.text[0].lower()}{step.text[1:]}", paths)
        elif not {"nominal", "mean"} & set(step.quantities):
            yield step


def advice(searched: SearchedModel) -> str:
    """For a model that fails."""
    problem, chain = searched.problem, searched.chain
    if problem.require is None or problem.bounds is None:
        return ""
    free = [index for index, cost in enumerate(problem.costings) if chain.effects[index] and not cost.fixed]
    if not searched.is_linear:
        under, _ = searched.excess()
        extreme = searched.found.least if under else searched.found.greatest
        worst = problem.sizes_text(searched.sizes(extreme))
        return f"Keep the sizes away from {worst}, where the result is worst."
    bounds = problem.bounds
    if problem.require.method is Method.WORST_CASE:
        bounds = bounds_for_line(searched, chain, bounds)
    return f"{remedy(chain, problem.require, bounds, free, free)} Then check again: this rests on the slopes."


def bounds_for_line(searched: SearchedModel, chain: Chain, bounds: Bounds) -> Bounds:
    """The bounds drawn in by as much as the worst case found exceeds that of the straight line."""
    worst = searched.worst_case()
    below = max(chain.mean - chain.worst_case - exact(worst["min"]), Fraction(0))
    above = max(exact(worst["max"]) - chain.mean - chain.worst_case, Fraction(0))
    return replace(
        bounds,
        min=None if bounds.min is None else bounds.min + below,
        max=None if bounds.max is None else bounds.max - above,
    )


def _result_at(searched: SearchedModel, extreme: Extreme) -> str:
    return f"the result at {searched.problem.sizes_text(searched.sizes(extreme))}"

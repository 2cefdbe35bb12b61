"""What is reported of an allocation."""

from collections.abc import Callable, Iterator

from cadcheck.analysis.stack.allocation import AllocationProblem, NoAllocation, Obstacle, Optimum
from cadcheck.analysis.stack.chain import Chain
from cadcheck.analysis.stack.rounding import drawn_chain
from cadcheck.analysis.statistics.term import Term
from cadcheck.checks.analysis import Analysis, Step
from cadcheck.checks.chain.analyse import METHOD_NAMES, POWERS, range_values
from cadcheck.checks.chain.explain.method import named
from cadcheck.checks.requirement import Method
from cadcheck.drawing.numbers import show
from cadcheck.errors import quoted
from cadcheck.values.plain import Tree

# Centring is worth a note when it saves at least this share of the cost.
WORTHWHILE_SAVING = 0.01


_MOST_CALLOUTS = 8


def size_callout(term: Term) -> str:
    return str(term.size)


def analyse_allocation(problem: AllocationProblem, callout: Callable[[Term], str] = size_callout) -> Analysis:
    """The `allocation` block as `values`, with its notes and working. It advises only if one can work."""
    method = next(method for method, power in POWERS.items() if power == problem.power)
    found = problem.optimum()
    centred = problem.centred().optimum() if problem.recentre is None else None
    values: Tree = {"method": method, "feasible": isinstance(found, Optimum), "budget": problem.budget}
    if isinstance(centred, Optimum) and problem.chain.off_centre(problem.bounds):
        values["centred_cost_ratio"] = centred.cost_ratio
    if isinstance(found, NoAllocation):
        values["reason"] = found.obstacle
        return Analysis(values, notes=(_why_not(problem, found), *_centring(problem, values)))
    drawn = drawn_chain(problem, found)
    values |= _allocated(problem, found, drawn, callout)
    changes = [
        f"{quoted(new.name)} {callout(new)}"
        for old, new in zip(problem.chain.terms, drawn.terms, strict=True)
        if new.size.limits != old.size.limits
    ]
    listed = ", ".join(changes) if len(changes) <= _MOST_CALLOUTS else f"{len(changes):,} new callouts"
    advice = (
        f"The cheapest tolerances by {METHOD_NAMES[method]} cost {values['rounded_cost_ratio']:.3g} times "
        f"the present ones, once rounded: {listed or 'no change'}."
    )
    working = tuple(_working(problem, method, values))
    return Analysis(values, notes=tuple(_centring(problem, values)), working=working, advice=advice)


def _allocated(
    problem: AllocationProblem, optimum: Optimum, drawn: Chain, callout: Callable[[Term], str]
) -> Tree:
    links = {
        term.name: {
            "tolerance": band,
            "mean": mean,
            "callout": callout(term),
            "limits": term.size.limits,
            "rounded_tolerance": term.size.half_band,
        }
        for term, band, mean in zip(drawn.terms, optimum.half_bands, problem.means, strict=True)
    }
    check = range_values(drawn, problem.bounds)
    return {
        "cost_ratio": optimum.cost_ratio,
        "rounded_cost_ratio": problem.cost_ratio([term.size.half_band for term in drawn.terms]),
        "links": links,
        "holds": drawn.lies_within(problem.bounds, problem.power),
    } | {key: check[key] for key in ("mean", "worst_case", "rss", "statistical")}


def _why_not(problem: AllocationProblem, found: NoAllocation) -> str:
    chain, needs = problem.chain, f"need ±{show(found.needed)} of a budget of ±{show(problem.budget)}"
    if found.obstacle is Obstacle.MEAN_OUTSIDE and problem.recentre is not None:
        return "No allocation can work: the requirement has no width. Widen it."
    if found.obstacle is Obstacle.MEAN_OUTSIDE:
        return (
            f"No allocation can work: the mean, {show(chain.mean)}, is not inside the requirement of "
            f"{problem.bounds}, which no tolerance mends. Change a nominal."
        )
    pairs = list(zip(chain.terms, problem.costings, strict=True))
    if found.obstacle is Obstacle.FIXED_LINKS:
        fixed = named([term for term, costing in pairs if costing.fixed])
        return (
            f"No allocation can work: the fixed links ({fixed}) leave nothing for the others, as the stack "
            f"would {needs}. Free one of them, or widen the requirement."
        )
    held = named([term for term, costing in pairs if costing.fixed or costing.tightest])
    return (
        f"No allocation can work: the links that are fixed or at their tightest ({held}) {needs}. "
        "Choose a finer process, or widen the requirement."
    )


def _centring(problem: AllocationProblem, values: Tree) -> Iterator[str]:
    centred, present = values.get("centred_cost_ratio"), values.get("cost_ratio")
    if centred is None or (present and 1 - centred / present < WORTHWHILE_SAVING):
        return
    gain = (
        f"cut the cost ratio from {present:.3g} to {centred:.3g}, a saving of {1 - centred / present:.0%}"
        if present
        else f"make an allocation possible, at a cost ratio of {centred:.3g}"
    )
    yield (
        f"The mean is {show(abs(problem.chain.off_centre(problem.bounds)))} off the centre of the "
        f"requirement. Centring it would {gain}: name a link as recentre in allocate."
    )


def _working(problem: AllocationProblem, method: Method, values: Tree) -> Iterator[Step]:
    yield Step(
        f"Budget = from the mean to the nearer bound of {problem.bounds} = {show(problem.budget)}",
        ("allocation.budget",),
    )
    power, exponent = problem.power, show(problem.exponent)
    bands = [link["tolerance"] for link in values["links"].values()]
    listed = ", ".join(f"±{show(band, 5)}" for band in bands[:_MOST_CALLOUTS])
    yield Step(
        f"The cheapest free half-bands go as (cost × h^{exponent} / |a|^{power})^(1/"
        f"{show(problem.exponent + power)}), scaled so that the {METHOD_NAMES[method]} fills the budget: "
        f"{listed}{', …' * (len(bands) > _MOST_CALLOUTS)}",
        tuple(f"allocation.links.{name}.tolerance" for name in values["links"]),
    )
    yield Step(
        f"Cost ratio = Σ cost × (present h / new h)^{exponent} / Σ cost = {show(values['cost_ratio'], 4)}",
        ("allocation.cost_ratio",),
    )

"""A stack's analysis and its verdict."""

from dataclasses import replace

from cadcheck.analysis.stack.allocation import AllocationProblem
from cadcheck.analysis.stack.unknowns import MissingTolerance
from cadcheck.analysis.statistics.monte_carlo import simulate_sum
from cadcheck.checks.analysis import Analysis, Step
from cadcheck.checks.chain.allocation.explain import analyse_allocation
from cadcheck.checks.chain.analyse import chain_values, chain_verdict, link_values
from cadcheck.checks.chain.explain.method import method_advice
from cadcheck.checks.chain.explain.remedy import remedy
from cadcheck.checks.chain.explain.working import chain_working
from cadcheck.checks.entry import Entry
from cadcheck.checks.monte_carlo.table import MonteCarlo, draw_notes
from cadcheck.checks.production.analyse import review_production
from cadcheck.checks.requirement import Method
from cadcheck.checks.stack.explain import link_callout, link_notes, link_steps
from cadcheck.checks.stack.problem import LinkKind, Problem
from cadcheck.drawing.numbers import show
from cadcheck.errors import quoted


def analyse_stack(
    entry: Entry,
    problem: Problem,
    allocation: AllocationProblem | None,
    monte_carlo: MonteCarlo | None,
    jobs: int | None,
) -> Analysis:
    analysis = _as_drawn(entry, problem)
    if monte_carlo:
        terms, bounds = problem.chain().terms, problem.bounds
        tally = simulate_sum(terms, bounds, monte_carlo.draws, monte_carlo.seed, jobs)
        block = monte_carlo.values(tally, bounds)
        analysis = replace(
            analysis,
            values=analysis.values | {"monte_carlo": block},
            notes=analysis.notes + draw_notes(block),
        )
    return _with_allocation(analysis, entry, problem, allocation) if allocation else analysis


def analyse_missing(question: Problem, lack: MissingTolerance) -> Analysis:
    name = next(quoted(link.term.name) for link in question.links if link.unknown)
    missing = show(lack.missing)
    short = f"{missing} of tolerance is missing" if lack.missing else "no tolerance is left for it"
    working = (
        f"Missing tolerance = the given tolerances' worst case − the required width = {show(lack.used)} − "
        f"{show(lack.allowed)} = {missing}"
    )
    return Analysis(
        {"missing_tolerance": lack.missing, "links": link_values(question.known_chain())},
        holds=False,
        working=(Step(working, ("missing_tolerance",)),),
        summary=f"No size of {name} keeps the worst case within {question.bounds}: {short}.",
        advice=f"Widen the requirement, or tighten the given tolerances, by more than {missing} in all.",
    )


def _as_drawn(entry: Entry, problem: Problem) -> Analysis:
    chain, bounds, require = problem.chain(), problem.bounds, entry.require
    production = review_production(entry, problem.varying, bounds)
    values = chain_values(chain, bounds)
    working = (*link_steps(problem), *chain_working(chain, bounds, values))
    for link in problem.links:
        figures = values["links"][link.term.name]
        figures |= {"kind": link.kind, "callout": link_callout(link, link.term)}
        figures |= production.per_term.get(link.term.name, {})
    values["advice"], advice_notes = method_advice(chain, bounds, production.drifting)
    values |= production.values
    holds, summary = chain_verdict(chain, require, bounds, values)
    if sought := problem.unknown:
        size = sought.term.size
        summary = f"Make {quoted(sought.term.name)} {show(size.lo)} to {show(size.hi)}. {summary}"
    advice = ""
    if holds is False and require and bounds:
        own = [index for index, link in enumerate(problem.links) if not link.table.fixed]
        movable = [i for i in own if problem.links[i].kind is LinkKind.SIZE and chain.terms[i].sensitivity]
        advice = remedy(chain, require, bounds, movable, [index for index in own if chain.effects[index]])
    notes = (*link_notes(problem, require), *advice_notes, *production.notes)
    return Analysis(values, holds, notes, working, summary, advice)


def _with_allocation(
    analysis: Analysis, entry: Entry, problem: Problem, allocation: AllocationProblem
) -> Analysis:
    """The allocation becomes the advice only where it would meet the requirement as that is judged."""
    links = {link.term.name: link for link in problem.links}
    found = analyse_allocation(allocation, lambda term: link_callout(links[term.name], term))
    cures, remarks = False, [found.advice] if found.advice else []
    if found.advice and entry.require:
        if entry.require.method is Method.STATISTICAL:
            cures = found.values["statistical"]["ppm"] <= (entry.require.ppm or 0)
        else:
            cures = (
                entry.require.method is Method.RSS
                or allocation.power == 1
                or _worst_case_holds(found, allocation)
            )
        if not cures:
            remarks.append(f'They do not meet the requirement by its own method, "{entry.require.method}".')
    advised = cures and analysis.holds is False
    return replace(
        analysis,
        values=analysis.values | {"allocation": found.values},
        notes=analysis.notes + ((" ".join(remarks),) if remarks and not advised else ()) + found.notes,
        working=analysis.working + found.working,
        advice=found.advice if advised else analysis.advice,
    )


def _worst_case_holds(found: Analysis, allocation: AllocationProblem) -> bool:
    return allocation.bounds.hold(found.values["worst_case"]["min"], found.values["worst_case"]["max"])

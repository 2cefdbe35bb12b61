"""A stack's analysis and its verdict."""

from dataclasses import replace

from cadcheck.analysis.stack.allocation import AllocationProblem
from cadcheck.analysis.stack.unknowns import MissingTolerance
from cadcheck.analysis.statistics.monte_carlo import simulate_sum
from cadcheck.checks.allocate_values import analyse_allocation
from cadcheck.checks.chain_advice import method_advice
from cadcheck.checks.chain_remedy import remedy
from cadcheck.checks.chain_values import chain_values, chain_verdict, link_values
from cadcheck.checks.chain_working import chain_working
from cadcheck.checks.entry import Entry
from cadcheck.checks.monte_carlo import MonteCarlo, draw_notes
from cadcheck.checks.production import review_production
from cadcheck.checks.requirement import Method
from cadcheck.checks.stack.remarks import link_callout, link_notes, link_steps
from cadcheck.checks.stack.stated import LinkKind, StatedStack
from cadcheck.checks.stages import Analysis, Step
from cadcheck.drawing.numbers import show
from cadcheck.errors import quoted


def analyse_stack(
    entry: Entry,
    stated: StatedStack,
    allocation: AllocationProblem | None,
    monte_carlo: MonteCarlo | None,
    jobs: int | None,
) -> Analysis:
    analysis = _as_drawn(entry, stated)
    if monte_carlo:
        terms, bounds = stated.chain().terms, stated.bounds
        tally = simulate_sum(terms, bounds, monte_carlo.draws, monte_carlo.seed, jobs)
        block = monte_carlo.values(tally, bounds)
        analysis = replace(
            analysis,
            values=analysis.values | {"monte_carlo": block},
            notes=analysis.notes + draw_notes(block),
        )
    return _with_allocation(analysis, entry, stated, allocation) if allocation else analysis


def analyse_missing(question: StatedStack, lack: MissingTolerance) -> Analysis:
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


def _as_drawn(entry: Entry, stated: StatedStack) -> Analysis:
    chain, bounds, require = stated.chain(), stated.bounds, entry.require
    production = review_production(entry, stated.varying, bounds)
    values = chain_values(chain, bounds)
    working = (*link_steps(stated), *chain_working(chain, bounds, values))
    for link in stated.links:
        figures = values["links"][link.term.name]
        figures |= {"kind": link.kind, "callout": link_callout(link, link.term)}
        figures |= production.per_term.get(link.term.name, {})
    values["advice"], advice_notes = method_advice(chain, bounds, production.drifting)
    values |= production.values
    holds, summary = chain_verdict(chain, require, bounds, values)
    if sought := stated.unknown:
        size = sought.term.size
        summary = f"Make {quoted(sought.term.name)} {show(size.lo)} to {show(size.hi)}. {summary}"
    advice = ""
    if holds is False and require and bounds:
        own = [index for index, link in enumerate(stated.links) if not link.table.fixed]
        movable = [i for i in own if stated.links[i].kind is LinkKind.SIZE and chain.terms[i].sensitivity]
        advice = remedy(chain, require, bounds, movable, [index for index in own if chain.effects[index]])
    notes = (*link_notes(stated, require), *advice_notes, *production.notes)
    return Analysis(values, holds, notes, working, summary, advice)


def _with_allocation(
    analysis: Analysis, entry: Entry, stated: StatedStack, problem: AllocationProblem
) -> Analysis:
    """The allocation becomes the advice only where it would meet the requirement as that is judged."""
    links = {link.term.name: link for link in stated.links}
    found = analyse_allocation(problem, lambda term: link_callout(links[term.name], term))
    cures, remarks = False, [found.advice] if found.advice else []
    if found.advice and entry.require:
        if entry.require.method is Method.STATISTICAL:
            cures = found.values["statistical"]["ppm"] <= (entry.require.ppm or 0)
        else:
            cures = (
                entry.require.method is Method.RSS or problem.power == 1 or _worst_case_holds(found, problem)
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


def _worst_case_holds(allocation: Analysis, problem: AllocationProblem) -> bool:
    return problem.bounds.hold(allocation.values["worst_case"]["min"], allocation.values["worst_case"]["max"])

"""A fit's analysis and its verdict."""

import math
from collections.abc import Iterable
from fractions import Fraction

from cadcheck.analysis.fit.problem import FitProblem, Side
from cadcheck.analysis.fit.unknowns import FitQuestion, Shortfall
from cadcheck.checks.entry import Entry
from cadcheck.checks.fit.notes import fit_notes
from cadcheck.checks.fit.stated import StatedFit
from cadcheck.checks.fit.values import fit_values, side_values
from cadcheck.checks.fit.working import fit_working, side_steps, solving_steps
from cadcheck.checks.monte_carlo import show_ppm
from cadcheck.checks.production import review_production
from cadcheck.checks.requirement import Method
from cadcheck.checks.stages import Analysis
from cadcheck.checks.tree import Tree
from cadcheck.checks.virtual_builds import (
    builds_notes,
    builds_step,
    builds_values,
    draws_advice,
    judge_builds,
)
from cadcheck.drawing.feature import Feature
from cadcheck.drawing.numbers import show
from cadcheck.drawing.size import Bounds


def analyse_fit(entry: Entry, stated: StatedFit, jobs: int | None) -> Analysis:
    values = fit_values(stated)
    bounds = stated.question.bounds
    production = review_production(entry, stated.varying, bounds)
    for name, figures in production.per_term.items():
        values[name] |= figures
    values |= production.values
    notes, working = [*fit_notes(stated), *production.notes], list(fit_working(stated, values))
    advice = _advice(stated, bounds) if bounds else ""
    if draws := stated.draws:
        block = values["monte_carlo"] = builds_values(stated.virtual_builds(draws, jobs), bounds, draws)
        notes += builds_notes(block)
        working.append(builds_step(block))
        if stated.require and stated.require.ppm is not None and stated.problem.has_errors:
            advice = draws_advice(block, stated.require.ppm) or advice
    holds, summary = _verdict(stated, values)
    return Analysis(values, holds, tuple(notes), tuple(working), summary, advice)


def analyse_shortfall(question: FitQuestion, shortfall: Shortfall) -> Analysis:
    known = [question.side(feature) for feature in question.features if isinstance(feature, Feature)]
    steps = [step for side in known for step in side_steps(side)]
    steps += [step for unknown in question.unknown for step in solving_steps(question, unknown)]
    lack = (
        f"{show(shortfall.missing)} of tolerance is missing"
        if shortfall.missing
        else "no tolerance is left for it"
    )
    return Analysis(
        {"missing_tolerance": shortfall.missing}
        | {side.feature.kind.value: side_values(side) for side in known},
        holds=False,
        working=tuple(steps),
        summary=f"No {shortfall.kind} can give a play of {question.bounds}: {lack}.",
        advice=(
            "Widen the required play, or tighten the given tolerances, "
            f"by more than {show(shortfall.missing)}."
        ),
    )


def _verdict(stated: StatedFit, values: Tree) -> tuple[bool | None, str]:
    problem, bounds, require = stated.problem, stated.question.bounds, stated.require
    found = (
        f"{problem.kind.capitalize()} fit: the play is {show(problem.min_play)} to {show(problem.max_play)}"
    )
    if bounds is None or require is None:
        return None, f"{found}."
    if require.method is Method.WORST_CASE:
        holds = bounds.hold(problem.min_play, problem.max_play)
    elif require.method is Method.RSS:
        least, greatest = _rss_range(stated.problem)
        holds = bounds.hold(least, greatest)
        found += f", and {show(least)} to {show(greatest)} by RSS"
    elif problem.has_errors:
        holds, clause = judge_builds(values["monte_carlo"], bounds, require.ppm or 0)
        return holds, f"{found}; {clause}."
    else:
        ppm, allowed = values["statistical"]["ppm"], require.ppm or 0
        missed = f"{show_ppm(ppm)} miss the requirement of {bounds}, where {show(allowed)} may"
        return ppm <= allowed, f"{found}; {missed}."
    return holds, f"{found}, {'within' if holds else 'outside'} the requirement of {bounds}."


def _rss_range(problem: FitProblem) -> tuple[Fraction | float, Fraction | float]:
    """Geometric errors count in full, and so does a size whose bonus can take back all that it gives."""

    def relief(sides: Iterable[Side]) -> Fraction | float:
        bands = [side.feature.size.half_band for side in sides]
        return sum(bands) - math.hypot(*bands) if sum(map(bool, bands)) > 1 else Fraction(0)

    without_bonus = (side for side in problem.sides if side.zone_at_mmc == side.zone_at_lmc)
    return problem.min_play + relief(without_bonus), problem.max_play - relief(problem.sides)


def _advice(stated: StatedFit, bounds: Bounds) -> str:
    problem, external = stated.problem, stated.problem.external
    short = Fraction(0) if bounds.min is None else bounds.min - problem.min_play
    over = Fraction(0) if bounds.max is None else problem.max_play - bounds.max
    if bounds.min is not None and bounds.max is not None and short + over > 0:
        widest = max(problem.sides, key=lambda side: abs(side.feature.lmc - side.boundary))
        return (
            f"The tolerances use {show(short + over)} more than the requirement allows. Tighten them by that "
            f"much, starting with the {widest.feature.kind}, "
            f"which uses {show(abs(widest.feature.lmc - widest.boundary))}."
        )
    move = -short if short > 0 else over
    return (
        f"Make the {external.kind} {show(abs(move))} {'smaller' if move < 0 else 'larger'}, "
        "with the same tolerance: "
        f"{show(external.size.lo + move)} to {show(external.size.hi + move)}."
    )
